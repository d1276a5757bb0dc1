"""Sketches to scale, with their dimensions."""

from collections.abc import Callable, Iterator

from reportlab.lib.units import mm

from examadmin.documents.solution.boxes import Box
from examadmin.documents.solution.drawing import LOOKS, Drawing, ellipse, stroke
from reference_solver import Plot, Shape

FILL = 0.88
_TALLEST = 92 * mm
_LABEL_ROOM = 22 * mm

Projection = Callable[[tuple[float, float]], complex]


def sketch(plot: Plot, room: float) -> Box:
    points = [point for shape in plot.shapes for point in reach(shape)] or [(0.0, 0.0)]
    spans = [(max(values) - min(values)) or 1e-9 for values in zip(*points, strict=True)]
    across, up = (room - _LABEL_ROOM) / spans[0], _TALLEST / spans[1]
    if plot.equal_scale:
        across = up = min(across, up)

    def project(point: tuple[float, float]) -> complex:
        return complex((point[0] - points[0][0]) * across, (point[1] - points[0][1]) * up)

    drawing = Drawing()
    for shape in plot.shapes:
        if shape.kind == "line":
            drawing.add(stroke(map(project, shape.points), LOOKS[shape.style], FILL if shape.fill else None))
        elif shape.kind == "circle":
            draw_circle(drawing, shape, project)
    draw_notes(drawing, plot, project)
    for shape in plot.shapes:
        if shape.label and shape.kind in ("line", "circle"):
            middle = project(shape.points[(len(shape.points) - 1) // 2]) + project(
                shape.points[len(shape.points) // 2]
            )
            drawing.label(shape.label, middle / 2)
    return drawing.finished(room)


def reach(shape: Shape) -> Iterator[tuple[float, float]]:
    """Points that the picture must hold."""
    yield from shape.points
    if shape.kind == "circle":
        (x, y), radius = shape.points[0], shape.value
        yield from ((x - radius, y - radius), (x + radius, y + radius))
    elif shape.kind == "dimension":
        yield from _dimension_line(shape)


def _dimension_line(shape: Shape) -> list[tuple[float, float]]:
    start, end = (complex(*point) for point in shape.points)
    shift = (end - start) / abs(end - start) * 1j * shape.value if end != start else 0j
    return [(x + shift.real, y + shift.imag) for x, y in shape.points]


def draw_circle(drawing: Drawing, shape: Shape, project: Projection) -> None:
    (x, y), radius = shape.points[0], shape.value
    centre = project((x, y))
    radii = project((x + radius, y + radius)) - centre
    drawing.add(ellipse(centre, radii, LOOKS[shape.style], FILL if shape.fill else None))


def draw_notes(
    drawing: Drawing, plot: Plot, project: Projection, within: tuple[complex, complex] | None = None
) -> None:
    """Dimensions, texts and points; the points last, since their labels can move."""
    for shape in plot.shapes:
        if shape.kind == "dimension":
            start, end = map(project, shape.points)
            shift = project(_dimension_line(shape)[0]) - start
            offset = (shift / (end - start)).imag * abs(end - start) if end != start else 0
            drawing.dimension(start, end, offset, shape.label)
    for kind in ("text", "point"):
        for shape in plot.shapes:
            if shape.kind == kind:
                drawing.annotate(shape, project(shape.points[0]), within)
