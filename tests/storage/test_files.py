import errno
import os
from pathlib import Path

import pytest

from examadmin.errors import StorageError
from examadmin.files import replacing, write_file


@pytest.fixture
def statement(tmp_path):
    path = tmp_path / "відомість.xlsx"
    path.write_bytes(b"signed")
    return path


def test_a_file_is_untouched_until_the_new_one_is_whole(statement):
    with replacing(statement) as temporary:
        temporary.write_bytes(b"new")
        assert statement.read_bytes() == b"signed"
    assert [path.read_bytes() for path in statement.parent.iterdir()] == [b"new"]


@pytest.mark.parametrize(
    ("step", "number", "message"),
    [
        ("os.fsync", errno.ENOSPC, "the disk is full"),
        ("pathlib.Path.replace", errno.EACCES, "such as Excel"),
        ("pathlib.Path.replace", errno.EBUSY, "such as Excel"),
    ],
)
def test_a_failure_is_explained_and_leaves_the_old_file(statement, monkeypatch, step, number, message):
    def fail(*_arguments):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(step, fail)
    with pytest.raises(StorageError, match=message):
        write_file(statement, b"new")
    assert [path.read_bytes() for path in statement.parent.iterdir()] == [b"signed"]


def test_a_name_that_cannot_be_a_file_is_refused(statement, monkeypatch):
    monkeypatch.chdir(statement.parent)
    with pytest.raises(StorageError, match="it is a folder"):
        write_file(Path(), b"")
    with pytest.raises(StorageError, match="is a file, not a folder"):
        write_file(statement / "inside.pdf", b"")
    with pytest.raises(StorageError, match="Cannot write"):
        write_file(Path("я" * 300), b"")


def test_a_file_that_appears_meanwhile_is_not_overwritten(tmp_path):
    path = tmp_path / "new"
    with pytest.raises(StorageError, match="name is taken"), replacing(path, overwrite=False):
        path.write_bytes(b"theirs")
    assert path.read_bytes() == b"theirs"


def test_a_read_only_folder_is_named(read_only):
    folder, locked = read_only
    with locked(), pytest.raises(StorageError, match="the folder is read-only"):
        write_file(folder / "statement.pdf", b"")


@pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")
def test_a_link_is_followed_and_a_pipe_is_not_replaced(statement):
    link, pipe = statement.with_name("link"), statement.with_name("pipe")
    link.symlink_to(statement)
    write_file(link, b"new")
    assert statement.read_bytes() == b"new"
    os.mkfifo(pipe)
    with pytest.raises(StorageError):
        write_file(pipe, b"")
