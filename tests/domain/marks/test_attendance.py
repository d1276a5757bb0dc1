import pytest

from examadmin.domain.marks.attendance import Attendance
from examadmin.i18n import use_language


@pytest.mark.parametrize(
    ("language", "gender", "words"),
    [
        ("uk", "m", ["не з'явився", "не допущений", "усунений"]),
        ("uk", None, ["не з'явився", "не допущений", "усунений"]),
        ("uk", "f", ["не з'явилася", "не допущена", "усунена"]),
        ("en", "f", ["absent", "not admitted", "removed"]),
    ],
)
def test_what_is_printed_reads_back(language, gender, words):
    with use_language(language):
        assert [status.wording(gender) for status in Attendance] == words
    assert [Attendance.from_text(word) for word in words] == list(Attendance)
