"""A student's answers in a row of a file: the steps of a calculation, or the letters of a test."""

from collections.abc import Sequence

from examadmin.domain.entry_columns import WHOLE_FORM, EntryColumn, written_answers
from examadmin.domain.papers import Paper
from examadmin.domain.quiz.letters import split_answers, typed_in_latin
from examadmin.domain.quiz.marking import Keys, read_response
from examadmin.errors import InputError, Problem
from examadmin.i18n import _
from examadmin.readers.entries import Cell
from examadmin.services.checking import altered_givens, submit_answers
from examadmin.services.intake import Intake
from examadmin.services.quizzes import submit_form


def record_calculation(intake: Intake, columns: Sequence[EntryColumn], givens: Sequence[str]) -> None:
    """Steps that the file has no column for keep their earlier answers."""
    edit, row, seat, part = intake.edit, intake.row, intake.seat, columns[0].part
    _paper(intake)
    for column in columns:
        if (cell := row.cells[column.key]).text and not column.applies_to(seat):
            message = _("The task of {student} has no step {step}. Is this the right row?")
            intake.entries.problems.append(
                Problem(cell.place, message.format(student=seat.student.name, step=column.name))
            )
    written = {column.name: row.cells[column.key].text for column in columns if column.applies_to(seat)}
    answers = written_answers(seat, part) | written
    if intake.accepts_answers(part, answers):
        submit_answers(edit, seat, part, answers, intake.entries.file)
        stated = {name: row.cells[name].text for name in givens if name in row.cells}
        for name in altered_givens(edit.assessment, seat, part, stated):
            message = _(
                "This is not the {name} of the student's paper, which the answers were checked against."
            )
            edit.notify(message.format(name=name), row.cells[name].place)


def record_form(intake: Intake, columns: Sequence[EntryColumn], keys: Keys) -> None:
    items, seat, part = _paper(intake).items, intake.seat, columns[0].part
    earlier = written_answers(seat, part)
    places = [str(place) for place in range(1, len(items) + 1)]
    cells = {place: Cell(intake.row.place, earlier.get(place, "")) for place in places}
    typed = {column.name: intake.row.cells[column.key] for column in columns}
    whole = typed.pop(WHOLE_FORM, None)
    if beyond := [cell for place, cell in typed.items() if cell.text and place not in cells]:
        intake.entries.problems.append(
            Problem(beyond[0].place, _("The student's form has no such question."))
        )
    if whole and whole.text:
        texts = dict(zip(places, split_answers(whole.text, len(items)), strict=True))
        if any(cell.text not in ("", texts.get(place), earlier.get(place)) for place, cell in typed.items()):
            raise InputError(
                _("The row has answers both in columns and as one line, and they differ. Keep one.")
            )
        typed = {place: Cell(whole.place, text) for place, text in texts.items()}
    cells = {place: typed.get(place, cell) for place, cell in cells.items()}
    latin = typed_in_latin(cell.text for item, cell in zip(items, cells.values(), strict=True) if item.order)
    responses = []
    for item, cell in zip(items, cells.values(), strict=True):
        with intake.entries.collecting(cell.place):
            responses.append(read_response(item, cell.text, latin=latin))
    answers = {place: cell.text for place, cell in cells.items()}
    if len(responses) == len(items) and intake.accepts_answers(part, answers):
        submit_form(intake.edit, seat, answers, responses, keys, intake.entries.file)


def _paper(intake: Intake) -> Paper:
    if intake.seat.paper is None:
        raise InputError(
            _("{student} has no paper yet: run “issue”.").format(student=intake.seat.student.name)
        )
    return intake.seat.paper
