"""A part that is only marked: a note, drawings, or other work that the program never sees."""

from examadmin.domain.parts.behaviour import PartBehaviour
from examadmin.domain.templates import PartKind


class MarkPart(PartBehaviour):
    """It has no papers and no answers, and a column for its mark is all that it needs."""

    kind = PartKind.MARK
