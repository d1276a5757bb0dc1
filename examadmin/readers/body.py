"""The rows of a table that are about someone: without titles, repeated headers, totals and signatures."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from examadmin.domain.matching import StudentKey
from examadmin.domain.names import clean_name, clean_text, patronymic_gender
from examadmin.errors import InputError, Problem
from examadmin.i18n import _
from examadmin.readers.columns import Column
from examadmin.readers.groups import group_in_title
from examadmin.readers.header import Header, HeaderFinder, looks_like_a_person
from examadmin.readers.roles import NAME_PARTS, role_of
from examadmin.readers.sheets import DateText, Row, Sheet
from examadmin.readers.source import ReadOptions, Source
from examadmin.readers.tables import read_sheets

_TOTAL = re.compile(
    r"(разом|всього|усього|загалом|підсум\w+|кількість|примітк[аи]|итого|total)\b(?!['’-])", re.IGNORECASE
)
_AVERAGE = re.compile(r"середн\w+ (бал|оцінка)\b|(загальне )?середнє\b|(\w+ )?average\b|mean$", re.IGNORECASE)
_SIGNATURE = re.compile(
    r"(декан|директор|заступник|завідувач(ка)?|зав|секретар|голова|член|члени|викладач(ка|і)?|екзаменатори?|методист"
    r"|куратор|староста|керівник|підписи?|дата|в\. ?о|склав|склала|dean|examiners?|secretary|chair|signature|date)"
    r"\b(?!['’-])",
    re.IGNORECASE,
)
_NOTHING = frozenset(["-", "–", "—", "немає", "н/д", "б/н", "n/a", "null", "none"])
_NUMBERED = re.compile(r"\d{1,4}[.)]\s*(?=[^\W\d_])")


class Record(NamedTuple):
    sheet: Sheet
    header: Header
    row: Row
    who: StudentKey
    title_group: str | None

    def text(self, role: str) -> str:
        return _role_text(self.header, self.row, role)

    def place(self, role: str | None = None) -> str:
        """The role's cell, by default the one that names the student; the row if there is none."""
        named = (column for column in self.header.identity if column in self.row.texts)
        return self.sheet.place(self.row, self.header.roles.get(role) if role else next(named, None))


@dataclass
class Table:
    records: list[Record] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)


def refusal(file: str, problems: Sequence[Problem]) -> InputError:
    return InputError(_("{file} is refused, and nothing was changed.").format(file=file), problems)


def read_table(source: Source, options: ReadOptions, columns: Sequence[Column], *, by_student: bool) -> Table:
    """Every sheet that has the wanted columns. Raises if none has, or if a header is ambiguous."""
    finder = HeaderFinder(columns, dict(options.columns), by_student=by_student)
    sheets = read_sheets(source, options)
    headers = [(sheet, finder.find(sheet)) for sheet in sheets]
    skipped = [finder.why_not_found(sheet) for sheet, found in headers if not found]
    if len(skipped) == len(sheets):
        raise refusal(source.name, skipped)
    if ambiguous := [problem for _sheet, found in headers if found for problem in found[1].problems]:
        raise refusal(source.name, ambiguous)
    table = Table(notices=[Problem(place, _("The sheet is not read.") + " " + why) for place, why in skipped])
    for sheet, found in headers:
        if found:
            table.records += _Body(sheet, finder, table, *found).records()
    if not table.records and not table.problems:
        raise InputError(_("{file}: there are no rows below the header.").format(file=source.name))
    return table


