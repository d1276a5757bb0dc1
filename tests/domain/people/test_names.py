import pytest
from hypothesis import given
from hypothesis import strategies as st

from examadmin.domain.people import names


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("  Дем’янчук\u00a0 Євгенiя\u200b ", "Дем'янчук Євгенія"),
        ("ДЕМ`ЯНЧУК-КОВАЛЬ ЯН", "Дем'янчук-Коваль Ян"),
        ("шевчук олена", "Шевчук Олена"),
        ("Іваненко I.I.", "Іваненко І. І."),
        ("Нечуй – Левицький Андріи\u0306", "Нечуй-Левицький Андрій"),
        ("Мамедов Алі Гасан огли", "Мамедов Алі Гасан огли"),
        ("McCoy Peter", "McCoy Peter"),
        ("Smіth John", "Smith John"),
        ("=1+1", "=1+1"),
    ],
)
def test_clean_name(typed, clean):
    assert names.clean_name(typed) == clean


def test_keys_join_spellings_and_keep_different_things_apart():
    assert names.name_key("ДЕМʼЯНЧУК  Є.Ю.") == names.name_key("Демянчук Є. Ю")
    assert names.name_key("Гуцул Іван") != names.name_key("Ґуцул Іван")
    assert (
        len({names.group_key(name) for name in ("МЕХ-2001", "MEX–2001", "мех 2001", "Мех2001", "mex - 2001")})
        == 1
    )
    assert names.group_key("М-1-11") != names.group_key("М-11-1")
    assert names.record_book_key("№ M 19–022") == names.record_book_key("м19-022")
    assert names.record_book_key("00417") != names.record_book_key("417")


def test_the_ukrainian_alphabet_orders_names():
    ordered = ["Гуцул", "Ґава", "Дем'яненко", "Демянюк", "Ель", "Євтух", "Зуб", "Ільків", "Їжак", "Йовенко",
               "Коваль Ярина", "Ковальчук Андрій", "ткач", "Юрко", "Яцюк", "Adams"]  # fmt: skip
    assert sorted(set(ordered), key=names.sort_key) == ordered


@pytest.mark.parametrize(
    ("name", "short", "signed"),
    [
        ("Іваненко Іван Іванович", "Іваненко І. І.", "Іван ІВАНЕНКО"),
        ("Дем'янчук Анна-Марія", "Дем'янчук А.-М.", "Анна-Марія ДЕМ'ЯНЧУК"),
        ("Іваненко І.І.", "Іваненко І. І.", "І. І. ІВАНЕНКО"),
        ("І. І. Іваненко", "І. І. Іваненко", "І. І. Іваненко"),
        ("Іван ІВАНЕНКО", "Іваненко І.", "Іван ІВАНЕНКО"),
        ("<b> x", "<b> x", "<b> x"),
        ("", "", ""),
    ],
)
def test_short_forms(name, short, signed):
    assert (names.with_initials(name), names.signature_name(name)) == (short, signed)


@pytest.mark.parametrize(
    ("name", "gender", "dative"),
    [
        ("Іваненко Іван Іванович", "m", "Іваненку Івану Івановичу"),
        ("Іваненко Ірина Іванівна", "f", "Іваненко Ірині Іванівні"),
        ("Коваль Ігор Ілліч", "m", "Ковалю Ігорю Іллічу"),
        ("Коваль Ольга Сергіївна", "f", "Коваль Ользі Сергіївні"),
        ("Яворський Андрій Юрійович", "m", "Яворському Андрію Юрійовичу"),
        ("Яворська Марія Олегівна", "f", "Яворській Марії Олегівні"),
        ("Кравець Микола Петрович", "m", "Кравцю Миколі Петровичу"),
        ("Сорока Любов Павлівна", "f", "Сороці Любові Павлівні"),
        ("Дем'янчук Ілля", "m", "Дем'янчуку Іллі"),
        ("Станкевич Олена", "f", "Станкевич Олені"),
        ("Іваненко І. І.", None, "Іваненко І. І."),
        ("Smith John", None, "Smith John"),
        ("Нгуєн Ван Ань", None, "Нгуєн Ван Ань"),
    ],
)
def test_gender_and_dative(name, gender, dative):
    assert names.guess_gender(name) == gender
    assert names.dative(name, gender) == dative


def test_a_given_gender_declines_initials_but_not_foreign_names():
    assert names.dative("Іваненко І. І.", "m") == "Іваненку І. І."
    assert names.dative("Smith John", "m") == "Smith John"
    assert names.dative("Нгуєн Ван Ань", "m") == "Нгуєн Ван Ань"


@given(st.text("ІіваВнкоiIa '’.-=1\u0301", max_size=14))
def test_any_text_is_a_name_and_cleaning_it_keeps_its_key(name):
    forms = [
        names.with_initials(name),
        names.signature_name(name),
        names.dative(name, names.guess_gender(name) or "f"),
    ]
    assert all(bool(form) == bool(names.clean_name(name)) for form in forms)
    assert names.name_key(names.clean_name(name)) == names.name_key(name)
