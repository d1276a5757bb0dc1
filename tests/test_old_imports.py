"""A script written against a release imports by the old paths. Each runs in a process of its own."""

import subprocess
import sys

import pytest

from examadmin.moved_modules import MOVED
from tests.released.pins import RELEASES, pinned


@pytest.fixture
def run(tmp_path):
    def run(*lines):
        (tmp_path / "script.py").write_text("\n".join(lines), "utf-8")
        done = subprocess.run(
            [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=120
        )
        assert done.returncode == 0, done.stderr
        return done

    return run


@pytest.mark.parametrize(
    ("line", "old", "new"),
    [
        ("from examadmin.services.views import view", "services.views", "services.core.loading"),
        ("from examadmin.services import views", "services.views", "services.core.loading"),
        ("import examadmin.services.views", "services.views", "services.core.loading"),
        ("import examadmin.services as s; s.views", "services.views", "services.core.loading"),
        (
            "__import__('importlib').import_module('examadmin.domain.seals')",
            "domain.seals",
            "domain.marks.seals",
        ),
        ("from examadmin.services.marks import correct", "services.marks", "services.marks.typed"),
        ("from examadmin.services.closing import retake", "services.closing", "services.results.retakes"),
    ],
)
def test_the_warning_names_the_scripts_line_and_the_new_place(run, line, old, new):
    [warning] = [each for each in run("", line).stderr.splitlines() if "Warning" in each]
    assert f"script.py:2: DeprecationWarning: examadmin.{old} has moved to " in warning
    assert f"examadmin.{new}" in warning


def test_an_old_path_gives_the_same_things_as_the_new(run):
    printed = run(
        "import examadmin.readers.formats.xlsx, examadmin.readers.limits",
        "import examadmin.services.closing as closing",
        "import examadmin.domain.papers as papers",
        "from examadmin.domain.papers import content",
        "from examadmin.readers.tables.formats import xlsx",
        "from examadmin.services.results import retakes",
        "print(examadmin.readers.formats.xlsx is xlsx, xlsx.__name__ == xlsx.__spec__.name)",
        "print(closing.retake is retakes.retake, papers.Paper is content.Paper)",
    )
    assert printed.stdout.split() == ["True"] * 4


def test_a_star_import_and_dir_bring_the_names_of_every_new_place(run):
    printed = run(
        "from examadmin.services.closing import *",
        "from examadmin.services.planning import *",
        "print(close.__name__, retake.__name__, plan.__name__)",
        "import examadmin.services.closing as closing",
        "print('retake' in dir(closing))",
    )
    assert printed.stdout.split() == ["close", "retake", "plan", "True"]


def test_every_moved_module_is_still_an_attribute_of_its_package(run):
    printed = run(
        "from importlib import import_module",
        f"for old in {list(MOVED)}:",
        "    package, _dot, name = f'examadmin.{old}'.rpartition('.')",
        "    if not package.endswith('formats'):",  # its modules load only for a file of their format
        "        print(getattr(import_module(package), name) is import_module(f'{package}.{name}'))",
    )
    assert set(printed.stdout.split()) == {"True"}


def test_threads_that_import_an_old_path_together_all_get_its_names(run):
    printed = run(
        "import sys",
        "from concurrent.futures import ThreadPoolExecutor",
        "def work(number):",
        "    while number and 'examadmin.services.views' not in sys.modules:",
        "        pass",
        "    from examadmin.services.views import view",
        "    return view.__name__",
        "print(*ThreadPoolExecutor(2).map(work, [1, 0]))",
    )
    assert printed.stdout.split() == ["view", "view"]


@pytest.mark.parametrize(
    ("old", "name", "homes"),
    [
        ("services.views", "load", ["services.core.loading"]),
        ("services.marks", "put_mark", ["services.marks.typed"]),
        ("services.closing", "editing", ["services.results.closing", "services.results.retakes"]),
    ],
)
def test_a_patch_through_an_old_path_reaches_the_code_and_is_undone(run, old, name, homes):
    printed = run(
        "from importlib import import_module",
        "from unittest.mock import patch",
        f"homes = [import_module(f'examadmin.{{home}}') for home in {homes}]",
        f"before = [home.{name} for home in homes]",
        f"with patch('examadmin.{old}.{name}') as mock:",
        f"    print(all(home.{name} is mock for home in homes))",
        f"print([home.{name} for home in homes] == before)",
    )
    assert printed.stdout.split() == ["True", "True"]


def test_a_record_pickled_under_its_old_path_loads(run):
    pickled = b"cexamadmin.domain.people\nPerson\n(I7\nVAnna\nVdean\ntR."
    printed = run("import pickle", f"print(pickle.loads({pickled!r}))")
    assert printed.stdout.strip() == "Person(id=7, name='Anna', title='dean')"


@pytest.mark.parametrize("module", ["services", "services.marks", "services.closing", "services.views"])
def test_a_name_that_never_was_is_an_import_error(run, module):
    printed = run("try:", f"    from examadmin.{module} import nothing", "except ImportError as e: print(e)")
    assert "cannot import name 'nothing'" in printed.stdout


def test_new_paths_warn_of_nothing_and_load_no_old_one(run):
    printed = run(
        "import sys",
        "from examadmin.domain.papers import shuffling",
        "import examadmin.services.planning",
        "print(*sys.modules)",
    )
    assert printed.stderr == ""
    loaded = printed.stdout.split()
    assert "examadmin.domain.papers.shuffling" in loaded
    assert not {"examadmin.domain.papers.content", "examadmin.services.planning.assessments"} & set(loaded)


def test_the_table_holds_only_released_paths():
    released = {path for release in RELEASES for path in pinned(release, "modules")}
    assert {f"examadmin.{old}" for old in MOVED} - released == set()
