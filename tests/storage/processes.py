"""Commands in processes of their own: several at the same instant, or one that is killed."""

import multiprocessing
import os
import sys
import time
from pathlib import Path

from sqlalchemy import Engine, Pool, event

from examadmin.cli.main import application

PHASES = ("started", "locked", "changing", "committing", "committed")
PATIENCE = 120

if "forkserver" in multiprocessing.get_all_start_methods():
    context = multiprocessing.get_context("forkserver")
    services = ("planning.issuing", "marks.from_file", "people.students")
    context.set_forkserver_preload(
        ["examadmin.cli.main", *(f"examadmin.services.{name}" for name in services)]
    )
else:
    context = multiprocessing.get_context("spawn")


def run_together(database, commands):
    """Their exit codes."""
    barrier = context.Barrier(len(commands))
    processes = [context.Process(target=_run, args=(database, words, barrier)) for words in commands]
    for process in processes:
        process.start()
    for process in processes:
        process.join(PATIENCE)
        process.kill()
    return [process.exitcode for process in processes]


def run_watched(database, words, kill_after=None, delay=0.0):
    """When each phase began. The process is killed `delay` seconds into the phase `kill_after`."""
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_run_reporting, args=(database, words, sender))
    process.start()
    sender.close()
    reached = {}
    try:
        while receiver.poll(PATIENCE):
            phase, reached_at = receiver.recv()
            reached[phase] = reached_at
            if phase == kill_after:
                time.sleep(delay)
                process.kill()
    except EOFError:
        pass
    finally:
        process.kill()
        process.join()
        receiver.close()
    return reached


def _run(database, words, barrier=None):
    sys.stdout = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    if barrier:
        barrier.wait(PATIENCE)
    application.main([*map(str, words), "--db", database])


def _run_reporting(database, words, sender):
    passed = []

    def reach(phase):
        if len(passed) == PHASES.index(phase):
            passed.append(phase)
            sender.send((phase, time.perf_counter()))

    @event.listens_for(Engine, "after_cursor_execute", named=True)
    def watch(statement, **_):
        if "BEGIN IMMEDIATE" in statement or "pg_advisory_xact_lock" in statement:
            reach("locked")
        elif statement.startswith(("INSERT", "UPDATE")):
            reach("changing")

    event.listen(Engine, "commit", lambda *_: reach("committing"))
    event.listen(Pool, "checkin", lambda *_: reach("committed"))
    reach("started")
    _run(database, words)
