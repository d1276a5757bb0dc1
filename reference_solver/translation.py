"""Gettext catalogues, and the language of the current command or request.

Catalogues are read from their .po sources, so an install needs no compile step.
"""

import gettext
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

LANGUAGES = ("uk", "en")
SOURCE_LANGUAGE = "en"

_language: ContextVar[str] = ContextVar("language", default=SOURCE_LANGUAGE)
_STRINGS = r'((?:".*"\n)+)'
_ENTRY = re.compile(f"^(?:msgctxt {_STRINGS})?msgid {_STRINGS}msgstr {_STRINGS}", re.MULTILINE)


def current_language() -> str:
    return _language.get()


def set_language(language: str) -> None:
    _language.set(language)


@contextmanager
def use_language(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def read_po(path: Path) -> dict[tuple[str, str], str]:
    """Translations by (context, message)."""
    entries = _ENTRY.findall(path.read_text("utf-8") + "\n")
    return {(_unquote(context), _unquote(message)): _unquote(text) for context, message, text in entries}


def _unquote(lines: str) -> str:
    joined = lines.rstrip("\n").replace('"\n"', "")
    return str(json.loads(joined)) if "\\" in joined else joined[1:-1]


class Catalogue(gettext.NullTranslations):
    """Every `<folder>/<language>/*.po`, answering in the current language."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder = folder
        self._loaded: dict[str, dict[tuple[str, str], str]] = {}

    def gettext(self, message: str) -> str:
        return self.pgettext("", message)

    def pgettext(self, context: str, message: str) -> str:
        language = _language.get()
        if language not in self._loaded:
            files = sorted((self._folder / language).glob("*.po"))
            self._loaded[language] = {key: text for file in files for key, text in read_po(file).items()}
        return (message and self._loaded[language].get((context, message))) or message


_ = Catalogue(Path(__file__).parent / "locale").gettext


def N_(message: str) -> str:
    """Mark a message that is translated later, where it is shown."""
    return message
