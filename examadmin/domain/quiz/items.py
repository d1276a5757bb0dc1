"""A question as it stands on one student's form."""

from dataclasses import dataclass
from typing import Any

from examadmin.domain.banks.questions import OPTION_LETTERS, Kind, Question


def choices(question: Question) -> list[str]:
    """What is lettered on the page, in the bank's order: the options, or a matching question's matches."""
    if question.kind is Kind.MATCHING:
        return list(dict.fromkeys(pair.match for pair in question.pairs))
    return [option.text for option in question.options]


@dataclass(frozen=True)
class Item:
    number: int
    """The same on every form of the assessment; statistics and key corrections go by it."""
    question: Question
    order: tuple[int, ...]
    """The indexes of `choices`, as this form prints them."""

    @property
    def lettered(self) -> list[tuple[str, str]]:
        texts = choices(self.question)
        return [(letter, texts[index]) for letter, index in zip(OPTION_LETTERS, self.order, strict=False)]

    @property
    def prompts(self) -> list[str]:
        return [pair.prompt for pair in self.question.pairs if pair.prompt]

    def letter(self, index: int) -> str:
        return OPTION_LETTERS[self.order.index(index)]

    def to_data(self) -> dict[str, Any]:
        return {"number": self.number, "question": self.question.to_data(), "order": self.order}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Item":
        return cls(data["number"], Question.from_data(data["question"]), tuple(data["order"]))


def in_bank_order(number: int, question: Question) -> Item:
    return Item(number, question, tuple(range(len(choices(question)))))
