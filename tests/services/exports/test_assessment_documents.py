from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.documents.printed import pdf_pages

ROSTER = "ПІБ;№ залікової книжки\nҐава Ірина Іванівна;00417\nЄвтух Олег Петрович;00418\nЇжак Петро Ілліч;\n"


@pytest.fixture
def papers(cli):
    """An issued task, and the givens by student."""
    Path("roster.csv").write_text(ROSTER, "utf-8")
    cli("students", "import", "roster.csv", "--group", "АІ-21")
    terms = ["--template", "qualification-task", "--method", "v-belt", "--group", "АІ-21"]
    cli("plan", "task", *terms, "--date", "10.06.2036")
    cli("issue", "task", "--seed", 1)
    return {who: paper["given"] for paper in cli.json("show", "task")["papers"] for who in paper["students"]}


@pytest.fixture
def recorded(cli, papers):
    """The first student is right, the second is ten times off, and the third has the first one's answer."""
    first, second = (9550 * papers[who]["P1"] / papers[who]["n1"] for who in ("00417", "00418"))
    rows = f"ПІБ;T1\nҐава Ірина Іванівна;{first:.2f}\nЄвтух Олег Петрович;{10 * second:.1f}\n"
    rows += f"Їжак Петро Ілліч;{first:.2f}"
    Path("answers.csv").write_text(rows, "utf-8")
    cli("record", "task", "answers.csv")


def test_each_student_gets_a_solution_of_the_own_variant(cli, papers):
    cli("export", "task", "solutions", "-o", "all.pdf")
    first_pages = [page for page in pdf_pages(Path("all.pdf").read_bytes()) if "Аркушів" in page]
    assert len(first_pages) == 3
    assert "Ґава Ірина Іванівна" in first_pages[0]
    assert f"{papers['00417']['n1']} об/хв" in first_pages[0]
    assert "КЗ.00417.0" in first_pages[0]
    assert "КЗ.0" in first_pages[2]
    cli("export", "task", "solutions", "-o", "one.pdf", "--student", "00418")
    assert "Ґава" not in "".join(pdf_pages(Path("one.pdf").read_bytes()))


def test_there_is_no_feedback_before_answers_are_recorded(cli, papers):
    assert "examadmin record task" in cli.refused("feedback", "task")
    assert "examadmin record task" in cli.refused("export", "task", "feedback", "-o", "f.pdf")


def test_only_the_instructor_sees_whose_variant_was_solved(cli, recorded):
    assert [sheet["score"] for sheet in cli.json("feedback", "task")] == [100, 0, 0]
    assert (
        "Їжак Петро Ілліч: The answers fit the variant of: Ґава Ірина Іванівна"
        in cli("feedback", "task").stdout
    )
    own = cli("feedback", "task", "Їжак Петро Ілліч").stdout
    cli("export", "task", "feedback", "-o", "own.pdf", "--student", "Їжак Петро Ілліч", "--form-lang", "en")
    for text in (own, *pdf_pages(Path("own.pdf").read_bytes())):
        assert "other given data" in text
        assert "Ґава" not in text


def test_an_override_is_shown_with_its_reason_everywhere(cli, recorded):
    cli("override", "task", "00418", "T1", "50%", "--reason", "описка")
    assert "The instructor gave this step 50%. Reason: описка" in cli("feedback", "task", "00418").stdout
    assert cli.json("feedback", "task", "00418")[0]["overrides"] == {"T1": "описка"}
    cli("export", "task", "feedback", "-o", "f.pdf")
    assert "50% ×*" in pdf_pages(Path("f.pdf").read_bytes())[0]
    assert "Причина: описка" in pdf_pages(Path("f.pdf").read_bytes())[2]
    cli("export", "task", "feedback", "-o", "f.xlsx")
    assert "Причина: описка" in load_workbook("f.xlsx")["Розбір"]["G3"].value


def test_before_a_draw_from_the_table_every_paper_is_solved(cli, papers):
    terms = ["--template", "qualification-task", "--group", "АІ-21", "--date", "11.06.2036"]
    cli("plan", "drawn", *terms)
    cli("issue", "drawn", "--papers", 4, "--unnamed")
    cli("export", "drawn", "solutions", "-o", "all.pdf")
    assert sum("Аркушів" in page for page in pdf_pages(Path("all.pdf").read_bytes())) == 4
    assert "No variant" in cli.refused("export", "drawn", "solutions", "--student", "00417")


def test_the_feedback_raises_the_power_of_a_unit(cli):
    Path("answers.csv").write_text("d;b;Fn;E1;E2;ZM\n220;40;2000;215000;150000;300", "utf-8")
    cli("check", "wheel-rail-contact-stress", "answers.csv", "-o", "feedback.pdf")
    printed = " ".join(pdf_pages(Path("feedback.pdf").read_bytes()))
    assert "МПа" in printed and "0,5" in printed and "^" not in printed
