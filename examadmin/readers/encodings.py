"""Bytes to text: a byte-order mark, UTF-16, strict UTF-8, then the Cyrillic code page that reads best."""

import codecs
import re
from itertools import islice, pairwise

from examadmin.errors import InputError
from examadmin.i18n import _
from examadmin.readers.source import Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Each code page with its handicap: the rarer ones must win by more.
_CODE_PAGES = {"cp1251": 0, "koi8-u": 3, "cp866": 1, "cp1125": 4, "mac-cyrillic": 6}
_CLEAR_LEAD = 3
_SAMPLE_BYTES = 20_000
_LETTER_SCORES = {
    **dict.fromkeys("оаниівертскл", 1.0),
    **dict.fromkeys("удмпязьбгчй", 0.5),
    **dict.fromkeys("хцжюшїєщфыґэё", 0.0),
    "ъ": -1.0,
}
_VOWELS = "аеєиіїоуюяыэё"
_COMMON_PAIRS = frozenset(
    re.findall(
        r"\w\w",
        "на ан ов ко ен нк ви ич ва ро ол ер ст ни ра ор ів ій ий ти ал ар ре ри ли ле ло ка ки по пр "
        "ін ні ік лі рі ві ми ма ом ет та то те ся нн ня ль сь ьк ук че ук ру уп гр за до де ди ас ат пі іб",
    )
)
_SIGNS = "№°·«»–—’‘“”„…±µ§•²\u00a0\u00ad"


def decode_text(source: Source, encoding: str | None = None) -> str:
    """The file's text. `encoding` settles the code page of a file that has no byte-order mark."""
    data = source.data
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    chosen = marked or encoding or _unmarked_utf16(data)
    if not chosen and b"\0" in data[:_SAMPLE_BYTES].rstrip(b"\0"):
        raise _not_text(source)
    text = _decode(source, chosen) if chosen else _decode_unmarked(source)
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise _not_text(source)
    return text


def _not_text(source: Source) -> InputError:
    message = _("{file} is not text or a table in a known format. Save it as xlsx, docx or UTF-8 text.")
    return InputError(message.format(file=source.name))


def _decode(source: Source, encoding: str) -> str:
    try:
        return source.data.decode(encoding)
    except UnicodeDecodeError as error:
        message = _(
            "{file}, line {line}: the text is not in the encoding {encoding}. "
            "Save the file as UTF-8, or name its encoding with --encoding."
        )
        line = source.data.count(b"\n", 0, error.start) + 1
        raise InputError(message.format(file=source.name, line=line, encoding=encoding)) from error
    except (LookupError, ValueError) as error:
        message = _("There is no encoding “{encoding}”. The usual ones are utf-8, cp1251, koi8-u and cp866.")
        raise InputError(message.format(encoding=encoding)) from error


def _unmarked_utf16(data: bytes) -> str | None:
    # The high byte of a Latin character is 0, and of a Cyrillic one 4.
    for encoding, high in (("utf-16-le", data[1:2000:2]), ("utf-16-be", data[:2000:2])):
        if high.count(0) + high.count(4) > 0.8 * len(high):
            return encoding
    return None


def _decode_unmarked(source: Source) -> str:
    try:
        return source.data.decode("utf-8")
    except UnicodeDecodeError:
        pass
    start = re.search(rb"[\x80-\xff]", source.data)
    offset = max(0, start.start() - 20) if start else 0
    sample = source.data[offset : offset + _SAMPLE_BYTES]
    as_utf8 = sample.decode("utf-8", "replace")
    if len(re.findall("[А-їҐґ]", as_utf8)) > as_utf8.count("\ufffd") or re.search("[А-ї]{5}", as_utf8):
        return _decode(source, "utf-8")  # Damaged or mixed UTF-8: any code page would garble it.
    return _decode(source, _best_code_page(source, sample))


def _best_code_page(source: Source, sample: bytes) -> str:
    readings: dict[str, str] = {}
    for page in _CODE_PAGES:
        readings.setdefault(sample.decode(page, "replace"), page)
    ranked = sorted(((_score(text) - _CODE_PAGES[page], page, text) for text, page in readings.items()))
    (second, *_rest), (best, page, _text) = ranked[-2:]
    if best > 0 and best - second >= _CLEAR_LEAD:
        return page
    message = _("The encoding of {file} is unclear: {readings}. Name it with --encoding, or save as UTF-8.")
    shown = "; ".join(f"{page} — “{_first_words(text)}”" for _points, page, text in ranked[:-4:-1])
    raise InputError(message.format(file=source.name, readings=shown))


def _first_words(text: str) -> str:
    words = re.finditer(r"\w{0,20}[^\x00-\x9f]\w{0,20}", text)
    return " ".join(word[0] for word in islice(words, 3))


def _score(text: str) -> float:
    return sum(_score_after(before, letter) for before, letter in pairwise(" " + text) if letter > "\x7f")


def _score_after(before: str, letter: str) -> float:
    """How much like Ukrainian text it is that `letter` follows `before`."""
    low, previous = letter.lower(), before.lower()
    if low not in _LETTER_SCORES:
        return 2 if letter in _SIGNS and not (before.isalpha() and letter in "№«„“§•‘") else -5
    if before.islower() and letter.isupper():
        return -5
    if before.isascii() and before.isalpha() and previous != "i":
        return -2
    if low == "ь" and (previous in _VOWELS or not previous.isalpha()):
        return -5
    score = _LETTER_SCORES[low]
    if previous in _LETTER_SCORES:
        score += 2 * (previous + low in _COMMON_PAIRS)
        score += 0.5 if (previous in _VOWELS) != (low in _VOWELS) else -0.5
    elif not before.isalpha() and letter.isupper():
        score += 1
    return score
