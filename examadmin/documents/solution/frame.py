"""The frame and title block of ГОСТ 2.104: form 2 on the first sheet, form 2а on the later ones."""

from collections.abc import Iterator
from typing import NamedTuple

from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm

from examadmin.documents.pdf.fonts import REGULAR
from examadmin.documents.solution.boxes import Box, Stroke, fitted, placed, text
from examadmin.documents.solution.lines import prose_lines
from examadmin.i18n import pgettext

LEFT, BOTTOM, WIDTH, HEIGHT = 20 * mm, 5 * mm, 185 * mm, 287 * mm
FIRST_BLOCK, LATER_BLOCK = 40 * mm, 15 * mm
_THICK, _THIN = 1.1, 0.4
_COLUMNS = (0, 7, 17, 40, 55, 65)

Part = tuple[float, float, Box | Stroke]


class TitleBlock(NamedTuple):
    """What is left empty is filled in by pen."""

    title: str
    designation: str = ""
    organisation: str = ""
    author: str = ""
    checker: str = ""


def frame(block: TitleBlock, sheet: int, sheets: int) -> Box:
    """A whole page. Below, places are in millimetres from the frame's lower left corner."""
    border = Stroke(((0, 0), (WIDTH, 0), (WIDTH, HEIGHT), (0, HEIGHT), (0, 0)), _THICK)
    parts = _first_block(block, sheets) if sheet == 1 else _later_block(block, sheet)
    return placed([(LEFT, BOTTOM, placed([(0, 0, border), *parts], WIDTH, HEIGHT))], *A4)


def _first_block(block: TitleBlock, sheets: int) -> Iterator[Part]:
    yield from _changes(25)
    yield from (_rule(x, 0, x, 25) for x in (*_COLUMNS[2:], 135))
    yield from (_rule(0, y, 65, y, _THIN) for y in (5, 10, 15, 20))
    yield from (_rule(0, 25, 185, 25), _rule(135, 15, 185, 15), _rule(135, 20, 185, 20))
    yield from (_rule(x, 15, x, 25) for x in (150, 165))
    yield from (_rule(x, 15, x, 20, _THIN) for x in (140, 145))
    signers = [
        (20, pgettext("title block", "Drawn"), block.author),
        (15, pgettext("title block", "Checked"), block.checker),
        (5, pgettext("title block", "Format"), ""),
        (0, pgettext("title block", "Approved"), ""),
    ]
    for y, role, name in signers:
        yield from (_label(role, 0, y, 17, left=True), _label(name, 17, y, 23, left=True))
    yield _label(pgettext("title block", "Stage"), 135, 20, 15)
    yield from (_label(pgettext("title block", "Sheet"), 150, 20, 15), _label("1", 150, 15, 15))
    yield from (_label(pgettext("title block", "Sheets"), 165, 20, 20), _label(str(sheets), 165, 15, 20))
    yield from _field(block.designation, 65, 25, 120, 15, 16)
    yield from _field(block.title, 65, 0, 70, 25, 13)
    yield from _field(block.organisation, 135, 0, 50, 15, 11)


def _later_block(block: TitleBlock, sheet: int) -> Iterator[Part]:
    yield from _changes(0)
    yield from (_rule(175, 0, 175, 15), _rule(175, 8, 185, 8))
    yield _label(pgettext("title block", "Sh."), 175, 9, 10)
    yield from _field(str(sheet), 175, 0, 10, 8, 11)
    yield from _field(block.designation or block.title, 65, 0, 110, 15, 16 if block.designation else 12)


def _changes(y: float) -> Iterator[Part]:
    """The table of changes, 15 high, which both forms have."""
    yield from (
        _rule(0, y + 15, 185, y + 15),
        _rule(0, y + 10, 65, y + 10, _THIN),
        _rule(0, y + 5, 65, y + 5),
    )
    titles = (
        pgettext("title block", "Rev."),
        pgettext("title block", "Sh."),
        pgettext("title block", "Document No."),
        pgettext("title block", "Sign."),
        pgettext("title block", "Date"),
    )
    for title, left, right in zip(titles, _COLUMNS, _COLUMNS[1:], strict=False):
        yield from (_rule(right, y, right, y + 15), _label(title, left, y, right - left))


def _rule(x1: float, y1: float, x2: float, y2: float, thickness: float = _THICK) -> Part:
    return 0, 0, Stroke(((x1 * mm, y1 * mm), (x2 * mm, y2 * mm)), thickness)


def _label(content: str, x: float, y: float, width: float, *, left: bool = False) -> Part:
    box = fitted(text(content, 9, REGULAR), (width - 1.2) * mm)
    return x * mm + (0.7 * mm if left else (width * mm - box.width) / 2), (y + 1.4) * mm, box


def _field(content: str, x: float, y: float, width: float, height: float, size: float) -> Iterator[Part]:
    """Centred text, as large as fits."""
    room = (width - 3) * mm
    lines = prose_lines([content], size, room)
    while len(lines) * size * 1.1 > (height - 1) * mm:
        size *= 0.9
        lines = prose_lines([content], size, room)
    top = (y + height / 2) * mm + len(lines) * size * 0.55
    for index, line in enumerate(lines):
        yield (x + width / 2) * mm - line.width / 2, top - (index + 0.76) * size * 1.1, line
