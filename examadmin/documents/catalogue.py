"""The manual's catalogue of built-in methods.

Regenerate it with: python -m examadmin.documents.catalogue docs/catalogue.md
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from examadmin.domain.calculations.quantities import given_values
from examadmin.files import write_file
from examadmin.i18n import use_language
from reference_solver import Method, list_methods, load_method

_INTRODUCTION = """\
# Catalogue of methods

These {count} calculations are built in. Give an id to `solve`, `check`, `variants` or `plan --method`;
`examadmin methods ID` also lists its steps and formulas. To add your own, see
[Writing a method](writing-a-method.md).

“Values” are those that generated variants draw from; `solve` and `check` take other numbers too.
This page is generated from the method files by `python -m examadmin.documents.catalogue docs/catalogue.md`.

| Id | Calculation | Steps asked |
|---|---|---|"""
_MARKUP = re.compile(r"[\\`*|<\[]|(?<!\w)_|_(?!\w)")


def catalogue_page() -> str:
    methods = [load_method(summary.id) for summary in list_methods()]
    with use_language("en"):
        lines = [_INTRODUCTION.format(count=len(methods))]
        lines += [
            f"| [`{each.id}`](#{each.id}) | {_plain(each.title)} | {len(each.asked)} |" for each in methods
        ]
        lines += [line for method in methods for line in _entry(method)]
    return "\n".join(lines) + "\n"


def _entry(method: Method) -> Iterator[str]:
    with use_language("uk"):
        ukrainian = method.title
    yield from ("", f"## {method.id}", "", f"**{_plain(method.title)}** ({_plain(ukrainian)}).")
    yield _plain(method.statement)
    yield from ("", "| Given | Meaning | Unit | Values |", "|---|---|---|---|")
    for name, given in method.givens.items():
        cells = map(_plain, (given.title, str(given.unit), given_values(given)))
        yield f"| `{name}` | {' | '.join(cells)} |"
    if method.variants:
        yield from ("", f"Its own table of {len(method.variants)} variants is issued first.")
    yield from ("", f"Source: {_plain(method.source).rstrip('.')}.")
    if method.notes:
        yield from ("", "Notes and departures from the printed guide:", "")
        yield from (f"- {_plain(note)}" for note in method.notes)


def _plain(wording: str) -> str:
    return _MARKUP.sub(lambda match: "\\" + match[0], " ".join(wording.split()))


if __name__ == "__main__":
    write_file(Path(sys.argv[1]), catalogue_page().encode())
