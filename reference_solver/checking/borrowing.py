"""When answers that fit another variant are taken to be borrowed from it.

A sheet is weighed by how many answers it holds, and how many of those are wrong for its own givens.
"""

# With so many answers, agreeing with another variant by chance is out of the question.
_LONG_SHEET = 10
_TINY_SHEET = 2


def is_worth_tracing(written: int, wrong: int) -> bool:
    """One slip on a short sheet fits some variant by chance. A tiny sheet has no room for more."""
    is_short = _TINY_SHEET < written < _LONG_SHEET
    if is_short:
        return wrong >= 2
    return wrong >= 1


def slips_allowed_in_a_copy(written: int, wrong: int) -> int:
    """A long copy may hold its author's slip, and still fits the author's variant far better than its own."""
    if written >= _LONG_SHEET and wrong >= 3:
        return 1
    return 0


def counts_as_copied(written: int, wrong: int) -> bool:
    """For a sheet that fits another variant. This costs it credit, so it takes more than a notice does."""
    if written >= _LONG_SHEET:
        return wrong >= 2
    return wrong >= 3
