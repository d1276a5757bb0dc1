"""Judging one step, requirement or confirmation within one reading of a sheet.

Two sets of values are kept. `own` follows the student, slips included. `clean` is what the student
would have had without the slips. A step that fits only `own` is carried.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from reference_solver.answers import Answer
from reference_solver.checking import bands
from reference_solver.checking.plan import Node, Plan
from reference_solver.checking.results import Verdict
from reference_solver.choices import nearest_option, options_of
from reference_solver.evaluation import Expression, Scope
from reference_solver.model import Requirement, Step, Tolerance
from reference_solver.spans import ABSENT, HUGE, Span, hull, touch


class Fault(NamedTuple):
    wrong: int
    unmet: int


WRONG = Fault(1, 0)
UNMET = Fault(0, 1)
# A design that cannot be completed explains less than one in which a step is wrong.
DEAD_END = Fault(2, 0)
AFTER_DEAD_END = Fault(0, 0)


class Mark(NamedTuple):
    """`verdict` is None for a step that is not written. `open` holds a choice's options still in play."""

    verdict: Verdict | None
    accepted: Sequence[Span]
    open: Sequence[Span] = ()
    # Conditions of which one must hold later; empty if the choice needs no confirming.
    pending: Sequence[Expression] = ()
    # Whether later steps build on the written value.
    followed: bool = False


class Design:
    """One reading of a sheet, with each unwritten choice narrowed to a domain."""

    __slots__ = ("clean", "domains", "faults", "marks", "own", "splits")

    def __init__(self, scope: Scope) -> None:
        self.own = dict(scope)
        self.clean = dict(scope)
        self.marks: dict[str, Mark] = {}
        self.faults: dict[str, Fault] = {}
        self.domains: dict[str, Span] = {}
        self.splits: dict[str, int] = {}

    def narrowed(self, name: str, domain: Span) -> "Design":
        copy = Design(self.own)
        copy.clean, copy.marks, copy.faults = self.clean.copy(), self.marks.copy(), self.faults.copy()
        copy.domains = self.domains | {name: domain}
        copy.splits = self.splits | {name: self.splits.get(name, 0) + 1}
        return copy

    @property
    def cost(self) -> Fault:
        faults = self.faults.values()
        return Fault(sum([fault[0] for fault in faults]), sum([fault[1] for fault in faults]))

    def tainted(self, names: frozenset[str]) -> bool:
        return bool(self.faults) and any(self.own[name] is not self.clean[name] for name in names)


class _Accepted(NamedTuple):
    spans: Sequence[Span]
    off_table: bool = False
    by_source: Sequence[Sequence[Span]] = ()


