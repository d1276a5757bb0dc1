"""The steps of a calculation as columns to fill in."""

from collections import Counter
from dataclasses import replace

from examadmin.domain.assessment import Assessment
from examadmin.domain.calculations.tasks import calculation_parts, part_methods
from examadmin.domain.marks.entry_columns import EntryColumn, written_answers
from examadmin.domain.marks.ledger import Kind


def step_columns(assessment: Assessment) -> list[EntryColumn]:
    """A column per asked step. With several calculations, a header starts with its part: `2.sigma`."""
    parts = calculation_parts(assessment)
    columns: dict[tuple[str, str], EntryColumn] = {}
    for part in parts:
        for method in part_methods(assessment, part):
            for step in assessment.asked_steps(method):
                key = f"{part}.{step.name}" if len(parts) > 1 else step.name
                new = EntryColumn(key, Kind.ANSWERS, part, step.name, step.title, unit=str(step.unit))
                column = columns.get((part, step.name), new)
                if (column.title, column.unit) != (new.title, new.unit):
                    # Methods that give one name to different things: a shared unit would be read into both.
                    column = replace(
                        column, title=step.name, unit=new.unit if column.unit == new.unit else ""
                    )
                columns[part, step.name] = replace(column, methods=(column.methods or frozenset()) | {method})
    uses = Counter(name for _part, name in columns)
    return [
        replace(c, aliases=(c.name,)) if uses[c.name] == 1 and c.key != c.name else c
        for c in columns.values()
    ]


def scored_steps(assessment: Assessment) -> dict[str, set[frozenset[str]]]:
    """By method: the different sets of steps that the current attempt's sheets are scored on."""
    scored: dict[str, set[frozenset[str]]] = {}
    for part in calculation_parts(assessment):
        for seat in assessment.current.seats:
            if seat.paper and (answers := written_answers(seat, part)):
                scored.setdefault(seat.paper.tasks[part].method, set()).add(frozenset(answers))
    return scored
