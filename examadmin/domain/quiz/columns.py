"""The places on a test's form as columns to fill in."""

from examadmin.domain.assessment import Assessment
from examadmin.domain.marks.entry_columns import EntryColumn
from examadmin.domain.marks.ledger import Kind
from examadmin.domain.quiz.keys import quiz_part
from examadmin.i18n import _

WHOLE_FORM = "*"


def form_length(assessment: Assessment) -> int:
    papers = assessment.papers.values() if quiz_part(assessment) else ()
    return max((paper.length for paper in papers), default=0)


def question_columns(assessment: Assessment) -> list[EntryColumn]:
    """A column per place on a test's form, and one for all of them in a line."""
    part = quiz_part(assessment)
    if part is None:
        return []
    places = map(str, range(1, form_length(assessment) + 1))
    columns = [EntryColumn(place, Kind.ANSWERS, part, place, _("Question")) for place in places]
    names = ("Відповіді", "Відповідь", "Answers", "Тест", "Test")
    title = _("Or all the answers in one line")
    whole = EntryColumn(_("Answers"), Kind.ANSWERS, part, WHOLE_FORM, title, aliases=names, holds="text")
    return [*columns, whole]
