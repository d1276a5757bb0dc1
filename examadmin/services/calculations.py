"""Calculations without a database: worked solutions, checked tables and lists of variants."""

from pathlib import Path

from examadmin.errors import InputError
from examadmin.files import write_file
from examadmin.i18n import _, use_language
from reference_solver import Solution


def save_solution(solution: Solution, path: Path, language: str, *, designation: str, variant: str) -> None:
    from examadmin.documents.solution.frame import TitleBlock
    from examadmin.documents.solution.worked import Worked, solutions_pdf

    with use_language(language):
        title = solution.method.title
        subtitle = _("Variant No. {number}").format(number=variant) if variant else ""
        data = solutions_pdf([Worked(solution, TitleBlock(title, designation), subtitle)], title)
    write_file(path, data)
