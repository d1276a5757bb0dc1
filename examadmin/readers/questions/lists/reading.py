"""Lists under headings, as instructors type them or as they stand in a guide."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise, takewhile

from examadmin.domain.banks.questions import excerpt
from examadmin.errors import Problem
from examadmin.i18n import _
from examadmin.readers.questions.drafts import Draft, add_question
from examadmin.readers.questions.lists.headings import ASKING, Caption, Context, is_heading
from examadmin.readers.questions.lists.items import draft_of, finish
from examadmin.readers.questions.lists.keys import apply_keys, split_keys
from examadmin.readers.questions.lists.lines import read_markdown, split_page_numbers, split_run_on
from examadmin.readers.questions.lists.outline import TypedList, find_lists, marker_of, unnumbered_lists
from examadmin.readers.questions.lists.wrapping import Unwrapper
from examadmin.readers.questions.records import Line, Origin, QuestionFile, QuestionList

_GUIDE_PROSE = 2000  # characters outside lists


def read_typed(lines: Sequence[Line], origin: Origin) -> QuestionFile:
    file = QuestionFile()
    lines = _take_title_and_note(read_markdown(lines, origin), file)
    lines, key_blocks = split_keys(lines)
    lines, pages = split_page_numbers(lines)
    typed_lists, tail, guide = _outline([part for line in lines for part in split_run_on(line)])
    unwrapper = Unwrapper(line.text for line in lines)
    context = Context(unwrapper)
    captions = [context.caption(typed.above) for typed in typed_lists]
    used = {line for caption in captions for line in caption.lines}
    loose = [[line for line in typed.above if line not in used] for typed in typed_lists] + [tail]

    drafts = [_drafts(typed, origin, unwrapper) for typed in typed_lists]
    starts = [typed.items[0].lines[0].number for typed in typed_lists]
    for caption, start, own in zip(captions, starts, drafts, strict=True):
        name = caption.name or file.title or origin.default_section
        file.lists.append(QuestionList(name, origin.place(start), likely=caption.asks or _asks(own)))
    _judge(file.lists, captions, loose, guide)
    _name_apart(file.lists, drafts)

    lists = list(zip(file.lists, drafts, starts, strict=True))
    tests = [test for test in lists if test[0].likely and any(map(_takes_key, test[1]))]
    for block in apply_keys(key_blocks, tests):
        message = _("These keys fit no list and are not used. Put the section's name above them.")
        file.notices.append(Problem(origin.place(block.line.number), message))
    for target, own, _start in lists:
        _check_numbering(target, own)
        for draft in own:
            add_question(target, finish(draft))
    _note_page_numbers(file.lists, typed_lists, pages, origin)
    file.notices += _unused_text(loose, origin, guide)
    return file


def _take_title_and_note(lines: list[Line], file: QuestionFile) -> list[Line]:
    preamble = takewhile(lambda line: not marker_of(line), lines)
    notes = [line for line in preamble if re.match(r">(?! ?\d)", line.text)]
    file.note = " ".join(" ".join(line.text.lstrip(">") for line in notes).split())
    taken = set(notes)
    if lines and lines[0].level == 1 and sum(line.level == 1 for line in lines) == 1:
        file.title = lines[0].text
        taken.add(lines[0])
    return [line for line in lines if line not in taken]


def _outline(lines: list[Line]) -> tuple[list[TypedList], list[Line], bool]:
    """The lists, the text after them, and whether the file is a guide rather than just a bank."""
    numbered, tail = find_lists(lines)
    if not numbered:
        return *unnumbered_lists(lines), False
    outside = [*(line for typed in numbered for line in typed.above), *tail]
    prose = sum(len(line.text) for line in outside if not is_heading(line))
    if prose > max(_GUIDE_PROSE, sum(len(line.text) for line in lines) / 3):
        return numbered, tail, True
    lists = []
    for typed in numbered:
        own = max((index for index, line in enumerate(typed.above) if is_heading(line)), default=0)
        extra, rest = _unnumbered_sections(typed.above[:own])
        typed.above = rest + typed.above[own:]
        lists += [*extra, typed]
    extra, tail = _unnumbered_sections(tail)
    return lists + extra, tail, False


def _unnumbered_sections(lines: list[Line]) -> tuple[list[TypedList], list[Line]]:
    """Sections without numbers, in a bank whose other sections have them."""
    lists, rest = unnumbered_lists(lines) if lines and is_heading(lines[0]) else ([], lines)
    return (lists, rest) if all(len(typed.items) > 1 for typed in lists) else ([], lines)


def _drafts(typed: TypedList, origin: Origin, unwrapper: Unwrapper) -> list[Draft]:
    return [
        draft_of(origin.place(item.lines[0].number), item.number, item.lines, unwrapper)
        for item in typed.items
    ]


def _takes_key(draft: Draft) -> bool:
    return (bool(draft.options) or bool(re.search(r"\s[бb]\)", draft.text))) and "answer" not in draft.fields


def _asks(drafts: list[Draft]) -> bool:
    asking = sum(bool(len(draft.options) > 2 or draft.fields or ASKING.match(draft.text)) for draft in drafts)
    return len(drafts) > 2 and asking > len(drafts) / 2


def _judge(lists: list[QuestionList], captions: list[Caption], loose: list[list[Line]], guide: bool) -> None:
    """In a bank every list holds questions. In a guide a list needs a sign of it, or such a neighbour."""
    follows_questions = False
    for target, caption, between in zip(lists, captions, loose, strict=False):
        sibling = follows_questions and not between and len(caption.lines) == 1
        target.likely = not caption.denies and (target.likely or sibling or not guide)
        follows_questions = target.likely


def _name_apart(lists: list[QuestionList], drafts: list[list[Draft]]) -> None:
    """Each list is a section, so each needs a name of its own."""
    taken: set[str] = set()
    repeats: Counter[str] = Counter()
    for target, own in sorted(zip(lists, drafts, strict=True), key=lambda pair: not pair[0].likely):
        name = target.section
        if name in taken and all(draft.options for draft in own):
            target.section = f"{name} (тест)"
        while target.section in taken:
            repeats[name] += 1
            target.section = f"{name} ({repeats[name] + 1})"
        taken.add(target.section)


def _check_numbering(target: QuestionList, drafts: list[Draft]) -> None:
    if drafts[0].number is None:
        target.warn(target.place, _("The questions have no numbers, so each line is taken as one question."))
    elif len(drafts) < 3 or any(draft.number != 1 for draft in drafts):  # Markdown may number every item 1
        for before, draft in pairwise(drafts):
            if draft.number != (before.number or 0) + 1:
                message = _("Number {number} follows number {previous}. Both are kept; check the numbering.")
                target.warn(draft.place, message.format(number=draft.number, previous=before.number))
    for place, group in groupby(draft.place for draft in drafts):
        if (count := len(list(group))) > 1:
            message = _("This line was split by its numbering into questions: {count}.")
            target.warn(place, message.format(count=count))


def _note_page_numbers(
    lists: list[QuestionList], typed_lists: list[TypedList], pages: list[Line], origin: Origin
) -> None:
    """A bare number inside a list may have been a part of a question, so each is reported."""
    starts = [typed.items[0].lines[0].number for typed in typed_lists]
    for page in pages:
        index = bisect(starts, page.number) - 1
        if index >= 0 and page.number <= typed_lists[index].items[-1].lines[-1].number + 2:
            message = _("“{text}” is skipped as a page number.").format(text=page.text)
            lists[index].warn(origin.place(page.number), message)


def _unused_text(loose: list[list[Line]], origin: Origin, guide: bool) -> list[Problem]:
    notices = []
    gaps = [gap for gap in loose if gap]
    if guide:
        message = _("Text outside the lists is not imported. Lines: {count}.")
        return [Problem(origin.name, message.format(count=sum(map(len, gaps))))]
    for gap in gaps:
        span = gap[0].number if len(gap) == 1 else f"{gap[0].number}–{gap[-1].number}"
        message = _("“{text}” is outside the lists and is not imported.")
        text = excerpt(" ".join(line.text or _("(a picture or an object)") for line in gap))
        notices.append(Problem(origin.place(span), message.format(text=text)))
    return notices
