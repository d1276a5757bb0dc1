"""A solved variant, with all that a worked solution prints."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

from reference_solver.choices import describe_options, options_of
from reference_solver.evaluation import Expression, Scope
from reference_solver.expressions import Case, Name, Node, map_children, walk
from reference_solver.model import Method, Requirement, Source, Step, Value
from reference_solver.quantities import magnitude, round_significant, tidy
from reference_solver.spans import ABSENT, NOISE
from reference_solver.translation import _

# A hidden formula larger than this is printed as its value instead of being written out.
_MAX_INLINED = 60


class SolvedRequirement(NamedTuple):
    requirement: Requirement
    met: bool
    condition: Node

    @property
    def conclusion(self) -> str:
        own = self.requirement.texts["met" if self.met else "unmet"]
        return str(own) or (_("The condition is met.") if self.met else _("The condition is not met."))


class SolvedStep(NamedTuple):
    step: Step
    value: Value
    printed: Value
    formula: Node | None
    reason: str
    requirements: list[SolvedRequirement]


def printed_value(step: Step, value: Any) -> Value:
    """Rounded for print. Whole digits are kept, and what was chosen or read stays as it is."""
    if isinstance(value, str):
        return value
    if not step.formula:
        return tidy(value)
    if abs(value) < NOISE / 1000:
        return 0
    if step.money:
        return tidy(round(value * (1 + 1e-13), 2) or round_significant(value, 2))
    return tidy(round_significant(value, min(max(step.digits, magnitude(value) + 1), 12)))


class Solution:
    def __init__(
        self,
        method: Method,
        givens: dict[str, Value],
        scope: Scope,
        sources: Mapping[str, Source | None],
        pinned: frozenset[str],
    ) -> None:
        self.method = method
        self.givens = givens
        self.scope = scope
        self._sources = sources
        self._pinned = pinned
        self._present = [step for name, step in method.steps.items() if scope[name] != ABSENT]

    @cached_property
    def values(self) -> dict[str, Value]:
        """The givens and the visible steps, unrounded."""
        found = {step.name: self.scope[step.name][0] for step in self._present if not step.hidden}
        return self.givens | {name: v if isinstance(v, str) else tidy(v) for name, v in found.items()}

    @cached_property
    def printed(self) -> dict[str, Value]:
        return self.givens | {
            step.name: printed_value(step, self.scope[step.name][0]) for step in self._present
        }

    @property
    def answers(self) -> dict[str, Value]:
        """The answer form, filled in as the solution prints it."""
        return {step.name: self.printed[step.name] for step in self._present if step.asked}

    @cached_property
    def requirements(self) -> list[SolvedRequirement]:
        return [
            SolvedRequirement(rule, rule.condition.may_hold(self.scope), self._as_worked(rule.condition.tree))
            for rule in self.method.requirements.values()
            if rule.kind in ("design", "verdict")
            and (rule.when is None or rule.when.may_hold(self.scope))
            and rule.condition.span(self.scope) != ABSENT
        ]

    @property
    def steps(self) -> list[SolvedStep]:
        shown = [step for step in self._present if not step.hidden]
        decided: dict[str, list[SolvedRequirement]] = {step.name: [] for step in shown}
        for solved in self.requirements if shown else ():
            behind = self.method.steps_behind(solved.requirement.inputs)
            decided[next((s for s in reversed(shown) if s.name in behind), shown[-1]).name].append(solved)
        return [
            SolvedStep(
                step,
                self.values[step.name],
                self.printed[step.name],
                self._as_worked(step.formula.tree)
                if step.formula and step.name not in self._pinned
                else None,
                self._reason(step),
                decided[step.name],
            )
            for step in shown
        ]

    def _as_worked(self, node: Node) -> Node:
        return _worked(node, self.scope, self._inlined)

    @cached_property
    def _inlined(self) -> dict[str, Node]:
        inlined: dict[str, Node] = {}
        for step in self._present:
            if step.hidden and step.formula:
                tree = _worked(step.formula.tree, self.scope, inlined)
                if len(list(walk(tree))) <= _MAX_INLINED:
                    inlined[step.name] = tree
        return inlined

    def _reason(self, step: Step) -> str:
        if step.lookup:
            title = step.lookup.table.title
            return _("From the table “{title}”.").format(title=title) if title else _("From the table.")
        source = self._sources.get(step.name)
        if source is None:
            return _("Stated in advance.") if step.name in self._pinned else ""
        options = options_of(step, source, self.scope, misprints=False)
        sentences = [_("Stated in advance.") if step.name in self._pinned else str(source.reason)]
        if options and (not sentences[0] or (len(options) == 1 and options[0][0] != options[0][1])):
            shown = f"{describe_options(step, options)} {step.unit}".rstrip().replace(" °", "°")
            sentences.append(_("Admissible: {options}.").format(options=shown))
        return " ".join(filter(None, sentences))


def _worked(node: Node, scope: Scope, inlined: Mapping[str, Node]) -> Node:
    """The tree with each case resolved, and hidden formulas written out."""
    if isinstance(node, Case):
        holds = Expression("", node.condition).may_hold(scope)
        return _worked(node.then if holds else node.otherwise, scope, inlined)
    if isinstance(node, Name):
        return inlined.get(node.name, node)
    return map_children(node, lambda child: _worked(child, scope, inlined))
