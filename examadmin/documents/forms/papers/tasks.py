"""A calculation as a student is given it: its topic and its given values."""

from typing import TYPE_CHECKING, NamedTuple

from examadmin.documents.pdf.fonts import Run, printable, runs, unit_runs
from examadmin.domain.assessment import Assessment, Seat
from examadmin.domain.calculations.quantities import stated_givens
from examadmin.domain.papers.content import Task

if TYPE_CHECKING:
    from reference_solver import Given


class GivenText(NamedTuple):
    """A given that is a word, such as the kind of load, has no symbol."""

    title: str
    symbol: tuple[Run, ...]
    value: tuple[Run, ...]

    def as_line(self) -> tuple[Run, ...]:
        if not self.symbol:
            return *runs(f"{self.title}: "), *self.value
        return *runs(f"{self.title} "), *self.symbol, Run("\u00a0=\u00a0"), *self.value


def givens(assessment: Assessment, task: Task) -> list[GivenText]:
    return [
        GivenText(given.title, () if given.is_text else symbol_runs(given.symbol), _value(given, value))
        for given, value in stated_givens(assessment.methods[task.method], task.given)
    ]


def topic(assessment: Assessment, seat: Seat) -> str:
    """The student's own, or else the title of the calculation."""
    tasks = seat.paper.tasks.values() if seat.paper else ()
    return seat.work.get("topic") or "; ".join(assessment.methods[task.method].title for task in tasks)


def symbol_runs(symbol: str) -> tuple[Run, ...]:
    """`σ_F1` as σ with a subscript."""
    base, _mark, index = symbol.replace("'", "′").partition("_")
    return *runs(base), *([Run(printable(index.strip("{}")), -1)] if index else [])


def _value(given: "Given", value: float | str) -> tuple[Run, ...]:
    unit = str(given.unit)
    text = given.label(value) + (unit if unit in ("", "°") else f"\u00a0{unit}")
    return tuple(unit_runs(text))
