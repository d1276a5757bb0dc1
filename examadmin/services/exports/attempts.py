"""Which attempt a document or a report is about."""

from examadmin.domain.assessment import Assessment, Sitting
from examadmin.i18n import _


def chosen_sitting(assessment: Assessment, attempt: int | None) -> Sitting:
    """By default the latest that lists anyone: a group that passed at once is not on the retake's list."""
    if attempt is not None:
        return assessment.sitting(attempt)
    return next((sitting for sitting in reversed(assessment.sittings) if sitting.seats), assessment.current)


def attempt_notices(sitting: Sitting, asked: int | None) -> list[str]:
    """A retake lists only a few students, so it is never taken by default without a word."""
    if asked is not None or sitting.attempt == 1:
        return []
    message = _(
        "This is attempt {attempt}, retake sheet «{letter}». For another, add --attempt, as in --attempt 1."
    )
    return [message.format(attempt=sitting.attempt, letter=sitting.sheet_letter)]
