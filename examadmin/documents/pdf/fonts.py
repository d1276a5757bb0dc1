"""The bundled font, and text made fit for it: reportlab prints a missing glyph as nothing."""

import re
import threading
import unicodedata
import zlib
from collections.abc import Iterable
from functools import lru_cache
from html import escape
from typing import Any, NamedTuple

from reportlab import rl_config
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from examadmin.resources import PACKAGE

REGULAR = "LiberationSerif-Regular"
BOLD = "LiberationSerif-Bold"
ITALIC = "LiberationSerif-Italic"
BOLD_ITALIC = "LiberationSerif-BoldItalic"

_LOOK_ALIKES = {
    "⌀": "Ø", "∅": "Ø", "∛": "³√", "∜": "⁴√", "⋅": "·", "\u2011": "-", "⇒": "→", "⇐": "←", "⇔": "↔",
    "⟶": "→", "⩽": "≤", "⩾": "≥", "∗": "*", "∼": "~", "∣": "|", "⨯": "×", "✕": "×", "✗": "×", "✓": "√",
    "✔": "√", "☐": "□", "⊥": "┴", "∥": "||", "⟨": "‹", "⟩": "›", "⋯": "…", "\t": " ",
}  # fmt: skip
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢᵣᵤᵥⱼ"
_TAGS = {0: "{}", 1: '<super rise="35%" size="70%">{}</super>', -1: '<sub rise="18%" size="70%">{}</sub>'}
_SCRIPTS = re.compile(f"([{_RAISED}]+)|([{_LOWERED}]+)")
_BETWEEN_INITIALS = re.compile(r"(?<=\b[A-ZА-ЯҐЄІЇ]\.) (?=[A-ZА-ЯҐЄІЇ]\.)")
_POWER = re.compile(r"(?<=[^\W\d_])\^(-?\d+(?:[.,]\d+)?)")
_LINE_BREAK = re.compile(r"\r\n|[\n\r\v\f\x85\u2028\u2029]")


def _register() -> frozenset[str]:
    fonts = [TTFont(name, PACKAGE / "fonts" / f"{name}.ttf") for name in (REGULAR, BOLD, ITALIC, BOLD_ITALIC)]
    for font in fonts:
        pdfmetrics.registerFont(font)
    pdfmetrics.registerFontFamily(REGULAR, REGULAR, BOLD, ITALIC, BOLD_ITALIC)
    # ASCII85 is encoded in pure Python, and only makes the file larger.
    rl_config.useA85 = 0
    common = set.intersection(*(set(font.face.charToGlyph) for font in fonts))
    return frozenset(character for character in map(chr, common) if not _is_invisible(character)) | {"\n"}


def _is_invisible(character: str) -> bool:
    return unicodedata.category(character) in ("Cc", "Cf") or "\ufe00" <= character <= "\ufe0f"


_GLYPHS = _register()
_PLAIN = _GLYPHS - set(_RAISED + _LOWERED)


class FormCanvas(Canvas):
    """A canvas that names no font but ours, and may be used from several threads."""

    _saving = threading.Lock()

    def __init__(self, *args: Any, **settings: Any) -> None:
        super().__init__(*args, **{**settings, "initialFontName": REGULAR})
        self.setCreator("examadmin")

    def showPage(self) -> None:
        super().showPage()
        # Left to reportlab, every page would wait for `save` uncompressed, at ten times the size.
        page = self._doc.Pages.pages[-1]  # type: ignore[attr-defined]
        packed = PDFDictionary({"Filter": PDFArray([PDFName("FlateDecode")])})
        page.Contents, page.stream = PDFStream(packed, zlib.compress(page.stream.encode())), None

    def save(self) -> None:
        # Cutting the subset moves a read position that all documents share.
        with self._saving:
            super().save()


class Run(NamedTuple):
    """Printable text on one level: 1 is a superscript, -1 a subscript."""

    text: str
    level: int = 0


def printable(text: str) -> str:
    """Text of which every character prints: itself, a look-alike, or its code as `[U+4E2D]`."""
    if _GLYPHS.issuperset(text):
        return text
    lines = _LINE_BREAK.split(unicodedata.normalize("NFC", text))
    return "\n".join("".join(map(_substitute, line)) for line in lines)


@lru_cache(maxsize=1024)
def _substitute(character: str) -> str:
    if character in _GLYPHS:
        return character
    if character in _LOOK_ALIKES:
        return _LOOK_ALIKES[character]
    if _is_invisible(character):
        return ""
    simpler = unicodedata.normalize("NFKC", character)
    if not _GLYPHS.issuperset(simpler):
        return f"[U+{ord(character):04X}]"
    return f"^{simpler}" if character in _RAISED else simpler


def is_plain(text: str) -> bool:
    """Whether the text can be drawn as it is, on one line."""
    return _PLAIN.issuperset(text) and "\n" not in text


def runs(text: str) -> list[Run]:
    """The text by levels, so that `хв⁻¹` prints although the font has no raised minus."""
    found = []
    # Lines do not break at a no-break space, and reportlab writes it to the file as an ordinary one.
    for index, piece in enumerate(_SCRIPTS.split(_BETWEEN_INITIALS.sub("\u00a0", text))):
        level = (0, 1, -1)[index % 3]
        if piece:
            found.append(Run(printable(unicodedata.normalize("NFKC", piece) if level else piece), level))
    return found


def unit_runs(text: str) -> list[Run]:
    """A value with its unit, whose power is raised, as in `275 МПа^0,5`."""
    found: list[Run] = []
    for index, piece in enumerate(_POWER.split(text)):
        found += [Run(piece.replace("-", "−"), 1)] if index % 2 else runs(piece)
    return found


def markup(text: str) -> str:
    """Users' text as markup for a reportlab paragraph: escaped, printable, with its line breaks."""
    return runs_markup(runs(text))


def runs_markup(pieces: Iterable[Run]) -> str:
    escaped = "".join(_TAGS[run.level].format(escape(run.text, quote=False)) for run in pieces)
    return escaped.replace("\n", "<br/>")


def text_width(text: str, size: float, font: str = REGULAR) -> float:
    return float(pdfmetrics.stringWidth(text, font, size))
