from typing import TYPE_CHECKING

import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.parameters import PRESENCE, assessment_argument, attempt_option, pairs, reason_option
from examadmin.i18n import N_

if TYPE_CHECKING:
    from examadmin.services.marks.typed import Presence


@top_command(
    "correct",
    help=N_("Correct a mark or a status after closing.\n\nThe statement then prints as a revision."),
    example='examadmin correct exam 24-001 2=88 --reason "помилка перенесення оцінки"',
)
@assessment_argument
@click.argument("student")
@click.argument("marks", nargs=-1, callback=pairs, metavar="[PART=MARK]...")
@click.option("--status", type=PRESENCE, help=N_("The right status."))
@attempt_option
@reason_option(required=True)
def command(
    name: str,
    student: str,
    marks: dict[str, str],
    status: "Presence | None",
    attempt: int | None,
    reason: str,
) -> None:
    from examadmin.cli.seats import report_seat
    from examadmin.services.marks.typed import correct

    outcome = correct(open_office(), name, student, marks, reason=reason, presence=status, attempt=attempt)
    report_seat(outcome.seat, outcome.notices)
