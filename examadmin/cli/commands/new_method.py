from pathlib import Path

import click

from examadmin.cli.base import top_command
from examadmin.cli.methods import complete_method
from examadmin.cli.output import report
from examadmin.cli.parameters import FILE
from examadmin.i18n import N_, _


@top_command(
    "new-method",
    help=N_("Start a method file of your own from a working example."),
    example="examadmin new-method pin.toml\nexamadmin new-method our-belt.toml --like v-belt",
    database=False,
)
@click.argument("file", type=FILE)
@click.option("--like", metavar="METHOD", shell_complete=complete_method,
              help=N_("Copy this built-in method instead of the small example."))  # fmt: skip
def command(file: Path, like: str | None) -> None:
    from examadmin.services.calculations.standalone import start_method

    start_method(file, like)
    message = _("Written: {path}. Edit it in any text editor, then run: examadmin test-method {path}")
    report(message.format(path=file), {"path": file})
