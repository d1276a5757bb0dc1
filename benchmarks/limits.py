"""Time and memory of refusing a file past each limit, as a whole process: python -m benchmarks limits."""

import io
import itertools
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from benchmarks.processes import OUTPUT, python

TARGET_SECONDS, TARGET_MEGABYTES = 2, 300
READ = """
import sys
from examadmin.errors import InputError
from examadmin.readers.roster import read_roster
from examadmin.readers.source import Source
try:
    print("read", len(read_roster(Source.from_path(sys.argv[1]), group="M-1").rows))
except InputError as error:
    print(error)
"""
READ_QUESTIONS = """
import sys
from examadmin.errors import InputError
from examadmin.readers.questions.files import read_questions
from examadmin.readers.source import Source
try:
    read_questions(Source.from_path(sys.argv[1]))
except InputError as error:
    print(error)
"""
SHEET = "xl/worksheets/sheet1.xml"
NAME = "Шевчук Олена Петрівна"


def write_text(path: Path, pieces: Iterable[str], encoding: str = "utf-8") -> None:
    with path.open("w", encoding=encoding) as file:
        file.writelines(pieces)


def write_archive(path: Path, parts: dict[str, Iterable[str]]) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in parts.items():
            with io.TextIOWrapper(archive.open(name, "w"), "utf-8") as part:
                part.writelines(pieces)


def write_xlsx(path: Path, rows: Iterable[str], strings: Iterable[str] = ()) -> None:
    start = "<worksheet><sheetData>" + xlsx_row(1, ["ПІБ"]) + xlsx_row(2, [NAME])
    link = (
        f'<Relationships><Relationship Id="a" Type="worksheet" Target="/{SHEET}"/>'
        '<Relationship Id="b" Type="sharedStrings" Target="strings.xml"/></Relationships>'
    )
    parts = {
        "xl/workbook.xml": ['<workbook><sheets><sheet name="Sheet1" id="a"/></sheets></workbook>'],
        "xl/_rels/workbook.xml.rels": [link],
        "xl/strings.xml": itertools.chain(["<sst>"], (f"<si><t>{s}</t></si>" for s in strings), ["</sst>"]),
        SHEET: itertools.chain([start], rows, ["</sheetData></worksheet>"]),
    }
    write_archive(path, parts)


def xlsx_row(number: int, texts: Iterable[str]) -> str:
    cells = "".join(f'<c t="inlineStr"><is><t>{text}</t></is></c>' for text in texts)
    return f'<row r="{number}">{cells}</row>'


def write_ods(path: Path, rows: Iterable[str]) -> None:
    start = "<table:table>" + ods_row(["ПІБ"]) + ods_row([NAME])
    write_archive(path, {"content.xml": itertools.chain([start], rows, ["</table:table>"])})


def ods_row(texts: Iterable[str], repeats: int = 1) -> str:
    cells = "".join(f"<table:table-cell><text:p>{text}</text:p></table:table-cell>" for text in texts)
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'


def docx_rows(rows: Iterable[list[str]]) -> Iterator[str]:
    yield "<w:tbl>"
    for texts in rows:
        yield "<w:tr>" + "".join(f"<w:tc><w:p><w:t>{text}</w:t></w:p></w:tc>" for text in texts) + "</w:tr>"
    yield "</w:tbl>"


def students(count: int = 200_001) -> Iterator[list[str]]:
    return ([NAME, f"{number:06}", "МЕХ-2001", f"s{number}@example.org", "90"] for number in range(count))


def lines(count: int = 200_001) -> Iterator[str]:
    return (";".join(row) + "\n" for row in students(count))


def xlsx_students(count: int = 200_001) -> Iterator[str]:
    return (xlsx_row(number, row) for number, row in enumerate(students(count), start=3))


def megabytes(count: int, letter: str = "a") -> Iterator[str]:
    return itertools.repeat(letter * 2**20, count)


def formatted_rows() -> Iterator[str]:
    return (f'<row r="{n}"><c r="A{n}" s="1"/><c r="B{n}" s="1"/></row>' for n in range(3, 1_048_577))


