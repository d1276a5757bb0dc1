"""Running the demo's commands as a user would type them, and writing the files that they read."""

import io
from collections.abc import Iterable, Mapping, Sequence
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import click

from examadmin.documents.registers.description import Value
from examadmin.documents.workbook import Book, SheetColumn
from examadmin.domain.assessment import Assessment, Seat
from examadmin.files import write_file
from examadmin.i18n import current_language
from examadmin.services.core.loading import view
from examadmin.services.core.office import Office

DATABASE = "examadmin.db"


class Runner:
    """Works in the current folder."""

    def __init__(self, application: click.Command) -> None:
        self._application = application
        self.commands: list[str] = []

    def __call__(self, *words: str | int, **options: str | int | Sequence[str]) -> None:
        arguments = [str(word) for word in words]
        for name, values in options.items():
            for value in [values] if isinstance(values, str | int) else values:
                arguments += [f"--{name.replace('_', '-')}", str(value)]
        self.commands.append(" ".join(["examadmin", *(f'"{a}"' if " " in a else a for a in arguments)]))
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            self._application.main(
                ["--db", DATABASE, "--lang", current_language(), *arguments], standalone_mode=False
            )

    def view(self, name: str) -> Assessment:
        with Office.open(DATABASE) as office:
            return view(office, name)

    def table(self, file: str, header: Sequence[str], rows: Iterable[Sequence[Value]]) -> str:
        widths = {"ПІБ": 44, "Тема": 60, "Керівник": 26, "Рецензент": 26, "Консультанти": 50, "Відповіді": 22}
        book = Book(Path(file).stem)
        sheet = book.sheet(
            "Аркуш1", [SheetColumn(title, widths.get(title, 13), title in widths) for title in header]
        )
        sheet.header()
        for row in rows:
            sheet.row(row)
        write_file(Path(file), book.to_bytes())
        return file

    def record(self, name: str, file: str, filled: Iterable[tuple[Seat, Mapping[str, Value]]]) -> None:
        rows = list(filled)
        keys = list(dict.fromkeys(key for _seat, cells in rows for key in cells))
        lines = ([seat.student.name, seat.student.record_book, *map(cells.get, keys)] for seat, cells in rows)
        self("record", name, self.table(file, ["ПІБ", "№ залікової книжки", *keys], lines))
