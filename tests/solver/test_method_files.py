"""Loading, chaining, freezing and testing method files."""

import re
from pathlib import Path

import pytest

import reference_solver
from reference_solver import (
    check,
    examine_method,
    freeze_method,
    generate_variants,
    load_method,
    parse_method,
    solve,
    starter_method,
    thaw_method,
)
from reference_solver.errors import GivenError, MethodError, UnknownMethodError
from reference_solver.expressions import parse
from tests.solver.sheets import faults, method

PIN = {"F": 20, "steel": "St5"}
CHAINED = """
format = 1
title = "Lever and pin"
[givens]
load = { unit = "kN", range = [2, 20] }
[steps]
force = { unit = "kN", formula = "2*load" }
pin = { include = "pin.toml", givens = { F = "force" } }
margin = { formula = "pin_tau_allow/pin_tau" }
"""


def test_the_manuals_method_is_short_and_does_the_whole_job():
    page = (Path(__file__).parents[2] / "docs" / "writing-a-method.md").read_text("utf-8")
    text = re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1]
    pin = parse_method(text)
    assert text == starter_method()
    assert len(text.splitlines()) < 40 and len(pin.steps) == 5
    assert solve(pin, PIN).values["tau"] == pytest.approx(88.42, abs=0.01)
    assert faults(check(pin, PIN, {"d": 16, "A": 402, "tau": 49.7})) == {}
    assert len(generate_variants(pin, 30, seed=1)) == 30
    assert examine_method(pin).findings == []


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", "format: This version reads methods of format 1"),
        ("[givens]", "[givens", "not valid TOML.*line 5"),
        ("1000*F/A", "1000*F/Area", "steps.tau.formula: Nothing is called “Area”"),
        ("2*pi*d^2/4", "F/tau", "steps.A.formula: “tau” is not worked out yet"),
        ("1000*F/A", "open('x')", "There is no function “open”"),
        ('unit = "kN"', 'unit = "kiloN"', "givens.F.unit: “kiloN” is not a known unit"),
        ("formula =", "formla =", "steps.d_calc.formla: .*Did you mean “formula”"),
        ('table = "steels"', 'table = "steel"', "no table “steel”.*“steels”"),
        ('keys = ["steel"] }', "keys = [] }", "lookup.keys: The list must have this many items: 1"),
        ('["St3", 75]', '["St3"]', r"tables.steels.rows\[1\]"),
        ('["St3", 75]', '["St5", 75]', "same keys"),
        ('["St3", 75]', '["St3", "75"]', "mixes numbers and texts"),
        ("[5, 60]", "[60, 5]", "givens.F.range: Write two numbers"),
        ("\nA = {", "\nF = {", "steps.F: This name is already taken"),
        ("\nA = {", "\nlambda = {", "steps.lambda: This name cannot be used"),
    ],
)
def test_a_fault_is_refused_with_its_place(old, new, message):
    with pytest.raises(MethodError, match=f"pin.toml: .*{message}"):
        parse_method(starter_method().replace(old, new, 1), "pin.toml")


@pytest.mark.parametrize(
    ("old", "new", "level", "place"),
    [
        ("tau = 88.4", "tau = 80", "error", "examples[1].tau"),
        ("[5, 60]", "[500, 600]", "error", "givens"),
        ("1000*F/A", "1000*F/A + min(F, d) - min(d, d)", "warning", "steps.tau"),
        ("tau <= tau_allow", "steel != 'St4'", "error", "requirements.strength"),
    ],
)
def test_the_self_test_finds(old, new, level, place):
    report = examine_method(parse_method(starter_method().replace(old, new, 1)), variants=10)
    assert (level, place) in [(finding.level, finding.place) for finding in report.findings]


def test_a_mistyped_id_gets_a_suggestion():
    with pytest.raises(UnknownMethodError, match="Did you mean “v-belt”"):
        load_method("v-blet")


@pytest.fixture
def chained(tmp_path):
    (tmp_path / "pin.toml").write_text(starter_method(), "utf-8")
    (tmp_path / "lever.toml").write_text(CHAINED, "utf-8")
    return tmp_path / "lever.toml"


def test_errors_carry_across_chained_methods(chained):
    answers = {"force": 40, "pin_d_calc": 16.8, "pin_d": 20, "pin_tau": 63.7, "margin": 1.41}
    result = check(load_method(chained), {"load": 10, "pin_steel": "St5"}, answers)
    assert faults(result) == {"force": "wrong"} | dict.fromkeys(
        ["pin_d_calc", "pin_tau", "margin"], "carried"
    )


def test_a_frozen_method_outlives_its_files(chained):
    frozen = freeze_method(load_method(chained))
    chained.with_name("pin.toml").unlink()
    solution = solve(thaw_method(frozen), {"load": 10, "pin_steel": "St5"})
    assert solution.values["margin"] == pytest.approx(90 / 88.42, abs=0.001)
    assert '"pulleys":{' in freeze_method(load_method("v-belt"))
    with pytest.raises(MethodError, match="damaged"):
        thaw_method(frozen[:-5])


def test_an_uploaded_method_reads_no_files(chained, monkeypatch):
    monkeypatch.chdir(chained.parent)
    with pytest.raises(MethodError, match="no built-in method"):
        parse_method(CHAINED)


def test_methods_that_include_each_other_are_refused(chained):
    chained.with_name("pin.toml").write_text('format = 1\ntitle = "x"\nsteps.a.include = "pin.toml"', "utf-8")
    chained.write_text(CHAINED.replace(', givens = { F = "force" }', ""), "utf-8")
    with pytest.raises(MethodError, match="cycle"):
        load_method(chained)


def test_a_hopeless_search_ends_with_the_benefit_of_the_doubt_and_a_notice():
    names = [f"k{number}" for number in range(12)]
    choices = "\n".join(f"{name} = {{ choice.values = [2, 4, 6, 8, 10] }}" for name in names)
    total = " + ".join(names)
    odd = method(f'[steps]\n{choices}\ntotal = {{ formula = "{total}", whole = true }}')
    result = check(odd, {}, {"total": 71})
    assert (result.score, result.complete, len(result.notices)) == (100, False, 1)
    assert check(odd, {}, {"total": 171}).score == 0


def test_a_solution_resolves_cases_and_writes_out_hidden_steps():
    text = """
    givens.x = { range = [1, 9] }
    givens.y = { range = [1, 9] }
    steps.half = { formula = "x/2", hidden = true }
    steps.z = { formula = "half/3 if x > 2 else y" }
    requirements.small = { condition = "z < 1", kind = "verdict", unmet = "Unfit." }
    requirements.order = { condition = "y < x", kind = "givens", title = "y is below x" }
    """
    [solved] = solve(method(text), {"x": 8, "y": 1}).steps
    assert (solved.formula, solved.printed) == (parse("x/2/3"), 1.333)
    assert [(rule.met, rule.conclusion) for rule in solved.requirements] == [(False, "Unfit.")]
    with pytest.raises(GivenError, match="y is below x"):
        solve(method(text), {"x": 1, "y": 8})


def test_every_public_name_exists():
    assert [name for name in reference_solver.__all__ if not hasattr(reference_solver, name)] == []
