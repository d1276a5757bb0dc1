from pathlib import Path

import click

from examadmin.cli.base import Group, open_office
from examadmin.cli.output import report, report_change
from examadmin.cli.parameters import FILE, dry_run_option
from examadmin.errors import RuleError
from examadmin.i18n import N_, _

command = Group(
    "personal-data",
    help=N_("Export or anonymise all that is kept about a student."),
    example="examadmin personal-data export 24-001 -o student.json",
)


@command.command(
    "export",
    help=N_("Save all that is kept about a student to a JSON file."),
    example="examadmin personal-data export 24-001 -o student.json",
)
@click.argument("student")
@click.option("-o", "--output", "file", type=FILE, required=True, help=N_("The JSON file to write."))
def export(student: str, file: Path) -> None:
    from examadmin.services.people.personal_data import export_student

    found = export_student(open_office(), student, file)
    message = _("The data of {student} is in {file}.").format(student=found.name, file=file)
    report(message, {"name": found.name, "group": found.group, "file": file})


@command.command(
    "anonymise",
    help=N_("Erase for good what identifies a student. The marks stay, under a number."),
    example="examadmin personal-data anonymise 24-001 --yes",
)
@click.argument("student")
@click.option("--yes", is_flag=True, help=N_("Confirm it: this cannot be undone."))
@dry_run_option
def anonymise_(student: str, yes: bool, dry_run: bool) -> None:
    from examadmin.services.people.personal_data import anonymise

    found, alias = anonymise(open_office(), student, dry_run=dry_run or not yes)
    if not (yes or dry_run):
        message = _("This erases for good who {student} ({group}) is. To go ahead, add --yes.")
        raise RuleError(message.format(student=found.name, group=found.group))
    message = _("{student} is now “{alias}”. Earlier backups and printed documents still hold the name.")
    data = {"name": found.name, "group": found.group, "alias": alias}
    report_change(message.format(student=found.name, alias=alias), data, dry_run=dry_run)
