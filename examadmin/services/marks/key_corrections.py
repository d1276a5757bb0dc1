"""Correcting the key of a test's question for everyone who answered it."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from examadmin.domain.assessment import Seat
from examadmin.domain.banks.questions import Question
from examadmin.domain.marks.ledger import Kind
from examadmin.domain.marks.results import Result
from examadmin.domain.marks.writing import put_answers
from examadmin.domain.quiz.items import in_bank_order
from examadmin.domain.quiz.keys import KEY_EVENT, corrected_keys, issued_questions, quiz_part
from examadmin.domain.quiz.marking import Keys, key_text, with_key
from examadmin.domain.quiz.rows import form_share
from examadmin.errors import InputError, Problem
from examadmin.i18n import _
from examadmin.services.core.editing import Edit, editing
from examadmin.services.core.office import Office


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
    if entry is None or (share := form_share(seat, entry.data, keys)) == Fraction(entry.value):
        return None
    before = seat.result
    put_answers(edit, seat, part, share, entry.data)
    return Regraded(seat, before)