def write_late_long_cell(path: Path) -> None:
    write_xlsx(path, itertools.chain(xlsx_students(199_000), [xlsx_row(199_003, [LONG_CELL])]))


def write_late_long_shared_string(path: Path) -> None:
    """As Excel saves it: each row points to two texts of its own."""
    strings = itertools.chain((text for row in students(199_000) for text in row[1::2]), [LONG_CELL] * 2)
    rows = (
        f'<row r="{n + 3}"><c t="s"><v>{2 * n}</v></c><c t="s"><v>{2 * n + 1}</v></c></row>'
        for n in range(199_001)
    )
    write_xlsx(path, rows, strings)


LONG_CELL = "я" * 20_001
FAR_CELL = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
HUGE_CELL = itertools.chain(['<row><c t="inlineStr"><is><t>'], megabytes(400), ["</t></is></c></row>"])
# The first case is the baseline. Each is: its name, the words that the answer must hold, and its writer.
CASES = [
    ("xlsx of one student", "read 1", lambda path: write_xlsx(path, [])),
    ("file of 51 MB", "50 MB", lambda path: write_text(path, megabytes(51))),
    ("xlsx of 501 MB unpacked", "500 MB", lambda path: write_xlsx(path, megabytes(501, " "))),
    ("csv of 200,001 rows", "200,000", lambda path: write_text(path, lines())),
    ("csv of 49 MB in cp1251", "200,000", lambda path: write_text(path, lines(780_000), "cp1251")),
    ("xlsx of 200,001 rows", "200,000", lambda path: write_xlsx(path, xlsx_students())),
    ("ods of 200,001 rows", "200,000", lambda path: write_ods(path, map(ods_row, students()))),
    ("ods, a row repeated a million times", "200,000", lambda path: write_ods(path, [ods_row("a", 10**6)])),
    ("docx of 200,001 rows", "200,000",
     lambda path: write_archive(path, {"word/document.xml": docx_rows(students())})),
    ("csv, one line of 48 MB", "1,000", lambda path: write_text(path, itertools.repeat("a;" * 2**19, 48))),
    ("xlsx of 1,001 columns", "1,000", lambda path: write_xlsx(path, [xlsx_row(3, "a" * 1001)] * 1000)),
    ("csv, one cell of 49 MB", "20,000", lambda path: write_text(path, megabytes(49))),
    ("xlsx, one cell of 400 MB", "20,000", lambda path: write_xlsx(path, HUGE_CELL)),
    ("xlsx, a long cell after 199,000 rows", "20,000", write_late_long_cell),
    ("  the same with shared strings", "20,000", write_late_long_shared_string),
    ("a question of 100,000 lines", "20,000",
     lambda path: write_text(path, ["1. Опишіть\n", "будову двигуна та його основних систем\n" * 100_000])),
    ("xlsx with a value in XFD1048576", "read 1", lambda path: write_xlsx(path, [FAR_CELL])),
    ("xlsx with a million formatted rows", "read 1", lambda path: write_xlsx(path, formatted_rows())),
]  # fmt: skip


def main() -> int:
    print(f"{'Input':42}{'clock, s':>9}{'CPU, s':>8}{'× first':>9}{'MB':>6}")
    baseline, misses = 0.0, 0
    for name, expected, write in CASES:
        path = Path("questions.txt" if "question" in name else "table")
        write(path)
        seconds, busy, peak = python(READ_QUESTIONS if "question" in name else READ, path)
        answer, baseline = OUTPUT.read_text(), baseline or busy
        holds = expected in answer and busy <= TARGET_SECONDS and peak <= TARGET_MEGABYTES
        misses += not holds
        verdict = "" if holds else f"  MISSED: {answer.strip()[:100]}"
        print(f"{name:42}{seconds:9.2f}{busy:8.2f}{busy / baseline:9.1f}{peak:6.0f}{verdict}", flush=True)
    return bool(misses)
