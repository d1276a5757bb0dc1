"""How long threads that share a database wait: python -m benchmarks writers [URL of an empty database].

300 students each read the exam and get a mark, at random moments within 30 seconds.
"""

import random
import statistics
import time
from concurrent.futures import ThreadPoolExecutor

from examadmin.services.core.loading import view
from examadmin.services.core.office import Office
from examadmin.services.marks.typed import set_marks
from tests.conftest import Terminal
from tests.storage.exams import book, plan_exam

STUDENTS, SECONDS = 300, 30


def hand_in(office, number, delay=0.0, part="1"):
    time.sleep(delay)
    began = time.perf_counter()
    view(office, "exam")
    set_marks(office, "exam", book(number), {part: "80"})
    return time.perf_counter() - began


def main(database="examadmin.db"):
    chance, numbers = random.Random(1), range(1, STUDENTS + 1)
    cli = Terminal(database)
    plan_exam(cli, STUDENTS)
    cli("issue", "exam")
    with Office.open(database) as office, ThreadPoolExecutor(STUDENTS) as threads:
        alone = statistics.median(hand_in(office, number, part="2") for number in range(1, 21))
        delays = [chance.uniform(0, SECONDS) for _number in numbers]
        waits = list(threads.map(hand_in, [office] * STUDENTS, numbers, delays))
    assert all(row["marks"]["1"] == 80 for row in cli.json("results", "exam"))
    p95 = statistics.quantiles(waits, n=20)[-1]
    print(f"alone {alone:.3f} s; p95 {p95:.3f} s ({p95 / alone:.1f} times); longest {max(waits):.3f} s")
