"""Breaking prose and formulas into lines no wider than the page."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from examadmin.documents.pdf.fonts import REGULAR
from examadmin.documents.solution.boxes import Box, fitted, row, text

_WORDS = re.compile(r"[ \t\r\n]+|[^ \t\r\n]+")
_EARLIEST_BREAK = 0.35


class Piece(NamedTuple):
    """Part of a formula. A line may end at a sign; the lower its `rank`, the better the place.

    `at_break` replaces the sign there, and one marked `once` is not repeated on the next line.
    """

    box: Box
    rank: int | None = None
    at_break: Box | None = None
    once: bool = False


def joined(pieces: Iterable[Piece]) -> Box:
    return row(piece.box for piece in pieces)


def formula_lines(pieces: Sequence[Piece], room: float) -> list[Box]:
    """As in Ukrainian books, the sign at a break ends one line and starts the next."""
    lines = []
    rest = list(pieces)
    while sum(piece.box.width for piece in rest) > room and (cut := _best_break(rest, room)) is not None:
        sign = Piece(rest[cut].at_break or rest[cut].box)
        lines.append(fitted(joined([*rest[:cut], sign]), room))
        rest = [*([] if rest[cut].once else [sign]), *rest[cut + 1 :]]
    return [*lines, fitted(joined(rest), room)]


def _best_break(pieces: Sequence[Piece], room: float) -> int | None:
    used = 0.0
    places: list[tuple[bool, int, int]] = []
    for index, piece in enumerate(pieces):
        if piece.rank is not None and index:
            end = used + (piece.at_break or piece.box).width
            if end > room and places:
                break
            places.append((end < room * _EARLIEST_BREAK, piece.rank, -index))
        used += piece.box.width
    return -min(places)[2] if places else None


def prose_lines(
    content: Iterable[str | Box], size: float, room: float, *, font: str = REGULAR, indent: float = 0
) -> list[Box]:
    """Text with symbols in it, broken at its spaces. `indent` is for the first line."""
    space = text(" ", size, font).width
    lines: list[Box] = []
    line: list[str | Box] = []
    used = indent
    for word in _words(content, size, font, room - indent):
        width = sum(_box(part, size, font).width for part in word)
        if line and used + space + width > room:
            lines.append(_line(line, size, font, 0 if lines else indent))
            line, used = [], 0
        used += width + (space if line else 0)
        line += [" ", *word] if line else word
    lines.append(_line(line, size, font, 0 if lines else indent))
    return [fitted(line, room) for line in lines]


def _box(part: str | Box, size: float, font: str) -> Box:
    return text(part, size, font) if isinstance(part, str) else part


def _words(content: Iterable[str | Box], size: float, font: str, room: float) -> Iterator[list[str | Box]]:
    word: list[str | Box] = []
    for item in content:
        for part in _WORDS.findall(item) if isinstance(item, str) else [item]:
            if isinstance(part, str) and part[0] in " \t\r\n":
                yield from [word] if word else []
                word = []
            elif isinstance(part, str) and text(part, size, font).width > room:
                yield from [word] if word else []
                step = max(1, int(room / size))
                *whole, last = (part[start : start + step] for start in range(0, len(part), step))
                for piece in whole:
                    yield [piece]
                word = [last]
            else:
                word.append(part)
    yield from [word] if word else []


def _line(parts: Sequence[str | Box], size: float, font: str, indent: float) -> Box:
    # Neighbouring words become one string, so that a phrase can be searched for.
    merged: list[str | Box] = [Box(indent)]
    for part in parts:
        if isinstance(part, str) and isinstance(last := merged[-1], str):
            merged[-1] = last + part
        else:
            merged.append(part)
    return row(_box(part, size, font) for part in merged)
