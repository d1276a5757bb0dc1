"""Translation of examadmin's own messages and form labels."""

from pathlib import Path

from reference_solver.translation import (
    LANGUAGES,
    N_,
    Catalogue,
    current_language,
    set_language,
    use_language,
)

__all__ = [
    "LANGUAGES",
    "N_",
    "_",
    "catalogue",
    "current_language",
    "pgettext",
    "set_language",
    "use_language",
]

catalogue = Catalogue(Path(__file__).parent / "locale")
_ = catalogue.gettext
pgettext = catalogue.pgettext
