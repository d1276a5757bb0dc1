"""A database in one file. It keeps SQLite's rollback journal, because WAL is unsafe on a network share."""

import errno
import os
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from sqlalchemy import Connection, Engine, QueuePool, create_engine

from examadmin.errors import StorageError
from examadmin.files import replacing, write_failure
from examadmin.i18n import _
from examadmin.storage.backend import Backend

_PRAGMAS = (
    "foreign_keys = ON",
    "synchronous = EXTRA",  # FULL does not flush the journal's removal, which is the commit
    "fullfsync = ON",
    "secure_delete = ON",
    "cache_size = -65536",  # a writer whose changes outgrow the cache shuts readers out early
)


def sqlite_engine(file: Path | str, wait: float = 0) -> Engine:
    def connect() -> sqlite3.Connection:
        connection = sqlite3.connect(file, timeout=wait, isolation_level=None, check_same_thread=False)
        try:
            for pragma in _PRAGMAS:
                connection.execute(f"PRAGMA {pragma}")
        except sqlite3.Error:
            connection.close()
            raise
        return connection

    return create_engine("sqlite://", creator=connect, poolclass=QueuePool, max_overflow=-1)


class SQLite(Backend):
    def __init__(self, file: str, wait: float) -> None:
        self.name = file
        self.path = self.backup_stem = Path(os.path.realpath(os.path.expanduser(file)))  # noqa: PTH111
        self.engine = sqlite_engine(self.path, wait)
        self._wait = wait

    def exists(self) -> bool:
        try:
            if self.path.is_dir():
                message = _("{database} is a folder. Give --db the name of a file in it.")
                raise StorageError(message.format(database=self.name))
            if self.path.exists() and not self.path.is_file():
                raise self.foreign()
            return self.path.exists()
        except OSError as error:
            raise self._inaccessible(error.strerror) from error

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self.engine.connect() as connection:
            connection.exec_driver_sql("BEGIN")
            yield connection

    @contextmanager
    def writing(self, *, rebuilding: bool = False) -> Iterator[Connection]:
        with ExitStack() as stack:
            engine = self.engine if self.exists() else stack.enter_context(self._creating())
            connection = stack.enter_context(engine.connect())
            if rebuilding:
                # Dropping a table would cascade to its children. The altered connection is not reused.
                connection.detach()
                connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            with suppress(OSError):
                if not self.path.stat().st_size:  # an empty file that someone made for us
                    self.path.chmod(0o600)
            yield connection

    @contextmanager
    def _creating(self) -> Iterator[Engine]:
        """The first transaction runs in a draft, so the file appears whole or not at all."""
        if not self.path.parent.is_dir():
            message = _(
                "There is no folder {folder} for the database. Create it, or choose another with --db."
            )
            raise StorageError(message.format(folder=self.path.parent))
        with self._sole_creator():
            if self.exists():
                yield self.engine
                return
            with replacing(self.path, private=True, overwrite=False) as draft:
                # The journal of a database that was moved away after a crash would be played into ours.
                Path(f"{self.path}-journal").unlink(missing_ok=True)
                engine = sqlite_engine(draft)
                try:
                    yield engine
                finally:
                    engine.dispose()

    @contextmanager
    def _sole_creator(self) -> Iterator[None]:
        """An empty SQLite file serves as a lock that works everywhere and ends with its process."""
        lock = self.path.with_name(self.path.name + "-lock")
        while True:
            try:
                lock.touch(0o600)
            except OSError as error:
                raise write_failure(self.path, error) from error
            before = _identity(lock)
            with closing(sqlite3.connect(lock, timeout=self._wait, isolation_level=None)) as holder:
                holder.execute("PRAGMA journal_mode = OFF")
                holder.execute("BEGIN EXCLUSIVE")
                if before is None or before != _identity(lock):
                    continue  # the last holder removed the file that we waited on
                try:
                    yield
                finally:
                    if os.name == "nt":
                        holder.close()  # Windows removes only a file that nobody has open
                    with suppress(OSError):
                        lock.unlink()
                return

    def finish_rebuilding(self, connection: Connection) -> None:
        if orphan := connection.exec_driver_sql("PRAGMA foreign_key_check").first():
            message = _(
                "Rows of the table “{table}” refer to rows that are missing. Restore an earlier backup."
            )
            raise StorageError(message.format(table=orphan[0]))

    def purge(self) -> None:
        with self.engine.connect() as connection:
            connection.exec_driver_sql("VACUUM")

    def explain(self, error: BaseException) -> StorageError | None:
        match getattr(error, "sqlite_errorcode", 0) & 0xFF:
            case sqlite3.SQLITE_BUSY:
                return self.busy()
            case sqlite3.SQLITE_NOTADB:
                return self.foreign()
            case sqlite3.SQLITE_FULL:
                return write_failure(Path(self.name), OSError(errno.ENOSPC, ""))
            case sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_PERM:
                return self._inaccessible(str(error))
            case sqlite3.SQLITE_CORRUPT:
                message = _("The database {database} is damaged. Rename it, then restore your latest backup.")
            case sqlite3.SQLITE_READONLY:
                message = _(
                    "The database {database} or its folder is read-only. Ask for the right to change both."
                )
            case sqlite3.SQLITE_IOERR:
                message = _(
                    "The disk or network folder of {database} failed or is full. Check it, and try again."
                )
            case _other:
                return None
        return StorageError(message.format(database=self.name))

    def _inaccessible(self, reason: str | None) -> StorageError:
        message = _(
            "Cannot open the database {database} ({reason}). Check your rights to it and to its folder."
        )
        return StorageError(message.format(database=self.name, reason=reason))


def _identity(path: Path) -> int | None:
    try:
        return path.stat().st_ino
    except FileNotFoundError:
        return None
