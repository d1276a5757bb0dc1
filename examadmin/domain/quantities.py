"""A method's quantities in words, for the terminal, the forms and the pages."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reference_solver.model import Quantity, Value


def with_unit(quantity: "Quantity", value: "Value") -> str:
    """`7,93 м/с`, `136°`, or the label of a text value."""
    return quantity.label(value) + ("" if isinstance(value, str) else unit_suffix(quantity))


def unit_suffix(quantity: "Quantity") -> str:
    unit = str(quantity.unit)
    return unit if unit in ("", "°") or unit.startswith("°/") else f" {unit}"
