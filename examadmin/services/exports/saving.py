"""Writing documents to files, without losing marks that someone typed into an earlier one."""

from io import BytesIO
from itertools import count
from pathlib import Path

from examadmin.errors import Problem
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
    from python_calamine import CalamineError

    try:
        return not _cells(earlier) <= _cells(new)
    except CalamineError:
        return bool(earlier)


def _cells(data: bytes) -> set[tuple[str, int, int, object]]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(BytesIO(data))
    return {
        (name, row, column, value)
        for name in book.sheet_names
        for row, values in enumerate(book.get_sheet_by_name(name).to_python(skip_empty_area=False))
        for column, value in enumerate(values)
        if value != ""
    }
