"""Slowing down the guessing of passwords."""

import threading
import time
from collections import deque
from collections.abc import Callable

WINDOW_SECONDS = 300
PER_LOGIN = 5
PER_ADDRESS = 30


class Throttle:
    """Counts by address, so that nobody can lock a user out from another computer."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._tries: deque[tuple[float, str, str]] = deque()

    def admit(self, address: str, login: str) -> bool:
        """A try counts from its start, so that parallel ones cannot slip past the limit."""
        with self._lock:
            now = self._clock()
            while self._tries and self._tries[0][0] <= now - WINDOW_SECONDS:
                self._tries.popleft()
            logins = [name for _at, origin, name in self._tries if origin == address]
            if len(logins) >= PER_ADDRESS or logins.count(login) >= PER_LOGIN:
                return False
            self._tries.append((now, address, login))
            return True

    def forgive(self, address: str, login: str) -> None:
        with self._lock:
            self._tries = deque(each for each in self._tries if each[1:] != (address, login))
