"""Checking a student's calculation against the issued variant, and keeping the outcome in the ledger."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import reference_solver as solver
from examadmin.domain.assessment import Assessment, Seat
from examadmin.domain.calculations.columns import scored_steps
from examadmin.domain.marks.ledger import Kind
from examadmin.domain.marks.writing import Writer, put_answers, require_present
from examadmin.i18n import _

if TYPE_CHECKING:
    from reference_solver import Method, SheetResult


@dataclass(frozen=True)
class CheckedSheet:
    method: "Method"
    given: dict[str, Any]
    result: "SheetResult"
    """With the overrides applied. Its `fits` are numbers of other papers."""
    override_reasons: dict[str, str]


def checked_sheet(assessment: Assessment, seat: Seat, part: str) -> CheckedSheet | None:
    entry = seat.standing.get((Kind.ANSWERS, part))
    if entry is None or seat.paper is None or part not in seat.paper.tasks:
        return None
    task, data = seat.paper.tasks[part], entry.data
    reasons = {
        step: seat.standing[Kind.OVERRIDE, f"{part}/{step}"].reason or "" for step in data["overrides"]
    }
    # The papers that fitted are kept with the answers: a snapshot of one group may not hold them.
    result = _judge(assessment, seat, part, data, data.get("fits", {}))
    return CheckedSheet(assessment.methods[task.method], task.given, result, reasons)


def submit_answers(edit: Writer, seat: Seat, part: str, answers: Mapping[str, str], source: str = "") -> None:
    """`answers` is typed text by step. An override lasts for as long as its step's answer is unchanged."""
    require_present(seat)
    earlier = seat.standing.get((Kind.ANSWERS, part))
    old = earlier.data if earlier else {"answers": {}, "overrides": {}}
    overrides = {
        s: credit for s, credit in old["overrides"].items() if old["answers"].get(s) == answers.get(s)
    }
    data = {"answers": dict(answers), "overrides": overrides, "source": source}
    result = store_sheet(edit, seat, part, {**data, **edit.assessment.checking})
    if result.fits:
        message = _("The answers of {student} fit paper № {numbers}, not the student's own.")
        edit.notify(message.format(student=seat.student.name, numbers=", ".join(map(str, result.fits))))
    for notice in result.notices:
        edit.notify(notice, seat.student.name)


def note_unequal_sheets(edit: Writer) -> None:
    """Unless the steps are fixed, files with different columns score classmates on different steps."""
    if edit.assessment.checking.get("ask"):
        return
    for method, sets in scored_steps(edit.assessment).items():
        if len(sets) > 1:
            message = _(
                "Students with {method} are scored on different steps, from {fewest} to {most} of them. "
                "To score all alike, use “amend --ask”."
            )
            edit.notify(message.format(method=method, fewest=min(map(len, sets)), most=max(map(len, sets))))


def store_sheet(edit: Writer, seat: Seat, part: str, data: Mapping[str, Any]) -> "SheetResult":
    """The share earned is stored with the answers, so that no upgrade of the checker changes a grade."""
    result = _judge(edit.assessment, seat, part, data, None)
    assert seat.paper is not None
    variants = edit.assessment.variants[seat.paper.tasks[part].method]
    fits = {label: variants[label] for label in result.fits}
    faults = {name: str(step.verdict) for name, step in result.steps.items() if step.verdict != "correct"}
    share = result.earned / result.possible if result.possible else Fraction()
    put_answers(edit, seat, part, share, {**data, "faults": faults, "fits": fits})
    return result


def _judge(
    assessment: Assessment, seat: Seat, part: str, data: Mapping[str, Any], others: Mapping[str, Any] | None
) -> "SheetResult":
    """`others` are the variants that the answers may be borrowed from; None looks among all the papers."""
    assert seat.paper is not None
    task = seat.paper.tasks[part]
    method, answers = assessment.methods[task.method], data["answers"]
    if ask := data.get("ask"):
        answers = {step.name: answers.get(step.name, "") for step in method.asked if step.name in ask}
    policy = solver.Policy.from_data(data.get("policy", {}))
    result = solver.check(method, task.given, answers, policy, others)
    if others is None and any(step.verdict == "wrong" for step in result.steps.values()):
        others = assessment.shortlists[task.method].for_sheet(answers, policy)
        result = solver.check(method, task.given, answers, policy, others)
    overrides = {step: Fraction(credit) for step, credit in data["overrides"].items() if step in result.steps}
    return result.with_overrides(overrides) if overrides else result
