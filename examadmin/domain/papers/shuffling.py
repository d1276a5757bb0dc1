"""A seeded shuffle that gives the same order on any system and any version of Python."""

from collections.abc import Iterable
from random import Random
from typing import TypeVar

Item = TypeVar("Item")


def shuffled(items: Iterable[Item], seed: str) -> list[Item]:
    # Python promises to keep the stream of random() alone; shuffle() and randrange() may change.
    stream = Random(seed)
    return sorted(items, key=lambda _item: stream.random())
