"""Alembic's entry point. The program passes a connection, whose transaction it owns."""

from alembic import context
from sqlalchemy import Connection, create_engine

from examadmin.storage.schema import METADATA


def migrate(connection: Connection) -> None:
    # SQLite alters a table by copying it, which Alembic calls a batch.
    context.configure(connection=connection, target_metadata=METADATA, render_as_batch=True)
    with context.begin_transaction():
        context.run_migrations()


if given := context.config.attributes.get("connection"):
    migrate(given)
else:
    with create_engine(context.config.get_main_option("sqlalchemy.url", "")).begin() as scratch:
        migrate(scratch)
