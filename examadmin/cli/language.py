"""Which language the command line speaks, click's own messages included."""

import os
import sys
from collections.abc import Sequence
from itertools import pairwise

from examadmin.i18n import LANGUAGES, N_, _

# Click's wording differs between its releases; a message that is not here stays in English.
CLICK_MESSAGES = (
    N_("Usage:"),
    N_("Commands"),
    N_("Show this message and exit."),
    N_("Error: {message}"),
    N_("Try '{command} {option}' for help."),
    N_("Missing argument"),
    N_("Missing option"),
    N_("Missing command."),
    N_("Invalid value: {message}"),
    N_("Invalid value for {param_hint}: {message}"),
    N_("No such option: {name}"),
    N_("No such option {name!r}."),
    N_("Did you mean {possibility}?"),
    N_("Option {name!r} requires an argument."),
    N_("Got unexpected extra argument ({args})"),
    N_("Got unexpected extra arguments ({args})"),
    N_("{value!r} is not one of {choices}."),
    N_("{value!r} is not a valid {number_type}."),
    N_("{value} is not in the range {range}."),
    N_("default: {default}"),
    N_("required"),
    N_("Aborted!"),
)


def choose_language(arguments: Sequence[str]) -> str:
    """`--lang`, read early so that help and usage errors follow it; else the locale."""
    words = [word for argument in arguments for word in argument.split("=", 1)]
    asked = [value for flag, value in pairwise(words) if flag == "--lang"]
    if asked and asked[-1] in LANGUAGES:
        return asked[-1]
    variables = ("EXAMADMIN_LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    name = next((os.environ[variable] for variable in variables if os.environ.get(variable)), None)
    if name is None:
        import locale

        name = locale.getlocale()[0] or ""
    return "uk" if name.lower().startswith("uk") else "en"


def translate_click() -> None:
    """Click binds the process-wide gettext when imported; point it at our catalogue instead."""
    for name in ("core", "decorators", "exceptions", "formatting", "parser", "types"):
        vars(sys.modules[f"click.{name}"]).update(_=_, ngettext=_by_count)


def _by_count(singular: str, plural: str, count: int) -> str:
    return _(singular if count == 1 else plural)
