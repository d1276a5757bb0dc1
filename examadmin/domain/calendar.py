"""The calendar plan of a work: which stages are done, and which are overdue."""

from datetime import date
from typing import NamedTuple

from examadmin.domain.assessment import Assessment, Seat
from examadmin.domain.definitions import localized
from examadmin.domain.marks.ledger import Kind
from examadmin.domain.marks.results import Status
from examadmin.domain.people.records import Student


class Overdue(NamedTuple):
    student: Student
    supervisor: str | None
    stage: int
    title: str
    due: date
    days: int


def done_on(assessment: Assessment, seat: Seat, stage: int) -> date | None:
    """Stages count from 1. One done before a retake stays done."""
    entries = [s.standing.get((Kind.STAGE, str(stage))) for s in assessment.attempts[seat.student.id]]
    latest = next((entry for entry in reversed(entries) if entry), None)
    return date.fromisoformat(latest.value) if latest and latest.value else None


def overdue(assessment: Assessment, today: date) -> list[Overdue]:
    return [
        Overdue(
            seat.student,
            seat.supervisor.name if seat.supervisor else None,
            number,
            localized(stage.title),
            stage.due,
            (today - stage.due).days,
        )
        for seat in assessment.latest_seats()
        if seat.result.status is Status.INCOMPLETE
        for number, stage in enumerate(assessment.stages, 1)
        if stage.due < today and done_on(assessment, seat, number) is None
    ]
