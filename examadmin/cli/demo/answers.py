"""What the demo's students hand in: mostly right, with the slips that real students make."""

import random

from examadmin.domain.assessment import Assessment, Seat
from examadmin.domain.questions import OPTION_LETTERS
from examadmin.domain.quiz.marking import key_text
from reference_solver import Verdict, check, format_number, solve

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
    for name in answers if slips else ():
        step = check(method, task.given, answers).steps[name]
        if step.verdict is Verdict.WRONG and step.expected is not None:
            answers[name] = _rounded(step.expected)
        if name in slipped:
            answers[name] = _rounded(float(answers[name]) * chance.choice(_SLIPS))
    return {
        name: value if isinstance(value, str) else format_number(value) for name, value in answers.items()
    }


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
