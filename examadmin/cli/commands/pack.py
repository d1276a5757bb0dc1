from pathlib import Path
from typing import Any

import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.methods import form_language_option
from examadmin.cli.output import report, warn
from examadmin.cli.parameters import FILE, assessment_argument, attempt_option, group_option
from examadmin.i18n import N_, _


@top_command(
    "pack",
    help=N_("Write all the documents of an assessment to a folder."),
    example="examadmin pack exam documents",
)
@assessment_argument
@click.argument("folder", metavar="DIR", type=FILE)
@group_option
@attempt_option
@form_language_option
def command(name: str, folder: Path, **options: Any) -> None:
    from examadmin.services.exports.building import ExportOptions, export_pack
    from examadmin.services.exports.saving import save_export

    pack = export_pack(open_office(), name, ExportOptions(**options))
    paths = [folder / export.file_name for export in pack.exports]
    for export, path in zip(pack.exports, paths, strict=True):
        warn(save_export(export, path))
    warn(pack.skipped)
    skipped = [{"document": document, "reason": reason} for document, reason in pack.skipped]
    lines = [_("Written: {path}").format(path=path) for path in paths]
    report("\n".join(lines), {"paths": paths, "skipped": skipped})
