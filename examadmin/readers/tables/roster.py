"""A list of students, as a dean's office, ЄДЕБО or Moodle saves it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from examadmin.activity import tracked, working
from examadmin.domain.people.names import Gender, clean_text, group_key, name_key, record_book_key
from examadmin.errors import InputError, Problem
from examadmin.i18n import N_, _
from examadmin.readers.source import ReadOptions, Source
from examadmin.readers.tables.body import Table, read_table, refusal
from examadmin.readers.tables.groups import group_of_sheet
from examadmin.readers.tables.records import Record

_LEFT = re.compile(
    "відрах|академ|відпуст|заверш|закінч|скасов|анульов|перерв|випуск|вибу|призупин|архів"
    "|^не ?(навч|актив)|до іншого|inactive|expelled|graduated|withdrawn|suspended|leave",
    re.IGNORECASE,
)
_STUDYING = re.compile(
    "навча[єю]|зарахов|поновл|актив|переведен|змінено|продовж|active|enrolled", re.IGNORECASE
)
_GENDERS: dict[Gender, re.Pattern[str]] = {
    "m": re.compile("ч|чол.*|м|муж.*|m|male|man"),
    "f": re.compile("ж|жін.*|жен.*|f|female|woman"),
}


class RosterRow(NamedTuple):
    place: str
    name: str
    group: str
    record_book: str | None
    email: str | None
    gender: Gender | None


class Roster(NamedTuple):
    rows: list[RosterRow]
    notices: list[Problem]


@working(N_("Reading the file"))
def read_roster(source: Source, options: ReadOptions | None = None, group: str | None = None) -> Roster:
    """The active students. `group` renames the file's one group, or picks one of its several."""
    table = read_table(source, options or ReadOptions(), (), by_student=True)
    records = tracked(table.records, N_("Reading the rows"))
    rows = [_student(record, table) for record in records if _is_active(record, table)]
    if group := clean_text(group or ""):
        rows = _in_group(source, rows, group, table)
    else:
        table.problems += _without_group(rows)
    rows = list(_distinct(rows, table))
    if table.problems:
        raise refusal(source.name, table.problems)
    return Roster(rows, table.notices)


def _is_active(record: Record, table: Table) -> bool:
    status = record.text("status")
    has_left = bool(_LEFT.search(status))
    if has_left:
        message = _("{name} is left out: the status is “{status}”.")
    elif status and not _STUDYING.search(status):
        message = _("{name} is taken to be studying, though the status “{status}” is not a known one.")
    else:
        return True
    table.notices.append(Problem(record.place("status"), message.format(name=record.who.name, status=status)))
    return not has_left


def _student(record: Record, table: Table) -> RosterRow:
    who = record.who
    faults = list(record.identity_problems())
    table.problems += faults
    if not faults and not re.search(r"[^-–\d\s.,]", who.name or ""):
        message = _("The row has no student's name. Type it, or point to the column as in --column name=B.")
        table.problems.append(Problem(record.place("name"), message))
    email = who.email
    if email and not faults and not re.fullmatch(r"[^@\s,;]+@[^@\s,;]+", email):
        message = _("“{text}” is not an e-mail address, and is left out.")
        table.notices.append(Problem(record.place("email"), message.format(text=email)))
        email = None
    written = record.text("gender").casefold().rstrip(".")
    gender = next(
        (gender for gender, forms in _GENDERS.items() if written and forms.fullmatch(written)), None
    )
    return RosterRow(record.place(), who.name or "", _group(record, table), who.record_book, email, gender)


def _group(record: Record, table: Table) -> str:
    if record.who.group:
        return record.who.group
    titled, named = record.title_group, group_of_sheet(record.sheet.name)
    if titled and named and group_key(titled) != group_key(named):
        message = _("The title names the group {group}, which is used, but the sheet is called otherwise.")
        if (notice := Problem(record.sheet.title, message.format(group=titled))) not in table.notices:
            table.notices.append(notice)
    return titled or named or ""


def _without_group(rows: list[RosterRow]) -> list[Problem]:
    places = [row.place for row in rows if not row.group]
    message = _("The student's group is not given. Name it with --group, or fill in a column Група.")
    return [Problem(place, message) for place in (places[:1] if len(places) == len(rows) else places)]


def _in_group(source: Source, rows: list[RosterRow], group: str, table: Table) -> list[RosterRow]:
    keys = {name: group_key(name) for name in dict.fromkeys(row.group for row in rows) if name}
    others = [name for name, key in keys.items() if key != group_key(group)]
    names = {"file": source.name, "group": group, "others": ", ".join(others)}
    if len(set(keys.values())) > 1:
        if len(others) == len(keys):
            message = _(
                "{file} lists the groups {others}, and not {group}. Leave out --group, or use --sheet."
            )
            raise InputError(message.format_map(names))
        message = _("Only the group {group} is read. Left out: {others}.")
        table.problems += _without_group(rows)
        rows = [row for row in rows if keys.get(row.group) == group_key(group)]
    else:
        message = _("The file names the group {others}; its students are put in {group}, as asked.")
    if others:
        table.notices.append(Problem(source.name, message.format_map(names)))
    return [row._replace(group=group) for row in rows]


def _distinct(rows: list[RosterRow], table: Table) -> Iterator[RosterRow]:
    """Each student once. Namesakes of one group need a record book or an e-mail to tell them apart."""
    groups = {name: group_key(name) for name in {row.group for row in rows}}
    seen: dict[tuple[str, ...], RosterRow] = {}
    for row in rows:
        person = (name_key(row.name), groups[row.group])
        book = ("book", record_book_key(row.record_book)) if row.record_book else None
        email = ("email", row.email.casefold()) if row.email else None
        namesake = seen.setdefault(("name", *person), row)
        twins = [seen.setdefault(mark, row) for mark in (book, email) if mark]
        twin = next((one for one in twins if one is not row), None)
        if twin and twin is namesake and (twin.record_book, twin.email) == (row.record_book, row.email):
            message = _("{name} is already listed at {place}, and is read once.")
            table.notices.append(Problem(row.place, message.format(name=row.name, place=twin.place)))
        elif twin:
            message = _("The same record book or e-mail is given for {name} at {place}. Correct one of them.")
            table.problems.append(Problem(row.place, message.format(name=twin.name, place=twin.place)))
        elif namesake is not row and row.name and not (twins and (namesake.record_book or namesake.email)):
            message = _("{name} is also at {place}. Delete one row, or give each namesake's record book.")
            table.problems.append(Problem(row.place, message.format(name=row.name, place=namesake.place)))
        else:
            yield row
