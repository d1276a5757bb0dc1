"""A kind of part that the product has never heard of takes one module and one registration."""

import re
from pathlib import Path

import pytest

from examadmin.domain.parts.registry import BEHAVIOURS
from tests.documents.reading import text_of, workbook
from tests.domain.parts import conversion
from tests.services.faculty import Faculty

TEMPLATE = """
title = "Залік з одиниць вимірювання"
forms = "{forms}"

[[parts]]
kind = "conversion"
title = "Переведення"
max = 40

[[parts]]
kind = "{other}"
title = "Решта"
max = 60
"""


@pytest.fixture
def faculty(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(BEHAVIOURS, "conversion", conversion.ConversionPart())
    faculty = Faculty(cli, tmp_path)
    faculty.add_group("АІ-21", 3)
    return faculty


def issue(faculty, *options, forms="exam", other="mark"):
    Path("units.toml").write_text(TEMPLATE.format(forms=forms, other=other), "utf-8")
    faculty.plan("exam", "units.toml", *options)
    faculty.cli("issue", "exam", "--seed", 1)


def kilowatts(faculty, book):
    [question] = [each for each in faculty.paper_of(book)["questions"] if each["section"] == "Переведення"]
    return int(re.fullmatch(r"Переведіть (\d+) кВт у вати\.", question["text"])[1])


def printed(cli, document, *options):
    cli("export", "exam", document, "-o", "form.pdf", *options)
    return text_of("form.pdf")


def test_it_goes_from_plan_to_a_statement(faculty, cli):
    issue(faculty)
    powers = {book: kilowatts(faculty, book) for book in ("B1", "B2", "B3")}
    assert len(set(powers.values())) == 3
    assert f"Переведіть {powers['B2']} кВт у вати. Без округлення." in printed(
        cli, "tickets", "--student", "B2"
    )
    assert f"{powers['B2']} кВт у ватах" in printed(cli, "title-sheets", "--student", "B2")

    cli("export", "exam", "entry-sheet", "-o", "sheet.xlsx")
    book = workbook("sheet.xlsx")
    rows = {row[3].value: row for row in book.active.iter_rows()}
    header = [cell.value for cell in next(row for row in rows.values() if row[0].value == "№")]
    typed = {"B1": (powers["B1"] * 1000, 51), "B2": (powers["B2"] * 100, 51), "B3": (None, "н/з")}
    for student, (watts, mark) in typed.items():
        rows[student][header.index("W1")].value = watts
        rows[student][header.index("2")].value = mark
    book.save("sheet.xlsx")
    cli("record", "exam", "sheet.xlsx")
    assert faculty.grade("B1") == (40 + 51, "A", "відмінно")
    assert faculty.grade("B2") == (0 + 51, "FX", "незадовільно")
    assert faculty.grade("B3") == "absent"

    [statement] = cli.json("close", "exam")["statements"]
    text = printed(cli, "statement")
    assert "B1 відмінно 91 A" in text
    assert "B2 незадовільно 51 FX" in text
    assert statement["fingerprint"] in text
    assert cli.json("verify")["statements"] == 1

    cli("retake", "exam", "--date", "2026-06-24")
    assert kilowatts(faculty, "B2") != powers["B2"]


def test_its_answers_are_guarded_against_a_stale_file_like_any_other(faculty, cli):
    issue(faculty)
    right = kilowatts(faculty, "B1") * 1000
    for name, watts in (("first.csv", 7), ("second.csv", right)):
        cli("record", "exam", faculty.table(("№ залікової книжки", "W1"), ("B1", watts), name=name))
    assert "newer entry" in cli.refused(
        "record", "exam", faculty.table(("№ залікової книжки", "W1"), ("B1", 7))
    )
    assert faculty.results()["B1"]["marks"] == {"1": 40, "2": None}


def test_a_share_above_the_whole_is_never_stored(faculty, cli, monkeypatch):
    issue(faculty)
    monkeypatch.setattr(conversion, "Fraction", lambda _right: 10)
    with pytest.raises(ValueError, match="part 1 cannot earn 10"):
        cli("record", "exam", faculty.table(("№ залікової книжки", "W1"), ("B1", 7)))
    assert faculty.log(kind="answers") == []


def test_it_prints_on_an_assignment(faculty, cli):
    issue(faculty, forms="task")
    asked = f"Переведіть {kilowatts(faculty, 'B1')} кВт у вати. Без округлення."
    assert asked in printed(cli, "assignments", "--student", "B1")


def test_it_prints_on_the_form_of_a_test(faculty, cli):
    Path("bank.gift").write_text("Один? {=так ~ні}\n\nДва? {=так ~ні}\n", "utf-8")
    cli("banks", "import", "bank.gift", "--name", "quiz")
    issue(faculty, "--bank", "quiz", forms="test", other="test")
    asked = f"Задача 1. Переведіть {kilowatts(faculty, 'B1')} кВт у вати. Без округлення."
    assert asked in printed(cli, "tickets", "--student", "B1")


def test_a_kind_that_is_not_registered_is_refused(faculty):
    Path("units.toml").write_text(TEMPLATE.format(forms="exam", other="dictation"), "utf-8")
    refusal = faculty.plan("exam", "units.toml", status=1).stderr
    assert "'dictation'" in refusal
    assert "parts[1].kind" in refusal
