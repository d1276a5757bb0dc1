import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examadmin.documents.solution.formulas import Formulas, Term, figures, number_term
from examadmin.documents.solution.lines import Piece, formula_lines, joined, prose_lines
from examadmin.documents.solution.symbols import phrase, symbol
from examadmin.i18n import use_language
from reference_solver.expressions import parse
from tests.documents.printed import characters, ink, letters, strokes


def as_symbol(name, size):
    return Term([Piece(symbol(name, size))])


def typeset(formula, room=math.inf, **values):
    name = (lambda name, size: number_term(values[name], size)) if values else as_symbol
    return Formulas(name, 14, room).pieces(parse(formula))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("a - (b - c)", "a−(b−c)"),
        ("a + (b - c)", "a+b−c"),
        ("(a + b)*c", "(a+b)·c"),
        ("(a*b)^2", "(a·b)2"),
        ("-(a + b)", "−(a+b)"),
        ("a*-b", "a·(−b)"),
        ("0.55*pi", "0,55·π"),
        ("tan(20)*atan(a)", "tg20°·arctg(a)"),
        ("sin(180/z)^2", "sin2180°z"),  # the tall brackets are strokes
        ("min(1.5, 2)", "min(1,5; 2)"),
        ("a^(1/3)", "a1/3"),
        ("a <= b < c and a != 0", "a≤b<c і a≠0"),
    ],
)
def test_brackets_and_signs_in_ukrainian(formula, expected):
    with use_language("uk"):
        assert characters(joined(typeset(formula))) == expected


@pytest.mark.parametrize(
    ("formula", "expected"), [("a + b", "−2+(−3)"), ("a^2", "(−2)2"), ("1 - a*b", "1−(−2·(−3))")]
)
def test_negative_numbers_are_bracketed_after_a_sign(formula, expected):
    assert characters(joined(typeset(formula, a=-2, b=-3))) == expected


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (60000, "60000"),
        (1e6, "10⁶"),
        (1.8e7, "1.8·10⁷"),
        (1514240, "1514240"),
        (-2.5e-6, "−2.5·10⁻⁶"),
        (0, "0"),
    ],
)
def test_only_runs_of_zeros_become_powers_of_ten(value, expected):
    assert figures(value) == expected


def test_a_fraction_stands_on_its_rule_and_a_root_covers_it():
    box = joined(typeset("cbrt(a/b)"))
    heights = {mark.text: y for _x, y, mark in letters(box)}
    radical, *_thickening, rule = strokes(box)
    assert heights["b"] + 9 < rule[0][1] < heights["a"] < radical[-1][1] - 9
    assert radical[-2][0] < rule[0][0] < rule[1][0] < radical[-1][0]
    assert "3" in heights


def test_brackets_stretch_to_a_fraction():
    box = joined(typeset("c*(1 + a/b)"))
    heights = {mark.text: y for _x, y, mark in letters(box)}
    bracket = [y for _x, y in strokes(box)[0]]
    assert min(bracket) < heights["b"]
    assert max(bracket) > heights["a"] + 9


def test_latin_letters_slant_and_subscripts_drop():
    found = {mark.text: (y, mark) for _x, y, mark in letters(symbol("σ_Hlim1", 14))}
    assert [text for text, (_y, mark) in found.items() if "Italic" in mark.font] == ["H"]
    assert found["H"][0] < found["σ"][0]
    assert found["H"][1].size < found["σ"][1].size


def test_symbols_and_powers_in_a_sentence_are_typeset():
    assert characters(phrase("take C_L in MPa^0.5, not some_name", 14)) == "take CL in MPa0.5, not some_name"


def test_a_long_sum_breaks_at_its_outer_sign_and_repeats_it():
    lines = formula_lines(typeset("a*(b + c + d) - e*(f + g + h)"), 130)
    assert [characters(line) for line in lines] == ["a·(b+c+d)−", "−e·(f+g+h)"]


def test_a_word_longer_than_a_line_is_cut_and_none_of_it_lost():
    lines = prose_lines(["див. " + "Щ" * 90], 14, 200)
    assert "".join(map(characters, lines)).replace(" ", "") == "див." + "Щ" * 90
    assert all(line.width <= 200 and letters(line)[0][2].size == 14 for line in lines)


def grown(parts):
    infix = st.tuples(parts, st.sampled_from("+-*/"), parts).map(lambda each: "({}){}({})".format(*each))
    return infix | parts.map("sqrt({})".format) | parts.map("({})^2".format) | parts.map("-({})".format)


FORMULAS = st.recursive(st.sampled_from(["a", "b", "12.5", "1000"]), grown, max_leaves=20)


@settings(max_examples=60)
@given(FORMULAS)
def test_any_formula_fits_its_lines_and_keeps_its_operands(formula):
    lines = formula_lines(typeset(formula, 160), 160)
    assert all(-0.5 <= x <= 160.5 for line in lines for x, _y in ink(line))
    operands = re.compile(r"a|b|12\.5|1000")
    printed = [mark.text for line in lines for _x, _y, mark in letters(line) if operands.fullmatch(mark.text)]
    assert printed == operands.findall(formula)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("(a + b)/(c*d)", "(a+b)/(c·d)"),
        ("a/b/c", "a/(b·c)"),
        ("a/(b/c)", "a/(b/c)"),
        ("a/b*c", "(a/b)·c"),
        ("sqrt(a + b)", "(a+b)1/2"),
    ],
)
def test_what_is_too_wide_unfolds_without_changing_its_meaning(formula, expected):
    assert characters(joined(typeset(formula, room=1))) == expected
