"""Long work says what it is doing and how far it has come. With nobody watching, that costs nothing."""

from collections.abc import Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol, TypeVar

T = TypeVar("T")


class Activity:
    def __init__(self, title: str, total: int) -> None:
        self.title, self.total, self.done = title, total, 0

    def advance(self, steps: int = 1) -> None:
        self.done += steps


class Watcher(Protocol):
    def began(self, activity: Activity) -> None: ...

    def ended(self, activity: Activity) -> None: ...


_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


@contextmanager
def working(title: str, total: int = 0) -> Iterator[Activity]:
    """`title` is untranslated, and a `total` of 0 is unknown. Nothing may be printed inside."""
    activity, watcher = Activity(title, total), _watcher.get()
    if watcher:
        watcher.began(activity)
    try:
        yield activity
    finally:
        if watcher:
            watcher.ended(activity)


def tracked(items: Iterable[T], title: str) -> Iterable[T]:
    """The same items, counted as they are taken."""
    return _counted(items, title) if _watcher.get() else items


def _counted(items: Iterable[T], title: str) -> Iterator[T]:
    with working(title, len(items) if isinstance(items, Sized) else 0) as activity:
        for item in items:
            yield item
            activity.done += 1
