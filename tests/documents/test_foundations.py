import csv
from datetime import date
from decimal import Decimal
from fractions import Fraction
from io import BytesIO, StringIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader
from reportlab.pdfbase.pdfmetrics import getFont

from examadmin.documents.delimited import build_csv
from examadmin.documents.notation import format_number, long_date
from examadmin.documents.pdf.fields import Field, Signer, ending_with, signatures
from examadmin.documents.pdf.fonts import BOLD_ITALIC, REGULAR, FormCanvas, Run, printable, runs
from examadmin.documents.pdf.layout import HEADING, Column, picture, table, text
from examadmin.documents.pdf.pages import Section, build_pdf
from examadmin.documents.pdf.typesetting import Typesetter
from examadmin.documents.workbook import Book, SheetColumn
from examadmin.i18n import use_language
from tests.documents.reading import pages, text_of, workbook

COLUMNS = [Column("Number", 1), Column("Name", 4, "left")]


def pdf(*story):
    return build_pdf([Section(story, numbered=False)], title="test")


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("Ґ Є І Ї ґ σ ψ ’", "Ґ Є І Ї ґ σ ψ ’"),
        ("⌀20", "Ø20"),
        ("20℃", "20°C"),
        ("АІ\u201121", "АІ-21"),
        ("10⁻³", "10^−³"),
        ("中", "[U+4E2D]"),
        ("а\x00\u200bб\r\nв", "аб\nв"),
    ],
)
def test_a_character_prints_as_itself_a_look_alike_or_its_code(typed, printed):
    assert printable(typed) == printed


def test_raised_and_lowered_characters_become_levels():
    assert runs("n₁, хв⁻¹") == [Run("n"), Run("1", -1), Run(", хв"), Run("−1", 1)]


@settings(max_examples=60)
@given(st.text(max_size=30))
def test_any_text_has_glyphs_and_goes_into_both_formats(typed):
    for font in (REGULAR, BOLD_ITALIC):
        glyphs = getFont(font).face.charToGlyph
        assert all(ord(each) in glyphs for run in runs(typed) for each in run.text.replace("\n", ""))
    text(typed).wrap(200, 800)
    book = Book(typed)
    book.sheet(typed, [SheetColumn("a", 5)]).row([typed])
    assert workbook(book.to_bytes()).active["A1"].data_type != "f"


def test_markup_in_text_is_printed_as_typed():
    typed = '<b>a &amp; <img src="x"/>'
    printed = text_of(pdf(text(typed), Field("Label", typed), table(COLUMNS, [["1", typed + " word" * 30]])))
    assert printed.count(typed) == 3


def test_only_the_bundled_font_is_used():
    page = PdfReader(BytesIO(pdf(text("a"), table(COLUMNS, [["1", "b"]])))).pages[0]
    assert all(
        "Liberation" in font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values()
    )


@pytest.mark.parametrize(
    ("value", "places", "printed"),
    [
        (7.93, None, "7,93"),
        (0.1 + 0.2, None, "0,3"),
        (Decimal("1200.00"), None, "1200"),
        (Fraction(149, 2), 0, "75"),
        (2.675, 2, "2,68"),
        (-3.5, None, "−3,5"),
        (-0.001, 1, "0,0"),
    ],
)
def test_numbers_have_a_comma_and_round_half_up(value, places, printed):
    with use_language("uk"):
        assert format_number(value, places) == printed


def test_dates_in_words():
    with use_language("uk"):
        assert long_date(date(2026, 6, 10)) == "«10» червня 2026 р."
    with use_language("en"):
        assert long_date(date(2026, 12, 1)) == "01 December 2026"


@pytest.mark.parametrize("count", range(34, 43))
def test_signatures_never_stand_alone_and_the_header_repeats(count):
    rows = table(COLUMNS, [[str(number), f"row-{number}."] for number in range(count)])
    printed = pages(pdf(*ending_with([rows], signatures([Signer("Dean"), Signer("Examiner")]))))
    assert all(word in printed[-1] for word in (f"row-{count - 1}.", "Dean", "Examiner"))
    assert all("Number Name" in page for page in printed)
    assert " ".join(printed).count("row-") == count


