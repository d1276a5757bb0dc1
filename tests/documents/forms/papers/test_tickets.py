from io import BytesIO
from pathlib import Path

from PIL import Image
from pypdf import PdfReader

from tests.documents.reading import pages, text_of
from tests.documents.term import GROUP, STUDENTS, enrol, export, plan, plan_exam


def own_bank(cli, text, papers):
    enrol(cli)
    Path("bank.md").write_text(text, "utf-8")
    cli("banks", "import", "bank.md", "--name", "bank")
    plan(cli, "exam", "state-exam", "--bank", "bank")
    cli("issue", "exam", "--papers", papers, "--seed", 1)


def test_each_student_gets_the_ticket_that_was_dealt_and_the_spare_has_no_name(exam):
    printed = pages(export(exam, "exam", "tickets"))
    papers = exam.json("show", "exam")["papers"]
    assert len(printed) == 6 and GROUP not in printed[-1]
    for paper in papers:
        (page,) = (page for page in printed if f"БІЛЕТ № {paper['number']} " in page)
        assert all(question["text"] in page for question in paper["questions"])
        assert all(STUDENTS[book] in page for book in paper["students"])
        assert "Олена ГАЙДУК" in page and "208 «Агроінженерія»" in page


def test_an_unnamed_set_two_to_a_page(exam):
    printed = pages(export(exam, "exam", "tickets", "pdf", "--blank", "--per-page", 2))
    assert [page.count("БІЛЕТ №") for page in printed] == [2, 2, 2]
    assert "БІЛЕТ № 1 " in printed[0] and GROUP not in " ".join(printed)


def test_tickets_for_the_table_have_no_names_until_one_is_drawn(cli):
    enrol(cli)
    plan_exam(cli)
    cli("issue", "exam", "--papers", 6, "--unnamed")
    assert len(pages(export(cli, "exam", "tickets"))) == 6
    assert "has a ticket yet" in cli.refused("export", "exam", "tickets", "--student", "00417")
    assert "has a ticket yet" in cli.refused("export", "exam", "tickets", "--group", GROUP)
    assert "Білет" in text_of(export(cli, "exam", "protocol", "pdf", "--group", GROUP))
    cli("drew", "exam", "00417", 4)
    (page,) = pages(export(cli, "exam", "tickets", "pdf", "--student", "00417"))
    assert "БІЛЕТ № 4 Бондар" in page


def test_a_calculation_prints_with_its_given_values(cli):
    enrol(cli)
    plan_exam(cli, "--method", "v-belt", template="state-exam-with-task")
    cli("issue", "exam", "--papers", 5, "--seed", 1)
    given = cli.json("show", "exam")["papers"][0]["given"]
    page = pages(export(cli, "exam", "tickets", "pdf", "--blank"))[0].replace(" ", "")
    assert f"P1={given['P1']:g}кВт".replace(".", ",") in page and f"n1={given['n1']:g}" in page
    assert given["load"] not in page


def test_a_ticket_too_long_for_a_page_loses_no_text(cli):
    own_bank(cli, f"# Розділ\n\n1. {'довге ' * 2000}питання?\n", 1)
    assert text_of(export(cli, "exam", "tickets", "pdf", "--blank", "--per-page", 2)).count("довге") == 2000


def test_a_choice_question_prints_its_options_and_no_key(cli):
    own_bank(cli, "# Розділ\n\n1. Що таке <b> і ⌀20?\nа) вал\n*б) вісь\n", 1)
    assert "Що таке <b> і Ø20? а) вал б) вісь" in text_of(export(cli, "exam", "tickets", "pdf", "--blank"))


def test_a_question_prints_with_its_picture(cli):
    Image.new("RGB", (2000, 900), "grey").save("gear.png")
    own_bank(cli, "# Розділ\n\n1. Що зображено?\n   ![](gear.png)\n2. Що таке вал?\n", 2)
    reader = PdfReader(BytesIO(export(cli, "exam", "tickets", "pdf", "--blank").read_bytes()))
    assert {"зображено" in page.extract_text(): len(page.images) for page in reader.pages} == {
        True: 1,
        False: 0,
    }


def test_answer_title_sheets_filled_and_blank(marked):
    printed = pages(export(marked, "exam", "title-sheets"))
    assert len(printed) == 5
    assert "Бондар Андрій Іванович" in printed[0] and "шкалою 90 Оцінка за шкалою ECTS A" in printed[0]
    (blank,) = pages(export(marked, "exam", "title-sheets", "pdf", "--blank"))
    assert "БІЛЕТ № _____" in blank and "Бондар" not in blank
