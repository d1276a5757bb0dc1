"""Who examines: the commission, the examiner of each part, and the schedule of defences."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, time, timedelta

from sqlalchemy import delete

from examadmin.domain.assessment import Assessment, Seat
from examadmin.domain.marks.ledger import Kind
from examadmin.domain.marks.results import Status
from examadmin.domain.people.records import Commission, Person
from examadmin.errors import InputError, RuleError
from examadmin.i18n import _
from examadmin.services.core.editing import Edit, editing, require_parts
from examadmin.services.core.office import Office
from examadmin.services.people.staff import StaffList
from examadmin.storage.models import DutyRow


def appoint_commission(
    office: Office, name: str, chair: str, members: Sequence[str], secretary: str | None = None
) -> Commission:
    with editing(office, name) as edit:
        sitting, staff = edit.open_sitting(), StaffList(edit.session)
        voters = [staff.person(person) for person in (chair, *members)]
        if len({voter.id for voter in voters}) < len(voters):
            raise InputError(_("The commission names one person twice."))
        commission = Commission(voters[0], tuple(voters[1:]), staff.person(secretary) if secretary else None)
        check_commission(edit.assessment, commission, sitting.seats)
        voted = any(e.kind == Kind.VOTE and e.value for seat in sitting.seats for e in seat.standing.values())
        if voted and [voter.id for voter in voters] != [voter.id for voter in sitting.commission.voters]:
            raise RuleError(_("The commission has already given marks. Withdraw them before changing it."))
        _assign(edit, "chair", {1: voters[0]})
        _assign(edit, "member", dict(enumerate(commission.members, 1)))
        _assign(edit, "secretary", {1: commission.secretary} if commission.secretary else {})
        edit.event("commission", "; ".join(voter.name for voter in voters))
    return commission


def check_commission(assessment: Assessment, commission: Commission, seats: Iterable[Seat]) -> None:
    """A commission that is not yet appointed breaks no rule: its lines are filled in by pen."""
    rules, voters = assessment.template.rules, {voter.id for voter in commission.voters}
    if not voters:
        return
    if rules.commission_size and not rules.commission_size[0] <= len(voters) <= rules.commission_size[1]:
        message = _("The commission needs from {low} to {high} people, counting the chair.")
        raise RuleError(message.format(low=rules.commission_size[0], high=rules.commission_size[1]))
    outside = {seat.supervisor.name for seat in seats if seat.supervisor and seat.supervisor.id not in voters}
    if rules.supervisor_in_commission and outside:
        message = _("The commission must include the supervisor: {names}.")
        raise RuleError(message.format(names=", ".join(sorted(outside))))


def appoint_examiners(office: Office, name: str, by_part: Mapping[str, str]) -> dict[str, Person]:
    """An empty name leaves the part without an examiner."""
    with editing(office, name) as edit:
        examiners, staff = dict(edit.open_sitting().examiners), StaffList(edit.session)
        require_parts(by_part, edit.assessment.parts)
        for part, person in by_part.items():
            examiners.pop(part, None)
            if person.strip():
                examiners[part] = staff.person(person)
        _assign(edit, "examiner", {int(part): person for part, person in examiners.items()})
        edit.event("examiners", "; ".join(f"{part}: {person.name}" for part, person in examiners.items()))
    return examiners


def schedule_defences(
    office: Office,
    name: str,
    start: time,
    minutes: int,
    *,
    per_day: int | None = None,
    override: str | None = None,
) -> list[Seat]:
    """In list order from the attempt's date; past `per_day`, on the following working days."""
    if not 1 <= minutes <= 480 or (per_day is not None and per_day < 1):
        raise InputError(_("A defence takes from 1 to 480 minutes, and a day holds at least one."))
    with editing(office, name, override=override) as edit:
        sitting = edit.open_sitting()
        require_notice(edit, "schedule-notice", edit.assessment.template.rules.schedule_notice_days)
        seats = [s for group in sitting.statements for s in sitting.seats_of(group)]
        seats = [seat for seat in seats if seat.result.status is not Status.NOT_ADMITTED]
        if start.hour * 60 + start.minute + min(per_day or len(seats), len(seats)) * minutes > 24 * 60:
            raise InputError(
                _("The defences would run past midnight. Set how many fit in a day (--per-day).")
            )
        for seat in sitting.seats:
            seat.slot = None
        day = sitting.date
        for count, seat in enumerate(seats):
            place = count % per_day if per_day else count
            if count and not place:
                day += timedelta(days=1 if day.weekday() < 4 else 7 - day.weekday())
            seat.slot = datetime.combine(day, start) + timedelta(minutes=place * minutes)
        edit.update_seats([(seat, {"slot": seat.slot}) for seat in sitting.seats])
        edit.event("schedule", f"{start:%H:%M}")
    return seats


def require_notice(edit: Edit, rule: str, days: int) -> None:
    """A date already past is being entered after the fact, and no notice can apply to it."""
    left = (edit.assessment.current.date - date.today()).days
    if 0 <= left < days:
        message = _("This is due {days} days ahead of the date, and only {left} remain.")
        edit.waive(rule, message.format(days=days, left=left))


def _assign(edit: Edit, role: str, people: Mapping[int, Person]) -> None:
    key = {"assessment_id": edit.row.id, "attempt": edit.assessment.current.attempt, "role": role}
    edit.session.execute(delete(DutyRow).filter_by(**key))
    edit.session.add_all(DutyRow(**key, place=place, staff_id=person.id) for place, person in people.items())
