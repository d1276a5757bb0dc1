import pytest
from sqlalchemy import text

from examadmin.services.core.office import Office

SCALE = """
bands = [
    {{ from = {start}, to = 100, ects = "P", national = "склав" }},
    {{ from = 0, to = 50, ects = "N", national = "не склав", passed = false }},
]
"""


def test_closing_with_marks_missing_is_refused_naming_who_and_what(faculty, cli):
    faculty.plan()
    faculty.record({f"B{number}": 80 for number in range(1, 6)} | {"B6": [80, "", 80, "", 80]})
    assert "Дубок Олег Іванович: no mark for: 2, 4" in cli.refused("close", "exam")


def test_a_closed_assessment_takes_no_marks(faculty, cli):
    faculty.sat_exam()
    before = faculty.log()
    assert "is closed" in faculty.record({"B1": 99}, status=1).stderr
    for command in (
        ("mark", "exam", "B1", "1=99"),
        ("attendance", "exam", "B1", "absent"),
        ("issue", "exam"),
    ):
        assert "is closed" in cli.refused(*command)
    assert faculty.log() == before


def test_statements_are_numbered_through_the_year(faculty):
    days = {"first": "2026-06-10", "second": "2026-06-12", "third": "2027-01-15"}
    closed = [faculty.sat_exam(name, date=day) for name, day in days.items()]
    assert [outcome["statements"][0]["number"] for outcome in closed] == [1, 2, 1]


def test_a_correction_makes_a_revision_and_the_old_fingerprint_out_of_date(faculty, cli):
    printed = faculty.sat_exam()["statements"][0]["fingerprint"]
    assert cli.json("verify", printed.lower().replace("-", " "))["current"]
    assert "revision 1" in cli("correct", "exam", "B1", "1=100", "--reason", "помилка").stderr
    assert faculty.grade("B1") == (84, "B", "добре")
    old = cli.json("verify", printed)
    assert (old["current"], old["rows"][0]["points"]) == (False, 80)
    assert [e["value"] for e in faculty.log(kind="mark") if e["key"] == "1"][::6] == ["80", "100"]
    assert "No statement" in cli.refused("verify", "AAAA-BBBB-CCCC")


def test_a_correction_cannot_leave_a_closed_result_incomplete(faculty, cli):
    faculty.sat_exam(B1="н/з")
    assert "marks missing" in cli.refused(
        "correct", "exam", "B1", "1=90", "--status", "present", "--reason", "був"
    )
    cli(
        "correct",
        "exam",
        "B1",
        *(f"{part}=90" for part in range(1, 6)),
        "--status",
        "present",
        "--reason",
        "був",
    )
    assert faculty.grade("B1")[0] == 90


def test_a_rejected_appeal_is_recorded_without_a_revision(faculty, cli):
    printed = faculty.sat_exam()["statements"][0]["fingerprint"]
    cli("appeal", "exam", "B1", "--reason", "підстав немає")
    assert [e["value"] for e in faculty.log(kind="appeal")] == ["rejected"]
    assert cli.json("verify", printed)["current"]


@pytest.mark.parametrize(
    "change",
    [
        "UPDATE ledger SET value = '100' WHERE position = 12",
        "UPDATE ledger SET author = 'someone' WHERE position = 12",
        "UPDATE ledger SET reason = 'tidied' WHERE position = 12",
        "UPDATE ledger SET reason = NULL WHERE position = 12",
        "DELETE FROM ledger WHERE position = 12",
        "DELETE FROM ledger WHERE kind = 'seal'",
        "DELETE FROM seats WHERE student_id = 2",
        "UPDATE sittings SET closed_at = NULL",
        "UPDATE assessments SET scale = replace(scale, '\"C\"', '\"A\"')",
        "UPDATE assessments SET parts = 'nonsense'",
    ],
)
def test_verify_detects_a_change_made_outside_the_program(faculty, cli, database, change):
    faculty.sat_exam()
    cli("verify")
    with Office.open(database) as office, office.write() as session:
        assert session.execute(text(change)).rowcount
    assert "changed outside" in cli.refused("verify")


def test_two_retakes_list_only_those_entitled_and_a_third_is_refused(faculty, cli):
    faculty.sat_exam(B1=50, B2="н/з", B3=20, B4="не допущений", B5="усунений")
    first_papers = {book: row["paper"] for book, row in faculty.results().items()}
    sheet = cli.json("retake", "exam", "--date", "2026-06-20")
    assert (sheet["sheet"], [row["record_book"] for row in sheet["students"]]) == ("А", ["B1", "B2", "B5"])
    assert not {row["paper"] for row in sheet["students"]} & set(first_papers.values())
    assert "not on the list of attempt 2" in faculty.record({"B6": 100}, status=1).stderr
    assert "Close attempt 2" in cli.refused("retake", "exam", "--date", "2026-06-25")

    faculty.record({"B1": 55, "B2": 75, "B5": 60})
    cli("close", "exam")
    sheet = cli.json("retake", "exam", "--date", "2026-06-25")
    assert (sheet["sheet"], [row["record_book"] for row in sheet["students"]]) == ("К", ["B1"])
    faculty.record({"B1": 58})
    cli("close", "exam")
    assert "the limit is 2" in cli.refused("retake", "exam", "--date", "2026-06-30")

    latest = {book: (row["attempt"], row["points"]) for book, row in faculty.results().items()}
    assert latest == {
        "B1": (3, 58),
        "B2": (2, 75),
        "B3": (1, 20),
        "B4": (1, None),
        "B5": (2, 60),
        "B6": (1, 80),
    }
    attempts = cli.json("history", "B1")["attempts"]
    assert [row["points"] for row in attempts] == [50, 55, 58]
    assert len({row["paper"] for row in attempts}) == 3


