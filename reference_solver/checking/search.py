"""Finding the one design that best explains a sheet whose choices are not all written.

Every unwritten choice starts as the span of all its options. Spans are halved in turn, and a half is
dropped as soon as the answers cannot fit any value in it.
"""

import math
from collections.abc import Sequence

from reference_solver.checking.judging import Design, Fault, Judge
from reference_solver.checking.plan import Node
from reference_solver.choices import merged
from reference_solver.evaluation import Scope
from reference_solver.spans import Span

# A range is narrowed until it is this thin, or has been halved this often.
_THIN = 0.002
_MAX_HALVINGS = 7
_MANY = 10**6
ANY_COST = Fault(_MANY, _MANY)


class OutOfEffortError(Exception):
    """The search has visited as many nodes as it may."""


class Search:
    def __init__(self, judge: Judge, effort: int) -> None:
        self.judge = judge
        self.plan = judge.plan
        self.effort = effort
        self.complete = True

    def best(self, scope: Scope) -> Design:
        """The design with the fewest wrong steps, and among those the fewest unmet requirements."""
        root = Design(scope)
        self._work(root, self.plan.nodes, None, ANY_COST)
        least = root.cost
        found = None
        try:
            found = self._descend(root, least)[0]
            for wrong in range(least.wrong, least.wrong + 2 * len(self.plan.nodes)):
                found = found or self._descend(root, Fault(wrong, _MANY))[0]
                if found:
                    break
            while found and found.cost.unmet > least.unmet + (found.cost.wrong == least.wrong):
                better = self._descend(root, Fault(found.cost.wrong, found.cost.unmet - 1))[0]
                if better is None:
                    break
                found = better
        except (OutOfEffortError, RecursionError):
            self.complete = False
        return found or self._dive(root)

    def fits(self, scope: Scope, wrong: int) -> bool:
        """Whether some design has at most so many wrong steps. Raises OutOfEffortError if undecided."""
        root, limit = Design(scope), Fault(wrong, _MANY)
        return self._work(root, self.plan.nodes, None, limit) and self._descend(root, limit)[0] is not None

    def _work(self, design: Design, nodes: Sequence[Node], narrowed: str | None, limit: Fault) -> bool:
        """Visit the nodes, or only those that a narrowed choice changes. False once over the limit."""
        visit, own, clean, faults = self.judge.visit, design.own, design.clean, design.faults
        changed = {narrowed}
        for node in nodes:
            key = node.key
            if narrowed and key != narrowed and changed.isdisjoint(node.inputs):
                continue
            self.effort -= node.subject.effort
            before = (own.get(key), clean.get(key)) if narrowed else None
            fault = visit(node, design)
            if before and (node.confirms or before != (own.get(key), clean.get(key))):
                changed.add(key)
            if fault is None:
                faults.pop(key, None)
                continue
            faults[key] = fault
            if limit is not ANY_COST and _over(design.cost, limit):
                return False
        return True

    def _descend(self, design: Design, limit: Fault) -> tuple[Design | None, frozenset[str]]:
        """A design within the limit; or else the choices that could have made a difference."""
        split = self._next_split(design)
        if split is None:
            return design, frozenset()
        name, halves = split
        blamed = frozenset[str]()
        for half in halves:
            if self.effort < 0:
                raise OutOfEffortError
            child = design.narrowed(name, half)
            if self._work(child, self.plan.followers[name], name, limit):
                found, causes = self._descend(child, limit)
            else:
                found, causes = None, self._causes(child, limit)
            if found or name not in causes:
                return found, causes
            blamed |= causes
        return None, blamed

    def _causes(self, design: Design, limit: Fault) -> frozenset[str]:
        kind = 0 if design.cost.wrong > limit.wrong else 1
        return frozenset[str]().union(
            *[self.plan.unknowns[key] for key, fault in design.faults.items() if fault[kind]]
        )

    def _dive(self, design: Design) -> Design:
        """Without backtracking: the better half each time."""
        while split := self._next_split(design):
            name, halves = split
            children = [design.narrowed(name, half) for half in halves]
            for child in children:
                self._work(child, self.plan.followers[name], name, ANY_COST)
            design = min(children, key=lambda child: child.cost)
        return design

    def _next_split(self, design: Design) -> tuple[str, Sequence[Span]] | None:
        """Listed options first, in the plan's order; then the range that has been halved least."""
        ranges = []
        for name in self.plan.followers:
            mark = design.marks.get(name)
            options = merged(mark.open) if mark and mark.open else ()
            if len(options) > 1:
                middle = len(options) // 2
                return name, [(options[0][0], options[middle - 1][1]), (options[middle][0], options[-1][1])]
            if options and name in self.plan.shared and _is_wide(options[0]):
                ranges.append((design.splits.get(name, 0), name, options[0]))
        if not ranges or (choice := min(ranges, key=lambda entry: entry[0]))[0] >= _MAX_HALVINGS:
            return None
        _count, name, (low, high) = choice
        return name, [(low, (low + high) / 2), ((low + high) / 2, high)]


def _is_wide(span: Span) -> bool:
    return span[0] != span[1] and not math.isclose(*span, rel_tol=_THIN)


def _over(cost: Fault, limit: Fault) -> bool:
    return cost.wrong > limit.wrong or cost.unmet > limit.unmet
