"""Readable output on a console that lacks some letters: cp866 has no і, ґ or «, and cp1251 has no Greek."""

import codecs
import io
import sys
import unicodedata

_STAND_INS = {
    **dict(zip("іІґҐєЄїЇ", "iIгГеЕiI", strict=True)),
    **dict.fromkeys("«»“”„″", '"'),
    **dict.fromkeys("’‘ʼ′", "'"),
    **dict.fromkeys("–—−‑─", "-"),
    **dict.fromkeys("·•⋅", "*"),
    **{"×": "x", "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+-", "→": "->", "⁄": "/", "°": "deg"},
    **{"√": "sqrt", "⌀": "d", "λ": "lambda", "✓": "+", "✗": "x", "⁻": "^-", "²": "^2", "³": "^3"},
}


def prepare_console() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_handler_for(stream.encoding))


def _handler_for(encoding: str) -> str:
    """Register an error handler, and give its name. A code page's errors do not say which page it is."""

    def replace(error: UnicodeError) -> tuple[str, int]:
        if not isinstance(error, UnicodeEncodeError):
            raise error
        missing = error.object[error.start : error.end]
        return "".join(_stand_in(letter, encoding) for letter in missing), error.end

    name = f"examadmin-{encoding}"
    codecs.register_error(name, replace)
    return name


def _stand_in(letter: str, encoding: str) -> str:
    bare = "".join(part for part in unicodedata.normalize("NFKD", letter) if not unicodedata.combining(part))
    name = unicodedata.name(bare[0], "") if bare else ""
    spelled = name.split()[-1].lower() if name.startswith("GREEK") else bare
    text = _STAND_INS.get(letter, spelled.title() if letter.isupper() else spelled)
    return text.encode(encoding, "backslashreplace").decode(encoding)
