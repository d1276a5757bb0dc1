"""Freeze the current format on its release: list the digests of its migration and samples.

Run as: python -m tests.storage.released.freezing
"""

import hashlib
import sys
from pathlib import Path

from examadmin.storage.schema import SCHEMA_REVISION

RELEASED = Path(__file__).absolute().parent
ROOT = RELEASED.parents[2]
TEXT = (".json", ".py")


def listing(revision):
    return RELEASED / f"{revision}.sha256"


def frozen_revisions():
    return sorted(path.stem for path in RELEASED.glob("*.sha256"))


def frozen_digests(revision):
    lines = listing(revision).read_text("utf-8").splitlines()
    return {name: digest for digest, name in map(str.split, lines)}


def present_digests(revision):
    files = [*(ROOT / "migrations" / "versions").glob(f"{revision}_*.py"), *RELEASED.glob(f"{revision}[.-]*")]
    return {file.relative_to(ROOT).as_posix(): digest(file) for file in files if file != listing(revision)}


def digest(file):
    """Git may check a text file out with CRLF."""
    data = file.read_bytes()
    return hashlib.sha256(data.replace(b"\r\n", b"\n") if file.suffix in TEXT else data).hexdigest()


def refuse_if_frozen(revision):
    if listing(revision).exists():
        sys.exit(f"Format {revision} is released, and its files never change. Raise SCHEMA_REVISION first.")


def freeze(revision):
    refuse_if_frozen(revision)
    lines = [f"{digest}  {name}\n" for name, digest in sorted(present_digests(revision).items())]
    listing(revision).write_text("".join(lines), "utf-8", newline="\n")


if __name__ == "__main__":
    freeze(SCHEMA_REVISION)
