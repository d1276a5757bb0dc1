"""The terms on which students hand in answers online. Times are UTC."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from examadmin.domain.assessment import Seat, Sitting
from examadmin.domain.marks.ledger import Kind
from examadmin.i18n import _

MAX_TRIES = 20


class Release(StrEnum):
    """When a student sees the feedback."""

    CLOSED = "closed"
    DEADLINE = "deadline"
    LAST_TRY = "last-try"
    NOW = "now"
    NEVER = "never"

    @property
    def wording(self) -> str:
        return {
            Release.CLOSED: _("when the statement is closed"),
            Release.DEADLINE: _("after the deadline"),
            Release.LAST_TRY: _("after the last try, or the deadline"),
            Release.NOW: _("now, and no more answers are taken"),
            Release.NEVER: _("not online"),
        }[self]


class Receipt(NamedTuple):
    number: int
    at: datetime
    code: str
    answers: dict[str, str]


@dataclass(frozen=True)
class HandInTerms:
    deadline: datetime | None = None
    tries: int = 1
    release: Release = Release.CLOSED

    def is_past(self, now: datetime) -> bool:
        return self.deadline is not None and now > self.deadline

    def obstacle(self, sitting: Sitting, seat: Seat, used: int, now: datetime) -> str:
        """Why no answers are taken from this student; empty if they are."""
        if sitting.closed or self.release is Release.NOW:
            return _("Answers are no longer taken.")
        if self.is_past(now):
            return _("The deadline has passed.")
        if used >= self.tries:
            return _("You have used all your tries.")
        if seat.value(Kind.ATTENDANCE):
            return _("You are not listed as taking part. Ask your instructor.")
        return ""

    def shows_feedback(self, sitting: Sitting, used: int, now: datetime) -> bool:
        """Never while this student can still hand in, as feedback holds the expected values."""
        ended = sitting.closed or self.is_past(now)
        return {
            Release.CLOSED: sitting.closed,
            Release.DEADLINE: ended,
            Release.LAST_TRY: ended or used >= self.tries,
            Release.NOW: True,
            Release.NEVER: False,
        }[self.release]
