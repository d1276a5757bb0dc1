"""CSV and its kin: text with tabs, semicolons, commas or bars between the cells."""

import csv
import re
from collections.abc import Iterator

from examadmin.errors import InputError
from examadmin.i18n import _
from examadmin.readers import limits
from examadmin.readers.tables.roles import role_of
from examadmin.readers.tables.sheets import Row, Sheet

# Commas come last: in a file with any other delimiter they are decimal commas.
_DELIMITERS = "\t;|,"
_LINE = re.compile(r"[^\r\n]*+(?:\r*\n|\r)|[^\r\n]+")
_QUOTED = re.compile(r'"(?<![^\t;|, \n]")(?:[^"]++|"")*+"')
_DECLARED = re.compile(r'"?sep=([\t;|,])"?[\t;,]*(?=[\r\n])', re.IGNORECASE)
_WIDEST_SPREADSHEET = 16_384


def read_delimited(file: str, text: str) -> Sheet:
    declared = _DECLARED.match(text)
    sheet = Sheet(file, delimiter=declared[1] if declared else _delimiter(text[:65_536]))
    start = declared.end() if declared else 0
    if max(text.count("\n"), text.count("\r")) >= limits.MAX_ROWS:
        _refuse_excess_rows(sheet, text, start)
    for number, fields in enumerate(_records(sheet, text, start), start=1):
        texts = {column: value for column, field in enumerate(fields) if (value := _value(field))}
        sheet.add(Row(number, texts, len(fields)))
    return sheet


def _unquoted(text: str) -> str:
    return _QUOTED.sub("", text) if '"' in text else text


def _delimiter(sample: str) -> str:
    """The sign that sets a known header apart, or else the first one that many lines have."""
    lines = _unquoted(sample.replace("\r", "\n")).split("\n")
    for sign in _DELIMITERS:
        if any(role_of(field) for line in lines[:60] if sign in line for field in line.split(sign)[:20]):
            return sign
    counts = {sign: sum(sign in line for line in lines) for sign in _DELIMITERS}
    most = max(counts.values())
    return next(sign for sign, count in counts.items() if count >= max(most / 3, min(most, 2)))


def _refuse_excess_rows(sheet: Sheet, text: str, start: int) -> None:
    """Counting first keeps an oversized table out of memory."""
    filled = (fields for fields in _records(sheet, text, start) if any(fields))
    if any(count > limits.MAX_ROWS for count, _fields in enumerate(filled, start=1)):
        raise limits.too_many_rows(sheet.title)


def _records(sheet: Sheet, text: str, start: int) -> Iterator[list[str]]:
    reader = csv.reader(
        _lines(sheet, text, start), delimiter=sheet.delimiter, skipinitialspace=True, strict=True
    )
    last_whole = 0
    try:
        for fields in reader:
            yield fields
            last_whole = reader.line_num
    except csv.Error as error:
        place = sheet.place(Row(last_whole + 1, {}))
        if "field limit" in str(error):
            raise limits.cell_too_long(place) from error
        message = _("{place}: a quotation mark is unpaired. Remove it, or save the table as xlsx.")
        raise InputError(message.format(place=place)) from error


def _lines(sheet: Sheet, text: str, start: int) -> Iterator[str]:
    padded_quote = re.compile(f'" +(?=[{sheet.delimiter}\r\n]|$)')
    for match in _LINE.finditer(text, start):
        line = match[0]
        # Checked before the line is split, which would take gigabytes.
        if len(line) > _WIDEST_SPREADSHEET and _unquoted(line).count(sheet.delimiter) > _WIDEST_SPREADSHEET:
            raise limits.too_many_columns(sheet.title)
        yield padded_quote.sub('"', line) if '" ' in line else line


def _value(field: str) -> str:
    field = field.strip()
    # Exporters write ="00417" so that Excel keeps the zeros.
    if field.startswith('="') and field.endswith('"') and field.count('"') == 2:
        return field[2:-1].strip()
    return field
