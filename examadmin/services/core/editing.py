"""One change to an assessment: its transaction, its ledger entries and the seals that follow from them."""

import json
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import delete, update
from sqlalchemy.orm import Session

from examadmin.domain.assessment import Assessment, Seat, Sitting
from examadmin.domain.marks.ledger import SCORING, Entry, Kind
from examadmin.domain.marks.results import Status
from examadmin.domain.marks.seals import fingerprint, sealed_rows
from examadmin.errors import InputError, Problem, RuleError, SoftRuleError
from examadmin.i18n import _
from examadmin.services.core.loading import find_assessment, load
from examadmin.services.core.office import Office
from examadmin.storage import ledger
from examadmin.storage.models import AssessmentRow, SeatRow, SittingRow, StudentRow


@dataclass
class Edit:
    session: Session
    row: AssessmentRow
    assessment: Assessment
    author: str
    override: str | None = None
    """The reason for setting soft rules aside."""
    correction: str | None = None
    """The reason that lets this edit change a closed attempt."""
    notices: list[Problem] = field(default_factory=list)
    now: datetime = field(default_factory=lambda: datetime.now(UTC).replace(tzinfo=None, microsecond=0))
    _pending: list[Entry] = field(default_factory=list)
    _corrected: dict[tuple[int, int], Seat] = field(default_factory=dict)

    def open_sitting(self) -> Sitting:
        self.require_open(self.assessment.current)
        return self.assessment.current

    def require_open(self, sitting: Sitting) -> None:
        if sitting.closed:
            message = _("Attempt {attempt} of “{name}” is closed. Use “correct”, “appeal” or “retake”.")
            raise RuleError(message.format(attempt=sitting.attempt, name=self.assessment.name))

    def sitting_row(self) -> SittingRow:
        return self.session.get_one(SittingRow, (self.row.id, self.assessment.current.attempt))

    def add(
        self,
        seat: Seat,
        kind: Kind,
        key: str,
        value: str,
        data: Mapping[str, Any] | None = None,
        reason: str = "",
    ) -> None:
        sitting = self.assessment.sitting(seat.attempt)
        if self.correction is None:
            self.require_open(sitting)
        elif sitting.closed:
            self._corrected[seat.attempt, seat.student.id] = seat
        reason = reason or self.correction or ""
        seat.add(self._entry(seat.attempt, seat.student.id, kind, key, value, data, reason))

    def event(
        self, key: str, value: str = "", data: Mapping[str, Any] | None = None, reason: str = ""
    ) -> None:
        self._entry(self.assessment.current.attempt, None, Kind.EVENT, key, value, data, reason)

    def waive(self, rule: str, breach: str, seat: Seat | None = None) -> None:
        """Refuse a breach of a soft rule, or record the user's reason for it."""
        if not (self.override or "").strip():
            raise SoftRuleError(breach + " " + _("To go ahead anyway, give a reason with --override."))
        attempt, student_id = (
            (seat.attempt, seat.student.id) if seat else (self.assessment.current.attempt, None)
        )
        entry = self._entry(attempt, student_id, Kind.WAIVER, rule, "", None, self.override or "")
        if seat:
            seat.add(entry)

    def notify(self, message: str, place: str = "") -> None:
        self.notices.append(Problem(place, message))

    def update_seats(self, changes: list[tuple[Seat, dict[str, Any]]]) -> None:
        rows = [
            {"assessment_id": self.row.id, "student_id": seat.student.id, "attempt": seat.attempt, **values}
            for seat, values in changes
        ]
        if rows:
            self.session.execute(update(SeatRow), rows)

    def seal(self, sitting: Sitting) -> None:
        """Fingerprint each statement that has no seal yet, or whose rows differ from its last."""
        for statement in sitting.statements.values():
            rows = sealed_rows(sitting, statement)
            if statement.seal and statement.seal.data["rows"] == rows:
                continue
            revision = statement.revision + 1 if statement.seal else 0
            code = fingerprint(self.assessment, sitting, statement, revision)
            data = {"revision": revision, "rows": rows}
            statement.seal = self._entry(
                sitting.attempt, None, Kind.SEAL, str(statement.group.id), code, data, ""
            )
            if revision:
                message = _("Statement № {number} of {group} is now revision {revision}: print it again.")
                self.notify(
                    message.format(number=statement.number, group=statement.group.name, revision=revision)
                )

    def reload(self) -> None:
        """See rows that this edit has changed directly."""
        self.finish()
        self.assessment = load(self.session, self.row)

    def finish(self) -> None:
        for seat in self._corrected.values():
            self._settle(seat)
        for attempt in sorted({attempt for attempt, _student in self._corrected}):
            self.seal(self.assessment.sitting(attempt))
        ledger.append(self.session, self.row, self._pending)
        self.session.flush()
        self._pending, self._corrected = [], {}

    def _settle(self, corrected: Seat) -> None:
        """What a correction to a closed attempt means for the student's later ones."""
        _require_complete(corrected)
        latest = self.assessment.attempts[corrected.student.id][-1]
        if latest is corrected:
            self._note_new_right_to_retake(corrected)
        elif corrected.result.passed:
            self._leave_unsat_retake(latest)
            self._note_later_attempt_counts(corrected)

    def _note_new_right_to_retake(self, corrected: Seat) -> None:
        """The open sheet was drawn up before the correction, and only the user adds to it."""
        if corrected.result.may_retake and not self.assessment.current.closed:
            message = _("{student} is now entitled to the open retake. Add the student with “retake --also”.")
            self.notify(message.format(student=corrected.student.name))

    def _leave_unsat_retake(self, retake: Seat) -> None:
        """Whoever has now passed needs no retake; but a seat with marks stays, so that none is lost."""
        sitting, student = self.assessment.sitting(retake.attempt), retake.student
        has_marks = any(entry.kind in SCORING for entry in retake.entries)
        if sitting.closed or has_marks:
            return
        key = {"assessment_id": self.row.id, "student_id": student.id, "attempt": retake.attempt}
        self.session.execute(delete(SeatRow).filter_by(**key))
        sitting.unseat(self.assessment.attempts[student.id].pop())
        self.notify(_("{student} has now passed, and leaves the retake sheet.").format(student=student.name))

    def _note_later_attempt_counts(self, corrected: Seat) -> None:
        """Otherwise the user would take the corrected pass for the student's grade."""
        counted = self.assessment.counted_seat(corrected.student.id)
        if counted is not corrected:
            message = _(
                "{student} has since sat attempt {attempt}, and the latest attempt is the one that counts."
            )
            self.notify(message.format(student=corrected.student.name, attempt=counted.attempt))

    def _entry(
        self,
        attempt: int,
        student_id: int | None,
        kind: Kind,
        key: str,
        value: str,
        data: Mapping[str, Any] | None,
        reason: str,
    ) -> Entry:
        self.assessment.ledger_length += 1
        payload = json.dumps(data, ensure_ascii=False, separators=(",", ":")) if data else ""
        position = self.assessment.ledger_length
        entry = Entry(
            position, attempt, student_id, kind, key, value, payload, reason.strip(), self.author, self.now
        )
        self._pending.append(entry)
        self.assessment.entries.append(entry)
        return entry


