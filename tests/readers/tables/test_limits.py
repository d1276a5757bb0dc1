import struct

import pytest

from examadmin.errors import InputError
from examadmin.readers import limits
from examadmin.readers.source import Source
from examadmin.readers.tables.files import read_sheets
from tests.readers.tables import saved
from tests.readers.tables.saved import ods, text, typed, word, xls, xlsx
from tests.readers.tables.uses import TABLE, changed, every_use, refusal


def test_a_file_over_50_mb(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(50 * 2**20 + 1)
    with pytest.raises(InputError, match="limit of 50 MB"):
        Source.from_path(tmp_path / "large.csv")


@every_use
@pytest.mark.parametrize("save", [xlsx, ods, word])
def test_over_500_mb_unpacked(use, save):
    data = bytearray(save(TABLE).data)
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, 500 * 2**20)  # The last part's stated size.
    assert "limit of 500 MB" in str(refusal(use.read, Source("large", bytes(data))))


@pytest.fixture(scope="module", params=["csv", "xlsx", "ods"])
def too_long(request):
    extra = 200_001 - len(TABLE)
    if request.param == "csv":
        return Source("long.csv", text(TABLE).data + b"1\n" * extra)
    if request.param == "ods":
        row = f'<table:table-row table:number-rows-repeated="{extra}">{saved.ods_cell(1)}</table:table-row>'
        return ods(TABLE, after=row)
    rows = "<row><c><v>1</v></c></row>" * extra
    return saved.replaced(xlsx(TABLE), "xl/worksheets/sheet1.xml", "</sheetData>", rows + "</sheetData>")


@every_use
def test_over_200_000_rows(use, too_long):
    assert "limit of 200,000 rows" in str(refusal(use.read, too_long))


@pytest.mark.parametrize("save", [text, xlsx, xls, ods, word, saved.webpage])
def test_the_last_row_within_the_limit_is_read(save, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", len(TABLE))
    assert len(read_sheets(save(TABLE))[0].rows) == len(TABLE)
    assert "rows" in str(refusal(read_sheets, save([*TABLE, [1]])))


@every_use
@pytest.mark.parametrize("save", [text, xlsx, ods])
def test_over_1000_columns(use, save):
    def widened(width):
        return save([TABLE[0] + ["-"] * (width - len(TABLE[0])), *TABLE[1:]])

    assert use.read(widened(1000)) == use.expected
    assert "limit of 1,000 columns" in str(refusal(use.read, widened(1001)))


@every_use
@pytest.mark.parametrize("save", [text, xlsx, xls, ods, word])
def test_over_20_000_characters_in_a_cell(use, save):
    assert use.read(save(changed(A3="я" * 20_000))) == use.expected
    assert "A3: a cell is over the limit of 20,000 characters" in str(
        refusal(use.read, save(changed(A3="я" * 20_001)))
    )


def test_a_long_cell_far_down_a_large_sheet_is_refused_before_the_rows_above_are_read():
    unreadable = '<row r="9"><c r="A9"><v>not a number</v></c></row>'
    filler = "".join(f'<row r="{n}"><c r="A{n}"><v>1</v></c></row>' for n in range(10, 100_000))
    long = f'<row r="100000"><c r="B100000" t="inlineStr"><is><t>{"я" * 20_001}</t></is></c></row>'
    rows = unreadable + filler + long + "</sheetData>"
    source = saved.replaced(xlsx(TABLE), "xl/worksheets/sheet1.xml", "</sheetData>", rows)
    assert "B100000: a cell is over the limit" in str(refusal(read_sheets, source))


def test_a_cell_or_a_line_far_past_its_limit():
    assert "20,000 characters" in str(refusal(read_sheets, typed("a;" + "b" * 200_000)))
    assert "1,000 columns" in str(refusal(read_sheets, typed("a;" * 20_000)))
    assert "20,000 characters" in str(refusal(read_sheets, ods([["b" * 1_100_000]])))
