"""Where compiled kernels are kept: one folder for each version of them, wherever the program lies."""

import hashlib
import os
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

import platformdirs

# Plain Python from `duties` that the kernels compile in.
_SHARED_WITH_DUTIES = ("segments.py", "limits.py", "driving_breaks.py")
_DIGITS_IN_THE_NAME = 12


def _compiled_sources() -> list[Path]:
    kernels = Path(__file__).parent
    duties = kernels.parents[1] / "duties"
    return [*sorted(kernels.glob("*.py")), *(duties / name for name in _SHARED_WITH_DUTIES)]


@cache
def cache_folder() -> Path | None:
    """Named after the sources that call each other, since Numba does not notice an edit to a callee in another file.

    None if it cannot be written to. Planning then still works, but compiles at every start.
    """
    digest = hashlib.sha256(f"{sys.version_info[:2]} {metadata.version('numba')}".encode())
    for source in _compiled_sources():
        digest.update(source.read_bytes())
    parent = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("linehaul-planner", appauthor=False)
    folder = Path(parent) / f"kernels-{digest.hexdigest()[:_DIGITS_IN_THE_NAME]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def is_prepared() -> bool:
    """Whether every kernel of this version has been compiled in the background once."""
    folder = cache_folder()
    return folder is not None and (folder / "prepared").exists()


def mark_prepared() -> None:
    if folder := cache_folder():
        with suppress(OSError):
            (folder / "prepared").touch()
