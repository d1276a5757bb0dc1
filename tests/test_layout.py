"""A reader finds a feature by its folder, and a kind of part in its own module."""

import re
from collections import Counter
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "examadmin"
MOST_MODULES = 15


def files_matching(pattern):
    files = (file for ending in ("py", "html") for file in PACKAGE.rglob(f"*.{ending}"))
    found = (file for file in files if re.search(pattern, file.read_text("utf-8")))
    return {file.relative_to(PACKAGE).as_posix() for file in found}


def test_no_folder_of_a_layer_is_crowded():
    layers = ("services", "domain", "readers", "documents")
    counts = Counter(file.parent for layer in layers for file in (PACKAGE / layer).rglob("*.py"))
    assert {PACKAGE / layer for layer in layers} <= counts.keys()
    assert {folder: count for folder, count in counts.items() if count > MOST_MODULES} == {}


def test_only_a_kinds_own_code_names_the_kind():
    elsewhere = {file for file in files_matching(r"\bPartKind\.") if not file.startswith("domain/parts/")}
    assert elsewhere == {"domain/calculations/tasks.py", "domain/quiz/keys.py"}


def test_forms_and_pages_ask_the_family_and_not_its_name():
    assert files_matching(r"\btemplate\.forms\b") == set()
