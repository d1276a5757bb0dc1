"""Checking that the ledger is as the program wrote it, and that a printed statement is a real one."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from examadmin.activity import tracked
from examadmin.domain.assessment import Assessment
from examadmin.domain.marks.attendance import Attendance
from examadmin.domain.marks.ledger import Kind
from examadmin.domain.marks.seals import fingerprint, tidy_fingerprint
from examadmin.errors import NotFoundError, Problem, StorageError
from examadmin.i18n import N_, _
from examadmin.services.core.loading import load
from examadmin.services.core.office import Office
from examadmin.storage import ledger
from examadmin.storage.models import AssessmentRow, LedgerRow


class Verified(NamedTuple):
    assessments: int
    entries: int
    statements: int


class SealedRow(NamedTuple):
    name: str
    status: str
    points: int | None
    ects: str | None

    @property
    def wording(self) -> str:
        return (
            Attendance(self.status).wording() if self.points is None else f"{self.points} {self.ects or ''}"
        )


@dataclass(frozen=True)
class PrintedStatement:
    assessment: str
    group: str
    number: int
    attempt: int
    revision: int
    current_revision: int
    rows: list[SealedRow]


def verify(office: Office) -> Verified:
    with office.read() as session:
        rows = session.scalars(select(AssessmentRow).order_by(AssessmentRow.id)).all()
        statements, problems = 0, list[Problem]()
        for row in tracked(rows, N_("Verifying")):
            if assessment := _checked(session, row, problems):
                statements += sum(
                    len(sitting.statements) for sitting in assessment.sittings if sitting.closed
                )
        _refuse(problems)
        return Verified(len(rows), sum(row.ledger_length for row in rows), statements)


def verify_printed(office: Office, typed: str) -> PrintedStatement:
    code = tidy_fingerprint(typed)
    with office.read() as session:
        sealed = (
            select(AssessmentRow).join(LedgerRow).where(LedgerRow.kind == Kind.SEAL, LedgerRow.value == code)
        )
        row = session.scalar(sealed)
        if row is None:
            raise NotFoundError(
                _("No statement in this database has the fingerprint {code}.").format(code=code)
            )
        problems: list[Problem] = []
        _checked(session, row, problems)
        _refuse(problems)
        return _printed(load(session, row), code)


def _checked(session: Session, row: AssessmentRow, problems: list[Problem]) -> Assessment | None:
    message = _("ledger entry {position} was changed, added or deleted, or the one before it is gone")
    try:
        broken = list(ledger.broken_positions(session, row))
        problems += [Problem(row.name, message.format(position=position)) for position in broken]
        if broken:
            return None
        assessment = load(session, row)
        problems += _broken_seals(assessment)
    except (ValueError, TypeError, LookupError, NotFoundError):
        problems.append(Problem(row.name, _("its rows can no longer be read")))
        return None
    return assessment


def _broken_seals(assessment: Assessment) -> Iterator[Problem]:
    for sitting in assessment.sittings:
        for statement in sitting.statements.values():
            expected = (
                fingerprint(assessment, sitting, statement, statement.revision) if sitting.closed else None
            )
            if statement.fingerprint != expected:
                message = _("statement № {number} of {group} no longer agrees with its fingerprint")
                yield Problem(
                    assessment.name, message.format(number=statement.number, group=statement.group.name)
                )


def _refuse(problems: list[Problem]) -> None:
    if problems:
        raise StorageError(
            _("The database was changed outside examadmin. Restore it from a backup."), problems
        )


def _printed(assessment: Assessment, code: str) -> PrintedStatement:
    seal = next(entry for entry in assessment.entries if entry.kind == Kind.SEAL and entry.value == code)
    statements = assessment.sitting(seal.attempt).statements.values()
    statement = next(statement for statement in statements if str(statement.group.id) == seal.key)
    sealed = {student_id: fields[:3] for student_id, *fields in seal.data["rows"]}
    seats = assessment.sittings[0].seats
    return PrintedStatement(
        assessment.name,
        statement.group.name,
        statement.number,
        seal.attempt,
        seal.data["revision"],
        statement.revision,
        [
            SealedRow(seat.student.name, *sealed[seat.student.id])
            for seat in seats
            if seat.student.id in sealed
        ],
    )
