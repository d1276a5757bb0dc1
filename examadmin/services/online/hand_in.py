"""What the holder of a private link can do: see the variant, keep a draft, hand in and read feedback."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import TYPE_CHECKING, NamedTuple

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

import reference_solver as solver
from examadmin.domain.assessment import Assessment, Seat
from examadmin.domain.calculations.quantities import stated_givens, with_unit
from examadmin.domain.calculations.sheets import submit_answers
from examadmin.domain.calculations.tasks import calculation_parts
from examadmin.domain.hand_in import HandInTerms, Receipt
from examadmin.domain.people.names import clean_text
from examadmin.domain.people.records import Student
from examadmin.domain.reports.feedback import StudentSheet
from examadmin.errors import InputError, NotFoundError, Problem, RuleError
from examadmin.i18n import _
from examadmin.services.calculations.feedback import seat_sheets
from examadmin.services.core.editing import editing
from examadmin.services.core.loading import load
from examadmin.services.core.office import Office
from examadmin.services.online.links import read_receipts, read_terms
from examadmin.storage.models import AssessmentRow, StudentRow
from examadmin.storage.web_models import DraftRow, LinkRow, ReceiptRow

if TYPE_CHECKING:
    from reference_solver import Given, Step

LONGEST_ANSWER = 100


class Reading(NamedTuple):
    """How an answer was understood. It says nothing of whether the answer is right."""

    text: str
    readable: bool = True


class Draft(NamedTuple):
    attempt: int
    tries_used: int
    answers: dict[str, str]


class AnswerField(NamedTuple):
    key: str
    step: "Step"


class OwnTask(NamedTuple):
    part: str
    title: str
    statement: str
    givens: list[tuple["Given", float | str]]
    fields: list[AnswerField]


@dataclass(frozen=True)
class OwnPage:
    """All that a student may see. Until its release, `feedback` is empty."""

    assessment: str
    kind: str
    student: Student
    attempt: int
    variant: int | None
    terms: HandInTerms | None
    tasks: list[OwnTask]
    answers: dict[str, str]
    """The draft, or else what was last handed in."""
    receipts: list[Receipt]
    obstacle: str
    feedback: list[StudentSheet]

    @property
    def fields(self) -> list[AnswerField]:
        return [field for task in self.tasks for field in task.fields]

    def own_answers(self, typed: Mapping[str, str]) -> dict[str, str]:
        return {field.key: clean_text(typed.get(field.key, ""))[:LONGEST_ANSWER] for field in self.fields}

    def draft(self, typed: Mapping[str, str]) -> Draft:
        if self.obstacle:
            raise RuleError(self.obstacle)
        return Draft(self.attempt, len(self.receipts), self.own_answers(typed))

    def readings(self, answers: Mapping[str, str]) -> dict[str, Reading]:
        return {field.key: _reading(field.step, answers.get(field.key, "")) for field in self.fields}


def open_link(office: Office, token: str) -> OwnPage:
    with office.read() as session:
        row, student_id = _holder(session, token)
        assessment = load(session, row, students=StudentRow.id == student_id)
        return _page(session, assessment, assessment.seat(student_id), _now())


def save_drafts(office: Office, drafts: Mapping[str, Draft]) -> None:
    """By token. One that a hand-in has overtaken, or whose link is gone, is left out."""
    with office.write() as session:
        for link in session.scalars(select(LinkRow).where(LinkRow.token.in_(drafts))).all():
            draft = drafts[link.token or ""]
            key = {
                "assessment_id": link.assessment_id,
                "student_id": link.student_id,
                "attempt": draft.attempt,
            }
            if session.get(ReceiptRow, {**key, "number": draft.tries_used + 1}) is None:
                session.merge(DraftRow(**key, answers=draft.answers))


def hand_in(office: Office, token: str, variant: int | None, typed: Mapping[str, str]) -> Receipt:
    """`variant` is the one that the student saw. The same answers sent twice use one try."""
    arrived = _now()  # the wait for other writers must not make anyone late
    with office.read() as session:
        row, student_id = _holder(session, token)
        name, author = row.name, session.get_one(StudentRow, student_id).name
    with editing(office.acting_as(author), name, student_id=student_id) as edit:
        _holder(edit.session, token)
        seat = edit.assessment.seat(student_id)
        page = _page(edit.session, edit.assessment, seat, arrived)
        answers = page.own_answers(typed)
        key = {"assessment_id": edit.row.id, "student_id": student_id, "attempt": seat.attempt}
        edit.session.execute(delete(DraftRow).filter_by(**key))
        if page.receipts and page.receipts[-1].answers == answers and variant == page.variant:
            return page.receipts[-1]
        _require_fit(page, variant, answers)
        for task in page.tasks:
            submit_answers(edit, seat, task.part, {f.step.name: answers[f.key] for f in task.fields})
        receipt = Receipt(len(page.receipts) + 1, arrived, secrets.token_hex(4).upper(), answers)
        edit.session.add(ReceiptRow(**key, **receipt._asdict()))
    return receipt


def _require_fit(page: OwnPage, variant: int | None, answers: Mapping[str, str]) -> None:
    if page.obstacle:
        raise RuleError(page.obstacle)
    if variant != page.variant:
        raise RuleError(_("Your variant has changed. Check the given data, and hand in again."))
    if not any(answers.values()):
        raise InputError(_("There is nothing to hand in: fill in at least one answer."))
    readings = page.readings(answers)
    faults = [
        Problem(f.step.title, readings[f.key].text) for f in page.fields if not readings[f.key].readable
    ]
    if faults:
        raise InputError(_("Nothing was handed in, and no try was used. Correct these answers:"), faults)


def _holder(session: Session, token: str) -> tuple[AssessmentRow, int]:
    query = select(LinkRow).join(StudentRow, StudentRow.id == LinkRow.student_id).where(StudentRow.active)
    link = session.scalar(query.where(LinkRow.token == token))
    if link is None:
        raise NotFoundError(_("This link does not work. Ask your instructor for a new one."))
    return session.get_one(AssessmentRow, link.assessment_id), link.student_id


def _page(session: Session, assessment: Assessment, seat: Seat, now: datetime) -> OwnPage:
    student, sitting = seat.student, assessment.sitting(seat.attempt)
    terms = read_terms(session, assessment.id, seat.attempt)
    receipts = read_receipts(session, assessment.id, seat.attempt, student_id=student.id).get(student.id, [])
    draft = session.get(DraftRow, (assessment.id, student.id, seat.attempt))
    if terms is None:
        obstacle = _("Answers are not taken online yet.")
    elif seat.paper is None:
        obstacle = _("You have no variant yet.")
    else:
        obstacle = terms.obstacle(sitting, seat, len(receipts), now)
    released = terms is not None and terms.shows_feedback(sitting, len(receipts), now)
    return OwnPage(
        assessment=assessment.name,
        kind=assessment.title,
        student=student,
        attempt=seat.attempt,
        variant=seat.paper.number if seat.paper and terms else None,
        terms=terms,
        tasks=_tasks(assessment, seat) if terms else [],
        answers=draft.answers if draft else receipts[-1].answers if receipts else {},
        receipts=receipts,
        obstacle=obstacle,
        feedback=[each.sheet for each in seat_sheets(assessment, [seat])] if released else [],
    )


def _tasks(assessment: Assessment, seat: Seat) -> list[OwnTask]:
    tasks = []
    for part in calculation_parts(assessment):
        if task := seat.paper.tasks.get(part) if seat.paper else None:
            method = assessment.methods[task.method]
            givens = stated_givens(method, task.given)
            fields = [AnswerField(f"{part}.{s.name}", s) for s in assessment.asked_steps(task.method)]
            tasks.append(OwnTask(part, method.title, method.statement, givens, fields))
    return tasks


def _reading(step: "Step", typed: str) -> Reading:
    answer = solver.read_answer(step, typed)
    if answer.unreadable:
        return Reading(_("Write one number, such as 7.93."), readable=False)
    if answer.wrong_unit:
        return Reading(_("This unit does not suit this quantity."), readable=False)
    return Reading("" if answer.blank else _("Read as {value}").format(value=with_unit(step, answer.value)))


def _now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)