def test_a_student_with_f_joins_a_retake_only_by_a_recorded_override(faculty, cli):
    faculty.sat_exam(B1=50, B3=20)
    assert "repeating the course" in cli("retake", "exam", "--date", "2026-06-20").stderr
    cli.refused("retake", "exam", "--date", "2026-06-20", "--also", "B3")
    cli("retake", "exam", "--date", "2026-06-20", "--also", "B3", "--override", "дозвіл декана")
    assert set(faculty.results("exam", "--attempt", 2)) == {"B1", "B3"}
    assert [e["reason"] for e in faculty.log(kind="waiver")] == ["дозвіл декана"]


def test_an_upheld_appeal_takes_the_student_off_an_open_retake(faculty, cli):
    faculty.sat_exam(B1=58, B2=40)
    cli("retake", "exam", "--date", "2026-06-20")
    cli("appeal", "exam", "B1", "1=68", "--reason", "апеляція")
    assert (faculty.grade("B1")[0], faculty.results()["B1"]["attempt"]) == (60, 1)
    assert set(faculty.results("exam", "--attempt", 2)) == {"B2"}
    cli("verify")


def test_a_new_scale_changes_open_assessments_and_leaves_closed_ones(faculty, cli, tmp_path):
    faculty.sat_exam("closed", B1=74)
    faculty.plan("open")
    faculty.record({"B1": 74}, name="open")
    cli("settings", "--scale", "ects-74")
    assert (faculty.grade("B1", "closed")[1], faculty.grade("B1", "open")[1]) == ("D", "C")
    (tmp_path / "ours.toml").write_text(SCALE.format(start=51), "utf-8")
    cli("settings", "--scale", "ours.toml")
    assert (faculty.grade("B1", "closed")[1], faculty.grade("B1", "open")) == ("D", (74, "P", "склав"))
    cli("verify")


@pytest.mark.parametrize(
    ("start", "fault"), [(53, "gap: no band holds 51"), (50, "overlap: two bands hold 50")]
)
def test_a_scale_with_a_gap_or_an_overlap_is_refused(cli, tmp_path, start, fault):
    (tmp_path / "ours.toml").write_text(SCALE.format(start=start), "utf-8")
    refusal = cli.refused("settings", "--scale", "ours.toml")
    assert fault in refusal and "ours.toml" in refusal


def test_a_pass_on_appeal_outranks_a_retake_that_was_missed(faculty, cli):
    faculty.sat_exam(B1=58)
    cli("retake", "exam", "--date", "2026-06-20")
    faculty.record({"B1": "н/з"})
    cli("close", "exam")
    cli("appeal", "exam", "B1", "1=68", "--attempt", 1, "--reason", "апеляція")
    assert faculty.grade("B1")[0] == 60
    assert not any(row["debts"] for row in cli.json("summary", "АІ-21"))


def test_a_correction_that_earns_a_retake_says_so(faculty, cli):
    faculty.sat_exam(B1=50, B2=60)
    cli("retake", "exam", "--date", "2026-06-20")
    assert "retake --also" in cli("correct", "exam", "B2", "1=50", "--reason", "помилка").stderr


def test_closing_names_a_student_whose_debt_arose_after_the_issue(faculty, cli):
    faculty.plan()
    cli("issue", "exam")
    faculty.record({f"B{number}": 80 for number in range(1, 7)})
    faculty.sat_exam("earlier", date="2026-01-20", B1=40)
    assert "Абрикос Олег Іванович is graded in spite of a debt in: earlier" in cli("close", "exam").stderr


def test_closing_says_that_draws_were_not_noted_and_the_log_prints_dates_as_forms_do(faculty, cli):
    faculty.plan()
    cli("issue", "exam", "--unnamed")
    cli("drew", "exam", "B1", 3)
    faculty.record({f"B{number}": 80 for number in range(1, 7)})
    assert "leaves blank: 5" in cli("close", "exam").stderr
    assert "planned for 10.06.2026" in cli("log", "exam").stdout


def test_a_retake_is_neither_set_nor_moved_before_the_attempt_it_follows(faculty, cli):
    faculty.sat_exam(B1=50)
    assert "before 10.06.2026" in cli.refused("retake", "exam", "--date", "2026-06-09")
    cli("retake", "exam", "--date", "2026-06-10")
    assert "before 10.06.2026" in cli.refused("amend", "exam", "--date", "2026-06-09")
    assert "no part “7”" in cli.refused("examiners", "exam", "7=Гайдук Олена Петрівна")
