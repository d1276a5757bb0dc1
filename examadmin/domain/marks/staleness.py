"""Whether a value from a file may take the place of the one in the ledger."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple


class Offer(Enum):
    SAME = auto()
    NEW = auto()
    REPLACES = auto()
    UNTOUCHED = auto()
    """The file repeats what it said before, or was made with; the ledger has moved on."""
    STALE = auto()
    """Its writer may not have seen the value that it would replace."""


class Change(NamedTuple):
    position: int
    value: str
    own: bool
    """It came from a file of this name, recorded by this user."""


def weigh(offered: str, history: Sequence[Change], seen_up_to: int | None) -> Offer:
    """`history` is of one cell, oldest first; `seen_up_to` is the sheet's stamp, where it has one."""
    current = history[-1].value if history else ""
    if offered == current:
        return Offer.SAME
    seen = [change.value for change in history if change.position <= (seen_up_to or 0)]
    unseen = history[len(seen) :]
    if unseen:
        if offered in (*seen[-1:], *(change.value for change in unseen if change.own)):
            # Undoing the file's own last value is either a change of mind or another copy of the file.
            return Offer.STALE if unseen[-1].own else Offer.UNTOUCHED
        overtaken = seen_up_to is not None and current and not unseen[-1].own
        if overtaken or any(offered == change.value for change in unseen):
            return Offer.STALE
    return Offer.REPLACES if current else Offer.NEW
