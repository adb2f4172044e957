"""The log of unexpected errors. It stays on this computer."""

import datetime as dt
import platform
import traceback
from pathlib import Path

import platformdirs

import planner_gui

_MOST_BYTES = 1_000_000  # a longer log is set aside, in the place of the one before


def log_file() -> Path:
    return Path(platformdirs.user_log_dir("linehaul-planner", appauthor=False)) / "errors.log"


def record(error: BaseException) -> str:
    """Adds the error to the log. Gives a sentence for the user that says where that is."""
    path = log_file()
    heading = (
        f"{dt.datetime.now():%Y-%m-%d %H:%M:%S}  Linehaul Planner {planner_gui.__version__}  {platform.platform()}"
    )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MOST_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="replace") as stream:
            stream.write(f"{heading}\n{''.join(traceback.format_exception(error))}\n")
    except OSError as refusal:
        return f"The log {path} cannot be written: {refusal.strerror}."
    return f"Please report it with the log: {path}"
