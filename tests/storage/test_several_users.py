import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import func, select

from examadmin.services.core.office import Office
from examadmin.storage.models import SettingRow
from examadmin.storage.turns import Turns
from tests.storage.exams import book, enrol, marks_file, name, plan_exam, points
from tests.storage.processes import run_together


def test_eight_processes_recording_at_once_lose_no_mark(cli, database):
    plan_exam(cli, 24)
    cli("issue", "exam")
    before = cli.json("verify")["entries"]
    files = [marks_file(range(first, 25, 8), f"marks-{first}.csv") for first in range(1, 9)]
    assert run_together(database, [["record", "exam", file] for file in files]) == [0] * 8
    results = {row["record_book"]: row["points"] for row in cli.json("results", "exam")}
    assert results == {book(number): points(number) for number in range(1, 25)}
    assert cli.json("verify")["entries"] == before + 24 * 5


def test_issuing_at_once_deals_once(cli, database):
    plan_exam(cli, 28)
    assert run_together(database, [["issue", "exam", "--seed", seed] for seed in range(4)]) == [0] * 4
    papers = cli.json("show", "exam")["papers"]
    assert sorted(len(paper["students"]) for paper in papers) == [0] * 2 + [1] * 28
    assert [entry["kind"] for entry in cli.json("log", "exam")].count("paper") == 28


def test_first_commands_at_once_share_one_new_database(cli, database, tmp_path):
    add = [["students", "add", name(number), "--group", "АІ-21"] for number in range(5)]
    refused = [["students", "add", " ", "--group", "АІ-21"]] * 3
    assert run_together(database, refused + add) == [1] * 3 + [0] * 5
    assert len(cli.json("students", "list")) == 5
    assert {path.name for path in tmp_path.iterdir()} <= {"examadmin.db"}


def test_threads_that_share_a_database_lose_no_update(database):
    def count_one(_number):
        with office.write() as session:
            counter = session.get(SettingRow, "count") or SettingRow(key="count", value="0")
            counter.value = str(int(counter.value) + 1)
            session.add(counter)

    with Office.open(database, create=True) as office, ThreadPoolExecutor(20) as threads:
        list(threads.map(count_one, range(60)))
        with office.read() as session:
            assert session.get_one(SettingRow, "count").value == "60"


def test_opening_and_reading_do_not_wait_for_a_writer(cli, database, monkeypatch):
    enrol(cli, 2)
    monkeypatch.setattr("examadmin.storage.database.WAIT_SECONDS", 0.1)
    with Office.open(database) as office, office.write() as session:
        session.add(SettingRow(key="held", value=""))
        session.flush()
        assert len(cli.json("students", "list")) == 2
        cli("backup", "during.backup")
        assert "busy for too long" in cli.refused("students", "remove", book(1))
    cli("students", "remove", book(1))


def test_a_reader_sees_one_moment(cli, database):
    def add_setting():
        with office.write() as session:
            session.add(SettingRow(key="later", value=""))

    enrol(cli, 1)
    settings = select(func.count()).select_from(SettingRow)
    with Office.open(database) as office:
        writer = threading.Thread(target=add_setting)
        with office.read() as session:
            before = session.scalar(settings)
            writer.start()
            writer.join(0.3)  # PostgreSQL lets it finish; SQLite holds it until the reader ends
            assert session.scalar(settings) == before
        writer.join()
        with office.read() as session:
            assert session.scalar(settings) == before + 1


def test_turns_come_in_the_order_of_asking():
    turns, order = Turns(), []

    def queue(number):
        with turns.take(60, TimeoutError):
            order.append(number)

    with ThreadPoolExecutor(10) as threads, turns.take(60, TimeoutError):
        for number in range(10):
            threads.submit(queue, number)
            while len(turns) < number + 2:
                time.sleep(0.001)
    assert order == list(range(10))


def test_one_who_gives_up_leaves_the_queue():
    turns = Turns()

    def impatient():
        with turns.take(0.01, TimeoutError):
            pass

    with ThreadPoolExecutor(1) as threads, turns.take(60, TimeoutError):
        assert isinstance(threads.submit(impatient).exception(), TimeoutError)
        assert len(turns) == 1
        with pytest.raises(RuntimeError):
            impatient()
