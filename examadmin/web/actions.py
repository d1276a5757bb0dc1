"""Forms that change something: success redirects, and a refusal shows the page again as it was typed."""

from collections.abc import Callable, Iterable
from functools import wraps
from inspect import signature
from typing import Any

from flask import Blueprint, g, redirect, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response

from examadmin.errors import ExamAdminError, StorageError
from examadmin.i18n import _
from examadmin.web.state import desk, user
from reference_solver.errors import SolverError

REFUSALS = (ExamAdminError, SolverError)
IN_ASSESSMENT = "/assessments/<id:assessment_id>"

_CHOICES = ("attempt", "group", "bank", "template", "next")

View = Callable[..., ResponseReturnValue]


def action(blueprint: Blueprint, rule: str, page: Callable[..., str]) -> Callable[[View], View]:
    """Take POST at `rule`. `page` holds the form, and gets those of the arguments that it names."""

    def register(change: View) -> View:
        @wraps(change)
        def guarded(**arguments: Any) -> ResponseReturnValue:
            shared = {name: value for name, value in arguments.items() if name in signature(page).parameters}
            g.page = f"{blueprint.name}.{page.__name__}", shared
            try:
                return change(**arguments)
            except REFUSALS as error:
                g.refusal = discreet(error)
            return page(**shared), 422

        return blueprint.post(rule)(guarded)

    return register


def discreet(error: Exception) -> Exception:
    """A fault of the database says where it is kept, which is for the desk's users only."""
    if isinstance(error, StorageError) and "user" not in g:
        return StorageError(_("The desk is unavailable. Try again later."))
    return error


def link(endpoint: str, **values: Any) -> str:
    """An address that keeps what the user has chosen to look at, such as the attempt and the group."""
    chosen: dict[str, Any] = {key: text for key, text in request.args.items() if key in _CHOICES}
    return url_for(endpoint, **chosen | values)


def page_url(**changes: Any) -> str:
    """The page being shown, even when the request went to one of its forms."""
    endpoint, arguments = g.get("page", (request.endpoint or "home.page", request.view_args or {}))
    return link(endpoint, **arguments | changes)


def done(message: str, notices: Iterable[object] = (), *, to: str | None = None) -> Response:
    desk().messages[user().id] = message, [str(notice) for notice in notices]
    return redirect(to or page_url(), 303)


def take_messages() -> tuple[str, list[str]]:
    return desk().messages.pop(user().id, ("", [])) if "user" in g else ("", [])


def begin_form(url: str, refill: bool = True) -> str:
    """Of a page's forms, only the one that was sent shows what was typed."""
    g.refilling = refill and request.method == "POST" and url.partition("?")[0] == _path()
    return url


def _path() -> str:
    return url_for(request.endpoint or "", **(request.view_args or {}))


def typed(name: str, stored: object = "") -> str:
    if g.get("refilling") and name in request.form:
        return request.form[name]
    return "" if stored is None else str(stored)


def ticked(name: str, value: object, stored: bool = False) -> bool:
    return str(value) in request.form.getlist(name) if g.get("refilling") else stored
