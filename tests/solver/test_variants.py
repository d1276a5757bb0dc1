"""Variants are repeatable, solvable and far enough apart."""

import random
from itertools import permutations

import pytest

from reference_solver import check, generate_variants, load_method, parse_method, solve, starter_method
from reference_solver.errors import VariantError
from tests.solver.sheets import method

TABLE = '\n[variants]\ncolumns = ["F", "steel"]\nrows = [[20, "St5"], [32, "45"]]'


@pytest.fixture
def pin():
    return parse_method(starter_method())


@pytest.mark.parametrize("name", ["v-belt", "open-spur-gear"])
def test_a_neighbours_answers_fail(name):
    drive = load_method(name)
    solutions = [solve(drive, givens) for givens in generate_variants(drive, 10, seed=3)]
    for mine, theirs in permutations(solutions, 2):
        assert check(drive, mine.givens, theirs.answers).score < 100


def test_a_crowded_pool_still_keeps_every_pair_apart():
    crowded = method("""
    givens.x = { range = [100, 104], step = 0.1 }
    givens.y = { values = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 12.01, 12.02] }
    steps.k = { choice.values = [3, 7] }
    steps.a = { formula = "k*x" }
    steps.b = { formula = "k*y" }
    """)
    accepted = []
    variants = generate_variants(crowded, 60, seed=1, on_variant=lambda: accepted.append(1))
    sheets = [(givens, solve(crowded, givens).answers) for givens in variants]
    assert len(accepted) == 60
    assert all(check(crowded, mine[0], theirs[1]).score < 100 for mine, theirs in permutations(sheets, 2))


def test_the_seed_decides(pin):
    first = generate_variants(pin, 8, seed=5)
    assert first == generate_variants(pin, 8, seed=5) != generate_variants(pin, 8, seed=6)
    assert all(5 <= givens["F"] <= 60 and givens["F"] % 0.5 == 0 for givens in first)


def test_a_seed_gives_what_pythons_stable_generator_gives(pin):
    stream = random.Random("5")
    force, steel = 5 + 0.5 * int(111 * stream.random()), ["St3", "St5", "45"][int(3 * stream.random())]
    assert generate_variants(pin, 1, seed=5) == [{"F": force, "steel": steel}]


def test_issued_variants_are_avoided_and_fixed_givens_kept(pin):
    first = generate_variants(pin, 15, seed=1, fixed={"steel": "45"})
    second = generate_variants(pin, 15, seed=1, fixed={"steel": "45"}, avoid=first)
    assert len({givens["F"] for givens in first + second}) == 30
    assert {givens["steel"] for givens in first + second} == {"45"}


def test_too_few_variants_are_refused(pin):
    with pytest.raises(VariantError, match="Only 3 of the 4"):
        generate_variants(pin, 4, seed=1, fixed={"F": 20})


def test_variants_that_give_the_same_answers_count_as_one():
    close = method('givens.x = { values = [500, 500.1, 500.2, 600] }\nsteps.y = { formula = "2*x" }')
    with pytest.raises(VariantError, match="Only 2 of the 3"):
        generate_variants(close, 3, seed=1)


def test_the_methods_table_comes_first():
    tabled = parse_method(starter_method() + TABLE)
    assert generate_variants(tabled, 3, seed=1)[:2] == [{"F": 20, "steel": "St5"}, {"F": 32, "steel": "45"}]
    assert solve(tabled, {"variant": "2"}).givens == {"F": 32, "steel": "45"}


def test_an_instructors_rows_are_read_and_solved(pin):
    rows = [{"F": "12,5 кН", "steel": "St3"}, {"F": 900, "steel": "St3"}]
    assert generate_variants(pin, 1, seed=1, table=rows[:1]) == [{"F": 12.5, "steel": "St3"}]
    with pytest.raises(VariantError, match="Variant 2: No design"):
        generate_variants(pin, 1, seed=1, table=rows)


def test_givens_follow_from_hidden_draws_and_tables():
    drawn = method("""
    draws.z = { range = [20, 60], step = 1 }
    givens.m = { values = [2, 4] }
    givens.da = { draw = "m*(z + 2)" }
    givens.Y = { lookup = { table = "gear-tooth-form", keys = ["z"] }, step = 0.1 }
    steps.z = { formula = "da/m - 2" }
    requirements.few = { condition = "z <= 25", kind = "preference" }
    """)
    for givens in generate_variants(drawn, 5, seed=1):
        assert givens["da"] / givens["m"] - 2 in range(20, 26)
        assert givens["Y"] in (3.9, 4, 4.1)