class _Body:
    def __init__(self, sheet: Sheet, finder: HeaderFinder, table: Table, index: int, header: Header) -> None:
        self._sheet, self._finder, self._table = sheet, finder, table
        self._header = header
        self._start = index + header.height
        self._below_the_end = False
        self._rows_are_numbered = False
        self._usual_fields = Counter(row.fields for row in sheet.rows[self._start :]).most_common(1)
        self._group: str | None = None
        titles = sheet.rows[: index + (header.height > 1)]
        for title in (*sheet.captions, *(" ".join(row.texts.values()) for row in titles)):
            self._group = group_in_title(title) or self._group

    def records(self) -> Iterator[Record]:
        index = self._start
        merged = _merged_cells(self._sheet, self._header.row.number + bool(self._header.height))
        while index < len(self._sheet.rows):
            row = self._sheet.rows[index]
            if height := self._take_header(index):
                index += height
                continue
            index += 1
            if self._is_aside(row):
                continue
            who = self._who(row)
            if row.number in merged and (any(who[:3]) or not self._header.identity):
                row = row._replace(texts=merged[row.number] | row.texts)
                who = self._who(row)
            if self._is_data(row, who):
                self._check_width(row)
                yield Record(self._sheet, self._header, row, who, self._group)

    def _take_header(self, index: int) -> int:
        """Start a new table if the row is a header again, and say how many rows that takes."""
        row, known = self._sheet.rows[index], self._header
        names = [
            known.titles[column] for column in known.identity or known.keys.values() if column in known.titles
        ]
        first = row.texts.get(known.identity[0], "") if known.identity else ""
        repeats = bool(names) and not names[0].isdigit() and names[0] in row.texts.values()
        if not repeats and not (first and role_of(first)):
            return 0
        header = self._finder.at(self._sheet, index)
        if not self._finder.is_usable(header) or 2 * header.recognised <= known.recognised:
            return 0
        self._header, self._below_the_end = header, False
        self._table.problems += header.problems
        return header.height

    def _is_aside(self, row: Row) -> bool:
        """A group's title, the row that numbers the columns, a total or a signature."""
        texts = list(row.texts.values())
        if self._numbers_the_columns(row):
            return True
        in_one_column = len(texts) == 1 and self._header.roles.get("record_book") not in row.texts
        is_labelled = len(texts) == 2 and (role_of(texts[0]) or "-")[0] == "group"
        if (in_one_column or is_labelled) and (group := group_in_title(" ".join(texts))):
            self._group, self._below_the_end = group, False
            return True
        starts_with_a_value = len(texts) > 1 and next(iter(row.texts)) in self._header.keys.values()
        is_total = _TOTAL.match(texts[0]) or (_AVERAGE.match(texts[0]) and not starts_with_a_value)
        if is_total and not self._is_named_elsewhere(row):
            self._below_the_end = True
        elif (_SIGNATURE.match(texts[0]) or _is_remark(texts)) and not self._is_certainly_a_student(row):
            self._below_the_end = True
            self._report_skipped(row)
        else:
            return False
        return True

    def _numbers_the_columns(self, row: Row) -> bool:
        name = self._header.roles.get("name", self._header.roles.get("surname", -1))
        if not row.texts.get(name, "").isdecimal() or row.number > self._header.row.number + 2:
            return False
        numbers = [int(text) for text in row.texts.values() if text.isdecimal() and len(text) < 4]
        return len(numbers) == len(row.texts) and numbers[0] == 1 and numbers == sorted(set(numbers))

    def _is_named_elsewhere(self, row: Row) -> bool:
        """Whether the first cell is a student's own text, such as a topic that starts with «Кількість»."""
        first = next(iter(row.texts))
        is_own = first in self._header.titles and first not in self._header.roles.values()
        return is_own and any(self._who(row)[:3])

    def _is_certainly_a_student(self, row: Row) -> bool:
        # Голова and Декан are surnames too.
        who = self._who(row)
        words = (who.name or "").split()
        starts_the_row = next(iter(row.texts)) in self._header.roles.values() and bool(words)
        in_full = len(words) == 3 and bool(patronymic_gender(words[2])) and not patronymic_gender(words[1])
        is_first = starts_the_row and clean_name(next(iter(row.texts.values()))).startswith(words[0])
        has_marks = any(row.texts.get(column, "").isdigit() for column in self._header.keys.values())
        return (
            self._has_details(row, who)
            or self._is_named_elsewhere(row)
            or (is_first and (in_full or has_marks))
        )

    def _has_details(self, row: Row, who: StudentKey) -> bool:
        serial = _role_text(self._header, row, "serial").rstrip(".")
        book = who.record_book or ""
        has_book = bool(re.fullmatch(r"[^_.]*\d[^_.]*", book)) and not isinstance(
            self._raw(row, "record_book"), DateText
        )
        return (
            serial.isdigit()
            or has_book
            or "@" in (who.email or "")
            or bool(re.search(r"\d", who.group or ""))
        )

    def _raw(self, row: Row, role: str) -> str:
        return row.texts.get(self._header.roles.get(role, -1), "")

    def _is_data(self, row: Row, who: StudentKey) -> bool:
        has_values = any(column in row.texts for column in self._header.keys.values())
        has_details = self._has_details(row, who)
        if self._below_the_end and self._header.identity:
            could_be_named = looks_like_a_person(who.name) if who.name else any(who[:3])
            if not could_be_named or (self._rows_are_numbered and not has_details and not has_values):
                self._report_skipped(row)
                return False
        if not any(who[:3]):
            return has_values
        self._rows_are_numbered = has_details
        self._below_the_end = False
        return True

    def _report_skipped(self, row: Row) -> None:
        if any(column in row.texts for column in (*self._header.identity, *self._header.keys.values())):
            message = _("“{text}” is taken for a signature or a remark, and is not read.")
            text = clean_text(" ".join(row.texts.values()))[:80]
            self._table.notices.append(Problem(self._sheet.place(row), message.format(text=text)))

    def _who(self, row: Row) -> StudentKey:
        header = self._header
        if "surname" in header.roles and ("given_name" in header.roles or "name" not in header.roles):
            name = " ".join(filter(None, (_role_text(header, row, part) for part in NAME_PARTS)))
        else:
            name = _role_text(header, row, "name")
            if name.count(" ") == 1:
                name = f"{name} {_role_text(header, row, 'patronymic')}".rstrip()
        if numbered := _NUMBERED.match(name):
            name = name[numbered.end() :]
        book, email, group = (_role_text(header, row, role) for role in ("record_book", "email", "group"))
        return StudentKey(clean_name(name) or None, book or None, email or None, group or None)

    def _check_width(self, row: Row) -> None:
        """An unquoted comma in a number or a name shifts every cell after it."""
        width = self._header.row.fields
        if self._sheet.delimiter != "," or row.fields <= width:
            return
        if max(row.texts) >= width or row.fields != self._usual_fields[0][0]:
            message = _(
                "The row has more cells than the header, probably from a comma inside a value. "
                "Put the value in quotation marks, or save the table as xlsx."
            )
            self._table.problems.append(Problem(self._sheet.place(row), message))


