"""A method's plots and sketches, worked out to plain points for one solution."""

from typing import NamedTuple

from reference_solver.errors import MethodError
from reference_solver.evaluation import Expression, Scope
from reference_solver.files.plot_format import PLACEHOLDER
from reference_solver.model import PlotItem, PlotPlan
from reference_solver.solution import Solution
from reference_solver.translation import _

Point = tuple[float, float]


class Axis(NamedTuple):
    title: str
    unit: str


class Shape(NamedTuple):
    """`value` is a bar's or a share's size, a circle's radius or a dimension's offset."""

    kind: str
    points: list[Point]
    value: float
    label: str
    style: str
    fill: bool


class Plot(NamedTuple):
    name: str
    title: str
    x: Axis | None
    y: Axis | None
    equal_scale: bool
    after: str
    shapes: list[Shape]


def evaluate_plots(solution: Solution) -> list[Plot]:
    def wanted(condition: Expression | None) -> bool:
        return condition is None or condition.may_hold(solution.scope)

    plots = []
    for name, plan in solution.method.plots.items():
        if wanted(plan.when):
            axes = [Axis(str(title), str(unit)) for title, unit in plan.axes]
            x, y = axes if axes else (None, None)
            try:
                shapes = [_shape(item, plan, solution) for item in plan.items if wanted(item.when)]
            except MethodError as error:
                raise MethodError(f"{solution.method.id}: plots.{name}: {error}") from None
            plots.append(Plot(name, str(plan.title), x, y, plan.equal_scale, plan.after, shapes))
    return plots


def _number(expression: Expression, scope: Scope) -> float:
    value = expression.value(scope)
    if value is None or isinstance(value, str):
        raise MethodError(_("“{text}” has no value for these givens.").format(text=expression.text))
    return float(value)


def _shape(item: PlotItem, plan: PlotPlan, solution: Solution) -> Shape:
    scope = solution.scope
    bounds = [_number(end, scope) for end in item.bounds]
    if item.kind == "curve":
        points = _curve(item, bounds[0], bounds[1], dict(scope))
    else:
        points = [(_number(x, scope), _number(y, scope)) for x, y in item.points]
        points += [(end, 0.0) for end in bounds]
    quantities = solution.method.givens | solution.method.steps

    def shown(name: str) -> str:
        return quantities[name].label(solution.printed[name]) if name in solution.printed else "—"

    label = PLACEHOLDER.sub(lambda match: shown(plan.prefix + match[1]), str(item.label))
    value = _number(item.value, scope) if item.value else 0.0
    return Shape("line" if item.kind == "curve" else item.kind, points, value, label, item.style, item.fill)


def _curve(item: PlotItem, start: float, end: float, scope: dict[str, tuple[float, float]]) -> list[Point]:
    x, y = item.points[0]
    points = []
    for index in range(item.samples):
        parameter = start + (end - start) * index / (item.samples - 1)
        scope[item.parameter] = (parameter, parameter)
        points.append((_number(x, scope), _number(y, scope)))
    return points
