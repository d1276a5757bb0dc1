"""Moodle's weighted answers, in GIFT or XML, as answers that are either right or wrong."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from examadmin.domain.banks.questions import Kind, Option, Pair, Question
from examadmin.i18n import _
from examadmin.readers.questions.records import UnfitQuestionError

_NUMBER = re.compile(r"[-+]?(?:\d{1,30}\.?\d{0,30}|\.\d{1,30})(?:[eE][-+]?\d{1,2})?")


class Answer(NamedTuple):
    text: str
    weight: Decimal  # per cent
    tolerance: Decimal = Decimal(0)


def number(text: str) -> Decimal:
    plain = text.strip().replace(",", ".").replace("−", "-")
    if not _NUMBER.fullmatch(plain):
        raise UnfitQuestionError(_("“{value}” stands where a number should.").format(value=text.strip()))
    return Decimal(plain)


def feedback_loss() -> str:
    return _("Feedback on single answers and hints are not kept.")


def with_options(question: Question, answers: Sequence[Answer], single: bool, losses: list[str]) -> Question:
    if len(answers) < 2:
        raise UnfitQuestionError(_("it has fewer than two options."))
    if single:
        right = _best(answers, losses)
    else:
        right = [answer for answer in answers if answer.weight > 0]
        if len({answer.weight for answer in right}) > 1:
            losses.append(_("The right options have unequal weights; here they count equally."))
    if single and len(right) > 1:
        losses.append(_("Any one of several options was right; here all of them must be chosen."))
    kind = Kind.SINGLE if single and len(right) < 2 else Kind.MULTIPLE
    return replace(question, kind=kind, options=tuple(Option(each.text, each in right) for each in answers))


def with_short_answers(question: Question, answers: Sequence[Answer], losses: list[str]) -> Question:
    texts = [answer.text for answer in _keys(answers, losses)]
    if any(re.search(r"(?<!\\)\*", text) for text in texts):
        losses.append(_("An asterisk in an answer is kept as a character, not as a wildcard."))
    return replace(question, kind=Kind.SHORT, answers=tuple(text.replace("\\*", "*") for text in texts))


def with_number(question: Question, answers: Sequence[Answer], losses: list[str]) -> Question:
    first, *others = _keys(answers, losses)
    if others:
        losses.append(_("Several numbers were right; only the first is kept."))
    return replace(question, kind=Kind.NUMERIC, value=number(first.text), tolerance=abs(first.tolerance))


def with_pairs(question: Question, pairs: Sequence[Pair]) -> Question:
    if len(pairs) < 2 or not all(pair.match for pair in pairs):
        raise UnfitQuestionError(_("it needs two pairs or more, each with a match."))
    return replace(question, kind=Kind.MATCHING, pairs=tuple(pairs))


def _keys(answers: Sequence[Answer], losses: list[str]) -> list[Answer]:
    best = _best([answer for answer in answers if answer.text], losses)
    if not best:
        raise UnfitQuestionError(_("it has no right answer."))
    return best


def _best(answers: Sequence[Answer], losses: list[str]) -> list[Answer]:
    top = max((answer.weight for answer in answers), default=Decimal(0))
    if partial := [answer.text for answer in answers if 0 < answer.weight < top]:
        message = _("Answers with partial credit count as wrong here: {answers}.")
        losses.append(message.format(answers=", ".join(partial)))
    return [answer for answer in answers if answer.weight == top > 0]
