import re
from decimal import Decimal
from pathlib import Path

import pytest

from examadmin.domain.banks.questions import Kind, Pair, Question
from tests.readers.questions.reading import image, notices, options, questions, read

STEM = "1. Що передає момент?\n"
KEYED = ["вісь", "*вал", "штифт", "шайба"]


def make_test(count, title=""):
    body = (f"{n}. Скільки буде {n} + 1?\nа) один\nб) два\nв) три\nг) більше" for n in range(1, count + 1))
    return "\n".join([title, *body, ""])


def keys(file):
    return "".join(
        "абвг"[options(each).index(max(options(each), key=lambda o: o[0] == "*"))] if each.has_key else "-"
        for each in questions(file)
    )


@pytest.mark.parametrize(
    "text",
    [
        "а) вісь\nб) вал\nв) штифт\nг) шайба\nВідповідь: б",
        "а) вісь;  в) штифт;\nб) вал;  г) шайба.\n\n1 – б",
        "а) вісь\tб) вал\tв) штифт\tг) шайба\nПравильна відповідь: Б) вал",
        "a) вісь\nб) вал\nв) штифт\nг) шайба\nКлюч: 2",
        "A. вісь\nB. вал\nC. штифт\nD. шайба\nAnswer: B",
        "А) вісь\nВ) вал\nС) штифт\nD) шайба\nВідповідь: В",
        "   1. вісь\n   2. вал\n   3. штифт\n   4. шайба\nВідповідь: 2",
        "а) вісь\nб) вал\nв) штифт\nг) шайба\nПравильна відповідь – Б",
        "1) вісь\n2) вал\n3) штифт\n4) шайба\nВідповідь: 2",
        "а) вісь\nб) вал\nв) штифт\nг) шайба\nВідповідь: вал",
        "а) вісь\nб) вал\nв) штифт\nг) шайба\nВідповідь:\nб",
        "а) вісь\n*б) вал\nв) штифт\nг) шайба",
        "а) вісь\nб) вал (+)\nв) штифт\nг) шайба",
        "- а) вісь\n- б) **вал**\n- в) штифт\n- г) шайба",
        "* а) вісь\n* б) вал\n* в) штифт\n* г) шайба\nВідповідь: б",
        "- вісь\n+ вал\n- штифт\n- шайба",
        "- [ ] вісь\n- [x] вал\n- [ ] штифт\n- [ ] шайба",
    ],
)
def test_options_come_in_order_with_their_key(text):
    [question] = questions(read(STEM + text))
    assert (question.kind, question.text, options(question)) == (Kind.SINGLE, "Що передає момент?", KEYED)


@pytest.mark.parametrize("key", ["а, в", "а і в", "ав", "1; 3"])
def test_several_right_options(key):
    [question] = questions(read(f"{STEM}а) вал\nб) вісь\nв) муфта\nВідповідь: {key}"))
    assert (question.kind, options(question)) == (Kind.MULTIPLE, ["*вал", "вісь", "*муфта"])


def test_options_on_the_questions_own_line():
    [question] = questions(read("1. Що передає момент? а) вісь; б) вал; в) штифт; г) шайба.\nВідповідь: б"))
    assert options(question) == KEYED


def test_signs_that_belong_to_an_option_are_not_keys():
    file = read("1. Яка клема?\nа) клема +\nб) клема -\nв) C*\nВідповідь: б")
    assert (options(questions(file)[0]), notices(file)) == (["клема +", "*клема -", "C*"], [])


@pytest.mark.parametrize(
    "key_list",
    [
        "1 – в; 2 – б; 3 – г.",
        "Відповіді: 1-в, 2-б, 3-г",
        "Ключ до тесту\n1. в\n2. б\n3. г",
        "Відповіді\n1в 2б\n3г",
        "Відповіді:\n1 – 3; 2 – 2; 3 – 4",
        "№\t1\t2\t3\nВідповідь\tв\tб\tг",
    ],
)
def test_a_key_list_at_the_end(key_list):
    file = read(make_test(3) + key_list)
    assert (keys(file), notices(file)) == ("вбг", [])


@pytest.mark.parametrize(
    "text",
    [
        "{one}{two}Відповіді\nТема 2\n1-в; 2-г\nТема 1\n1-а; 2-б",
        "{one}{two}Відповіді\n1-а; 2-б\n1-в; 2-г",
        "{one}1-а; 2-б\n{two}1-в; 2-г",
        "{one}Відповіді: 1-а; 2-б\n{two}Відповіді: 1-в; 2-г",
    ],
)
def test_each_key_list_finds_its_section(text):
    file = read(text.format(one=make_test(2, "Тема 1. Вали"), two=make_test(2, "Тема 2. Муфти")))
    assert (keys(file), notices(file)) == ("абвг", [])


