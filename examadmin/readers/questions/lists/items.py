"""The lines of one typed question, sorted into its text, options, pairs and labelled fields."""

import re
from collections.abc import Sequence

from examadmin.domain.banks.questions import Pair
from examadmin.i18n import _
from examadmin.readers.limits import MAX_CELL_LENGTH
from examadmin.readers.questions.drafts import FIELD_LABELS, METHOD_REFERENCE, Draft, TypedOption
from examadmin.readers.questions.letters import positions
from examadmin.readers.questions.lists.wrapping import Unwrapper
from examadmin.readers.questions.records import Line, too_long

# Cyrillic С stands for Latin C; a small one before a full stop is a page, not an option.
_LETTER = r"[а-нґєіїa-n]|с(?=\))|(?-i:С)"
_OPTION = re.compile(
    rf"(?:[-•–] )?(?P<mark>[*+] ?)?\(?(?P<label>{_LETTER}|\d\d?(?=\)))(?:\)|\.(?!\s?\w\.)(?=\s|$))\s*", re.I
)
_INNER_OPTION = re.compile(rf"(?<=[\s;])(?P<mark>[*+])?(?P<label>{_LETTER})\)\s*", re.I)
_TICKED = re.compile(r"(?:[-*] \[(?P<box>[ xXхХ])\]|(?P<sign>[-+]))\s+")
_BULLET = re.compile(r"[-*•–—]\s")
_TRAILING_MARK = re.compile(r"(?:\s[*+]|(?<=[^\W\d_]{3})\*|\([+*]\)|[✓✔]|\((?:правильно|вірно)\))([;.]?)$")
_FIELDS = {name: re.compile(rf"(?:{label})\s?:\s*(.*)", re.I) for name, label in FIELD_LABELS.items()}
_LOOSE_KEY = re.compile(rf"(?:{FIELD_LABELS['answer']})\s*[-–—\s]\s*(\w(?:[,; ]+\w)*)[).]?", re.I)
_PAIR = re.compile(r"(?:[-*•] )?(.*?)\s?(?:->|→)\s?(.+)")


def field_of(text: str) -> tuple[str, str] | None:
    for name, pattern in _FIELDS.items():
        found = pattern.match(text)
        if found and (name != "method" or METHOD_REFERENCE.fullmatch(found[1])):
            return name, found[1]
    key = _LOOSE_KEY.fullmatch(text) if text[:1].isupper() else None
    return ("answer", key[1]) if key else None


def is_option(text: str) -> bool:
    return bool(_OPTION.match(text))


def is_part(text: str) -> bool:
    """Whether a line is plainly a part of the question above it."""
    return is_option(text) or "->" in text or "→" in text or bool(field_of(text) or _TICKED.match(text))


def draft_of(place: str, number: int | None, lines: Sequence[Line], unwrapper: Unwrapper) -> Draft:
    """The first line is the question's own, without its number."""
    if sum(len(line.text) for line in lines) > 10 * MAX_CELL_LENGTH:
        raise too_long(place)
    draft = Draft(place, number, lines[0].text)
    rest = lines[1:]
    labelled = sum(len(_options_in(line, [])) for line in rest) > 1
    ticked = not labelled and any(_is_ticked(line.text) for line in rest)
    paired = not labelled and sum(bool(_PAIR.fullmatch(line.text)) for line in rest) > 1
    last_field = ""
    for line in rest:
        if named := field_of(line.text):
            last_field = named[0]
            _set_field(draft, *named)
        elif labelled and (options := _options_in(line, draft.options)):
            draft.options += options
            last_field = ""
        elif ticked and (found := _TICKED.match(line.text)):
            label = str(len(draft.options) + 1)
            draft.options.append(TypedOption(label, line.text[found.end() :], _is_ticked(line.text)))
        elif paired and (found := _PAIR.fullmatch(line.text)):
            draft.pairs.append(Pair(_tidy(found[1]), _tidy(found[2])))
        else:
            _continue(draft, last_field, line.text, unwrapper)
        if line.pictures and draft.options:
            draft.losses.append(_("A picture among the options is shown with the question's text instead."))
    for line in lines:
        draft.pictures += line.pictures
        draft.losses += line.losses
    return draft


