from pathlib import Path
from typing import TYPE_CHECKING

import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.methods import form_language_option
from examadmin.cli.output import print_json, print_table, wants_json
from examadmin.cli.parameters import FILE
from examadmin.cli.printing import format_of, save_and_report
from examadmin.i18n import N_, _, pgettext

if TYPE_CHECKING:
    from examadmin.domain.reports.summary import GroupSummary, SummaryRow


@top_command(
    "summary",
    help=N_("A group's grades in all its assessments, with the ranking and the debtors."),
    example="examadmin summary АІ-21\nexamadmin summary АІ-21 -o summary.pdf",
)
@click.argument("group")
@click.option("-o", "--output", type=FILE, help=N_("Write the summary sheet to this PDF or XLSX file."))
@form_language_option
def command(group: str, output: Path | None, language: str) -> None:
    from examadmin.services.results.summary import group_summary

    if output is not None:
        from examadmin.services.exports.building import export_summary

        save_and_report(export_summary(open_office(), group, format_of(output), language), output)
        return
    summary = group_summary(open_office(), group)
    if wants_json():
        print_json([_row_data(summary, row) for row in summary.rows])
    else:
        _print_rows(summary)


def _row_data(summary: "GroupSummary", row: "SummaryRow") -> dict[str, object]:
    from examadmin.cli.seats import student_data

    points = {
        assessment.name: seat.result.points if seat else None
        for assessment, seat in zip(summary.assessments, row.seats, strict=True)
    }
    return {
        **student_data(row.student),
        "points": points,
        "mean": row.mean,
        "rank": row.rank,
        "debts": row.debts,
    }


def _print_rows(summary: "GroupSummary") -> None:
    from examadmin.domain.reports.wording import mark_wording, outcome_wording

    headers = [
        pgettext("form", "Full name"),
        *(assessment.name for assessment in summary.assessments),
        pgettext("form", "Mean"),
        pgettext("form", "Rank"),
        pgettext("form", "Not passed"),
    ]
    rows = [
        [
            row.student.name,
            *(outcome_wording(seat) if seat else "" for seat in row.seats),
            mark_wording(row.mean),
            row.rank,
            ", ".join(row.debts),
        ]
        for row in summary.rows
    ]
    print_table(headers, rows, empty=_("The group has no students."))
