"""The backup file: gzipped JSON lines, the same from either engine.

A header; for each table, an object that names its columns and then an array per row; last, the SHA-256
of all the lines before.
"""

import base64
import gzip
import hashlib
import json
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any, NamedTuple

from sqlalchemy import Column, Connection, Date, DateTime, LargeBinary, Table, insert, select
from sqlalchemy.exc import DataError, IntegrityError

from examadmin import __version__
from examadmin.activity import working
from examadmin.errors import InputError
from examadmin.files import replacing
from examadmin.i18n import N_, _
from examadmin.storage import schema

FORMAT = "examadmin-backup"
VERSION = 1

_OPENING = f'{{"format":"{FORMAT}"'.encode()
_BATCH_BYTES = 2_000_000
_DECODERS: dict[type, Callable[[str], object]] = {
    DateTime: datetime.fromisoformat,
    Date: date.fromisoformat,
    LargeBinary: base64.b64decode,
}

Counts = dict[str, int]
"""Rows by table."""


class Header(NamedTuple):
    revision: str
    created: datetime


def write(connection: Connection, path: Path, *, overwrite: bool = False) -> Counts:
    counts: Counts = {}
    checksum = hashlib.sha256()
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_plain).encode
    with (
        replacing(path, private=True, overwrite=overwrite) as temporary,
        temporary.open("wb") as packed,
        gzip.GzipFile("", "wb", 3, packed) as file,
        working(N_("Copying the rows")) as copying,
    ):
        for records in _records(connection, counts):
            lines = "".join(encode(record) + "\n" for record in records).encode("utf-8", "surrogatepass")
            checksum.update(lines)
            file.write(lines)
            copying.advance(len(records))
        file.write(encode({"sha256": checksum.hexdigest()}).encode() + b"\n")
    return counts


def _records(connection: Connection, counts: Counts) -> Iterator[list[Any]]:
    revision = schema.stamp(connection)
    if revision is None:
        raise InputError(_("The database is being restored. Try again in a minute."))
    created = datetime.now(UTC).replace(microsecond=0)
    yield [
        {
            "format": FORMAT,
            "version": VERSION,
            "revision": revision,
            "program": __version__,
            "created": created,
        }
    ]
    for table in schema.tables(connection, revision):
        yield [{"table": table.name, "columns": table.columns.keys()}]
        counts[table.name] = 0
        query = select(table).order_by(*table.primary_key).execution_options(yield_per=200)
        with connection.execute(query) as result:
            for rows in result.partitions():
                counts[table.name] += len(rows)
                yield [tuple(row) for row in rows]


def _plain(value: date | bytes) -> str:
    return value.isoformat() if isinstance(value, date) else base64.b64encode(value).decode()


def is_backup(path: Path) -> bool:
    try:
        if not path.is_file():
            return False
        with gzip.open(path) as file:
            return file.read(len(_OPENING)) == _OPENING
    except (gzip.BadGzipFile, EOFError, zlib.error):
        return False
    except OSError as error:
        raise _unreadable(path, error) from error


@working(N_("Reading the file"))
def check(path: Path) -> Header:
    """Read the whole file, and refuse it unless this release can restore it."""
    with closing(_lines(path)) as lines:
        try:
            fields = json.loads(next(lines))
            if fields["version"] != VERSION or not schema.is_known(fields["revision"]):
                message = _("{file} was made by a newer examadmin. Upgrade the program, then restore it.")
                raise InputError(message.format(file=path))
            header = Header(fields["revision"], datetime.fromisoformat(fields["created"]))
        except (ValueError, LookupError, TypeError, StopIteration) as error:
            raise _damaged(path) from error
        for _line in lines:
            pass
    return header


def load(connection: Connection, path: Path, revision: str) -> Counts:
    """Copy the rows into empty tables of the backup's own revision."""
    tables = {table.name: table for table in schema.tables(connection, revision)}
    counts: Counts = {}
    try:
        with working(N_("Copying the rows")) as copying:
            for heading, rows in _batches(path):
                _insert(connection, tables[heading["table"]], heading["columns"], rows)
                counts[heading["table"]] = counts.get(heading["table"], 0) + len(rows)
                copying.advance(len(rows))
    except (ValueError, LookupError, TypeError, IntegrityError, DataError) as error:
        raise _damaged(path) from error
    return counts


def _batches(path: Path) -> Iterator[tuple[dict[str, Any], list[list[Any]]]]:
    heading: dict[str, Any] = {}
    rows: list[list[Any]] = []
    size = 0
    for line in _lines(path):
        record = json.loads(line)
        if rows and (size > _BATCH_BYTES or isinstance(record, dict)):
            yield heading, rows
            rows, size = [], 0
        if isinstance(record, dict):
            heading = record
        else:
            rows.append(record)
            size += len(line)
    if rows:
        yield heading, rows


def _insert(connection: Connection, table: Table, names: list[str], rows: list[list[Any]]) -> None:
    for index, name in enumerate(names):
        if decode := _decoder(table.columns[name]):
            for row in rows:
                row[index] = None if row[index] is None else decode(row[index])
    connection.execute(insert(table), [dict(zip(names, row, strict=True)) for row in rows])


def _decoder(column: Column[Any]) -> Callable[[str], object] | None:
    return next((decode for kind, decode in _DECODERS.items() if isinstance(column.type, kind)), None)


def _lines(path: Path) -> Generator[bytes, None, None]:
    """Every line but the checksum, which is compared at the end."""
    checksum = hashlib.sha256()
    try:
        if not is_backup(path):
            raise _not_a_backup(path)
        with gzip.open(path) as file:
            last = file.readline()
            for line in file:
                checksum.update(last)
                yield last
                last = line
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise _damaged(path) from error
    except OSError as error:
        raise _unreadable(path, error) from error
    if last != f'{{"sha256":"{checksum.hexdigest()}"}}\n'.encode():
        raise _damaged(path)


def _not_a_backup(path: Path) -> InputError:
    if not path.exists():
        return InputError(_("There is no backup {file}. Check its name and folder.").format(file=path))
    message = _("{file} is not a backup. Give a file that “examadmin backup” made.")
    return InputError(message.format(file=path))


def _damaged(path: Path) -> InputError:
    return InputError(_("The backup {file} is damaged or cut short. Use another copy.").format(file=path))


def _unreadable(path: Path, error: OSError) -> InputError:
    return InputError(_("Cannot read the backup {file}: {reason}.").format(file=path, reason=error.strerror))