def finish(draft: Draft) -> Draft:
    """Tidy a draft once its key, which may come from the end of the file, is known."""
    if not draft.options:
        _split_inline_options(draft)
    draft.text = _tidy(draft.text)
    draft.fields = {name: _tidy(value) for name, value in draft.fields.items()}
    minus = any(option.text.rstrip(";.").endswith(("-", "−", "–")) for option in draft.options)
    plus_is_text = minus or "answer" in draft.fields
    for option in draft.options:
        mark = _TRAILING_MARK.search(option.text)
        if mark and not (plus_is_text and mark[0].startswith(" +")):
            option.text, option.marked = option.text[: mark.start()] + mark[1], True
        option.text = _tidy(option.text)
    if all(option.marked for option in draft.options):  # bullets, then, and not a key
        for option in draft.options:
            option.marked = option.label.isdecimal()
    return draft


def _tidy(text: str) -> str:
    return "\n".join(" ".join(line.split()) for line in text.replace("\u00ad", "").strip().split("\n"))


def _is_ticked(text: str) -> bool:
    found = _TICKED.match(text)
    return bool(found and (found["sign"] == "+" or (found["box"] or "").strip()))


def _set_field(draft: Draft, name: str, value: str) -> None:
    if draft.fields.setdefault(name, value) != value:
        draft.losses.append(
            _("A label is used twice, and “{value}” is not kept. Is a number missing?").format(value=value)
        )


def _continue(draft: Draft, last_field: str, text: str, unwrapper: Unwrapper) -> None:
    runs_on = last_field == "explanation" or (last_field == "answer" and not draft.options)
    if runs_on or (last_field and not draft.fields[last_field]):
        draft.fields[last_field] = unwrapper.join(draft.fields[last_field], text)
    elif last_field or draft.pairs:
        if text:
            draft.losses.append(_("The line “{text}” below it is not kept.").format(text=text))
    elif draft.options:
        draft.options[-1].text = unwrapper.join(draft.options[-1].text, text)
    elif _BULLET.match(text) and (draft.text.endswith((":", ";")) or "\n" in draft.text):
        draft.text += f"\n{text}"
    else:
        draft.text = unwrapper.join(draft.text, text)


def _options_in(line: Line, earlier: Sequence[TypedOption]) -> list[TypedOption]:
    found = _OPTION.match(line.text)
    if not found:
        return []
    first = TypedOption(found["label"], "", bool(found["mark"]), line.bold)
    first.text, others = _split(line.text[found.end() :], [*earlier, first])
    return [first, *others]


def _split(text: str, earlier: Sequence[TypedOption]) -> tuple[str, list[TypedOption]]:
    """The text before the first further letter, and the options that follow on the same line."""
    seen = {option.label.lower() for option in earlier}
    cuts: list[re.Match[str]] = []
    for found in _INNER_OPTION.finditer(text):
        before = text[cuts[-1].end() if cuts else 0 : found.start()]
        if found["label"].lower() not in seen and before.count("(") <= before.count(")"):
            seen.add(found["label"].lower())
            cuts.append(found)
    ends = [*(cut.start() for cut in cuts), len(text)]
    options = [
        TypedOption(cut["label"], text[cut.end() : end].strip(), bool(cut["mark"]))
        for cut, end in zip(cuts, ends[1:], strict=True)
    ]
    return text[: ends[0]].strip(), options


def _split_inline_options(draft: Draft) -> None:
    """“Describe: а) the design; б) the use” is one open question, unless it has a key."""
    stem, options = _split(draft.text, [])
    keyed = "answer" in draft.fields or any(option.marked for option in options)
    lettered = len(options) > 1 and positions([option.label for option in options])
    if lettered and (keyed or (stem.endswith("?") and len(options) > 2)):
        draft.text, draft.options = stem, options
