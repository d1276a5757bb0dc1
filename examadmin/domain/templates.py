"""Assessment templates: the parts that are marked, and the rules around them."""

from collections.abc import Sequence
from decimal import Decimal
from enum import StrEnum
from typing import Annotated, Literal

import msgspec

from examadmin.domain.definitions import Definition, Text
from examadmin.i18n import _

Count = Annotated[int, msgspec.Meta(ge=1)]
Days = Annotated[int, msgspec.Meta(ge=0, le=3650)]


class PartKind(StrEnum):
    QUESTION = "question"
    """Drawn from a bank and marked by an examiner; a template's one entry stands for every section."""
    TEST = "test"
    CALCULATION = "calculation"
    MARK = "mark"
    DEFENCE = "defence"


class Part(Definition, frozen=True, kw_only=True):
    kind: PartKind
    title: Text = ""
    max: Decimal = Decimal(100)
    weight: Decimal | None = None
    """The part's share of the total, relative to the others; by default its `max`."""
    each_method: bool = False
    """A calculation: every student gets each of the methods, rather than one of them."""
    questions_per_section: Count = 2
    """A test: how many questions of each section a form has."""
    votes: Literal["majority", "mean"] | None = None
    """How the commission members' own marks combine; without it the part has one mark."""

    def __post_init__(self) -> None:
        if not all(number.is_finite() and number > 0 for number in (self.max, self.share)):
            raise ValueError(_("max and weight must be above zero"))

    @property
    def share(self) -> Decimal:
        return self.max if self.weight is None else self.weight


class Approval(Definition, frozen=True, kw_only=True):
    """Someone's decision that stands before the defence. A refusal always blocks it."""

    id: str
    title: Text
    required: bool = True


class Stage(Definition, frozen=True, kw_only=True):
    title: Text
    days_before: Days


class Rules(Definition, frozen=True, kw_only=True):
    retakes: Annotated[int, msgspec.Meta(ge=0, le=2)] = 2
    bar_debtors: bool = False
    points_to_defend: Decimal | None = None
    students_per_supervisor: Count | None = None
    issue_notice_days: Days = 0
    schedule_notice_days: Days = 0
    max_minutes: Count | None = None
    commission_size: tuple[Count, Count] | None = None
    supervisor_in_commission: bool = False


class Template(Definition, frozen=True, kw_only=True):
    title: Text
    forms: Literal["exam", "test", "task", "project", "thesis"] = "exam"
    """The family of title sheets, assignments and protocols that it prints."""
    parts: Annotated[tuple[Part, ...], msgspec.Meta(min_length=1)]
    scale: str | None = None
    methods: tuple[str, ...] = ()
    rules: Rules = Rules()
    approvals: tuple[Approval, ...] = ()
    stages: tuple[Stage, ...] = ()
    wording: dict[str, dict[str, str]] = msgspec.field(default_factory=dict)

    def __post_init__(self) -> None:
        kinds = [part.kind for part in self.parts]
        if kinds.count(PartKind.QUESTION) > 1 or kinds.count(PartKind.TEST) > 1:
            raise ValueError(_("a template has at most one part of kind question, and one of kind test"))
        if (PartKind.TEST in kinds) != (self.forms == "test") or {PartKind.TEST, PartKind.QUESTION} <= set(
            kinds
        ):
            raise ValueError(
                _('a part of kind test goes with forms = "test", and not with a part of kind question')
            )
        gated = self.rules.points_to_defend is not None or self.approvals
        if gated and (PartKind.DEFENCE not in kinds or (self.rules.points_to_defend and len(set(kinds)) < 2)):
            raise ValueError(_("approvals and points_to_defend need a defence, and points a part before it"))

    def has(self, *kinds: PartKind) -> bool:
        return any(part.kind in kinds for part in self.parts)

    def with_test_length(self, per_section: int) -> "Template":
        parts = tuple(msgspec.structs.replace(part, questions_per_section=per_section) for part in self.parts)
        return msgspec.structs.replace(self, parts=parts)

    def expand(self, sections: Sequence[str], method_titles: Sequence[Text]) -> dict[str, Part]:
        """The parts of one assessment by column: a question per section, and the calculations asked for."""
        parts: list[Part] = []
        for part in self.parts:
            if part.kind is PartKind.QUESTION:
                parts += [msgspec.structs.replace(part, title=section) for section in sections]
            elif part.kind is PartKind.CALCULATION and part.each_method:
                parts += [msgspec.structs.replace(part, title=title) for title in method_titles]
            else:
                parts.append(part)
        return {str(number): part for number, part in enumerate(parts, 1)}
