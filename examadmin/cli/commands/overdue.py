from datetime import date

from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import print_json, print_table, wants_json
from examadmin.cli.parameters import assessment_argument, date_option
from examadmin.i18n import N_, _


@top_command("overdue", help=N_("List who is behind the calendar plan."), example="examadmin overdue thesis")
@assessment_argument
@date_option("--date", "day", help=N_("The day; by default today."))
def command(name: str, day: date | None) -> None:
    from examadmin.cli.seats import student_data
    from examadmin.domain.calendar import overdue
    from examadmin.services.core.loading import view

    late = overdue(view(open_office(), name), day or date.today())
    if wants_json():
        print_json([{**item._asdict(), "student": student_data(item.student)} for item in late])
        return
    print_table(
        [_("Student"), _("Supervisor"), _("Stage"), _("Due"), _("Days late")],
        [(i.student.name, i.supervisor, f"{i.stage}. {i.title}", f"{i.due:%d.%m.%Y}", i.days) for i in late],
        empty=_("Nobody is overdue."),
    )
