"""The expression compiler: right values, sound spans, and no way to run code."""

import math
import operator

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference_solver.errors import MethodError
from reference_solver.evaluation import Expression, exact_scope
from reference_solver.expressions import parse


def compiled(text):
    return Expression(text, parse(text))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2 + 3*4^2", 50),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("sin(30) + cos(60) + tan(45) + cot(45)", 3),
        ("asin(0.5) + acos(0.5) + atan(1)", 135),
        ("cbrt(-27) + sqrt(16) + log10(1000) + ln(exp(2))", 6),
        ("round(2.5) + ceil(0.1*3/0.3) + floor(-0.5)", 3),
        ("1 if kind in ('a', 'b') else 2", 1),
        ("0.1 + 0.2 <= 0.3 == 0.3", True),
        ("0.1 + 0.2 > 0.3", False),
        ("known(unstated) and unstated > 1", False),
        ("ﬁ + 1", 8),
    ],
)
def test_values(text, value):
    assert compiled(text).value(exact_scope({"kind": "b", "unstated": None, "fi": 7})) == pytest.approx(value)


@pytest.mark.parametrize(
    "text",
    ["1/0", "sqrt(-1)", "9^9^9^9", "1e308*10", "tan(90)", "ln(0)", "(-8)^0.5", "'a'*10^9", "'a' + 'b'"],
)
def test_no_value(text):
    assert compiled(text).value({}) is None


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os')",
        "x.real",
        "row.a.b",
        "x[0]",
        "lambda: 1",
        "[x for x in y]",
        "(x := 1)",
        "f'{x}'",
        "min(*x)",
        "2 x",
        "1,5",
        "",
        "1e999",
        "1j",
        "x # y",
        "\0",
    ],
)
def test_refused(text):
    with pytest.raises(MethodError):
        parse(text)


@pytest.mark.parametrize(
    ("text", "limit"),
    [("1+" * 1000 + "1", "2000 characters"), ("-" * 60 + "1", "50 levels"), ("(" * 900, "50 levels")],
)
def test_limits_are_named(text, limit):
    with pytest.raises(MethodError, match=limit):
        parse(text)


BINARY = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
UNARY = {
    "abs({})": abs,
    "sqrt({})": math.sqrt,
    "sin(40*{})": lambda x: math.sin(math.radians(40 * x)),
    "cos(40*{})": lambda x: math.cos(math.radians(40 * x)),
    "atan({})": lambda x: math.degrees(math.atan(x)),
    "({})^2": lambda x: x * x,
    "({})^3": lambda x: x**3,
    "max({}, 1)": lambda x: max(x, 1),
}


def binary(left, sign, right):
    return f"({left[0]} {sign} {right[0]})", lambda x: BINARY[sign](left[1](x), right[1](x))


def unary(form, inner):
    return form.format(inner[0]), lambda x: UNARY[form](inner[1](x))


FORMULAS = st.recursive(
    st.just(("x", lambda x: x)) | st.integers(1, 9).map(lambda n: (str(n), lambda x: n)),
    lambda inner: (
        st.builds(binary, inner, st.sampled_from(list(BINARY)), inner)
        | st.builds(unary, st.sampled_from(list(UNARY)), inner)
    ),
    max_leaves=5,
)
POINTS = st.integers(-900, 900).map(lambda n: n / 97 + 0.003)


@given(FORMULAS, st.lists(POINTS, min_size=3, max_size=3))
def test_agrees_with_python_and_a_span_holds_every_value(formula, points):
    text, function = formula
    low, x, high = sorted(points)
    try:
        value = function(x)
    except (ArithmeticError, ValueError):
        return
    assert compiled(text).value({"x": (x, x)}) == pytest.approx(value, rel=1e-6, abs=1e-6)
    start, end = compiled(text).span({"x": (low, high)})
    slack = 1e-6 * (1 + abs(value))
    assert start - slack <= value <= end + slack


@given(st.text() | st.text("x1.+-*/^()', <=ifelsnot"))
def test_any_text_is_compiled_or_refused(text):
    try:
        expression = compiled(text)
    except MethodError:
        return
    value = expression.value(dict.fromkeys(expression.names, (2.0, 2.0)))
    assert value is None or isinstance(value, str) or math.isfinite(value)
