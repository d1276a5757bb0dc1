"""Typesetting with boxes: text, fractions, roots, scripts and brackets, measured in points.

A box stands on a baseline, with its origin at the left end.
"""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from examadmin.documents.pdf.fonts import REGULAR, runs, text_width

Point = tuple[float, float]

# Shares of the font size.
ASCENT = 0.70
DESCENT = 0.22
AXIS = 0.27
RULE = 0.045
SCRIPT = 0.7
SMALLEST_SIZE = 6.5
_RISE = {0: 0.0, 1: 0.38, -1: -0.2}


class Letters(NamedTuple):
    text: str
    font: str
    size: float
    angle: float = 0.0


class Stroke(NamedTuple):
    """A broken line, or cubic curves of three points each after the first. `fill` is a grey, 0 for black."""

    points: tuple[Point, ...]
    thickness: float
    curved: bool = False
    dash: tuple[float, ...] = ()
    fill: float | None = None
    grey: float = 0


class Box(NamedTuple):
    width: float
    ascent: float = 0.0
    descent: float = 0.0
    parts: "tuple[tuple[float, float, Box | Letters | Stroke], ...]" = ()

    @property
    def height(self) -> float:
        return self.ascent + self.descent


def marks(box: Box, x: float, y: float) -> Iterator[tuple[float, float, Letters | Stroke]]:
    """Everything that the box prints, in reading order, with its place."""
    for dx, dy, part in box.parts:
        if isinstance(part, Box):
            yield from marks(part, x + dx, y + dy)
        else:
            yield x + dx, y + dy, part


@lru_cache(maxsize=8192)
def text(characters: str, size: float, font: str = REGULAR) -> Box:
    width, parts = 0.0, []
    for run in runs(characters.replace("\n", " ")):
        letters = Letters(
            run.text.replace("-", "−") if run.level else run.text,
            font,
            script_size(size) if run.level else size,
        )
        parts.append((width, _RISE[run.level] * size, letters))
        width += text_width(letters.text, letters.size, font)
    return Box(width, ASCENT * size, DESCENT * size, tuple(parts))


def row(boxes: Iterable[Box]) -> Box:
    width = ascent = descent = 0.0
    parts = []
    for box in boxes:
        parts.append((width, 0.0, box))
        width += box.width
        ascent, descent = max(ascent, box.ascent), max(descent, box.descent)
    return Box(width, ascent, descent, tuple(parts))


def script_size(size: float) -> float:
    return min(size, max(size * SCRIPT, SMALLEST_SIZE))


def scripted(
    base: Box, size: float, *, below: Box | None = None, above: Box | None = None, back: float = 0
) -> Box:
    """`back` moves the superscript to the left."""
    parts = [(0.0, 0.0, base)]
    width, ascent, descent = base.width, base.ascent, base.descent
    if below:
        drop = size * (0.26 if above else 0.2)
        parts.append((base.width, -drop, below))
        width, descent = base.width + below.width, max(descent, drop + below.descent)
    if above:
        rise = max(size * 0.4, base.ascent - size * 0.32, above.descent + size * 0.2)
        left = base.width - back + size * 0.04
        parts.append((left, rise, above))
        width, ascent = max(width, left + above.width), max(ascent, rise + above.ascent)
    return Box(width, ascent, descent, tuple(parts))


def fraction(numerator: Box, denominator: Box, size: float) -> Box:
    axis, gap, side = AXIS * size, 0.16 * size, 0.1 * size
    width = max(numerator.width, denominator.width) + 4 * side
    rise = axis + gap + numerator.descent
    drop = denominator.ascent + gap * 1.3 - axis
    parts = (
        ((width - numerator.width) / 2, rise, numerator),
        (0, axis, Stroke(((side, 0), (width - side, 0)), RULE * size)),
        ((width - denominator.width) / 2, -drop, denominator),
    )
    return Box(width, rise + numerator.ascent, drop + denominator.descent, parts)


def root(content: Box, size: float, index: str = "") -> Box:
    top, bottom = content.ascent + 0.18 * size, -content.descent
    hook = bottom + min((top - bottom) * 0.5, size * 0.8)
    left = 0.14 * size if index else 0.0
    tip, turn = 0.3 * size, 0.6 * size
    end = turn + content.width + 0.2 * size
    outline = ((0, hook - 0.08 * size), (0.12 * size, hook), (tip, bottom), (turn, top), (end, top))
    parts: list[tuple[float, float, Box | Stroke]] = [
        (left, 0, Stroke(outline, RULE * size)),
        (left, 0, Stroke(outline[1:3], RULE * size * 1.8)),
    ]
    ascent = top + 0.08 * size
    if index:
        degree = text(index, size * 0.58)
        parts.append((left + 0.02 * size, hook + 0.12 * size, degree))
        ascent = max(ascent, hook + 0.12 * size + degree.ascent)
    parts.append((left + turn + 0.1 * size, 0, content))
    return Box(left + end + 0.08 * size, ascent, content.descent, tuple(parts))


def bracket(sign: str, around: Box, size: float) -> Box:
    """One of ( ) | ⌈ ⌉ ⌊ ⌋, as tall as `around`."""
    if sign in "()" and around.height <= 1.5 * size:
        return text(sign, size)
    top, bottom = around.ascent + 0.08 * size, -around.descent - 0.04 * size
    width = (0.42 if sign in "()" else 0.36) * size
    back, front = 0.1 * size, width - 0.06 * size
    if sign in ")⌉⌋":
        back, front = width - back, width - front
    if sign in "()":
        # Two arcs between the same ends give the stroke its swelling.
        third = (top - bottom) / 3.6
        bulges = (back + (back - front) * share for share in (0.3, 0.12))
        arcs = [((front, top), (x, top - third), (x, bottom + third), (front, bottom)) for x in bulges]
        strokes = [Stroke(arc, RULE * size, curved=True) for arc in arcs]
    elif sign == "|":
        strokes = [Stroke(((width / 2, top), (width / 2, bottom)), RULE * size)]
    else:
        free, bent = (bottom, top) if sign in "⌈⌉" else (top, bottom)
        strokes = [Stroke(((back, free), (back, bent), (front, bent)), RULE * size)]
    return Box(width, top, -bottom, tuple((0, 0, stroke) for stroke in strokes))


def bracketed(content: Box, size: float, signs: str = "()") -> Box:
    return row([bracket(signs[0], content, size), content, bracket(signs[1], content, size)])


def placed(parts: "Iterable[tuple[float, float, Box | Stroke]]", width: float, height: float) -> Box:
    """A picture whose origin is its lower left corner."""
    return Box(width, height, 0, tuple(parts))


def transformed(box: Box, *, scale: float = 1, angle: float = 0) -> Box:
    """Scaled and turned about its origin. The measures follow the scale alone."""
    turn = scale * complex(math.cos(math.radians(angle)), math.sin(math.radians(angle)))

    def moved(point: Point) -> Point:
        result = complex(*point) * turn
        return result.real, result.imag

    parts: list[tuple[float, float, Letters | Stroke]] = []
    for x, y, mark in marks(box, 0, 0):
        if isinstance(mark, Letters):
            mark = mark._replace(size=mark.size * scale, angle=mark.angle + angle)
        else:
            mark = mark._replace(points=tuple(map(moved, mark.points)), thickness=mark.thickness * scale)
        parts.append((*moved((x, y)), mark))
    return Box(box.width * scale, box.ascent * scale, box.descent * scale, tuple(parts))


def fitted(box: Box, room: float) -> Box:
    return box if box.width <= room else transformed(box, scale=room / box.width)
