import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.parameters import assessment_argument, override_option, pairs
from examadmin.i18n import N_


@top_command(
    "mark",
    help=N_("Give one student's marks by part.\n\nA part with no value, as in 3=, withdraws its mark."),
    example="examadmin mark exam 24-001 1=90 2=85",
)
@assessment_argument
@click.argument("student")
@click.argument("marks", nargs=-1, required=True, callback=pairs, metavar="PART=MARK...")
@override_option
def command(name: str, student: str, marks: dict[str, str], override: str | None) -> None:
    from examadmin.cli.seats import report_seat
    from examadmin.services.marks.typed import set_marks

    outcome = set_marks(open_office(), name, student, marks, override=override)
    report_seat(outcome.seat, outcome.notices)
