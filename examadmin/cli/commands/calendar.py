from datetime import date

import click

from examadmin.cli.base import Group, open_office
from examadmin.cli.output import print_json, print_table, report, wants_json
from examadmin.cli.parameters import assessment_argument, date_option
from examadmin.i18n import N_, _

command = Group(
    "calendar", help=N_("The calendar plan of a thesis or project."), example="examadmin calendar show thesis"
)


@command.command(
    "show", help=N_("List the stages and their dates."), example="examadmin calendar show thesis"
)
@assessment_argument
def show(name: str) -> None:
    from examadmin.domain.definitions import localized
    from examadmin.services.core.loading import view

    stages = [
        (n, localized(stage.title), stage.due) for n, stage in enumerate(view(open_office(), name).stages, 1)
    ]
    if wants_json():
        print_json([{"stage": number, "title": title, "due": due} for number, title, due in stages])
    else:
        rows = [(number, title, f"{due:%d.%m.%Y}") for number, title, due in stages]
        print_table(
            ["№", _("Stage"), _("Due")], rows, empty=_("There are no stages. Add one with “calendar set”.")
        )


@command.command(
    "set",
    help=N_("Change a stage; the number after the last adds one."),
    example="examadmin calendar set thesis 2 --due 15.04.2026",
)
@assessment_argument
@click.argument("stage", type=int)
@click.option("--title", help=N_("Title"))
@date_option("--due", "due", help=N_("The day, as 10.06.2026 or 2026-06-10."))
def set_(name: str, stage: int, title: str | None, due: date | None) -> None:
    from examadmin.services.works.milestones import set_stage

    set_stage(open_office(), name, stage, due=due, title=title)
    report(_("Saved."), {"stage": stage})


@command.command(
    "done",
    help=N_("Note that students have finished a stage."),
    example="examadmin calendar done thesis 1 22-001",
)
@assessment_argument
@click.argument("stage", type=int)
@click.argument("students", nargs=-1, required=True)
@date_option("--date", "day", help=N_("The day; by default today."))
@click.option("--undo", is_flag=True, help=N_("The stage is not done after all."))
def done(name: str, stage: int, students: tuple[str, ...], day: date | None, undo: bool) -> None:
    from examadmin.cli.seats import report_students
    from examadmin.services.works.milestones import finish_stage

    seats = finish_stage(open_office(), name, students, stage, None if undo else day or date.today())
    report_students(_("Noted for: {students}."), seats)
