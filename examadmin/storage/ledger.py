"""Appending to the ledger, reading it, and checking its chain."""

from collections.abc import Iterator, Sequence

from sqlalchemy import ColumnElement, insert, select
from sqlalchemy.orm import Session

from examadmin.activity import tracked
from examadmin.domain.marks.ledger import Entry, chain_link, digest
from examadmin.i18n import N_
from examadmin.storage.models import AssessmentRow, LedgerRow, StudentRow

_ENTRY_COLUMNS = [getattr(LedgerRow, name) for name in Entry._fields]


def append(session: Session, assessment: AssessmentRow, entries: Sequence[Entry]) -> None:
    rows = []
    link = assessment.ledger_head
    for entry in entries:
        reason_digest = _reason_digest(entry.reason or "")
        link = chain_link(link, assessment.id, entry, reason_digest)
        rows.append(
            {**entry._asdict(), "assessment_id": assessment.id, "reason_digest": reason_digest, "link": link}
        )
    if rows:
        session.connection().execute(insert(LedgerRow), rows)
        assessment.ledger_head = link
        assessment.ledger_length = entries[-1].position


def read(session: Session, assessment_id: int, *conditions: ColumnElement[bool]) -> list[Entry]:
    query = select(*_ENTRY_COLUMNS).where(LedgerRow.assessment_id == assessment_id, *conditions)
    # Sorted here: ordering in SQL would tempt the planner to walk the whole assessment for one group.
    return sorted(map(Entry._make, session.connection().execute(query)))


def broken_positions(session: Session, assessment: AssessmentRow) -> Iterator[int]:
    """Where rows were changed, added or deleted by something other than `append`."""
    query = (
        select(LedgerRow.reason_digest, LedgerRow.link, StudentRow.anonymised, *_ENTRY_COLUMNS)
        .outerjoin(StudentRow, StudentRow.id == LedgerRow.student_id)
        .where(LedgerRow.assessment_id == assessment.id)
        .order_by(LedgerRow.position)
    )
    previous, last = "", 0
    for reason_digest, link, anonymised, *fields in tracked(
        session.connection().execute(query), N_("Reading the rows")
    ):
        entry = Entry._make(fields)
        reason_holds = anonymised if entry.reason is None else _reason_digest(entry.reason) == reason_digest
        if not reason_holds or link != chain_link(previous, assessment.id, entry, reason_digest):
            yield entry.position
        previous, last = link, entry.position
    if (previous, last) != (assessment.ledger_head, assessment.ledger_length):
        yield last + 1


def _reason_digest(reason: str) -> str:
    return digest(reason) if reason else ""
