import os
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

NOBODY = 65534


@pytest.fixture
def read_only():
    """A folder, and a context in which it cannot be changed, by root either."""
    if os.name != "posix":
        pytest.skip("needs POSIX permissions")

    @contextmanager
    def locked(file_mode=0o444):
        user = os.geteuid()
        for path in folder.iterdir():
            path.chmod(file_mode)
        folder.chmod(0o555)
        os.seteuid(user or NOBODY)
        try:
            yield
        finally:
            os.seteuid(user)
            folder.chmod(0o700)

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        yield folder, locked
