import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.parameters import assessment_argument, reason_option, step_option
from examadmin.i18n import N_, _


@top_command(
    "approve",
    help=N_("Admit a work to the defence, or pass its review or format control."),
    example="examadmin approve thesis 22-001 --step review",
)
@assessment_argument
@click.argument("students", nargs=-1, required=True)
@step_option
@reason_option(required=False)
def command(name: str, students: tuple[str, ...], step: str | None, reason: str) -> None:
    from examadmin.cli.seats import report_students
    from examadmin.services.works.milestones import decide

    seats = decide(open_office(), name, students, accepted=True, approval=step, reason=reason)
    report_students(_("Approved: {students}."), seats)
