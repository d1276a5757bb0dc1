"""Every built-in method: 200 generated variants solve, and each printed solution passes its own check.

python -m benchmarks catalogue [VARIANTS] [METHOD...]
"""

import time

from reference_solver import SolverError, generate_variants, list_methods, load_method, solve
from reference_solver.selftest import solution_findings


def faults_of(name, count):
    method = load_method(name)
    try:
        variants = generate_variants(method, count, seed=1)
    except SolverError as error:
        return [str(error)]
    return [finding.message for givens in variants for finding in solution_findings(solve(method, givens))]


def main(count=200, *names):
    names = names or [summary.id for summary in list_methods()]
    failed = 0
    for name in names:
        start = time.process_time()
        faults = faults_of(name, int(count))
        failed += bool(faults)
        outcome = f"{len(faults)} faults, the first: {faults[0]}" if faults else "all pass"
        print(f"{name:40}{time.process_time() - start:6.1f} s  {outcome}", flush=True)
    print(f"{len(names) - failed} of {len(names)} methods give {count} variants that pass")
    return 1 if failed else 0
