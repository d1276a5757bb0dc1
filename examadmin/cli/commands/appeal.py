import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.parameters import assessment_argument, attempt_option, pairs, reason_option
from examadmin.i18n import N_


@top_command(
    "appeal",
    help=N_("Record the outcome of an appeal.\n\nGive the new marks; with none, it is recorded as rejected."),
    example='examadmin appeal exam 24-001 3=92 --reason "рішення апеляційної комісії № 2"',
)
@assessment_argument
@click.argument("student")
@click.argument("marks", nargs=-1, callback=pairs, metavar="[PART=MARK]...")
@attempt_option
@reason_option(required=True)
def command(name: str, student: str, marks: dict[str, str], attempt: int | None, reason: str) -> None:
    from examadmin.cli.seats import report_seat
    from examadmin.services.marks.typed import correct

    outcome = correct(open_office(), name, student, marks, reason=reason, attempt=attempt, appeal=True)
    report_seat(outcome.seat, outcome.notices)
