"""A table as lines of aligned text."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

_GAP = "   "


def table_lines(headers: Sequence[str], rows: Sequence[Sequence[object]], room: int) -> list[str]:
    """The header, a rule and the rows. The widest columns are folded until all fit in `room`."""
    cells = [[_lines(cell) for cell in row] for row in [headers, *rows]]
    columns = zip_longest(*cells, fillvalue=[""])
    widths = [max(len(line) for cell in column for line in cell) for column in columns]
    gaps = len(_GAP) * (len(widths) - 1)
    while sum(widths) + gaps > room and max(widths) > 1:
        widths[widths.index(max(widths))] -= 1
    header = list(_row_lines(cells[0], widths))
    return [
        *header,
        "─" * (sum(widths) + gaps),
        *(line for row in cells[1:] for line in _row_lines(row, widths)),
    ]


def _lines(cell: object) -> list[str]:
    """Users' text cannot move the cursor or change colours."""
    text = "" if cell is None else str(cell)
    if text.isprintable():
        return [text]
    return ["".join(letter if letter.isprintable() else " " for letter in line) for line in text.split("\n")]


def _row_lines(row: Sequence[list[str]], widths: Sequence[int]) -> Iterator[str]:
    folded = [
        [part for line in cell for part in (textwrap.wrap(line, width) if len(line) > width else [line])]
        for cell, width in zip(row, widths, strict=False)
    ]
    for parts in zip_longest(*folded, fillvalue=""):
        yield _GAP.join(map(str.ljust, parts, widths)).rstrip()
