"""Arguments and options of the commands that take a method."""

from collections.abc import Callable, Sequence
from pathlib import Path

import click

from examadmin.cli.parameters import FILE, F
from examadmin.errors import InputError
from examadmin.i18n import LANGUAGES, N_, _


def complete_method(context: click.Context, argument: click.Parameter, typed: str) -> list[str]:
    from reference_solver import list_methods

    return [summary.id for summary in list_methods() if summary.id.startswith(typed)]


def _values(context: click.Context, argument: click.Parameter, words: Sequence[str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for word in words:
        name, equals, value = (part.strip() for part in word.partition("="))
        if not equals or not name or not value:
            message = _("“{text}” should look like P1=4, with no spaces.")
            raise click.BadParameter(message.format(text=word))
        if name in values:
            raise click.BadParameter(_("“{name}” is stated twice. Keep one value.").format(name=name))
        values[name] = value
    return values


def output_option(*formats: str, help: str) -> Callable[[F], F]:
    """Refuses a name with another ending before any work is done."""

    def checked(context: click.Context, option: click.Parameter, path: Path | None) -> Path | None:
        if path and (format := path.suffix.lower().removeprefix(".")) not in formats:
            message = _("This document cannot be saved as “{format}”. End the file name with {endings}.")
            raise InputError(message.format(format=format, endings=", ".join(f".{each}" for each in formats)))
        return path

    return click.option("-o", "--output", type=FILE, callback=checked, help=help)


every_step_option = click.option("--all-steps", is_flag=True, help=N_("List the correct steps too."))
method_argument = click.argument("method", shell_complete=complete_method)
values_argument = click.argument("values", metavar="[NAME=VALUE]...", nargs=-1, callback=_values)
form_language_option = click.option(
    "--form-lang",
    "language",
    type=click.Choice(LANGUAGES),
    default="uk",
    help=N_("The language of the forms; by default Ukrainian."),
)
