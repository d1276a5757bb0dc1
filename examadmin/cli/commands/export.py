from pathlib import Path
from typing import Any

import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import print_json, print_table, report, wants_json, warn
from examadmin.cli.parameters import FILE, assessment_argument, attempt_option, date_option, group_option
from examadmin.i18n import LANGUAGES, N_, _


@top_command(
    "export",
    help=N_(
        "Print a document of an assessment: tickets, statement, protocol and others.\n\n"
        "Without DOCUMENT, list those that the assessment has. The ending of the file name picks the format."
    ),
    example="examadmin export exam tickets -o tickets.pdf --per-page 2\n"
    "examadmin export exam statement -o statement.xlsx --group АІ-21",
)
@assessment_argument
@click.argument("document", required=False)
@click.option(
    "-o", "--output", type=FILE, help=N_("The file or folder to write to; by default, the current folder.")
)
@group_option
@click.option("--student", help=N_("Print for this student alone: record book, e-mail or name."))
@attempt_option
@click.option(
    "--blank", is_flag=True, help=N_("A form for the pen: tickets without names, lists without marks.")
)
@click.option("--per-page", type=click.IntRange(1, 2), default=1, help=N_("Tickets to a page."))
@click.option("--reason", default="", help=N_("Why an individual sheet is issued."))
@date_option("--valid-until", "valid_until", help=N_("The last day of an individual sheet."))
@click.option(
    "--form-lang",
    "language",
    type=click.Choice(LANGUAGES),
    default="uk",
    help=N_("The language of the forms; by default Ukrainian."),
)
def command(name: str, document: str | None, output: Path | None, **options: Any) -> None:
    from examadmin.services.exports.building import ExportOptions, export_document
    from examadmin.services.exports.saving import save_export

    if document is None:
        _list_documents(name)
        return
    target = output or Path()
    format = None if target.is_dir() else target.suffix.lower().removeprefix(".")
    export = export_document(open_office(), name, document, format, ExportOptions(**options))
    path = target / export.file_name if format is None else target
    warn(save_export(export, path))
    report(_("Written: {path}").format(path=path), {"document": export.document, "path": path})


def _list_documents(name: str) -> None:
    from examadmin.services.exports.registry import available_documents
    from examadmin.services.views import view

    documents = available_documents(view(open_office(), name))
    if wants_json():
        print_json(
            [{"id": each.id, "title": _(each.title), "formats": list(each.builders)} for each in documents]
        )
    else:
        rows = [(each.id, _(each.title), ", ".join(each.builders)) for each in documents]
        print_table([_("Document"), _("What it is"), _("Formats")], rows)
