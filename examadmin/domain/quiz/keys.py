"""An assessment's test as a whole: its questions, their corrected keys, and what a student answered."""

from examadmin.domain.assessment import Assessment, Seat
from examadmin.domain.banks.questions import Question
from examadmin.domain.marks.ledger import Kind
from examadmin.domain.quiz.marking import Keys, Response, with_key
from examadmin.domain.templates import PartKind

KEY_EVENT = "key"


def quiz_part(assessment: Assessment) -> str | None:
    return next(iter(assessment.parts_of(PartKind.TEST)), None)


def issued_questions(assessment: Assessment) -> dict[int, Question]:
    """By number, as they were frozen."""
    items = (item for paper in assessment.papers.values() for item in paper.items)
    return dict(sorted({item.number: item.question for item in items}.items()))


def corrected_keys(assessment: Assessment) -> Keys:
    """Papers never change, so corrections are read from the ledger."""
    changes = [e.data for e in assessment.entries if e.kind == Kind.EVENT and e.key == KEY_EVENT]
    questions = issued_questions(assessment) if changes else {}
    return {
        change["question"]: None
        if change["key"] is None
        else with_key(questions[change["question"]], change["key"])
        for change in changes
    }


def responses_of(seat: Seat, part: str) -> list[Response] | None:
    entry = seat.standing.get((Kind.ANSWERS, part))
    return entry.data["responses"] if entry else None
