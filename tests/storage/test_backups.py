import gzip
import hashlib
import json
from datetime import date, datetime
from pathlib import Path

import pytest
from sqlalchemy import JSON

from examadmin.storage.schema import METADATA
from tests.storage.exams import all_rows, book, enrol, hold_exam, seen


def test_sqlite_to_postgresql_and_back_gives_the_same_results_and_tickets(cli, postgres):
    first, server, last = (type(cli)(target) for target in ("first.db", postgres, "last.db"))
    hold_exam(first)
    first("backup", "one.backup")
    server("restore", "one.backup")
    server("backup", "two.backup")
    last("restore", "two.backup")
    assert seen(first) == seen(server) == seen(last)
    assert all_rows("first.db") == all_rows(postgres) == all_rows("last.db")


def test_a_restored_database_is_the_same_and_takes_new_rows(cli, database):
    source = type(cli)("source.db")
    hold_exam(source)
    assert source.json("backup", "copy.backup")["students"] == 8
    assert cli.json("restore", "copy.backup")["replaced"] is None
    assert all_rows(database) == all_rows("source.db")
    cli("students", "add", "Ярова Ніна", "--group", "АІ-22")
    cli("correct", "exam", book(1), "1=100", "--reason", "описка")
    assert len(cli.json("students", "list")) == 9
    cli("verify")


def test_every_column_has_a_type_that_the_backup_knows():
    columns = [column for table in METADATA.sorted_tables for column in table.c]
    kinds = {column.type.python_type for column in columns if not isinstance(column.type, JSON)}
    assert kinds <= {str, int, float, bool, bytes, date, datetime}


def test_restore_replaces_only_when_told_and_keeps_what_it_replaced(cli):
    enrol(cli, 2)
    cli("backup", "two.backup")
    enrol(cli, 3)
    assert "--replace" in cli.refused("restore", "two.backup")
    assert len(cli.json("students", "list")) == 3
    replaced = cli.json("restore", "two.backup", "--replace")["replaced"]
    assert len(cli.json("students", "list")) == 2
    cli("restore", replaced, "--replace")
    assert len(cli.json("students", "list")) == 3


def test_backup_replaces_only_a_backup_and_only_when_told(cli):
    enrol(cli, 1)
    cli("backup", "copy.backup")
    enrol(cli, 2)
    assert "--replace" in cli.refused("backup", "copy.backup")
    cli("backup", "copy.backup", "--replace")
    assert cli.json("restore", "copy.backup", "--db", "new.db")["students"] == 2
    assert "is not a backup" in cli.refused("backup", "new.db", "--replace", "--db", "new.db")
    assert Path(cli.json("backup", ".")["file"]).match("examadmin-20*.backup")


def edited(old, new, *, signed=False):
    def edit(packed):
        *lines, checksum = gzip.decompress(packed).splitlines(keepends=True)
        body = b"".join(lines)
        assert old in body
        body = body.replace(old, new)
        if signed:
            checksum = (
                json.dumps({"sha256": hashlib.sha256(body).hexdigest()}).replace(" ", "").encode() + b"\n"
            )
        return gzip.compress(body + checksum)

    return edit


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda packed: b"", "is not a backup"),
        (lambda packed: b"SQLite format 3\0" + packed, "is not a backup"),
        (lambda packed: packed[:-60], "damaged or cut short"),
        (lambda packed: packed[:-40] + b"\xff" * 8 + packed[-32:], "backup"),
        (lambda packed: gzip.compress(gzip.decompress(packed).splitlines(True)[0]), "damaged or cut short"),
        (edited(b"24-001", b"24-009"), "damaged or cut short"),
        (edited(b'"students"', b'"pupils"', signed=True), "damaged or cut short"),
        (edited(b"\n[2,1,", b"\n[1,1,", signed=True), "damaged or cut short"),
        (edited(b"\n[2,1,", b"\n[2,7,", signed=True), "backup"),
        (edited(b'"version":1', b'"version":2', signed=True), "newer examadmin"),
        (edited(b'"revision":"0', b'"revision":"9', signed=True), "newer examadmin"),
    ],
)
def test_a_spoilt_backup_changes_nothing(cli, database, spoil, message):
    enrol(cli, 2)
    cli("backup", "copy.backup")
    Path("copy.backup").write_bytes(spoil(Path("copy.backup").read_bytes()))
    enrol(cli, 3)
    before = all_rows(database)
    assert message in cli.refused("restore", "copy.backup", "--replace")
    assert message in cli.refused("restore", "copy.backup", "--db", "new.db")
    assert all_rows(database) == before
    assert not list(Path().glob("new.db*"))


def test_a_missing_backup_is_named(cli):
    assert "There is no backup june.backup" in cli.refused("restore", "june.backup")
