"""Whether a value from a file may take the place of the one in the ledger."""

from collections.abc import Sequence
from enum import Enum, auto


class Offer(Enum):
    SAME = auto()
    NEW = auto()
    REPLACES = auto()
    UNTOUCHED = auto()
    """The sheet still shows what it was made with; the ledger has moved on."""
    STALE = auto()
    """Its writer has not seen the value that it would replace."""


def weigh(offered: object, history: Sequence[tuple[int, object]], seen_up_to: int | None) -> Offer:
    """`history` is the cell's (ledger position, value), oldest first; `seen_up_to` is the sheet's stamp."""
    current = history[-1][1] if history else None
    if offered == current:
        return Offer.SAME
    if seen_up_to is None:
        # With no code, the sign of an old copy is a value that has since been replaced.
        if any(offered == value for _position, value in history):
            return Offer.STALE
    else:
        seen = next((value for position, value in reversed(history) if position <= seen_up_to), None)
        if offered == seen:
            return Offer.UNTOUCHED
        if current and current != seen:
            return Offer.STALE
    return Offer.REPLACES if current else Offer.NEW
