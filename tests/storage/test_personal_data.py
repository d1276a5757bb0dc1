import json
from pathlib import Path

import pytest

from examadmin.domain.marks.ledger import digest
from examadmin.services.core.office import Office
from examadmin.services.marks.typed import set_marks
from tests.storage.exams import all_rows, book, enrol, execute, marks_file, name, plan_exam, points

SURNAME = name(3).split()[0]
EXPORTED = [SURNAME, book(3), "student3@", "хвороба", "Модернізація плуга", "чернетка"]
TRACES = [*EXPORTED, "private-link", digest("хвороба")]


@pytest.fixture
def fingerprint(cli, database):
    """Of an exam in which the third student has left every kind of trace."""
    plan_exam(cli, 4)
    execute(
        database, """UPDATE enrolments SET work = '{"topic": "Модернізація плуга"}' WHERE student_id = 3"""
    )
    cli("issue", "exam")
    execute(database, "INSERT INTO links (assessment_id, student_id, token) VALUES (1, 3, 'private-link')")
    draft = """(assessment_id, student_id, attempt, answers) VALUES (1, 3, 1, '{"d1": "чернетка"}')"""
    execute(database, f"INSERT INTO drafts {draft}")
    with Office.open(database) as office:
        set_marks(office.acting_as(name(3)), "exam", book(3), {"1": "5"})
    cli("attendance", "exam", book(3), "present", "--reason", "хвороба")
    cli("record", "exam", marks_file([3], f"{SURNAME}.csv"), "--replace")
    cli("record", "exam", marks_file([1, 2]))
    cli("attendance", "exam", book(4), "removed", "--reason", f"підказував {name(3)}")
    return cli.json("close", "exam")["statements"][0]["fingerprint"]


def test_the_export_holds_all_about_one_student_and_nothing_about_others(cli, fingerprint):
    cli("personal-data", "export", book(3), "-o", "student.json")
    text = Path("student.json").read_text("utf-8")
    [exam] = json.loads(text)["assessments"]
    assert [trace for trace in TRACES if trace in text] == EXPORTED
    assert not any(name(number) in text or book(number) in text for number in (1, 2, 4))
    assert [(attempt["points"], len(attempt["questions"])) for attempt in exam["attempts"]] == [
        (points(3), 5)
    ]
    assert [entry["value"] for entry in exam["entries"] if entry["kind"] == "mark"] == ["5"] + [
        str(points(3))
    ] * 5
    assert ".json" in cli.refused("personal-data", "export", book(3), "-o", "examadmin.db")


def test_anonymising_leaves_no_trace_and_keeps_marks_and_fingerprints(cli, database, fingerprint):
    assert all(trace in str(all_rows(database)) for trace in TRACES)
    before = sorted(row["points"] or 0 for row in cli.json("results", "exam"))
    alias = cli.json("personal-data", "anonymise", book(3), "--yes")["alias"]

    held = str(all_rows(database)).encode() + b"".join(
        path.read_bytes() for path in Path().glob("examadmin.db*")
    )
    assert [trace for trace in TRACES if trace.encode() in held] == []
    assert sorted(row["points"] or 0 for row in cli.json("results", "exam")) == before
    printed = cli.json("verify", fingerprint)
    assert printed["current"]
    assert {row["name"]: row["points"] for row in printed["rows"]}[alias] == points(3)
    assert f"підказував {alias}" in [entry["reason"] for entry in cli.json("log", "exam")]
    assert len(cli.json("students", "list")) == 3
    cli("export", "exam", "statement", "-o", "statement.xlsx")
    assert "already anonymised" in cli.refused("personal-data", "anonymise", alias, "--yes")

    execute(database, "UPDATE ledger SET value = '100' WHERE student_id = 3 AND kind = 'mark'")
    cli.refused("verify")


def test_anonymising_does_not_cover_up_a_changed_mark(cli, database, fingerprint):
    execute(database, "UPDATE ledger SET value = '100' WHERE student_id = 1 AND kind = 'mark'")
    assert "would hide it" in cli.refused("personal-data", "anonymise", book(3), "--yes")


def test_anonymising_needs_a_yes(cli, database):
    enrol(cli, 3)
    before = all_rows(database)
    assert name(3) in cli.refused("personal-data", "anonymise", book(3))
    cli("personal-data", "anonymise", book(3), "--yes", "--dry-run")
    assert all_rows(database) == before
