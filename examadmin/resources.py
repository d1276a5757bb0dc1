"""Folders that stand at the top of the repository and inside the installed package."""

from pathlib import Path

PACKAGE = Path(__file__).parent


def _bundled(name: str) -> Path:
    return PACKAGE / name if (PACKAGE / name).is_dir() else PACKAGE.parent / name


MIGRATIONS = _bundled("migrations")
QUESTION_BANKS = _bundled("question_banks")
