"""Course projects and theses: supervisors, commissions, gates, approvals and calendars."""

from datetime import date, timedelta

import pytest

CHAIR, MEMBER, OTHER = "Гайдук Олена Петрівна", "Лозовий Ігор Іванович", "Терен Марко Якович"


@pytest.fixture
def project(faculty, cli):
    faculty.plan("project", "course-project")
    return faculty


@pytest.fixture
def thesis(faculty, cli):
    faculty.plan("thesis", "thesis")
    cli("commission", "thesis", "--chair", CHAIR, "--member", MEMBER)
    return faculty


def approve_all(cli, book):
    for step in ("format-control", "review", "admission"):
        cli("approve", "thesis", book, "--step", step)


def test_44_points_stop_a_student_and_45_let_one_defend(project, cli):
    project.record({"B1": [20, 12, 12, ""], "B2": [20, 12, 13, 15]}, name="project", parts=4)
    assert (project.grade("B1", "project"), project.grade("B2", "project")[0]) == ("not-admitted", 60)
    assert "44 points for the work, and needs 45" in cli.refused("mark", "project", "B1", "4=25")
    assert "before every part" in cli.refused("mark", "project", "B3", "4=25")
    assert "0 to 25" in cli.refused("mark", "project", "B2", "4=26")


def test_a_returned_work_is_resubmitted_and_admitted_before_its_defence(project, cli):
    cli("mark", "project", "B1", "1=30", "2=10", "3=10")
    cli("return", "project", "B1", "--reason", "немає діаграми")
    cli("mark", "project", "B1", "3=18")
    assert "returned for rework" in cli.refused("mark", "project", "B1", "4=20")
    cli("approve", "project", "B1")
    cli("mark", "project", "B1", "4=20")
    assert project.grade("B1", "project") == (78, "C", "добре")


def test_a_projects_commission_is_two_or_three_with_the_supervisor(project, cli):
    cli("works", "set", "project", "B1", "--supervisor", OTHER)
    assert OTHER in cli.refused("commission", "project", "--chair", CHAIR, "--member", MEMBER)
    assert "from 2 to 3" in cli.refused("commission", "project", "--chair", OTHER)
    cli("commission", "project", "--chair", CHAIR, "--member", "Терен М. Я.")
    assert MEMBER in cli.refused("works", "set", "project", "B2", "--supervisor", MEMBER)
    assert [person["name"] for person in cli.json("staff", "list")] == [CHAIR, OTHER]


def test_a_ninth_student_for_a_supervisor_needs_a_recorded_override(faculty, cli):
    faculty.add_group("АІ-21", 3)
    faculty.plan("task", "qualification-task")
    cli("works", "set", "task", *(f"B{number}" for number in range(1, 9)), "--supervisor", CHAIR)
    assert "the limit is 8" in cli.refused("works", "set", "task", "B9", "--supervisor", CHAIR)
    cli("works", "set", "task", "B9", "--supervisor", CHAIR, "--override", "рішення кафедри")
    assert [(e["key"], e["reason"]) for e in faculty.log("task", "waiver")] == [
        ("supervisor-limit", "рішення кафедри")
    ]


def test_defences_are_scheduled_over_working_days_for_the_admitted(faculty, cli):
    faculty.plan("project", "course-project", date="2026-06-12")  # a Friday
    cli("mark", "project", "B2", "1=10", "2=10", "3=10")
    times = [row["time"] for row in cli.json("schedule", "project", "--minutes", 30, "--per-day", 3)]
    assert [time[5:16] for time in times] == [
        "06-12T09:00",
        "06-12T09:30",
        "06-12T10:00",
        "06-15T09:00",
        "06-15T09:30",
    ]


def test_a_schedule_under_a_week_ahead_needs_an_override(faculty, cli):
    faculty.plan("project", "course-project", date=str(date.today() + timedelta(6)))
    assert "7 days" in cli.refused("schedule", "project")
    cli("schedule", "project", "--override", "перенесено наказом")


def test_topics_come_from_a_table(thesis, cli):
    header = ("ПІБ", "Тема", "Керівник", "Рецензент")
    file = thesis.table(header, ("Абрикос О. І.", "Удосконалення косарки", MEMBER, OTHER))
    assert [cli.json("works", "import", "thesis", file)["changed"] for _time in range(2)] == [1, 0]
    work = cli.json("works", "list", "thesis")[0]
    assert (work["topic"], work["supervisor"], work["reviewer"]) == ("Удосконалення косарки", MEMBER, OTHER)


