"""What the text above a list says: the section's name, and whether the list holds questions."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from examadmin.readers.questions.lists.wrapping import Unwrapper
from examadmin.readers.questions.records import Line

_TOPIC = re.compile(
    r"(?:тема|розділ|раздел|(?:змістов\w+ )?модуль|блок|частина|topic|section|chapter|unit)"
    r"\s*№?\s*(?:\d+(?:\.\d+)*|(?-i:[IVXІХ]+))(?:[.:]|\s*$|\s+(?-i:[^\sa-zа-яіїєґ]))",
    re.I,
)
_GENERIC = re.compile(
    r"(?:перелік |орієнтовн\w+ |контрольн\w+ |тестов\w+ |теоретичн\w+ |відкриті |review |test )*"
    r"(?:(?:за)?питан(?:ня|ь)|завдан(?:ня|ь)|тести?|вопросы|questions|quiz)"
    r"(?: (?:для|до|за) (?:само|матеріал|контрол|перевір|повтор|теми\b|розділу\b)[^\d«]*)?[.:]?",
    re.I,
)
_ASKS = re.compile(r"питан|тест|вопрос|question|quiz", re.I)
_NEVER_QUESTIONS = re.compile(
    r"[\d. ]*(?:(?:список|перелік|рекомендован\w+|використан\w+|основна|додаткова|інформаційні) )*"
    r"(?:літератур\w+(?: джерел\w*)?|джерела?|ресурси|зміст|бібліографія"
    r"|references|bibliography|contents)[.:]?",
    re.I,
)
ASKING = re.compile(r".*\?|\w+(?:іть|йте|ьте)\b", re.S)  # a question mark or an imperative
_QUOTED = re.compile(r'[«“„"]([^«»“”„"]{3,120})[»”“"]')
_LONGEST_NAME = 120


def is_heading(line: Line) -> bool:
    """Whether a line is a heading wherever it stands."""
    text = line.text
    if line.level or _TOPIC.match(text):
        return True
    return text[:1].isupper() and bool(_GENERIC.fullmatch(text) or _NEVER_QUESTIONS.fullmatch(text))


def looks_like_heading(line: Line) -> bool:
    shouted = line.text.isupper() and sum(map(str.isalpha, line.text)) > 5
    return (line.bold or shouted) and len(line.text) <= _LONGEST_NAME and not line.text.endswith("?")


def topic_number(text: str) -> str:
    found = re.match(r"\D{0,40}?(\d+(?:\.\d+)*)", text)
    return found[1] if found else ""


@dataclass(frozen=True)
class Caption:
    name: str = ""
    asks: bool = False
    denies: bool = False
    lines: tuple[Line, ...] = ()  # those that were used, and so are not lost


@dataclass
class Context:
    """Follows the headings of a file from top to bottom."""

    unwrapper: Unwrapper
    marked: list[Line] = field(default_factory=list)  # the open headings, outermost first
    topic: Line | None = None

    def caption(self, above: Sequence[Line]) -> Caption:
        """`above` is the text between the previous list and this one."""
        paragraphs = self._paragraphs(above)
        for line in paragraphs:
            if line.level:
                self.marked = [*(outer for outer in self.marked if outer.level < line.level), line]
            if (line.level or _TOPIC.match(line.text)) and not _GENERIC.fullmatch(line.text):
                self.topic = line
        if not paragraphs:
            return Caption(_clean(self.topic.text) if self.topic else "")
        lead = paragraphs[-1]
        nearby = [*self.marked, *filter(looks_like_heading, paragraphs[-2:]), lead]
        own_headings = [*self.marked[-1:], *paragraphs[-2:]]
        name = self._name(lead, paragraphs)
        names_it = name.casefold().rstrip("…") in " ".join(lead.text.casefold().split())
        used = [line for line in above if is_heading(line) or (names_it and line.number >= lead.number)]
        return Caption(
            name,
            asks=any(_ASKS.search(line.text) for line in nearby),
            denies=any(_NEVER_QUESTIONS.fullmatch(line.text) for line in own_headings),
            lines=tuple(line for line in used if not line.pictures and not line.losses),
        )

    def _name(self, lead: Line, paragraphs: list[Line]) -> str:
        if _GENERIC.fullmatch(lead.text) or lead.text.endswith("]"):  # or a reference to a textbook
            return _clean((self.topic or lead).text)
        if is_heading(lead):
            return _clean(lead.text)
        if _ASKS.search(lead.text) or lead.text.endswith(":"):
            quoted = _QUOTED.findall(lead.text)
            subject = quoted[-1] if quoted else "" if lead.bold else _clean(lead.stressed)
            if subject:
                return subject[0].upper() + subject[1:]
        if self.topic and self.topic in paragraphs[-4:] and lead.text.endswith((".", ":")):
            return _clean(self.topic.text)
        return _clean(lead.text)

    def _paragraphs(self, lines: Sequence[Line]) -> list[Line]:
        joined: list[Line] = []
        for line in lines:
            previous = joined[-1] if joined else None
            wraps = previous and not previous.level and len(previous.text) < 2000
            if previous and wraps and line.text[:1].islower() and not is_heading(line):
                joined[-1] = replace(previous, text=self.unwrapper.join(previous.text, line.text))
            elif line.text:
                joined.append(line)
        return joined


def _clean(text: str) -> str:
    name = " ".join(re.sub(r"\[\d.*", "", text).split()).rstrip(":. ")
    return name if len(name) <= _LONGEST_NAME else name[:_LONGEST_NAME].rsplit(" ", 1)[0] + "…"
