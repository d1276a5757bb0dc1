import pytest

from tests.services.faculty import Faculty


@pytest.fixture
def faculty(cli, tmp_path):
    """Group АІ-21 of six students, B1 to B6, and a bank of five sections of six questions."""
    faculty = Faculty(cli, tmp_path)
    faculty.add_group("АІ-21", 6)
    faculty.add_bank("bank", sections=5, questions=6)
    return faculty
