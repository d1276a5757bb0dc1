"""Finding the lists in typed text, and where each of their items ends."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from examadmin.readers.questions.lists.headings import ASKING, is_heading, looks_like_heading
from examadmin.readers.questions.lists.items import field_of, is_option, is_part
from examadmin.readers.questions.records import Line

_NUMBERED = re.compile(
    r"(?:[-*•] )?(?P<word>(?:(?:за)?питання|question|вопрос)\s*№?\s*|№\s*)?(?P<parent>\d{1,2}\.(?=\d))?"
    r"(?P<number>\d{1,4})(?:\s?(?P<sign>[.)](?!\d)|(?(word):|(?!)))\s*|\s+|$)",
    re.I,
)
_BULLET = re.compile(r"[-*•–—]\s+")
_FINISHED = re.compile(r"[.?!…;:][»”\")]?$")
_WRAPPED_WIDTH = 50  # no shorter line was broken by the page's margin


class Marker(NamedTuple):
    number: int
    style: str  # "." or ")"; empty for a bare number
    parent: str  # the "2." of "2.1"
    text: str


@dataclass
class Item:
    number: int | None
    lines: list[Line]


@dataclass
class TypedList:
    above: list[Line]
    items: list[Item] = field(default_factory=list)
    style: str = ""
    parent: str = ""


def marker_of(line: Line) -> Marker | None:
    found = None if line.level else _NUMBERED.match(line.text)
    if not found:
        return None
    style = found["sign"] or ("." if found["word"] else "")
    text = line.text[found.end() :]
    if (not style or found["parent"]) and not (text.lstrip('«"“')[:1].isupper()):
        return None
    return Marker(int(found["number"]), style, found["parent"] or "", text)


def find_lists(lines: Sequence[Line]) -> tuple[list[TypedList], list[Line]]:
    """The numbered lists, and the text after the last."""
    lists: list[TypedList] = []
    gap: list[Line] = []
    for line in _mark_headings(lines):
        marker = marker_of(line)
        current = lists[-1] if lists else None
        if marker and current and _is_nested(line, marker, current, gap):
            gap.append(replace(line, text=f"{marker.number}) {marker.text}"))
            continue
        if marker is None or not _starts_item(marker, current, gap):
            gap.append(line)
            continue
        last = current.items[-1].number if current else None
        restarts = marker.number == 1 and (last != 1 or any(map(is_heading, gap)))
        goes_on = current is not None and not restarts and marker.parent == current.parent
        above = _attach(current, gap, goes_on, at_end=False) if current else gap
        if above or not goes_on:
            lists.append(TypedList(above, style=marker.style, parent=marker.parent))
        lists[-1].items.append(Item(marker.number, [replace(line, text=marker.text)]))
        gap = []
    return lists, _attach(lists[-1], gap, False, at_end=True) if lists else gap


def _mark_headings(lines: Sequence[Line]) -> list[Line]:
    """Tell “1. Tractors” above its own questions from a question, and “### 1. Why…?” from a heading."""
    result = list(lines)
    for index, line in enumerate(lines):
        following = lines[index + 1].text if index + 1 < len(lines) else ""
        if line.level and marker_of(plain := replace(line, level=0)):
            result[index] = plain if line.text.endswith("?") or is_option(following) else line
    markers = [marker_of(line) for line in result]
    openers = [
        (index, marker, below)
        for index, (marker, below) in enumerate(pairwise(markers))
        if marker
        and below
        and below.number == 1
        and not marker.parent
        and not marker.text.endswith(("?", ":"))
        if result[index + 1].indented <= result[index].indented or below.parent
        if below.parent or below.style == marker.style or result[index].bold
    ]
    counted = len(openers) > 1 and [marker.number for _index, marker, _below in openers] == list(
        range(1, len(openers) + 1)
    )
    for index, marker, below in openers:
        if counted or below.parent == f"{marker.number}." or looks_like_heading(result[index]):
            result[index] = replace(result[index], level=6)
    return result


def _is_nested(line: Line, marker: Marker, current: TypedList, gap: list[Line]) -> bool:
    """An indented list inside a question holds its options."""
    deeper = line.indented and not current.items[-1].lines[0].indented
    return deeper and not marker.parent and _is_numbered_option(marker, gap)


def _starts_item(marker: Marker, current: TypedList | None, gap: list[Line]) -> bool:
    if current is None:
        return bool(marker.style and not marker.parent) or marker.number == 1
    item = current.items[-1]
    step = marker.number - (item.number or 0)
    previous = (gap or item.lines)[-1]
    if marker.style == ")" and current.style != ")" and _is_numbered_option(marker, gap):
        return False
    if marker.parent != current.parent:
        return marker.number == 1 or (not marker.parent and bool(marker.style))
    if marker.style:
        mid_sentence = not _FINISHED.search(previous.text) and len(previous.text) >= _WRAPPED_WIDTH
        return marker.number == 1 or -10 <= step <= 10 or not mid_sentence
    if (
        current.style
        and not marker.parent
        and marker.number > 1
        and len(marker.text.split()[0].rstrip(".,?")) < 4
    ):
        return step == 1 and bool(_FINISHED.search(previous.text))  # else a wrapped "2 Гц"
    if step == 1:
        return not marker.text.isupper() or bool(marker.parent)
    if marker.number == 1:
        return not marker.text.isupper() and len(marker.text.split()) > 1
    return not current.style and 0 <= step <= 2 and not marker.text.isupper()


