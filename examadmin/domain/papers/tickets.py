"""Drawing exam tickets: one question per section, evenly used, overlapping as little as possible.

Tickets are composed one by one from each section's least used questions. Exchanging questions between
tickets, which keeps the use even, then reduces the worst overlaps. Effort is limited by counting
steps, never by the clock, so that a seed always gives the same tickets.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, product
from math import prod
from operator import mul
from random import Random

from examadmin.domain.papers.shuffling import shuffled
from examadmin.errors import RuleError
from examadmin.i18n import _

Ticket = tuple[int, ...]
# A set of tickets as the bits of an integer: one operation compares a ticket with all the others.
TicketSet = int
# Item k holds the tickets that share more than k questions with a given one. No item is empty.
Overlaps = list[TicketSet]

_SPARE_ATTEMPTS = 300
_RESTART_TICKETS = 1000
_EXCHANGES_PER_TICKET = 100
_MOST_EXCHANGES = 20_000
# Once the worst overlap is as small as it can be, exchanges only make it rarer, which matters less.
_POLISHING_COST = 10


def draw_tickets(
    section_sizes: Sequence[int], count: int, seed: str, existing: Sequence[Sequence[int | None]] = ()
) -> list[Ticket]:
    """`count` new tickets, each as the index of one question in every section.

    They differ from the `existing` tickets and even out their use of questions. None in an existing
    ticket stands for a question that is no longer in the bank.
    """
    _require_enough(section_sizes, count, existing)
    orders = [shuffled(range(size), f"{seed}/{section}") for section, size in enumerate(section_sizes)]
    kept = [
        [None if q is None else order.index(q) for order, q in zip(orders, old, strict=True)]
        for old in existing
    ]
    deck = _most_even_deck(section_sizes, count, kept, Random(seed))
    _reduce_overlaps(deck)
    return [tuple(order[q] for order, q in zip(orders, ticket, strict=True)) for ticket in deck.new]


def _require_enough(sizes: Sequence[int], count: int, existing: Sequence[Sequence[int | None]]) -> None:
    possible = prod(sizes) if sizes else 0
    left = possible - len({tuple(ticket) for ticket in existing if None not in ticket})
    if count > left:
        raise RuleError(
            _(
                "The bank has too few questions. New tickets needed: {count}; different tickets possible: "
                "{possible}, of which still unused: {left}. Add questions to the bank or make fewer tickets."
            ).format(count=count, possible=possible, left=left)
        )


class _Deck:
    """The tickets so far. New ticket n is bit n + `kept` of a TicketSet; the existing ones come first."""

    def __init__(self, sizes: Sequence[int], stream: Random) -> None:
        self.sizes = sizes
        self.new: list[Ticket] = []
        self.kept = 0
        self.holders: list[list[TicketSet]] = [[0] * size for size in sizes]
        self.uses = [[0] * size for size in sizes]
        self._stream = stream

    def random_below(self, limit: int) -> int:
        return int(self._stream.random() * limit)

    def bit(self, number: int) -> TicketSet:
        return 1 << (self.kept + number)

    def keep(self, ticket: Sequence[int | None]) -> None:
        self._enter(ticket, 1 << self.kept)
        self.kept += 1

    def add(self, ticket: Ticket) -> None:
        self._enter(ticket, self.bit(len(self.new)))
        self.new.append(ticket)

    def _enter(self, ticket: Sequence[int | None], bit: TicketSet) -> None:
        for section, question in enumerate(ticket):
            if question is not None:
                self.holders[section][question] |= bit
                self.uses[section][question] += 1

    def replace(self, number: int, section: int, question: int) -> None:
        ticket = self.new[number]
        for changed, step in ((ticket[section], -1), (question, 1)):
            self.holders[section][changed] ^= self.bit(number)
            self.uses[section][changed] += step
        self.new[number] = _with_question(ticket, section, question)

    def least_used(self, section: int) -> list[int]:
        fewest = min(self.uses[section])
        return [question for question, uses in enumerate(self.uses[section]) if uses == fewest]

    def is_even(self) -> bool:
        """Whether no new ticket has a question that is used two times more than another."""
        fewest = [min(uses, default=0) for uses in self.uses]
        return all(
            uses[question] - least < 2
            for ticket in self.new
            for question, uses, least in zip(ticket, self.uses, fewest, strict=True)
        )

    def new_holders(self, section: int, question: int) -> Iterator[int]:
        tickets = self.holders[section][question] >> self.kept
        while tickets:
            number = tickets.bit_length() - 1
            yield number
            tickets ^= 1 << number

    def overlaps(self, ticket: Ticket, ignored: TicketSet = 0, without: int | None = None) -> Overlaps:
        """How a ticket overlaps the deck, leaving out the `ignored` tickets and the section `without`."""
        found: Overlaps = []
        for section, question in enumerate(ticket):
            if section != without:
                holders = self.holders[section][question]
                _extend(found, holders ^ (holders & ignored))
        return found

    def has(self, ticket: Ticket) -> bool:
        return len(self.overlaps(ticket)) == len(ticket)

    def unavoidable_overlap(self, added: int = 0) -> int:
        """Two tickets must agree in k sections if these offer fewer combinations than there are tickets."""
        tickets = self.kept + len(self.new) + added
        return sum(combinations < tickets for combinations in accumulate(sorted(self.sizes), mul))


def _with_question(ticket: Ticket, section: int, question: int) -> Ticket:
    return (*ticket[:section], question, *ticket[section + 1 :])


def _extend(overlaps: Overlaps, holders: TicketSet) -> None:
    """Account for one more question, which the tickets `holders` have too."""
    rising = holders
    for level, tickets in enumerate(overlaps):
        overlaps[level] = tickets | rising
        rising = tickets & holders
        if not rising:
            return
    if rising:
        overlaps.append(rising)


def _penalty(overlaps: Overlaps, among: TicketSet = -1) -> int:
    """One larger overlap outweighs any number of smaller ones."""
    return sum((tickets & among).bit_count() << (32 * level) for level, tickets in enumerate(overlaps))


def _most_even_deck(
    sizes: Sequence[int], count: int, existing: Sequence[Sequence[int | None]], stream: Random
) -> _Deck:
    """Start afresh at random if existing tickets have blocked the way to even use, as in tiny banks."""
    decks = []
    for start in range(1 + _RESTART_TICKETS // (1 + count + len(existing))):
        deck = _Deck(sizes, stream)
        for ticket in existing:
            deck.keep(ticket)
        (_scatter if start else _compose)(deck, count)
        for section in range(len(sizes)):
            _even_out(deck, section)
        if deck.is_even():
            return deck
        decks.append(deck)
    return min(decks, key=lambda deck: sum(n * n for uses in deck.uses for n in uses))


def _scatter(deck: _Deck, count: int) -> None:
    while len(deck.new) < count:
        ticket = tuple(map(deck.random_below, deck.sizes))
        if not deck.has(ticket):
            deck.add(ticket)


def _compose(deck: _Deck, count: int) -> None:
    every_ticket = product(*map(range, deck.sizes))
    pools: list[list[int]] = [[] for _size in deck.sizes]
    attempts = _SPARE_ATTEMPTS
    penalty = 0
    for _number in range(count):
        pools = [pool or deck.least_used(section) for section, pool in enumerate(pools)]
        attempts += 1
        ticket = _successor(deck, pools, penalty)
        if ticket is None:
            ticket, spent = _best_attempt(deck, pools, attempts)
            attempts -= spent
            penalty = _penalty(deck.overlaps(ticket)[1:])
        if deck.has(ticket):
            ticket = next(other for other in every_ticket if not deck.has(other))
        deck.add(ticket)
        for pool, question in zip(pools, ticket, strict=True):
            if question in pool:
                pool.remove(question)


def _successor(deck: _Deck, pools: list[list[int]], penalty: int) -> Ticket | None:
    """The last ticket moved on by one question in every section, if that is no worse than `penalty`.

    With equal sections it never is, so one good ticket yields a whole round that uses each question once.
    """
    if not deck.new:
        return None
    ticket = tuple((question + 1) % size for question, size in zip(deck.new[-1], deck.sizes, strict=True))
    if not all(question in pool for question, pool in zip(ticket, pools, strict=True)):
        return None
    return ticket if _penalty(deck.overlaps(ticket)[1:]) <= penalty else None


def _best_attempt(deck: _Deck, pools: list[list[int]], attempts: int) -> tuple[Ticket, int]:
    """The best of several tickets made from the pools, and how many were tried."""
    good_enough = deck.unavoidable_overlap(added=1)
    tried: list[tuple[int, Ticket]] = []
    for _attempt_number in range(min(attempts, prod(map(len, pools)))):
        ticket, overlaps = _attempt(deck, pools)
        tried.append((_penalty(overlaps), ticket))
        if len(overlaps) <= good_enough:
            break
    return min(tried)[1], len(tried)


def _attempt(deck: _Deck, pools: list[list[int]]) -> tuple[Ticket, Overlaps]:
    ticket = [0] * len(pools)
    overlaps: Overlaps = []
    for section in sorted(range(len(pools)), key=lambda section: len(pools[section])):
        best = _least_overlapping(pools[section], deck.holders[section], overlaps)
        ticket[section] = best[deck.random_below(len(best))]
        _extend(overlaps, deck.holders[section][ticket[section]])
    return tuple(ticket), overlaps


def _least_overlapping(questions: list[int], holders: list[TicketSet], overlaps: Overlaps) -> list[int]:
    for tickets in reversed(overlaps):
        if len(questions) == 1:
            break
        clashes = [(tickets & holders[question]).bit_count() for question in questions]
        fewest = min(clashes)
        questions = [question for question, n in zip(questions, clashes, strict=True) if n == fewest]
    return questions


def _even_out(deck: _Deck, section: int) -> None:
    """Undo the uneven use that avoiding equal tickets causes when few combinations are left.

    Of the tickets with a more used question, some has no twin with the less used one, so a replacement
    always exists; it may, though, fall on an existing ticket, which cannot change.
    """
    while replacement := next(_evening_replacements(deck, section), None):
        number, question = replacement
        deck.replace(number, section, question)


def _evening_replacements(deck: _Deck, section: int) -> Iterator[tuple[int, int]]:
    uses = deck.uses[section]
    by_use = sorted(range(len(uses)), key=uses.__getitem__)
    for rare in by_use:
        for common in reversed(by_use):
            if uses[common] - uses[rare] < 2:
                break
            for number in deck.new_holders(section, common):
                if not deck.has(_with_question(deck.new[number], section, rare)):
                    yield number, rare


def _reduce_overlaps(deck: _Deck) -> None:
    effort = min(_EXCHANGES_PER_TICKET * len(deck.new), _MOST_EXCHANGES) + 2 * len(deck.new)
    unavoidable = deck.unavoidable_overlap()
    while effort > 0:
        worst = [_worst_overlap(deck, number) for number in range(len(deck.new))]
        effort -= len(worst)
        largest = max(worst)
        if largest <= 1:
            # With even use, the number of pairs that share a single question is fixed.
            return
        cost = 1 if largest > unavoidable else _POLISHING_COST
        crowded = [number for number, overlap in enumerate(worst) if overlap == largest]
        # A few crowded tickets get several turns each, to repay the search for them.
        for number in crowded * (1 + len(worst) // (10 * len(crowded))):
            if effort > 0 and _worst_overlap(deck, number) == largest:
                effort -= cost * _exchange(deck, number, deck.random_below(len(deck.sizes)))


def _worst_overlap(deck: _Deck, number: int) -> int:
    return len(deck.overlaps(deck.new[number], deck.bit(number)))


def _exchange(deck: _Deck, number: int, section: int) -> int:
    """Trade a ticket's question for one that suits it better, unless the deck suffers; return the effort."""
    holders, own = deck.holders[section], deck.new[number][section]
    overlaps = deck.overlaps(deck.new[number], deck.bit(number), without=section)
    others = [question for question in range(len(holders)) if question != own]
    if not others or not overlaps:
        return 1
    best = _least_overlapping(others, holders, overlaps[-2:])
    wanted = best[deck.random_below(len(best))]
    gain = _penalty(overlaps, holders[own]) - _penalty(overlaps, holders[wanted])
    effort = 3
    if gain >= 0 and deck.uses[section][wanted] < deck.uses[section][own]:
        deck.replace(number, section, wanted)
        return effort
    for partner in deck.new_holders(section, wanted):
        effort += 1
        both = deck.bit(number) | deck.bit(partner)
        theirs = deck.overlaps(deck.new[partner], both, without=section)
        # The two tickets overlap each other as before, which `gain` counted as a loss.
        mutual = _penalty(overlaps, deck.bit(partner))
        if gain + mutual >= _penalty(theirs, holders[own]) - _penalty(theirs, holders[wanted]):
            deck.replace(number, section, wanted)
            deck.replace(partner, section, own)
            break
    return effort
