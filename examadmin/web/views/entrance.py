"""Signing in, and creating the first administrator."""

import re
from hmac import compare_digest

from flask import Blueprint, abort, g, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import login_user

from examadmin.domain.people.roles import Role, User
from examadmin.errors import InputError
from examadmin.i18n import _
from examadmin.services.people import accounts
from examadmin.web import fields
from examadmin.web.access import Visitor
from examadmin.web.actions import action, done
from examadmin.web.state import desk

pages = Blueprint("entrance", __name__)


@pages.get("/sign-in")
def sign_in() -> str:
    return render_template("sign_in.html", first_run=desk().setup_token is not None)


@action(pages, "/sign-in", sign_in)
def enter() -> ResponseReturnValue:
    guesser = request.remote_addr or "", accounts.login_key(fields.text("login"))[:100]
    if not desk().throttle.admit(*guesser):
        g.refusal = InputError(_("Too many tries. Wait five minutes."))
        return sign_in(), 429
    user = accounts.authenticate(desk().office, fields.text("login"), request.form.get("password", ""))
    if user is None:
        raise InputError(_("The login or the password is wrong."))
    desk().throttle.forgive(*guesser)
    start_session(user)
    wanted = request.args.get("next", "")
    return redirect(wanted if re.fullmatch(r"/\w[\w/?=&%.+-]*", wanted) else url_for("home.page"), 303)


@pages.get("/setup/<token>")
def setup(token: str) -> str:
    _require_setup(token)
    return render_template("setup.html", token=token)


@action(pages, "/setup/<token>", setup)
def create_administrator(token: str) -> ResponseReturnValue:
    _require_setup(token)
    login, name = fields.text("login"), fields.text("name")
    user = accounts.add_user(desk().office, login, name, Role.ADMINISTRATOR, new_password(), first=True)
    desk().setup_token = None
    start_session(user)
    return done(_("Welcome! Now enter the details that forms print."), to=url_for("administration.settings"))


def new_password() -> str:
    if request.form.get("password") != request.form.get("repeated"):
        raise InputError(_("The two passwords differ. Type them again."))
    return request.form.get("password", "")


def start_session(user: User) -> None:
    session.clear()
    login_user(Visitor(user))
    g.user = user


def _require_setup(token: str) -> None:
    expected = desk().setup_token
    if expected is None or not compare_digest(token.encode(), expected.encode()):
        abort(404)
