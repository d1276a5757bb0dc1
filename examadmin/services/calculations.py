"""Calculations without a database: worked solutions, checked tables and lists of variants."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

from examadmin.domain.feedback import StudentSheet
from examadmin.domain.names import clean_text
from examadmin.errors import InputError, NotFoundError, Problem, suggestion
from examadmin.files import write_file
from examadmin.i18n import _, use_language
from examadmin.readers.entries import Column, Entries, EntryRow, read_entries
from examadmin.readers.source import ReadOptions, Source
from reference_solver import (
    Method,
    Policy,
    SheetResult,
    Solution,
    check,
    list_methods,
    read_givens,
    starter_method,
)
from reference_solver.errors import GivenError
from reference_solver.givens import read_given
from reference_solver.model import Value

# Comparing every sheet with every variant takes the square of their number.
_ALL_COMPARED = 100
_NEIGHBOURS = 10


class CheckedRow(NamedTuple):
    row: EntryRow
    label: int | str
    """The row's number; its place, where several sheets of a workbook have that number."""
    givens: dict[str, Value]
    result: SheetResult

    def as_sheet(self) -> StudentSheet:
        who = self.row.who
        student = who.name or who.record_book or who.email or _("Row {number}").format(number=self.label)
        return StudentSheet(
            clean_text(student), str(self.label), self.givens, self.result, details=self.row.extra
        )


class CheckedTable(NamedTuple):
    rows: list[CheckedRow]
    notices: list[Problem]


def check_table(
    method: Method, source: Source, options: ReadOptions, policy: Mapping[str, Any]
) -> CheckedTable:
    """`policy` is as `Policy.from_data` reads it. A table with a bad given is refused whole."""
    rules = Policy.from_data(policy)
    rules.validate(method)
    entries = _read_table(method, source, options)
    givens = [_givens_of(method, row, entries) for row in entries.rows]
    entries.refuse_problems()
    answers = [
        {name: c.text for name, c in row.cells.items() if name in method.steps} for row in entries.rows
    ]
    distinct = len({row.number for row in entries.rows}) == len(entries.rows)
    labels: list[int | str] = [row.number if distinct else row.place for row in entries.rows]
    checked = []
    for index, (row, compared) in enumerate(zip(entries.rows, _compared_rows(answers), strict=True)):
        others = {labels[other]: givens[other] for other in compared}
        try:
            result = check(method, givens[index], answers[index], rules, others)
            checked.append(CheckedRow(row, labels[index], givens[index], result))
        except GivenError as error:
            _report(entries, row, error)
    entries.refuse_problems()
    return CheckedTable(checked, [*entries.notices, *_notices(method, entries)])


def _read_table(method: Method, source: Source, options: ReadOptions) -> Entries:
    quantities = [*method.givens.values(), *(step for step in method.steps.values() if not step.hidden)]
    columns = [Column(each.name, holds="text" if each.is_text else "number") for each in quantities]
    entries = read_entries(source, columns, options, by_student=False)
    if not any(key in method.steps for key in entries.keys):
        message = _("{file} has no column of answers. Name the columns by the steps: {steps}.")
        raise InputError(
            message.format(file=source.name, steps=", ".join(step.name for step in method.asked))
        )
    if not entries.rows:
        raise InputError(_("{file} has no rows of answers under its header.").format(file=source.name))
    return entries


def _givens_of(method: Method, row: EntryRow, entries: Entries) -> dict[str, Value]:
    """Whether a given that is left out was needed, only the check can tell."""
    found: dict[str, object] = {}
    for name, given in method.givens.items():
        try:
            if name in row.cells and (value := read_given(given, row.cells[name].text)) is not None:
                found[name] = value
        except GivenError as error:
            _report(entries, row, error)
    lacking = any(given.required and name not in found for name, given in method.givens.items())
    if lacking and method.variants and row.paper:
        found["variant"] = row.paper.text
    try:
        return read_givens(method, found, partial=True)
    except GivenError as error:
        _report(entries, row, error)
        return {}


def _report(entries: Entries, row: EntryRow, error: GivenError) -> None:
    if cell := row.paper if error.name == "variant" else row.cells.get(error.name):
        entries.problems.append(Problem(cell.place, str(error)))
    else:
        remedy = _("Add a column headed {name}.").format(name=error.name)
        entries.problems.append(Problem(entries.file, f"{error} {remedy}"))


def _compared_rows(answers: Sequence[Mapping[str, str]]) -> Iterator[Sequence[int]]:
    """For each row, those whose variants its answers are tried against."""
    alike = defaultdict(list)
    for index, own in enumerate(answers):
        alike[tuple(own.values())].append(index)
    for index, own in enumerate(answers):
        reach = len(answers) if len(answers) <= _ALL_COMPARED else _NEIGHBOURS
        near = range(max(index - reach, 0), min(index + reach + 1, len(answers)))
        yield [*near, *alike[tuple(own.values())][:_NEIGHBOURS]]


def _notices(method: Method, entries: Entries) -> Iterator[Problem]:
    absent = [
        name for name in (*method.givens, *(step.name for step in method.asked)) if name not in entries.keys
    ]
    for header in entries.rows[0].extra:
        if nearest := suggestion(header, absent):
            yield Problem(
                entries.file, _("The column “{header}” is not checked.").format(header=header) + nearest
            )
    if len(entries.rows) > _ALL_COMPARED:
        message = _(
            "In a table of more than {limit} rows, borrowed answers are looked for only among "
            "neighbouring rows and rows with the very same answers."
        )
        yield Problem(entries.file, message.format(limit=_ALL_COMPARED))


def save_feedback(rows: Sequence[CheckedRow], title: str, path: Path, language: str) -> None:
    """As a workbook if the name ends in .xlsx, and otherwise as PDF."""
    with use_language(language):
        sheets = [row.as_sheet() for row in rows]
        if path.suffix.lower() == ".xlsx":
            from examadmin.documents.feedback.xlsx import feedback_xlsx

            data = feedback_xlsx(sheets, title)
        else:
            from examadmin.documents.feedback.pdf import feedback_pdf

            data = feedback_pdf(sheets, title)
    write_file(path, data)


def save_solution(solution: Solution, path: Path, language: str, *, designation: str, variant: str) -> None:
    from examadmin.documents.solution.frame import TitleBlock
    from examadmin.documents.solution.worked import Worked, solutions_pdf

    with use_language(language):
        title = solution.method.title
        subtitle = _("Variant No. {number}").format(number=variant) if variant else ""
        data = solutions_pdf([Worked(solution, TitleBlock(title, designation), subtitle)], title)
    write_file(path, data)


def save_variants(method: Method, variants: Sequence[Mapping[str, Value]], path: Path, language: str) -> None:
    from examadmin.documents.variants import variants_xlsx

    with use_language(language):
        data = variants_xlsx(method, variants)
    write_file(path, data)


def start_method(path: Path, like: str | None) -> None:
    """Write the small example, or a copy of a built-in method."""
    if path.exists():
        raise InputError(_("{path} already exists. Choose another name.").format(path=path))
    write_file(path, (_built_in_text(like) if like else starter_method()).encode())


def _built_in_text(name: str) -> str:
    known = [summary.id for summary in list_methods()]
    if name not in known:
        raise NotFoundError(
            _("There is no built-in method “{name}”.").format(name=name) + suggestion(name, known)
        )
    return (files("reference_solver") / "methods" / f"{name}.toml").read_text("utf-8")
