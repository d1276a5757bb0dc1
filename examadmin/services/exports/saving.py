"""Writing documents to files, without losing marks that someone typed into an earlier one."""

from itertools import count
from pathlib import Path

from examadmin.errors import InputError, Problem
from examadmin.files import write_failure, write_file
from examadmin.i18n import _
from examadmin.services.exports.building import Export


def save_export(export: Export, path: Path) -> list[Problem]:
    """Returns notices for the user."""
    notices = []
    if export.document == "entry-sheet" and path.is_file():
        try:
            earlier = path.read_bytes()
        except OSError as error:
            raise write_failure(path, error) from error
        if _holds_more(earlier, export.data):
            copies = (path.with_stem(f"{path.stem}-earlier-{number}") for number in count(1))
            copy = next(each for each in copies if not each.exists())
            write_file(copy, earlier)
            message = _("The file held entries that the new sheet lacks. It is kept as {path}.")
            notices.append(Problem(str(path), message.format(path=copy)))
    write_file(path, export.data)
    return notices


def _holds_more(earlier: bytes, new: bytes) -> bool:
    try:
        return not _cells(earlier) <= _cells(new)
    except InputError:
        return bool(earlier)


def _cells(data: bytes) -> set[tuple[str, int, int, str]]:
    from examadmin.readers.source import Source
    from examadmin.readers.tables.files import read_sheets

    return {
        (sheet.name, row.number, column, text)
        for sheet in read_sheets(Source("entry-sheet.xlsx", data))
        for row in sheet.rows
        for column, text in row.texts.items()
    }
