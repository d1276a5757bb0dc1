from contextlib import suppress

import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.parameters import assessment_argument, attempt_option, reason_option
from examadmin.i18n import N_, _

PERCENTS = {"correct": 100, "wrong": 0, "auto": None}


def _percent(context: click.Context, argument: click.Parameter, text: str) -> int | None:
    with suppress(ValueError):
        return (
            PERCENTS[text] if text in PERCENTS else int(text.removesuffix("%") if text.endswith("%") else "")
        )
    raise click.BadParameter(_("Write correct, wrong, auto or a percentage such as 50%."))


@top_command(
    "override",
    help=N_(
        "Replace the checker's verdict on one step.\n\n"
        "VERDICT is correct, wrong, a percentage such as 50%, or auto to give the step back to the checker."
    ),
    example='examadmin override task 24-001 T1 correct --reason "округлення погоджено"',
)
@assessment_argument
@click.argument("student")
@click.argument("step")
@click.argument("verdict", callback=_percent)
@click.option("--part", help=N_("The part, where several have this step."))
@attempt_option
@reason_option(required=True)
def command(
    name: str,
    student: str,
    step: str,
    verdict: int | None,
    part: str | None,
    attempt: int | None,
    reason: str,
) -> None:
    from fractions import Fraction

    from examadmin.cli.seats import report_seat
    from examadmin.services.calculations.checking import override_verdict

    credit = None if verdict is None else Fraction(verdict, 100)
    outcome = override_verdict(
        open_office(), name, student, step, credit, reason=reason, part=part, attempt=attempt
    )
    report_seat(outcome.seat, outcome.notices)
