"""A paper: a ticket, a test form or a variant, frozen when it is made."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from examadmin.domain.banks.questions import Question
from examadmin.domain.quiz.items import Item


class Task(NamedTuple):
    method: str
    """A key of the assessment's frozen methods."""
    given: dict[str, Any]


@dataclass(frozen=True)
class Paper:
    number: int
    content: str
    """JSON, parsed only when asked for: most commands need just the number."""

    @classmethod
    def compose(
        cls, number: int, questions: Mapping[str, Question], tasks: Mapping[str, Task], items: Sequence[Item]
    ) -> "Paper":
        content = {
            "questions": {part: question.to_data() for part, question in questions.items()},
            "tasks": {part: task._asdict() for part, task in tasks.items()},
            "items": [item.to_data() for item in items],
        }
        return cls(number, json.dumps(content, ensure_ascii=False))

    @cached_property
    def _data(self) -> Any:
        return json.loads(self.content)

    @cached_property
    def questions(self) -> dict[str, Question]:
        """By part."""
        return {part: Question.from_data(data) for part, data in self._data["questions"].items()}

    @cached_property
    def tasks(self) -> dict[str, Task]:
        """By part."""
        return {part: Task(**data) for part, data in self._data["tasks"].items()}

    @cached_property
    def items(self) -> list[Item]:
        """A test's questions, in this form's order."""
        return [Item.from_data(data) for data in self._data["items"]]

    @property
    def length(self) -> int:
        return len(self._data["items"])
