"""Marking a student's test form, and correcting a key for everyone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from examadmin.domain.assessment import Seat
from examadmin.domain.banks.questions import Question
from examadmin.domain.marks.ledger import Kind
from examadmin.domain.marks.results import Result
from examadmin.domain.quiz.items import in_bank_order
from examadmin.domain.quiz.keys import KEY_EVENT, corrected_keys, issued_questions, quiz_part
from examadmin.domain.quiz.marking import Keys, Response, credits, is_unreadable, key_text, with_key
from examadmin.errors import InputError, Problem, RuleError
from examadmin.i18n import _
from examadmin.services.core.editing import Edit, editing
from examadmin.services.core.office import Office
from examadmin.services.marks.rules import put_answers, require_present


class Regraded(NamedTuple):
    seat: Seat
    before: Result


@dataclass(frozen=True)
class KeyCorrection:
    question: Question
    old_key: str
    new_key: str
    regraded: list[Regraded]
    applied: bool
    notices: list[Problem]


def submit_form(
    edit: Edit, seat: Seat, answers: Mapping[str, str], responses: Sequence[Response], keys: Keys, source: str
) -> None:
    """`answers` is the text as typed, by place on the form; `responses` is how it was read."""
    part = quiz_part(edit.assessment)
    assert part is not None and seat.paper is not None
    require_present(seat)
    for place, (item, response) in enumerate(zip(seat.paper.items, responses, strict=True), 1):
        if is_unreadable(item.question, response):
            message = _(
                "The answer “{text}” to question {number} is no number in the right unit: it earns nothing."
            )
            edit.notify(message.format(text=response, number=place), seat.student.name)
    data = {"answers": dict(answers), "responses": list(responses), "source": source}
    put_answers(edit, seat, part, _share(seat, data, keys), data)


def correct_key(
    office: Office, name: str, number: int, key: str | None, *, reason: str | None = None
) -> KeyCorrection:
    """A `key` of None voids the question. With no reason, this is a preview and changes nothing."""
    with editing(
        office, name, correction="preview" if reason is None else reason, dry_run=reason is None
    ) as edit:
        assessment = edit.assessment
        part, question = quiz_part(assessment), issued_questions(assessment).get(number)
        if part is None or question is None:
            message = _("No issued form has a question {number}. “statistics” and the key list the numbers.")
            raise InputError(message.format(number=number))
        item, old = in_bank_order(number, question), corrected_keys(assessment)
        keys = {**old, number: None if key is None else with_key(question, key)}
        if keys[number] == old.get(number, question):
            raise InputError(_("Question {number} already has this key.").format(number=number))
        edit.event(
            KEY_EVENT, f"{number}: {key_text(item, keys)}", {"question": number, "key": key}, reason or ""
        )
        seats = [seat for sitting in assessment.sittings for seat in sitting.seats]
        regraded = [change for seat in seats if (change := _regrade(edit, seat, part, keys))]
    return KeyCorrection(
        question, key_text(item, old), key_text(item, keys), regraded, reason is not None, edit.notices
    )


def _regrade(edit: Edit, seat: Seat, part: str, keys: Keys) -> Regraded | None:
    entry = seat.standing.get((Kind.ANSWERS, part))
    if entry is None or (share := _share(seat, entry.data, keys)) == Fraction(entry.value):
        return None
    before = seat.result
    put_answers(edit, seat, part, share, entry.data)
    return Regraded(seat, before)


def _share(seat: Seat, data: Mapping[str, Any], keys: Keys) -> Fraction:
    earned = credits(seat.paper.items, data["responses"], keys) if seat.paper else {}
    if not earned:
        raise RuleError(
            _("The form of {student} would have no question left.").format(student=seat.student.name)
        )
    return sum(earned.values(), Fraction()) / len(earned)
