import pytest

from tests.documents.term import appoint, enrol, plan_exam, record


@pytest.fixture
def exam(cli):
    """Five students, who hold five of six tickets."""
    enrol(cli)
    plan_exam(cli)
    appoint(cli, "exam")
    cli("issue", "exam", "--papers", 6, "--seed", 1)
    return cli


@pytest.fixture
def marked(exam):
    record(exam)
    return exam
