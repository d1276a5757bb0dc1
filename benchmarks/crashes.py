"""Kill `issue` and `record` at random moments: python -m benchmarks crashes [KILLS [URL]].

A URL names an empty database.
The moments are spread evenly over a command's phases, not its time, or few would fall in the commit.
"""

import random
import time
from collections import Counter
from itertools import pairwise

from tests.conftest import Terminal
from tests.storage.exams import marks_file, plan_exam, seen
from tests.storage.processes import PHASES, run_watched

STUDENTS = 100


def kill_repeatedly(database, words, kills, chance):
    cli, start = Terminal(database), f"before-{words[0]}.backup"
    cli("backup", start)
    nothing = seen(cli)
    times = run_watched(database, words)
    lengths = {phase: times[later] - times[phase] for phase, later in pairwise(PHASES)} | {"committed": 0.002}
    everything = seen(cli)
    assert everything != nothing
    outcomes, state = Counter(), everything
    for _kill in range(kills):
        if state != nothing:
            cli("restore", start, "--replace")
        phase = chance.choice(PHASES)
        reached = run_watched(database, words, phase, chance.uniform(0, lengths[phase]))
        state = seen(cli)  # raises unless `verify` passes
        held = "all" if state == everything else "none" if state == nothing else "PART"
        assert held == "all" or "committed" not in reached, "a committed change was lost"
        outcomes[words[0], PHASES[len(reached) - 1], held] += 1
    if state == nothing:
        cli(*words)
    return outcomes


def main(kills=200, database="examadmin.db"):
    chance, began = random.Random(1), time.perf_counter()
    plan_exam(Terminal(database), STUDENTS)
    commands = ["issue", "exam", "--seed", 7], ["record", "exam", marks_file(range(1, STUDENTS + 1))]
    outcomes = Counter()
    for words in commands:
        outcomes += kill_repeatedly(database, words, kills // 2, chance)
    print(f"{'command':8} {'killed when':12} {'held':5} kills")
    for key in sorted(outcomes, key=lambda key: (key[0], PHASES.index(key[1]), key[2:])):
        print(f"{key[0]:8} {key[1]:12} {key[2]:5} {outcomes[key]}")
    partial = sum(count for key, count in outcomes.items() if key[2] == "PART")
    print(f"Kills: {outcomes.total()}, partial: {partial}, in {time.perf_counter() - began:.0f} s")
    return 1 if partial else 0
