"""How kernels are compiled, and where the result is kept."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

F = TypeVar("F", bound=Callable[..., Any])

# Without reference counting, passing a tuple of arrays to a small function costs nearly nothing.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


@cache
def cache_folder() -> Path | None:
    """Named after all kernel sources, since Numba does not notice an edit to a callee in another file."""
    digest = hashlib.sha256()
    here = Path(__file__).parent
    for source in (*sorted(here.glob("*.py")), here.parent / "pieces.py"):
        digest.update(source.read_bytes())
    preferred = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("linehaul-planner", appauthor=False)
    folder = Path(preferred) / f"kernels-{digest.hexdigest()[:12]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None  # planning still works, but compiles at every start
    return folder


def inner(function: F) -> F:
    """A kernel that only other kernels call."""
    return cast(F, _one_version(numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)))


def inlined(function: F) -> F:
    """An inner kernel so small, or with so few callers, that handing it its arrays would cost more than its work."""
    return cast(F, _one_version(numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)))


def unfolded(function: F) -> F:
    """Becomes a part of its caller's code. Every level of true calls compiles all that lies below it once more."""
    return cast(F, numba.njit(inline="always", **_OPTIONS)(function))


def entry(function: F) -> F:
    """A kernel that Python calls."""
    folder, before = cache_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or before)
    try:
        kernel = numba.njit(cache=folder is not None, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = before
    return cast(F, _one_version(kernel))


def _one_version(kernel: Any) -> Any:
    """Numba would compile a callee again for every mix of literal, 32-bit and 64-bit integer arguments."""
    resolve = kernel.get_call_template

    def widened(kind: Any) -> Any:
        return numba.int64 if isinstance(kind, numba.types.Integer) and kind.signed else kind

    kernel.get_call_template = lambda arguments, keywords: resolve(tuple(map(widened, arguments)), keywords)
    return kernel
