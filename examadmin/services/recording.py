"""Recording a table of marks or answers: all of it, or none."""

from dataclasses import dataclass
from decimal import Decimal

from examadmin.domain.assessment import Seat
from examadmin.domain.attendance import Attendance
from examadmin.domain.entry_columns import EntryColumn, Stamp, entry_columns, written_answers
from examadmin.domain.ledger import SCORING, Entry, Kind
from examadmin.domain.results import Status
from examadmin.domain.staleness import Offer, weigh
from examadmin.domain.templates import PartKind
from examadmin.domain.wording import entry_time, entry_wording
from examadmin.errors import ConflictError, InputError, Problem
from examadmin.i18n import _
from examadmin.readers.entries import Cell, Column, EntryRow, read_entries
from examadmin.readers.marks import read_mark
from examadmin.readers.source import ReadOptions, Source
from examadmin.services.checking import altered_givens, given_names, submit_answers
from examadmin.services.editing import Edit, editing
from examadmin.services.issuing import checked_draw, hand_over
from examadmin.services.marking import mark_text, put_attendance, put_mark
from examadmin.services.office import Office


@dataclass(frozen=True)
class Recorded:
    recorded: int
    """New ledger entries."""
    seats: list[Seat]
    """The students whom they concern."""
    incomplete: int
    notices: list[Problem]


def record(
    office: Office,
    name: str,
    source: Source,
    *,
    options: ReadOptions | None = None,
    replace: bool = False,
    override: str | None = None,
    dry_run: bool = False,
) -> Recorded:
    """`replace` lets the file's values take the place of newer ones."""
    with editing(office, name, override=override, dry_run=dry_run) as edit:
        sitting = edit.open_sitting()
        before = edit.assessment.ledger_length
        _Recorder(edit, source, options, replace).run()
        changed = [seat for seat in sitting.seats if seat.entries and seat.entries[-1].position > before]
        incomplete = sum(seat.result.status is Status.INCOMPLETE for seat in sitting.seats)
    return Recorded(edit.assessment.ledger_length - before, changed, incomplete, edit.notices)


