"""What one Word paragraph says, with its indices, symbols, equations and pictures."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from docx.oxml.ns import qn

from examadmin.domain.banks.questions import Picture
from examadmin.i18n import _
from examadmin.readers.questions.markup import bracketed, lowered, raised
from examadmin.readers.questions.pictures import PictureError, picture_from_bytes
from examadmin.readers.questions.word.numbering import Node, value

# The Symbol font draws Greek letters and signs in the places of other characters.
_SYMBOL_FONT = dict(
    zip(
        "abcdefghijklmnopqrstuvwxyzDFGLPQSWY-\xa3\xb3\xb0\xb1\xb4\xb8\xb9\xbb\xd7\xd6\xa5\xae\xc6",
        "αβχδεφγηιϕκλμνοπθρστυϖωξψζΔΦΓΛΠΘΣΩΨ−≤≥°±×÷≠≈·√∞→Ø",
        strict=True,
    )
)
_SPACES = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_UNREAD = {"pPr", "rPr", "del", "moveFrom", "Fallback", "instrText"}


def local_name(node: Node) -> str:
    return str(node.tag).rpartition("}")[2]


@dataclass
class ParagraphText:
    parts: Mapping[str, Any]  # of the document, by relationship id
    pictures: list[Picture] = field(default_factory=list)
    losses: list[str] = field(default_factory=list)
    runs: list[tuple[str, bool]] = field(default_factory=list)  # each text, and whether it is bold

    def read(self, node: Node) -> str:
        name = local_name(node)
        if name in _UNREAD:
            return ""
        if name == "t":
            return str(node.text or "")
        if name == "r":
            return self._run(node)
        if name == "sym":
            return self._symbol(node)
        if name == "oMath":
            text = _equation(node)
            self.losses.append(
                _("An equation is kept as text: {text}. Check how it reads.").format(text=text)
            )
            return text
        if name in ("drawing", "pict"):
            self._drawing(node)
        elif name == "object":
            self.losses.append(_("An embedded equation or object is not kept. Retype it as text."))
        elif name in ("footnoteReference", "endnoteReference"):
            self.losses.append(_("A footnote is not kept."))
        else:
            return _SPACES.get(name) or "".join(map(self.read, node))
        return ""

    def _run(self, run: Node) -> str:
        text = "".join(map(self.read, run))
        if value(run, "rPr/rFonts", "ascii") == "Symbol":
            text = "".join(_from_symbol_font(ord(character)) for character in text)
        bold = run.find(f"{qn('w:rPr')}/{qn('w:b')}") is not None and value(run, "rPr/b") not in (
            "0",
            "false",
        )
        script = {"superscript": raised, "subscript": lowered}.get(value(run, "rPr/vertAlign"), str)
        self.runs.append((text, bold))
        return str(script(text))

    def _symbol(self, node: Node) -> str:
        code = str(node.get(qn("w:char"), ""))
        if node.get(qn("w:font")) == "Symbol" and len(code) == 4 and not code.strip("0123456789abcdefABCDEF"):
            character = _from_symbol_font(int(code, 16))
            if character.isascii() or character in _SYMBOL_FONT.values():
                return character
        self.losses.append(_("A symbol from a special font is not kept. Retype it."))
        return ""

    def _drawing(self, node: Node) -> None:
        links = [
            each.get(qn("r:embed")) or each.get(qn("r:id")) for each in node.iter("{*}blip", "{*}imagedata")
        ]
        parts = [self.parts[link] for link in links if link in self.parts]
        if not parts:
            self.losses.append(_("A drawing or text box is not kept. Insert it as a picture."))
        for part in parts:
            try:
                self.pictures.append(picture_from_bytes(str(part.partname), part.blob))
            except PictureError as error:
                self.losses.append(str(error))


def _from_symbol_font(code: int) -> str:
    character = chr(code - 0xF000 if 0xF020 <= code <= 0xF0FF else code)
    return _SYMBOL_FONT.get(character, character)


def _equation(node: Node) -> str:
    """Office Math written on one line."""
    name = local_name(node)
    if name == "t":
        return str(node.text or "")
    if name.endswith("Pr"):
        return ""
    children = [(local_name(child), _equation(child)) for child in node]
    part = dict(children)
    body = part.get("e", "")
    match name:
        case "f":
            return f"{bracketed(part.get('num', ''))}/{bracketed(part.get('den', ''))}"
        case "sSup" | "sSub" | "sSubSup":
            return body + lowered(part.get("sub", "")) + raised(part.get("sup", ""))
        case "rad":
            return f"{raised(part.get('deg', ''))}√{bracketed(body)}"
        case "d":
            inside = ", ".join(text for tag, text in children if tag == "e")
            return _sign(node, "begChr", "(") + inside + _sign(node, "endChr", ")")
        case "nary":
            limits = lowered(part.get("sub", "")) + raised(part.get("sup", ""))
            return f"{_sign(node, 'chr', '∫')}{limits} {body}"
        case "func":
            return f"{part.get('fName', '')} {body}"
    return "".join(text for _tag, text in children)


def _sign(node: Node, tag: str, default: str) -> str:
    found = node.find(f"*/{qn(f'm:{tag}')}")
    return default if found is None else str(found.get(qn("m:val"), default))
