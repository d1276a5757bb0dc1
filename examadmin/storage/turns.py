"""A lock that threads get in the order in which they asked for it."""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Turns:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._queue: deque[int] = deque()

    def __len__(self) -> int:
        """The holder and those who wait."""
        return len(self._queue)

    @contextmanager
    def take(self, seconds: float, too_long: Callable[[], Exception]) -> Iterator[None]:
        thread = threading.get_ident()
        if thread in self._queue:
            raise RuntimeError("a write inside a write would wait for itself")
        try:
            with self._changed:
                self._queue.append(thread)
                if not self._changed.wait_for(lambda: self._queue[0] == thread, seconds):
                    raise too_long()
            yield
        finally:
            with self._changed:
                self._queue.remove(thread)
                self._changed.notify_all()
