import re
from pathlib import Path

import pytest

from examadmin.services.core.loading import view
from examadmin.services.core.office import Office
from examadmin.services.exports.building import ExportOptions, export_document
from tests.documents.reading import filled_rows, pages, text_of, workbook
from tests.documents.term import MEMBER, appoint, enrol, export, plan, plan_exam

TOPIC = "Модернізація сошника зернової сівалки"


@pytest.fixture
def project(cli):
    enrol(cli)
    plan(cli, "project", "course-project", "--method", "v-belt")
    cli("works", "set", "project", "00417", "24-002", "--supervisor", MEMBER)
    appoint(cli, "project")
    cli("issue", "project", "--seed", 1)
    return cli


@pytest.fixture
def thesis(cli):
    enrol(cli)
    plan(cli, "thesis", "thesis")
    appoint(cli, "thesis")
    cli(
        *("works", "set", "thesis", "00417", "--supervisor", MEMBER, "--topic", TOPIC),
        *("--reviewer", "Шум І. О.", "--consultants", "Охорона праці: Гай О. О.", "--pages", "68"),
        *("--questions", "Чому диск?; Яка глибина?"),
    )
    return cli


def test_assignments_decline_names_and_a_stored_form_wins(project):
    project("students", "edit", "24-005", "--dative", "Ткачеві Олегові Васильовичу")
    printed = text_of(export(project, "project", "assignments"))
    for expected in (
        "Студентові Їжакевичу Юрію Петровичу",
        "Студентці Мельник Софії Олегівні",
        "Студентові Ткачеві Олегові Васильовичу",
        "Потужність на ведучому шківі",
        "Строк подання роботи 10.06.2036",
    ):
        assert expected in printed


def test_a_private_link_is_printed_on_its_owners_assignment_alone(project, database):
    link = "https://exams.example/s/private-token"
    with Office.open(database) as office:
        links = {view(office, "project").seat("00417").student.id: link}
        made = export_document(office, "project", "assignments", options=ExportOptions(links=links))
    assert ["Бондар" in page for page in pages(made.data) if link in page] == [True]


def test_the_project_title_sheet_has_the_grade_and_the_protocol_explains_the_gate(project):
    project("mark", "project", "00417", "1=30", "2=18", "3=15", "4=20")
    project("mark", "project", "24-002", "1=20", "2=12", "3=12")
    sheets = pages(export(project, "project", "title-sheets"))
    assert len(sheets) == 5
    assert "КУРСОВИЙ ПРОЄКТ" in sheets[0] and "шкала добре Кількість балів 83 ECTS B" in sheets[0]
    assert "не допущена набрано балів: 44, потрібно: 45" in text_of(export(project, "project", "protocol"))


def test_the_schedule_gives_each_defence_its_time(project):
    project("schedule", "project", "--start", "9:00", "--minutes", 20)
    assert "10.06.2036 09:20 Ґудзь Євгенія Іллівна" in text_of(export(project, "project", "schedule"))


def test_the_task_title_sheet(cli):
    enrol(cli)
    plan(cli, "task", "qualification-task", "--method", "v-belt")
    cli("issue", "task", "--seed", 1)
    (page,) = pages(export(cli, "task", "title-sheets", "pdf", "--student", "24-002"))
    for expected in (
        "ЗАТВЕРДЖУЮ",
        "Петро СИВАК",
        "КВАЛІФІКАЦІЙНЕ ЗАВДАННЯ",
        "Виконала студентка",
        "Варіант №",
    ):
        assert expected in page


def test_the_thesis_assignment_has_consultants_and_the_calendar_plan(thesis):
    printed = text_of(export(thesis, "thesis", "assignments", "pdf", "--student", "00417"))
    # The first stage is due 90 days before 10 June.
    for expected in (TOPIC, "Охорона праці Гай О. О.", "КАЛЕНДАРНИЙ ПЛАН", "12.03.2036"):
        assert expected in printed


def test_a_very_long_topic_keeps_the_title_sheet_on_one_page(thesis):
    thesis("works", "set", "thesis", "00417", "--topic", "дуже довга тема " * 80)
    (page,) = pages(export(thesis, "thesis", "title-sheets", "pdf", "--student", "00417"))
    assert page.count("довга") == 80 and "Рецензент" in page


def test_the_defence_protocol_awards_the_qualification_only_after_a_pass(thesis):
    for step in ("format-control", "review", "admission"):
        thesis("approve", "thesis", "00417", "--step", step)
    thesis("mark", "thesis", "00417", "1.1=92", "1.2=80")
    passed, waiting, *_others = pages(export(thesis, "thesis", "protocol"))
    for expected in (
        TOPIC,
        "Шум І. О.",
        "сторінок 68",
        "2) Яка глибина?",
        "Лозовий І. І. 80",
        "Бали 92 ECTS A",
    ):
        assert expected in passed
    assert "бакалавр з агроінженерії" in passed and "бакалавр з агроінженерії" not in waiting
    rows = filled_rows(workbook(export(thesis, "thesis", "protocol", "xlsx")).active)
    assert any({TOPIC, 68, 92, "бакалавр з агроінженерії"} <= set(row) for row in rows)


def test_the_pack_of_a_thesis(thesis):
    thesis("pack", "thesis", "pack", "--form-lang", "en")
    assert "CALENDAR PLAN" in text_of("pack/thesis-assignments.pdf")
    assert Path("pack/thesis-schedule.xlsx").exists() and not Path("pack/thesis-tickets.pdf").exists()


@pytest.mark.parametrize(
    ("template", "has_lines"),
    [("qualification-task", False), ("course-project", True), ("state-exam-with-task", True)],
)
def test_an_assignment_has_lines_for_drawings_unless_it_is_for_a_task(cli, template, has_lines):
    enrol(cli)
    Path("own.toml").write_text(re.sub(r"(?m)^drawings = .*", "", cli("templates", template).stdout), "utf-8")
    if template.startswith("state-exam"):
        plan_exam(cli, template="own.toml")
    else:
        plan(cli, "exam", "own.toml")
    printed = text_of(export(cli, "exam", "assignments", "pdf", "--blank"))
    assert ("Перелік графічного матеріалу" in printed) == has_lines


def test_an_exams_assignment_gives_the_calculation_but_not_the_questions(cli):
    enrol(cli)
    plan_exam(cli, "--method", "v-belt", template="state-exam-with-task")
    cli("issue", "exam", "--seed", 1)
    paper = next(each for each in cli.json("show", "exam")["papers"] if "00417" in each["students"])
    ticket, assignment = (
        text_of(export(cli, "exam", document, "pdf", "--student", "00417"))
        for document in ("tickets", "assignments")
    )
    question = paper["questions"][0]["text"][:30]
    assert "Потужність на ведучому шківі" in assignment
    assert question in ticket
    assert question not in assignment
