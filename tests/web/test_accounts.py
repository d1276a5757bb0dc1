from pathlib import Path

from examadmin.services.core.office import Office
from examadmin.web.app import create_app
from tests.web.desk import PASSWORD, Browser, words


def is_signed_in(browser):
    return browser.get("/account").request.path == "/account"


def test_the_first_link_works_once_and_the_password_is_stored_hashed(tmp_path):
    path = tmp_path / "new.db"
    with Office.open(str(path), create=True) as office:
        app = create_app(office)
        browser, setup = Browser(app), "/setup/" + app.extensions["examadmin"].setup_token
        assert "one-time link" in words(browser.get("/"))
        browser.get("/setup/guess", status=404)
        browser.get(setup)
        person = {"name": "Сосна Марія", "login": "Maria"}
        assert "differ" in browser.refused(setup, person, password=PASSWORD, repeated="other")
        assert "at least 10" in browser.refused(setup, person, password="short", repeated="short")
        assert browser.post(setup, person, password=PASSWORD, repeated=PASSWORD).request.path == "/settings"
        browser.get(setup, status=404)
        browser.post(setup, person, login="second", password=PASSWORD, repeated=PASSWORD, status=404)
        assert create_app(office).extensions["examadmin"].setup_token is None
    assert PASSWORD.encode() not in path.read_bytes() and b"scrypt:" in path.read_bytes()


def test_blocking_takes_effect_at_once(admin, secretary):
    admin.post("/users/change", user=2, role="secretary")
    assert not is_signed_in(secretary)
    secretary.sign_in("secretary", status=422)


def test_the_last_administrator_stays(admin):
    assert "must remain" in admin.refused("/users/change", user=1, role="secretary", active=1)
    assert "is taken" in admin.refused(
        "/users", name="Інша Особа", login="Admin", role="examiner", password=PASSWORD
    )


def test_a_new_password_ends_the_other_sessions(app, secretary):
    other = Browser(app).sign_in("secretary")
    new = {"password": "another password", "repeated": "another password"}
    assert "is wrong" in secretary.refused("/account/password", new, old="guess")
    secretary.post("/account/password", new, old=PASSWORD)
    assert is_signed_in(secretary) and not is_signed_in(other)


def test_a_copied_cookie_is_useless_after_signing_out(secretary, visitor):
    visitor.client.set_cookie("examadmin", secretary.client.get_cookie("examadmin").value)
    assert is_signed_in(visitor)
    secretary.post("/account/sign-out")
    assert not is_signed_in(visitor)


def test_the_cookie_is_secure_behind_tls(visitor):
    cookie = visitor.client.get("/sign-in", base_url="https://localhost").headers["Set-Cookie"]
    assert all(word in cookie for word in ("Secure", "HttpOnly", "SameSite=Lax"))


def test_a_forgotten_password_is_reset_from_the_terminal(cli, visitor):
    assert "admin, examiner" in cli.refused("reset-password", "nobody")
    password = cli.json("reset-password", "admin")["password"]
    visitor.sign_in("admin", status=422)
    assert is_signed_in(visitor.sign_in("admin", password))


def test_the_downloaded_backup_restores(admin, cli):
    Path("desk.backup").write_bytes(admin.post("/settings/backup").data)
    cli("restore", "desk.backup", "--db", "copy.db")
    assert len(cli.json("students", "list", "--db", "copy.db")) == 4


def test_ukrainian_is_the_default_and_the_choice_is_remembered(app):
    client = app.test_client()
    assert "Увійти" in client.get("/sign-in").text
    client.get("/sign-in?lang=en")
    assert "Sign in" in client.get("/sign-in").text
