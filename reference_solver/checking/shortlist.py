"""Of very many variants, the few that a sheet could have been worked from.

A formula whose other inputs are all written on the sheet gives its givens away. Variants share their
values of those givens, so it is worked out once for each value and not for each variant.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from reference_solver.answers import Answer, read_answer
from reference_solver.checking.bands import tolerances_of, widen
from reference_solver.checking.policy import Policy
from reference_solver.checking.steps import ROUNDED_PI
from reference_solver.evaluation import exact_scope
from reference_solver.model import Method, Step, Tolerance, Value
from reference_solver.spans import Span

# So many can simply all be tried.
_FEW = 200
_MARGIN_PERCENT = 1

Variants = Mapping[str, Mapping[str, Value]]


class Shortlist:
    def __init__(self, method: Method, variants: Variants) -> None:
        """`variants` are givens by label, as `generate_variants` made them."""
        self._method, self._variants = method, variants
        self._places = {label: place for place, label in enumerate(variants)}
        self._steps = [
            step
            for step in method.asked
            if step.formula and not (step.options or step.whole or step.when)
            if not method.givens.keys().isdisjoint(step.inputs)
        ]
        self._sharing = lru_cache(maxsize=None)(self._labels_by_givens)
        self._bands = lru_cache(maxsize=64)(self._bands_of)

    def for_sheet(self, answers: Mapping[str, object], policy: Policy) -> Variants:
        """The variants that agree with all the telling answers, or all but one slip."""
        if len(self._variants) <= _FEW:
            return self._variants
        read = {name: read_answer(self._method.steps[name], typed) for name, typed in answers.items()}
        written = {name: answer for name, answer in read.items() if isinstance(answer.value, float | int)}
        known = written.keys() | self._method.givens.keys() | {"pi"}
        telling = [step for step in self._steps if step.name in written and known.issuperset(step.inputs)]
        if len(telling) < 2:
            return self._variants
        votes, tolerances = Counter[str](), tolerances_of(self._method, policy)
        for step in telling:
            inputs = tuple((name, _unrounded(written[name])) for name in step.inputs if name in written)
            least, most = _unrounded(written[step.name])
            for (low, high), labels in self._bands(step, inputs, tolerances[step.name]):
                if low <= most and least <= high:
                    votes.update(labels)
        kept = [label for label, count in votes.items() if count >= len(telling) - 1]
        return {label: self._variants[label] for label in sorted(kept, key=self._places.__getitem__)}

    def _labels_by_givens(self, step: Step) -> list[tuple[dict[str, Span], list[str]]]:
        names = [name for name in step.inputs if name in self._method.givens]
        labels: dict[tuple[Any, ...], list[str]] = defaultdict(list)
        for label, givens in self._variants.items():
            labels[tuple(map(givens.get, names))].append(label)
        return [(exact_scope(dict(zip(names, values, strict=True))), own) for values, own in labels.items()]

    def _bands_of(
        self, step: Step, inputs: tuple[tuple[str, Span], ...], tolerance: Tolerance
    ) -> list[tuple[Span, list[str]]]:
        assert step.formula
        scope = dict(inputs, pi=ROUNDED_PI)
        margin = tolerance.percent + _MARGIN_PERCENT, tolerance.absolute
        spans = ((step.formula.span(givens | scope), labels) for givens, labels in self._sharing(step))
        return [(widen(span, margin), labels) for span, labels in spans if span[0] is not None]


def _unrounded(answer: Answer) -> Span:
    reach = answer.rounding(2)
    return answer.value - reach, answer.value + reach
