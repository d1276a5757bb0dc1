"""Exporting a bank, or solved variants of a method, for Moodle."""

from collections.abc import Sequence
from dataclasses import dataclass

from examadmin.documents.moodle.gift import gift, gift_obstacle
from examadmin.documents.moodle.rules import obstacle
from examadmin.documents.moodle.xml import moodle_xml
from examadmin.domain.bank_check import numbered, place_of
from examadmin.domain.questions import Question
from examadmin.errors import InputError, Problem
from examadmin.i18n import _

_FORMATS = {"moodle-xml": (moodle_xml, obstacle), "gift": (gift, gift_obstacle)}


@dataclass(frozen=True)
class BankExport:
    data: bytes
    questions: int
    notices: list[Problem]


def export_questions(questions: Sequence[Question], format: str) -> BankExport:
    write, obstacle_of = _FORMATS[format]
    accepted, notices = [], []
    for number, question in numbered(questions):
        if cause := obstacle_of(question):
            message = _("The question is left out: {cause}").format(cause=cause)
            notices.append(Problem(place_of(question.section, number), message))
        else:
            accepted.append(question)
    if not accepted:
        raise InputError(_("Moodle would accept none of these questions."), notices)
    return BankExport(write(accepted), len(accepted), notices)
