"""Refusals of this library, each already in the user's language."""

from collections.abc import Iterable


class SolverError(Exception):
    """Base of every refusal by this library; its text is fit to show to a user."""


class MethodError(SolverError):
    """A method file cannot be used as it is."""


class UnknownMethodError(MethodError):
    """No built-in method or file has the name asked for."""


class UnreadableError(SolverError):
    """Typed text is not a number."""


class GivenError(SolverError):
    """The value called `name` is missing, unknown or not admissible."""

    def __init__(self, name: str, message: str) -> None:
        super().__init__(f"{name}: {message}")
        self.name = name
        self.message = message


class NoDesignError(SolverError):
    """No design suits the givens; `blocking` names the requirement or step in the way."""

    def __init__(self, blocking: str, message: str) -> None:
        super().__init__(message)
        self.blocking = blocking


class VariantError(SolverError):
    """The variants asked for cannot be made."""


class PolicyError(SolverError):
    """An instructor's setting or override is not valid."""


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence, with a leading space, naming the nearest known name; empty if none is near."""
    from difflib import get_close_matches

    from reference_solver.translation import _

    spellings = {candidate.casefold(): candidate for candidate in known}
    nearest = get_close_matches(name.casefold(), spellings, n=1, cutoff=0.6)
    return " " + _("Did you mean “{name}”?").format(name=spellings[nearest[0]]) if nearest else ""
