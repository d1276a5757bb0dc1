"""The tables of a web page, which is what many systems save under the name .xls."""

import re
from html.parser import HTMLParser

from examadmin.readers import limits
from examadmin.readers.tables.sheets import Merge, Row, Sheet, table_name


def is_webpage(text: str) -> bool:
    start = re.match(r"\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|table|meta|head|body)\b", text, re.I)
    return bool(start)


def read_webpage(file: str, text: str) -> list[Sheet]:
    if text.count("<tr") + text.count("<TR") > limits.MAX_ROWS:
        raise limits.too_many_rows(file)
    page = _Page(file)
    page.feed(text)
    page.close()
    page.end_row()
    return page.sheets


class _Page(HTMLParser):
    def __init__(self, file: str) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self._file = file
        self._captions: list[str] = []
        self._row = Row(0, {})
        self._column: int | None = None
        self._next_column = 0
        self._taken_until: dict[int, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.end_row()
            self.sheets.append(Sheet(self._file, table_name(len(self.sheets) + 1), captions=self._captions))
            self._captions, self._row, self._taken_until = [], Row(0, {}), {}
        elif tag == "tr":
            self.end_row()
            self._row, self._next_column = Row(self._row.number + 1, {}), 0
        elif tag in ("td", "th") and self.sheets:
            spans = {
                name: int(value) for name, value in attrs if value and re.fullmatch(r"[1-9]\d{0,3}", value)
            }
            self._start_cell(spans.get("colspan", 1), spans.get("rowspan", 1))
        elif tag in ("br", "p", "div", "sup"):
            self.handle_data("^" if tag == "sup" else " ")

    def _start_cell(self, width: int, height: int) -> None:
        column, number = self._next_column, self._row.number
        while self._taken_until.get(column, -1) >= number:
            column += 1
        if height > 1:
            self._taken_until.update(dict.fromkeys(range(column, column + width), number + height - 1))
            self.sheets[-1].merges.append(Merge(column, number, number + height - 1))
        self._column, self._next_column = column, column + width

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._column = None

    def handle_data(self, data: str) -> None:
        if self._column is not None:
            self._row.texts[self._column] = self._row.texts.get(self._column, "") + data
        elif data.strip() and self.lasttag not in ("style", "script"):
            self._captions.append(data.strip())

    def end_row(self) -> None:
        texts = {column: " ".join(text.split()) for column, text in self._row.texts.items() if text.strip()}
        if self.sheets:
            self.sheets[-1].add(Row(self._row.number, texts))
        self._row, self._column = Row(self._row.number, {}), None
