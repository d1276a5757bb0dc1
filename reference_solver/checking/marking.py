"""From the design that explains a sheet to each step's verdict, expected value, hint and credit."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from reference_solver.answers import Answer
from reference_solver.checking import bands
from reference_solver.checking.hints import hint_for
from reference_solver.checking.judging import UNMET, WRONG, Design, Judge, Mark, holds
from reference_solver.checking.plan import Node
from reference_solver.checking.policy import Policy
from reference_solver.checking.results import SheetResult, StepResult, Verdict, exact
from reference_solver.choices import nearest_option, options_of, preferred_values
from reference_solver.evaluation import exact_scope
from reference_solver.model import Method, Step, Tolerance
from reference_solver.quantities import tidy
from reference_solver.spans import ABSENT, Span, clamp

_NOTHING, _FULL = Fraction(0), Fraction(1)
_PASSED = (Verdict.CORRECT, Verdict.CARRIED)
_LEAST_GUESSES = 3


class Marking:
    def __init__(
        self, method: Method, policy: Policy, answers: Mapping[str, Answer], design: Design, judge: Judge
    ) -> None:
        self.method = method
        self.policy = policy
        self.answers = answers
        self.design = design
        self.judge = judge
        # The single values that the student had, as near as the sheet tells.
        self.points = design.own | exact_scope({})

    def result(self, fits: tuple[Any, ...], complete: bool, absent: frozenset[str]) -> SheetResult:
        steps = {}
        for name, step in self.method.steps.items():
            if name not in self.design.own:
                self._fill_in(step)
            if mark := self.design.marks.get(name):
                expected = self._expected(step, mark)
                if name in self.answers:
                    steps[name] = self._step_result(step, mark, expected, bool(fits))
        guesswork = self._is_guesswork(steps)
        for name, result in steps.items() if guesswork else ():
            if not (result.step.formula and result.verdict is Verdict.CORRECT):
                steps[name] = result._replace(credit=_NOTHING)
        unmet = [key.removeprefix("require ") for key, fault in self.design.faults.items() if fault is UNMET]
        own = self.design.own
        conclusions = {
            name: holds(rule, own)
            for name, rule in self.method.requirements.items()
            if rule.kind == "verdict"
            and rule.condition.span(own) != ABSENT
            and (not rule.when or rule.when.may_hold(own))
            and absent.isdisjoint(rule.inputs)
        }
        ignored = tuple(name for name in self.judge.written if name not in steps)
        unique = tuple(dict.fromkeys(unmet))
        return SheetResult(
            self.method, self.policy, steps, unique, conclusions, fits, guesswork, complete, ignored
        )

    def _fill_in(self, step: Step) -> None:
        """A step that nothing written depends on follows the solver's preference."""
        for source in step.sources:
            if step.assume is None and (values := preferred_values(step, source, self.points)):
                self.design.domains[step.name] = (values[0], values[0])
                break
        self.judge.visit(Node(step.name, step, frozenset(step.inputs), frozenset()), self.design)
        self.points[step.name] = self.design.own[step.name]

    def _expected(self, step: Step, mark: Mark) -> Any:
        name, answer = step.name, self.judge.written.get(step.name)
        span = self.design.own[name]
        if not mark.accepted:
            expected = None
        elif step.formula:
            band = mark.accepted[0]
            expected = band[0] if band[0] == band[1] else _within(step.formula.value(self.points), band)
        elif mark.verdict in _PASSED:
            expected = span[0]
        elif step.lookup:
            keys = [key.value(self.points) for key in step.lookup.keys]
            expected = _within(step.lookup.table.interpolate(keys), mark.accepted[0])
        else:
            expected = nearest_option(mark.accepted, answer.value if answer else _within(None, span))
        value = (
            answer.value
            if answer and mark.followed and step.formula
            else span[0]
            if mark.followed
            else expected
        )
        self.points[name] = (value, value)
        return tidy(expected) if isinstance(expected, float) else expected

    def _step_result(self, step: Step, mark: Mark, expected: Any, copied: bool) -> StepResult:
        name, answer = step.name, self.answers[step.name]
        verdict = mark.verdict or (Verdict.UNREADABLE if answer.unreadable else Verdict.MISSING)
        if mark.pending and self.design.faults.get(f"confirm {name}") is WRONG:
            verdict, mark = Verdict.WRONG, mark._replace(accepted=self._unconditional(step))
            expected = nearest_option(mark.accepted, answer.value) if mark.accepted else None
        hint, credit = None, _NOTHING
        if verdict is Verdict.CORRECT:
            credit = _FULL
        elif verdict is Verdict.CARRIED:
            credit = exact(self.policy.carried_credit)
        elif verdict is Verdict.WRONG:
            hint = (
                "other-variant"
                if copied
                else hint_for(self.method, step, answer, mark.accepted, self.design.own)
            )
            credit = self._outer_credit(step, answer, mark.accepted)
        accepted = mark.accepted
        if not (step.sources or step.options):
            tolerance = self.judge.tolerances[name]
            accepted = [_shown(span, tolerance) for span in accepted]
        weight = exact(self.policy.weights.get(name, step.weight))
        value = int(answer.value) if step.whole and verdict in _PASSED and not step.options else answer.value
        return StepResult(step, verdict, answer.written, value, expected, accepted, hint, credit, weight)

    def _unconditional(self, step: Step) -> list[Span]:
        sources = [source for source in step.sources if not source.confirm]
        return [option for source in sources for option in options_of(step, source, self.design.own)]

    def _outer_credit(self, step: Step, answer: Answer, accepted: Sequence[Span]) -> Fraction:
        if not self.policy.outer_percent or step.sources or step.whole or step.options or answer.wrong_unit:
            return _NOTHING
        near = bands.accepted_value(step, answer, accepted, Tolerance(self.policy.outer_percent, 0))
        return _NOTHING if near is None else exact(self.policy.outer_credit)

    def _is_guesswork(self, steps: Mapping[str, StepResult]) -> bool:
        if len(self.design.faults) < _LEAST_GUESSES:
            return False
        worked = [r for r in steps.values() if r.step.formula and self.answers[r.step.name].reading]
        guesses = sum(r.verdict is Verdict.WRONG and self.answers[r.step.name].one_digit for r in worked)
        all_short = all(self.answers[result.step.name].one_digit for result in worked)
        return guesses >= _LEAST_GUESSES and (all_short or 2 * guesses > len(worked))


def _shown(span: Span, tolerance: Tolerance) -> Span:
    """The band without the floor that only absorbs float noise."""
    return bands.widen(span, tolerance if tolerance.absolute > bands.FLOOR else Tolerance(tolerance.percent))


def _within(value: Any, span: Span) -> Any:
    if span[0] == span[1] or isinstance(span[0], str):
        return value if isinstance(value, str) else span[0]
    return (span[0] + span[1]) / 2 if value is None else clamp(value, span)
