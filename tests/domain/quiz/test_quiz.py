from decimal import Decimal
from fractions import Fraction

import pytest

from examadmin.domain.banks.questions import Kind, Option, Pair, Question
from examadmin.domain.quiz.forms import compose_forms
from examadmin.domain.quiz.items import Item, in_bank_order
from examadmin.domain.quiz.letters import read_places, split_answers, typed_in_latin
from examadmin.domain.quiz.marking import credit, key_text, read_response, with_key
from examadmin.domain.reports.statistics import cronbach_alpha
from examadmin.errors import InputError


def choice(kind, *options):
    return Question(kind, "S", "Q", tuple(Option(text.rstrip("*"), text.endswith("*")) for text in options))


SINGLE = choice(Kind.SINGLE, "one", "two*", "three", "four")
MULTIPLE = choice(Kind.MULTIPLE, "one*", "two*", "three", "four")
TRUE_FALSE = choice(Kind.TRUE_FALSE, "Так", "Ні*")
MATCHING = Question(Kind.MATCHING, "S", "Q", pairs=(Pair("P", "kW"), Pair("T", "N·m"), Pair("", "rpm")))
SHORT = Question(Kind.SHORT, "S", "Q", answers=("черв'як", "шнек"))
NUMERIC = Question(Kind.NUMERIC, "S", "Q", value=Decimal("12.7"), tolerance=Decimal("0.1"), unit="мм")


@pytest.mark.parametrize(
    ("typed", "place"),
    [("a", 0), ("А)", 0), ("A", 0), ("1", 0), ("б", 1), ("b", 1), ("В", 2), ("в", 2), ("c", 2), ("D", 3)],
)
def test_an_option_is_read_however_it_is_typed(typed, place):
    assert read_places(typed, 4) == [place]


def test_a_capital_b_is_read_by_the_rows_alphabet_or_asked_about():
    assert read_places("B", 4, latin=typed_in_latin(["A", "B", "D"])) == [1]
    assert read_places("В", 4, latin=typed_in_latin(["А", "В", "Г"])) == [2]
    for letter, row in (("B", ["Б", "B", "Г"]), ("B", ["A", "B"]), ("В", ["C", "В", "D"])):
        with pytest.raises(InputError, match="Latin or a Cyrillic"):
            read_places(letter, 4, latin=typed_in_latin(row))


@pytest.mark.parametrize(
    "line", ["аб-г", "аб -г", "а б - г", "а, б, -, г", "а;б;;г", "а; б; ; г;", "1а 2б 4г", "4-г; 1-а; 2-б"]
)
def test_a_line_of_answers_is_split_by_question(line):
    assert split_answers(line, 4) == ["а", "б", "", "г"]


@pytest.mark.parametrize("line", ["абг", "аб-га", "1а 1б 2в", "1а 5б", "1а 2б 3в 4г 5а", "1а 1б", "а бв г"])
def test_a_line_that_would_shift_the_answers_is_refused(line):
    with pytest.raises(InputError):
        split_answers(line, 4)


@pytest.mark.parametrize(
    ("question", "typed", "earned"),
    [
        (SINGLE, "б", 1),
        (SINGLE, "аб", 0),
        (SINGLE, "", 0),
        (MULTIPLE, "б, а", 1),
        (MULTIPLE, "а", Fraction(1, 2)),
        (MULTIPLE, "ав", 0),
        (MULTIPLE, "абвг", 0),
        (TRUE_FALSE, "ні", 1),
        (TRUE_FALSE, "а", 0),
        (MATCHING, "аб", 1),
        (MATCHING, "2б 1а", 1),
        (MATCHING, "ав", Fraction(1, 2)),
        (MATCHING, "-б", Fraction(1, 2)),
        (SHORT, " Черв’як. ", 1),
        (SHORT, "гвинт", 0),
        (NUMERIC, "12,8", 1),
        (NUMERIC, "12,81", 0),
        (NUMERIC, "1,27 см", 1),
        (NUMERIC, "12,7 кг", 0),
    ],
)
def test_each_kind_of_question_is_marked(question, typed, earned):
    assert credit(question, read_response(in_bank_order(1, question), typed)) == earned


def test_letters_are_those_of_the_students_own_form():
    item = Item(1, SINGLE, (3, 2, 0, 1))
    assert (key_text(item, {}), credit(SINGLE, read_response(item, "г"))) == ("г", 1)
    assert key_text(item, {1: with_key(SINGLE, "аб")}) == "в|г"


def test_a_numeric_key_is_corrected_with_or_without_its_tolerance():
    assert (with_key(NUMERIC, "13").value, with_key(NUMERIC, "13").tolerance) == (13, Decimal("0.1"))
    assert with_key(NUMERIC, "13 ± 0,5").tolerance == Decimal("0.5")
    assert with_key(NUMERIC, "12,5±5%").tolerance == Decimal("0.625")
    with pytest.raises(InputError):
        with_key(NUMERIC, "багато")


@pytest.mark.parametrize("option", ["Усі вищезазначені", "Немає вірної відповіді", "None of these"])
def test_an_option_about_the_others_stays_last(option):
    question = choice(Kind.SINGLE, "сталь*", option, "чавун", "бронза")
    assert {form[0].order[-1] for form in compose_forms([question], 1, 20, "seed")} == {1}


def test_a_plus_is_refused_rather_than_read_as_a_blank():
    with pytest.raises(InputError):
        read_response(in_bank_order(1, TRUE_FALSE), "+")


@pytest.mark.parametrize("option", ["а і б*", "Правильні 1 і 2*"])
def test_options_that_name_other_options_are_not_shuffled(option):
    question = choice(Kind.SINGLE, "сталь", "чавун", option, "бронза")
    assert {form[0].order for form in compose_forms([question], 1, 20, "seed")} == {(0, 1, 2, 3)}


def test_alpha_equals_the_classical_formula_when_everyone_has_the_same_questions():
    sheets = [(1, 1, 1), (1, 1, 0), (1, 0, 0), (0, 0, 0)]
    # Variances 3/16, 4/16 and 3/16, and 20/16 for the totals: 3/2 * (1 - 10/20).
    assert cronbach_alpha([dict(enumerate(sheet)) for sheet in sheets]) == pytest.approx(0.75)
