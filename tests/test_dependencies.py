"""A package that happens to be installed beside the program must not become a hidden dependency."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

ROOT = Path(__file__).parents[1]
OWN = {"examadmin", "reference_solver", "migrations"}
PARTS_OF_FLASK = {"jinja2", "markupsafe", "werkzeug"}


def imported_packages():
    for path in (path for folder in OWN for path in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def plain(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


def test_every_imported_package_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    declared = set(map(plain, project["dependencies"]))
    provided = {
        name for name, owners in packages_distributions().items() if declared & set(map(plain, owners))
    }
    assert set(imported_packages()) - sys.stdlib_module_names - OWN - PARTS_OF_FLASK - provided == set()
