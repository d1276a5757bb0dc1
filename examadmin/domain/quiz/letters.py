"""Reading a student's letters. Forms are lettered а, б, в, г; Latin letters and digits count by place."""

import re
from collections.abc import Iterable, Sequence
from string import ascii_lowercase

from examadmin.domain.banks.questions import OPTION_LETTERS
from examadmin.errors import InputError
from examadmin.i18n import _

BLANKS = "-–—_?*"
# Each of these has a twin in the other alphabet that stands for another option.
_TWINS = "BВEeЕеHНKkКк"
_SURELY_LATIN = frozenset("bcCdDfFgG")
_SURELY_CYRILLIC = frozenset("бБвгГдДжЖзЗ")
_NUMBERED = re.compile(r"(\d+)\s*[-–—.:)=]?\s*([^\W\d_]+|[-–—_?*])")


def typed_in_latin(answers: Iterable[str]) -> bool:
    """Whether a student's row as a whole is plainly in Latin letters."""
    letters = set("".join(answers))
    return bool(letters & _SURELY_LATIN) and not letters & _SURELY_CYRILLIC


def read_places(typed: str, count: int, *, latin: bool = False) -> list[int | None]:
    """The places chosen among `count` options, from 0, in the order typed. A dash is None."""
    pattern = r"\d+" if count > 9 else r"\d"
    signs = re.findall(rf"{pattern}|[^\s,;.()]", typed)
    return [None if sign in BLANKS else _place(sign, count, latin) for sign in signs]


def _place(sign: str, count: int, latin: bool) -> int:
    if sign in _TWINS and sign.isascii() != latin and _has_two_readings(sign, count):
        message = _(
            "“{letter}” could be a Latin or a Cyrillic letter, which are different options. Type its number."
        )
        raise InputError(message.format(letter=sign))
    lower = "c" if latin and sign in "сС" else sign.lower()
    if sign.isascii() and sign.isdigit():
        place = int(sign[:3]) - 1
    else:
        place = (ascii_lowercase if lower.isascii() else OPTION_LETTERS).find(lower)
    if not 0 <= place < count:
        message = _("“{letter}” is not an option: they run from а to {last}.")
        raise InputError(message.format(letter=sign, last=OPTION_LETTERS[count - 1]))
    return place


def _has_two_readings(sign: str, count: int) -> bool:
    latin, cyrillic = next(pair for pair in ("bв", "eе", "hн", "kк") if sign.lower() in pair)
    return max(ascii_lowercase.index(latin), OPTION_LETTERS.index(cyrillic)) < count


def split_answers(line: str, count: int) -> Sequence[str]:
    """One string to an answer per question: `абв-г`, `а бв - г`, `а; 12,5; шків` or `1а 2б 4г`."""
    numbered = _NUMBERED.findall(line)
    if any(answer not in BLANKS for _number, answer in numbered) and not _NUMBERED.sub("", line).strip(
        " ,;."
    ):
        by_number = {int(number[:6]): answer for number, answer in numbered}
        if len(by_number) < len(numbered) or not all(1 <= number <= count for number in by_number):
            raise InputError(_("Number each answer once, from 1 to {count}.").format(count=count))
        return [by_number.get(number, "").strip(BLANKS) for number in range(1, count + 1)]
    if ";" in line:
        readings = [line.split(";"), line.rstrip("; ").split(";")]
    else:
        readings = [line.replace(", ", " ").split(), line.replace(",", " ").split()]
        # Letters may be typed in blocks of one length; uneven groups are several letters to a question.
        *blocks, rest = map(len, readings[-1] or [""])
        if len(set(blocks)) < 2 and all(size >= rest for size in blocks):
            readings.append(re.findall(r"[^\s,]", line))
    for answers in readings:
        if len(answers) == count:
            return ["" if answer.strip() in BLANKS else answer.strip() for answer in answers]
    message = _(
        "The form has {count} questions, and this line has {found} answers. Put a dash for each skipped one."
    )
    raise InputError(message.format(count=count, found=len(readings[-1])))
