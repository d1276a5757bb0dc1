from typing import TYPE_CHECKING

import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import print_json, wants_json
from examadmin.cli.parameters import assessment_argument, attempt_option
from examadmin.i18n import N_, _

if TYPE_CHECKING:
    from examadmin.domain.papers.content import Paper
    from examadmin.domain.people.records import Student
    from examadmin.domain.quiz.items import Item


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
        papers = [_paper_data(paper, holders[number]) for number, paper in assessment.papers.items()]
        print_json({"name": assessment.name, "template": assessment.template_name, "papers": papers})
        return
    names = ListedNames(assessment)
    for number, paper in assessment.papers.items():
        _print_paper(paper, [names.of(student) for student in holders[number]])
    if not assessment.papers:
        click.echo(
            _("There are no papers yet: run “issue”.") if assessment.has_papers else _("It has no papers.")
        )


def _paper_data(paper: "Paper", students: "list[Student]") -> dict[str, object]:
    tasks = paper.tasks
    first = next(iter(tasks.values()), None)
    return {
        "number": paper.number,
        "questions": [
            {"section": question.section, "text": question.text} for question in paper.questions.values()
        ]
        + [_item_data(item) for item in paper.items],
        "method": first.method if first else None,
        "given": first.given if first else {},
        "tasks": [{"part": part, **task._asdict()} for part, task in tasks.items()],
        "students": [student.record_book or student.name for student in students],
    }


def _item_data(item: "Item") -> dict[str, object]:
    question = item.question
    options = [question.options[index]._asdict() for index in item.order] if question.options else []
    return {"section": question.section, "text": question.text, "number": item.number, "options": options}


def _print_paper(paper: "Paper", names: list[str]) -> None:
    click.echo(f"№ {paper.number}: " + ("; ".join(names) or _("spare")))
    for part, question in paper.questions.items():
        click.echo(f"  {part}. {question.text}")
    for place, item in enumerate(paper.items, 1):
        click.echo(f"  {place}) {item.question.text}")
    for part, task in paper.tasks.items():
        click.echo(
            f"  {part}. {task.method}: " + " ".join(f"{name}={value}" for name, value in task.given.items())
        )
