"""Correcting the key of a test's question."""

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from examadmin.domain.banks.questions import OPTION_LETTERS
from examadmin.errors import InputError
from examadmin.i18n import _
from examadmin.services.marks.key_corrections import KeyCorrection, correct_key
from examadmin.web import fields
from examadmin.web.actions import IN_ASSESSMENT, action, done
from examadmin.web.state import assessment, office
from examadmin.web.transfers import previewing

pages = Blueprint("keys", __name__, url_prefix=f"{IN_ASSESSMENT}/key")


@pages.get("")
def page(preview: KeyCorrection | None = None) -> str:
    return render_template("key.html", preview=preview, letters=OPTION_LETTERS)


@action(pages, "", page)
def correct() -> ResponseReturnValue:
    if fields.flag("void") == fields.flag("key"):
        raise InputError(_("Either type the right answer, or void the question."))
    number, reason = fields.required(fields.whole("number")), None if previewing() else fields.text("reason")
    change = correct_key(office(), assessment().name, number, fields.text("key") or None, reason=reason)
    if previewing():
        return page(change)
    message = _("Regraded. The bank is unchanged: correct the question there too, for future tests.")
    return done(message, change.notices, to=url_for("answers.statistics"))
