"""Every format, encoding and delimiter gives the same rows."""

from datetime import datetime

import docx
import pytest
from openpyxl.styles import Font

from examadmin.errors import InputError
from examadmin.readers.source import ReadOptions, Source
from examadmin.readers.tables.files import read_sheets
from tests.readers.tables import saved
from tests.readers.tables.saved import Error, Formatted, Formula, ods, text, typed, webpage, word, xls, xlsx
from tests.readers.tables.uses import (
    MARKS,
    TABLE,
    changed,
    entry_uses,
    every_use,
    marks,
    places,
    refusal,
    roster,
    without,
)

SPREADSHEETS = [xlsx, xls, ods]
SHEET = "xl/worksheets/sheet1.xml"


def texts(source, **options):
    return [
        list(row.texts.values())
        for sheet in read_sheets(source, ReadOptions(**options))
        for row in sheet.rows
    ]


@every_use
@pytest.mark.parametrize("save", [*SPREADSHEETS, word, text, webpage])
def test_the_format_is_told_by_content_whatever_the_name(use, save):
    assert use.read(Source("renamed.xls", save(TABLE).data)) == use.expected


@every_use
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "koi8-u", "cp866"]
)
def test_encodings_delimiters_and_line_ends(use, encoding):
    rows = changed(A1="N", D1="Залікова книжка")  # koi8-u has no №.
    if encoding == "cp866":  # It has no і, so people type the Latin one.
        rows = [[saved.shown(value).replace("і", "i").replace("І", "I") for value in row] for row in rows]
    for delimiter in ";,\t|":
        for line_end in ("\n", "\r\n", "\r", "\r\r\n"):
            assert use.read(text(rows, delimiter, encoding, line_end)) == use.expected


@pytest.mark.parametrize(
    "content",
    [
        "sep=;\nПІБ;T1, Н·м\nШевчук Олена;26,7\n",
        'ПІБ, "T1, Н·м" \nШевчук Олена, "26,7" ',
        "ПІБ;T1, Н·м;;;\n;;;;\n Шевчук Олена ;26,7;;;\n\x1a",
        'ПІБ;T1, Н·м\nШевчук Олена;="26,7"',
    ],
)
def test_dialects_of_csv(content):
    assert texts(typed(content)) == [["ПІБ", "T1, Н·м"], ["Шевчук Олена", "26,7"]]


@every_use
def test_a_record_book_saved_as_a_fraction(use):
    assert use.read(text(changed(D4="20315.0"))) == use.expected


@pytest.mark.parametrize("row", ["Шевчук Олена,74,5,80", "Шевчук Олена,74,5,"])
def test_an_unquoted_decimal_comma_does_not_shift_marks(row):
    error = refusal(marks, typed(f"ПІБ,1,2\nІваненко Іван,90,90\n{row}\n"))
    assert places(error) == ["row 3"]


def test_an_unclosed_quotation_mark_does_not_swallow_rows():
    assert "row 2: a quotation mark" in str(
        refusal(marks, typed('ПІБ;1\n"Іваненко Іван;90\nШевчук Олена;80\n'))
    )


@every_use
@pytest.mark.parametrize("save", SPREADSHEETS)
def test_a_record_book_is_kept_as_shown(use, save):
    rows = changed(D2=Formatted(417, "00000", "00417"), D3=Formatted(19022, r"00\-000", "19-022"), D4=20315)
    assert use.read(save(rows if use.read is roster else without("B", rows=rows))) == use.expected


@pytest.mark.parametrize("save", SPREADSHEETS)
def test_numbers_keep_their_precision_and_lose_binary_noise(save):
    row = [0.1 + 0.2, Formatted(7.9345, "0.0", "7,9"), 3e-15, 1.5e17, Formatted(0.07, "0%", "7%"), -3.5]
    assert texts(save([row])) == [["0.3", "7.9345", "0.000000000000003", "150000000000000000", "7%", "-3.5"]]


@every_use
@pytest.mark.parametrize(
    ("save", "value", "cause"),
    [
        *((save, Error(), "#DIV/0!") for save in (*SPREADSHEETS, text)),
        (xlsx, Formula("=80+5"), "no saved value"),
        (ods, Formula("=80+5"), "no saved value"),
        *((save, datetime(2026, 3, 7), "2026-03-07") for save in SPREADSHEETS),
    ],
)
def test_errors_unsaved_formulas_and_dates_name_their_cell(use, save, value, cause):
    cell = "D3" if use.read is roster else "E3" if use is MARKS else "G3"
    error = refusal(use.read, save(changed(**{cell: value})))
    assert places(error) == [cell]
    assert cause in str(error)


