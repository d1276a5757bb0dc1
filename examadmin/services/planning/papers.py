"""Making papers from an assessment's bank and methods."""

from typing import Any

from sqlalchemy import insert
from sqlalchemy.orm import Session

from examadmin.domain.banks.questions import Question
from examadmin.domain.papers.content import Paper
from examadmin.domain.parts.behaviour import Sources
from examadmin.services.banks.shelf import bank_questions
from examadmin.services.core.editing import Edit
from examadmin.storage.models import BankRow, PaperRow


def questions_of(session: Session, bank_id: int | None) -> list[Question]:
    bank = session.get(BankRow, bank_id) if bank_id else None
    return bank_questions(session, bank) if bank else []


class PaperMaker:
    """Each kind of part draws its own share of a paper."""

    def __init__(self, edit: Edit) -> None:
        self._edit, self._assessment = edit, edit.assessment
        sources = Sources(questions_of(edit.session, edit.row.bank_id), edit.row.variant_source)
        self._supplies = {
            behaviour.paper_key: behaviour.supply(edit.assessment, sources)
            for behaviour in edit.assessment.behaviours
            if behaviour.paper_key
        }

    @property
    def full_set(self) -> int:
        """How many tickets it takes to use every question."""
        return max((supply.full_set for supply in self._supplies.values()), default=0)

    def possible(self, wanted: int) -> int:
        """At most `wanted`: a small bank has only so many different tickets."""
        made = len(self._assessment.papers)
        left = [max(0, each.limit - made) for each in self._supplies.values() if each.limit is not None]
        return min([wanted, *left])

    def make(self, count: int) -> None:
        if count <= 0:
            return
        edit, first = self._edit, len(self._assessment.papers) + 1
        numbers = range(first, first + count)
        shares: dict[int, dict[str, Any]] = {number: {} for number in numbers}
        for key, supply in self._supplies.items():
            for number, share in zip(numbers, supply.draw(numbers, f"{edit.row.seed}/{first}"), strict=True):
                shares[number][key] = share
        papers = [Paper.of(number, shares[number]) for number in numbers]
        rows = [{"assessment_id": edit.row.id, "number": p.number, "content": p.content} for p in papers]
        edit.session.connection().execute(insert(PaperRow), rows)
        self._assessment.papers.update((paper.number, paper) for paper in papers)
        edit.event("papers", str(count))
