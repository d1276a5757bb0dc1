from pathlib import Path

import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import print_json, print_table, report, wants_json
from examadmin.cli.parameters import FILE
from examadmin.i18n import LANGUAGES, N_, _


@top_command(
    "summary",
    help=N_("Show a group's results across assessments, with a ranking and the debts."),
    example="examadmin summary АІ-21\nexamadmin summary АІ-21 -o summary.xlsx",
)
@click.argument("group")
@click.option("-o", "--output", type=FILE, help=N_("Write the summary sheet to this .pdf or .xlsx file."))
@click.option(
    "--form-lang", type=click.Choice(LANGUAGES), default="uk", help=N_("The language of the document.")
)
def command(group: str, output: Path | None, form_lang: str) -> None:
    if output:
        from examadmin.files import write_file
        from examadmin.services.exports.building import export_summary

        write_file(output, export_summary(open_office(), group, output.suffix[1:].lower(), form_lang).data)
        report(_("Written: {path}").format(path=output), {"file": output})
    else:
        _show(group)


def _show(group: str) -> None:
    from examadmin.cli.seats import student_data
    from examadmin.domain.wording import mark_wording
    from examadmin.services.summary import group_summary

    summary = group_summary(open_office(), group)
    names = [assessment.name for assessment in summary.assessments]
    rows = [(row, [seat.result.points if seat else None for seat in row.seats]) for row in summary.rows]
    if wants_json():
        print_json(
            [
                student_data(row.student)
                | {
                    "points": dict(zip(names, points, strict=True)),
                    "mean": row.mean,
                    "rank": row.rank,
                    "debts": row.debts,
                }
                for row, points in rows
            ]
        )
        return
    print_table(
        [_("Student"), *names, _("Mean points"), _("Rank"), _("Debts")],
        [
            (row.student.name, *points, mark_wording(row.mean), row.rank, ", ".join(row.debts))
            for row, points in rows
        ],
        empty=_("There are no students yet. Import a roster."),
    )
