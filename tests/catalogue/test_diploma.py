"""The methods of the diploma guide and the thesis: examples, variants and the chained task.

EXAMADMIN_TEST_VARIANTS=200 makes the full run.
"""

import os

import pytest

from reference_solver import check, evaluate_plots, generate_variants, load_method, solve

METHODS = [
    "belt-feeder",
    "bevel-gearbox",
    "bolt-axial-load",
    "bolt-tension-and-torsion",
    "bolt-with-clearance",
    "bolt-without-clearance",
    "butt-weld",
    "coupling-torque",
    "drive-belt-shaft",
    "drive-kinematics",
    "economic-effect",
    "feed-mixer",
    "field-energy-and-fuel",
    "fillet-weld",
    "hammer-mill-chamber",
    "hammer-mill-power",
    "plate-bending",
    "return-spring",
    "roller-chain-chernavsky",
    "root-cutter",
    "roughage-chopper",
    "scraper-conveyor",
    "shaft-sizing",
    "shaft-stiffness",
    "shaft-torsion",
    "shaft-two-plane-check",
    "spline-crushing",
    "straw-cutter",
    "v-belt-chernavsky",
    "vacuum-regulator",
]
COUNT = int(os.environ.get("EXAMADMIN_TEST_VARIANTS", "10"))


def example_of(method_id):
    method = load_method(method_id)
    return method, dict(method.examples[0].givens), dict(method.examples[0].answers)


def faults(result):
    return {name: step.verdict for name, step in result.steps.items() if step.verdict != "correct"}


@pytest.mark.parametrize("method_id", METHODS)
def test_drawn_variants_solve_and_their_printed_solutions_pass(method_id):
    method = load_method(method_id)
    variants = generate_variants(method, COUNT, seed=1)
    assert len({tuple(givens.items()) for givens in variants}) == COUNT
    for givens in variants:
        result = check(method, givens, solve(method, givens).answers)
        assert (faults(result), result.score, result.unmet) == ({}, 100, ()), givens


@pytest.mark.parametrize("method_id", METHODS)
def test_worked_examples_are_marked_as_their_file_says(method_id):
    method = load_method(method_id)
    assert method.examples
    for example in method.examples:
        result = check(method, example.givens, example.answers)
        assert faults(result) == dict.fromkeys(example.wrong, "wrong") | dict.fromkeys(
            example.carried, "carried"
        )
        assert set(result.unmet) == set(example.unmet)


def test_chopper_example_is_caught_on_its_drum_speed_and_shaft_diameter():
    result = check(*example_of("roughage-chopper"))
    speed, diameter = result.steps["n"], result.steps["d_calc"]
    assert (speed.verdict, speed.expected) == ("wrong", pytest.approx(1.5))
    assert (diameter.verdict, diameter.expected) == ("wrong", pytest.approx(38.5, abs=0.05))
    assert result.unmet == ("strength",)


@pytest.mark.parametrize(
    ("method_id", "expected"),
    [
        ("roughage-chopper", {"l_conveyor": 0.80, "n_rpm": 90}),
        ("return-spring", {"F2": 10.56, "F1": 0.556, "L": 522.9, "z": 9}),
        ("shaft-stiffness", {"tau": 85.9, "phi": 0.0537}),
    ],
)
def test_guide_examples_solve_to_the_corrected_figures(method_id, expected):
    method, givens, _answers = example_of(method_id)
    values = solve(method, givens).values
    assert {name: values[name] for name in expected} == pytest.approx(expected, rel=2e-3)


def test_guide_shaft_is_neither_strong_nor_stiff_enough():
    method, givens, _answers = example_of("shaft-stiffness")
    assert [rule.met for rule in solve(method, givens).requirements] == [False, False]