def test_keys_that_could_belong_to_either_section_are_not_used():
    file = read(make_test(2, "Вали") + make_test(2, "Муфти") + "Відповіді\n1-а; 2-б")
    assert keys(file) == "----"
    assert "fit no list" in notices(file)[0]


def test_nine_questions_and_ten_keys():
    key_list = "; ".join(f"{number} – {key}" for number, key in enumerate("абвгабвгаб", 1))
    file = read(make_test(9, "Зварні шви") + key_list)
    assert keys(file) == "абвгабвга"
    [notice] = notices(file)
    assert "“Зварні шви” has questions: 9, keys: 10. Spare keys: 10." in notice


def test_a_deleted_question_shifts_no_key():
    text = re.sub(r"2\. .*?більше\n", "", make_test(3), count=1, flags=re.S)
    assert keys(read(text + "1 – а; 2 – б; 3 – в")) == "ав"


def test_a_number_used_twice_takes_no_key_from_there_on():
    file = read(make_test(4).replace("3. ", "2. ").replace("4. ", "3. ") + "1 – а; 2 – б; 3 – в; 4 – г")
    assert keys(file) == "а---"
    assert any("used twice" in notice for notice in notices(file))


@pytest.mark.parametrize(
    "ending", ["в) штифт\nВідповідь: B", "в) штифт\nВідповідь: д", "*в) штифт\nВідповідь: а"]
)
def test_an_unclear_key_is_reported_and_never_guessed(ending):
    file = read(STEM + "а) вісь\nб) вал\n" + ending)
    assert not questions(file)[0].has_key
    assert "line 1" in notices(file)[0] and "The key" in notices(file)[0]


def test_a_key_that_is_both_a_position_and_a_text_is_not_guessed():
    assert keys(read("1. Скільки заходів?\nа) 2\nб) 3\nв) 4\nВідповідь: 2")) == "-"


def test_a_lost_option_is_reported():
    assert "lettered а, б, г" in notices(read(STEM + "а) вісь\nб) вал\nг) шайба"))[0]


@pytest.mark.parametrize(
    ("answer", "value", "tolerance", "unit"),
    [("7,93", "7.93", "0", ""), ("−200 ± 2% Н", "-200", "4", "Н"), ("1 250 мм +/- 5", "1250", "5", "мм")],
)
def test_numeric_answers(answer, value, tolerance, unit):
    [question] = questions(read(f"{STEM}Відповідь: {answer}"))
    assert (question.value, question.tolerance, question.unit) == (Decimal(value), Decimal(tolerance), unit)


def test_a_grade_of_steel_is_text_and_a_long_answer_is_a_note():
    grade, essay = questions(
        read("1. Марка?\nВідповідь: 40Х\n2. Чому?\nВідповідь: бо пас на шківі завжди трохи ковзає")
    )
    assert grade.answers == ("40Х",)
    assert (essay.kind, essay.explanation) == (Kind.OPEN, "бо пас на шківі завжди трохи ковзає")


def test_the_example_in_the_manual_holds_every_kind():
    manual = (Path(__file__).parents[3] / "docs/formats/questions.md").read_text("utf-8")
    file = read(manual.split("```markdown")[1].split("```")[0])
    _open, single, multiple, truth, short, numeric, matching, method = found = questions(file)
    assert ({question.kind for question in found}, notices(file)) == (set(Kind), [])
    assert (options(single)[1], single.difficulty) == ("*сили тертя", 1)
    assert options(multiple) == ["*пасова", "черв'ячна", "*ланцюгова"]
    assert options(truth) == ["*Так", "Ні"]
    assert short.answers == ("шків", "шківом")
    assert (numeric.value, numeric.tolerance, numeric.unit) == (10, Decimal("0.1"), "м/с")
    assert matching.pairs == (Pair("пасова", "шків"), Pair("ланцюгова", "зірочка"), Pair("", "маховик"))
    assert method.method == "v-belt"
    assert [Question.from_data(question.to_data()) for question in found] == found


def test_pictures_come_only_from_the_files_own_folder(tmp_path):
    (tmp_path / "bank").mkdir()
    for name, data in {
        "bank/a b.png": image(),
        "bank/c.bmp": image("BMP"),
        "bank/d.png": b"text",
        "e.png": image(),
    }.items():
        (tmp_path / name).write_bytes(data)
    links = ["a%20b.png", "c.bmp", "d.png", "../e.png", str(tmp_path / "e.png")]
    file = read(
        "\n".join(f"{n}. Що це?\n![]({link})" for n, link in enumerate(links, 1)), folder=tmp_path / "bank"
    )
    assert [each.picture and each.picture.name for each in questions(file)] == [
        "a b.png",
        "c.png",
        None,
        None,
        None,
    ]
    assert [notice.split(":")[0] for notice in notices(file)] == [f"bank.txt, line {n}" for n in (5, 7, 9)]
