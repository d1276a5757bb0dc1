"""What the demo's students hand in: mostly right, with the slips that real students make."""

import random
from collections.abc import Mapping

from examadmin.domain.assessment import Assessment, Seat
from examadmin.domain.banks.questions import OPTION_LETTERS
from examadmin.domain.quiz.marking import key_text
from examadmin.i18n import use_language
from reference_solver import Method, Verdict, check, solve

_Values = Mapping[str, float | str]
_SLIPS = (10, 1.2, 0.5)


def calculation(assessment: Assessment, seat: Seat, slips: int, chance: random.Random) -> dict[str, str]:
    """After a slip the student goes on from the wrong value, so later steps carry it."""
    assert seat.paper is not None
    (task,) = seat.paper.tasks.values()
    method = assessment.methods[task.method]
    answers = dict(solve(method, task.given).answers)
    computed = [
        s.name for s in method.asked if s.formula and not (s.whole or s.is_text) and answers.get(s.name)
    ]
    slipped = chance.sample(computed, slips)
    written: dict[str, float | str] = {}
    for name, value in answers.items():
        if written.keys() & slipped:
            value = _going_on(method, task.given, written, name, value)
        written[name] = _rounded(float(value) * chance.choice(_SLIPS)) if name in slipped else value
    with use_language("uk"):
        return {name: method.steps[name].label(value) for name, value in written.items()}


def _going_on(
    method: Method, given: _Values, written: _Values, name: str, planned: float | str
) -> float | str:
    """What follows from the values written so far. A planned choice stays if it still suits."""
    tried = planned if method.steps[name].kind == "choice" else ""
    step = check(method, given, {**written, name: tried}).steps.get(name)
    if step is None or step.expected is None or step.verdict in (Verdict.CORRECT, Verdict.CARRIED):
        return planned
    return _rounded(step.expected)


def letters(seat: Seat, knowledge: float, chance: random.Random) -> str:
    items = seat.paper.items if seat.paper else []
    return "".join(
        key_text(item, {})
        if chance.random() < knowledge
        else chance.choice(OPTION_LETTERS[: len(item.order)])
        for item in items
    )


def _rounded(value: float | str) -> float | str:
    return value if isinstance(value, str) else float(f"{value:.4g}")
