"""Opening an attempt, with the next statement and protocol numbers of its calendar year."""

from collections.abc import Sequence
from datetime import date

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from examadmin.errors import RuleError
from examadmin.i18n import _
from examadmin.storage.models import SittingRow, StatementRow


def add_sitting(session: Session, assessment_id: int, attempt: int, day: date) -> None:
    number = _next_protocol(session, day.year)
    session.add(SittingRow(assessment_id=assessment_id, attempt=attempt, date=day, protocol_number=number))
    session.flush()


def add_statements(
    session: Session, assessment_id: int, attempt: int, year: int, group_ids: Sequence[int]
) -> None:
    session.add_all(
        StatementRow(
            assessment_id=assessment_id, attempt=attempt, group_id=group_id, year=year, number=number
        )
        for number, group_id in enumerate(group_ids, _next_statement(session, year))
    )
    session.flush()


def move_sitting(session: Session, sitting: SittingRow, day: date) -> None:
    """A move to another year takes that year's numbers."""
    if day.year != sitting.date.year:
        sitting.protocol_number = _next_protocol(session, day.year)
        own = select(StatementRow).filter_by(assessment_id=sitting.assessment_id, attempt=sitting.attempt)
        statements = session.scalars(own.order_by(StatementRow.number)).all()
        for number, statement in enumerate(statements, _next_statement(session, day.year)):
            statement.year, statement.number = day.year, number
    sitting.date = day


def require_retake_date(day: date, previous: date) -> None:
    if day < previous:
        raise RuleError(_("A retake cannot come before {date}.").format(date=f"{previous:%d.%m.%Y}"))


def _next_protocol(session: Session, year: int) -> int:
    in_year = SittingRow.date.between(date(year, 1, 1), date(year, 12, 31))
    return (session.scalar(select(func.max(SittingRow.protocol_number)).where(in_year)) or 0) + 1


def _next_statement(session: Session, year: int) -> int:
    return (session.scalar(select(func.max(StatementRow.number)).where(StatementRow.year == year)) or 0) + 1
