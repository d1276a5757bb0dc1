from dataclasses import replace
from decimal import Decimal
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examadmin.domain.banks.questions import Kind, Option, Pair, Picture, Question, true_false_options
from examadmin.errors import InputError
from examadmin.services.banks.to_moodle import export_questions
from tests.readers.questions.reading import image, notices, options, questions, read

FORMATS = ["moodle-xml", "gift"]
# The positive weights that Moodle offers; their negatives and 0 are allowed too.
MOODLE_WEIGHTS = (
    "100 90 83.33333 80 75 70 66.66667 60 50 40 33.33333 30 25 20 16.66667 14.28571 12.5 11.11111 10 5"
)


def choice(kind, marks, text="Що з цього?"):
    return Question(
        kind, "Вали / осі", text, tuple(Option(f"варіант {n}", mark == "+") for n, mark in enumerate(marks))
    )


BANK = [
    Question(
        Kind.OPEN, "Вали / осі", "Чому a < b & {c} = ~d: #1?\nДругий рядок \\n", explanation="Бо <так>."
    ),
    replace(choice(Kind.SINGLE, "-+--"), difficulty=3, picture=Picture("вал 1.png", image())),
    choice(Kind.MULTIPLE, "+-++"),
    choice(Kind.MULTIPLE, "+--"),
    Question(Kind.TRUE_FALSE, "Пас", "Пас ковзає.", true_false_options(False), explanation="Див. лекцію."),
    Question(Kind.SHORT, "Пас", "Формула?", answers=("a*b", "F=ma")),
    Question(Kind.MATCHING, "Пас", "Доберіть.", pairs=(Pair("a -> b", "x"), Pair("%5%", "y"), Pair("", "z"))),
    Question(Kind.NUMERIC, "Пас", "Швидкість?", value=Decimal("-7.93"), tolerance=Decimal("0.1"), unit="м/с"),
    Question(Kind.METHOD, "Пас", "Розрахуйте.", method="v-belt", steps=("d2", "L")),
]


@pytest.mark.parametrize("format", FORMATS)
def test_export_then_import_returns_the_same_questions(format):
    file = read(export_questions(BANK, format).data)
    assert (file.format, questions(file), notices(file)) == (format, BANK, [])


words = (
    st.text("аЇb1 \\~=#{}:%[]<>&;/*-$\"'n", min_size=1, max_size=12)
    .map(lambda text: " ".join(text.split()))
    .filter(bool)
)


@pytest.mark.parametrize("format", FORMATS)
@settings(max_examples=80)
@given(words, words, words)
def test_any_signs_survive_the_round_trip(format, stem, first, second):
    bank = [
        Question(Kind.SINGLE, "Вали", stem, (Option(first, True), Option(second)), explanation=second),
        Question(Kind.MULTIPLE, "Вали", stem, (Option(first, True), Option(second, True))),
        Question(Kind.MATCHING, "Вали", stem, pairs=(Pair(first, second), Pair(second, first))),
        Question(Kind.SHORT, "Вали", stem, answers=(first.replace("->", "-"),)),
    ]
    assert questions(read(export_questions(bank, format).data)) == bank


def test_the_xml_has_the_documented_shape():
    data = export_questions(BANK, "moodle-xml").data
    assert data.startswith(b'<?xml version="1.0" encoding="UTF-8"?>\n<quiz>')
    category, essay, single, multiple, _one, _category, truth, short, matching, numeric, _method = quiz = (
        ElementTree.fromstring(data)
    )
    assert category.findtext("category/text") == "$course$/top/Вали // осі"
    for element in quiz.iterfind("question[name]"):
        assert element.findtext("name/text") and element.findtext("questiontext[@format='html']/text")
    types = [element.get("type") for element in (essay, single, truth, short, matching, numeric)]
    assert types == ["essay", "multichoice", "truefalse", "shortanswer", "matching", "numerical"]
    assert "a &lt; b &amp; {c}" in essay.findtext("questiontext/text")
    assert (single.findtext("single"), multiple.findtext("single")) == ("true", "false")
    assert '"@@PLUGINFILE@@/%D0%B2%D0%B0%D0%BB%201.png"' in single.findtext("questiontext/text")
    assert single.find("questiontext/file").attrib == {"name": "вал 1.png", "path": "/", "encoding": "base64"}
    assert [(each.findtext("text"), each.get("fraction")) for each in truth.iter("answer")] == [
        ("true", "0"),
        ("false", "100"),
    ]
    assert [each.findtext("answer/text") for each in matching.iter("subquestion")] == ["x", "y", "z"]
    assert (numeric.findtext("answer/text"), numeric.findtext("answer/tolerance")) == ("-7.93", "0.1")


