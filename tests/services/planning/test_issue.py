from collections import Counter
from datetime import date, timedelta

import pytest


def texts(papers):
    return [[question["text"] for question in paper["questions"]] for paper in papers]


def holders(papers):
    return {book: paper["number"] for paper in papers for book in paper["students"]}


@pytest.fixture
def full_size(faculty):
    faculty.add_group("АІ-22", 28)
    faculty.add_bank("big", sections=5, questions=30)
    for name in ("exam", "twin", "other"):
        faculty.plan(name, "state-exam", "--bank", "big", group="АІ-22")
    return faculty


def test_28_students_get_30_tickets_that_use_each_question_once(full_size, cli):
    assert cli.json("issue", "exam") == {"made": 30, "dealt": 28, "spare": 2}
    papers = full_size.papers()
    assert Counter(Counter(text for ticket in texts(papers) for text in ticket).values()) == {1: 150}
    assert {tuple(q["section"] for q in paper["questions"]) for paper in papers} == {
        tuple(f"Розділ {number}" for number in range(1, 6))
    }
    assert Counter(len(paper["students"]) for paper in papers) == {1: 28, 0: 2}


def test_the_same_seed_gives_the_same_tickets_to_the_same_students(full_size, cli):
    for name, seed in (("exam", 7), ("twin", 7), ("other", 8)):
        cli("issue", name, "--seed", seed)
    assert full_size.papers("exam") == full_size.papers("twin") != full_size.papers("other")


def test_editing_the_bank_changes_no_issued_ticket(faculty, cli):
    faculty.plan()
    cli("issue", "exam")
    before = faculty.papers()
    faculty.add_bank("bank", sections=5, questions=6, word="Інше завдання")
    cli("issue", "exam", "--seed", 99)
    assert "Інше завдання" in cli("banks", "show", "bank").stdout
    assert faculty.papers() == before


def test_a_late_student_gets_a_spare_and_nobody_else_moves(faculty, cli):
    faculty.plan()
    cli("issue", "exam", "--papers", 7)
    before = holders(faculty.papers())
    cli("students", "add", "Ярова Ніна Олегівна", "--group", "АІ-21", "--record-book", "N1")
    assert cli.json("issue", "exam") == {"made": 0, "dealt": 1, "spare": 0}
    (spare,) = set(range(1, 8)) - set(before.values())
    assert holders(faculty.papers()) == before | {"N1": spare}


def test_with_no_spare_left_a_new_ticket_is_made(faculty, cli):
    faculty.plan()
    cli("issue", "exam")
    cli("students", "add", "Ярова Ніна Олегівна", "--group", "АІ-21", "--record-book", "N1")
    cli("issue", "exam")
    assert holders(faculty.papers())["N1"] == 7
    assert len({tuple(ticket) for ticket in texts(faculty.papers())}) == 7


def test_too_few_tickets_are_shared_evenly(faculty, cli):
    faculty.plan()
    assert "share a paper" in cli("issue", "exam", "--papers", 4).stderr
    assert sorted(len(paper["students"]) for paper in faculty.papers()) == [1, 1, 2, 2]


def test_tickets_drawn_from_the_table(faculty, cli):
    faculty.plan()
    assert cli.json("issue", "exam", "--unnamed") == {"made": 6, "dealt": 0, "spare": 6}
    cli("drew", "exam", "B1", 4)
    assert "Абрикос" in cli.refused("drew", "exam", "B2", 4)
    assert "from 1 to 6" in cli.refused("drew", "exam", "B2", 7)
    assert "--override" in cli.refused("drew", "exam", "B1", 5)
    cli("record", "exam", faculty.table(("ПІБ", "Білет"), ("Барвінок О. І.", 2)))
    cli("issue", "exam")
    assert holders(faculty.papers()) == {"B1": 4, "B2": 2}
    assert cli.json("drew", "exam", "B3")["paper"] in {1, 3, 5, 6}


def test_several_groups_may_follow_one_flag(faculty, cli):
    faculty.add_group("АІ-22", 2)
    arguments = (
        "--template",
        "state-exam",
        "--group",
        "АІ-21",
        "АІ-22",
        "--date",
        "10.06.2026",
        "--bank",
        "bank",
    )
    assert cli.json("plan", "exam", *arguments)["students"] == 8
    assert set(faculty.results("exam", "--group", "АІ-22")) == {"B7", "B8"}


def test_a_qualification_task_deals_distinct_variants_of_the_three_drives(faculty, cli):
    faculty.plan("task", "qualification-task")
    cli("issue", "task", "--seed", 3)
    papers = faculty.papers("task")
    assert Counter(paper["method"] for paper in papers) == {
        "v-belt": 2,
        "roller-chain": 2,
        "open-spur-gear": 2,
    }
    assert len({tuple(paper["given"].items()) for paper in papers}) == 6


def test_an_instructors_own_variants_are_used_and_too_few_issue_nothing(faculty, cli):
    rows = [(power, 1430, 3, "steady", 1) for power in (1.5, 2.2, 3, 4, 5.5, 7.5)]
    header = ("P1", "n1", "u", "load", "shifts")
    for name, count in (("enough", 6), ("short", 5)):
        faculty.plan(
            name,
            "qualification-task",
            "--method",
            "v-belt",
            "--variants",
            faculty.table(header, *rows[:count]),
        )
    cli("issue", "enough")
    assert sorted(paper["given"]["P1"] for paper in faculty.papers("enough")) == [1.5, 2.2, 3, 4, 5.5, 7.5]
    cli.refused("issue", "short")
    assert faculty.papers("short") == []


def test_issuing_a_task_under_two_weeks_ahead_needs_a_recorded_override(faculty, cli):
    faculty.plan("task", "qualification-task", date=str(date.today() + timedelta(13)))
    assert "14 days" in cli.refused("issue", "task")
    cli("issue", "task", "--override", "наказ № 5")
    assert [(e["key"], e["reason"]) for e in faculty.log("task", "waiver")] == [("issue-notice", "наказ № 5")]


def test_debtors_are_not_admitted_to_a_state_exam_until_someone_admits_them(faculty, cli):
    faculty.sat_exam("earlier", date="2026-01-20", B1=40)
    faculty.plan()
    assert "earlier" in cli("issue", "exam").stderr
    assert faculty.grade("B1") == "not-admitted"
    assert "B1" not in holders(faculty.papers())
    faculty.record({"B1": 90}, status=1)
    cli("attendance", "exam", "B1", "present", "--reason", "борг ліквідовано")
    cli("issue", "exam")
    assert "B1" in holders(faculty.papers())


def test_an_exam_over_six_academic_hours_needs_an_override(faculty):
    assert (
        "270"
        in faculty.plan("exam", "state-exam", "--start-time", "9:00", "--end-time", "13:31", status=1).stderr
    )
    faculty.plan("exam", "state-exam", "--start-time", "9:00", "--end-time", "13:30")


def test_only_an_assessment_without_marks_can_be_cancelled(faculty, cli):
    for name in ("exam", "mistake"):
        faculty.plan(name)
        cli("issue", name)
    faculty.record({"B1": 90})
    cli("cancel", "mistake")
    assert "holds marks" in cli.refused("cancel", "exam")
    assert [row["name"] for row in cli.json("status")] == ["exam"]
