"""The cells that can be filled in for a student: on the entry sheet, in `record` and in the marks grid."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from examadmin.domain.assessment import Assessment, Seat, Sitting
from examadmin.domain.definitions import localized
from examadmin.domain.marks.ledger import Kind
from examadmin.domain.marks.results import vote_key
from examadmin.domain.people.names import with_initials
from examadmin.domain.templates import PartKind
from examadmin.i18n import _

WHOLE_FORM = "*"


@dataclass(frozen=True)
class EntryColumn:
    key: str
    """The column's header."""
    kind: Kind
    part: str
    name: str
    """The ledger key of a mark or a vote; for answers, the step."""
    title: str
    max: Decimal = Decimal()
    unit: str = ""
    aliases: tuple[str, ...] = ()
    methods: frozenset[str] | None = None
    """The methods that have this step."""

    def applies_to(self, seat: Seat) -> bool:
        if self.methods is None:
            return True
        task = seat.paper.tasks.get(self.part) if seat.paper else None
        return task is not None and task.method in self.methods

    def text(self, seat: Seat) -> str:
        """What the ledger holds for this cell now."""
        if self.kind is not Kind.ANSWERS:
            return seat.value(self.kind, self.name)
        return written_answers(seat, self.part).get(self.name, "")


def written_answers(seat: Seat, part: str) -> dict[str, str]:
    entry = seat.standing.get((Kind.ANSWERS, part))
    return entry.data["answers"] if entry else {}


def scored_steps(assessment: Assessment) -> dict[str, set[frozenset[str]]]:
    """By method: the different sets of steps that the current attempt's sheets are scored on."""
    scored: dict[str, set[frozenset[str]]] = {}
    for part in assessment.parts_of(PartKind.CALCULATION):
        for seat in assessment.current.seats:
            if seat.paper and (answers := written_answers(seat, part)):
                scored.setdefault(seat.paper.tasks[part].method, set()).add(frozenset(answers))
    return scored


def mark_columns(assessment: Assessment, sitting: Sitting) -> list[EntryColumn]:
    """A column per part, after one per voter where the commission votes."""
    columns = []
    for key, part in assessment.parts.items():
        for place, voter in enumerate(sitting.commission.voters if part.votes else (), 1):
            names = (voter.name, with_initials(voter.name))
            name = vote_key(key, voter.id)
            columns.append(
                EntryColumn(f"{key}.{place}", Kind.VOTE, key, name, names[1], part.max, aliases=names)
            )
        titles = (part.title,) if isinstance(part.title, str) else tuple(part.title.values())
        title = localized(part.title)
        columns.append(
            EntryColumn(key, Kind.MARK, key, key, title, part.max, aliases=tuple(filter(None, titles)))
        )
    return columns


def part_methods(assessment: Assessment, part: str) -> list[str]:
    """The methods that a calculation part draws from."""
    if not assessment.parts[part].each_method:
        return list(assessment.frozen_methods)
    one_each = [key for key, other in assessment.parts.items() if other.each_method]
    return [list(assessment.frozen_methods)[one_each.index(part)]]


def step_columns(assessment: Assessment) -> list[EntryColumn]:
    """A column per asked step. With several calculations, a header starts with its part: `2.sigma`."""
    parts = assessment.parts_of(PartKind.CALCULATION)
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


def form_length(assessment: Assessment) -> int:
    papers = assessment.papers.values() if assessment.parts_of(PartKind.TEST) else ()
    return max((paper.length for paper in papers), default=0)


def question_columns(assessment: Assessment) -> list[EntryColumn]:
    """A column per place on a test's form, and one for all of them in a line."""
    columns = []
    for part in assessment.parts_of(PartKind.TEST):
        for place in map(str, range(1, form_length(assessment) + 1)):
            columns.append(EntryColumn(place, Kind.ANSWERS, part, place, _("Question")))
        names = ("Відповіді", "Відповідь", "Answers", "Тест", "Test")
        title = _("Or all the answers in one line")
        columns.append(EntryColumn(_("Answers"), Kind.ANSWERS, part, WHOLE_FORM, title, aliases=names))
    return columns


def entry_columns(assessment: Assessment, sitting: Sitting) -> list[EntryColumn]:
    """A test's questions take the numbered columns from the parts."""
    numbered = question_columns(assessment) or mark_columns(assessment, sitting)
    return numbered + step_columns(assessment)


class Stamp(NamedTuple):
    """Which attempt an entry sheet is for, and how long the ledger was when it was made."""

    assessment_id: int
    attempt: int
    ledger_length: int

    def __str__(self) -> str:
        return f"A{self.assessment_id}S{self.attempt}R{self.ledger_length}"

    @classmethod
    def parse(cls, text: str) -> "Stamp | None":
        match = re.fullmatch(r"A(\d{1,12})S(\d)R(\d{1,12})", text.strip())
        return cls(*map(int, match.groups())) if match else None


def sheet_stamp(assessment: Assessment, sitting: Sitting) -> str:
    return str(Stamp(assessment.id, sitting.attempt, assessment.ledger_length))
