"""The outcome of checking a sheet, its score, and its wording for people."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from reference_solver.checking.policy import Policy
from reference_solver.choices import describe_options
from reference_solver.errors import PolicyError, suggestion
from reference_solver.model import Method, Step, Value
from reference_solver.quantities import tidy
from reference_solver.spans import ABSENT, Span, hull
from reference_solver.translation import N_, _


class Verdict(StrEnum):
    CORRECT = "correct"
    CARRIED = "carried"
    WRONG = "wrong"
    MISSING = "missing"
    UNREADABLE = "unreadable"

    @property
    def text(self) -> str:
        return _(_VERDICTS[self])


_VERDICTS = {
    Verdict.CORRECT: N_("correct"),
    Verdict.CARRIED: N_("follows from an earlier error"),
    Verdict.WRONG: N_("wrong"),
    Verdict.MISSING: N_("no answer"),
    Verdict.UNREADABLE: N_("unreadable"),
}
_HINTS = {
    "unit-scale": N_("Check the units: the answer is off by a power of ten, by 60 or by 2π."),
    "degrees-radians": N_("Degrees and radians seem to be mixed up."),
    "radius-diameter": N_("A radius and a diameter seem to be mixed up."),
    "inverted": N_("A fraction seems to be upside down."),
    "sign": N_("The sign is wrong."),
    "wrong-row": N_("This value is in the table, but does not suit these data."),
    "not-standard": N_("This is not one of the standard values."),
    "wrong-unit": N_("This unit measures a different quantity."),
    "other-variant": N_("The answers fit another variant."),
}


FULL = Fraction(1)


@lru_cache(maxsize=256)
def exact(number: float) -> Fraction:
    """The decimal that was typed, not the float nearest to it."""
    return FULL if number == 1 else Fraction(str(number))


class StepResult(NamedTuple):
    """`accepted` is the band of a calculated step, or the options of a choice."""

    step: Step
    verdict: Verdict
    written: str
    answer: Value | None
    expected: Value | None
    accepted: Sequence[Span]
    hint: str | None
    credit: Fraction
    weight: Fraction
    overridden: bool = False

    @property
    def low(self) -> float | None:
        return self._edges()[0]

    @property
    def high(self) -> float | None:
        return self._edges()[1]

    def _edges(self) -> tuple[float | None, float | None]:
        if not self.accepted or self.step.options:
            return ABSENT
        low, high = self.accepted[0] if len(self.accepted) == 1 else hull(*self.accepted)
        if abs(low) < 1e-3 or abs(high) < 1e-3:
            return tidy(low), tidy(high)
        return round(low * 1e8) / 1e8, round(high * 1e8) / 1e8

    @property
    def verdict_text(self) -> str:
        return self.verdict.text

    @property
    def hint_text(self) -> str:
        if self.hint and self.hint in self.step.mistakes:
            return str(self.step.mistakes[self.hint].title)
        return _(_HINTS[self.hint]) if self.hint else ""

    @property
    def accepted_text(self) -> str:
        return describe_options(self.step, self.accepted)

    def to_data(self) -> dict[str, Any]:
        low, high = self._edges()
        return {
            "verdict": str(self.verdict),
            "answer": self.answer,
            "expected": self.expected,
            "low": low,
            "high": high,
            "hint": self.hint,
            "credit": 1.0 if self.credit is FULL else float(self.credit),
        }


@dataclass(frozen=True)
class SheetResult:
    method: Method
    policy: Policy
    steps: Mapping[str, StepResult]
    # Failed design requirements, and steps at which the student's design leaves its table or series.
    unmet: tuple[str, ...] = ()
    # Whether each requirement of the verdict kind holds on the student's values.
    conclusions: Mapping[str, bool] | None = None
    fits: tuple[Any, ...] = ()
    # On a guessed or a copied sheet only correct calculated steps earn credit.
    guesswork: bool = False
    copied: bool = False
    # False if the search for the student's design was cut short.
    complete: bool = True
    # Steps that were answered, but do not exist for these givens.
    ignored: tuple[str, ...] = ()

    @cached_property
    def possible(self) -> Fraction:
        return _total([result.weight for result in self.steps.values()])

    @cached_property
    def earned(self) -> Fraction:
        points = _total([r.weight if r.credit is FULL else r.weight * r.credit for r in self.steps.values()])
        if not self.unmet:
            return points
        return max(
            points - self.possible * exact(self.policy.unmet_penalty) * len(self.unmet) / 100, Fraction(0)
        )

    @property
    def score(self) -> float:
        return float(100 * self.earned / self.possible) if self.possible else 0.0

    @property
    def unmet_texts(self) -> list[str]:
        rules, steps = self.method.requirements, self.method.steps
        beyond = _("{title}: the design goes beyond the table or series")
        return [rules[n].title if n in rules else beyond.format(title=steps[n].title) for n in self.unmet]

    @property
    def notices(self) -> list[str]:
        """What the instructor should look at."""
        notices = []
        if self.fits:
            notices.append(
                _("The answers fit another variant: {labels}.").format(labels=", ".join(map(str, self.fits)))
            )
        if self.copied:
            notices.append(
                _("Since the work is for another variant, choices and carried steps earn nothing.")
            )
        if self.guesswork:
            notices.append(
                _("Most results are wrong one-digit figures, so choices and carried steps earn nothing.")
            )
        if not self.complete:
            notices.append(
                _(
                    "Too many choices are unwritten to try every design, so doubtful steps pass. "
                    "Look this sheet over."
                )
            )
        if self.ignored:
            message = _("Not scored, since these givens do not lead to them: {names}.")
            notices.append(message.format(names=", ".join(self.ignored)))
        return notices

    def with_overrides(self, overrides: Mapping[str, object]) -> "SheetResult":
        """Each override is a verdict, or a credit from 0 to 1."""
        steps = dict(self.steps)
        for name, override in overrides.items():
            if name not in steps:
                raise PolicyError(f"{name}: " + _("This step is not on the sheet.") + suggestion(name, steps))
            verdict, credit = self._read_override(steps[name], override)
            hint = steps[name].hint if verdict is Verdict.WRONG else None
            steps[name] = steps[name]._replace(verdict=verdict, credit=credit, hint=hint, overridden=True)
        return replace(self, steps=steps)

    def _read_override(self, result: StepResult, override: object) -> tuple[Verdict, Fraction]:
        if override in tuple(Verdict):
            verdict = Verdict(str(override))
            credits = {Verdict.CORRECT: 1, Verdict.CARRIED: self.policy.carried_credit}
            return verdict, exact(credits.get(verdict, 0))
        try:
            credit = Fraction(override if isinstance(override, Fraction) else str(float(str(override))))
        except ValueError:
            credit = Fraction(-1)
        if not 0 <= credit <= 1:
            message = _("Write a credit from 0 to 1, or one of: {options}.").format(
                options=", ".join(Verdict)
            )
            raise PolicyError(f"{result.step.name}: {message}")
        if credit == 1:
            return Verdict.CORRECT, credit
        return (Verdict.WRONG if not credit and result.credit else result.verdict), credit

    def to_data(self) -> dict[str, Any]:
        return {
            "score": round(self.score, 2),
            "steps": {name: result.to_data() for name, result in self.steps.items()},
            "unmet": list(self.unmet),
            "conclusions": dict(self.conclusions or {}),
            "fits": list(self.fits),
            "notices": self.notices,
        }


def _total(parts: list[Fraction]) -> Fraction:
    # Adding fractions is slow, and nearly all of these are one.
    others = [part for part in parts if part is not FULL]
    return sum(others, Fraction(len(parts) - len(others)))
