import click

from examadmin.cli.base import top_command
from examadmin.cli.methods import method_argument
from examadmin.cli.output import print_json, wants_json, warn
from examadmin.errors import InputError, Problem
from examadmin.i18n import N_, _


@top_command(
    "test-method",
    help=N_(
        "Test a method file before students get it.\n\n"
        "Checks its names, the order of its steps, its units and its worked examples; then draws variants, "
        "and checks that each printed solution passes. A method with errors ends with exit status 1."
    ),
    example="examadmin test-method v-belt\nexamadmin test-method pin.toml --variants 200",
    database=False,
)
@method_argument
@click.option("--variants", type=click.IntRange(0, 10_000), default=50, metavar="N",
              help=N_("How many variants to draw; by default 50."))  # fmt: skip
def command(method: str, variants: int) -> None:
    from reference_solver import examine_method

    found = examine_method(method, variants)
    if wants_json():
        print_json(
            {**found._asdict(), "ok": found.ok, "findings": [each._asdict() for each in found.findings]}
        )
    warn(Problem(each.place, each.message) for each in found.findings if each.level == "warning")
    if errors := [Problem(each.place, each.message) for each in found.findings if each.level == "error"]:
        raise InputError(_("The method has errors. Correct them and test it again."), errors)
    if not wants_json():
        message = _(
            "No errors. Worked examples: {examples}. "
            "Drawn variants that can be issued: {solvable} of {drawn}."
        )
        click.echo(message.format(examples=found.examples, solvable=found.solvable, drawn=found.drawn))
