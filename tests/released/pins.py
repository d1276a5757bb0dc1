"""The folders of pinned releases, and the layout of their files."""

import json
from pathlib import Path

FOLDER = Path(__file__).absolute().parent
RELEASES = sorted(path.name for path in FOLDER.glob("[0-9]*") if path.is_dir())


def pinned(release, surface):
    return json.loads((FOLDER / release / f"{surface}.json").read_text("utf-8"))


def as_text(data, depth):
    """JSON with a line for each item down to `depth`, so that one fact is one line."""
    if not depth or not data or not isinstance(data, dict | list):
        return json.dumps(data, ensure_ascii=False)
    if isinstance(data, list):
        items, (opening, closing) = [as_text(item, depth - 1) for item in data], "[]"
    else:
        items = [f"{as_text(key, 0)}: {as_text(value, depth - 1)}" for key, value in data.items()]
        opening, closing = "{}"
    return f"{opening}\n " + ",\n".join(items).replace("\n", "\n ") + f"\n{closing}"
