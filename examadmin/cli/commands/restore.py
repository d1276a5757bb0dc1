from pathlib import Path

import click

from examadmin.cli.base import open_office, top_command
from examadmin.cli.output import report, warn
from examadmin.cli.parameters import FILE
from examadmin.i18n import N_, _


@top_command(
    "restore",
    help=N_("Fill a database from a backup.\n\nThis also moves data between SQLite and PostgreSQL."),
    example="examadmin restore june.backup --db restored.db",
)
@click.argument("file", type=FILE)
@click.option("--replace", is_flag=True, help=N_("Replace the data in the database, after backing it up."))
def command(file: Path, replace: bool) -> None:
    from examadmin.services.core.backups import restore

    created, contents, replaced = restore(open_office(create=True), file, replace=replace)
    if replaced:
        warn([_("The data that was replaced is in {file}.").format(file=replaced)])
    message = _(
        "Restored the backup of {time}. "
        "Students: {students}, assessments: {assessments}, ledger entries: {entries}."
    )
    report(
        message.format(time=f"{created.astimezone():%d.%m.%Y %H:%M}", **contents._asdict()),
        {"created": created, "replaced": replaced, **contents._asdict()},
    )
