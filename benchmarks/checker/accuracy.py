"""How well the checker marks simulated students, beside one key per variant with ±5%.

python -m benchmarks checker [SHEETS]
"""

import random
import statistics
import time

from benchmarks.checker.students import DRIVES, FINAL_RESULTS, faultless_sheet, slipped_sheet
from reference_solver import SolverError, check, load_method, solve

_GROUP = 30
_BASELINE = 500


def wrong_steps(result):
    return [name for name, step in result.steps.items() if step.verdict == "wrong"]


def passes(result):
    return result.score == 100 and not result.unmet


def wrong_by_key(method, givens, answers):
    """The baseline: steps, other than choices, that are more than 5% off the solver's own design."""
    try:
        key = solve(method, givens).values
    except SolverError:
        return list(answers)
    judged = [name for name in answers if method.steps[name].kind != "choice"]
    return [name for name in judged if abs(answers[name] - key[name]) > 0.05 * abs(key[name])]


def final_results(drive, sheet, number):
    names = FINAL_RESULTS[drive][number % len(FINAL_RESULTS[drive])]
    return {name: sheet.answers[name] for name in names}


def to_one_digit(answers):
    return {name: v if isinstance(v, str) else float(f"{v:.1g}") for name, v in answers.items()}


def timed(function, *arguments, **options):
    start = time.process_time()
    return function(*arguments, **options), time.process_time() - start


def share(outcomes):
    outcomes = list(outcomes)
    return f"{100 * sum(outcomes) / len(outcomes):.2f}%"


def spread(seconds):
    ordered = sorted(1000 * each for each in seconds)
    median, nearly_all = statistics.median(ordered), ordered[len(ordered) * 99 // 100]
    return f"median {median:.0f}, 99% {nearly_all:.0f}, max {ordered[-1]:.0f} ms"


def full_sheets(method, sheets):
    yield (
        "Faultless sheets that pass",
        share(passes(check(method, s.givens, s.answers)) for s in sheets),
        share(not wrong_by_key(method, s.givens, s.answers) for s in sheets[:_BASELINE]),
    )
    generator = random.Random(1)
    for place, in_table in (("a formula", False), ("a table", True)):
        slipped = [slipped_sheet(method.id, generator, in_table) for _ in sheets]
        yield (
            f"One slip in {place}: exactly that step is wrong",
            share(wrong_steps(check(method, s.givens, s.answers)) == [s.slip] for s in slipped),
            share(wrong_by_key(method, s.givens, s.answers) == [s.slip] for s in slipped[:_BASELINE]),
        )


def short_sheets(method, sheets):
    short = [(sheet.givens, final_results(method.id, sheet, number)) for number, sheet in enumerate(sheets)]
    runs = [timed(check, method, givens, answers) for givens, answers in short]
    baseline = share(not wrong_by_key(method, givens, answers) for givens, answers in short[:_BASELINE])
    yield "Final results only: faultless sheets that pass", share(passes(r) for r, _ in runs), baseline
    yield "  time for a sheet", spread(seconds for _, seconds in runs), ""
    copies = [(short[number - 1][0], answers) for number, (_, answers) in enumerate(short[:300])]
    runs = [timed(check, method, givens, answers) for givens, answers in copies]
    yield "Final results of another variant that fail", share(not passes(r) for r, _ in runs), ""
    yield "  time for a sheet", spread(seconds for _, seconds in runs), ""


def empty_sheets(method, sheets):
    generator = random.Random(0)
    kinds = {
        "zeros": lambda answers: dict.fromkeys(answers, 0),
        "ones": lambda answers: dict.fromkeys(answers, 1),
        "random digits": lambda answers: {name: generator.randint(1, 9) for name in answers},
        "right answers cut to one digit": to_one_digit,
    }
    for kind, spoil in kinds.items():
        scores = [check(method, sheet.givens, spoil(sheet.answers)).score for sheet in sheets[:200]]
        yield f"Score of a sheet of {kind}", f"mean {statistics.mean(scores):.1f}, max {max(scores):.0f}", ""


def copied_sheets(method, sheets):
    for kind in ("Full sheets", "Final results"):
        found, false, seconds = [], [], []
        for number in range(min(len(sheets), 4 * _GROUP) // _GROUP * _GROUP):
            start = number - number % _GROUP
            others = {
                index: sheets[index].givens for index in range(start, start + _GROUP) if index != number
            }
            author = start + (number + 1) % _GROUP
            sheet = sheets[author]
            answers = sheet.answers if kind == "Full sheets" else final_results(method.id, sheet, number)
            result, spent = timed(check, method, sheets[number].givens, answers, others=others)
            found.append(author in result.fits)
            false.append(bool(set(result.fits) - {author}))
            seconds.append(spent)
        yield f"{kind} copied in a group of {_GROUP}: source named", share(found), ""
        yield "  another variant named too", share(false), ""
        yield "  time for a sheet", spread(seconds), ""


def main(count=2000):
    for drive in DRIVES:
        method, generator = load_method(drive), random.Random(drive)
        sheets = [faultless_sheet(drive, generator) for _ in range(count)]
        print(f"\n{f'{drive}, {count} sheets':56}{'checker':36}one key ±5%")
        parts = [full_sheets(method, sheets), short_sheets(method, sheets)]
        for part in [*parts, empty_sheets(method, sheets), copied_sheets(method, sheets)]:
            for title, figure, baseline in part:
                print(f"{title:56}{figure:36}{baseline}", flush=True)
