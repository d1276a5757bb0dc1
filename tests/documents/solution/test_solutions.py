import math
import re

import pytest
from reportlab.lib.units import mm

from examadmin.documents.solution.charts import chart
from examadmin.documents.solution.frame import TitleBlock, frame
from examadmin.documents.solution.sketches import sketch
from examadmin.documents.solution.worked import Worked, sheets_of, solutions_pdf
from examadmin.i18n import use_language
from reference_solver import (
    Axis,
    Plot,
    Shape,
    evaluate_plots,
    generate_variants,
    list_methods,
    load_method,
    parse_method,
    solve,
)
from tests.documents.printed import characters, corners, ink, letters, pdf_pages, strokes

BELT = {"P1": 4, "n1": 1430, "u": 3, "load": "moderate", "shifts": 1, "section": "A", "d1": 106}
ROD = """
format = 1
title = "Rod <b>&"
[givens]
F = { title = "Force", unit = "N" }
[steps]
area = { hidden = true, formula = "2*5" }
sigma = { title = "Stress", unit = "MPa", formula = "F/area if F > 0 else 0" }
grade = { title = "Grade", formula = "'high' if F > 900 else 'low'" }
[requirements]
strong = { kind = "verdict", title = "It holds", condition = "sigma <= 1.5*130", unmet = "The rod breaks." }
"""


def worked(method, values, **block):
    return Worked(solve(method, values), TitleBlock(method.title, **block))


def content(sheet):
    """A sheet without its frame, which is its last part."""
    return sheet._replace(parts=sheet.parts[:-1])


def written(work):
    return "".join(characters(content(sheet)) for sheet in sheets_of(work)).replace("\u00a0", " ")


def test_a_step_has_its_formula_its_numbers_and_its_result():
    with use_language("uk"):
        text = written(worked(load_method("v-belt"), BELT))
    assert "d′2=d1·u=106·3=318 мм." in text
    assert "amin=0,55·(d1+d2)=0,55·(106+315)=231,6 мм." in text
    assert re.search("розрахункового. ?Приймаємо d2=315 мм.", text)
    assert "V≤30;7,937≤30 м/с.Умову виконано." in text
    assert text.count("Частота обертання ведучого шківа") == 1


def test_a_failed_condition_is_printed_as_it_really_is():
    text = written(worked(parse_method(ROD), {"F": 4510}))
    assert "σ≤1.5·130;451>1.5·130;451>195 MPa.The rod breaks." in text
    assert "Grade: high.F>900;4510>900 N." in text
    assert "area" not in text
    assert text.startswith("Rod <b>&")


def test_each_solution_counts_its_own_sheets_and_its_text_can_be_searched():
    with use_language("uk"):
        belt = worked(load_method("v-belt"), BELT, designation="КЗ.00417 ПЗ", author="Ґудзь Є. Ї.")
        pages = pdf_pages(solutions_pdf([belt, worked(parse_method(ROD), {"F": 10})], "Two"))
    counts = [re.search(r"Аркуш ?1 ?Аркушів ?(\d+)", page) for page in pages]
    assert [count and int(count[1]) for count in counts] == [len(pages) - 1, *[None] * (len(pages) - 2), 1]
    assert all("КЗ.00417 ПЗ" in page for page in pages[:-1])
    assert re.search(r"Арк\. ?2", pages[1])
    assert "Ґудзь Є. Ї." in pages[0]
    assert "Крутний момент на ведучому шківі" in pages[0]


@pytest.mark.parametrize(("sheet", "height", "columns"), [(1, 40, {155, 170, 185}), (2, 15, {195})])
def test_the_frame_has_the_standard_measures(sheet, height, columns):
    border, *rules = [
        [(round(x / mm), round(y / mm)) for x, y in each] for each in strokes(frame(TitleBlock(""), sheet, 3))
    ]
    assert set(border) == {(20, 5), (205, 5), (205, 292), (20, 292)}
    assert [(20, 5 + height), (205, 5 + height)] in rules
    assert {27, 37, 60, 75, 85} | columns <= {start[0] for start, end in rules if start[0] == end[0]}