@pytest.mark.parametrize(
    ("method_id", "step", "misprinted", "hint"),
    [
        ("v-belt-chernavsky", "F0", 79.2, "misprinted-factor"),
        ("v-belt-chernavsky", "L_calc", 1612, "sum-of-diameters"),
        ("roller-chain-chernavsky", "links_calc", 130.2, "not-squared"),
        ("shaft-sizing", "d_calc", 3.684, "torque-in-newton-metres"),
        ("bolt-tension-and-torsion", "d1_min", 15.96, "torsion-ignored"),
        ("bolt-with-clearance", "d1_min", 52.1, "factors-twice"),
        ("hammer-mill-power", "H_local", 16.38, "multiplied"),
        ("roughage-chopper", "n", 0.667, "inverted"),
        ("root-cutter", "Q", 0.001885, "one-cut"),
        ("feed-mixer", "L", 0.6297, "inverted-ratio"),
        ("vacuum-regulator", "S", 31.42, "stray-divisor"),
    ],
)
def test_following_a_misprint_of_the_guide_is_wrong_and_named(method_id, step, misprinted, hint):
    method, givens, answers = example_of(method_id)
    result = check(method, givens, answers | {step: misprinted}).steps[step]
    assert (result.verdict, result.hint) == ("wrong", hint)


@pytest.mark.parametrize(("ratio", "gamma"), [(1, 1), (0, 1), (-1, 1 / 1.45)])
def test_butt_weld_in_compression_is_weakened_only_by_reversals(ratio, gamma):
    method, givens, _answers = example_of("butt-weld")
    assert solve(method, givens | {"action": "compression", "R": ratio}).values["gamma"] == pytest.approx(
        gamma
    )


def test_shaft_reactions_balance_the_loads():
    method = load_method("shaft-two-plane-check")
    for givens in generate_variants(method, 10, seed=2):
        v = solve(method, givens).values
        assert v["R_Ay"] + v["R_By"] == pytest.approx(v["Ft"])
        assert v["R_Ax"] + v["R_Bx"] + v["F_belt"] == pytest.approx(v["Fr"])
        moment_from_the_right = v["R_Bx"] * v["b"] + v["F_belt"] * (v["b"] + v["c"])
        assert 1000 * v["M_Cx"] == pytest.approx(moment_from_the_right)


def test_shaft_moment_diagrams_pass_through_the_moments():
    method, givens, _answers = example_of("shaft-two-plane-check")
    diagrams = {plot.name: plot.shapes[0].points for plot in evaluate_plots(solve(method, givens))}
    assert list(diagrams["vertical"]) == [(0, 0), (80, 192), (200, 0), (300, 0)]
    assert list(diagrams["horizontal"]) == [(0, 0), (80, 152), (200, 200), (300, 0)]
    assert list(diagrams["torque"]) == [(0, 0), (80, 0), (80, 200), (300, 200), (300, 0)]


def test_slip_in_the_kinematics_is_carried_into_the_belt_and_the_shaft():
    method, givens, _answers = example_of("drive-belt-shaft")
    # The efficiency is forgotten: 3.142 kW for 3.706. All the rest follows from that.
    sheet = {
        "drive_P1": 3.142,
        "drive_u2": 4,
        "drive_u1": 2.5,
        "drive_T2": 74.23,
        "belt_T1": 31.26,
        "belt_d1": 125,
        "belt_V": 6.283,
        "shaft_d_calc": 26.48,
        "check_R_Ay": 927.9,
    }
    carried = dict.fromkeys(["drive_T2", "belt_T1", "shaft_d_calc", "check_R_Ay"], "carried")
    assert faults(check(method, givens, sheet)) == {"drive_P1": "wrong"} | carried


def test_chained_task_passes_on_its_final_results_alone():
    method, givens, _answers = example_of("drive-belt-shaft")
    answers = solve(method, givens).answers
    final = {name: answers[name] for name in ("check_d_C_min", "check_d_B_min", "check_R_A", "check_R_B")}
    assert check(method, givens, final).score == 100
