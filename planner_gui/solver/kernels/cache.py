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


@cache
def cache_folder() -> Path | None:
    """Named after the sources that call each other, since Numba does not notice an edit to a callee in another file."""
    digest = hashlib.sha256(f"{sys.version_info[:2]} {metadata.version('numba')}".encode())
    here = Path(__file__).parent
    duties = here.parents[1] / "duties"
    for source in (*sorted(here.glob("*.py")), duties / "segments.py", duties / "driving_breaks.py"):
        digest.update(source.read_bytes())
    preferred = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("linehaul-planner", appauthor=False)
    folder = Path(preferred) / f"kernels-{digest.hexdigest()[:12]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None  # planning still works, but compiles at every start
    return folder


def is_prepared() -> bool:
    folder = cache_folder()
    return folder is not None and (folder / "prepared").exists()


def mark_prepared() -> None:
    if folder := cache_folder():
        with suppress(OSError):
            (folder / "prepared").touch()
