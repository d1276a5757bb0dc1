from datetime import datetime

import pytest

from examadmin.readers.tables.groups import group_in_title, group_of_sheet
from examadmin.readers.tables.roster import read_roster
from tests.readers.tables.saved import text, typed, xlsx
from tests.readers.tables.uses import TABLE, changed, places, refusal, roster, without


def test_edebo_export_gives_active_students_and_nothing_private():
    born = datetime(2005, 4, 17)
    rows = [
        [
            "ID картки",
            "Статус навчання",
            "Здобувач",
            "Дата народження",
            "Стать",
            "РНОКПП",
            "ПІБ англійською",
            "Група",
        ],
        [71, "Зараховано", "Шевчук Олена Петрівна", born, "Жіноча", "3845612345", "Shevchuk Olena", "М-21"],
        [72, "Відраховано", "Коваль Ігор Ігорович", born, "Чоловіча", "3845612346", "Koval Ihor", None],
        [
            73,
            "Надано академічну відпустку",
            "Бойко Ніна Іванівна",
            born,
            "Жіноча",
            "3845612347",
            None,
            "М-21",
        ],
        [74, "Навчається", "Лі Вей", born, "Чоловіча", None, "Li Wei", "М-21"],
    ]
    students, notices = read_roster(xlsx(rows))
    assert [row[1:] for row in students] == [
        ("Шевчук Олена Петрівна", "М-21", None, None, "f"),
        ("Лі Вей", "М-21", None, None, "m"),
    ]
    assert [notice.message for notice in notices] == [
        "Коваль Ігор Ігорович is left out: the status is “Відраховано”.",
        "Бойко Ніна Іванівна is left out: the status is “Надано академічну відпустку”.",
    ]


def test_moodle_participants():
    source = typed(
        'Ім\'я,Прізвище,"Індивідуальний номер",Заклад,"Електронна пошта"\nОлена,Шевчук,00417,,o@example.org\n'
    )
    assert read_roster(source, group="М-21").rows[0][1:5] == (
        "Шевчук Олена",
        "М-21",
        "00417",
        "o@example.org",
    )


def test_namesakes_need_two_record_books():
    namesakes = changed(B3="Іваненко Іван Іванович")
    assert [row[2] for row in roster(text(namesakes))] == ["00417", "19-022", "20315"]
    error = refusal(roster, text(without("D", rows=namesakes)))
    assert places(error) == ["B3"]
    assert "B2" in error.problems[0].message


def test_a_repeated_row_is_read_once_and_a_shared_record_book_is_refused():
    students, (notice,) = read_roster(text([*TABLE, TABLE[1]]))
    assert (len(students), notice.place) == (3, "table.csv, B5")
    assert places(refusal(roster, text(changed(D4="00417")))) == ["B4"]


@pytest.mark.parametrize("save", [text, xlsx])
@pytest.mark.parametrize("name", ["=1+1", "<b>", "@SUM(A1)", "Jean-Luc d'Arc"])
def test_a_name_is_plain_text(save, name):
    assert roster(save(changed(B2=name)))[0][0] == name
    assert roster(save([["Група М-1"], ["ПІБ"], [name]]))[0][0] == name


def test_every_fault_is_listed_at_once():
    error = refusal(roster, text(changed(B2="Петр?вна Ольга", D3="2,02E+11", B4=None)))
    assert places(error) == ["B2", "D3", "B4"]


def test_a_bare_list_of_names():
    for content in (
        "Шевчук Олена\nКоваль Ігор",
        "1. Шевчук Олена\n2) Коваль Ігор",
        "1;Шевчук Олена\n2;Коваль Ігор",
    ):
        assert [row.name for row in read_roster(typed(content), group="М-1").rows] == [
            "Шевчук Олена",
            "Коваль Ігор",
        ]
    assert "--column" in str(refusal(roster, typed("Шевчук Олена;00417\nКоваль Ігор;00418")))


def test_a_missing_group_is_asked_for_once_and_a_blank_one_is_not_guessed():
    (problem,) = refusal(roster, xlsx(without("C"))).problems
    assert "--group" in problem.message
    assert places(refusal(roster, text(changed(C3=None)))) == ["B3"]


def test_the_group_asked_for_renames_one_group_and_picks_among_several():
    renamed = read_roster(text(TABLE), group="М-1")
    assert {row.group for row in renamed.rows} == {"М-1"}
    assert "МЕХ-2001" in renamed.notices[0].message

    two_groups = text(changed(C4="АІ-21"))
    picked = read_roster(two_groups, group="AI–21")
    assert [row.name for row in picked.rows] == ["Шевчук Олена Петрівна"]
    assert "Left out: МЕХ-2001" in picked.notices[0].message
    assert "not М-1" in str(refusal(read_roster, two_groups, group="М-1"))


@pytest.mark.parametrize(
    ("title", "group"),
    [
        ("Список студентів групи МЕХ-2001.", "МЕХ-2001"),
        ("Курс 2, група: АІ 21м, денна форма", "АІ 21м"),
        ("гр. «МЕХ-2001-1ст»", "МЕХ-2001-1ст"),
        ("Група № 41-М", "41-М"),
        ("МЕХ-2001", "МЕХ-2001"),
        ("Список групи 2 курсу", None),
        ("Список групи на 2026 рік", None),
        ("Групи МЕХ-2001, МЕХ-2002", None),
        ("Форма Н-5.03", None),
    ],
)
def test_group_in_a_title(title, group):
    assert group_in_title(title) == group


@pytest.mark.parametrize(
    "name", ["Sheet1", "Аркуш1", "Лист 2", "Студенти", "2026", "4 курс", "10.06.2026", "table 1"]
)
def test_a_sheets_usual_name_is_not_a_group(name):
    assert group_of_sheet(name) is None
