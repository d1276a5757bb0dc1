"""The demo drives a whole term through the commands; its documents must agree with the ledger."""

import math
import re
import shutil
from collections import Counter
from fractions import Fraction

import openpyxl
import pypdf
import pytest

from tests.conftest import Terminal

LOWEST = {"A": 90, "B": 82, "C": 75, "D": 69, "E": 60, "FX": 35, "F": 0}
TOP_MARKS = {"test": [100], "project": [35, 20, 20, 25], "task": [100], "exam": [100] * 5, "thesis": [100]}
SITTINGS = [("test", 1), ("project", 1), ("task", 1), ("exam", 1), ("exam", 2), ("exam", 3), ("thesis", 1)]


@pytest.fixture
def folder(demo):
    return demo.folder


@pytest.fixture
def term(folder):
    return Terminal(str(folder / "examadmin.db"))


def points_from_ledger(log, name, attempt):
    """Replays the entries, apart from the program's own arithmetic. None where there is no grade."""
    tops, marks, votes, ungraded = TOP_MARKS[name], {}, {}, set()
    for entry in log:
        if entry["attempt"] != attempt or not entry["student"]:
            continue
        book, key = entry["student"]["record_book"], entry["key"]
        if entry["kind"] == "mark":
            marks.setdefault(book, {})[key] = Fraction(entry["value"])
        elif entry["kind"] == "answers":
            marks.setdefault(book, {})[key] = Fraction(entry["value"]) * tops[int(key) - 1]
        elif entry["kind"] == "vote":
            votes.setdefault(book, []).append(Fraction(entry["value"]))
        elif entry["kind"] == "attendance":
            ungraded.add(book)
    marks |= {book: {"1": sorted(three)[1]} for book, three in votes.items()}
    points = {
        book: math.floor(100 * sum(own.values()) / sum(tops) + Fraction(1, 2))
        if len(own) == len(tops)
        else None
        for book, own in marks.items()
    }
    return points | dict.fromkeys(ungraded)


def letter(points):
    return next(letter for letter, lowest in LOWEST.items() if points >= lowest)


def document(folder, name, kind, attempt, ending):
    return folder / f"{name}-{kind}{'' if attempt == 1 else f'-attempt-{attempt}'}.{ending}"


def sheet_rows(path):
    return [[cell for cell in row if cell is not None] for row in openpyxl.load_workbook(path).active.values]


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(path).pages).split())


@pytest.mark.parametrize(("name", "attempt"), SITTINGS)
def test_statements_agree_with_the_ledger(term, folder, name, attempt):
    expected = points_from_ledger(term.json("log", name), name, attempt)
    rows = sheet_rows(document(folder, name, "statement", attempt, "xlsx"))
    printed = {row[2]: row[4:6] for row in rows if len(row) > 3 and row[2] in expected}
    text = pdf_text(document(folder, name, "statement", attempt, "pdf"))
    assert printed.keys() == expected.keys()
    for book, points in expected.items():
        if points is None:
            assert re.search(rf"{book} не (з'явився|допущений)", text)
        else:
            assert printed[book] == [points, letter(points)]
            assert re.search(rf"{book} \w+ {points} {letter(points)} ", text)
    totals = {row[2]: row[0] for row in rows if len(row) == 4 and row[2] in LOWEST and row[0]}
    assert totals == Counter(letter(points) for points in expected.values() if points is not None)
    fingerprint = re.search(r"\b\w{4}-\w{4}-\w{4}\b", text)[0]
    assert term.json("verify", fingerprint)["current"]


@pytest.mark.parametrize(("name", "attempt"), SITTINGS)
def test_protocols_agree_with_the_ledger(term, folder, name, attempt):
    expected = points_from_ledger(term.json("log", name), name, attempt)
    surnames = {row["record_book"]: row["name"].split()[0] for row in term.json("results", name)}
    rows = sheet_rows(document(folder, name, "protocol", attempt, "xlsx"))
    text = pdf_text(document(folder, name, "protocol", attempt, "pdf"))
    for book, points in expected.items():
        (row,) = (row for row in rows if len(row) > 2 and str(row[1]).startswith(surnames[book]))
        if points is None:
            assert not set(row) & LOWEST.keys()
        else:
            assert row[row.index(letter(points)) - 1] == points
            own = text[text.index(surnames[book].split("-")[0]) :]
            assert re.search(r"\b(\d+)\D{1,40}?\b(FX|[A-F])\b", own).groups() == (str(points), letter(points))


def test_the_term_has_an_absentee_a_student_stopped_at_44_two_retakes_and_an_appeal(term):
    def attempts(book, name):
        history = term.json("history", book)["attempts"]
        return [row["ects"] or row["status"] for row in history if row["assessment"] == name]

    stopped = next(row for row in term.json("results", "project") if row["record_book"] == "24-022")
    assert (stopped["status"], sum(filter(None, stopped["marks"].values()))) == ("not-admitted", 44)
    assert attempts("24-022", "exam") == ["not-admitted"]
    assert attempts("24-008", "exam")[0] == "absent"
    assert attempts("24-016", "exam") == ["FX", "FX", "E"]
    assert [entry["value"] for entry in term.json("log", "exam") if entry["kind"] == "appeal"] == ["upheld"]
    debtors = {row["record_book"]: row["debts"] for row in term.json("summary", "АІ-21") if row["debts"]}
    assert debtors == {"24-022": ["project", "exam"]}


def test_the_feedback_of_the_demo_shows_slips_that_later_steps_carry(term):
    verdicts = Counter(
        step["verdict"] for sheet in term.json("feedback", "task") for step in sheet["steps"].values()
    )
    assert verdicts.keys() == {"correct", "wrong", "carried"}


def test_the_demo_leaves_every_form_and_lists_its_commands(folder):
    forms = """exam-tickets exam-title-sheets exam-individual-sheet-attempt-2 task-title-sheets
        task-assignments task-solutions task-feedback project-title-sheets project-assignments
        project-schedule thesis-title-sheets thesis-assignments test-tickets test-key test-statistics"""
    assert all(pypdf.PdfReader(folder / f"{form}.pdf").pages for form in [*forms.split(), "summary"])
    commands = (folder / "commands.txt").read_text("utf-8")
    assert all((folder / file).is_file() for file in re.findall(r"\S+\.(?:xlsx|md|toml)", commands))
    assert "examadmin issue exam --seed 4" in commands


def test_the_demo_never_overwrites_a_database(term, folder, tmp_path):
    shutil.copy(folder / "examadmin.db", tmp_path)
    assert "examadmin.db" in term.refused("demo", tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["examadmin.db"]
