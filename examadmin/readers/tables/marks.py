"""What an examiner writes in a mark's cell."""

import re
from decimal import Decimal

from examadmin.domain.marks.attendance import Attendance
from examadmin.domain.people.names import clean_text
from examadmin.errors import InputError
from examadmin.i18n import _
from examadmin.readers.tables.sheets import Cell

_NUMBER = re.compile(
    r"'?([-+−–]?)(\d{1,9}(?:[.,]\d{1,20})?)(?: ?(?:б\.?|бал|бали|балів|бала|points?))?", re.I
)


def read_mark(cell: Cell) -> Decimal | Attendance | None:
    """Points, the reason why there are none, or None for a blank or a dash. The range is not checked."""
    text = clean_text(cell.text)
    if not text.strip("-–—"):
        return None
    if number := _NUMBER.fullmatch(text):
        points = Decimal(number[2].replace(",", "."))
        return points if number[1] in "+" else -points
    if attendance := Attendance.from_text(text):
        return attendance
    message = _("“{text}” is not a mark. Type a number, or one of: {words}.")
    raise InputError(message.format(text=text[:60], words=", ".join(one.wording() for one in Attendance)))
