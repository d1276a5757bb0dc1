import os
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import insert, text
from sqlalchemy.exc import IntegrityError

from examadmin.errors import InputError, StorageError
from examadmin.services.core.office import Office
from examadmin.services.people.students import StudentChanges, add_student, list_students
from examadmin.storage.models import SettingRow, StudentRow
from tests.storage.exams import book, enrol, execute

ADD = ("students", "add", "Ярова Ніна", "--group", "АІ-21")


def test_refusals_and_dry_runs_make_no_database(cli, tmp_path):
    Path("roster.csv").write_text("ПІБ,Група\nЯрова Ніна,АІ-21\n", "utf-8")
    assert cli.json("students", "import", "roster.csv", "--dry-run")["added"] == 1
    cli.refused("students", "add", " ", "--group", "АІ-21")
    assert "There is no database" in cli.refused("students", "list")
    assert [path.name for path in tmp_path.iterdir()] == ["roster.csv"]


def test_a_database_opened_early_sees_one_made_later(cli, database):
    with Office.open(database, create=True) as office:
        assert list_students(office) == []
        cli(*ADD)
        assert len(list_students(office)) == 1


def test_an_exception_undoes_the_transaction_and_foreign_keys_hold(cli, database):
    cli(*ADD)
    with Office.open(database) as office:
        with pytest.raises(IntegrityError), office.write() as session:
            session.add(SettingRow(key="half", value="done"))
            session.commit()
            session.add(StudentRow(name="Без групи", group_id=99))
        with office.read() as session:
            assert session.get(SettingRow, "half") is None


@pytest.mark.parametrize(
    "file", ["Деканат/іспит ґ.db", "what?mode=ro#1.db", "100%25.db", "file:a.db", ":memory:"]
)
def test_a_path_is_taken_as_written(cli, tmp_path, file):
    if os.name == "nt" and set(file) & set("?:"):
        pytest.skip("not a file name on Windows")
    (tmp_path / file).parent.mkdir(exist_ok=True)
    cli(*ADD, "--db", file)
    assert len(cli.json("students", "list", "--db", file)) == 1
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == [tmp_path / file]


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")
def test_personal_data_is_for_the_owner_only(cli):
    Path("touched.db").touch(0o644)
    cli(*ADD, "--db", "touched.db")
    cli(*ADD, "--db", "sqlite:///new.db")
    cli("backup", "copy.backup", "--db", "new.db")
    cli("restore", "copy.backup", "--db", "restored.db")
    cli("personal-data", "export", "Ярова Ніна", "-o", "student.json", "--db", "new.db")
    assert [path.stat().st_mode & 0o777 for path in Path().iterdir()] == [0o600] * 5


@pytest.mark.parametrize(
    "script",
    [
        None,
        "CREATE TABLE recipes (name)",
        "CREATE TABLE alembic_version (version_num); INSERT INTO alembic_version VALUES ('0001')",
    ],
)
def test_a_file_that_is_not_ours_is_refused_and_untouched(cli, script):
    file = Path("other.db")
    if script:
        with closing(sqlite3.connect(file)) as connection:
            connection.executescript(script)
    else:
        file.write_text("ПІБ,Група\n" * 100, "utf-8")
    before = file.read_bytes()
    assert "other.db is not an examadmin database" in cli.refused(*ADD, "--db", file)
    assert file.read_bytes() == before


def test_folders_and_damage_are_named(cli):
    assert "is a folder" in cli.refused(*ADD, "--db", ".")
    assert "There is no folder" in cli.refused(*ADD, "--db", "absent/exams.db")
    cli(*ADD, "--db", "cut.db")
    os.truncate("cut.db", 9000)
    assert "cut.db is damaged" in cli.refused("students", "list", "--db", "cut.db")


def test_a_newer_database_is_refused_even_if_already_open(cli, database):
    enrol(cli, 1)
    with Office.open(database) as office:
        execute(database, "UPDATE alembic_version SET version_num = '9999'")
        assert "newer examadmin" in cli.refused("students", "list")
        with pytest.raises(StorageError, match="newer examadmin"), office.write():
            pass


def test_a_full_disk_changes_nothing(tmp_path):
    with Office.open(str(tmp_path / "exams.db"), create=True) as office:
        add_student(office, StudentChanges("Ярова Ніна", "АІ-21"))
        with pytest.raises(StorageError, match="the disk is full"), office.write() as session:
            session.execute(text("PRAGMA max_page_count = 1"))
            session.execute(text("DELETE FROM students"))
            session.add(SettingRow(key="large", value="x" * 100_000))
        assert len(list_students(office)) == 1


