"""A database on a PostgreSQL server. No message quotes the URL, which may hold a password."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import URL, Connection, MetaData, create_engine, func, make_url, select
from sqlalchemy.exc import ArgumentError

from examadmin.errors import InputError, StorageError
from examadmin.i18n import _
from examadmin.storage.backend import Backend

WRITERS_LOCK = int.from_bytes(b"examadmn")


class PostgreSQL(Backend):
    def __init__(self, address: str, wait: float) -> None:
        url = _parsed(address)
        self.name = URL.create(
            "postgresql", url.username, None, url.host, url.port, url.database
        ).render_as_string()
        self.backup_stem = Path(re.sub(r"\W", "_", url.database or "examadmin")).absolute()
        self._lock_timeout = f"SET LOCAL lock_timeout = {max(1, round(wait * 1000))}"
        settings = {
            "connect_timeout": "10",
            "application_name": "examadmin",
            **url.query,
            "client_encoding": "utf8",
        }
        try:
            self.engine = create_engine(
                url.set(drivername="postgresql+psycopg", query=settings), pool_pre_ping=True, max_overflow=-1
            )
        except ImportError as error:
            message = _('PostgreSQL needs a driver. In examadmin\'s folder, run: pip install ".[postgres]"')
            raise StorageError(message) from error
        except ArgumentError:
            raise unreadable_address() from None

    def exists(self) -> bool:
        return True

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self.engine.connect() as connection:
            connection.exec_driver_sql(
                f"SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY; {self._lock_timeout}"
            )
            yield connection

    @contextmanager
    def writing(self, *, rebuilding: bool = False) -> Iterator[Connection]:
        with self.engine.connect() as connection:
            # A snapshot would be taken before the wait, and miss the last writer's work.
            connection.exec_driver_sql(
                f"SET TRANSACTION ISOLATION LEVEL READ COMMITTED; {self._lock_timeout}; "
                f"SET LOCAL synchronous_commit = on; SELECT pg_advisory_xact_lock({WRITERS_LOCK})"
            )
            yield connection

    def finish_rebuilding(self, connection: Connection) -> None:
        tables = MetaData()
        tables.reflect(connection)
        for table in tables.sorted_tables:
            if (column := table.autoincrement_column) is not None:
                sequence = func.pg_get_serial_sequence(f'"{table.name}"', column.name)
                connection.execute(
                    select(func.setval(sequence, func.coalesce(func.max(column), 0) + 1, False))
                )
            connection.exec_driver_sql(f'ANALYZE "{table.name}"')

    def purge(self) -> None:
        """The server's own vacuum does this."""

    def explain(self, error: BaseException) -> StorageError | None:
        state: str = getattr(error, "sqlstate", None) or ""
        if state in ("55P03", "40P01"):
            return self.busy()
        if state == "53100":
            message = _("The disk of the server {database} is full. Tell its administrator.")
        elif state in ("42501", "25006", "3F000"):
            message = _(
                "The server {database} does not allow this ({reason}). Ask its administrator for the right."
            )
        elif not state or state.startswith(("08", "28", "3D", "53", "57", "58")):
            message = _(
                "No connection to {database} ({reason}). "
                "Check that the server is running, and the address, user name and password."
            )
        elif state == "22P05":
            message = _("The database {database} cannot hold this text. Create it with the encoding UTF8.")
        else:
            return None
        reason = str(error).partition("\n")[0].rpartition("failed: ")[2]
        return StorageError(message.format(database=self.name, reason=" ".join(reason.split())))


def unreadable_address() -> InputError:
    return InputError(
        _(
            "The database's address cannot be read. Give a file's path, or postgresql://USER@HOST/NAME. "
            "In a password, write @ as %40, or put the password in PGPASSWORD."
        )
    )


def _parsed(address: str) -> URL:
    # After a stray @, a piece of the password would be taken for the host, and printed.
    if re.search(r"(@|password=).*@", address, re.IGNORECASE | re.DOTALL):
        raise unreadable_address()
    try:
        return make_url(address)
    except (ArgumentError, ValueError):
        raise unreadable_address() from None
