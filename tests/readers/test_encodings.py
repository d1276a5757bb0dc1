import random

import pytest

from examadmin.errors import InputError
from examadmin.readers.encodings import decode_text
from examadmin.readers.source import Source

SURNAMES = "Бойко Шевчук Ткач Юрченко Яцюк Мельник Гнатюк Лисенко Хоменко Щур Федоренко Цимбал Їжак Жук"
NAMES = "Іван Олена Юрій Євген Ніна Петро Яна Тарас Софія Олег Ілля Дарина Максим Зоя"


@pytest.mark.parametrize("encoding", ["cp1251", "koi8-u", "cp866"])
@pytest.mark.parametrize("case", [str, str.upper, str.lower])
def test_three_row_rosters_are_read_in_each_code_page(encoding, case):
    draw = random.Random(1)
    for _roster in range(100):
        names = [f"{draw.choice(SURNAMES.split())} {draw.choice(NAMES.split())};90" for _row in range(3)]
        text = case("\n".join(["ПІБ;1", *names]))
        if encoding == "cp866":
            text = text.replace("і", "i").replace("І", "I")
        assert decode_text(Source("a.csv", text.encode(encoding))) == text


@pytest.mark.parametrize(
    "text", ["P1;section\n4;А", "P1;section\n4;Б", "P1;section\n4;В", "№;alpha1\n1;136°"]
)
def test_one_letter_in_a_latin_table_is_read_as_windows_saves_it(text):
    assert decode_text(Source("a.csv", text.encode("cp1251"))) == text


def test_an_unclear_encoding_is_asked_for():
    source = Source("a.csv", "Name\nJürgen Müller".encode("cp1252"))
    with pytest.raises(InputError, match=r"unclear.*--encoding"):
        decode_text(source)
    assert decode_text(source, "cp1252") == "Name\nJürgen Müller"
    with pytest.raises(InputError, match="no encoding “win”"):
        decode_text(source, "win")


def test_a_byte_order_mark_outranks_the_option():
    assert decode_text(Source("a.csv", "ПІБ".encode("utf-8-sig")), "cp1251") == "ПІБ"


def test_utf8_with_a_line_in_another_encoding_names_the_line():
    with pytest.raises(InputError, match="line 3"):
        decode_text(Source("a.csv", "ПІБ\nШевчук Олена\n".encode() + "Бойко Іван".encode("cp1251")))
