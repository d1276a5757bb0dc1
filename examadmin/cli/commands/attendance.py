from typing import TYPE_CHECKING

import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.parameters import PRESENCE, assessment_argument, reason_option
from examadmin.i18n import N_

if TYPE_CHECKING:
    from examadmin.services.marks.typed import Presence


@top_command(
    "attendance",
    help=N_(
        "Note that a student is absent, not admitted or removed.\n\n"
        "The last two need a reason. “present” admits the student again."
    ),
    example="examadmin attendance exam 24-002 absent\n"
    'examadmin attendance exam 24-003 not-admitted --reason "борг"',
)
@assessment_argument
@click.argument("student")
@click.argument("presence", type=PRESENCE)
@reason_option(required=False)
def command(name: str, student: str, presence: "Presence", reason: str) -> None:
    from examadmin.cli.seats import report_seat
    from examadmin.services.marks.typed import set_attendance

    outcome = set_attendance(open_office(), name, student, presence, reason)
    report_seat(outcome.seat, outcome.notices)