def _is_numbered_option(marker: Marker, gap: list[Line]) -> bool:
    if any(map(is_heading, gap)):
        return False
    if marker.number > 1:
        return any(line.text.lstrip("*+ ").startswith(f"{marker.number - 1})") for line in gap[-20:])
    return not gap or not gap[-1].text[:1].isupper() or gap[-1].text.endswith(("?", ":"))


def _attach(current: TypedList, gap: list[Line], goes_on: bool, *, at_end: bool) -> list[Line]:
    """Give the last item the lines that belong to it, and return the rest."""
    item = current.items[-1]
    own = next((index for index, line in enumerate(gap) if is_heading(line)), len(gap))
    first_part = next((index for index, line in enumerate(gap[: min(own, 12)]) if is_part(line.text)), -1)
    last_field = max(
        (index for index, line in enumerate(gap[: min(own, 40)]) if field_of(line.text)), default=-1
    )
    sure = max(first_part, last_field)
    for index, line in enumerate(gap):
        closing = gap[index:own] if goes_on and own - index < 12 else []
        is_lead = not at_end and index == len(gap) - 1
        if index >= own or not (index <= sure or _continues(current, line, closing, is_lead)):
            return gap[index:]
        item.lines.append(line)
    return []


def _continues(current: TypedList, line: Line, closing: list[Line], is_lead: bool) -> bool:
    """`closing` runs from this line to the next item, where that carries the numbering on."""
    previous = current.items[-1].lines[-1]
    text = line.text
    unfinished = not _FINISHED.search(previous.text)
    if not text or not previous.text or is_part(text) or previous.text.endswith(("-", ",", "\u00ad")):
        return True
    if looks_like_heading(line) and not (unfinished and text.endswith(".")):
        return False
    if text[0].islower() or text[0] in "(;,.–—-=" or (line.indented and not line.blanks and not is_lead):
        return True
    if field_of(previous.text):
        return previous.text.endswith(":") or (bool(closing) and not line.blanks and not is_lead)
    if closing and not unfinished and is_lead and line.blanks > _line_spacing(current):
        return (len(text.split()) > 3 and text.endswith((".", "?", "!"))) or bool(ASKING.match(text))
    if closing:
        ends = closing[-1].text
        return not text[0].isalpha() or ends.endswith((".", "?", "!", "…", ";")) or is_part(ends) or (
            unfinished and len(previous.text) >= _WRAPPED_WIDTH and not line.blanks
        )  # fmt: skip
    if is_lead or line.blanks > _line_spacing(current):
        return False
    if unfinished:
        return len(previous.text) >= _WRAPPED_WIDTH
    return text.endswith((".", "?", "-")) and not is_option(previous.text)


def _line_spacing(current: TypedList) -> int:
    """1 where copying from a PDF has put an empty line inside sentences too."""
    wrapped = (line for item in current.items[-30:] for line in item.lines[1:20] if not is_part(line.text))
    return int(any(line.blanks and line.text[:1].islower() for line in wrapped))


def unnumbered_lists(lines: Sequence[Line]) -> tuple[list[TypedList], list[Line]]:
    """Lists of one question a line, and the text after the last."""
    starts = [line for line in lines if line.text[:1].isupper() and not is_part(line.text)]
    punctuated = sum(bool(_FINISHED.search(line.text)) for line in starts) > len(starts) / 2
    bulleted = sum(bool(_BULLET.match(line.text)) for line in lines) > len(lines) / 2 and not any(
        line.text.startswith(("+", "- [")) for line in lines
    )
    lists: list[TypedList] = []
    above: list[Line] = []
    for line, below in pairwise([*lines, Line(0, "")]):
        bullet = _BULLET.match(line.text) if bulleted and not is_option(line.text) else None
        item = lists[-1].items[-1] if lists and not above else None
        if item and not bullet and not is_heading(line) and _is_same_question(item.lines[-1], line):
            item.lines.append(line)
        elif not bullet and (bulleted or _heads(line, below, punctuated)):
            above.append(line)
        else:
            if item is None:
                lists.append(TypedList(above))
                above = []
            lists[-1].items.append(
                Item(None, [replace(line, text=line.text[bullet.end() if bullet else 0 :])])
            )
    return lists, above


def _is_same_question(previous: Line, line: Line) -> bool:
    if not line.text or is_part(line.text) or previous.text.endswith(("-", ",")):
        return True
    return (
        line.text[0].islower()
        and not _FINISHED.search(previous.text)
        and len(previous.text) >= _WRAPPED_WIDTH
    )


def _heads(line: Line, below: Line, punctuated: bool) -> bool:
    if is_heading(line):
        return True
    if is_part(below.text) or not below.text[:1].isupper():
        return False
    unlike_the_rest = punctuated and not _FINISHED.search(line.text) and (line.blanks or line.number == 1)
    return looks_like_heading(line) or line.text.endswith(":") or bool(unlike_the_rest)
