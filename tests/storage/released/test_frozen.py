import runpy
import shutil

import pytest

from tests.storage import released_samples
from tests.storage.released import freezing


def test_the_first_format_is_frozen_with_its_migration_and_both_samples():
    samples = [f"0001{kind}.{end}" for kind in ("", "-mid-term") for end in ("backup", "db.gz", "json")]
    assert freezing.frozen_digests("0001").keys() == {
        "migrations/versions/0001_initial_schema.py",
        *(f"tests/storage/released/{name}" for name in samples),
    }


@pytest.mark.parametrize("revision", freezing.frozen_revisions())
def test_the_files_of_a_released_format_never_change(revision):
    frozen, present = freezing.frozen_digests(revision), freezing.present_digests(revision)
    changed = [name for name in frozen if present.get(name) != frozen[name]]
    assert not changed, f"Restore {', '.join(changed)} from git, and put the change in a new format."


def test_a_digest_ignores_the_line_ends_of_text_and_nothing_else(tmp_path):
    def digest(name, data):
        (tmp_path / name).write_bytes(data)
        return freezing.digest(tmp_path / name)

    assert digest("a.py", b"1\r\n") == digest("a.py", b"1\n") != digest("a.py", b"2\n")
    assert digest("a.json", b"1\r\n") == digest("a.json", b"1\n")
    assert digest("a.backup", b"1\r\n") != digest("a.backup", b"1\n")


@pytest.mark.parametrize("write", [released_samples.store, freezing.freeze])
def test_a_frozen_format_is_not_written_again(write, tmp_path, monkeypatch):
    # Should the refusal fail, it is not the real files that are overwritten.
    shutil.copy(freezing.listing("0001"), tmp_path)
    for module in (freezing, released_samples):
        monkeypatch.setattr(module, "RELEASED", tmp_path)
    with pytest.raises(SystemExit, match="Format 0001 is released"):
        write("0001")
    assert [file.name for file in tmp_path.iterdir()] == ["0001.sha256"]


def test_a_released_migration_is_not_generated_again(tmp_path, monkeypatch):
    for folder in ("migrations/versions", "tests/storage/released"):
        shutil.copytree(freezing.ROOT / folder, tmp_path / folder)
    monkeypatch.setattr("examadmin.resources.MIGRATIONS", tmp_path / "migrations")
    monkeypatch.setattr("examadmin.storage.schema.SCHEMA_REVISION", "0001")
    generate = runpy.run_path(str(freezing.ROOT / "migrations" / "generate.py"))["generate"]
    with pytest.raises(SystemExit, match="Migration 0001 is released"):
        generate("Add rooms")
    assert (tmp_path / "migrations/versions/0001_initial_schema.py").exists()
