"""Opening a database, and its transactions. Writers take turns; a reader sees one moment."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Engine, create_engine, event, inspect, text
from sqlalchemy.orm import Session

from examadmin.errors import NotFoundError
from examadmin.i18n import _
from examadmin.storage.models import SCHEMA_REVISION, Base

WAIT_SECONDS = 120


class Database:
    def __init__(self, target: str, *, create: bool) -> None:
        path = Path(target)
        if not path.exists():
            if not create:
                message = _("There is no database {path} yet. Import students first, or choose one with --db.")
                raise NotFoundError(message.format(path=path))
            path.touch(0o600)
        self.engine = _sqlite_engine(path)
        with self.write() as session:
            if not inspect(session.connection()).has_table("alembic_version"):
                Base.metadata.create_all(session.connection())
                session.execute(text("CREATE TABLE alembic_version (version_num VARCHAR(32) PRIMARY KEY)"))
                session.execute(text("INSERT INTO alembic_version VALUES (:v)"), {"v": SCHEMA_REVISION})

    @contextmanager
    def read(self) -> Iterator[Session]:
        with Session(self.engine) as session:
            session.execute(text("BEGIN"))
            yield session

    @contextmanager
    def write(self, *, dry_run: bool = False) -> Iterator[Session]:
        with Session(self.engine, expire_on_commit=False) as session:
            session.execute(text("BEGIN IMMEDIATE"))
            yield session
            session.flush()
            if not dry_run:
                session.commit()

    def close(self) -> None:
        self.engine.dispose()


def _sqlite_engine(path: Path) -> Engine:
    url = URL.create("sqlite", database=str(path))
    engine = create_engine(url, connect_args={"timeout": WAIT_SECONDS, "isolation_level": None})

    @event.listens_for(engine, "connect")
    def configure(connection: Any, record: object) -> None:
        connection.execute("PRAGMA foreign_keys = ON")

    return engine
