"""A student's private page. It gets only an `OwnPage`, which holds no expected value before release."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from examadmin.errors import NotFoundError, RuleError
from examadmin.services.online import hand_in
from examadmin.services.online.links import STUDENT_PATH
from examadmin.web import fields
from examadmin.web.actions import action
from examadmin.web.state import desk

pages = Blueprint("student", __name__, url_prefix=f"{STUDENT_PATH}/<token>")


@pages.get("")
def page(token: str) -> str:
    desk().drafts.settle(token)
    own = hand_in.open_link(desk().office, token)
    answers = own.own_answers(request.form if request.method == "POST" and not own.feedback else own.answers)
    return render_template(
        "own_page.html", own=own, token=token, answers=answers, readings=own.readings(answers)
    )


@action(pages, "", page)
def send(token: str) -> ResponseReturnValue:
    if fields.text("do") == "hand-in":
        hand_in.hand_in(desk().office, token, fields.whole("variant"), request.form)
        desk().drafts.drop(token)
    else:
        _keep_draft(token)
    return redirect(url_for(".page", token=token), 303)


@pages.post("/draft")
def draft(token: str) -> ResponseReturnValue:
    try:
        readings = _keep_draft(token)
    except (RuleError, NotFoundError) as error:
        return {"error": error.message}, 404 if isinstance(error, NotFoundError) else 422
    return {"readings": {key: reading._asdict() for key, reading in readings.items()}}


def _keep_draft(token: str) -> dict[str, hand_in.Reading]:
    own = hand_in.open_link(desk().office, token)
    typed = own.draft(request.form)
    desk().drafts.keep(token, typed)
    return own.readings(typed.answers)
