"""Closing an attempt, and opening a retake for those entitled to one."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import insert, select

from examadmin.domain.assessment import Seat, Sitting, Who
from examadmin.domain.definitions import freeze
from examadmin.domain.marks.results import Status
from examadmin.errors import Problem, RuleError
from examadmin.i18n import _
from examadmin.services.calculations.checking import note_unequal_sheets
from examadmin.services.core.editing import Edit, editing
from examadmin.services.core.office import Office
from examadmin.services.planning.admission import note_graded_debtors
from examadmin.services.planning.commissions import check_commission
from examadmin.services.planning.issuing import deal_retake
from examadmin.services.planning.sittings import add_sitting, add_statements, require_retake_date
from examadmin.storage.models import DutyRow, SeatRow, StudentRow


@dataclass(frozen=True)
class SittingChange:
    sitting: Sitting
    notices: list[Problem]


def close(office: Office, name: str) -> SittingChange:
    with editing(office, name) as edit:
        sitting = edit.open_sitting()
        missing = [
            Problem(seat.student.name, _("no mark for: {parts}").format(parts=", ".join(seat.result.missing)))
            for seat in sitting.seats
            if seat.result.status is Status.INCOMPLETE
        ]
        if missing:
            message = _("“{name}” cannot be closed with marks missing. Record them, or note who was absent.")
            raise RuleError(message.format(name=name), missing)
        check_commission(edit.assessment, sitting.commission, sitting.seats)
        _note_missing_papers(edit, sitting)
        note_graded_debtors(edit)
        note_unequal_sheets(edit)
        edit.sitting_row().closed_at = sitting.closed_at = edit.now
        edit.row.scale = freeze(edit.assessment.scale)
        edit.event("closed")
        edit.seal(sitting)
    return SittingChange(sitting, edit.notices)


def _note_missing_papers(edit: Edit, sitting: Sitting) -> None:
    count = sum(seat.paper is None and seat.result.status is Status.GRADED for seat in sitting.seats)
    if count and edit.assessment.papers:
        message = _("Graded students with no paper number, which the protocol leaves blank: {count}.")
        edit.notify(message.format(count=count))


def retake(
    office: Office, name: str, day: date, *, also: Sequence[Who] = (), override: str | None = None
) -> SittingChange:
    """Open sheet «А», then «К». `also` adds students, to a sheet that is already open too."""
    with editing(office, name, override=override) as edit:
        assessment = edit.assessment
        late_addition = bool(also) and assessment.current.attempt > 1 and not assessment.current.closed
        if not late_addition:
            _require_retake_allowed(edit, day)
        chosen = {seat.student.id: seat for seat in ([] if late_addition else _entitled(edit))}
        for seat in map(assessment.seat, also):
            if assessment.sitting(seat.attempt).closed and seat.student.id not in chosen:
                chosen[seat.student.id] = _admitted_by_exception(edit, seat)
        if not chosen:
            raise RuleError(_("Nobody in “{name}” is entitled to a retake.").format(name=name), edit.notices)
        if not late_addition:
            _open_sitting(edit, day)
        _seat(edit, list(chosen.values()))
        deal_retake(edit)
    return SittingChange(edit.assessment.current, edit.notices)


def _require_retake_allowed(edit: Edit, day: date) -> None:
    assessment, last = edit.assessment, edit.assessment.current
    allowed = assessment.template.rules.retakes
    if last.attempt > allowed:
        message = _("No further retake of “{name}” is allowed: the limit is {count}.")
        raise RuleError(message.format(name=assessment.name, count=allowed))
    if not last.closed:
        message = _("Close attempt {attempt} of “{name}” before a retake.")
        raise RuleError(message.format(attempt=last.attempt, name=assessment.name))
    require_retake_date(day, last.date)


def _entitled(edit: Edit) -> list[Seat]:
    left = set(edit.session.scalars(select(StudentRow.id).where(~StudentRow.active)))
    debtors = [s for s in edit.assessment.latest_seats() if not s.result.passed and s.student.id not in left]
    for seat in debtors:
        if not seat.result.may_retake:
            edit.notify(_exclusion(seat) + " " + _("To add the student, use --also with --override."))
    return [seat for seat in debtors if seat.result.may_retake]


def _admitted_by_exception(edit: Edit, seat: Seat) -> Seat:
    if not seat.result.may_retake:
        edit.waive("retake-entitlement", _exclusion(seat), seat)
        edit.notices = [notice for notice in edit.notices if not notice.message.startswith(_exclusion(seat))]
    return seat


def _exclusion(seat: Seat) -> str:
    if seat.result.passed:
        message = _("{student} has passed, and is not entitled to a retake.")
    elif seat.result.status is Status.NOT_ADMITTED:
        message = _("{student} was not admitted, and is not entitled to a retake.")
    else:
        message = _("{student} has {grade}, which means repeating the course rather than a retake.")
    return message.format(student=seat.student.name, grade=seat.result.ects or seat.result.national())


def _open_sitting(edit: Edit, day: date) -> None:
    """The examiners and the commission carry over, until they are changed."""
    last = edit.assessment.current.attempt
    add_sitting(edit.session, edit.row.id, last + 1, day)
    for duty in edit.session.scalars(
        select(DutyRow).filter_by(assessment_id=edit.row.id, attempt=last)
    ).all():
        place = {"role": duty.role, "place": duty.place, "staff_id": duty.staff_id}
        edit.session.add(DutyRow(assessment_id=edit.row.id, attempt=last + 1, **place))
    edit.reload()
    edit.event("retake", day.isoformat())
    if edit.assessment.current.sheet_letter == "К" and not edit.assessment.current.commission.voters:
        edit.notify(_("Sheet «К» is taken before a commission: appoint one with “commission”."))


def _seat(edit: Edit, seats: list[Seat]) -> None:
    sitting = edit.assessment.current
    names = {seat.student.group for seat in seats} - sitting.statements.keys()
    group_ids = [group.id for name, group in edit.assessment.groups.items() if name in names]
    add_statements(edit.session, edit.row.id, sitting.attempt, sitting.date.year, group_ids)
    rows = [
        {"assessment_id": edit.row.id, "student_id": s.student.id, "attempt": sitting.attempt} for s in seats
    ]
    edit.session.connection().execute(insert(SeatRow), rows)
    edit.reload()
