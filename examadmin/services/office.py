"""What every service works on: a database, and the person who is acting."""

import getpass
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace

from sqlalchemy.orm import Session

from examadmin.storage.database import Database


@dataclass(frozen=True)
class Office:
    database: Database
    user: str

    @classmethod
    @contextmanager
    def open(cls, target: str, *, create: bool = False) -> Iterator["Office"]:
        database = Database(target, create=create)
        try:
            yield cls(database, _system_user())
        finally:
            database.close()

    def acting_as(self, user: str) -> "Office":
        return replace(self, user=user)

    def read(self) -> AbstractContextManager[Session]:
        return self.database.read()

    def write(self, *, dry_run: bool = False) -> AbstractContextManager[Session]:
        """One transaction, after any other writer's. An exception or `dry_run` undoes it."""
        return self.database.write(dry_run=dry_run)


def _system_user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"
