from typing import TYPE_CHECKING

import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import print_json, wants_json
from examadmin.cli.parameters import assessment_argument, attempt_option
from examadmin.i18n import N_, _

if TYPE_CHECKING:
    from examadmin.domain.assessment import Assessment
    from examadmin.domain.papers.content import Paper
    from examadmin.domain.people.records import Student


@top_command("show", help=N_("Show the papers and who holds them."), example="examadmin show exam")
@assessment_argument
@attempt_option
def command(name: str, attempt: int | None) -> None:
    from examadmin.domain.people.namesakes import ListedNames
    from examadmin.services.core.loading import view

    assessment = view(open_office(), name)
    holders: dict[int, list[Student]] = {number: [] for number in assessment.papers}
    for seat in assessment.latest_seats() if attempt is None else assessment.sitting(attempt).seats:
        if seat.paper:
            holders[seat.paper.number].append(seat.student)
    if wants_json():
        papers = [
            _paper_data(assessment, paper, holders[number]) for number, paper in assessment.papers.items()
        ]
        print_json({"name": assessment.name, "template": assessment.template_name, "papers": papers})
        return
    names = ListedNames(assessment)
    for number, paper in assessment.papers.items():
        _print_paper(assessment, paper, [names.of(student) for student in holders[number]])
    if not assessment.papers:
        click.echo(
            _("There are no papers yet: run “issue”.") if assessment.has_papers else _("It has no papers.")
        )


def _paper_data(assessment: "Assessment", paper: "Paper", students: "list[Student]") -> dict[str, object]:
    tasks = paper.tasks
    first = next(iter(tasks.values()), None)
    return {
        "number": paper.number,
        "questions": [
            question
            for behaviour in assessment.behaviours
            for question in behaviour.listed_questions(assessment, paper)
        ],
        "method": first.method if first else None,
        "given": first.given if first else {},
        "tasks": [{"part": part, **task._asdict()} for part, task in tasks.items()],
        "students": [student.record_book or student.name for student in students],
    }


def _print_paper(assessment: "Assessment", paper: "Paper", names: list[str]) -> None:
    click.echo(f"№ {paper.number}: " + ("; ".join(names) or _("spare")))
    for behaviour in assessment.behaviours:
        for line in behaviour.outline(assessment, paper):
            click.echo(f"  {line}")
