"""A method's quantities in words, for the terminal, the forms and the pages."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from examadmin.i18n import _, pgettext

if TYPE_CHECKING:
    from reference_solver.model import Given, Method, Quantity, Value

_LISTED = 6


def with_unit(quantity: "Quantity", value: "Value") -> str:
    """`7,93 м/с`, `136°`, or the label of a text value."""
    return quantity.label(value) + ("" if isinstance(value, str) else unit_suffix(quantity))


def unit_suffix(quantity: "Quantity") -> str:
    unit = str(quantity.unit)
    return unit if unit in ("", "°") or unit.startswith("°/") else f" {unit}"


def stated_givens(method: "Method", given: Mapping[str, "Value"]) -> list[tuple["Given", "Value"]]:
    """With the defaults, since the answers are checked against those too."""
    values = ((each, given.get(each.name, each.default)) for each in method.givens.values())
    return [(each, value) for each, value in values if value is not None]


def given_values(given: "Given") -> str:
    """What a given may be or is drawn from, as it is typed, with its default."""
    draw = given.draw
    if given.options:
        values = ", ".join(given.options)
    elif draw and 0 < len(draw.values) <= _LISTED:
        values = "; ".join(map(given.label, draw.values))
    elif draw and (draw.values or draw.size):
        ends = draw.values or (draw.first, draw.first + draw.step * (draw.size - 1))
        values = f"{given.label(min(ends))} … {given.label(max(ends))}"
    else:
        values = ""
    if given.default is not None:
        default = given.default if given.is_text else given.label(given.default)
        remark = _("by default {value}").format(value=default)
    else:
        remark = "" if given.required else pgettext("method", "optional")
    return f"{values} ({remark})" if values and remark else values or remark
