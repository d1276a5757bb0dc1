"""HTML and Markdown as plain text."""

import re
from dataclasses import dataclass
from html.parser import HTMLParser

from examadmin.i18n import _

_RAISED = dict(zip("0123456789+-−–=()n", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁼⁽⁾ⁿ", strict=True))
_LOWERED = dict(zip("0123456789", "₀₁₂₃₄₅₆₇₈₉", strict=True))
_BLOCKS = {"p", "div", "br", "li", "tr", "h1", "h2", "h3", "h4", "h5", "h6", "pre", "blockquote"}
_MEDIA = {"audio", "video", "iframe", "object", "embed", "svg", "math"}
_KNOWN_TAG = re.compile(r"</(?:p|div|b|i|u|em|strong|span|sub|sup|a|li|td)>|<(?:br|img)\b|&#?\w+;", re.I)
_EMPHASIS = re.compile(r"(?<![\w*\\)])(\*{1,3})(?=[^\s*])([^*]{1,2000})(?<=[^\s\\])\1(?![\w*])")
_SCRIPT = re.compile(r"<(sub|sup)>([^<]{0,100})</\1>")


def raised(text: str) -> str:
    return _script(text, _RAISED, "^")


def lowered(text: str) -> str:
    return _script(text, _LOWERED, "_")


def _script(text: str, glyphs: dict[str, str], sign: str) -> str:
    core = text.strip()
    if all(character in glyphs for character in core):
        return "".join(glyphs.get(character, character) for character in text)
    return text.replace(core, sign + bracketed(core))


def bracketed(text: str) -> str:
    return text if text.isalnum() else f"({text})"


def plain_markdown(text: str) -> str:
    """Drops emphasis, and leaves alone the asterisks of `a*b*c`."""
    if not re.search(r"[*_<\\]", text):
        return text
    for _depth in range(2):
        text = _EMPHASIS.sub(r"\2", text)
    text = _SCRIPT.sub(lambda found: (raised if found[1] == "sup" else lowered)(found[2]), text)
    return re.sub(r"\\([_*.#>\[\]-])", r"\1", text)


def bold_spans(text: str) -> list[str]:
    return [found[2] for found in _EMPHASIS.finditer(text) if len(found[1]) > 1]


def looks_like_html(text: str) -> bool:
    return bool(_KNOWN_TAG.search(text))


@dataclass(frozen=True)
class PlainText:
    text: str
    images: tuple[tuple[str, str], ...] = ()  # address and description
    losses: tuple[str, ...] = ()


def plain_html(html: str) -> PlainText:
    parser = _Flattener()
    # The standard parser asserts on a malformed marked section.
    parser.feed(html.replace("<![", "&lt;!["))
    parser.close()
    lines = (" ".join(line.split()) for line in "".join(map("".join, parser.levels)).split("\n"))
    return PlainText("\n".join(filter(None, lines)), tuple(parser.images), tuple(parser.losses))


class _Flattener(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.levels: list[list[str]] = [[]]  # one more for each open <sub> or <sup>
        self.images: list[tuple[str, str]] = []
        self.losses: list[str] = []
        self.hidden = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name: value or "" for name, value in attrs}
        self.hidden = tag in ("script", "style")
        if tag in _BLOCKS:
            self.levels[-1].append("\n")
        elif tag in ("sub", "sup"):
            self.levels.append([])
        elif tag == "img":
            self.images.append((values.get("src", ""), values.get("alt", "")))
        elif tag == "table":
            self.losses.append(_("A table is kept as lines of text. Check how it reads."))
        elif tag in _MEDIA or (tag == "a" and values.get("href")):
            target = values.get("href") or values.get("src") or f"<{tag}>"
            self.losses.append(
                _("A link or embedded object is not kept: {target}").format(target=target[:99])
            )

    def handle_endtag(self, tag: str) -> None:
        self.hidden = False
        if tag in _BLOCKS:
            self.levels[-1].append("\n")
        elif tag in ("td", "th"):
            self.levels[-1].append(" ")
        elif tag in ("sub", "sup") and len(self.levels) > 1:
            script = "".join(self.levels.pop())
            self.levels[-1].append(raised(script) if tag == "sup" else lowered(script))

    def handle_data(self, data: str) -> None:
        if not self.hidden:
            self.levels[-1].append(data.replace("\n", " "))
