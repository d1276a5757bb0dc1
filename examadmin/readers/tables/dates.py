"""Dates and timestamps as tables hold them. 01/02/2026 has two readings, and neither is preferred."""

import re
from datetime import datetime, timedelta, timezone

from examadmin.domain.people.names import clean_text
from examadmin.readers.tables.sheets import DateText

_MONTHS = (
    "січ|янв|jan", "лют|фев|feb", "бер|мар|mar", "кві|апр|apr", "тра|ма[йя]|may", "чер|июн|jun",
    "лип|июл|jul", "сер|авг|aug", "вер|сен|sep", "жов|окт|oct", "лис|ноя|nov", "гру|дек|dec",
)  # fmt: skip
_MONTH = f"(?:{'|'.join(_MONTHS)})"
_MOMENT = re.compile(
    r"(?P<first>\d{1,4})(?P<sign>[-./])(?P<second>\d\d?)(?P=sign)(?P<third>\d{1,4})(?: ?р\.?)?"
    r"(?:,?[ t](?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<seconds>\d\d)(?:[.,]\d+)?)? ?(?P<half>[ap]m|[дп]п)?"
    r" ?(?:(?:gmt|utc)?(?P<zone>[-+]\d\d?)(?::?\d\d)?|[a-z]{1,4})?)?"
)
_IN_WORDS = re.compile(rf"[«\"]?(\d\d?)[»\"]?[ -]({_MONTH})\w*\.?[ -](\d{{4}})(?: ?(?:р\.?|року))?")
# What Excel makes of 7.03 or 1.25 where the decimal sign is a comma, once saved as text.
_MANGLED_NUMBER = re.compile(
    rf"\d\d?[-. ]{_MONTH}\.?([-. ]\d{{2,4}})?|{_MONTH}[-. ]\d{{2,4}}|\d\d?([./])\d\d?\2(19|20)\d\d( .*)?"
    r"|(19|20)\d\d-\d\d-\d\d([ T].*)?",
    re.IGNORECASE,
)


def is_date(text: str) -> bool:
    return isinstance(text, DateText) or bool(_MANGLED_NUMBER.fullmatch(text))


def readings(text: str) -> tuple[datetime | None, datetime | None]:
    """The moment if the day comes first, and if the month does. Only slashes make the two differ."""
    text = clean_text(text).casefold()
    if worded := _IN_WORDS.fullmatch(text):
        month = next(number for number, name in enumerate(_MONTHS, start=1) if re.match(name, worded[2]))
        text = f"{worded[1]}.{month}.{worded[3]}"
    written = _MOMENT.fullmatch(text)
    if not written:
        return None, None
    first, second, third = (int(written[part]) for part in ("first", "second", "third"))
    if len(written["first"]) == 4:
        return (_moment(first, second, third, written),) * 2
    if len(written["third"]) not in (2, 4):
        return None, None
    year = third + 2000 * (third < 100)
    day_first = _moment(year, second, first, written)
    return day_first, _moment(year, first, second, written) if written["sign"] == "/" else day_first


def _moment(year: int, month: int, day: int, written: re.Match[str]) -> datetime | None:
    hour, minute, seconds, zone = (int(written[part] or 0) for part in ("hour", "minute", "seconds", "zone"))
    if written["half"]:
        hour = hour % 12 + 12 * (written["half"] in ("pm", "пп"))
    try:
        return datetime(year, month, day, hour, minute, seconds, tzinfo=timezone(timedelta(hours=zone)))
    except ValueError:
        return None
