import shutil
from functools import partial

import pytest
from werkzeug.security import generate_password_hash

from examadmin.services.core.office import Office
from examadmin.services.people import accounts
from examadmin.web.app import create_app
from tests.web.desk import Browser, populate


@pytest.fixture(scope="session")
def term(tmp_path_factory):
    """Its passwords have a cheap hash, as every test signs in."""
    path = tmp_path_factory.mktemp("web") / "term.db"
    with pytest.MonkeyPatch.context() as patch, Office.open(str(path), create=True) as office:
        patch.setattr(
            accounts, "generate_password_hash", partial(generate_password_hash, method="pbkdf2:sha256:1")
        )
        populate(office)
    return path


@pytest.fixture
def database(term, tmp_path):
    return str(shutil.copy(term, tmp_path / "examadmin.db"))


@pytest.fixture
def office(database):
    with Office.open(database) as office:
        yield office


@pytest.fixture(scope="session")
def compiled_pages(tmp_path_factory):
    from jinja2 import FileSystemBytecodeCache

    return FileSystemBytecodeCache(tmp_path_factory.mktemp("pages"))


@pytest.fixture
def app(office, compiled_pages):
    app = create_app(office)
    app.testing, app.jinja_env.bytecode_cache = True, compiled_pages
    return app


@pytest.fixture
def visitor(app):
    return Browser(app)


@pytest.fixture
def admin(app):
    return Browser(app).sign_in("admin")


@pytest.fixture
def secretary(app):
    return Browser(app).sign_in("secretary")


@pytest.fixture
def examiner(app):
    return Browser(app).sign_in("examiner")
