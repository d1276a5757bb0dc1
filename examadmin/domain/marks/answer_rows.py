"""A student's row of a file, as a kind of part sees it when it takes the answers.

A blank cell keeps the answer already recorded, and a dash withdraws it.
"""

from collections.abc import Mapping, Sequence, Set
from contextlib import AbstractContextManager
from typing import Protocol

from examadmin.domain.assessment import Seat
from examadmin.domain.marks.entry_columns import EntryColumn
from examadmin.domain.marks.writing import Writer
from examadmin.domain.papers.content import Paper
from examadmin.errors import InputError
from examadmin.i18n import _


class AnswerCell(Protocol):
    @property
    def place(self) -> str: ...

    @property
    def text(self) -> str: ...


class AnswerFile(Protocol):
    @property
    def filled_keys(self) -> Set[str]:
        """The columns in which any row holds something."""


class AnswerRow(Protocol):
    """`services.marks.intake.Intake` is one."""

    @property
    def edit(self) -> Writer: ...

    @property
    def seat(self) -> Seat: ...

    @property
    def file(self) -> str:
        """The file's name, which an entry keeps as its `source`."""

    @property
    def place(self) -> str: ...

    @property
    def cells(self) -> Mapping[str, AnswerCell]:
        """By the keys of their columns."""

    def accepted_answers(self, part: str, offered: Mapping[str, str]) -> dict[str, str]:
        """Those of the offered answers that change the ledger's, and are not stale."""

    def refuse(self, message: str, place: str) -> None:
        """The file will be refused, once all its faults are listed."""

    def collecting(self, place: str) -> AbstractContextManager[None]:
        """Turn a refusal raised inside into a fault at `place`."""


class AnswerTaker(Protocol):
    """Takes the answers to one kind of part from one file."""

    def record(self, intake: AnswerRow, columns: Sequence[EntryColumn]) -> None:
        """Check one student's answers to one part, whose `columns` these are.

        Where any is accepted, call `require_present`, then `put_answers` with a share from 0 to 1. Keep
        `answers` (typed text by column name) and `source` in the entry's data: entry sheets show the
        first, and staleness is weighed by both.
        """

    def finish(self) -> None:
        """After the last row: say what concerns the file as a whole."""


def without_dash(text: str) -> str:
    return text if text.strip("-–—") else ""


def answered_paper(seat: Seat) -> Paper:
    if seat.paper is None:
        raise InputError(_("{student} has no paper yet: run “issue”.").format(student=seat.student.name))
    return seat.paper
