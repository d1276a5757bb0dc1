"""What charts and sketches share: lines, arrows, labels that keep clear of each other, and a legend."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from examadmin.documents.pdf.fonts import text_width
from examadmin.documents.solution.boxes import (
    ASCENT,
    DESCENT,
    Box,
    Letters,
    Stroke,
    fitted,
    marks,
    placed,
    transformed,
)
from examadmin.documents.solution.lines import prose_lines
from examadmin.documents.solution.symbols import phrase, with_symbols
from reference_solver import Shape

LABEL_SIZE = 11
THIN = 0.45
Look = tuple[float, tuple[float, ...]]
LOOKS: dict[str, Look] = {
    "solid": (1.3, ()),
    "thin": (THIN, ()),
    "dashed": (0.9, (5, 2.5)),
    "axis": (THIN, (12, 2, 1.2, 2)),
}
_CELL = 3
_ARC = 0.5523
_AROUND = [cmath.rect(1, math.radians(angle)) for angle in (90, 45, 135, -90, -45, -135, 0, 180)]


def stroke(points: Iterable[complex], look: Look = LOOKS["thin"], fill: float | None = None) -> Stroke:
    return Stroke(tuple((point.real, point.imag) for point in points), look[0], False, look[1], fill)


def rectangle(
    corner: complex, opposite: complex, look: Look = LOOKS["thin"], fill: float | None = None
) -> Stroke:
    others = complex(opposite.real, corner.imag), complex(corner.real, opposite.imag)
    return stroke([corner, others[0], opposite, others[1], corner], look, fill)


def ellipse(centre: complex, radii: complex, look: Look, fill: float | None = None) -> Stroke:
    unit = [1 + 0j, *(turn * point for turn in (1, 1j, -1, -1j) for point in (1 + _ARC * 1j, _ARC + 1j, 1j))]
    points = (centre + complex(point.real * radii.real, point.imag * radii.imag) for point in unit)
    return stroke(points, look, fill)._replace(curved=True)


class Drawing:
    """Places are complex numbers, in points. The drawing grows to hold whatever is put on it."""

    def __init__(self, *, gridded: bool = False) -> None:
        self._gridded = gridded
        self._parts: list[tuple[float, float, Box | Stroke]] = []
        self._taken: set[tuple[int, int]] = set()

    def add(self, mark: Stroke, *, avoided: bool = True) -> None:
        """Later labels keep off a mark that is `avoided`."""
        self._parts.append((0, 0, mark))
        if avoided and not mark.curved:
            for start, end in pairwise(complex(*point) for point in mark.points):
                steps = min(int(abs(end - start) / _CELL), 300) + 1
                self._taken.update(_cell(start + (end - start) * step / steps) for step in range(steps + 1))

    def put(self, box: Box, at: complex, side: complex = 0, angle: float = 0) -> None:
        """The box centred on `at`, or touching it from the `side`, such as 1j for above."""
        middle = complex(box.width, box.ascent - box.descent) / 2
        reach = complex(_sign(side.real) * box.width, _sign(side.imag) * box.height) / 2
        origin = at + (reach - middle) * cmath.rect(1, math.radians(angle))
        self._parts.append((origin.real, origin.imag, transformed(box, angle=angle) if angle else box))
        if not angle:
            self._taken |= _cells(at + reach, box)

    def label(self, wording: str, at: complex, within: tuple[complex, complex] | None = None) -> None:
        """Beside `at`, on the side where it covers least."""
        box = phrase(wording, LABEL_SIZE)
        (left, bottom), (right, top) = map(_cell, within or (at, at))

        def cost(side: complex, gap: float) -> float:
            reach = complex(_sign(side.real) * box.width, _sign(side.imag) * box.height) / 2
            cells = _cells(at + side * gap + reach, box)
            outside = sum(not (left < x < right and bottom < y < top) for x, y in cells) if within else 0
            return len(cells & self._taken) + outside + gap / 8

        side, gap = min(((side, gap) for gap in (5, 12) for side in _AROUND), key=lambda place: cost(*place))
        self.put(self.backed(box), at + side * gap, side)

    def backed(self, box: Box) -> Box:
        """Over a grid, a label stands on white."""
        backing = rectangle(-box.descent * 1j, complex(box.width, box.ascent), (0, ()), 1)
        return box._replace(parts=((0, 0, backing), *box.parts)) if self._gridded else box

    def arrowhead(self, tip: complex, heading: complex) -> None:
        self.add(stroke([tip, tip - heading * (8 + 1.4j), tip - heading * (8 - 1.4j), tip], (0, ()), 0))

    def dimension(self, start: complex, end: complex, offset: float, wording: str) -> None:
        """`offset` is to the left of the way from `start` to `end`."""
        if abs(end - start) < 0.01:
            return
        along = (end - start) / abs(end - start)
        across = along * 1j
        first, last = start + across * offset, end + across * offset
        for foot, head in ((start, first), (end, last)) if offset else ():
            self.add(stroke([foot, head + across * math.copysign(4, offset)]))
        # Where the arrows would not fit between the lines, they point at them from outside.
        inward = -1 if abs(end - start) < 24 else 1
        spare = along * (14 if inward < 0 else 0)
        self.add(stroke([first - spare, last + spare]))
        self.arrowhead(first, -along * inward)
        self.arrowhead(last, along * inward)
        # Figures read from below or from the right.
        reading = along if along.real > 1e-6 or (along.real > -1e-6 and along.imag > 0) else -along
        box, middle = phrase(wording, LABEL_SIZE), (first + last) / 2
        if box.width > abs(end - start) - 4:
            shift = (abs(end - start) + box.width) / 2 + 12
            self.add(stroke([middle, middle + reading * (shift + box.width / 2)]))
            middle += reading * shift
        self.put(self.backed(box), middle + reading * 2j, 1j, math.degrees(cmath.phase(reading)))

    def annotate(self, shape: Shape, at: complex, within: tuple[complex, complex] | None = None) -> None:
        """A `point` or a `text`."""
        if shape.kind == "text":
            self.put(self.backed(phrase(shape.label, LABEL_SIZE)), at)
            return
        self.add(ellipse(at, 2 + 2j, LOOKS["thin"], 0))
        if shape.label:
            self.label(shape.label, at, within)

    def legend(self, entries: Sequence[tuple[Stroke, str]], room: float) -> None:
        """Below all the rest. Each sample is drawn from 0 to 26 along the baseline."""
        low, high = self._bounds()
        y = low.imag - 5
        for line in _legend_lines(entries, room):
            self.put(line, complex((low.real + high.real) / 2, y), -1j)
            y -= line.height + 4

    def finished(self, room: float) -> Box:
        low, high = self._bounds()
        whole = placed(self._parts, 0, 0)
        return fitted(placed([(-low.real, -low.imag, whole)], (high - low).real, (high - low).imag), room)

    def _bounds(self) -> tuple[complex, complex]:
        points = [point for mark in marks(placed(self._parts, 0, 0), 0, 0) for point in _outline(*mark)] or [
            0j
        ]
        xs, ys = [point.real for point in points], [point.imag for point in points]
        return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def _legend_lines(entries: Sequence[tuple[Stroke, str]], room: float) -> Iterator[Box]:
    parts: list[tuple[float, float, Box | Stroke]] = []
    used = 0.0

    def line() -> Box:
        return Box(used - 16, ASCENT * LABEL_SIZE, DESCENT * LABEL_SIZE, tuple(parts))

    for sample, wording in entries:
        for index, words in enumerate(prose_lines(with_symbols(wording, LABEL_SIZE), LABEL_SIZE, room - 31)):
            if parts and used + 31 + words.width > room:
                yield line()
                parts, used = [], 0
            parts += [*([] if index else [(used, 3.0, sample)]), (used + 31, 0, words)]
            used += 31 + words.width + 16
    yield from [line()] if parts else []


def _outline(x: float, y: float, mark: Letters | Stroke) -> list[complex]:
    if isinstance(mark, Stroke):
        return [complex(x + dx, y + dy) for dx, dy in mark.points]
    width, turn = text_width(mark.text, mark.size, mark.font), cmath.rect(1, math.radians(mark.angle))
    corners = (complex(dx, dy * mark.size) for dx in (0, width) for dy in (-DESCENT, ASCENT))
    return [complex(x, y) + corner * turn for corner in corners]


def _sign(value: float) -> int:
    return (value > 0.1) - (value < -0.1)


def _cell(point: complex) -> tuple[int, int]:
    return int(point.real // _CELL), int(point.imag // _CELL)


def _span(low: complex, high: complex) -> set[tuple[int, int]]:
    (left, bottom), (right, top) = _cell(low), _cell(high)
    return {(x, y) for x in range(left, right + 1) for y in range(bottom, top + 1)}


def _cells(centre: complex, box: Box) -> set[tuple[int, int]]:
    half = complex(box.width, box.height) / 2
    return _span(centre - half, centre + half)
