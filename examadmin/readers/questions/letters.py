"""Option letters, where Cyrillic and Latin ones look alike but stand in different orders."""

from collections.abc import Sequence
from string import ascii_lowercase

from examadmin.domain.banks.questions import OPTION_LETTERS

_TO_CYRILLIC = str.maketrans("abcekmhi", "авсекмні")
_TO_LATIN = str.maketrans("авсекмні", "abcekmhi")
_CYRILLIC_ORDERS = (OPTION_LETTERS, "абвгдеєжзиіїйклмн", "абвгґдеєжзиіїйклмн", "абвгдеєжзиклмн")


def positions(labels: Sequence[str]) -> list[int] | None:
    """Each label's place from 0, or None unless the labels are just the first ones of an alphabet."""
    labels = [label.lower() for label in labels]
    readings: list[tuple[list[str], Sequence[str]]] = [
        (labels, [str(number + 1) for number in range(len(labels))]),
        (labels, ascii_lowercase),
        *(([label.translate(_TO_CYRILLIC) for label in labels], order) for order in _CYRILLIC_ORDERS),
        ([label.translate(_TO_LATIN) for label in labels], ascii_lowercase),
    ]
    for spelled, order in readings:
        if sorted(spelled) == sorted(order[: len(labels)]):
            return [order.index(label) for label in spelled]
    return None


def meanings(key: str, labels: Sequence[str]) -> set[int]:
    """The options that a key may name: Latin B among а, б, в is either the second or the third."""
    key = key.lower()
    labels = [label.lower() for label in labels]
    if key in labels:
        return {index for index, label in enumerate(labels) if label == key}
    if key.isdecimal():
        return {int(key) - 1} & set(range(len(labels)))
    alike = {index for index, label in enumerate(labels) if _shape(label) == _shape(key)}
    by_order = {order.find(key) for order in (OPTION_LETTERS, ascii_lowercase)}
    return alike | (by_order & set(range(len(labels))))


def _shape(letter: str) -> str:
    return letter.translate(_TO_LATIN)
