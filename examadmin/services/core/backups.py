"""Backing the whole database up to one portable file, and restoring it."""

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from examadmin.errors import RuleError
from examadmin.i18n import _
from examadmin.services.core.office import Office
from examadmin.storage.backup import Counts, is_backup
from examadmin.storage.models import AssessmentRow, LedgerRow, StudentRow


class Contents(NamedTuple):
    students: int
    assessments: int
    entries: int


class BackedUp(NamedTuple):
    file: Path
    contents: Contents


class Restored(NamedTuple):
    created: datetime
    """When the backup was made."""
    contents: Contents
    replaced: Path | None
    """A backup of what the database held before."""


def back_up(office: Office, file: Path, *, replace: bool = False) -> BackedUp:
    """In a folder, the file is named by the date and time. Only a backup is ever replaced."""
    earlier = is_backup(file)
    if file.is_dir():
        file /= f"examadmin-{datetime.now():%Y-%m-%d-%H%M%S}.backup"
    elif earlier and not replace:
        raise RuleError(_("The backup {file} exists. Use another name, or add --replace.").format(file=file))
    elif not earlier and file.exists():
        raise RuleError(_("{file} exists and is not a backup. Use another name.").format(file=file))
    return BackedUp(file, _contents(office.database.back_up(file, overwrite=earlier)))


def restore(office: Office, file: Path, *, replace: bool = False) -> Restored:
    created, rows, replaced = office.database.restore(file, replace=replace)
    return Restored(created, _contents(rows), replaced)


def _contents(rows: Counts) -> Contents:
    return Contents(*(rows.get(model.__tablename__, 0) for model in (StudentRow, AssessmentRow, LedgerRow)))
