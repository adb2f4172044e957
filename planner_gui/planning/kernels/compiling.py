"""How kernels are compiled."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching

from planner_gui.planning.kernels.cache import cache_folder

F = TypeVar("F", bound=Callable[..., Any])

# Without reference counting, passing a tuple of arrays to a small function costs nearly nothing.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _Locator(caching.UserProvidedCacheLocator):
    """Numba's own would compile again whenever the program is moved, or unpacked anew."""

    def __init__(self, function: Any, source: str) -> None:
        self._py_file, self._lineno = source, function.__code__.co_firstlineno
        self._cache_path = str((cache_folder() or Path()) / function.__module__.split(".")[-2])

    def get_source_stamp(self) -> str:
        return "the folder's name says it"

    @classmethod
    def from_function(cls, function: Any, source: str) -> "_Locator":
        return cls(function, source)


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
    before, numba.config.CACHE_LOCATOR_CLASSES = numba.config.CACHE_LOCATOR_CLASSES, f"{__name__}._Locator"
    try:
        kernel = numba.njit(cache=cache_folder() is not None, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = before
    return cast(F, _one_version(kernel))


def _one_version(kernel: Any) -> Any:
    """Numba would compile a callee again for every mix of literal, 32-bit and 64-bit integer arguments."""
    resolve = kernel.get_call_template

    def widened(kind: Any) -> Any:
        return numba.int64 if isinstance(kind, numba.types.Integer) and kind.signed else kind

    kernel.get_call_template = lambda arguments, keywords: resolve(tuple(map(widened, arguments)), keywords)
    return kernel
