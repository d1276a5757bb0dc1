"""What differs between SQLite and PostgreSQL, and the refusals that they share."""

from abc import ABC, abstractmethod
from contextlib import AbstractContextManager
from pathlib import Path

from sqlalchemy import Connection, Engine

from examadmin.errors import StorageError
from examadmin.i18n import _


class Backend(ABC):
    """Each transaction is rolled back when its context ends, unless it was committed."""

    name: str
    """Fit to print: it holds no password."""
    engine: Engine
    backup_stem: Path
    """Automatic backups are named by adding to this."""

    @abstractmethod
    def exists(self) -> bool: ...

    @abstractmethod
    def reading(self) -> AbstractContextManager[Connection]:
        """A transaction that sees one moment and takes no write lock."""

    @abstractmethod
    def writing(self, *, rebuilding: bool = False) -> AbstractContextManager[Connection]:
        """The only writing transaction. `rebuilding` lets it drop and remake tables."""

    @abstractmethod
    def finish_rebuilding(self, connection: Connection) -> None:
        """Check and settle rows that were copied with their ids."""

    @abstractmethod
    def purge(self) -> None:
        """Drop what is left of deleted values in the database's own files."""

    @abstractmethod
    def explain(self, error: BaseException) -> StorageError | None:
        """A plain message for a driver's error; None if it is a fault in the program."""

    def busy(self) -> StorageError:
        message = _(
            "The database {database} has been busy for too long. "
            "Close any other program that holds it open, and try again."
        )
        return StorageError(message.format(database=self.name))

    def foreign(self) -> StorageError:
        message = _("{database} is not an examadmin database. Choose another with --db.")
        return StorageError(message.format(database=self.name))
