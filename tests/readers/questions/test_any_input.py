"""Whatever a file holds, reading it ends in questions or in our own error."""

import json
import zipfile
from contextlib import suppress
from functools import cache
from io import BytesIO

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examadmin.domain.banks.faults import check_questions
from examadmin.domain.banks.questions import Question
from examadmin.errors import ExamAdminError
from examadmin.services.banks.to_moodle import export_questions
from tests.readers.questions.reading import image, read
from tests.readers.questions.test_moodle_formats import BANK
from tests.readers.questions.test_word_and_sheets import ROWS, add_item, define_list, saved, workbook

PIECES = [
    "1. ",
    "2. ",
    "1) ",
    "2 ",
    "1.1 ",
    "а) ",
    "б) ",
    "B. ",
    "*",
    "**",
    "+ ",
    "- ",
    "# ",
    "## ",
    "> ",
    "@ ",
    "Вал",
    "вал-",
    "Тема 1",
    "Відповіді",
    "Відповідь: ",
    "ANSWER: ",
    "Метод: x",
    "Складність: ",
    "Питання",
    "1 – б",
    "; ",
    "?",
    ":",
    "::",
    "{",
    "}",
    "=",
    "~",
    "%50%",
    "->",
    "#",
    "####",
    "..",
    "±",
    "7,5",
    "²",
    "٣",
    "İ",
    "[html]",
    "<sup>",
    "<![",
    "&#",
    "\\",
    "![](",
    ")",
    "---",
    "$CATEGORY:",
    "//",
    "\t",
    "\xad",
    "\u2028",
    "\x0c",
    "\n",
    "\n",
    "\n",
    "\n\n",
]
soup = st.lists(st.sampled_from(PIECES), max_size=40).map("".join)


def read_safely(data, name="bank.txt", **choices):
    with suppress(ExamAdminError):
        found = [question for each in read(data, name, **choices).lists for question in each.questions]
        assert [Question.from_data(json.loads(json.dumps(each.to_data()))) for each in found] == found
        check_questions(found)
        for format in ("moodle-xml", "gift"):
            export = export_questions(found, format)
            assert sum(len(each.questions) for each in read(export.data).lists) == export.questions


def spliced(data, at, length, insert):
    at %= len(data)
    return data[:at] + insert + data[at + length :]


@pytest.mark.parametrize("format", ["", "text", "gift", "aiken", "mytestx", "table"])
@settings(max_examples=100)
@given(soup)
def test_scraps_of_every_syntax(format, text):
    read_safely(text.encode(), format=format)


@given(st.binary(max_size=200), st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", b"<quiz>", b"1. "]))
def test_bytes(data, start):
    read_safely(start + data)


@pytest.mark.parametrize("format", ["moodle-xml", "gift"])
@settings(max_examples=60)
@given(st.integers(0, 9999), st.integers(0, 30), st.sampled_from(PIECES))
def test_damaged_exports(format, at, length, insert):
    read_safely(spliced(export_questions(BANK, format).data, at, length, insert.encode()))


@cache
def office_file(name):
    if name == "bank.xlsx":
        return workbook(Аркуш=ROWS)
    document = docx.Document()
    define_list(document, 71)
    add_item(document, "Що це?", 71).add_run().add_picture(BytesIO(image()))
    add_item(document, "вал", 71, 1)
    add_item(document, "вісь", 71, 1)
    return saved(document)


@pytest.mark.parametrize("name", ["bank.docx", "bank.xlsx"])
@settings(max_examples=30)
@given(st.integers(0, 99), st.integers(0, 99_999), st.integers(0, 9), st.sampled_from([b"", b"x", b"-9"]))
def test_damaged_office_files(name, part, at, length, insert):
    read_safely(spliced(office_file(name), at, length, insert), name)
    buffer = BytesIO()
    with zipfile.ZipFile(BytesIO(office_file(name))) as whole, zipfile.ZipFile(buffer, "w") as damaged:
        for index, member in enumerate(whole.namelist()):
            data = whole.read(member)
            damaged.writestr(
                member, spliced(data, at, length, insert) if index == part % len(whole.namelist()) else data
            )
    read_safely(buffer.getvalue(), name)
