import pytest

from tests.released import term
from tests.released.pins import RELEASES


@pytest.fixture(params=RELEASES)
def release(request):
    return request.param


@pytest.fixture
def app(tmp_path):
    with term.desk(str(tmp_path / "examadmin.db")) as app:
        yield app
