"""A student's answers in a row of a file: the steps of a calculation, or the letters of a test.

A blank cell keeps the answer already recorded, and a dash withdraws it.
"""

from collections.abc import Sequence

from examadmin.domain.assessment import Seat
from examadmin.domain.marks.entry_columns import WHOLE_FORM, EntryColumn, scored_steps, written_answers
from examadmin.domain.marks.ledger import Kind
from examadmin.domain.papers.content import Paper
from examadmin.domain.quiz.letters import split_answers, typed_in_latin
from examadmin.domain.quiz.marking import Keys, read_response
from examadmin.errors import InputError, Problem
from examadmin.i18n import _
from examadmin.readers.tables.entries import Cell, Entries
from examadmin.services.calculations.checking import altered_givens, note_unequal_sheets, submit_answers
from examadmin.services.core.editing import Edit
from examadmin.services.marks.intake import Intake
from examadmin.services.marks.key_corrections import submit_form


def without_dash(text: str) -> str:
    return text if text.strip("-–—") else ""


class Calculations:
    """The calculations in one file."""

    def __init__(self, edit: Edit, entries: Entries, givens: Sequence[str]) -> None:
        self._edit, self._givens = edit, givens
        self._filled = {key for row in entries.rows for key, cell in row.cells.items() if cell.text}
        self._scored = scored_steps(edit.assessment)
        self._unanswered: dict[str, None] = {}
        self._recorded = False

    def record(self, intake: Intake, columns: Sequence[EntryColumn]) -> None:
        row, seat, part = intake.row, intake.seat, columns[0].part
        method = _paper(intake).tasks[part].method
        own = [column for column in columns if column.applies_to(seat)]
        for column in columns:
            if (cell := row.cells[column.key]).text and not column.applies_to(seat):
                message = _("The task of {student} has no step {step}. Is this the right row?")
                problem = message.format(student=seat.student.name, step=column.name)
                intake.entries.problems.append(Problem(cell.place, problem))
        offered = {c.name: without_dash(text) for c in own if (text := row.cells[c.key].text)}
        if accepted := intake.accepted_answers(part, offered):
            # Once some steps have been collected, a sheet's other columns, left empty, ask for nothing more.
            so_far = self._scored.get(method)
            asked = [
                c for c in own if not so_far or c.key in self._filled or any(c.name in s for s in so_far)
            ]
            answers = {column.name: "" for column in asked} | written_answers(seat, part) | accepted
            submit_answers(self._edit, seat, part, answers, intake.entries.file)
            self._recorded = True
            self._note_unanswered(seat, part, asked)
            self._note_altered_givens(intake, part)

    def finish(self) -> None:
        if self._unanswered:
            message = _(
                "Nobody answered {steps}, so they count as missing. To ask fewer steps, use “amend --ask”."
            )
            self._edit.notify(message.format(steps=", ".join(self._unanswered)))
        if self._recorded:
            note_unequal_sheets(self._edit)

    def _note_unanswered(self, seat: Seat, part: str, asked: Sequence[EntryColumn]) -> None:
        if empty := [column for column in asked if column.key not in self._filled]:
            faults = seat.standing[Kind.ANSWERS, part].data["faults"]
            self._unanswered |= dict.fromkeys(c.key for c in empty if faults.get(c.name) == "missing")

    def _note_altered_givens(self, intake: Intake, part: str) -> None:
        cells = intake.row.cells
        stated = {name: cells[name].text for name in self._givens if name in cells}
        for name in altered_givens(self._edit.assessment, intake.seat, part, stated):
            message = _(
                "This is not the {name} of the student's paper, which the answers were checked against."
            )
            self._edit.notify(message.format(name=name), cells[name].place)


def record_form(intake: Intake, columns: Sequence[EntryColumn], keys: Keys) -> None:
    items, seat, part = _paper(intake).items, intake.seat, columns[0].part
    places = [str(place) for place in range(1, len(items) + 1)]
    earlier = dict.fromkeys(places, "") | written_answers(seat, part)
    cells = _typed_answers(intake, columns, earlier)
    answers = earlier | intake.accepted_answers(part, {place: cell.text for place, cell in cells.items()})
    latin = typed_in_latin(answers[place] for item, place in zip(items, places, strict=True) if item.order)
    responses = []
    for item, place in zip(items, places, strict=True):
        with intake.entries.collecting(cells[place].place if place in cells else intake.row.place):
            responses.append(read_response(item, answers[place], latin=latin))
    first = (Kind.ANSWERS, part) not in seat.standing
    if len(responses) == len(items) and (first or answers != earlier):
        submit_form(intake.edit, seat, answers, responses, keys, intake.entries.file)


def _typed_answers(
    intake: Intake, columns: Sequence[EntryColumn], earlier: dict[str, str]
) -> dict[str, Cell]:
    filled = {column.name: cell for column in columns if (cell := intake.row.cells[column.key]).text}
    whole = filled.pop(WHOLE_FORM, None)
    if beyond := [place for place in filled if place not in earlier]:
        message = _("The student's form has no such question.")
        intake.entries.problems += [Problem(filled.pop(place).place, message) for place in beyond]
    typed = {place: Cell(cell.place, without_dash(cell.text)) for place, cell in filled.items()}
    if whole is None:
        return typed
    texts = dict(zip(earlier, split_answers(whole.text, len(earlier)), strict=True))
    if any(cell.text not in (texts[place], earlier[place]) for place, cell in typed.items()):
        raise InputError(_("The row has answers both in columns and as one line, and they differ. Keep one."))
    return {place: Cell(whole.place, text) for place, text in texts.items()}


def _paper(intake: Intake) -> Paper:
    if intake.seat.paper is None:
        raise InputError(
            _("{student} has no paper yet: run “issue”.").format(student=intake.seat.student.name)
        )
    return intake.seat.paper
