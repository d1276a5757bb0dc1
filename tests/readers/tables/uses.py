"""One small group's table, and what each of the three kinds of import must make of it."""

from decimal import Decimal
from typing import NamedTuple

import pytest

from examadmin.domain.marks.attendance import Attendance
from examadmin.domain.people.matching import Candidate, StudentIndex
from examadmin.errors import InputError
from examadmin.readers.source import ReadOptions
from examadmin.readers.tables.entries import Column, read_entries
from examadmin.readers.tables.marks import read_mark
from examadmin.readers.tables.roster import read_roster

HEADER = ["№", "ПІБ", "Група", "№ залікової книжки", "1", "2", "T1", "d1"]
BODY = [
    [1, "Іваненко Іван Іванович", "МЕХ-2001", "00417", 90, 74.5, 26.7, 106],
    [2, "Дем'янчук Євгенія Юріївна", "МЕХ-2001", "19-022", 0, "н/з", None, 125],
    [3, "Шевчук Олена Петрівна", "МЕХ-2001", "20315", 100, None, 0.02, 112],
]
TABLE = [HEADER, *BODY]
STUDENTS = [Candidate(number, name, group, book) for number, name, group, book, *_values in BODY]
PARTS = [Column("1"), Column("2")]
STEPS = [Column("T1"), Column("d1")]


def roster(source, **options):
    return [row[1:4] for row in read_roster(source, ReadOptions(**options)).rows]


def marks(source, students=STUDENTS, **options):
    entries = read_entries(source, PARTS, ReadOptions(**options))
    found = {}
    for student, row in entries.match(StudentIndex(students)).items():
        for cell in row.cells.values():
            with entries.collecting(cell.place):
                found.setdefault(student, []).append(read_mark(cell))
    entries.refuse_problems()
    return found


def answers(source, students=STUDENTS, **options):
    entries = read_entries(source, STEPS, ReadOptions(**options))
    rows = entries.match(StudentIndex(students))
    entries.refuse_problems()
    return {
        student: [cell.text.replace(",", ".") for cell in row.cells.values()] for student, row in rows.items()
    }


class Use(NamedTuple):
    read: object
    expected: object


ROSTER = Use(roster, [tuple(row[1:4]) for row in BODY])
MARKS = Use(marks, {1: [90, Decimal("74.5")], 2: [0, Attendance.ABSENT], 3: [100, None]})
ANSWERS = Use(answers, {1: ["26.7", "106"], 2: ["", "125"], 3: ["0.02", "112"]})
every_use = pytest.mark.parametrize("use", [ROSTER, MARKS, ANSWERS], ids=["roster", "marks", "answers"])
entry_uses = pytest.mark.parametrize("use", [MARKS, ANSWERS], ids=["marks", "answers"])


def changed(**cells):
    """TABLE with the named cells replaced, as in changed(B2="…")."""
    rows = [list(row) for row in TABLE]
    for place, value in cells.items():
        rows[int(place[1:]) - 1][ord(place[0]) - ord("A")] = value
    return rows


def without(*columns, rows=TABLE):
    return [[value for at, value in enumerate(row) if chr(ord("A") + at) not in columns] for row in rows]


def refusal(read, source, **options):
    with pytest.raises(InputError) as caught:
        read(source, **options)
    return caught.value


def places(error):
    return [problem.place.rpartition(", ")[2] for problem in error.problems]
