"""Store a database of the current format, its backup and what it holds. A released sample never changes.

Run as: python -m tests.storage.released_samples
"""

import contextlib
import gzip
import hashlib
import json
import tempfile
from pathlib import Path

from examadmin.services.office import Office
from examadmin.services.progress import assessment_names
from examadmin.storage.schema import SCHEMA_REVISION
from tests.conftest import Terminal

RELEASED = Path(__file__).absolute().parent / "released"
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


def store():
    RELEASED.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        file = Path("demo/examadmin.db")
        cli = Terminal(str(file))
        cli.environment["LOGNAME"] = "secretary"  # the author of the ledger entries
        cli("demo", "demo")
        cli("personal-data", "anonymise", cli.json("students", "list")[0]["record_book"], "--yes")
        cli("backup", RELEASED / f"{SCHEMA_REVISION}.backup", "--replace")
        (RELEASED / f"{SCHEMA_REVISION}.db.gz").write_bytes(gzip.compress(file.read_bytes(), mtime=0))
        text = json.dumps(summary(cli), ensure_ascii=False, indent=1)
        (RELEASED / f"{SCHEMA_REVISION}.json").write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    store()
