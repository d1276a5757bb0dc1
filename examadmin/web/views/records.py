"""An assessment's log, and the check of the ledger and of printed statements."""

from flask import Blueprint, render_template, request

from examadmin.services.results.verification import PrintedStatement, Verified, verify, verify_printed
from examadmin.web import fields
from examadmin.web.actions import IN_ASSESSMENT, action
from examadmin.web.state import assessment, office

pages = Blueprint("records", __name__)

PER_PAGE = 100


@pages.get(f"{IN_ASSESSMENT}/log")
def log() -> str:
    start, entries = max(request.args.get("start", 0, type=int), 0), assessment().entries[::-1]
    shown = entries[start : start + PER_PAGE]
    return render_template("log.html", entries=shown, start=start, step=PER_PAGE, total=len(entries))


@pages.get("/verify")
def verification(intact: Verified | None = None, printed: PrintedStatement | None = None) -> str:
    return render_template("verify.html", intact=intact, printed=printed)


@action(pages, "/verify/all", verification)
def verify_all() -> str:
    return verification(intact=verify(office()))


@action(pages, "/verify/statement", verification)
def verify_statement() -> str:
    return verification(printed=verify_printed(office(), fields.text("fingerprint")))
