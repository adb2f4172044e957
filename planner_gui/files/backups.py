"""Copies of the user's files as they were before the program wrote into them."""

import datetime as dt
import hashlib
import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import platformdirs

from planner_gui.files.safe_write import replacing
from planner_gui.files.tables.grids import read_content
from planner_gui.model.problems import InputError, Problem

MOST_RECENT = 10  # copies of one file, besides the very first
_STAMP = "%Y%m%dT%H%M%S%fZ"
_LAST_WRITTEN = "last-written"  # holds a hash of what we saved last
_FOLDER_NAME_LENGTH = 20  # digits of the hash of a file's path


class Backup(NamedTuple):
    """A copy of a user's file, and when it was kept."""

    original: Path
    copy: Path
    kept_at: dt.datetime


def backups_folder() -> Path:
    return platformdirs.user_data_path("linehaul-planner", appauthor=False) / "backups"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _folder_of(path: Path) -> Path:
    whole_path = os.fsencode(os.path.normcase(path.resolve()))
    return backups_folder() / _digest(whole_path)[:_FOLDER_NAME_LENGTH]


def backups_of(path: Path) -> list[Backup]:
    """The newest first."""
    backups = []
    for copy in _folder_of(path).glob("*Z*"):
        with suppress(ValueError):
            kept_at = dt.datetime.strptime(copy.stem, _STAMP).replace(tzinfo=dt.UTC)
            backups.append(Backup(path, copy, kept_at.astimezone()))
    return sorted(backups, key=lambda backup: backup.kept_at, reverse=True)


def write_over(path: Path, content: bytes) -> None:
    """Keeps a copy first, unless the file is as we saved it last. Raises InputError."""
    marker = _folder_of(path) / _LAST_WRITTEN
    if path.exists():
        old = read_content(path)
        is_as_we_saved_it = marker.is_file() and marker.read_text(encoding="ascii", errors="replace") == _digest(old)
        if not is_as_we_saved_it:
            _keep(path, old)
    with replacing(path) as stream:
        stream.write(content)
    with suppress(OSError):
        marker.write_text(_digest(content), encoding="ascii")


def restore(backup: Backup) -> None:
    """The file as it is now becomes a copy too, so that this can be undone. Raises InputError."""
    content = read_content(backup.copy)
    if backup.original.exists():
        _keep(backup.original, read_content(backup.original))
    with replacing(backup.original) as stream:
        stream.write(content)


def _keep(path: Path, content: bytes) -> None:
    folder = _folder_of(path)
    earlier = backups_of(path)
    try:
        if any(backup.copy.read_bytes() == content for backup in earlier):
            return
        folder.mkdir(parents=True, exist_ok=True)
        with replacing(folder / f"{dt.datetime.now(dt.UTC):{_STAMP}}{path.suffix}") as stream:
            stream.write(content)
    except (OSError, InputError):
        cause = f"It was not changed, since no copy of it can be kept in {folder.parent}. Save under another name."
        raise InputError([Problem(cause, path.name)]) from None
    surplus = earlier[MOST_RECENT - 1 : -1]  # the new copy counts too, and the very first stays
    for backup in surplus:
        with suppress(OSError):
            backup.copy.unlink()
