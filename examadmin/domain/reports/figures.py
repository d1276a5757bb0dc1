"""Statistics as labelled figures and table rows, for the terminal, the browser and the report alike."""

from fractions import Fraction

from examadmin.domain.reports.statistics import QuestionStatistics, Statistics
from examadmin.domain.reports.wording import mark_wording
from examadmin.i18n import _


def headline(figures: Statistics) -> list[tuple[str, str]]:
    def shown(value: float | None, percent: bool = False) -> str:
        if value is None:
            return "—"
        return (
            f"{mark_wording(Fraction(round(value * 1000), 10))}%"
            if percent
            else mark_wording(Fraction(value))
        )

    return [
        (_("Graded"), f"{figures.graded} / {figures.listed}"),
        (_("Mean points"), shown(figures.mean)),
        (_("Pass rate"), shown(figures.pass_rate, percent=True)),
        (_("Quality rate"), shown(figures.quality_rate, percent=True)),
        (_("Cronbach's alpha"), shown(figures.alpha)),
    ]


def question_headers() -> list[str]:
    return [
        "№",
        _("Question"),
        _("Answers"),
        _("Facility"),
        _("Discrimination"),
        _("Key"),
        _("Chosen"),
        _("Remarks"),
    ]


def question_row(question: QuestionStatistics, text: str) -> list[str | float | None]:
    shares = [
        None if share is None else round(share, 2) for share in (question.facility, question.discrimination)
    ]
    chosen = " ".join(f"{letter}:{count}" for letter, count in question.options.items())
    return [question.number, text, question.answers, *shares, question.key, chosen, question.remark]
