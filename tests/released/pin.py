"""Pin what this release promises to keep, in a folder named by its version.

Run as: python -m tests.released.pin
"""

import sys
import tempfile
from pathlib import Path

from examadmin import __version__
from tests.released import commands, json_keys, library, modules, routes, scenario, term
from tests.released.pins import FOLDER, as_text


def pin(folder):
    if folder.exists():
        sys.exit(f"Release {folder.name} is already pinned, and never changes. Raise __version__ first.")
    with tempfile.TemporaryDirectory() as scratch:
        keys = json_keys.describe(scenario.outputs(scratch))
        with term.desk(str(Path(scratch, "empty.db"))) as app:
            addresses = routes.describe(app)
    described = commands.describe()
    if unseen := [
        *json_keys.commands_without_output(commands.runnable(described), keys),
        *json_keys.never_filled(keys),
    ]:
        sys.exit("\n".join(["Extend tests/released/scenario.py, which shows no keys for:", *unseen]))
    texts = {
        "commands": as_text(described, depth=3),
        "json-keys": as_text(keys, depth=2),
        "library": as_text(library.describe(), depth=1),
        "modules": as_text(modules.describe(), depth=1),
        "routes": as_text(addresses, depth=1),
    }
    folder.mkdir()
    for surface, text in texts.items():
        (folder / f"{surface}.json").write_text(text + "\n", "utf-8", newline="\n")


if __name__ == "__main__":
    pin(FOLDER / __version__)
