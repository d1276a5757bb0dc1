"""Store the samples of the current format: each a database, its backup and what it holds.

Run as: python -m tests.storage.released_samples
"""

import contextlib
import gzip
import hashlib
import json
import tempfile
from pathlib import Path

from examadmin.services.core.office import Office
from examadmin.services.results.progress import assessment_names
from examadmin.storage.schema import SCHEMA_REVISION
from tests.conftest import Terminal
from tests.released.pins import as_text
from tests.storage.released import mid_term
from tests.storage.released.freezing import RELEASED, refuse_if_frozen

RESULT = ("name", "group", "record_book", "status", "attempt", "points", "ects", "national")


def summary(cli):
    """Only keys of the JSON that later releases keep."""
    with Office.open(cli.environment["EXAMADMIN_DB"]) as office:
        names = sorted(assessment_names(office))
    verified = cli.json("verify")
    return {
        "verify": {key: verified[key] for key in ("assessments", "entries", "statements")},
        "results": {
            name: [", ".join(str(row[key]) for key in RESULT) for row in cli.json("results", name)]
            for name in names
        },
        "papers": {name: _digest(cli.json("show", name)["papers"]) for name in names},
    }


def _digest(papers):
    kept = [
        [
            paper["number"],
            [(q["section"], q["text"]) for q in paper["questions"]],
            paper["given"],
            paper["students"],
        ]
        for paper in papers
    ]
    return hashlib.sha256(json.dumps(kept, sort_keys=True).encode()).hexdigest()


def store(revision):
    refuse_if_frozen(revision)
    store_demo(RELEASED / revision)
    store_mid_term(RELEASED / f"{revision}-mid-term")


def store_demo(stem):
    with _scratch_terminal("demo/examadmin.db") as cli:
        cli("demo", "demo")
        cli("personal-data", "anonymise", cli.json("students", "list")[0]["record_book"], "--yes")
        _store_database(cli, stem)
        _store_description(json.dumps(summary(cli), ensure_ascii=False, indent=1), stem)


def store_mid_term(stem):
    with _scratch_terminal("examadmin.db") as cli:
        held = mid_term.make(cli)
        _store_database(cli, stem)
        _store_description(as_text({**held, "finishing": mid_term.finish(cli)}, depth=3), stem)


@contextlib.contextmanager
def _scratch_terminal(database):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        cli = Terminal(database)
        cli.environment["LOGNAME"] = "secretary"  # the author of the ledger entries
        yield cli


def _store_database(cli, stem):
    cli("backup", stem.with_suffix(".backup"), "--replace")
    database = Path(cli.environment["EXAMADMIN_DB"]).read_bytes()
    stem.with_suffix(".db.gz").write_bytes(gzip.compress(database, mtime=0))


def _store_description(text, stem):
    stem.with_suffix(".json").write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    store(SCHEMA_REVISION)