class _Recorder:
    def __init__(self, edit: Edit, source: Source, options: ReadOptions | None, replace: bool) -> None:
        self._edit, self._source, self._replace = edit, source.name, replace
        self._assessment = assessment = edit.assessment
        columns = entry_columns(assessment, assessment.current)
        wanted = [Column(column.key, column.aliases) for column in columns]
        self._givens = [
            name for name in given_names(assessment) if name not in {column.key for column in columns}
        ]
        self._entries = read_entries(source, wanted + [Column(name) for name in self._givens], options)
        found = [column for column in columns if column.key in self._entries.keys]
        # The work is marked before its defence, whose gate depends on it.
        self._marks = sorted(
            (column for column in found if column.kind is not Kind.ANSWERS),
            key=lambda column: assessment.parts[column.part].kind is PartKind.DEFENCE,
        )
        self._answers = [column for column in found if column.kind is Kind.ANSWERS]
        self._answered: set[int] = set()
        if not found and not any(row.paper for row in self._entries.rows):
            message = _("{file} has no column of marks or answers. Their headers are: {columns}.")
            keys = ", ".join(column.key for column in columns)
            raise InputError(message.format(file=source.name, columns=keys), self._entries.notices)

    def run(self) -> None:
        entries = self._entries
        self._edit.notices += entries.notices
        for row in entries.rows:
            if not row.timestamp:  # a later row may replace this one
                self._refuse_unreadable_marks(row)
        rows = entries.match(self._assessment.index)
        for student_id, row in rows.items():
            with entries.collecting(row.place):
                if row.paper or any(cell.text for cell in row.cells.values()):
                    self._record(self._assessment.seat(student_id, self._assessment.current.attempt), row)
        entries.refuse_problems()
        self._note_empty_columns()

    def _note_empty_columns(self) -> None:
        answered = [seat for seat in self._assessment.current.seats if seat.student.id in self._answered]
        empty = [
            column.key
            for column in self._answers
            if not any(row.cells[column.key].text for row in self._entries.rows)
            and any(column.applies_to(seat) for seat in answered)
        ]
        if empty:
            message = _(
                "Nobody answered {steps}, so they count as missing. To ask fewer steps, use “amend --ask”."
            )
            self._edit.notify(message.format(steps=", ".join(empty)))

    def _refuse_unreadable_marks(self, row: EntryRow) -> None:
        """For rows of unknown students too, so that one refusal lists everything."""
        for column in self._marks:
            with self._entries.collecting(row.cells[column.key].place):
                if isinstance(mark := read_mark(row.cells[column.key]), Decimal):
                    mark_text(column, mark)

    def _record(self, seat: Seat, row: EntryRow) -> None:
        seen = self._ledger_seen(row)
        filled = [cell for column in self._marks + self._answers if (cell := row.cells[column.key]).text]
        statuses = {Attendance.from_text(cell.text) for cell in filled} - {None}
        if len(statuses) > 1:
            raise InputError(_("The row gives two different statuses. Keep one."))
        if row.paper and row.paper.text:
            with self._entries.collecting(row.paper.place):
                self._record_paper(seat, row.paper, seen)
        status = next(iter(statuses), None)
        if status:
            # A sheet shows the marks of a student who was then removed; any others contradict the status.
            self._refuse_marks_beside(status, seat, row)
            if self._accepts(seat, (Kind.ATTENDANCE, ""), str(status), seen, row.place):
                put_attendance(self._edit, seat, status)
            return
        for part in dict.fromkeys(column.part for column in self._answers):
            self._record_answers(seat, row, part, seen)
        for column in self._marks:
            with self._entries.collecting(row.cells[column.key].place):
                self._record_mark(seat, column, row.cells[column.key], seen)

    def _ledger_seen(self, row: EntryRow) -> int | None:
        stamp, assessment = Stamp.parse(row.sheet_code), self._assessment
        if stamp and (stamp.assessment_id, stamp.attempt) != (assessment.id, assessment.current.attempt):
            raise InputError(
                _("This entry sheet was made for another assessment or attempt. Export a new one.")
            )
        return stamp.ledger_length if stamp else None

    def _refuse_marks_beside(self, status: Attendance, seat: Seat, row: EntryRow) -> None:
        for column in self._marks:
            cell = row.cells[column.key]
            with self._entries.collecting(cell.place):
                mark = read_mark(cell)
                if isinstance(mark, Decimal) and mark_text(column, mark) != column.text(seat):
                    raise _contradiction(status)
        for column in self._answers:
            cell = row.cells[column.key]
            if cell.text not in ("", column.text(seat)) and not Attendance.from_text(cell.text):
                self._entries.problems.append(Problem(cell.place, _contradiction(status).message))

    def _record_paper(self, seat: Seat, cell: Cell, seen: int | None) -> None:
        number = cell.text.lstrip("№ ")
        if not (number.isascii() and number.isdigit() and len(number) < 9):
            raise InputError(_("“{text}” is not the number of a paper.").format(text=cell.text))
        if self._offer(seat, (Kind.PAPER, ""), str(int(number)), seen) not in (Offer.SAME, Offer.UNTOUCHED):
            hand_over(self._edit, [(seat, checked_draw(self._edit, seat, int(number)))])

    def _record_mark(self, seat: Seat, column: EntryColumn, cell: Cell, seen: int | None) -> None:
        mark = read_mark(cell)
        if isinstance(mark, Decimal):
            text = mark_text(column, mark)
            if self._accepts(seat, (column.kind, column.name), text, seen, cell.place):
                self._note_arrival(seat, seen, cell.place)
                put_mark(self._edit, seat, column, text, self._source)

    def _record_answers(self, seat: Seat, row: EntryRow, part: str, seen: int | None) -> None:
        columns = [column for column in self._answers if column.part == part]
        if not any(row.cells[column.key].text for column in columns):
            return
        if seat.paper is None:
            raise InputError(_("{student} has no paper yet: run “issue”.").format(student=seat.student.name))
        for column in columns:
            if (cell := row.cells[column.key]).text and not column.applies_to(seat):
                message = _("The task of {student} has no step {step}. Is this the right row?")
                self._entries.problems.append(
                    Problem(cell.place, message.format(student=seat.student.name, step=column.name))
                )
        # Steps that this file has no column for keep their earlier answers.
        written = {column.name: row.cells[column.key].text for column in columns if column.applies_to(seat)}
        answers = written_answers(seat, part) | written
        if self._accepts(seat, (Kind.ANSWERS, part), _filled(answers), seen, row.place):
            self._note_arrival(seat, seen, row.place)
            self._answered.add(seat.student.id)
            submit_answers(self._edit, seat, part, answers, self._source)
            stated = {name: row.cells[name].text for name in self._givens if name in row.cells}
            for name in altered_givens(self._assessment, seat, part, stated):
                message = _(
                    "This is not the {name} of the student's paper, which the answers were checked against."
                )
                self._edit.notify(message.format(name=name), row.cells[name].place)

    def _note_arrival(self, seat: Seat, seen: int | None, place: str) -> None:
        """Work from a student listed as absent: only a sheet made after the absence undoes it unasked."""
        absence = seat.standing.get((Kind.ATTENDANCE, ""))
        if (
            absence
            and absence.value == Attendance.ABSENT
            and (self._replace or (seen or 0) >= absence.position)
        ):
            self._edit.notify(_("{student} is no longer absent.").format(student=seat.student.name), place)
            put_attendance(self._edit, seat, None)

    def _offer(self, seat: Seat, cell: tuple[Kind, str], value: object, seen: int | None) -> Offer:
        history = [
            (entry.position, _offered(entry)) for entry in seat.entries if (entry.kind, entry.key) == cell
        ]
        return weigh(value, history, seen)

    def _accepts(
        self, seat: Seat, cell: tuple[Kind, str], value: object, seen: int | None, place: str
    ) -> bool:
        offer = self._offer(seat, cell, value, seen)
        if offer is Offer.SAME:
            return False
        newer = seat.standing.get(cell)
        if cell[0] is Kind.ATTENDANCE and offer in (Offer.NEW, Offer.REPLACES):
            offer, newer = self._status_over_work(seat, seen, offer, newer)
        if offer is Offer.NEW or newer is None:
            return True
        facts = {"student": seat.student.name, "author": newer.author, "time": entry_time(newer)}
        facts["entry"] = entry_wording(self._assessment, newer)
        if offer is Offer.STALE and not self._replace:
            message = _(
                "{student} has a newer entry ({entry}; {author}, {time}). Export anew, or use --replace."
            )
            raise ConflictError(message.format(**facts))
        if offer is Offer.UNTOUCHED:
            message = _("{student} has a newer entry ({entry}; {author}, {time}), which stays.")
        else:
            message = _("{student}: this replaces an entry ({entry}; {author}, {time}).")
        self._edit.notify(message.format(**facts), place)
        return offer is not Offer.UNTOUCHED

    def _status_over_work(
        self, seat: Seat, seen: int | None, offer: Offer, newer: Entry | None
    ) -> tuple[Offer, Entry | None]:
        """A status hides the marks, so it replaces them as surely as another mark would."""
        work = [entry for entry in seat.standing.values() if entry.kind in SCORING and entry.value]
        if not work:
            return offer, newer
        latest = max(work)
        return Offer.REPLACES if (seen or 0) >= latest.position else Offer.STALE, latest


def _offered(entry: Entry) -> object:
    return _filled(entry.data["answers"]) if entry.kind == Kind.ANSWERS else entry.value


def _filled(answers: dict[str, str]) -> dict[str, str]:
    return {step: text for step, text in answers.items() if text}


def _contradiction(status: Attendance) -> InputError:
    return InputError(_("The row has both a mark and “{status}”. Keep one.").format(status=status.wording()))
