from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import print_json, print_table, wants_json
from examadmin.cli.parameters import assessment_argument, attempt_option, group_option
from examadmin.i18n import N_, _


@top_command(
    "results", help=N_("Show each student's latest result."), example="examadmin results exam --group АІ-21"
)
@assessment_argument
@group_option
@attempt_option
def command(name: str, group: str | None, attempt: int | None) -> None:
    from examadmin.cli.seats import result_data
    from examadmin.domain.people.namesakes import ListedNames
    from examadmin.domain.reports.wording import mark_wording, outcome_wording
    from examadmin.services.core.loading import view

    assessment = view(open_office(), name, group)
    seats = assessment.latest_seats() if attempt is None else assessment.sitting(attempt).seats
    if wants_json():
        print_json([result_data(seat) for seat in seats])
        return
    names = ListedNames(assessment)
    print_table(
        [_("Student"), _("Group"), _("Attempt"), *assessment.parts, _("Result")],
        [
            (
                names.of(s.student),
                s.student.group,
                s.attempt,
                *map(mark_wording, s.result.marks.values()),
                outcome_wording(s),
            )
            for s in seats
        ],
        empty=_("There are no students yet. Import a roster."),
    )
