import pytest

from examadmin.domain.banks.faults import check_questions, check_sections
from examadmin.services.core.definitions import load_template
from tests.readers.questions.reading import questions, read


def faults(text):
    return [(finding.code, finding.number) for finding in check_questions(questions(read(text)))]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1. Що це?\nа) вал\nб) вісь", "missing-key"),
        ("1. Що це?\nа) вал\nб) вісь\nВідповідь: а, б", "spare-key"),
        ("1. Що це?\nа) Муфта\nб) вісь\nв) муфта.\nВідповідь: б", "equal-options"),
        ("1. Що це?\nа)\nб) вісь\nВідповідь: б", "empty-option"),
        ("1. Доберіть.\nвал -> 1\nвал -> 2", "equal-options"),
        ("1. Що показано на рисунку?", "missing-picture"),
    ],
)
def test_a_faulty_question(text, expected):
    assert faults(text) == [(expected, 1)]


def test_near_duplicates_are_found_across_sections():
    text = "Вали\n1. Будова та призначення системи мащення двигуна.\n"
    text += "Осі\n1. Інше.\n2. Призначення та будова системи мащення двигунів"
    [finding] = check_questions(questions(read(text)))
    assert (finding.code, finding.section, finding.number) == ("near-duplicate", "Осі", 2)
    assert "“Вали”, question 1" in finding.message


@pytest.mark.parametrize(
    "text",
    [
        "1. Будова системи мащення.\n2. Будова системи живлення.",
        "1. Яке твердження правильне?\n*а) перше\nб) друге\n"
        "2. Яке твердження правильне?\n*а) третє\nб) четверте",
        "1. Знайдіть швидкість паса на малому шківі діаметром 100 мм за хвилину роботи.\n"
        "2. Знайдіть швидкість паса на малому шківі діаметром 125 мм за хвилину роботи.",
        "1. Який діаметр більший?\nа) d\n*б) D",
    ],
)
def test_what_only_looks_alike_is_not_reported(text):
    assert faults(text) == []


@pytest.mark.parametrize(
    ("template", "papers", "small"),
    [("state-exam", 2, []), ("state-exam", 3, ["Вали"]), ("module-test", 30, ["Осі"])],
)
def test_sections_too_small_for_a_template(template, papers, small):
    bank = questions(
        read("Вали\n1. А?\nВідповідь: так\n2. Б?\nВідповідь: ні\nОсі\n1. В?\nВідповідь: так\n2. Г?\n3. Д?")
    )
    assert [finding.section for finding in check_sections(bank, load_template(template), papers)] == small
