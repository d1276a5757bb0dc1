"""A few kills; benchmarks/crashes.py does two hundred."""

import shutil
import sqlite3
from contextlib import closing

import pytest

from tests.storage.exams import enrol, marks_file, plan_exam, seen
from tests.storage.processes import run_watched

STUDENTS = 30


@pytest.mark.parametrize("command", ["issue", "record"])
def test_a_killed_command_leaves_all_or_nothing(cli, database, command):
    plan_exam(cli, STUDENTS)
    words = ["issue", "exam", "--seed", 7]
    if command == "record":
        cli(*words)
        words = ["record", "exam", marks_file(range(1, STUDENTS + 1))]
    cli("backup", "before.backup")
    nothing = seen(cli)
    cli(*words)
    everything = seen(cli)
    assert everything != nothing

    for phase, delay in [("changing", 0), ("committing", 0), ("committing", 0.001), ("committed", 0)]:
        cli("restore", "before.backup", "--replace")
        reached = run_watched(database, words, phase, delay)
        assert phase in reached
        allowed = [everything] * ("committing" in reached) + [nothing] * ("committed" not in reached)
        assert seen(cli) in allowed, phase


def test_a_killed_first_command_does_not_block_the_next(cli, database):
    assert "changing" in run_watched(database, ["banks", "import", "--sample", "state-exam"], "changing")
    cli("students", "add", "Ярова Ніна", "--group", "АІ-21")
    assert [student["name"] for student in cli.json("students", "list")] == ["Ярова Ніна"]


def test_a_journal_left_by_a_moved_database_does_not_spoil_the_restored_one(cli):
    crashed, restored = type(cli)("crashed.db"), type(cli)("restored.db")
    enrol(cli, 2)
    cli("backup", "copy.backup")
    plan_exam(crashed, STUDENTS)
    with closing(sqlite3.connect("crashed.db", isolation_level=None)) as unfinished:
        unfinished.executescript("PRAGMA cache_size = 1; BEGIN; DELETE FROM students; DELETE FROM questions")
        shutil.copy("crashed.db-journal", "restored.db-journal")
    restored("restore", "copy.backup")
    assert restored.json("students", "list") == cli.json("students", "list")
