"""Making papers from an assessment's bank and methods."""

import math
from collections.abc import Sequence
from typing import Any

from sqlalchemy import insert
from sqlalchemy.orm import Session

from examadmin.activity import working
from examadmin.domain.banks.questions import Kind, Question, by_section
from examadmin.domain.marks.entry_columns import part_methods
from examadmin.domain.papers.content import Paper, Task
from examadmin.domain.papers.tickets import draw_tickets
from examadmin.domain.quiz.forms import compose_forms
from examadmin.domain.quiz.items import Item
from examadmin.domain.quiz.keys import quiz_part
from examadmin.domain.templates import PartKind
from examadmin.errors import RuleError
from examadmin.i18n import N_, _
from examadmin.services.banks.shelf import bank_questions
from examadmin.services.core.editing import Edit
from examadmin.storage.models import BankRow, PaperRow


def questions_of(session: Session, bank_id: int | None) -> list[Question]:
    bank = session.get(BankRow, bank_id) if bank_id else None
    return bank_questions(session, bank) if bank else []


def ticket_sections(questions: Sequence[Question]) -> dict[str, list[Question]]:
    """By section: its open questions, or all its questions where the bank has no open ones."""
    written = [question for question in questions if question.kind is Kind.OPEN]
    return by_section(written or (question for question in questions if question.kind is not Kind.METHOD))


class PaperMaker:
    def __init__(self, edit: Edit) -> None:
        self._edit = edit
        self._assessment = edit.assessment
        self._pools = self._question_pools()

    @property
    def full_set(self) -> int:
        """How many tickets it takes to use every question."""
        return max(map(len, self._pools.values()), default=0)

    def possible(self, wanted: int) -> int:
        """At most `wanted`: a small bank has only so many different tickets."""
        if not self._pools:
            return wanted
        return max(0, min(wanted, math.prod(map(len, self._pools.values())) - len(self._assessment.papers)))

    def make(self, count: int) -> None:
        if count <= 0:
            return
        edit, first = self._edit, len(self._assessment.papers) + 1
        numbers = range(first, first + count)
        seed = f"{edit.row.seed}/{first}"
        contents = zip(
            numbers,
            self._tickets(count, seed),
            self._tasks(numbers, seed),
            self._forms(count, seed),
            strict=True,
        )
        papers = [Paper.compose(*content) for content in contents]
        rows = [{"assessment_id": edit.row.id, "number": p.number, "content": p.content} for p in papers]
        edit.session.connection().execute(insert(PaperRow), rows)
        self._assessment.papers.update((paper.number, paper) for paper in papers)
        edit.event("papers", str(count))

    def _question_pools(self) -> dict[str, list[Question]]:
        parts = {
            key: self._assessment.part_title(key) for key in self._assessment.parts_of(PartKind.QUESTION)
        }
        sections = ticket_sections(questions_of(self._edit.session, self._edit.row.bank_id)) if parts else {}
        if gone := [title for title in parts.values() if title not in sections]:
            message = _(
                "The bank no longer has the section “{section}”. Import it again to make more tickets."
            )
            raise RuleError(message.format(section=gone[0]))
        return {key: sections[title] for key, title in parts.items()}

    def _tickets(self, count: int, seed: str) -> list[dict[str, Question]]:
        if not self._pools:
            return [{} for _paper in range(count)]
        places = {key: {q.text: place for place, q in enumerate(pool)} for key, pool in self._pools.items()}
        existing = [
            [places[key].get(paper.questions[key].text) for key in self._pools]
            for paper in self._assessment.papers.values()
        ]
        drawn = draw_tickets([len(pool) for pool in self._pools.values()], count, f"{seed}/tickets", existing)
        return [
            {key: pool[place] for (key, pool), place in zip(self._pools.items(), ticket, strict=True)}
            for ticket in drawn
        ]

    def _forms(self, count: int, seed: str) -> list[list[Item]]:
        part = quiz_part(self._assessment)
        if part is None:
            return [[] for _paper in range(count)]
        return compose_forms(
            questions_of(self._edit.session, self._edit.row.bank_id),
            self._assessment.parts[part].questions_per_section,
            count,
            f"{seed}/forms",
            [paper.items for paper in self._assessment.papers.values()],
        )

    def _tasks(self, numbers: Sequence[int], seed: str) -> list[dict[str, Task]]:
        """Where a part has several methods, the papers take them in turn."""
        tasks: dict[int, dict[str, Task]] = {number: {} for number in numbers}
        for part in self._assessment.parts_of(PartKind.CALCULATION):
            methods = part_methods(self._assessment, part)
            for turn, method in enumerate(methods):
                own = [number for number in numbers if (number - 1) % len(methods) == turn]
                issued = [
                    task.given for paper in tasks.values() for task in paper.values() if task.method == method
                ]
                variants = self._variants(method, len(own), f"{seed}/{part}/{method}", issued) if own else []
                for number, given in zip(own, variants, strict=True):
                    tasks[number][part] = Task(method, given)
        return list(tasks.values())

    def _variants(
        self, method: str, count: int, seed: str, new: list[dict[str, Any]]
    ) -> list[dict[str, Any]]:
        from reference_solver import generate_variants

        tasks = (task for paper in self._assessment.papers.values() for task in paper.tasks.values())
        source = self._edit.row.variant_source.get(method, {})
        with working(N_("Making the variants"), count) as making:
            return generate_variants(
                self._assessment.methods[method],
                count,
                seed,
                avoid=[task.given for task in tasks if task.method == method] + new,
                fixed=source.get("fixed"),
                table=source.get("table"),
                on_variant=making.advance,
            )
