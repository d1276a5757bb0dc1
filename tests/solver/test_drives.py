"""The three drives against the guide's sheets and against simulated students."""

import csv
import random

import pytest

from benchmarks.checker import handbook
from benchmarks.checker.accuracy import final_results, passes, wrong_steps
from benchmarks.checker.students import DRIVES, faultless_sheet, slipped_sheet
from reference_solver import check, evaluate_plots, load_method, solve
from reference_solver.errors import GivenError, NoDesignError
from tests.solver.sheets import BELT_GIVENS, faults

CHAIN = {"P1": 3.613, "n1": 134.27, "u": 2.65}


@pytest.mark.parametrize("drive", DRIVES)
def test_the_guides_sheet(shared, drive):
    method = load_method(drive)
    [row] = csv.DictReader(
        (shared / "examples" / f"{drive}.csv").read_text("utf-8").splitlines(), delimiter=";"
    )
    givens = {name: row.pop(name) for name in method.givens if name in row}
    result = check(method, givens, row)
    assert list(result.steps) == [step.name for step in method.asked]
    assert (faults(result), result.unmet) == ({"da1": "wrong"} if "da1" in row else {}, ())
    if "da1" in row:
        band = {"expected": 77, "low": 76.846, "high": 77.154}
        assert result.to_data()["steps"]["da1"].items() >= {"answer": 75, "hint": None, **band}.items()


@pytest.mark.parametrize("drive", DRIVES)
def test_simulated_students(drive):
    method, generator = load_method(drive), random.Random(0)
    for number in range(100):
        sheet = faultless_sheet(drive, generator)
        assert passes(check(method, sheet.givens, sheet.answers)), sheet
        if number < 24:
            assert passes(check(method, sheet.givens, final_results(drive, sheet, number))), sheet
        sheet = slipped_sheet(drive, generator, in_table=number % 4 == 0)
        assert wrong_steps(check(method, sheet.givens, sheet.answers)) == [sheet.slip], sheet


def test_pinned_choices_give_the_guides_belt():
    values = solve(load_method("v-belt"), BELT_GIVENS | {"section": "А", "d1": "106", "L": 1250}).values
    printed = {"T1": 26.7, "d2": 315, "L_calc": 1172, "a": 271, "alpha1": 136, "V": 7.93, "Ft": 504}
    assert {name: values[name] for name in printed} == pytest.approx(printed, rel=0.003)


def test_the_solver_uses_the_right_value_of_a_misprinted_cell():
    assert handbook.LENGTH_FACTOR["Z"][2500] == 1.3
    pins = {"P1": 2, "section": "Z", "L": 2500}
    assert solve(load_method("v-belt"), BELT_GIVENS | pins).values["C_L"] == 1.11


@pytest.mark.parametrize(
    ("change", "blocking"),
    [
        ({"section": "Z", "d1": 63}, "Z"),
        ({"u": 5, "d1": 100, "L": 1800}, "alpha1"),
        ({"n1": 20, "P1": 0.1}, "P0"),
    ],
)
def test_the_solver_names_what_blocks(change, blocking):
    with pytest.raises(NoDesignError) as refusal:
        solve(load_method("v-belt"), BELT_GIVENS | change)
    assert refusal.value.blocking == blocking


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"d1": 107}, "d1: 107 is not admissible"),
        ({"P1": None}, "P1: This given is missing"),
        ({"P1": 0}, "above zero"),
        ({"P1": "4 Н"}, "wrong unit"),
        ({"load": "calm"}, "steady, moderate"),
        ({"shifts": 1.5}, "whole number"),
        ({"shift": 1}, "Did you mean “shifts”"),
        ({"V": 8}, "is calculated"),
        ({"variant": 3}, "no table of variants"),
    ],
)
def test_bad_values_are_refused(change, message):
    with pytest.raises(GivenError, match=message):
        solve(load_method("v-belt"), BELT_GIVENS | change)


def test_a_stated_working_condition_fixes_its_row():
    chain = load_method("roller-chain")
    assert faults(check(chain, CHAIN, {"k_c": 1.5})) == {}
    assert faults(check(chain, CHAIN | {"lubrication": "drip"}, {"k_c": 1.5})) == {"k_c": "wrong"}


@pytest.mark.parametrize(
    ("pitch", "verdict"), [(31.75, "correct"), (38.1, "correct"), (12.7, "wrong"), (27, "wrong")]
)
def test_a_far_pitch_passes_only_where_the_requirements_can_hold(pitch, verdict):
    givens = CHAIN | {"P1": 4.5}
    assert check(load_method("roller-chain"), givens, {"pitch": pitch}).steps["pitch"].verdict == verdict


def test_a_chain_has_one_row_unless_more_are_written():
    chain = load_method("roller-chain")
    answers = {"pitch": 25.4, "Z1": 25, "k_E": 1.875, "pressure": 15.7}
    assert faults(check(chain, CHAIN, answers)) == {"pressure": "wrong"}
    assert faults(check(chain, CHAIN, answers | {"rows": 2})) == {}


@pytest.mark.parametrize(
    ("module", "verdict"), [(3.5, "correct"), (4, "correct"), (3, "wrong"), (4.5, "wrong")]
)
def test_the_next_module_of_either_row_passes(module, verdict):
    gear = load_method("open-spur-gear")
    example = gear.examples[0]
    assert check(gear, example.givens, {**example.answers, "m": module}).steps["m"].verdict == verdict


def test_the_sketch_is_to_scale():
    [sketch] = evaluate_plots(solve(load_method("v-belt"), BELT_GIVENS | {"d1": 106, "L": 1250}))
    small, large, strand = sketch.shapes[:3]
    assert (sketch.equal_scale, small.value, large.value) == (True, 53, 157.5)
    assert large.points[0][0] == pytest.approx(271, abs=0.5)
    (x1, y1), (x2, y2) = strand.points
    assert (x1**2 + y1**2, x1 * (x2 - x1) + y1 * (y2 - y1)) == pytest.approx((53**2, 0), abs=1e-6)
    assert sketch.shapes[-1].label == "d_2 = 315"


def test_a_miscopied_pitch_spoils_nothing_that_was_worked_from_the_right_one():
    chain = load_method("roller-chain")
    example = chain.examples[0]
    assert faults(check(chain, example.givens, {**example.answers, "pitch": 35.4})) == {"pitch": "wrong"}
