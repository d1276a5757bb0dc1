"""The rules that every mark and every attendance passes, wherever it was typed."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from examadmin.domain.assessment import Seat
from examadmin.domain.definitions import localized
from examadmin.domain.marks.attendance import Attendance
from examadmin.domain.marks.entry_columns import EntryColumn
from examadmin.domain.marks.ledger import Kind
from examadmin.domain.templates import PartKind
from examadmin.errors import InputError, Problem, RuleError
from examadmin.i18n import _
from examadmin.services.core.editing import Edit


@dataclass(frozen=True)
class Marked:
    seat: Seat
    notices: list[Problem]


def mark_text(column: EntryColumn, mark: Decimal) -> str:
    """A mark as the ledger holds it, so that equal marks are equal texts."""
    if not 0 <= mark <= column.max:
        message = _("The mark {mark} is outside the range from 0 to {max}.")
        raise InputError(message.format(mark=f"{mark:f}", max=column.max))
    return f"{abs(mark).normalize():f}"


def put_mark(edit: Edit, seat: Seat, column: EntryColumn, text: str, source: str = "") -> None:
    """An empty text withdraws the mark."""
    data: dict[str, Any] = {"source": source} if source else {}
    if text:
        require_present(seat)
        if edit.assessment.parts[column.part].kind is PartKind.DEFENCE:
            _require_cleared_to_defend(edit, seat)
        if examiner := edit.assessment.sitting(seat.attempt).examiners.get(column.part):
            data["examiner"] = examiner.name
    edit.add(seat, column.kind, column.name, text, data)


def put_answers(edit: Edit, seat: Seat, part: str, share: Fraction, data: Mapping[str, Any]) -> None:
    """Checked answers to a calculation or a test, which earn `share` of the part. See `require_present`."""
    edit.add(seat, Kind.ANSWERS, part, str(share), data)
    if mark := seat.value(Kind.MARK, part):
        message = _("{student}: the examiner's mark {mark} for part {part} stands above the checked answers.")
        edit.notify(message.format(student=seat.student.name, mark=mark, part=part))


def put_attendance(
    edit: Edit, seat: Seat, attendance: Attendance | None, reason: str = "", source: str = ""
) -> None:
    """None is present and admitted. Marks stay in the ledger either way."""
    if seat.value(Kind.ATTENDANCE) != (attendance or "") or reason:
        edit.add(
            seat, Kind.ATTENDANCE, "", str(attendance or ""), {"source": source} if source else None, reason
        )


def require_present(seat: Seat) -> None:
    if status := seat.value(Kind.ATTENDANCE):
        message = _("{student} is listed as “{status}”. To mark the work, first use “attendance … present”.")
        wording = Attendance(status).wording(seat.student.gender)
        raise RuleError(message.format(student=seat.student.name, status=wording))


def _require_cleared_to_defend(edit: Edit, seat: Seat) -> None:
    template, result, name = edit.assessment.template, seat.result, seat.student.name
    gate = template.rules.points_to_defend
    if gate is not None and result.work_points is None:
        raise RuleError(
            _("{student} cannot defend before every part of the work is marked.").format(student=name)
        )
    if result.stopped_at_gate:
        message = _("{student} has {points} points for the work, and needs {gate} to defend.")
        points = int((result.work_points or 0) * 100) / 100
        raise RuleError(message.format(student=name, points=f"{points:g}", gate=gate))
    for approval in template.approvals:
        decision, title = seat.value(Kind.APPROVAL, approval.id), localized(approval.title)
        if decision == "no":
            message = _("The work of {student} is returned for rework ({approval}): “approve” it first.")
            raise RuleError(message.format(student=name, approval=title))
        if approval.required and not decision and (Kind.WAIVER, approval.id) not in seat.standing:
            message = _("{student} cannot defend without: {approval}.")
            edit.waive(approval.id, message.format(student=name, approval=title), seat)
