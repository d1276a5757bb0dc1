"""How the parts of a question that Moodle has no field for travel there and back."""

import re
from collections.abc import Iterable
from dataclasses import replace

from examadmin.domain.banks.questions import DIFFICULTIES, Kind, Question

_UNIT_LABEL = "Одиниця відповіді: "
_UNIT_LINE = re.compile(rf"\n{_UNIT_LABEL}(.+)\Z")


def category_of(section: str) -> str:
    return "$course$/top/" + section.replace("/", "//")


def section_of(category: str) -> str:
    """Nested categories become one section, “Outer / Inner”."""
    names = [name.replace("\0", "/").strip() for name in category.replace("//", "\0").split("/")]
    if re.fullmatch(r"\$\w+\$", names[0]):
        del names[0]
    return " / ".join(filter(None, names[1:] if names[:1] == ["top"] else names))


def statement_of(question: Question) -> str:
    """Students type a bare number, so the text must say its unit."""
    return f"{question.text}\n{_UNIT_LABEL}{question.unit}" if question.unit else question.text


def tags_of(question: Question) -> list[str]:
    tags = [f"difficulty:{question.difficulty}"] if question.difficulty else []
    if question.kind is Kind.METHOD:
        tags += [f"method:{question.method}", *(f"step:{step}" for step in question.steps)]
    if question.kind is Kind.MULTIPLE and sum(option.correct for option in question.options) == 1:
        tags.append("kind:multiple")
    return tags


def restored(question: Question, tags: Iterable[str]) -> Question:
    """The reverse of `statement_of` and `tags_of`."""
    if question.kind is Kind.NUMERIC and (line := _UNIT_LINE.search(question.text)):
        question = replace(question, text=question.text[: line.start()], unit=line[1])
    for name, _colon, value in (tag.partition(":") for tag in tags):
        if name == "difficulty" and value in map(str, DIFFICULTIES):
            question = replace(question, difficulty=int(value))
        elif name == "method" and value and question.kind is Kind.OPEN:
            question = replace(question, kind=Kind.METHOD, method=value)
        elif name == "step" and question.kind is Kind.METHOD:
            question = replace(question, steps=(*question.steps, value))
        elif (name, value) == ("kind", "multiple") and question.kind is Kind.SINGLE:
            question = replace(question, kind=Kind.MULTIPLE)
    return question
