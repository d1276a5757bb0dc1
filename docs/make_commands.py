"""Rewrites the list of commands in commands.md from their help: `python docs/make_commands.py`."""

from collections.abc import Iterator
from pathlib import Path

import click

from examadmin.cli.base import Command, Group
from examadmin.cli.main import application
from examadmin.i18n import use_language

PAGE = Path(__file__).with_name("commands.md")
MARKER = "<!-- The rest is written by docs/make_commands.py. -->\n"


def descend(command: click.Command, path: str) -> Iterator[tuple[str, Command]]:
    """A command and all those below it, each with the words that name it."""
    assert isinstance(command, Command)
    yield path, command
    if isinstance(command, Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            below = command.get_command(context, name)
            assert below is not None
            yield from descend(below, f"{path} {name}".strip())


def _section(title: str, names: list[str]) -> str:
    commands = dict(descend(application, ""))
    entries = [
        f"# {command.get_short_help_str()}\n{command.example}\n"
        for name in names
        for path, command in commands.items()
        if path.partition(" ")[0] == name and not isinstance(command, Group)
    ]
    return f"\n### {title}\n\n```sh\n{''.join(entries)}```\n"


def current_page() -> str:
    written = PAGE.read_text("utf-8").partition(MARKER)[0]
    with use_language("en"):
        sections = application.sections(click.Context(application))
        return written + MARKER + "".join(_section(title, names) for title, names in sections.items())


if __name__ == "__main__":
    PAGE.write_text(current_page(), "utf-8", newline="\n")
