"""The solved problems of the machine parts course.

machine_parts.json holds problems 3 to 34: the guide's givens, and results recomputed apart from the solver.
"""

import json
import math
from pathlib import Path

import pytest

from reference_solver import check, generate_variants, load_method, solve
from reference_solver.errors import SolverError

PROBLEMS = {
    row["id"]: row for row in json.loads(Path(__file__).with_name("machine_parts.json").read_text("utf-8"))
}


def values(method_id, **givens):
    return solve(load_method(method_id), givens).values


def drawn(method_id):
    method = load_method(method_id)
    return [solve(method, givens).values for givens in generate_variants(method, 25, seed=4)]


@pytest.mark.parametrize("method_id", PROBLEMS)
def test_problem_gives_the_recomputed_results_in_the_guides_units(method_id):
    problem, method = PROBLEMS[method_id], load_method(method_id)
    found = solve(method, problem["givens"]).values
    assert {name: found[name] for name in problem["recomputed"]} == pytest.approx(
        problem["recomputed"], rel=1e-4
    )
    units = {name: method.givens[name].unit.code for name in problem["givens"]}
    assert {name: unit for name, unit in units.items() if unit} == problem["units"]


def test_every_printed_symbol_is_asked_and_only_the_misprint_is_wrong(shared):
    faults = {}
    for problem in json.loads((shared / "examples/problems.json").read_text("utf-8"))[2:]:
        method = load_method(problem["slug"])
        assert set(problem["printed"]) <= {step.name for step in method.asked}
        result = check(
            method, {name: value for name, (value, _unit) in problem["given"].items()}, problem["printed"]
        )
        faults |= {
            (problem["n"], name): step.verdict
            for name, step in result.steps.items()
            if step.verdict != "correct"
        }
    assert faults == {(22, "Y_beta"): "wrong"}


@pytest.mark.parametrize("bolts", [4, 6, 8])
def test_cover_bolts_share_the_force(bolts):
    found = values("cylinder-cover-bolt-tension", d1=4.918, D=60, p=5, z=bolts)
    assert (found["F"], found["sigma"]) == pytest.approx((14137.17, 744.2099 / bolts), rel=1e-5)


def test_leaf_spring_is_a_cantilever():
    assert values("leaf-spring-bending", F=80, L=60, b=25, h=3)["sigma"] == pytest.approx(
        6 * 80 * 60 / (25 * 9)
    )


@pytest.mark.parametrize(
    ("method_id", "changes", "conclusion"),
    [
        ("spur-contact-stress-check", {}, "unfit"),
        ("spur-contact-stress-check", {"sigma_allow": 460}, "fit"),
        ("helical-bending-stress-check", {}, "unfit"),
        ("helical-bending-stress-check", {"sigma_allow": 220}, "fit"),
        ("worm-wheel-power-capacity", {}, "unfit"),
        ("worm-wheel-power-capacity", {"P_required": 0.2}, "fit"),
    ],
)
def test_check_problems_solve_and_conclude(method_id, changes, conclusion):
    solution = solve(load_method(method_id), PROBLEMS[method_id]["givens"] | changes)
    assert solution.values["conclusion"] == conclusion
    assert [requirement.met for requirement in solution.requirements] == [conclusion == "fit"]


@pytest.mark.parametrize(
    ("written", "verdict"), [("непридатна", "correct"), ("unfit", "correct"), ("придатна", "wrong")]
)
def test_overloaded_gearbox_must_be_called_unfit(written, verdict):
    method_id = "spur-contact-stress-check"
    result = check(
        load_method(method_id), PROBLEMS[method_id]["givens"], {"sigma_H": 451, "conclusion": written}
    )
    assert result.steps["conclusion"].verdict == verdict


@pytest.mark.parametrize(
    "method_id", ["spur-contact-stress-check", "helical-bending-stress-check", "worm-wheel-power-capacity"]
)
def test_variants_have_both_conclusions(method_id):
    conclusions = [variant["conclusion"] for variant in drawn(method_id)]
    assert min(conclusions.count("fit"), conclusions.count("unfit")) >= 5


@pytest.mark.parametrize(
    ("method_id", "changes", "words"),
    [
        ("piston-rod-compression", {"d": 100}, "less than the bore"),
        ("handle-diameter-bending", {"offset": 250}, "longer than the offset"),
        ("conveyor-drum-power", {"F2": 6000}, "must exceed"),
        ("spur-ratio-from-tip-diameter", {"a": 161}, "whole number"),
        ("spur-tooth-numbers", {"m": 3}, "must be whole"),
        ("helical-tooth-numbers", {"beta": 15}, "must be whole"),
        ("helical-mesh-forces", {"mt": 3.9}, "cannot be less"),
        ("worm-geometry", {"U": 12.6}, "whole number"),
        ("worm-wheel-power-capacity", {"a": 20}, "must exceed"),
    ],
)
def test_impossible_givens_are_refused_with_the_reason(method_id, changes, words):
    with pytest.raises(SolverError, match=words):
        solve(load_method(method_id), PROBLEMS[method_id]["givens"] | changes)


@pytest.mark.parametrize(
    ("method_id", "step", "answer", "hint"),
    [
        ("clevis-pin-shear", "tau", 63.7, "one-plane"),
        ("conveyor-drum-power", "Ft", 7500, "sum-of-tensions"),
        ("winch-motor-power", "T_motor", 75, "multiplied-by-efficiency"),
        ("spur-ratio-from-tip-diameter", "m", 4.4, "tip-as-pitch"),
        ("bevel-mesh-forces", "Fa1", 1184, "forces-swapped"),
    ],
)
def test_typical_mistake_is_named(method_id, step, answer, hint):
    marked = check(load_method(method_id), PROBLEMS[method_id]["givens"], {step: answer}).steps[step]
    assert (marked.verdict, marked.hint) == ("wrong", hint)


@pytest.mark.parametrize(
    "method_id", ["spur-ratio-from-tip-diameter", "spur-tooth-numbers", "helical-tooth-numbers"]
)
def test_drawn_pairs_have_standard_modules_and_fill_their_centre_distance(method_id):
    for variant in drawn(method_id):
        assert variant["m"] in (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6)
        assert variant["z1"] >= 17
        transverse = variant["m"] / math.cos(math.radians(variant.get("beta", 0)))
        assert transverse * (variant["z1"] + variant["z2"]) / 2 == pytest.approx(variant["a"], abs=0.01)


def test_drawn_helical_pinions_agree_with_their_teeth():
    for variant in drawn("helical-bending-stress-check"):
        from_teeth = variant["m"] * variant["z1"] / math.cos(math.radians(variant["beta"]))
        assert variant["d1"] == pytest.approx(from_teeth, rel=0.001)
    for variant in drawn("helical-mesh-forces"):
        teeth = variant["d1"] / variant["mt"]
        assert teeth == pytest.approx(round(teeth), abs=0.1)


def test_drawn_v_belt_factors_come_from_the_tables():
    wrap = {130: 0.86, 140: 0.89, 150: 0.92, 160: 0.95, 170: 0.98}
    for variant in drawn("v-belt-power-capacity"):
        assert variant["C_alpha"] == wrap[variant["alpha1"]]
        assert variant["CL"] == pytest.approx(variant["L_ratio"] ** (1 / 6), abs=0.035)
