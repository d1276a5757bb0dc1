"""The thesis's own numbers, each block checked as one row of a table.

thesis.json holds what the thesis prints, and a model-labelled list of the values that are wrong.
"""

import json
from pathlib import Path

import pytest

from reference_solver import check, load_method, solve
from reference_solver.errors import GivenError, NoDesignError

BLOCKS = json.loads(Path(__file__).with_name("thesis.json").read_text(encoding="utf-8"))
# 1.1° is listed as a truncated 1.18°, but it is also the right rounding of the unrounded 1.146°.
RIGHT_AFTER_ALL = {"bevel-wing-pair": {"theta_f1"}}
WING_MATERIALS = {"HB1": 250, "HB2": 241, "t": 10000}


@pytest.fixture
def checked(cli, tmp_path):
    def run(name):
        block = BLOCKS[name]
        row = block["given"] | block["printed"]
        sheet = tmp_path / "sheet.csv"
        sheet.write_text(",".join(row) + "\n" + ",".join(map(str, row.values())) + "\n", encoding="utf-8")
        (result,) = cli.json("check", block["method"], sheet)
        return result

    return run


def wing_givens():
    method = load_method("bevel-gearbox")
    stated = BLOCKS["bevel-wing-pair"]["given"]
    return {name: value for name, value in stated.items() if name in method.givens} | WING_MATERIALS


@pytest.mark.parametrize("name", BLOCKS)
def test_slips_are_wrong_and_every_other_printed_value_passes(checked, name):
    steps = checked(name)["steps"]
    verdicts = {step: steps[step]["verdict"] for step in BLOCKS[name]["printed"]}
    failed = {step: verdict for step, verdict in verdicts.items() if verdict not in ("correct", "carried")}
    assert failed == dict.fromkeys(set(BLOCKS[name]["wrong"]) - RIGHT_AFTER_ALL.get(name, set()), "wrong")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("spline-crushing-2.3.3", {"sigma": 24.73}),
        ("economic-effect-5", {"E_time": 18395, "E_maker_conclusions": 1514240}),
        ("bevel-allowable-stresses", {"sigma_Flim1": 450, "N_E": 3e8}),
        ("bevel-wing-pair", {"Z_eps": 0.9661, "mn": 5.6525, "v": 4.662, "sigma_H": 482.4, "sigma_F2": 280}),
        ("bevel-central-pair", {"dw1": 220, "sigma_H": 446, "Rm": 136, "hfe2": 14.2, "dae1": 237.25}),
    ],
)
def test_a_slip_is_shown_with_the_value_that_follows_from_the_printed_ones(checked, name, expected):
    steps = checked(name)["steps"]
    assert {step: steps[step]["expected"] for step in expected} == pytest.approx(expected, rel=5e-4)


def test_total_effect_only_carries_the_slip_in_the_time_saving(checked):
    assert checked("economic-effect-5")["steps"]["E_user"]["verdict"] == "carried"


@pytest.mark.parametrize(("written", "verdict"), [(1514240, "correct"), (1514243, "wrong")])
def test_money_is_judged_to_its_rounding(written, verdict):
    result = check(load_method("economic-effect"), BLOCKS["economic-effect-5"]["given"], {"E_maker": written})
    assert result.steps["E_maker"].verdict == verdict


@pytest.mark.parametrize("name", ["bevel-wing-pair", "bevel-central-pair"])
def test_both_pairs_fail_in_contact(checked, name):
    assert checked(name)["unmet"] == ["contact"]


def test_known_slips_of_the_central_pair_are_named(checked):
    steps = checked("bevel-central-pair")["steps"]
    assert (steps["hfe2"]["hint"], steps["dae1"]["hint"]) == ("pinion-addendum", "cosine-dropped")


def test_wing_pair_needs_a_larger_module_than_the_thesis_took():
    method = load_method("bevel-gearbox")
    with pytest.raises(NoDesignError):
        solve(method, wing_givens() | {"mte": 8.5})
    # 542 MPa at module 8.5 scales to 458.7 at 9.5 and 424.7 at 10; the limit is 1.03 · 445.2 = 458.6.
    values = solve(method, wing_givens()).values
    assert values["sigma_H_allow"] == pytest.approx((2 * 241 + 70) * 0.9 * 0.95 / 1.06)
    assert (values["mte"], values["sigma_H"]) == (10, pytest.approx(424.7, abs=0.1))


def test_allowable_stresses_solve_without_the_pair():
    values = solve(load_method("bevel-gearbox"), BLOCKS["bevel-allowable-stresses"]["given"]).values
    expected = {"sigma_F1_allow": 257.14, "sigma_FM2_allow": 661.03, "sigma_H1_allow": 459.76}
    assert {name: values[name] for name in expected} == pytest.approx(expected, abs=0.01)
    assert "mte" not in values


def test_sheet_that_lacks_a_given_of_the_pair_is_refused():
    givens = wing_givens()
    del givens["z1"]
    with pytest.raises(GivenError, match="z1"):
        check(load_method("bevel-gearbox"), givens, {"Re": 208})


def test_fuel_per_hectare_divides_by_the_area():
    givens = BLOCKS["energy-and-fuel-2.6"]["given"] | {"S": 3}
    values = solve(load_method("field-energy-and-fuel"), givens).values
    assert (values["E_ha"], values["m_ha"]) == pytest.approx((14.76, 3.3948))
