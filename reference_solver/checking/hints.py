"""Naming the likely mistake behind a wrong answer."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from reference_solver.answers import Answer
from reference_solver.checking.bands import FLOOR, WIDENING_PERCENT, rounding_of, widen
from reference_solver.evaluation import Expression, Scope
from reference_solver.expressions import Binary, Call, walk
from reference_solver.model import Method, Step, Tolerance
from reference_solver.spans import RADIAN_FUNCTIONS, Span, divide, multiply
from reference_solver.tables import matches

_CLOSE = Tolerance(WIDENING_PERCENT, FLOOR)
_SCALES = [*(10.0**power for power in range(1, 10)), 60, 3600, 3.6, 2 * math.pi, 30 / math.pi]
_LENGTH = frozenset({("m", 1)})
_ANGLE = frozenset({("rad", 1)})


def hint_for(
    method: Method, step: Step, answer: Answer, accepted: Sequence[Span], scope: Scope
) -> str | None:
    if answer.wrong_unit:
        return "wrong-unit"
    if step.options:
        return None if step.formula else "wrong-row" if answer.value in step.options else "not-standard"
    if not answer.value:
        return None
    written = (answer.value, answer.value)
    tables = (
        [step.lookup.table] if step.lookup else [s.table for s in step.sources if s.table and not s.tolerated]
    )
    columns = [None] if step.lookup else [s.column for s in step.sources if s.table and not s.tolerated]
    cells = [cell for table, column in zip(tables, columns, strict=True) for cell in table.cells(column)]
    if any(matches(cell, written) for cell in cells):
        return "wrong-row"
    rounding = rounding_of(step, answer)
    for code, span in _mistaken_values(method, step, accepted, scope):
        if span[0] is not None and not isinstance(span[0], str):
            low, high = widen(span, _CLOSE)
            if low - rounding <= answer.value <= high + rounding:
                return code
    return "not-standard" if step.sources and tables else None


def _scaled(spans: Sequence[Span], factors: Sequence[float]) -> Iterator[Span]:
    for factor in factors:
        for span in spans:
            yield multiply(span, (factor, factor))
            yield divide(span, (factor, factor))


def _mistaken_values(
    method: Method, step: Step, accepted: Sequence[Span], scope: Scope
) -> Iterator[tuple[str, Span]]:
    """What each known mistake would have given, the most specific first."""
    for code, mistake in step.mistakes.items():
        if all(name in scope for name in mistake.formula.names):
            yield code, mistake.formula.span(scope)
    yield from (("sign", (-high, -low)) for low, high in accepted)
    if step.formula:
        yield from _formula_mistakes(method, step, step.formula, accepted, scope)
    yield from (("unit-scale", span) for span in _scaled(accepted, [1e3] if step.sources else _SCALES))


def _formula_mistakes(
    method: Method, step: Step, formula: Expression, accepted: Sequence[Span], scope: Scope
) -> Iterator[tuple[str, Span]]:
    nodes = list(walk(formula.tree))
    if any(isinstance(node, Call) for node in nodes):
        yield "degrees-radians", Expression("", formula.tree, RADIAN_FUNCTIONS).span(scope)
    if step.unit.dimensions == _ANGLE:
        yield from (("degrees-radians", span) for span in _scaled(accepted, [180 / math.pi]))
    yield from (("inverted", divide((1, 1), span)) for span in accepted if span[0] * span[1] > 0)
    numbers = [name for name in formula.names if name != "pi" and isinstance(scope[name][0], int | float)]
    if len(numbers) <= 3 and any(isinstance(node, Binary) and node.operator == "/" for node in nodes):
        for first, second in combinations(numbers, 2):
            yield "inverted", formula.span({**scope, first: scope[second], second: scope[first]})
    if step.unit.dimensions == _LENGTH:
        yield from (("radius-diameter", span) for span in _scaled(accepted, [2]))
    for name in numbers:
        quantity = method.givens.get(name) or method.steps[name]
        if quantity.unit.dimensions == _LENGTH and quantity.symbol[:1] in "dDrR":
            yield from (
                ("radius-diameter", formula.span({**scope, name: s})) for s in _scaled([scope[name]], [2])
            )
