"""Reading printed forms back."""

from io import BytesIO
from pathlib import Path

from openpyxl import load_workbook
from pypdf import PdfReader


def _stream(source):
    return BytesIO(source if isinstance(source, bytes) else Path(source).read_bytes())


def pages(source):
    """Each page's text, on one line."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(_stream(source)).pages]


def text_of(source):
    return " ".join(pages(source))


def workbook(source):
    return load_workbook(_stream(source))


def filled_rows(sheet):
    return [[value for value in row if value is not None] for row in sheet.values]
