"""Reading the `[plots]` of a method file."""

import re

from reference_solver.evaluation import Expression
from reference_solver.files.fields import Fields, Names
from reference_solver.model import PlotItem, PlotPlan
from reference_solver.translation import _

MAX_ITEMS = 100
PLACEHOLDER = re.compile(r"\{(\w+)\}")
_STYLES = ("solid", "thin", "dashed", "axis")
# The keys that each kind needs, and those that it may have.
_KINDS = {
    "curve": ("parameter range x y", "samples fill"),
    "line": ("points", "fill"),
    "zone": ("range", ""),
    "bar": ("value", ""),
    "share": ("value", ""),
    "circle": ("at radius", "fill"),
    "dimension": ("points", "offset"),
    "point": ("at", ""),
    "text": ("at label", ""),
}


def read_plot(fields: Fields, names: Names) -> PlotPlan:
    fields.allow("title x y equal_scale after when items")
    fields.require("title", "items")
    items = fields.listed("items")
    if len(items) > MAX_ITEMS:
        fields.refuse("items", _("At most {limit} are allowed.").format(limit=MAX_ITEMS))
    axes = [fields.child(key) for key in "xy"] if "x" in fields or "y" in fields else []
    for axis in axes:
        axis.allow("title unit")
    after = fields.expression("after", names)
    return PlotPlan(
        title=fields.text("title"),
        axes=[(axis.text("title"), axis.unit()) for axis in axes],
        equal_scale=fields.flag("equal_scale"),
        after=after.names[0] if after and after.names else "",
        when=fields.expression("when", names),
        items=[_read_item(item, names) for item in items],
        prefix=names.prefix,
    )


def _read_item(fields: Fields, names: Names) -> PlotItem:
    fields.require("kind")
    kind = fields.word("kind", _KINDS)
    needed, optional = _KINDS[kind]
    fields.allow(f"kind label style when {needed} {optional}")
    fields.require(*needed.split())
    label = fields.text("label")
    for name in PLACEHOLDER.findall(" ".join(label.versions.values())):
        fields.as_expression("label", name, names)
    sizes = [fields.expression(key, names) for key in ("value", "radius", "offset")]
    return PlotItem(
        kind=kind,
        points=_read_points(fields, kind, names),
        value=next(filter(None, sizes), None),
        bounds=fields.expressions("range", names, 2),
        parameter=names.prefix + fields.string("parameter"),
        samples=int(fields.number("samples", 121, 2, 1000)),
        label=label,
        style=fields.word("style", _STYLES, "solid"),
        fill=fields.flag("fill"),
        when=fields.expression("when", names),
    )


def _read_points(fields: Fields, kind: str, names: Names) -> list[tuple[Expression, Expression]]:
    if kind == "curve":
        key, pairs = "x, y", [[fields.data["x"], fields.data["y"]]]
        names = names.including(fields.string("parameter"))
    elif "at" in fields:
        key, pairs = "at", [fields.items("at")]
    else:
        key, pairs = "points", fields.items("points", 2 if kind == "dimension" else None)
    if not all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
        fields.refuse(key, _("Write each point as [x, y]."))
    return [(fields.as_expression(key, x, names), fields.as_expression(key, y, names)) for x, y in pairs]