def test_long_wording_stays_inside_the_title_block():
    long = "Дуже довга назва вигаданого університету " * 6
    page = frame(TitleBlock(long, long, long, "Константинопольська-Задунайська Ж. Щ.", long), 1, 2)
    for x, y in (point for each in letters(page) for point in corners(*each)):
        assert 20 <= x / mm <= 205
        assert 5 <= y / mm <= 45


@pytest.mark.parametrize("name", [summary.id for summary in list_methods()])
def test_every_built_in_method_prints_whole_and_legibly(name):
    method = load_method(name)
    work = worked(method, generate_variants(method, 1, 1)[0])
    for language in ("uk", "en"):
        with use_language(language):
            sheets = [content(sheet) for sheet in sheets_of(work)]
        for number, sheet in enumerate(sheets):
            floor = 20 if number else 45
            assert all(23 < x / mm < 202 and floor + 3 < y / mm < 289 for x, y in ink(sheet))
            assert min(mark.size for _x, _y, mark in letters(sheet)) >= 6
            assert not re.search(r"\[U\+|[\^{}]", characters(sheet))


def test_the_belt_sketch_is_to_scale():
    solution = solve(load_method("v-belt"), BELT)
    picture = sketch(evaluate_plots(solution)[0], 500)
    small, large = [(min(x for x, _y in each), max(x for x, _y in each)) for each in strokes(picture)[:2]]
    scale = (small[1] - small[0]) / 106
    assert large[1] - large[0] == pytest.approx(315 * scale)
    assert (sum(large) - sum(small)) / 2 == pytest.approx(solution.values["a"] * scale)
    assert "d1 = 106" in characters(picture)


def shape(kind, points=(), value=0, label=""):
    return Shape(kind, list(points), value, label, "solid", False)


def plot(*shapes, axes=(("φ", "°"), ("v", "m/s"))):
    x, y = [Axis(*axis) for axis in axes] or (None, None)
    return Plot("plot", "Plot", x, y, False, "", list(shapes))


def test_a_chart_has_units_round_ticks_and_a_legend():
    sine = [(angle, math.sin(math.radians(angle))) for angle in range(361)]
    picture = chart(
        plot(shape("line", sine, label="knife"), shape("zone", [(30, 0), (60, 0)], label="cut")), 480
    )
    ticks = {mark.text: sum(x for x, _y in corners(*at, mark)) / 4 for *at, mark in letters(picture)}
    peak = max(max(strokes(picture), key=len), key=lambda point: point[1])
    assert peak[0] == pytest.approx(ticks["90"], abs=0.1)
    assert "360" in ticks
    assert "400" not in ticks
    assert all(words in characters(picture) for words in ("φ, °", "v, m/s", "knife", "cut"))


def test_shares_are_per_cent_of_their_sum():
    text = characters(
        chart(plot(shape("share", value=30, label="one"), shape("share", value=90), axes=()), 480)
    )
    assert "25 %one75 %" in text


@pytest.mark.parametrize("draw", [chart, sketch])
@pytest.mark.parametrize(
    "shapes",
    [
        [],
        [shape("line", [(0, 0), (5, 0)])],
        [shape("point", [(-3, -3)], label="long " * 60)],
        [shape("line", [(1e9, 1e-9), (1e9 + 1, 2e-9)])],
        [shape("circle", [(0, 0)]), shape("dimension", [(1, 1), (1, 1)], 5)],
    ],
)
def test_flat_and_empty_figures_stay_in_their_room(draw, shapes):
    picture = draw(plot(*shapes), 480)
    assert picture.width <= 480.01
    assert picture.height < 400


def test_a_value_passed_on_in_a_chain_is_not_equated_with_itself():
    method = load_method("drive-belt-shaft")
    assert "P1=P1=" not in written(worked(method, generate_variants(method, 1, 1)[0]))