def _role_text(header: Header, row: Row, role: str) -> str:
    text = row.texts.get(header.roles.get(role, -1))
    if not text or text.casefold() in _NOTHING:
        return ""
    # An apostrophe in front is how a spreadsheet is told that a cell is text.
    return clean_text(text).removeprefix("'")


def _is_remark(texts: list[str]) -> bool:
    if any("___" in text for text in texts):
        return not looks_like_a_person(texts[0])
    words = texts[0].split()
    is_sentence = sum(word.islower() and len(word) > 3 for word in words) > 1 and words[0].istitle()
    return len(texts) == 1 and (":" in texts[0] or (is_sentence and not patronymic_gender(words[-1])))


def _merged_cells(sheet: Sheet, first_row: int) -> dict[int, dict[int, str]]:
    """By row number, the texts that reach the row from a merged cell above it."""
    numbers = [row.number for row in sheet.rows] if sheet.merges else []
    lowest = {(merge.column, merge.first_row): merge.last_row for merge in sheet.merges}
    merged: dict[int, dict[int, str]] = {}
    for (column, top), bottom in lowest.items():
        start = bisect_right(numbers, top)
        if top >= first_row and start and numbers[start - 1] == top and column in sheet.rows[start - 1].texts:
            for number in numbers[start : bisect_right(numbers, bottom)]:
                merged.setdefault(number, {})[column] = sheet.rows[start - 1].texts[column]
    return merged


def identity_problems(record: Record) -> Iterator[Problem]:
    """Faults in the cells that say who the row is about."""
    sheet, header, row = record[:3]
    for role in ("name", *NAME_PARTS, "record_book", "email", "group"):
        column = header.roles.get(role, -1)
        if not (text := row.texts.get(column)):
            continue
        if fault := sheet.fault(row, column):
            yield fault
        elif isinstance(text, DateText) or (role == "record_book" and re.fullmatch(r"\d[.,]\d+E\+\d+", text)):
            message = _(
                "The spreadsheet has turned this cell into {text}. Format it as text and type it again."
            )
            yield Problem(sheet.place(row, column), message.format(text=text))
        elif "\ufffd" in text or ("?" in text and re.search(r"\?[А-я]|[А-я]\?\w", text)):
            message = _("Letters of “{text}” were lost in saving. Save the original as xlsx or UTF-8.")
            yield Problem(sheet.place(row, column), message.format(text=text))
