"""Checking full sheets, each from a different simulated student, beside solving the same variants.

python -m benchmarks drives [SHEETS]
"""

import random
import time
from contextlib import suppress

from benchmarks.checker.students import DRIVES, faultless_sheet, slipped_sheet
from reference_solver import SolverError, check, load_method, solve

_ONE_SLIP_IN = 5
_SOLVED = 300


def as_typed(values):
    return {name: v if isinstance(v, str) else f"{v:g}".replace(".", ",") for name, v in values.items()}


def main(count=10_000):
    for drive in DRIVES:
        method, generator = load_method(drive), random.Random(drive)
        kinds = (faultless_sheet if number % _ONE_SLIP_IN else slipped_sheet for number in range(count))
        sheets = [
            (as_typed(s.givens), as_typed(s.answers)) for s in (kind(drive, generator) for kind in kinds)
        ]
        start = time.process_time()
        for givens, answers in sheets:
            check(method, givens, answers).to_data()
        checking = (time.process_time() - start) / count
        start = time.process_time()
        for givens, _answers in sheets[:_SOLVED]:
            with suppress(SolverError):
                solve(method, givens)
        solving = (time.process_time() - start) / min(count, _SOLVED)
        print(f"{drive:16}{1 / checking:6.0f} sheets a second, {checking / solving:.2f} of the time to solve")
