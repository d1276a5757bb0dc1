import io
import time

import pytest

from examadmin.activity import Activity, tracked, watched_by, working
from examadmin.cli import activity_line
from examadmin.cli.activity_line import ActivityLine, describe, showing_activity
from tests.storage.exams import hold_exam


class Diary:
    def __init__(self):
        self.open, self.finished = [], []

    def began(self, activity):
        self.open.append(activity)

    def ended(self, activity):
        self.open.remove(activity)
        self.finished.append((activity.title, activity.done, activity.total))


def test_a_loop_is_counted_and_ends_with_an_error_too():
    with watched_by(diary := Diary()):
        assert list(tracked("abc", "Whole")) == ["a", "b", "c"]
        with pytest.raises(ZeroDivisionError):
            [1 / number for number in tracked([2, 1, 0, 5], "Broken")]
    assert diary.finished == [("Whole", 3, 3), ("Broken", 2, 4)]
    assert diary.open == []


def test_the_commands_report_their_long_loops(cli):
    with watched_by(diary := Diary()):
        hold_exam(cli, students=8)
        cli("export", "exam", "title-sheets", "-o", "sheets.pdf")
        cli("verify")
        cli("backup", "all.backup")
    counted = {
        ("Reading the rows", 8, 8),
        ("Recording", 8, 8),
        ("Laying out the pages", 8, 8),
        ("Verifying", 1, 1),
    }
    assert counted <= set(diary.finished)
    assert "Copying the rows" in {title for title, done, _total in diary.finished if done}
    assert diary.open == []


def test_the_bar_follows_the_outermost_work_of_a_known_size():
    waiting, documents, pages = Activity("Waiting", 0), Activity("Documents", 4), Activity("Pages", 10)
    documents.advance()
    pages.advance(7)
    assert describe([waiting], 2.9) == "0:02 Waiting ..."
    assert (
        describe([waiting, documents, pages], 65) == "1:05 [#####...............] Documents 25% > Pages 70%"
    )


def test_the_line_appears_for_long_work_and_is_wiped_after_it(monkeypatch):
    monkeypatch.setattr(activity_line, "QUIET_SECONDS", 0)
    line = ActivityLine(terminal := io.StringIO())
    with watched_by(line), working("Checking", 2):
        deadline = time.monotonic() + 30
        while not terminal.getvalue() and time.monotonic() < deadline:
            time.sleep(0.01)
    line.close()
    *_earlier, shown, wiped = filter(None, terminal.getvalue().split("\r"))
    assert shown.endswith("Checking 0%")
    assert wiped == " " * len(shown)


def test_nothing_is_counted_when_standard_error_is_no_terminal(capsys):
    rows = [1, 2]
    with showing_activity():
        assert tracked(rows, "Checking") is rows
