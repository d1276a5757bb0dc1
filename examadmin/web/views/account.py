"""A user's own password and session."""

from flask import Blueprint, redirect, render_template, request, session, url_for
from werkzeug import Response

from examadmin.i18n import _
from examadmin.services.people import accounts
from examadmin.web.actions import action, done
from examadmin.web.state import office, user
from examadmin.web.views.entrance import new_password, start_session

pages = Blueprint("account", __name__, url_prefix="/account")


@pages.get("")
def page() -> str:
    return render_template("account.html")


@action(pages, "/password", page)
def change_password() -> Response:
    start_session(accounts.change_password(office(), user(), request.form.get("old", ""), new_password()))
    return done(_("The password is changed."))


@pages.post("/sign-out")
def sign_out() -> Response:
    accounts.end_sessions(office(), user())
    session.clear()
    return redirect(url_for("entrance.sign_in"), 303)
