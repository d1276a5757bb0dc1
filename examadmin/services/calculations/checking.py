"""Checking a student's calculation against the issued variant, and an instructor's overrides."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import reference_solver as solver
from examadmin.activity import tracked
from examadmin.domain.assessment import Assessment, Seat, Who
from examadmin.domain.marks.entry_columns import scored_steps
from examadmin.domain.marks.ledger import Kind
from examadmin.domain.templates import PartKind
from examadmin.errors import InputError, RuleError, suggestion
from examadmin.i18n import N_, _
from examadmin.services.core.editing import Edit, editing
from examadmin.services.core.office import Office
from examadmin.services.marks.rules import Marked, put_answers, require_present
from reference_solver.errors import SolverError

if TYPE_CHECKING:
    from reference_solver import Method, SheetResult


@dataclass(frozen=True)
class CheckedSheet:
    method: "Method"
    given: dict[str, Any]
    result: "SheetResult"
    """With the overrides applied. Its `fits` are numbers of other papers."""
    override_reasons: dict[str, str]


def given_names(assessment: Assessment) -> list[str]:
    return list(dict.fromkeys(name for method in assessment.methods.values() for name in method.givens))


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


def submit_answers(edit: Edit, seat: Seat, part: str, answers: Mapping[str, str], source: str = "") -> None:
    """`answers` is typed text by step. An override lasts for as long as its step's answer is unchanged."""
    require_present(seat)
    earlier = seat.standing.get((Kind.ANSWERS, part))
    old = earlier.data if earlier else {"answers": {}, "overrides": {}}
    overrides = {
        s: credit for s, credit in old["overrides"].items() if old["answers"].get(s) == answers.get(s)
    }
    data = {"answers": dict(answers), "overrides": overrides, "source": source}
    result = _store(edit, seat, part, {**data, **edit.assessment.checking})
    if result.fits:
        message = _("The answers of {student} fit paper № {numbers}, not the student's own.")
        edit.notify(message.format(student=seat.student.name, numbers=", ".join(map(str, result.fits))))
    for notice in result.notices:
        edit.notify(notice, seat.student.name)


def note_unequal_sheets(edit: Edit) -> None:
    """Unless the steps are fixed, files with different columns score classmates on different steps."""
    for method, sets in (
        {} if edit.assessment.checking.get("ask") else scored_steps(edit.assessment)
    ).items():
        if len(sets) > 1:
            message = _(
                "Students with {method} are scored on different steps, from {fewest} to {most} of them. "
                "To score all alike, use “amend --ask”."
            )
            edit.notify(message.format(method=method, fewest=min(map(len, sets)), most=max(map(len, sets))))


def altered_givens(assessment: Assessment, seat: Seat, part: str, stated: Mapping[str, str]) -> list[str]:
    """The givens that a file states otherwise than the student's paper does."""
    if seat.paper is None:
        return []
    task = seat.paper.tasks[part]
    method = assessment.methods[task.method]

    def agrees(name: str) -> bool:
        try:
            return bool(
                solver.read_givens(method, {**task.given, name: stated[name]})[name] == task.given[name]
            )
        except SolverError:
            return False

    return [name for name, text in stated.items() if text and name in task.given and not agrees(name)]


def set_checking(edit: Edit, policy: Mapping[str, Any], ask: Sequence[str] | None) -> None:
    methods, checking = edit.assessment.methods.values(), dict(edit.row.checking)
    steps = {step.name for method in methods for step in method.asked}
    if not steps:
        raise InputError(_("This assessment has no calculation to check."))
    merged = solver.Policy.from_data(_merged(checking.get("policy", {}), policy))
    for name in (*(ask or ()), *merged.weights, *merged.step_tolerances):
        if name not in steps:
            raise InputError(_("There is no step “{step}”.").format(step=name) + suggestion(name, steps))
    for method in methods:
        if ask and not any(step.name in ask for step in method.asked):
            raise InputError(_("No step of {method} would be asked.").format(method=method.id))
    edit.row.checking = {
        "policy": merged.to_data(),
        "ask": checking.get("ask", []) if ask is None else list(ask),
    }


def _merged(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    """A setting for one step leaves those of the others."""
    nested = {
        key: _merged(old.get(key, {}), value) for key, value in new.items() if isinstance(value, Mapping)
    }
    return {**old, **new, **nested}


def recheck(edit: Edit) -> None:
    """Judge the open attempt's answers again, by the assessment's present settings."""
    for seat in tracked(edit.assessment.current.seats, N_("Checking")):
        before = seat.result.marks
        for part in edit.assessment.parts_of(PartKind.CALCULATION):
            if entry := seat.standing.get((Kind.ANSWERS, part)):
                _store(edit, seat, part, {**entry.data, **edit.assessment.checking})
        if seat.result.marks != before:
            edit.notify(
                _("The answers of {student} now earn another mark.").format(student=seat.student.name)
            )


def override_verdict(
    office: Office,
    name: str,
    who: Who,
    step: str,
    credit: Fraction | None,
    *,
    reason: str,
    part: str | None = None,
    attempt: int | None = None,
) -> Marked:
    """A credit is from 0 to 1; None gives the step back to the checker. It works after closing too."""
    if credit is not None and not 0 <= credit <= 1:
        raise InputError(_("A step's credit is from 0 to 100%."))
    with editing(office, name, correction=reason) as edit:
        seat = edit.assessment.seat(who, attempt)
        part = _part_with_step(edit.assessment, seat, step, part)
        data = seat.standing[Kind.ANSWERS, part].data
        data["overrides"].pop(step, None)
        if credit is not None:
            data["overrides"][step] = str(credit)
        edit.add(seat, Kind.OVERRIDE, f"{part}/{step}", "" if credit is None else f"{float(credit):.0%}")
        _store(edit, seat, part, data)
    return Marked(seat, edit.notices)


def _part_with_step(assessment: Assessment, seat: Seat, step: str, part: str | None) -> str:
    parts = [key for key in assessment.parts_of(PartKind.CALCULATION) if part in (None, key)]
    steps = {
        key: list(sheet.result.steps) for key in parts if (sheet := checked_sheet(assessment, seat, key))
    }
    if not steps:
        raise RuleError(_("{student} has no checked answers.").format(student=seat.student.name))
    found = [key for key, names in steps.items() if step in names]
    if len(found) > 1:
        raise InputError(_("Several parts have a step “{step}”. Say which with --part.").format(step=step))
    if not found:
        known = [name for names in steps.values() for name in names]
        raise InputError(_("There is no step “{step}”.").format(step=step) + suggestion(step, known))
    return found[0]


def _store(edit: Edit, seat: Seat, part: str, data: Mapping[str, Any]) -> "SheetResult":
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
