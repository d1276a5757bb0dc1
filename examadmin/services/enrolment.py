"""Keeping the lists of open assessments in step with their groups."""

from collections.abc import Collection

from sqlalchemy import and_, delete, exists, insert, select, tuple_, update
from sqlalchemy.orm import Session

from examadmin.domain.ledger import Kind
from examadmin.storage.models import EnrolmentRow, LedgerRow, SeatRow, SittingRow, StatementRow, StudentRow

_PREPARATION = (Kind.PAPER, Kind.SUPERVISOR, Kind.WAIVER, Kind.ATTENDANCE)


def follow_groups(session: Session, group_ids: Collection[int]) -> None:
    """Seat newcomers, and let those who left go unless their work is already recorded."""
    session.flush()
    open_first_attempts = (
        select(SittingRow.assessment_id)
        .join(StatementRow)
        .where(SittingRow.attempt == 1, SittingRow.closed_at.is_(None), StatementRow.group_id.in_(group_ids))
    )
    assessment_ids = set(session.scalars(open_first_attempts))
    if assessment_ids:
        follow_groups_of(session, assessment_ids)


def follow_groups_of(session: Session, assessment_ids: Collection[int]) -> None:
    connection = session.connection()
    members = (
        select(StatementRow.assessment_id, StudentRow.id, StudentRow.group_id)
        .join(StudentRow, and_(StudentRow.group_id == StatementRow.group_id, StudentRow.active))
        .where(StatementRow.assessment_id.in_(assessment_ids), StatementRow.attempt == 1)
    )
    wanted = {(assessment, student): group for assessment, student, group in connection.execute(members)}
    columns = EnrolmentRow.assessment_id, EnrolmentRow.student_id, EnrolmentRow.group_id
    listed = select(*columns).where(EnrolmentRow.assessment_id.in_(assessment_ids))
    enrolled = {(assessment, student): group for assessment, student, group in connection.execute(listed)}

    def row(key: tuple[int, int], **values: object) -> dict[str, object]:
        return {"assessment_id": key[0], "student_id": key[1], **values}

    if newcomers := sorted(wanted.keys() - enrolled.keys()):
        connection.execute(
            insert(EnrolmentRow), [row(key, group_id=wanted[key], work={}) for key in newcomers]
        )
        connection.execute(insert(SeatRow), [row(key, attempt=1) for key in newcomers])
    if moved := [key for key, group in enrolled.items() if wanted.get(key, group) != group]:
        session.execute(update(EnrolmentRow), [row(key, group_id=wanted[key]) for key in moved])
    if gone := list(enrolled.keys() - wanted.keys()):
        has_work = exists().where(
            LedgerRow.assessment_id == EnrolmentRow.assessment_id,
            LedgerRow.student_id == EnrolmentRow.student_id,
            LedgerRow.kind.not_in(_PREPARATION),
        )
        left = tuple_(EnrolmentRow.assessment_id, EnrolmentRow.student_id).in_(gone)
        connection.execute(delete(EnrolmentRow).where(left, ~has_work))
