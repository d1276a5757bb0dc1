"""Writing a file so that it is either whole or untouched."""

import errno
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from examadmin.errors import StorageError
from examadmin.i18n import _


def write_file(path: Path, data: bytes, *, private: bool = False) -> None:
    with replacing(path, private=private) as temporary:
        temporary.write_bytes(data)


@contextmanager
def replacing(path: Path, *, private: bool = False) -> Iterator[Path]:
    """Yield an empty file beside `path`, which takes its place once written and flushed to disk."""
    temporary = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        temporary.touch(0o600 if private else 0o666, exist_ok=False)
        yield temporary
        with temporary.open("r+b") as file:
            os.fsync(file.fileno())
        temporary.replace(path)
    except OSError as error:
        raise write_failure(path, error) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_failure(path: Path, error: OSError) -> StorageError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        cause = _("the disk is full. Free some space and try again.")
    elif path.is_dir():
        cause = _("it is a folder. Give a file name.")
    elif isinstance(error, PermissionError) and path.exists():
        cause = _("it is read-only or open in another program, such as Excel. Close it, or use another name.")
    elif isinstance(error, PermissionError) or error.errno == errno.EROFS:
        cause = _("the folder is read-only. Choose another folder.")
    else:
        cause = f"{error.strerror or error}."
    return StorageError(_("Cannot write {path}: {cause}").format(path=path, cause=cause))