def test_overdue_lists_the_stages_past_their_date_and_not_done(thesis, cli):
    cli("calendar", "done", "thesis", 1, "B1", "B2", "B3", "B4", "B5")
    # The first two stages are due 90 and 60 days before 10 June: on 12 March and 11 April.
    late = cli.json("overdue", "thesis", "--date", "2026-04-11")
    assert [(row["student"]["record_book"], row["stage"], row["days"]) for row in late] == [("B6", 1, 30)]
    cli("calendar", "set", "thesis", 1, "--due", "2026-04-11")
    assert cli.json("overdue", "thesis", "--date", "2026-04-11") == []


def test_a_thesis_is_defended_after_its_approvals_or_by_override(thesis, cli):
    assert "Format control" in cli.refused("mark", "thesis", "B1", "1=90")
    approve_all(cli, "B1")
    cli("mark", "thesis", "B1", "1=90")
    cli("mark", "thesis", "B2", "1=80", "--override", "допуск на папері")
    assert [thesis.grade(book, "thesis")[0] for book in ("B1", "B2")] == [90, 80]


@pytest.mark.parametrize(
    ("votes", "points"), [((95, 80), 95), ((70, 90), 70), ((60, 90, 92), 90), ((100, 70, 75, 90), 90)]
)
def test_the_majority_decides_and_the_chair_breaks_a_tie(faculty, cli, votes, points):
    faculty.plan("thesis", "thesis")
    members = [MEMBER, OTHER, "Явір Зоя Львівна"][: len(votes) - 1]
    cli("commission", "thesis", "--chair", CHAIR, *(word for name in members for word in ("--member", name)))
    approve_all(cli, "B1")
    cli("record", "thesis", faculty.table(("№ залікової книжки", CHAIR), ("B1", votes[0])))
    assert faculty.grade("B1", "thesis") == "incomplete"
    cli("mark", "thesis", "B1", *(f"1.{place}={vote}" for place, vote in enumerate(votes, 1)))
    assert faculty.grade("B1", "thesis")[0] == points
    assert "already given marks" in cli.refused("commission", "thesis", "--chair", MEMBER, "--member", CHAIR)


def test_a_template_of_ones_own_sets_parts_and_weights(faculty, cli, tmp_path):
    template = 'title = "Залік"\nscale = "pass-fail"\n[[parts]]\nkind = "mark"\nmax = 12\nweight = 3\n'
    (tmp_path / "ours.toml").write_text(template + '[[parts]]\nkind = "mark"\nmax = 5\nweight = 1\n', "utf-8")
    faculty.plan("credit", "ours.toml")
    cli("mark", "credit", "B1", "1=9", "2=4")
    assert faculty.grade("B1", "credit") == (76, "C", "зараховано")  # 75 * 9/12 + 25 * 4/5
    (tmp_path / "ours.toml").write_text(template + "wieght = 2\n", "utf-8")
    assert "wieght" in faculty.plan("other", "ours.toml", status=1).stderr


def test_work_is_marked_for_a_student_who_missed_the_defence(project):
    project.record({"B1": [30, 15, 15, "н/з"]}, name="project", parts=4)
    row = project.results("project")["B1"]
    assert (row["status"], list(row["marks"].values())) == ("absent", [30, 15, 15, None])


def test_a_title_before_or_after_a_name_makes_no_second_person(project, cli):
    for book, name in (("B1", CHAIR), ("B2", "доц. Гайдук О.П."), ("B3", "Гайдук О. П., к. т. н., доцент")):
        cli("works", "set", "project", book, "--supervisor", name)
    assert [person["name"] for person in cli.json("staff", "list")] == [CHAIR]


def test_votes_on_a_sheet_made_for_another_commission_are_refused(thesis, cli):
    approve_all(cli, "B1")
    header = ("№ залікової книжки", "1.1", "1.2", "Код аркуша")
    sheet = thesis.table(header, ("B1", 60, 95, f"A1S1R{len(thesis.log('thesis'))}"))
    cli("commission", "thesis", "--chair", MEMBER, "--member", CHAIR)
    assert "commission has changed" in cli.refused("record", "thesis", sheet)
