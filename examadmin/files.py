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
def replacing(path: Path, *, private: bool = False, overwrite: bool = True) -> Iterator[Path]:
    """Yield an empty file beside `path`, which takes its place once written and flushed to disk."""
    target = Path(os.path.realpath(path))
    temporary = target.parent / f".{secrets.token_hex(6)}.part"
    try:
        _require_replaceable(target, overwrite)
        target.parent.mkdir(parents=True, exist_ok=True)
        temporary.touch(0o600 if private else 0o666, exist_ok=False)
        yield temporary
        _flush(temporary, os.O_RDWR)
        _require_replaceable(target, overwrite)
        temporary.replace(target)
    except OSError as error:
        raise write_failure(path, error) from error
    finally:
        with suppress(OSError):
            temporary.unlink()
    with suppress(OSError):  # Windows and some network folders cannot flush a folder
        _flush(target.parent, os.O_RDONLY)


def _require_replaceable(target: Path, overwrite: bool) -> None:
    """A rename would go ahead over a read-only file, or a device."""
    if target.exists():
        if not overwrite or not target.is_file():
            raise FileExistsError(errno.EEXIST, "")
        if not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "")


def _flush(path: Path, mode: int) -> None:
    descriptor = os.open(path, mode)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def write_failure(path: Path, error: OSError) -> StorageError:
    # os.path answers False where pathlib would raise, as in a folder that we may not enter.
    exists, is_folder = os.path.exists(path), os.path.isdir(path)  # noqa: PTH110, PTH112
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        cause = _("the disk is full. Free some space and try again.")
    elif is_folder:
        cause = _("it is a folder. Give a file name.")
    elif isinstance(error, FileExistsError) and exists:
        cause = _("that name is taken. Use another name.")
    elif isinstance(error, FileExistsError | NotADirectoryError):
        cause = _("a part of its path is a file, not a folder. Choose another folder.")
    elif exists and (isinstance(error, PermissionError) or error.errno in (errno.EBUSY, errno.ETXTBSY)):
        cause = _("it is read-only or open in another program, such as Excel. Close it, or use another name.")
    elif isinstance(error, PermissionError) or error.errno == errno.EROFS:
        cause = _("the folder is read-only. Choose another folder.")
    else:
        cause = f"{error.strerror or error}."
    return StorageError(_("Cannot write {path}: {cause}").format(path=path, cause=cause))
