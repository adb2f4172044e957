"""The one safe writer: a file is replaced whole or not at all."""

import os
import re
import shutil
import sys
import time
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from planner_gui.files.file_names import why_forbidden
from planner_gui.model.problems import InputError, Problem

_RETRY_SECONDS = 2.0  # virus scanners and sync clients hold a file for a moment
_PAUSE = 0.05  # seconds between attempts
_TEMPORARY = re.compile(r"~(?P<mark>linehaul-)?[0-9a-f]{12}\.tmp")
_UNMARKED_AGE = 3600  # seconds; the first release neither marked nor locked its temporary files


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of `path` once it is complete. Raises InputError."""
    _require_allowed_name(path)
    target = path.resolve()
    partial = _temporary_beside(target)
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError
        _clear_away(target.parent)
        with partial.open("xb") as stream, _locked(partial):
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
            stream.close()
            with suppress(OSError):
                shutil.copymode(target, partial)
            _move_into_place(partial, target)
    except OSError as error:
        raise InputError([Problem(_why_not_saved(error, target), path.name)]) from None
    finally:
        with suppress(OSError):
            partial.unlink()


def _move_into_place(partial: Path, target: Path) -> None:
    for _ in _attempts():
        with suppress(PermissionError):
            partial.replace(target)
            return
    partial.replace(target)  # the last attempt raises


def _attempts() -> Iterator[None]:
    deadline = time.monotonic() + _RETRY_SECONDS
    while time.monotonic() < deadline:
        yield
        time.sleep(_PAUSE)


def _temporary_beside(target: Path) -> Path:
    return target.parent / f"~linehaul-{uuid.uuid4().hex[:12]}.tmp"


@contextmanager
def _locked(path: Path) -> Iterator[bool]:
    """Locks a temporary file, and says whether no running program had it. Windows never deletes an open file."""
    if sys.platform == "win32":
        yield time.time() - path.stat().st_mtime > 2 * _RETRY_SECONDS
    else:
        import fcntl

        with path.open("rb") as stream:
            try:
                fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
                is_free = True
            except OSError:
                is_free = False
            yield is_free


def _clear_away(folder: Path) -> None:
    """Deletes the temporary files of saves that were killed."""
    for path in folder.glob("~*.tmp"):
        name = _TEMPORARY.fullmatch(path.name)
        if name is None:
            continue
        with suppress(OSError):
            if name["mark"] or time.time() - path.stat().st_mtime > _UNMARKED_AGE:
                with _locked(path) as was_free:
                    if was_free:
                        path.unlink()


def _why_not_saved(error: OSError, target: Path) -> str:
    if os.path.isdir(target):  # noqa: PTH112 - Path.is_dir raises where the name is too long
        return "This is a folder. Give the name of a file."
    if not os.path.isdir(target.parent):  # noqa: PTH112
        return f"It cannot be saved: there is no folder {target.parent}."
    if not isinstance(error, PermissionError):
        return f"It cannot be saved: {error.strerror or error}."
    if target.with_name(f"~${target.name}").exists():
        return "It cannot be saved, since it is open in Excel. Close it there, and save again."
    if not target.exists():
        return f"It cannot be saved: you may not write in the folder {target.parent}. Choose another."
    return "It cannot be saved: it is open in Excel, or it is read-only. Close it there, or choose another name."


def _require_allowed_name(path: Path) -> None:
    if not os.path.exists(path) and (cause := why_forbidden(path.name)):  # noqa: PTH110 - as above
        raise InputError([Problem(cause, path.name)])


def require_writable(path: Path) -> None:
    """Tries what a save will need, and changes nothing. Raises InputError."""
    _require_allowed_name(path)
    target = path.resolve()
    trial = _temporary_beside(target)
    try:
        trial.touch(exist_ok=False)
        trial.unlink(missing_ok=True)
        if not target.exists():
            return
        if not os.access(target, os.W_OK):
            raise PermissionError
        for _ in _attempts():
            with suppress(PermissionError), target.open("r+b"):
                return
        raise PermissionError
    except OSError as error:
        raise InputError([Problem(_why_not_saved(error, target), path.name)]) from None


def check_target(path: Path, suffixes: Sequence[str], inputs: Sequence[Path] = ()) -> None:
    """Refuses early what would fail, or do harm, at the end of long work."""
    if path.suffix.lower() not in suffixes:
        raise InputError([Problem(f"The name must end in {' or '.join(suffixes)}.", path.name)])
    require_writable(path)
    if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
        cause = "This file is an input, and writing over it would lose what else it holds. Choose another name."
        raise InputError([Problem(cause, path.name)])
