"""An assessment's course: what comes next, issuing, closing and retakes."""

from flask import Blueprint, render_template
from werkzeug import Response

from examadmin.domain.reports.progress import progress
from examadmin.errors import ConflictError
from examadmin.i18n import _
from examadmin.services.planning import issuing
from examadmin.services.results import closing, retakes
from examadmin.web import fields
from examadmin.web.actions import IN_ASSESSMENT, action, done
from examadmin.web.state import assessment, office

pages = Blueprint("course", __name__, url_prefix=IN_ASSESSMENT)


@pages.get("")
def overview() -> str:
    return render_template("overview.html", progress=progress(assessment()))


@action(pages, "/issue", overview)
def issue() -> Response:
    issued = issuing.issue(
        office(),
        assessment().name,
        papers=fields.whole("papers", most=100_000),
        unnamed=fields.flag("unnamed"),
        override=fields.override(),
    )
    return done(
        _("Papers made: {made}, dealt: {dealt}, spare: {spare}.").format(**vars(issued)), issued.notices
    )


@action(pages, "/close", overview)
def close() -> Response:
    require_current_attempt()
    return done(_("The statement is closed."), closing.close(office(), assessment().name).notices)


@action(pages, "/retake", overview)
def retake() -> Response:
    day, also = fields.required(fields.day("date")), fields.students("also")
    outcome = retakes.retake(office(), assessment().name, day, also=also, override=fields.override())
    names = "; ".join(seat.student.name for seat in outcome.sitting.seats)
    message = _("On sheet «{letter}»: {students}.").format(
        letter=outcome.sitting.sheet_letter, students=names
    )
    return done(message, outcome.notices)


def require_current_attempt() -> None:
    """Services act on the latest attempt, which a page left open may not be showing."""
    if fields.whole("attempt") != assessment().current.attempt:
        raise ConflictError(_("A retake has been opened since this page was loaded. Reload the page."))
