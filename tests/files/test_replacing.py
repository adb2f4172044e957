"""A file is replaced whole or not at all, under a name that Windows allows, with a copy kept first."""

import subprocess
import sys
from pathlib import Path

import pytest

from planner_gui.files import backups
from planner_gui.files.backups import MOST_RECENT, backups_of, restore, write_over
from planner_gui.files.file_names import allowed_name, why_forbidden
from planner_gui.files.safe_write import check_target, replacing
from planner_gui.model.problems import InputError

FORBIDDEN = ["plan?.xlsx", "10:30.xlsx", 'a"b.xlsx', "a|b.xlsx", "nul.xlsx", "COM1.old.xlsx", "a.xlsx.", "a\tb.xlsx"]


@pytest.fixture
def path(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(b"old")
    return tmp_path / "a.xlsx"


def write(path, content=b"new"):
    with replacing(path) as stream:
        stream.write(content)


def hold(monkeypatch, attempts):
    """As a virus scanner does."""
    replace = Path.replace
    left = iter(range(attempts))

    def held(self, target):
        if next(left, None) is not None:
            raise PermissionError
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", held)


def test_a_file_that_is_held_for_a_moment_is_saved(path, monkeypatch):
    hold(monkeypatch, 3)
    write(path)
    assert path.read_bytes() == b"new"


def test_a_file_that_excel_holds_stays_as_it_is(path, monkeypatch):
    (path.parent / "~$a.xlsx").touch()
    hold(monkeypatch, 10**6)
    with pytest.raises(InputError, match="it is open in Excel"):
        write(path)
    assert path.read_bytes() == b"old"
    assert not list(path.parent.glob("*.tmp"))


def test_a_killed_save_leaves_the_old_file_and_the_next_clears_up(path, monkeypatch):
    code = (
        "import os, pathlib, sys; from planner_gui.files.safe_write import replacing\n"
        "with replacing(pathlib.Path(sys.argv[1])) as stream: stream.write(b'half'); stream.flush(); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", code, path], check=False).returncode == 9
    assert path.read_bytes() == b"old"
    assert len(list(path.parent.glob("*.tmp"))) == 1
    (path.parent / "~mine.tmp").touch()
    monkeypatch.setattr("planner_gui.files.safe_write._RETRY_SECONDS", 0.0)  # Windows goes by the file's age
    write(path)
    assert [each.name for each in path.parent.glob("*.tmp")] == ["~mine.tmp"]


def test_a_save_leaves_the_temporary_file_of_one_that_is_running(path):
    with replacing(path) as stream:
        write(path.with_name("b.xlsx"))
        stream.write(b"new")
    assert path.read_bytes() == b"new"


def test_a_target_that_cannot_be_written_is_found_beforehand(tmp_path):
    (tmp_path / "folder.xlsx").mkdir()
    with pytest.raises(InputError, match="This is a folder"):
        check_target(tmp_path / "folder.xlsx", (".xlsx",))
    with pytest.raises(InputError, match="there is no folder"):
        check_target(tmp_path / "missing" / "a.xlsx", (".xlsx",))
    check_target(tmp_path / "a.xlsx", (".xlsx",))
    assert [each.name for each in tmp_path.iterdir()] == ["folder.xlsx"]


@pytest.mark.parametrize("name", FORBIDDEN)
def test_a_name_that_windows_forbids_is_neither_taken_nor_made(tmp_path, name):
    assert "Windows" in why_forbidden(name)
    assert why_forbidden(f"{allowed_name(name)}.xlsx") is None
    if sys.platform != "win32":  # where some of these are devices
        with pytest.raises(InputError, match="Windows"):
            write(tmp_path / name)


@pytest.mark.parametrize("name", ["console.xlsx", "COM10.xlsx", "Zürich 10.5 h.xlsx", "a" * 250 + ".xlsx"])
def test_names_that_windows_allows(name):
    assert why_forbidden(name) is None


def kept(path):
    return [backup.copy.read_bytes() for backup in backups_of(path)]


def test_a_copy_is_kept_of_each_version_that_we_did_not_write(path):
    write_over(path, b"ours")
    write_over(path, b"ours again")
    path.write_bytes(b"changed in Excel")
    write_over(path, b"ours once more")
    assert kept(path) == [b"changed in Excel", b"old"]


def test_restoring_can_be_undone(path):
    write_over(path, b"ours")
    restore(backups_of(path)[0])
    assert path.read_bytes() == b"old"
    restore(backups_of(path)[0])
    assert path.read_bytes() == b"ours"


def test_the_very_first_copy_outlasts_the_others(path):
    for number in range(MOST_RECENT + 3):
        write_over(path, b"ours")
        path.write_bytes(b"%d" % number)
    assert len(kept(path)) == MOST_RECENT + 1
    assert kept(path)[-1] == b"old"


def test_without_a_copy_nothing_is_written(path, monkeypatch):
    monkeypatch.setattr(backups, "backups_folder", lambda: path / "no folder")
    with pytest.raises(InputError, match="no copy of it can be kept"):
        write_over(path, b"ours")
    assert path.read_bytes() == b"old"
