from collections import Counter
from itertools import combinations, product
from math import prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examadmin.domain.papers.tickets import draw_tickets
from examadmin.errors import RuleError

STATE_EXAM = [30] * 5
UNEQUAL = [28, 30, 25, 33, 31]

seeded = settings(derandomize=True, deadline=None, max_examples=80, database=None)
small_banks = st.lists(st.integers(1, 6), min_size=1, max_size=4)


def uses(tickets, sizes, section):
    counts = Counter(ticket[section] for ticket in tickets)
    return [counts[question] for question in range(sizes[section])]


def assert_even_and_distinct(tickets, sizes):
    assert len(set(tickets)) == len(tickets)
    for section in range(len(sizes)):
        counts = uses(tickets, sizes, section)
        assert sum(counts) == len(tickets)
        assert max(counts) - min(counts) <= 1


def worst_overlap(tickets):
    width = len(tickets[0])
    for shared in range(width, 0, -1):
        for sections in combinations(range(width), shared):
            if len({tuple(ticket[s] for s in sections) for ticket in tickets}) < len(tickets):
                return shared
    return 0


def counting_bound(sizes, count):
    """By the pigeonhole principle, on the smallest sections."""
    return max(k for k in range(len(sizes) + 1) if k == 0 or prod(sorted(sizes)[:k]) < count)


def test_thirty_tickets_use_each_question_of_a_state_exam_once():
    tickets = draw_tickets(STATE_EXAM, 30, "seed")
    assert [uses(tickets, STATE_EXAM, section) for section in range(5)] == [[1] * 30] * 5


@pytest.mark.parametrize("seed", ["a", "b", "c"])
@pytest.mark.parametrize(
    ("sizes", "count"),
    [
        (STATE_EXAM, 31),
        (STATE_EXAM, 300),
        (STATE_EXAM, 600),
        (STATE_EXAM, 1000),
        (UNEQUAL, 25),
        (UNEQUAL, 400),
        (UNEQUAL, 1000),
        ([3] * 4, 9),
        ([4] * 3, 16),
        ([10] * 5, 50),
        ([2, 3, 30], 6),
        ([2, 3, 30], 60),
        ([1, 10, 10], 10),
        ([1, 10, 10], 100),
    ],
)
def test_the_worst_overlap_meets_the_counting_bound(sizes, count, seed):
    tickets = draw_tickets(sizes, count, seed)
    assert len(tickets) == count
    assert_even_and_distinct(tickets, sizes)
    assert worst_overlap(tickets) == counting_bound(sizes, count)


def test_ten_thousand_tickets_share_at_most_two_questions():
    tickets = draw_tickets(STATE_EXAM, 10_000, "seed")
    assert_even_and_distinct(tickets, STATE_EXAM)
    assert worst_overlap(tickets) == 2


@seeded
@given(small_banks, st.text(max_size=5), st.data())
def test_any_possible_count_is_even_distinct_and_within_one_of_the_bound(sizes, seed, data):
    count = data.draw(st.integers(1, min(prod(sizes), 150)))
    tickets = draw_tickets(sizes, count, seed)
    assert len(tickets) == count
    assert_even_and_distinct(tickets, sizes)
    assert worst_overlap(tickets) <= counting_bound(sizes, count) + 1


@seeded
@given(small_banks, st.text(max_size=5), st.data())
def test_the_last_unused_combinations_are_found(sizes, seed, data):
    every = list(product(*map(range, sizes)))
    unused = data.draw(st.sets(st.sampled_from(every), max_size=12))
    existing = [ticket for ticket in every if ticket not in unused]
    assert sorted(draw_tickets(sizes, len(unused), seed, existing)) == sorted(unused)


@seeded
@given(st.lists(st.integers(5, 12), min_size=3, max_size=5), st.lists(st.integers(1, 10), max_size=4))
def test_later_batches_keep_the_whole_set_even_and_distinct(sizes, batches):
    tickets = []
    for count in batches:
        tickets += draw_tickets(sizes, count, "seed", tickets)
        assert_even_and_distinct(tickets, sizes)


@pytest.mark.parametrize(("sizes", "first", "more"), [([4, 4], 5, 3), ([2, 2, 4], 10, 2), ([3, 3, 3], 13, 2)])
def test_additions_to_a_tiny_bank_are_as_even_as_exhaustive_search_makes_them(sizes, first, more):
    def unevenness(tickets):
        return sum(n * n for section in range(len(sizes)) for n in uses(tickets, sizes, section))

    for seed in map(str, range(30)):
        existing = draw_tickets(sizes, first, seed)
        unused = [ticket for ticket in product(*map(range, sizes)) if ticket not in existing]
        best = min(unevenness([*existing, *added]) for added in combinations(unused, more))
        assert unevenness(existing + draw_tickets(sizes, more, seed, existing)) == best


def test_spares_added_one_at_a_time_share_at_most_one_question():
    tickets = draw_tickets(STATE_EXAM, 28, "seed")
    for _spare in range(40):
        tickets += draw_tickets(STATE_EXAM, 1, "seed", tickets)
        assert_even_and_distinct(tickets, STATE_EXAM)
    assert worst_overlap(tickets[:30]) == 0
    assert worst_overlap(tickets) == 1


def test_new_tickets_make_up_for_uneven_existing_ones():
    existing = [(0, 0), (0, 1), (0, 2), (0, 3)]
    tickets = draw_tickets([3, 4], 4, "seed", existing)
    assert uses(tickets, [3, 4], 0) == [0, 2, 2]
    assert uses(tickets, [3, 4], 1) == [1, 1, 1, 1]


def test_a_question_gone_from_the_bank_counts_for_nothing_but_the_rest_of_its_ticket_does():
    assert draw_tickets([2, 2], 1, "seed", [(None, 0), (1, None)]) == [(0, 1)]
    assert len(draw_tickets([2, 2], 4, "seed", [(None, 0)])) == 4


def test_a_seed_gives_the_same_tickets_everywhere():
    # A record of the released behaviour: a stored seed must go on giving these tickets.
    assert draw_tickets([4, 5, 6], 40, "іспит")[::8] == [
        (0, 2, 3),
        (0, 0, 1),
        (0, 1, 5),
        (0, 0, 4),
        (1, 3, 4),
    ]


def test_another_seed_gives_other_tickets():
    assert not set(draw_tickets(STATE_EXAM, 30, "one")) & set(draw_tickets(STATE_EXAM, 30, "two"))


def test_no_tickets_may_be_asked_for():
    assert draw_tickets(STATE_EXAM, 0, "seed") == []


@pytest.mark.parametrize(
    ("sizes", "count", "existing", "possible", "left"),
    [
        ([2, 3], 7, [], 6, 6),
        ([2, 3], 5, [(0, 0), (0, 0), (1, 2), (None, 1)], 6, 4),
        ([30, 0], 1, [], 0, 0),
        ([], 1, [], 0, 0),
    ],
)
def test_too_small_a_bank_is_refused_with_the_number_of_possible_tickets(
    sizes, count, existing, possible, left
):
    with pytest.raises(RuleError, match=rf": {count};.*: {possible},.*: {left}\."):
        draw_tickets(sizes, count, "seed", existing)