def test_a_read_only_folder_can_be_read_and_says_why_not_written(read_only):
    folder, locked = read_only
    file, student = str(folder / "exams.db"), StudentChanges("Ярова Ніна", "АІ-21")
    with Office.open(file, create=True) as office:
        add_student(office, student)
        list_students(office)
    for mode in (0o444, 0o666):
        with locked(mode), Office.open(file) as office:
            assert len(list_students(office)) == 1
            with pytest.raises(StorageError, match="or its folder is read-only"):
                add_student(office, StudentChanges("Ярова Ніна", "АІ-22"))
    with locked(), Office.open(file + "2", create=True) as office:  # noqa: SIM117
        with pytest.raises(StorageError, match="the folder is read-only"):
            add_student(office, student)
    with locked(0o000), pytest.raises(StorageError, match="Check your rights"), Office.open(file):
        pass


def test_sqlite_is_durable_and_fit_for_a_network_folder(cli):
    cli(*ADD, "--db", "exams.db")
    with Office.open("exams.db") as office, office.write() as session:
        assert session.scalar(text("PRAGMA journal_mode")) == "delete"
        assert session.scalar(text("PRAGMA synchronous")) == 3


def test_alembic_is_not_imported_to_make_or_open_a_database(database):
    script = (
        "import sys; from examadmin.services.core.office import Office\n"
        "for _ in 1, 2:\n"
        "    with Office.open(sys.argv[1], create=True) as office, office.write(): pass\n"
        "assert 'alembic' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script, database], check=True)


@pytest.mark.parametrize("value", ["a\0b", "a\udcffb"])
def test_text_that_cannot_be_stored_is_refused(cli, database, value):
    enrol(cli, 1)
    assert "“a?b” has a character" in cli.refused("results", value)
    with Office.open(database) as office, pytest.raises(InputError), office.write() as session:
        session.execute(insert(SettingRow), [{"key": "1", "value": ""}, {"key": "2", "value": value}])
    assert cli.json("students", "list")[0]["record_book"] == book(1)


@pytest.mark.parametrize("number", [2**31, -(2**63), 10**30])
def test_a_number_that_cannot_be_stored_is_refused(database, number):
    with Office.open(database, create=True) as office:  # noqa: SIM117
        with pytest.raises(InputError, match="too large"), office.write() as session:
            session.get(StudentRow, number)


@pytest.fixture
def closed_port():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield reserved.getsockname()[1]


@pytest.mark.parametrize(
    ("address", "message"),
    [
        ("postgresql://dean:hush@127.0.0.1:{port}/exams", "No connection to postgresql://dean@127.0.0.1"),
        ("postgres://dean@127.0.0.1:{port}/exams?password=hush", "No connection"),
        ("postgresql://dean:a/hush?@127.0.0.1:{port}/exams", "No connection"),
        ("postgresql://dean:a@hush@127.0.0.1:{port}/exams", "cannot be read"),
        ("postgresql://127.0.0.1:{port}/exams?password=a@hush", "cannot be read"),
        ("postgresql://dean:hush/exams", "cannot be read"),
        ("postgresql:/dean:hush@127.0.0.1:{port}/exams", "cannot be read"),
        ("postgersql://dean:hush@127.0.0.1:{port}/exams", "cannot be read"),
        ("host=127.0.0.1 port={port} password=hush", "cannot be read"),
    ],
)
def test_a_bad_address_is_explained_without_its_password(cli, closed_port, address, message):
    if "No connection" in message:
        pytest.importorskip("psycopg")
    refusal = cli.refused(*ADD, "--db", address.format(port=closed_port))
    assert message in refusal
    assert "hush" not in refusal


def test_a_missing_driver_is_named(cli, closed_port, monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    assert ".[postgres]" in cli.refused(*ADD, "--db", f"postgresql://127.0.0.1:{closed_port}/exams")


def test_a_server_database_of_another_program_is_refused(cli, postgres):
    with pytest.importorskip("psycopg").connect(postgres) as connection:
        connection.execute("CREATE TABLE recipes (name text)")
    assert "is not an examadmin database" in cli.refused(*ADD, "--db", postgres)
    assert "does not exist" in cli.refused(*ADD, "--db", postgres + "_absent")


def test_a_connection_that_the_server_ends_is_explained_and_made_again(postgres):
    with Office.open(postgres, create=True) as office:
        add_student(office, StudentChanges("Ярова Ніна", "АІ-21"))
        with pytest.raises(StorageError, match="No connection"), office.write() as session:
            session.execute(text("DELETE FROM students"))
            session.execute(text("SELECT pg_terminate_backend(pg_backend_pid())"))
        assert len(list_students(office)) == 1
