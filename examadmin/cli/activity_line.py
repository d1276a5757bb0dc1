"""The line on a terminal that shows long work going on.

It is plain text, redrawn by a thread: any console can show it, and nothing is imported in mid-work.
"""

import shutil
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TextIO

from examadmin.activity import Activity, watched_by
from examadmin.i18n import _, current_language, set_language

QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.1
_BAR = 20


@contextmanager
def showing_activity() -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    line = ActivityLine(sys.stderr)
    try:
        with watched_by(line):
            yield
    finally:
        line.close()


class ActivityLine:
    def __init__(self, stream: TextIO) -> None:
        self._stream, self._began = stream, time.monotonic()
        self._activities: list[Activity] = []
        self._shown = ""
        self._lock, self._closed = threading.RLock(), threading.Event()
        threading.Thread(target=self._redraw, args=[current_language()], daemon=True).start()

    def began(self, activity: Activity) -> None:
        with self._lock:
            self._activities.append(activity)

    def ended(self, activity: Activity) -> None:
        with self._lock:
            self._activities.remove(activity)
            if not self._activities:
                self._show("")

    def close(self) -> None:
        with self._lock:
            self._closed.set()
            self._show("")

    def _redraw(self, language: str) -> None:
        set_language(language)
        self._closed.wait(QUIET_SECONDS)
        while not self._closed.wait(_REDRAW_SECONDS):
            with self._lock:
                if self._activities and not self._closed.is_set():
                    text = describe(self._activities, time.monotonic() - self._began)
                    self._show(text[: shutil.get_terminal_size().columns - 1])

    def _show(self, text: str) -> None:
        if text != self._shown:
            self._stream.write(f"\r{text.ljust(len(self._shown))}\r")
            self._stream.flush()
            self._shown = text


def describe(activities: Sequence[Activity], seconds: float) -> str:
    """The outermost work of a known size gets the bar, and the innermost is named after it."""
    inner = activities[-1]
    outer = next((activity for activity in activities if activity.total), inner)
    words = [f"{int(seconds // 60)}:{int(seconds % 60):02}"]
    if outer.total:
        words.append("[" + ("#" * (_BAR * outer.done // outer.total)).ljust(_BAR, ".")[:_BAR] + "]")
    return " ".join([*words, " > ".join(map(_state, dict.fromkeys([outer, inner])))])


def _state(activity: Activity) -> str:
    if activity.total:
        return f"{_(activity.title)} {min(100 * activity.done // activity.total, 100)}%"
    return f"{_(activity.title)} {activity.done or '...'}"
