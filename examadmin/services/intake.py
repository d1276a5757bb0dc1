"""Letting a file's values into the ledger without losing a newer one."""

from dataclasses import dataclass

from examadmin.domain.assessment import Seat
from examadmin.domain.attendance import Attendance
from examadmin.domain.ledger import SCORING, Entry, Kind
from examadmin.domain.staleness import Offer, weigh
from examadmin.domain.wording import entry_time, entry_wording
from examadmin.errors import ConflictError
from examadmin.i18n import _
from examadmin.readers.entries import Entries, EntryRow
from examadmin.services.editing import Edit
from examadmin.services.marking import put_attendance

LedgerCell = tuple[Kind, str]


@dataclass(frozen=True)
class Intake:
    """One student's row of a file."""

    edit: Edit
    entries: Entries
    row: EntryRow
    seat: Seat
    seen: int | None
    """How long the ledger was when the row's sheet was made, where its code says."""
    replace: bool

    def offer(self, cell: LedgerCell, value: object) -> Offer:
        history = [(e.position, _held(e)) for e in self.seat.entries if (e.kind, e.key) == cell]
        return weigh(value, history, self.seen)

    def accepts_answers(self, part: str, answers: dict[str, str]) -> bool:
        return self.accepts_work((Kind.ANSWERS, part), _filled(answers), self.row.place)

    def accepts_status(self, status: Attendance) -> bool:
        cell = Kind.ATTENDANCE, ""
        offer, newer = self.offer(cell, str(status)), self.seat.standing.get(cell)
        work = [entry for entry in self.seat.standing.values() if entry.kind in SCORING and entry.value]
        if work and offer in (Offer.NEW, Offer.REPLACES):
            # A status hides the marks, so it replaces them as surely as another mark would.
            newer = max(work)
            offer = Offer.REPLACES if self._has_seen(newer) else Offer.STALE
        return self._accepts(offer, newer, self.row.place)

    def accepts_work(self, cell: LedgerCell, value: object, place: str) -> bool:
        if not self._accepts(self.offer(cell, value), self.seat.standing.get(cell), place):
            return False
        # Only a sheet made after an absence undoes it unasked.
        absence = self.seat.standing.get((Kind.ATTENDANCE, ""))
        if absence and absence.value == Attendance.ABSENT and (self.replace or self._has_seen(absence)):
            self.edit.notify(
                _("{student} is no longer absent.").format(student=self.seat.student.name), place
            )
            put_attendance(self.edit, self.seat, None)
        return True

    def _has_seen(self, entry: Entry) -> bool:
        return self.seen is not None and self.seen >= entry.position

    def _accepts(self, offer: Offer, newer: Entry | None, place: str) -> bool:
        if offer in (Offer.SAME, Offer.NEW) or newer is None:
            return offer is not Offer.SAME
        facts = {"student": self.seat.student.name, "author": newer.author, "time": entry_time(newer)}
        facts["entry"] = entry_wording(self.edit.assessment, newer)
        if offer is Offer.STALE and not self.replace:
            message = _(
                "{student} has a newer entry ({entry}; {author}, {time}). Export anew, or use --replace."
            )
            raise ConflictError(message.format(**facts))
        if offer is Offer.UNTOUCHED:
            message = _("{student} has a newer entry ({entry}; {author}, {time}), which stays.")
        else:
            message = _("{student}: this replaces an entry ({entry}; {author}, {time}).")
        self.edit.notify(message.format(**facts), place)
        return offer is not Offer.UNTOUCHED


def _held(entry: Entry) -> object:
    return _filled(entry.data["answers"]) if entry.kind == Kind.ANSWERS else entry.value


def _filled(answers: dict[str, str]) -> dict[str, str]:
    return {step: text for step, text in answers.items() if text}
