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
    seen = [change for change in history if change.position <= (seen_up_to or 0)]
    unseen = history[len(seen) :]
    if unseen and _says_nothing_new(offered, seen, unseen):
        # Undoing the file's own last value is either a change of mind or another copy of the file.
        return Offer.STALE if unseen[-1].own else Offer.UNTOUCHED
    if _brings_back_a_replaced_value(offered, unseen):
        return Offer.STALE
    if seen_up_to is not None and _overtaken(unseen):
        return Offer.STALE
    return Offer.REPLACES if current else Offer.NEW


def _says_nothing_new(offered: str, seen: Sequence[Change], unseen: Sequence[Change]) -> bool:
    """The cell is as the sheet was made, or as this file already gave it: its writer has not touched it."""
    as_made = bool(seen) and offered == seen[-1].value
    as_given_before = any(change.own and offered == change.value for change in unseen)
    return as_made or as_given_before


def _brings_back_a_replaced_value(offered: str, unseen: Sequence[Change]) -> bool:
    """More likely an old file than a new decision."""
    return any(offered == change.value for change in unseen)


def _overtaken(unseen: Sequence[Change]) -> bool:
    """Someone else filled the cell after the sheet was made: its writer cannot mean to replace that."""
    return bool(unseen) and unseen[-1].value != "" and not unseen[-1].own