@entry_uses
@pytest.mark.parametrize("mangled", ["07.бер", "7-Mar", "січ.25", "07.03.2026", "2026-03-07"])
def test_a_number_that_excel_turned_into_a_date_before_saving_as_csv(use, mangled):
    assert "where a number is expected" in str(refusal(use.read, text(changed(E2=mangled, G2=mangled))))


def test_a_formula_gives_its_saved_value_but_not_a_placeholder_zero():
    def with_value(cell):
        source = xlsx(changed(E2=Formula("=80+5")))
        empty = saved.parts_of(source)[SHEET].decode().partition('<c r="E2"')[2].partition("</c>")[0]
        return saved.replaced(source, SHEET, f'<c r="E2"{empty}', f'<c r="E2"{cell}')

    zero = with_value("><f>80+5</f><v>0</v>")
    assert marks(with_value("><f>80+5</f><v>85</v>"))[1][0] == 85
    assert marks(with_value(' t="str"><f>""</f><v></v>'))[1][0] is None
    assert places(refusal(marks, zero)) == ["E2"]
    assert marks(saved.replaced(zero, "xl/workbook.xml", 'fullCalcOnLoad="1"', ""))[1][0] == 0


@every_use
def test_a_huge_but_nearly_empty_used_range_is_simply_read(use):
    def stray(book):
        book.active["XFD1048576"] = "x"
        book.active["XFC1048575"].font = Font(bold=True)

    padding = '<table:table-row table:number-rows-repeated="1048000">'
    padding += '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    assert use.read(xlsx(TABLE, edit=stray)) == use.expected
    assert use.read(ods(TABLE, after=padding)) == use.expected


def test_xlsx_with_prefixes_inline_strings_and_no_cell_addresses():
    cells = '<x:c/><x:c t="inlineStr"><x:is><x:r><x:t>Шев</x:t></x:r><x:r><x:t>чук</x:t></x:r></x:is></x:c>'
    content = (
        f'<x:worksheet xmlns:x="x"><x:sheetData><x:row/><x:row>{cells}</x:row></x:sheetData></x:worksheet>'
    )
    (sheet,) = read_sheets(saved.zipped("a.xlsx", saved.parts_of(xlsx(TABLE)) | {SHEET: content}))
    assert sheet.cell(sheet.rows[0], 1) == ("a.xlsx, Sheet1, B2", "Шевчук")


def test_a_comment_in_ods_is_not_part_of_the_cell():
    note = "<office:annotation><text:p>ask</text:p></office:annotation><text:p>a<text:s/>b</text:p>"
    assert texts(saved.replaced(ods([["x"]]), "content.xml", "<text:p>x</text:p>", note)) == [["a b"]]


def test_a_power_in_word_stays_a_power():
    document = docx.Document()
    paragraph = document.add_table(1, 1).cell(0, 0).paragraphs[0]
    paragraph.add_run("2,4·10")
    paragraph.add_run("3").font.superscript = True
    assert texts(saved.saved(document, "a.docx")) == [["2,4·10³"]]


def test_a_hidden_sheet_is_read_only_when_named():
    source = xlsx(
        {"Now": [["new"]], "Old": [["old"]]}, edit=lambda book: setattr(book["Old"], "sheet_state", "hidden")
    )
    assert texts(source) == [["new"]]
    assert texts(source, sheet="old") == texts(source, sheet="2") == [["old"]]
    assert "Did you mean “Now”?" in str(refusal(texts, source, sheet="Nov"))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b" \n;;\n", "empty"),
        (b"%PDF-1.7", "not a table"),
        (b"\x7fELF\x02\x01\x01\x00\x55\x66\x77\x12\x13", "not text"),
        (xlsx(TABLE).data[:900], "damaged"),
        (xls(TABLE).data[:900], "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"\xd0\xcf\x11\xe0" + "WordDocument".encode("utf-16-le"), "docx"),
        (saved.zipped("", {"photo.jpg": ""}).data, "not a table"),
        (saved.zipped("", {"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}).data, "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_a_table_gets_a_plain_message(data, cause):
    assert cause in str(refusal(texts, Source("file", data)))


def test_a_path_that_cannot_be_read(tmp_path):
    (tmp_path / "група.csv").write_bytes(b"1")
    assert Source.from_path(tmp_path / "група.csv") == Source("група.csv", b"1")
    with pytest.raises(InputError, match=r"no such file. Did you mean “група.csv”"):
        Source.from_path(tmp_path / "група.cvs")
    with pytest.raises(InputError, match="folder"):
        Source.from_path(tmp_path)
