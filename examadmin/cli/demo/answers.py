"""What the demo's students hand in: mostly right, with the slips that real students make."""

import random

from examadmin.domain.assessment import Assessment, Seat
from examadmin.domain.questions import OPTION_LETTERS
from examadmin.domain.quiz.marking import key_text
from reference_solver import format_number, solve

_SLIPS = (10, 1.2, 0.5)


def calculation(
    assessment: Assessment, seat: Seat, part: str, slips: int, chance: random.Random
) -> dict[str, str]:
    assert seat.paper is not None
    task = seat.paper.tasks[part]
    method = assessment.methods[task.method]
    answers = dict(solve(method, task.given).answers)
    formulas = [step for step in method.asked if step.formula and not (step.whole or step.is_text)]
    used = {name for step in method.steps.values() if step.formula for name in step.formula.names}
    # A slip in a final result leaves the rest of the sheet as it was.
    computed = [step.name for step in formulas if answers.get(step.name) and step.name not in used]
    for name in chance.sample(computed, min(slips, len(computed))):
        answers[name] = float(f"{float(answers[name]) * chance.choice(_SLIPS):.4g}")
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
