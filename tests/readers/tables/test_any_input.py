"""Whatever the bytes, reading ends in a result or in our own error."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examadmin.domain.people.matching import StudentIndex
from examadmin.errors import ExamAdminError
from examadmin.readers.source import ReadOptions, Source
from examadmin.readers.tables.entries import Column, read_entries
from examadmin.readers.tables.roster import read_roster
from tests.readers.tables import saved
from tests.readers.tables.uses import STUDENTS, TABLE, marks

COLUMNS = [Column("1"), Column("T1"), Column("due", ("Термін",), "date")]
WORDS = [
    *(saved.shown(value) for row in TABLE for value in row),
    *[
        "Прізвище",
        "Ім'я",
        "Термін",
        "Позначка часу",
        "Статус",
        "Стать",
        "Email",
        "Разом",
        "Декан",
        "Група М-1",
        "T1, мм",
        "мм",
        "#N/A",
        "1/2/2026",
        ".",
        "'",
        "\u200b",
    ],
]
CELLS = st.sampled_from(WORDS) | st.text(st.characters(codec="utf-8"), max_size=6)
FILES = [save(TABLE) for save in (saved.xlsx, saved.ods, saved.word, saved.xls, saved.text, saved.webpage)]
EDITS = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.integers(0, 3),
        st.binary(max_size=2) | st.sampled_from([b"9", b"-", b"A", b"9" * 30]),
    ),
    min_size=1,
    max_size=3,
)


def read_every_way(source, options=None):
    with suppress(ExamAdminError):
        assert all(row.name and row.group for row in read_roster(source, options, "М-1").rows)
    with suppress(ExamAdminError):
        assert set(marks(source)) <= {1, 2, 3}
    for by_student in (True, False):
        with suppress(ExamAdminError):
            entries = read_entries(source, COLUMNS, options, by_student=by_student)
            assert all(set(row.cells) <= set(entries.keys) for row in entries.rows)
            entries.match(StudentIndex(STUDENTS))
            entries.refuse_problems()


def edited(data, edits):
    for share, length, new in edits:
        at = int(share * len(data))
        data = data[:at] + new + data[at + length :]
    return data


@given(st.binary(max_size=200), st.sampled_from([None, "utf-16", "cp866", "hex", "idna", "utf-7"]))
def test_any_bytes(data, encoding):
    read_every_way(Source("any", data), ReadOptions(encoding=encoding))


@given(
    st.lists(st.lists(CELLS, max_size=6), max_size=6),
    st.booleans(),
    st.dictionaries(
        st.sampled_from(["name", "surname", "group", "1"]), st.sampled_from(["A", "B", "ПІБ", ""]), max_size=2
    ),
)
def test_any_cells(rows, with_header, columns):
    read_every_way(saved.text(TABLE[:with_header] + rows), ReadOptions(columns=columns))


@pytest.mark.parametrize("source", FILES, ids=lambda source: source.name)
@settings(max_examples=30)
@given(edits=EDITS)
def test_damaged_files(source, edits):
    read_every_way(Source(source.name, edited(source.data, edits)))


@pytest.mark.parametrize(
    ("source", "part"),
    [
        (FILES[0], "xl/worksheets/sheet1.xml"),
        (FILES[0], "xl/workbook.xml"),
        (FILES[1], "content.xml"),
        (FILES[2], "word/document.xml"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@settings(max_examples=30)
@given(edits=EDITS)
def test_damaged_parts(source, part, edits):
    parts = saved.parts_of(source)
    read_every_way(saved.zipped(source.name, parts | {part: edited(parts[part], edits)}))
