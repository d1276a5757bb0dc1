"""Worked examples and drawn variants of the cutter bar and the machine parts problems.

EXAMADMIN_TEST_VARIANTS=200 makes the full run.
"""

import os

import pytest

from reference_solver import check, generate_variants, load_method, solve
from tests.catalogue.test_machine_parts import PROBLEMS

METHODS = ["cutter-bar", "cylinder-cover-bolt-tension", "leaf-spring-bending", *PROBLEMS]
COUNT = int(os.environ.get("EXAMADMIN_TEST_VARIANTS", "20"))


@pytest.mark.parametrize("method_id", METHODS)
def test_drawn_variants_solve_and_their_printed_solutions_pass(method_id):
    method = load_method(method_id)
    variants = generate_variants(method, COUNT, seed=1, avoid=method.variants)
    assert len({tuple(givens.items()) for givens in variants}) == COUNT
    for givens in variants:
        result = check(method, givens, solve(method, givens).answers)
        assert {step.verdict for step in result.steps.values()} == {"correct"}, givens
        assert (result.score, result.unmet) == (100, ())


@pytest.mark.parametrize("method_id", METHODS)
def test_worked_example_is_marked_as_its_file_says(method_id):
    method = load_method(method_id)
    (example,) = method.examples
    steps = check(method, example.givens, example.answers).steps
    faults = {name: step.verdict for name, step in steps.items() if step.verdict != "correct"}
    assert faults == dict.fromkeys(example.wrong, "wrong")