def _require_complete(corrected: Seat) -> None:
    if corrected.result.status is Status.INCOMPLETE:
        message = _("{student} would be left with marks missing on a closed statement. Give every mark.")
        raise RuleError(message.format(student=corrected.student.name))


@contextmanager
def editing(
    office: Office,
    name: str,
    *,
    override: str | None = None,
    correction: str | None = None,
    dry_run: bool = False,
    student_id: int | None = None,
) -> Iterator[Edit]:
    """`student_id` reads that student alone, for an edit that concerns no other and seals nothing."""
    if correction is not None:
        require_reason(correction)
    with office.write(dry_run=dry_run) as session:
        row = find_assessment(session, name)
        alone = None if student_id is None else StudentRow.id == student_id
        assessment = load(session, row, students=alone, every_paper=True)
        edit = Edit(session, row, assessment, office.user, override, correction)
        known = len(edit.assessment.entries)
        yield edit
        if office.guard:
            office.guard(edit.assessment, edit.assessment.entries[known:])
        edit.finish()


def require_reason(reason: str) -> None:
    if not reason.strip():
        raise InputError(_("This change needs a reason (--reason), which is kept in the ledger."))


def require_parts(named: Iterable[str], known: Collection[str]) -> None:
    for part in named:
        if part not in known:
            message = _("There is no part “{part}”. The parts are: {parts}.")
            raise InputError(message.format(part=part, parts=", ".join(known)))
