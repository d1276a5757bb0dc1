import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import report
from examadmin.cli.parameters import assessment_argument, override_option
from examadmin.i18n import N_, _


@top_command(
    "drew",
    help=N_("Note which paper a student drew from the table.\n\nWithout a number, one is drawn at random."),
    example="examadmin drew exam 24-001 17",
)
@assessment_argument
@click.argument("student")
@click.argument("number", type=int, required=False)
@override_option
def command(name: str, student: str, number: int | None, override: str | None) -> None:
    from examadmin.cli.seats import result_data
    from examadmin.services.planning.issuing import draw

    seat = draw(open_office(), name, student, number, override=override)
    data = result_data(seat)
    report(_("{student} has paper № {number}.").format(student=seat.student.name, number=data["paper"]), data)
