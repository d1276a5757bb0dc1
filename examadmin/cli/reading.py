"""The options of every command that reads a user's table."""

import functools
from collections.abc import Callable
from typing import Any

import click

from examadmin.i18n import N_, _


def _pairs(context: click.Context, option: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    columns = {}
    for value in values:
        role, equals, header = value.partition("=")
        if not equals or not role.strip():
            raise click.BadParameter(_("Write it as ROLE=HEADER, such as name=B or 1=Tractors."))
        columns[role.strip()] = header.strip()
    return columns


def read_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add --sheet, --encoding and --column, and pass them to the command as `options`."""

    @functools.wraps(command)
    def with_options(*args: Any, sheet: str | None, encoding: str | None, column: Any, **kwargs: Any) -> Any:
        from examadmin.readers.source import ReadOptions

        return command(*args, options=ReadOptions(sheet, encoding, column), **kwargs)

    options = [
        click.option("--column", metavar="ROLE=HEADER", multiple=True, callback=_pairs,
                     help=N_("The header or letter of the column for a role, such as name=B. Repeatable.")),
        click.option("--encoding", metavar="NAME", help=N_("The encoding of a text file, such as cp1251.")),
        click.option("--sheet", metavar="NAME", help=N_("Read only this sheet, by name or number.")),
    ]  # fmt: skip
    return functools.reduce(lambda decorated, option: option(decorated), options, with_options)
