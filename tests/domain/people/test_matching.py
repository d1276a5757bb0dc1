import pytest

from examadmin.domain.people.matching import Candidate, StudentIndex, StudentKey
from examadmin.errors import InputError, NotFoundError

STUDENTS = [
    Candidate(1, "Іваненко Іван Іванович", "МЕХ-2001", "00417", "ivan@example.org"),
    Candidate(2, "Іваненко Ігор Петрович", "МЕХ-2001", "00418"),
    Candidate(3, "Шевчук Олена Петрівна", "МЕХ-2001", "19-022"),
    Candidate(4, "Шевчук Олена Петрівна", "АІ-21", "19-023"),
    Candidate(5, "Бойко Ніна", "АІ-21"),
    Candidate(6, "Іваненко Іванна Іванівна", "АІ-21", "418"),
]


def find(**key):
    return StudentIndex(STUDENTS).find(StudentKey(**key))


@pytest.mark.parametrize(
    ("key", "student"),
    [
        ({"record_book": "417"}, 1),
        ({"record_book": "418"}, 6),
        ({"record_book": "19–022"}, 3),
        ({"email": "IVAN@example.org", "name": "Vanya"}, 1),
        ({"name": "іваненко  іван"}, 1),
        ({"name": "Іван Іванович Іваненко"}, 1),
        ({"name": "І.П. Іваненко"}, 2),
        ({"name": "Іваненко І. І.", "group": "AI-21"}, 6),
        ({"name": "Шевчук О.", "record_book": "19-023"}, 4),
        ({"name": "Шевчюк Олена", "record_book": "19-023"}, 4),
        ({"name": "Бойко"}, 5),
        ({"name": "Бойко Ніна Іванівна", "record_book": "777", "email": "new@example.org", "group": "?"}, 5),
    ],
)
def test_a_student_is_found(key, student):
    assert find(**key) == student


@pytest.mark.parametrize(
    ("key", "named"),
    [
        ({"name": "Шевчук Олена Петрівна"}, "19-022.*19-023"),
        ({"name": "Іваненко І."}, "Іван Іванович.*Ігор"),
        ({"name": "Іваненко Ігор", "record_book": "00417"}, "Іван Іванович.*Ігор Петрович"),
        ({"name": "Петренко Іван Іванович", "record_book": "00417"}, "Іваненко Іван"),
        ({"email": "ivan@example.org", "record_book": "00418"}, "Ігор.*Іван Іванович"),
        ({"email": "ivan@example.org", "name": "Бойко Ніна"}, "Іван Іванович.*Бойко"),
    ],
)
def test_doubt_is_refused_naming_those_in_question(key, named):
    with pytest.raises(InputError, match=named):
        find(**key)


@pytest.mark.parametrize(
    ("key", "message"),
    [
        ({"name": "Бойка Ніна"}, "Did you mean “Бойко Ніна”"),
        ({"name": "Ніна"}, "no student"),
        ({"name": "Іваненко Іван Петрович"}, "no student"),
        ({"email": "ivan@exampel.org"}, "Did you mean “ivan@example.org”"),
        ({"record_book": "999"}, "no student “999”"),
        ({"name": "Іваненко Ігор", "record_book": "999"}, "another record book or group"),
        ({"name": "Бойко Ніна", "group": "МЕХ-2001"}, "another record book or group"),
        ({}, "no student"),
    ],
)
def test_nobody_is_guessed(key, message):
    with pytest.raises(NotFoundError, match=message):
        find(**key)


@pytest.mark.parametrize(("typed", "student"), [("19-023", 4), (" ivan@example.org", 1), ("Бойко Н.", 5)])
def test_a_student_typed_on_the_command_line(typed, student):
    assert StudentIndex(STUDENTS).find(StudentKey.parse(typed)) == student
