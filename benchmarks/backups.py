"""Time and peak memory of backup and restore as the ledger grows: python -m benchmarks backups [URL].

A database that the URL names is overwritten.
"""

from pathlib import Path

from benchmarks.processes import examadmin
from tests.conftest import Terminal
from tests.storage.exams import execute, plan_exam

# Rows of the usual size, whose links are random like real ones.
FILL = """
WITH RECURSIVE numbers(n) AS (SELECT {first} UNION ALL SELECT n + 1 FROM numbers WHERE n < {last})
INSERT INTO ledger (assessment_id, position, attempt, student_id, kind, key, value, payload, reason, author,
                    at, reason_digest, link)
SELECT 1, n + 100, 1, n % 100 + 1, 'mark', n % 5 + 1, n % 101, '{{"source": "marks.xlsx"}}', '', 'secretary',
       '2030-06-10 09:00:00.000000', '', lower(hex(randomblob(32)))
FROM numbers
"""


def measure(*words):
    cost = examadmin(*words)
    return f"{cost.clock:6.1f} s {cost.megabytes:4.0f} MB"


def main(target="restored.db"):
    plan_exam(Terminal("source.db"), 100)
    for first, rows in (1, 100_000), (100_001, 1_000_000):
        execute("source.db", FILL.format(first=first, last=rows))
        measure("backup", "source.backup", "--replace", "--db", "source.db")
        restore = measure("restore", "source.backup", "--replace", "--db", target)
        backup = measure("backup", "copy.backup", "--replace", "--db", target)
        size = Path("copy.backup").stat().st_size / 2**20
        print(f"{rows:9} rows: backup {backup}, restore {restore}, file {size:.0f} MB")
