"""What a step accepts, and what a written or blank step passes on to later ones."""

import math
from collections.abc import Sequence
from typing import Any

from reference_solver.answers import Answer
from reference_solver.checking.policy import Policy
from reference_solver.choices import match_option
from reference_solver.model import Step, Tolerance
from reference_solver.quantities import round_significant
from reference_solver.spans import NOISE, Span, clamp, hull

WIDENING_PERCENT = 0.2
FLOOR = 1e-9
_FORMULA = Tolerance(WIDENING_PERCENT, FLOOR)
_EXACT = Tolerance(0, FLOOR)


def tolerance_of(step: Step, policy: Policy) -> Tolerance:
    least = _FORMULA if step.formula and not (step.money or step.whole) else _EXACT
    wider = [step.tolerance, policy.step_tolerances.get(step.name, least)]
    if not step.whole:
        wider.append(policy.tolerance)
    if step.sources:
        return _EXACT
    return Tolerance(max([least[0], *[t[0] for t in wider]]), max([least[1], *[t[1] for t in wider]]))


def widen(span: Span, tolerance: Tolerance) -> Span:
    low, high = span
    share, absolute = tolerance[0] / 100, tolerance[1]
    return low - max(share * abs(low), absolute), high + max(share * abs(high), absolute)


def rounding_of(step: Step, answer: Answer) -> float:
    """A choice is copied rather than worked out, so a third digit is expected of it."""
    return 0.0 if step.whole else answer.rounding(3 if step.sources else 2)


def accepted_value(step: Step, answer: Answer, accepted: Sequence[Span], tolerance: Tolerance) -> Any:
    """The value that the answer stands for, if it passes; otherwise None."""
    value = answer.value
    if step.options:
        return (
            value if value in step.options and any(low <= value <= high for low, high in accepted) else None
        )
    if step.whole and value % 1:
        return None
    rounding = rounding_of(step, answer)
    if step.sources:
        return match_option(accepted, value, rounding)
    reach = rounding + NOISE * abs(value)
    for span in accepted:
        low, high = widen(span, tolerance)
        if low - reach <= value <= high + reach:
            return value
    return None


def whole_band(span: Span) -> Span:
    """The whole numbers in a span; if there is none, the two around it."""
    first, last = math.ceil(span[0] - NOISE), math.floor(span[1] + NOISE)
    return (first, last) if first <= last else (last, first)


def passed_on(step: Step, answer: Answer, value: Any, band: Span, loose: bool) -> Span:
    """Between what was written and its unrounded value."""
    if not step.formula or step.whole or step.options:
        return value, value
    low, high = band
    if loose:
        # The band is wide only because a choice is unknown; the written value says where in it we are.
        rounding = answer.rounding(2)
        low, high = clamp(value - rounding, band), clamp(value + rounding, band)
    return (value if value < low else low), (value if value > high else high)


def unwritten(step: Step, accepted: Sequence[Span]) -> Span:
    """A step left blank, which the student may have rounded to three or four digits on paper."""
    low, high = accepted[0] if len(accepted) == 1 else hull(*accepted)
    if not step.formula or step.hidden or step.whole or step.money or step.options:
        return low, high
    return (
        min(low, round_significant(low, 3), round_significant(low, 4)),
        max(high, round_significant(high, 3), round_significant(high, 4)),
    )


def carries(step: Step, answer: Answer, accepted: Sequence[Span]) -> bool:
    """Zero, a wrong sign and an unknown word carry nothing."""
    if step.options:
        return answer.value in step.options
    if answer.value > 0:
        return not accepted or any(high >= 0 for _low, high in accepted)
    return bool(answer.value < 0 and any(low <= 0 for low, _high in accepted))
