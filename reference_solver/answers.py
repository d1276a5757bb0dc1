"""Reading what was typed for a given or a step. The key plays no part in it."""

from functools import lru_cache
from typing import Any, NamedTuple

from reference_solver.errors import UnreadableError
from reference_solver.model import Quantity
from reference_solver.quantities import Reading, magnitude, read_number
from reference_solver.texts import fold
from reference_solver.units import conversion, parse_unit


class Answer(NamedTuple):
    """`value` is in the step's own unit, or is text; `scale` has converted it from the typed unit."""

    written: str
    value: Any = None
    reading: Reading | None = None
    scale: float = 1.0
    unreadable: bool = False
    wrong_unit: bool = False

    @property
    def blank(self) -> bool:
        return self.value is None and not self.unreadable

    def rounding(self, digits: int) -> float:
        """How far the unrounded value may lie, with at least so many significant digits counted."""
        return self.reading.rounding_at(digits) * self.scale if self.reading else 0.0

    @property
    def one_digit(self) -> bool:
        if self.reading is None or not self.reading.value:
            return self.reading is not None
        return self.reading.place > 0.5 * 10.0 ** magnitude(self.reading.value)


def read_answer(quantity: Quantity, typed: object) -> Answer:
    if type(typed) is str:
        return _read(quantity, typed.strip())
    written = "" if typed is None else f"{typed:.15g}" if isinstance(typed, float) else str(typed).strip()
    return _read(quantity, written)


@lru_cache(maxsize=65_536)
def _read(quantity: Quantity, written: str) -> Answer:
    if quantity.options:
        return Answer(written, _read_word(quantity, written))
    try:
        reading = read_number(written)
    except UnreadableError:
        return Answer(written, unreadable=True)
    if reading is None:
        return Answer(written)
    if not reading.unit or fold(reading.unit) in map(fold, quantity.unit.name.versions.values()):
        return Answer(written, reading.value, reading)
    unit = parse_unit(reading.unit)
    if unit is None:
        counted = quantity.whole and not quantity.unit and reading.unit.isalpha()
        return Answer(written, reading.value, reading) if counted else Answer(written, unreadable=True)
    scale = conversion(unit, quantity.unit)
    if scale is None:
        return Answer(written, reading.value, reading, wrong_unit=True)
    return Answer(written, float(f"{reading.value * scale:.15g}"), reading, scale)


def _read_word(quantity: Quantity, written: str) -> str | None:
    if written in quantity.options:
        return written
    folded = fold(written.rpartition("=")[2])
    if not folded:
        return None
    for option in quantity.options:
        label = quantity.labels.get(option)
        if folded in map(fold, [option, *(label.versions.values() if label else ())]):
            return option
    return written
