"""Refusing on both engines what PostgreSQL cannot hold, so that any backup restores on either."""

from collections.abc import Mapping
from typing import Any

from examadmin.errors import InputError
from examadmin.i18n import _

LARGEST_INTEGER = 2**31 - 1


def check_parameters(*, parameters: Any, **_event: Any) -> None:
    """A listener for SQLAlchemy's `before_cursor_execute`."""
    for row in parameters if isinstance(parameters, list) else [parameters]:
        for value in row.values() if isinstance(row, Mapping) else row:
            if isinstance(value, str):
                if "\0" in value:
                    raise unstorable_text(value, value.index("\0"))
            elif isinstance(value, int) and abs(value) > LARGEST_INTEGER:
                message = _("A number is too large: the limit is {limit}.")
                raise InputError(message.format(limit=LARGEST_INTEGER))


def unstorable_text(text: str, position: int) -> InputError:
    nearby = text[max(0, position - 20) : position + 20]
    shown = "".join(letter if letter.isprintable() else "?" for letter in nearby)
    return InputError(
        _("The text “{text}” has a character that cannot be stored. Type it again.").format(text=shown)
    )
