"""Reading back what was typeset."""

import cmath
import math
from io import BytesIO

from pypdf import PdfReader
from reportlab.pdfbase.pdfmetrics import stringWidth

from examadmin.documents.solution.boxes import Letters, marks


def pdf_pages(data):
    """Each page's text, with single spaces."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(data)).pages]


def letters(box):
    return [(x, y, mark) for x, y, mark in marks(box, 0, 0) if isinstance(mark, Letters)]


def strokes(box):
    """The points of each line and curve."""
    found = marks(box, 0, 0)
    return [
        [(x + dx, y + dy) for dx, dy in mark.points] for x, y, mark in found if not isinstance(mark, Letters)
    ]


def characters(box):
    return "".join(mark.text for _x, _y, mark in letters(box))


def corners(x, y, mark):
    width, turn = stringWidth(mark.text, mark.font, mark.size), cmath.rect(1, math.radians(mark.angle))
    points = [complex(x, y) + complex(dx, dy * mark.size) * turn for dx in (0, width) for dy in (-0.2, 0.68)]
    return [(point.real, point.imag) for point in points]


def ink(box):
    """Points on the outline of everything that the box prints."""
    return [
        point for outline in (*strokes(box), *(corners(*each) for each in letters(box))) for point in outline
    ]