def test_a_table_of_many_pages_has_each_row_once_and_in_order():
    rows = [[str(number), f"row-{number}."] for number in range(333)]
    printed = pages(pdf(*ending_with([table(COLUMNS, rows)], signatures([Signer("Dean")]))))
    assert [word for word in " ".join(printed).split() if word.startswith("row-")] == [row[1] for row in rows]
    assert all("Number Name" in page for page in printed)
    assert "row-332." in printed[-1] and "Dean" in printed[-1]


def test_an_ending_longer_than_a_page_still_prints():
    signers = [Signer(f"Member-{number}") for number in range(60)]
    assert text_of(pdf(*ending_with([text("Body")], signatures(signers)))).count("Member-") == 60


def test_a_heading_stays_on_the_first_page_with_a_long_table():
    printed = pages(pdf(text("Intro"), text("Heading", HEADING), table(COLUMNS, [["1", "row"]] * 60)))
    assert "Heading Number Name 1 row" in printed[0]


def test_text_longer_than_a_page_is_printed_whole():
    long = "слово " * 3000
    assert text_of(pdf(Field("Topic", long), table(COLUMNS, [["1", long]]))).count("слово") == 6000


def test_a_double_surname_breaks_at_its_hyphen():
    narrow = table(COLUMNS, [["1", "Квітка-Основ'яненко"]], width=120)
    assert "Квітка- Основ'яненко" in text_of(pdf(narrow))


@pytest.mark.parametrize("width", range(110, 400, 20))
def test_initials_stay_on_one_line_and_read_back_with_an_ordinary_space(width):
    cell = table(COLUMNS, [["1", "Заболотна-Кривошеєнко А. В.; Гайдук О. П.; Ґудзь Є. І."]], width=width)
    printed = PdfReader(BytesIO(pdf(cell))).pages[0].extract_text()
    assert all(initials in printed for initials in ("А. В.", "О. П.", "Є. І."))


def test_each_form_counts_its_own_pages():
    sections = [Section([table(COLUMNS, [["1", "a"]] * 60)], stamp="DRAFT"), Section([text("b")])]
    with use_language("en"):
        first, second, third = pages(build_pdf(sections, title="test"))
    assert ("Page 1 of 2" in first, "Page 2 of 2" in second, "Page 1 of 1" in third) == (True,) * 3
    assert "DRAFT" in second and "DRAFT" not in third


def test_a_damaged_picture_leaves_a_visible_note():
    with use_language("en"):
        assert "cannot be printed" in text_of(pdf(picture(b"\x89PNG\r\n\x1a\nbroken")))


def test_lines_on_a_canvas_wrap_and_cut_a_word_that_is_too_long():
    setter = Typesetter(FormCanvas(BytesIO()), left=0, width=52)
    # A digit of this font is half its size wide: ten to a line.
    assert len(setter.paragraph("1234 6789 1234", 10)) == 2
    assert len(setter.paragraph("1" * 25, 10)) == 3
    assert len(setter.paragraph("1\n2", 10)) == 2


def test_a_sheet_keeps_types_and_is_set_up_for_printing():
    book = Book("test")
    sheet = book.sheet("А/1", [SheetColumn(title, 12) for title in "abcdef"])
    sheet.line("Title")
    sheet.header()
    sheet.row(["=1+1", "00417", "#N/A", "a\x07b", Fraction(5, 2), date(2026, 6, 10)])
    book.sheet("а:1", [SheetColumn("a", 5)]).line("Second")
    saved = workbook(book.to_bytes())
    first = saved.worksheets[0]
    assert saved.sheetnames == ["А 1", "а 1 (2)"]
    assert [cell.data_type for cell in first[3]] == ["s", "s", "s", "s", "n", "d"]
    assert [cell.value for cell in first[3]][:5] == ["=1+1", "00417", "#N/A", "a b", 2.5]
    assert (first.freeze_panes, first.page_setup.paperSize) == ("A3", 9)
    assert first.print_area.endswith("$A$1:$F$3")


def test_csv_text_is_not_a_formula():
    data = build_csv([["=1+1", " @x", "Ґудзь, Є.", -5, None]])
    assert next(csv.reader(StringIO(data.decode("utf-8-sig")))) == ["'=1+1", "' @x", "Ґудзь, Є.", "-5", ""]
