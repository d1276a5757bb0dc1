from pathlib import Path

from tests.documents.reading import workbook
from tests.documents.term import enrol, export, plan

HEADER = 3


def header(sheet):
    return [cell.value for cell in sheet[HEADER]]


def fill(path, book, values):
    saved = workbook(path)
    titles = header(saved.active)
    row = next(row for row in saved.active.iter_rows(HEADER + 1) if row[3].value == book)
    for title, value in values.items():
        row[titles.index(title)].value = value
    saved.save(path)


def results(cli, name):
    return {row["record_book"]: (row["status"], row["points"]) for row in cli.json("results", name)}


def test_the_filled_sheet_is_read_back_without_a_notice(exam):
    path = export(exam, "exam", "entry-sheet", "xlsx")
    sheet = workbook(path).active
    assert header(sheet) == ["№", "ПІБ", "Група", "№ залікової книжки", "Білет", *"12345", "Код аркуша"]
    rules = sheet.data_validations.dataValidation
    assert [str(rule.sqref) for rule in rules] == [f"{letter}4:{letter}8" for letter in "FGHIJ"]
    assert "F4>=0,F4<=100" in rules[0].formula1
    fill(path, "00417", dict(zip("12345", [90, 90, 89, 89, 90], strict=True)))
    fill(path, "24-004", {"1": "н/з"})
    assert exam("record", "exam", path).stderr == ""
    found = results(exam, "exam")
    assert [found[book] for book in ("00417", "24-004", "24-002")] == [
        ("graded", 90),
        ("absent", None),
        ("incomplete", None),
    ]


def test_a_sheet_shows_what_is_entered_and_recording_it_untouched_changes_nothing(marked):
    for language in ("uk", "en"):
        path = export(marked, "exam", "entry-sheet", "xlsx", "--form-lang", language)
        assert [cell.value for cell in workbook(path).active[HEADER + 1]][5:10] == [90, 90, 89, 89, 90]
        assert marked.json("record", "exam", path)["recorded"] == 0


def test_an_answer_sheet_holds_no_key_and_its_answers_are_checked(cli):
    enrol(cli)
    plan(cli, "task", "qualification-task", "--method", "v-belt")
    cli("issue", "task", "--seed", 1)
    path = export(cli, "task", "entry-sheet", "xlsx")
    saved = workbook(path)
    assert len(saved.worksheets) == 1
    assert {value for row in saved.active.iter_rows(HEADER + 1, values_only=True) for value in row[5:-1]} == {
        None
    }
    given = next(p["given"] for p in cli.json("show", "task")["papers"] if "00417" in p["students"])
    values = cli.json("solve", "v-belt", *(f"{name}={value}" for name, value in given.items()))["values"]
    fill(path, "00417", {name: values[name] for name in header(saved.active) if name in values})
    assert cli("record", "task", path).stderr == ""
    assert results(cli, "task")["00417"] == ("graded", 100)


def test_marks_typed_into_a_sheet_survive_a_second_export(exam):
    path = export(exam, "exam", "entry-sheet", "xlsx")
    export(exam, "exam", "entry-sheet", "xlsx")
    assert not list(Path().glob("*earlier*"))
    fill(path, "00417", {"1": 77})
    assert "entry-sheet-earlier-1.xlsx" in exam("export", "exam", "entry-sheet", "-o", path).stderr
    assert workbook("entry-sheet-earlier-1.xlsx").active["F4"].value == 77


def test_a_file_that_cannot_be_read_is_kept_too(exam):
    Path("marks.xlsx").write_bytes(b"PK\x03\x04 cut short")
    exam("export", "exam", "entry-sheet", "-o", "marks.xlsx")
    assert Path("marks-earlier-1.xlsx").read_bytes() == b"PK\x03\x04 cut short"