class Judge:
    def __init__(
        self,
        plan: Plan,
        written: Mapping[str, Answer],
        tolerances: Mapping[str, Tolerance],
        disowned: frozenset[str],
    ) -> None:
        self.plan = plan
        self.written = written
        self.tolerances = tolerances
        self.disowned = disowned

    def visit(self, node: Node, design: Design) -> Fault | None:
        """Record the node's values and mark in the design, and return its fault."""
        if isinstance(node.subject, Requirement):
            return None if holds(node.subject, design.own) else UNMET
        if node.confirms:
            return self._confirm(node, design)
        step, name = node.subject, node.key
        certain, possible = step.when.span(design.own) if step.when else (True, True)
        if possible:
            fault = self._step(step, node, design)
            if certain or not (fault and fault.wrong):
                return fault
        _remove(name, design)
        return None

    def _confirm(self, node: Node, design: Design) -> Fault | None:
        name = node.subject.name
        mark = design.marks.get(name)
        if not mark or not mark.pending or design.tainted(node.inputs):
            return None
        if any(condition.span(design.own)[1] in (True, None) for condition in mark.pending):
            return None
        return WRONG if mark.verdict else DEAD_END

    def _step(self, step: Step, node: Node, design: Design) -> Fault | None:
        name = step.name
        loose = name in self.plan.loose
        own = clean = _accepted(step, design.own, loose)
        if design.tainted(node.inputs):
            clean = _accepted(step, design.clean, loose)
            own = own if own.spans else clean
        if not own.spans and any(design.own[n] == ABSENT and n not in design.marks for n in step.inputs):
            _remove(name, design)
            return None
        answer = self.written.get(name)
        if answer is None:
            return self._blank(step, design, own, clean)
        fault = UNMET if own.off_table and clean.off_table else None
        if name in self.disowned:
            self._blank(step, design, own, clean)
            design.marks[name] = design.marks[name]._replace(verdict=Verdict.WRONG, pending=())
            return WRONG
        if self._passes(step, answer, design, own, clean):
            return fault
        followed = bands.carries(step, answer, own.spans)
        design.clean[name] = right = _instead(step, clean.spans or own.spans, answer.value)
        if followed:
            rounding = bands.rounding_of(step, answer) if step.formula else 0
            value = answer.value
            design.own[name] = (value - rounding, value + rounding) if rounding else (value, value)
        else:
            design.own[name] = right if own is clean else _instead(step, own.spans, answer.value)
        design.marks[name] = Mark(Verdict.WRONG, own.spans, followed=followed)
        return WRONG

    def _passes(self, step: Step, answer: Answer, design: Design, own: _Accepted, clean: _Accepted) -> bool:
        if answer.wrong_unit:
            return False
        name, tolerance = step.name, self.tolerances[step.name]
        by_own = bands.accepted_value(step, answer, own.spans, tolerance)
        by_clean = by_own if clean is own else bands.accepted_value(step, answer, clean.spans, tolerance)
        if by_own is None and by_clean is None:
            return False
        value, basis = (by_clean, clean) if by_own is None else (by_own, own)
        band = basis.spans[0]
        if step.formula and clean is not own and by_own is not None and by_clean is not None:
            band = hull(band, clean.spans[0])
        design.own[name] = span = bands.passed_on(
            step, answer, value, band, name in self.plan.loose or clean is not own
        )
        design.clean[name] = span if by_clean is not None else _instead(step, clean.spans or own.spans, value)
        verdict = Verdict.CARRIED if by_clean is None else Verdict.CORRECT
        design.marks[name] = Mark(verdict, basis.spans, (), _pending(step, basis, span), True)
        return True

    def _blank(self, step: Step, design: Design, own: _Accepted, clean: _Accepted) -> Fault | None:
        name, spans, right = step.name, own.spans, clean.spans
        if step.sources:
            assumed = (
                (step.assume, step.assume) if step.assume is not None and name not in self.written else None
            )
            domain = design.domains.get(name, assumed)
            spans = _inside(spans if own is clean else [*spans, *right], domain)
            right = spans if own is clean else _inside(right, domain)
        if not spans:
            design.own[name] = design.clean[name] = ABSENT
            design.marks[name] = Mark(None, ())
            if any(source in design.faults and design.own[source] == ABSENT for source in step.inputs):
                return AFTER_DEAD_END
            return DEAD_END if name in self.plan.explaining else UNMET
        design.own[name] = design.clean[name] = span = bands.unwritten(step, spans)
        if own is not clean and clean.spans:
            other = bands.unwritten(step, right) if right else _instead(step, clean.spans, span[0])
            design.clean[name] = span if other == span else other
        design.marks[name] = Mark(None, own.spans, spans if step.sources else (), _pending(step, own, span))
        return UNMET if own.off_table and clean.off_table else None


def _remove(name: str, design: Design) -> None:
    """The step does not exist for these givens and choices."""
    design.own[name] = design.clean[name] = ABSENT
    design.marks.pop(name, None)


def holds(rule: Requirement, scope: Scope) -> bool:
    """A requirement has the benefit of the doubt, also where its values cannot be worked out."""
    if rule.when and not rule.when.span(scope)[0]:
        return True
    possible = rule.condition.span(scope)[1]
    return possible is None or bool(possible)


def _accepted(step: Step, scope: Scope, loose: bool) -> _Accepted:
    if step.formula:
        span = step.formula.span(scope)
        if span[0] is None or (type(span[0]) is str) != bool(step.options):
            return _Accepted(())
        if step.options:
            return _Accepted((span,))
        if not loose and span[1] - span[0] > HUGE**0.5:
            return _Accepted(())
        return _Accepted((bands.whole_band(span) if step.whole else span,))
    if step.lookup:
        keys = [key.span(scope) for key in step.lookup.keys]
        found = [cells for table in step.lookup.table.editions if (cells := table.bracket(keys))]
        return _Accepted([cells.span for cells in found], bool(found) and found[0].far and found[-1].far)
    by_source = [options_of(step, source, scope) for source in step.sources]
    return _Accepted(
        by_source[0] if len(by_source) == 1 else [o for part in by_source for o in part], False, by_source
    )


def _pending(step: Step, accepted: _Accepted, span: Span) -> Sequence[Expression]:
    if not step.needs_confirming:
        return ()
    pairs = zip(step.sources, accepted.by_source, strict=True)
    conditions = [
        source.confirm for source, options in pairs if any(touch(span, option) for option in options)
    ]
    return list(filter(None, conditions)) if all(conditions) else ()


def _inside(options: Sequence[Span], domain: Span | None) -> Sequence[Span]:
    if domain is None:
        return options
    start, end = domain
    return [(max(low, start), min(high, end)) for low, high in options if low <= end and start <= high]


def _instead(step: Step, accepted: Sequence[Span], value: Any) -> Span:
    """What should have stood in place of the value."""
    if not accepted:
        return ABSENT
    if not step.sources:
        return bands.unwritten(step, accepted)
    nearest = nearest_option(accepted, value)
    return nearest, nearest
