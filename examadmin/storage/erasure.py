"""The one change to old ledger rows: erasing what names a student. Marks and fingerprints stay."""

import json
from collections.abc import Collection

from sqlalchemy import Table, select, update
from sqlalchemy.orm import Session

from examadmin.domain.marks.ledger import Entry, chain_link, digest
from examadmin.errors import StorageError
from examadmin.i18n import _
from examadmin.storage import ledger
from examadmin.storage.models import AssessmentRow, EnrolmentRow, LedgerRow, SeatRow
from examadmin.storage.schema import METADATA


def attached_tables() -> list[Table]:
    """Whatever is kept about a student and is no part of a result, such as links and drafts."""
    results = {model.__tablename__ for model in (EnrolmentRow, SeatRow, LedgerRow)}
    return [
        table for table in METADATA.sorted_tables if "student_id" in table.c and table.name not in results
    ]


def erase_from_ledger(
    session: Session, assessment: AssessmentRow, student_id: int, names: Collection[str], alias: str
) -> None:
    """`names` become `alias` in other students' reasons. The chain is then linked anew."""
    if any(ledger.broken_positions(session, assessment)):
        message = _(
            "The ledger of “{name}” was changed outside examadmin, and this would hide it. Run “verify”."
        )
        raise StorageError(message.format(name=assessment.name))
    query = select(LedgerRow.position, LedgerRow.reason_digest, LedgerRow.link).filter_by(
        assessment_id=assessment.id
    )
    stored = {position: rest for position, *rest in session.execute(query)}
    link, changes = "", []
    for old in ledger.read(session, assessment.id):
        new = _own_erased(old, names, alias) if old.student_id == student_id else _renamed(old, names, alias)
        reason_digest, old_link = stored[old.position]
        if new.reason != old.reason:  # a short reason could be guessed from its old digest
            reason_digest = digest(new.reason) if new.reason else ""
        link = chain_link(link, assessment.id, new, reason_digest)
        if link != old_link:
            changes.append(
                {
                    **new._asdict(),
                    "assessment_id": assessment.id,
                    "reason_digest": reason_digest,
                    "link": link,
                }
            )
    if changes:
        session.execute(update(LedgerRow), changes)
        assessment.ledger_head = link


def _own_erased(entry: Entry, names: Collection[str], alias: str) -> Entry:
    data = entry.data
    if data.pop("source", None) is not None:  # a file is often named after the student who sent it
        entry = entry._replace(
            payload=json.dumps(data, ensure_ascii=False, separators=(",", ":")) if data else ""
        )
    if any(name in entry.author for name in names):
        entry = entry._replace(author=alias)
    return entry._replace(reason=None) if entry.reason else entry


def _renamed(entry: Entry, names: Collection[str], alias: str) -> Entry:
    reason = entry.reason
    for name in names:
        reason = reason and reason.replace(name, alias)
    return entry._replace(reason=reason)
