"""The terms of handing in online, and the students' links."""

from flask import Blueprint, render_template, request
from werkzeug import Response

from examadmin.domain.hand_in import HandInTerms, Release
from examadmin.i18n import _
from examadmin.services.online import links
from examadmin.web import fields
from examadmin.web.actions import IN_ASSESSMENT, action, done
from examadmin.web.state import assessment, office

pages = Blueprint("hand_in", __name__, url_prefix=f"{IN_ASSESSMENT}/hand-in")


@pages.get("")
def page() -> str:
    state, address = links.hand_ins(office(), assessment()), links.public_address(office())
    return render_template(
        "hand_in.html",
        state=state,
        terms=state.terms or HandInTerms(),
        releases={release.value: release.wording for release in Release},
        address=address,
        base=address or request.host_url.rstrip("/"),
    )


@action(pages, "", page)
def set_terms() -> Response:
    release = Release(fields.one_of(fields.text("release"), list(Release)))
    terms = HandInTerms(fields.deadline("deadline"), fields.required(fields.whole("tries")), release)
    links.set_terms(office(), assessment().name, terms)
    return done(_("Saved."))


@action(pages, "/link", page)
def revoke() -> Response:
    student, renew = fields.required(fields.whole("student")), fields.flag("renew")
    links.revoke_link(office(), assessment().name, student, renew=renew)
    return done(_("The old link no longer works."))
