"""Writes rows as each program saves them."""

import csv
import html
import io
import zipfile
from datetime import datetime
from typing import NamedTuple

import docx
import openpyxl
import xlwt

from examadmin.readers.source import Source


class Formatted(NamedTuple):
    value: float
    code: str
    shown: str


class Formula(NamedTuple):
    text: str


class Error(NamedTuple):
    text: str = "#DIV/0!"


def shown(value):
    if isinstance(value, datetime):
        return value.strftime("%d.%m.%Y %H:%M:%S").removesuffix(" 00:00:00")
    if isinstance(value, tuple):
        return value[-1]
    return "" if value is None else str(value).replace(".", ",") if isinstance(value, float) else str(value)


def text(rows, delimiter=";", encoding="utf-8", line_end="\r\n", name="table.csv"):
    written = io.StringIO()
    csv.writer(written, delimiter=delimiter, lineterminator=line_end).writerows(
        map(shown, row) for row in rows
    )
    return Source(name, written.getvalue().encode(encoding))


def typed(content):
    return Source("table.csv", content.encode())


def by_name(sheets):
    return sheets if isinstance(sheets, dict) else {"Sheet1": sheets}


def filled(rows):
    return [(y, x, value) for y, row in enumerate(rows) for x, value in enumerate(row) if value is not None]


def xlsx(sheets, merges=(), edit=None):
    """A merge is (top, bottom, left, right), counted from 0."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in by_name(sheets).items():
        sheet = book.create_sheet(name)
        for y, x, value in filled(rows):
            cell = sheet.cell(y + 1, x + 1, value[0] if isinstance(value, tuple) else value)
            if isinstance(value, Formatted):
                cell.number_format = value.code
            elif isinstance(value, str):
                cell.data_type = "s"
        for top, bottom, left, right in merges:
            sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    if edit:
        edit(book)
    return saved(book, "table.xlsx")


def saved(document, name):
    written = io.BytesIO()
    document.save(written)
    return Source(name, written.getvalue())


def xls(sheets, merges=()):
    book = xlwt.Workbook()
    for name, rows in by_name(sheets).items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for top, bottom, left, right in merges:
            sheet.merge(top, bottom, left, right)
        for y, x, value in filled(rows):
            if isinstance(value, Error):
                sheet.row(y).set_cell_error(x, value.text)
            elif isinstance(value, Formatted):
                sheet.write(y, x, value.value, xlwt.easyxf(num_format_str=value.code))
            elif isinstance(value, datetime):
                sheet.write(y, x, value, xlwt.easyxf(num_format_str="dd.mm.yyyy"))
            else:
                sheet.write(y, x, value)
    return saved(book, "table.xls")


def ods_cell(value, height=1):
    inside = f"<text:p>{html.escape(shown(value))}</text:p>"
    if value is None:
        attributes, inside = "", ""
    elif isinstance(value, Formula):
        attributes, inside = f'table:formula="of:{value.text}"', ""
    elif isinstance(value, Error):
        attributes = 'table:formula="of:=1/0" office:value-type="float" office:value="0"'
    elif isinstance(value, datetime):
        attributes = f'office:value-type="date" office:date-value="{value.isoformat()}"'
    elif isinstance(value, str):
        attributes = 'office:value-type="string"'
    else:
        kind = "percentage" if "%" in shown(value) else "float"
        attributes = f'office:value-type="{kind}" office:value="{getattr(value, "value", value)}"'
    return f'<table:table-cell {attributes} table:number-rows-spanned="{height}">{inside}</table:table-cell>'


def ods(sheets, merges=(), after=""):
    heights = {(top, left): bottom - top + 1 for top, bottom, left, _right in merges}
    tables = ""
    for name, rows in by_name(sheets).items():
        lines = (
            "".join(ods_cell(v, heights.get((y, x), 1)) for x, v in enumerate(row))
            for y, row in enumerate(rows)
        )
        body = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
        tables += f'<table:table table:name="{name}">{body}{after}</table:table>'
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    content = f"<office:document-content {spaces}><office:body><office:spreadsheet>{tables}"
    content += "</office:spreadsheet></office:body></office:document-content>"
    return zipped(
        "table.ods", {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content}
    )


def word(sheets, merges=()):
    document = docx.Document()
    for name, rows in by_name(sheets).items():
        document.add_paragraph(name)
        table = document.add_table(len(rows), max(map(len, rows)))
        for top, bottom, left, right in merges:
            table.cell(top, left).merge(table.cell(bottom, right))
        for y, x, value in filled(rows):
            table.cell(y, x).text = shown(value)
    return saved(document, "table.docx")


def webpage(rows):
    lines = "".join(
        "<tr>" + "".join(f"<td>{html.escape(shown(v))}</td>" for v in row) + "</tr>" for row in rows
    )
    return Source("table.xls", f"<html><body><table>{lines}</table></body></html>".encode("cp1251"))


def zipped(name, parts):
    written = io.BytesIO()
    with zipfile.ZipFile(written, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for part, content in parts.items():
            archive.writestr(part, content)
    return Source(name, written.getvalue())


def parts_of(source):
    archive = zipfile.ZipFile(io.BytesIO(source.data))
    return {part: archive.read(part) for part in archive.namelist()}


def replaced(source, part, old, new):
    parts = parts_of(source)
    assert old.encode() in parts[part]
    return zipped(source.name, parts | {part: parts[part].replace(old.encode(), new.encode())})
