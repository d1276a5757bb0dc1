from collections import Counter

import pytest

from examadmin.domain.banks.questions import Kind
from examadmin.services.banks.to_moodle import export_questions
from tests.readers.questions.reading import notices, options, outline, questions, read


@pytest.fixture
def real(shared):
    return lambda path: read((shared / path).read_bytes(), path.rpartition("/")[2])


def test_the_state_exam_guide_gives_five_sections_of_thirty(real, shared):
    sections = outline(real("guides/state-exam-and-drives.txt"))
    assert [len(texts) for texts in sections.values()] == [30] * 5
    assert next(iter(sections)) == "Трактори та автомобілі"
    lines = {
        " ".join(line.split())
        for line in (shared / "guides/state-exam-and-drives.txt").read_text("utf-8").splitlines()
    }
    assert all(
        f"{number}. {text}" in lines for texts in sections.values() for number, text in enumerate(texts, 1)
    )


def test_the_course_gives_197_open_and_79_keyed_questions(real):
    file = real("guides/machine-parts-course.txt")
    lists = [found.questions for found in file.lists if found.likely]
    assert [len(own) for own in lists if own[0].kind is Kind.OPEN] == [11, 8, 67, 21, 13, 29, 10, 19, 11, 8]
    tests = [own for own in lists if own[0].kind is Kind.SINGLE]
    assert {len(question.options) for own in tests for question in own} == {4}
    keys = [
        "".join(
            letter
            for each in own
            for letter, option in zip("абвг", each.options, strict=True)
            if option.correct
        )
        for own in tests
    ]
    assert keys == [
        "вбгггббага",
        "гбавббагва",
        "вбгавабббв",
        "гвгвбабваг",
        "бгггбввабг",
        "агвгвабгвг",
        "ггббгггабв",
        "бааввгбгг",
    ]
    assert options(tests[3][9]) == ["6", "5", "4", "*2"]
    [spare] = [notice for notice in notices(file) if "Spare keys" in notice]
    assert "4.3" in spare
    assert all(
        each.text[-1] in ".?" and "- " not in each.text for own in lists for each in own if not each.options
    )


@pytest.mark.parametrize("format", ["moodle-xml", "gift"])
def test_the_course_survives_the_round_trip(real, format):
    whole = [
        each
        for each in questions(real("guides/machine-parts-course.txt"))
        if all(o.text for o in each.options)
    ]
    assert questions(read(export_questions(whole, format).data)) == whole


def test_a_thesis_has_no_list_that_looks_like_questions(real):
    assert not questions(real("guides/shredder-thesis.txt"))


def test_gift(real):
    file = real("public/moodle/questions.gift.txt")
    kinds = ["open", "matching", "single", "multiple", "numeric", "short", *["true-false"] * 3]
    assert [question.kind for question in questions(file)] == kinds
    assert options(questions(file)[3]) == ["*yellow", "red", "*off-beige", "blue"]
    assert (questions(file)[4].value, questions(file)[4].tolerance) == (3, 2)
    assert any("partial credit count as wrong here: Cat" in notice for notice in notices(file))


def test_gift_category(real):
    sections = outline(real("public/moodle/questions_in_category.gift.txt"))
    assert {name: len(texts) for name, texts in sections.items()} == {"Default for New Features": 4}


def test_aiken(real):
    first, second = questions(real("public/moodle/questions.aiken.txt"))
    assert (first.options[1].correct, second.options[0].correct) == (True, True)
    assert '<html class="cool"> & images' in second.text


def test_aiken_faults(real):
    file = real("public/moodle/aiken_errors.txt")
    assert len(questions(file)) == 2
    assert [notice.split(":")[0] for notice in notices(file)] == [
        f"aiken_errors.txt, line {n}" for n in (3, 5, 7, 18)
    ]


def test_nested_categories(real):
    sections = outline(real("public/moodle/categories_reverse_order.xml"))
    assert {name: len(texts) for name, texts in sections.items()} == {"Sigma / Tau": 1, "Sigma": 1}


def test_a_weight_that_moodle_refuses_is_mended_by_export(real):
    found = questions(real("public/moodle/error_invalid_grades.xml"))
    assert options(found[0]) == ["1", "*2", "*3", "4", "*5"]
    assert export_questions(found, "moodle-xml").data.count(b'fraction="33.33333"') == 3


def test_mytestx(real):
    file = real("public/mytestx-cp1251.txt")
    assert Counter(question.kind for question in questions(file)) == {Kind.SINGLE: 66, Kind.MULTIPLE: 34}
    assert len({question.text for question in questions(file)}) == 96
    assert sum("is not imported" in notice for notice in notices(file)) == len(notices(file)) == 10