@pytest.mark.parametrize("right", range(1, 11))
def test_only_weights_that_moodle_allows_are_written(right):
    data = export_questions([choice(Kind.MULTIPLE, "+" * right + "-" * (13 - right))], "moodle-xml").data
    weights = [answer.get("fraction") for answer in ElementTree.fromstring(data).iter("answer")]
    assert {weight.lstrip("-") for weight in weights} <= set(MOODLE_WEIGHTS.split())
    assert sum(map(float, weights[:right])) == pytest.approx(100, abs=0.001)


@pytest.mark.parametrize("format", FORMATS)
def test_what_moodle_would_refuse_is_left_out_by_name(format):
    export = export_questions(
        [choice(Kind.SINGLE, "--"), choice(Kind.SINGLE, "+-"), choice(Kind.MULTIPLE, "+" * 11)], format
    )
    assert export.questions == 1
    assert [notice.place for notice in export.notices] == [
        "“Вали / осі”, question 1",
        "“Вали / осі”, question 3",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Чому F \\= ma? {=закон ~випадок}",
        "::Назва::Чому F \\= ma?{\n~%100%закон\n\n~%0%випадок\n}",
        "// примітка\nЧому F = ma?\n{\n  =закон\n  ~випадок\n}",
        "Чому F = ma?\nA. закон\nB. випадок\nANSWER: A",
        "Чому F = ma?\nА) закон\nБ) випадок\nANSWER: А",
        "Чому F = ma?\nА. закон\nБ. випадок\nANSWER: A",
        "Чому F = ma?\nа) закон\nб) випадок\nВідповідь: а",
        "#Чому F = ma?\n+закон\n-випадок",
    ],
)
@pytest.mark.parametrize("between", ["\n", "\n\n"])
def test_gift_aiken_and_mytestx_spellings_give_the_same_question(text, between):
    expected = Question(Kind.SINGLE, "bank", "Чому F = ma?", (Option("закон", True), Option("випадок")))
    assert questions(read(text + between + text)) == [expected, expected]


def test_gift_ranges_gaps_and_faults():
    file = read(
        "Скільки? {#1..2}\n\nВал {=передає ~тримає} момент.\n\n"
        "Опис без відповіді\n\nСкільки? {#два}\n\nА? {=так\n"
    )
    number, gap = questions(file)
    assert (number.value, number.tolerance) == (Decimal("1.5"), Decimal("0.5"))
    assert (gap.text, options(gap)) == ("Вал _____ момент.", ["*передає", "тримає"])
    assert [notice.split(": The question is left out")[0] for notice in notices(file)] == [
        f"bank.txt, line {n}" for n in (5, 7, 9)
    ]


def test_xml_kinds_that_cannot_be_held_are_reported_by_line():
    file = read("""
        <quiz>
        <question type="essay"><questiontext><text>м&lt;sup&gt;2&lt;/sup&gt;</text></questiontext></question>
        <question type="cloze"><name><text>Пропуски</text></name></question>
        </quiz>""")
    assert questions(file)[0].text == "м²"
    assert notices(file)[0].startswith("bank.txt, line 3: The question is left out: “Пропуски”")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("<quiz>\n<question>\n</quiz>", "line 3: the XML is broken"),
        ('<?xml version="1.0"?><!DOCTYPE quiz [<!ENTITY a "b">]><quiz>&a;</quiz>', "entities"),
        ('<?xml version="1.0"?><book/>', "not Moodle's"),
    ],
)
def test_unusable_xml_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
