"""Why a student has no mark, as examiners write it and as forms print it."""

import re
from enum import StrEnum

from examadmin.domain.people.names import name_key
from examadmin.i18n import pgettext


class Attendance(StrEnum):
    ABSENT = "absent"
    NOT_ADMITTED = "not-admitted"
    REMOVED = "removed"

    @classmethod
    def from_text(cls, text: str) -> "Attendance | None":
        if text[:1].isdigit():
            return None
        letters = re.sub(r"[\s/\\_-]", "", name_key(text))
        return next((status for status, forms in _WRITTEN.items() if re.fullmatch(forms, letters)), None)

    def wording(self, gender: str | None = None) -> str:
        """In the current language. Forms use the masculine where the gender is unknown."""
        woman = gender == "f"
        if self is Attendance.ABSENT:
            return pgettext("woman", "absent") if woman else pgettext("man", "absent")
        if self is Attendance.NOT_ADMITTED:
            return pgettext("woman", "not admitted") if woman else pgettext("man", "not admitted")
        return pgettext("woman", "removed") if woman else pgettext("man", "removed")


_WRITTEN = {
    Attendance.ABSENT: "н[зяб]?|нез?яви(вся|вс[ья]|лас[яь])|незяв|неявка"
    "|відсутн(ій|я)|небу(в|ла)|absent|abs|noshow",
    Attendance.NOT_ADMITTED: "нд|недоп(ущен(ий|а|о)|уск)?|notadmitted",
    Attendance.REMOVED: "усун(ен|ут)(ий|а|о)|видален(ий|а|о)|відсторонен(ий|а|о)|removed",
}
