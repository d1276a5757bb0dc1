"""Questions in a table: a row each, under a header that names the columns."""

import re
from collections.abc import Mapping

from examadmin.readers.questions.drafts import FIELD_LABELS, Draft, TypedOption

_ROLES = {
    "number": r"№(?: ?[зп]/п| питання)?|n|no|номер(?: питання)?|number|#",
    "question": r"(?:текст |зміст |формулювання )?(?:(?:за)?питання|завдання|вопроса?)"
    r"|question(?: text)?|text",
    "section": r"розділ|тема|дисципліна|предмет|модуль|категорія|раздел|section|topic|category",
    **FIELD_LABELS,
    "answer": FIELD_LABELS["answer"] + r"|правильн\w+(?: варіант)?|(?:номер|№) правильної відповіді|correct",
}
_OPTION = re.compile(r"(?:(?:варіант(?: відповіді)?|відповідь|вариант|option|answer) ?№? ?)?([а-кa-j1-9])\)?")
ROLES = tuple(_ROLES)


def column_roles(header: Mapping[int, str]) -> dict[int, str]:
    """Each known column's role, or for an option its letter and a bracket."""
    roles: dict[int, str] = {}
    for column, text in header.items():
        title = " ".join(text.lower().split()).rstrip(".:")
        option = _OPTION.fullmatch(title)
        role = next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, title)), None)
        role = role or (f"{option[1]})" if option else None)
        if role and role not in roles.values():
            roles[column] = role
    return roles


def draft_of_row(place: str, cells: Mapping[str, str]) -> Draft:
    """`cells` is by role."""
    lines = (" ".join(line.split()) for line in cells.get("question", "").splitlines())
    draft = Draft(place, text="\n".join(filter(None, lines)))
    for role, cell in cells.items():
        text = " ".join(cell.split())
        if role.endswith(")"):
            marked = bool(re.match(r"\* ?\w", text))
            draft.options.append(TypedOption(role[:-1], text[1:] if marked else text, marked))
        elif role in FIELD_LABELS:
            draft.fields[role] = text
    return draft
