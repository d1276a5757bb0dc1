"""Every built-in method: its worked examples hold, and its printed solutions pass their own check."""

import pytest

from reference_solver import (
    examine_method,
    freeze_method,
    generate_variants,
    list_methods,
    load_method,
    solve,
    thaw_method,
)
from reference_solver.selftest import solution_findings

pytestmark = pytest.mark.parametrize("summary", list_methods(), ids=lambda summary: summary.id)


def test_worked_examples_and_tabled_variants_hold(summary):
    method = load_method(summary.id)
    assert summary.title == method.title != ""
    assert examine_method(method, variants=0).findings == []


def test_generated_variants_pass_as_printed(summary):
    method = thaw_method(freeze_method(load_method(summary.id)))
    for givens in generate_variants(method, 4, seed=1, avoid=method.variants):
        assert solution_findings(solve(method, givens)) == []


def test_texts_are_in_both_languages(summary):
    method = load_method(summary.id)
    shown = [*method.givens.values(), *(step for step in method.steps.values() if not step.hidden)]
    shown += [rule for rule in method.requirements.values() if rule.kind != "preference"]
    texts = method.texts | {entry.name: entry.texts["title"] for entry in shown}
    assert [name for name, text in texts.items() if set(text.versions) != {"uk", "en"}] == []
