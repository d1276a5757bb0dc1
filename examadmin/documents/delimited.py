"""CSV files whose text a spreadsheet will not run as a formula."""

import csv
from collections.abc import Iterable, Sequence
from io import StringIO


def build_csv(rows: Iterable[Sequence[object]]) -> bytes:
    """Comma-separated UTF-8, with the byte-order mark by which Excel recognises it."""
    output = StringIO()
    csv.writer(output).writerows([_inert(cell) for cell in row] for row in rows)
    return output.getvalue().encode("utf-8-sig", "replace")


def _inert(cell: object) -> object:
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + cell
    return cell
