import math
import random
import re

import pytest

from reference_solver import check, evaluate_plots, load_method, solve
from reference_solver.errors import SolverError

METHOD = load_method("cutter-bar")


def solved(variant, **pinned):
    return solve(METHOD, {"variant": variant, **pinned})


def verdicts(variant, **answers):
    return {name: step.verdict for name, step in check(METHOD, {"variant": variant}, answers).steps.items()}


@pytest.mark.parametrize("variant", range(1, 31))
def test_variant_solves_and_its_printed_solution_passes(variant):
    solution = solved(variant)
    assert set(verdicts(variant, **solution.answers).values()) == {"correct"}
    assert 0 < solution.values["x_cut"] < solution.values["s"]


def test_variant_table_is_the_guides(shared):
    text = (shared / "guides/cutter-bar-course-project.txt").read_text("utf-8").replace(",", ".")
    rows = re.findall(
        r"^\d+\t[^\t]+\t([^\t]*?)([\d.]+)\$? мм\t(\d+)\t([\d.]+)\t([\d.]+)\t(\d+)$", text, re.MULTILINE
    )
    kinds = {"одинарним": "single", "подвійним": "double", "низького": "low"}
    printed = [[next(kinds[word] for word in kinds if word in row[0]), *map(float, row[1:])] for row in rows]
    assert [
        [row[name] for name in ("kind", "s", "n", "Vm", "B", "eps")] for row in METHOD.variants
    ] == printed


def test_variant_23_gives_the_figures_of_the_guides_example():
    expected = {"v_max": 3.51, "j_max": 161.8, "gamma": 30.5, "x_cut": 63}
    expected |= {"v_start1": 2.65, "v_end1": 3.41, "v_start2": 3.30, "v_end2": 2.29}
    values = solved(23).values
    assert {name: values[name] for name in expected} == pytest.approx(expected, rel=0.002)


def test_forces_of_variant_23_agree_with_arithmetic_in_si_units():
    omega, slope = 440 * math.pi / 30, math.tan(math.radians(10))
    cutting = 205 * 0.32 * (1.3 * 30 / 440) * 0.1524 * 52 / 0.063
    inertia, friction = 2.3 * 3.9 * 0.0762 * omega**2, 0.3 * 20 * 3.9
    total = (cutting + inertia + friction) / (1 - 0.3 * slope)
    expected = {"R_cut": cutting, "P_max": inertia, "F_weight": friction, "R0": total}
    expected |= {"N": total * 0.0762 * omega / 1000, "W": 0.1 * 4.68 * 3.9 * 0.95}
    values = solved(23, z=52, f=0.3, q=20, rod_angle=10).values
    assert {name: values[name] for name in expected} == pytest.approx(expected)


def test_values_read_off_the_drawing_pass_but_the_first_start_speed():
    marked = verdicts(23, x_cut=62.7, v_start1=3.27, v_end1=3.42, v_start2=3.28, v_end2=2.32)
    assert [name for name, verdict in marked.items() if verdict != "correct"] == ["v_start1"]


def test_single_stroke_has_one_zone():
    values = solved(3).values
    assert (values["x_start1"], values["x_end1"], values["z"]) == pytest.approx((19.7, 57.7, 18))
    assert not {"x_start2", "x_end2", "v_start2", "v_end2"} & set(values)


def test_low_cut_starts_cutting_at_rest():
    values = solved(2).values
    assert (values["x_start1"], values["v_start1"], values["x_cut"]) == pytest.approx((0, 0, 22.1 + 34.5))
    assert values["S_load"] == pytest.approx(0.68 * 7.8 * 7.62)


@pytest.mark.parametrize(("gamma", "x_cut"), [(36.33, 38), (32.83, 33.25)])
def test_either_pair_of_the_single_stroke_passes(gamma, x_cut):
    assert set(verdicts(3, gamma=gamma, x_cut=x_cut).values()) == {"correct"}


def test_the_two_pairs_cannot_be_mixed():
    assert "wrong" in verdicts(3, gamma=36.33, x_cut=33.25).values()


@pytest.mark.parametrize(
    ("variant", "expected"),
    [(4, ["depends", "always", "always", "always"]), (5, ["never", "depends", "depends", "depends"])],
)
def test_grip_angle_is_set_against_the_friction_angles(variant, expected):
    values = solved(variant).values
    names = ["cereals_smooth", "cereals_serrated", "grasses_smooth", "grasses_serrated"]
    assert [values[f"grip_{name}"] for name in names] == expected


def test_stroke_without_a_cutting_pair_is_refused():
    with pytest.raises(SolverError, match="The stroke must suit the kind"):
        solved(3, s=80)


def test_plots_show_the_motion_the_zones_and_the_forces():
    solution = solved(23)
    plots = {plot.name: plot.shapes for plot in evaluate_plots(solution)}
    assert set(plots) == {"displacement", "speed", "acceleration", "path", "grip", "cutting", "forces"}
    peaks = [max(y for _x, y in plots[name][0].points) for name in ("displacement", "speed", "acceleration")]
    assert peaks == pytest.approx([152.4, 3.51, 161.8], rel=0.001)
    zones = [x for shape in plots["cutting"] if shape.kind == "zone" for x, _y in shape.points]
    assert zones == pytest.approx([26.2, 57.7, 102.4, 133.9])
    assert sum(shape.value for shape in plots["forces"]) == pytest.approx(solution.values["R0"])


@pytest.mark.parametrize(
    "written", [("R0", "N", "W"), ("z", "f", "q", "rod_angle", "R_cut", "P_max", "R0", "N")]
)
def test_students_own_choices_pass_with_three_digits(written):
    generator = random.Random(23)
    for _student in range(15):
        z, f = generator.choice([51, 52]), generator.choice([0.25, 0.27, 0.3])
        q, rod_angle = generator.choice([20, 21, 22]), generator.randint(5, 25)
        omega = 3.14 * 440 / 30
        cutting, inertia = 205 * 0.32 * 3.14 * 1.3 / omega * 0.1524 * z / 0.063, 8.97 * 0.0762 * omega**2
        total = (cutting + inertia + f * q * 3.9) / (1 - f * math.tan(math.radians(rod_angle)))
        sheet = {"z": z, "f": f, "q": q, "rod_angle": rod_angle, "R_cut": cutting, "P_max": inertia}
        sheet |= {"R0": total, "N": total * 0.0762 * omega / 1000, "W": 1.73}
        answers = {name: f"{sheet[name]:.2e}" for name in written}
        assert set(verdicts(23, **answers).values()) == {"correct"}, answers
