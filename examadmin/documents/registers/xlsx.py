"""Registers as a workbook, with a sheet for each."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, chain, pairwise

from examadmin.activity import tracked
from examadmin.documents.notation import blank, or_blank
from examadmin.documents.registers.description import Entry, Grid, Register
from examadmin.documents.workbook import Book, Sheet, SheetColumn
from examadmin.i18n import N_


def registers_xlsx(registers: Sequence[Register]) -> bytes:
    book = Book(registers[0].title)
    for register in tracked(registers, N_("Filling in the sheets")):
        sheet = book.sheet(register.name, _columns(register.grid), wide=register.wide)
        _write_head(sheet, register)
        sheet.header()
        for row in register.grid.rows:
            sheet.row(row)
        _write_closing(sheet, register)
    return book.to_bytes()


def _columns(grid: Grid) -> list[SheetColumn]:
    above = {index: title for title, first, last in grid.over for index in range(first, last + 1)}
    return [
        SheetColumn(
            # One header row can be sorted and filtered; a bare number needs no common title.
            f"{above[index]} {column.title}"
            if index in above and not column.title.isdigit()
            else column.title,
            column.width + 2,
            column.left,
            "0." + "0" * column.places if column.places else "",
        )
        for index, column in enumerate(grid.columns)
    ]


def _write_head(sheet: Sheet, register: Register) -> None:
    # These rows are frozen with the header, so they are run together to leave room on the screen.
    sheet.line("\n".join(register.letterhead), title=True)
    if register.above:
        sheet.line(_sentence(chain.from_iterable(register.above)))
    sheet.line(register.title, title=True)
    if notes := [note for note in (*register.subtitles, register.stamp) if note]:
        sheet.line("; ".join(notes), title=True)
    if register.details:
        sheet.line(_sentence(chain.from_iterable(register.details)))


def _write_closing(sheet: Sheet, register: Register) -> None:
    sheet.line()
    for block in register.closing:
        if isinstance(block, Grid):
            _write_grid(sheet, block)
        else:
            sheet.line(block if isinstance(block, str) else _sentence(block))
    for role, name in register.signers:
        sheet.line()
        sheet.line(f"{role}  {blank(16)}  {or_blank(name, 24)}")
    if notes := [note for note in (register.code, register.footer) if note]:
        sheet.line()
        sheet.line(". ".join(notes))


def _sentence(entries: Iterable[Entry]) -> str:
    return "; ".join(f"{entry.label.rstrip(':')}: {or_blank(entry.value, 10)}" for entry in entries)


def _write_grid(sheet: Sheet, grid: Grid) -> None:
    counts = _spans([column.width for column in grid.columns], [column.width for column in sheet.columns])
    sheet.line(grid.title, title=True)
    sheet.spans(zip((column.title for column in grid.columns), counts, strict=True), "form header")
    for row in grid.rows:
        sheet.spans(zip(row, counts, strict=True))
    sheet.line()


def _spans(wanted: Sequence[float], widths: Sequence[float]) -> list[int]:
    """How many of the sheet's columns each column of a second table takes, to keep its proportions."""
    edges = [0, *accumulate(widths)]
    ends = [0]
    for index, edge in enumerate(accumulate(wanted), 1):
        free = range(ends[-1] + 1, len(widths) - (len(wanted) - index) + 1)
        ends.append(min((abs(edges[end] / edges[-1] - edge / sum(wanted)), end) for end in free)[1])
    return [end - start for start, end in pairwise(ends)]
