from pathlib import Path

import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import report
from examadmin.cli.parameters import FILE
from examadmin.i18n import N_, _


@top_command(
    "backup",
    help=N_(
        "Save the whole database to one file.\n\n"
        "It is safe while others work. Given a folder, it names the file by the date and time."
    ),
    example="examadmin backup june.backup",
)
@click.argument("file", type=FILE)
@click.option("--replace", is_flag=True, help=N_("Overwrite an earlier backup of the same name."))
def command(file: Path, replace: bool) -> None:
    from examadmin.services.core.backups import back_up

    saved = back_up(open_office(), file, replace=replace)
    data = {"file": saved.file, **saved.contents._asdict()}
    message = _(
        "Backup saved to {file}. Students: {students}, assessments: {assessments}, ledger entries: {entries}."
    )
    report(message.format(**data), data)
