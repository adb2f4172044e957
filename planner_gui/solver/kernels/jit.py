"""How kernels are compiled."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching
from numba.extending import overload

from planner_gui.solver.kernels.cache import cache_folder

F = TypeVar("F", bound=Callable[..., Any])

# Without reference counting, passing a tuple of arrays to a small function costs nearly nothing.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_CHECKSUM_BYTES = hashlib.sha256().digest_size


class _Locator(caching.UserProvidedCacheLocator):
    """Numba's own would compile again whenever the program is moved, or unpacked anew."""

    def __init__(self, function: Any, source: str) -> None:
        self._py_file = source
        self._lineno = function.__code__.co_firstlineno
        self._cache_path = str((cache_folder() or Path()) / function.__module__.split(".")[-3])

    def get_source_stamp(self) -> str:
        sources = sorted(Path(self._py_file).parent.glob("*.py"))
        return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()

    @classmethod
    def from_function(cls, function: Any, source: str) -> "_Locator":
        return cls(function, source)


class _CheckedFiles(caching.IndexDataCacheFile):
    """A file that is damaged counts as missing. Each ends in a checksum, since damaged machine code might load."""

    def _dump(self, value: object) -> bytes:
        content = super()._dump(value)
        return content + hashlib.sha256(content).digest()  # pickle ignores what follows its data

    def _load_data(self, name: str) -> Any:
        content = Path(self._data_path(name)).read_bytes()
        if hashlib.sha256(content[:-_CHECKSUM_BYTES]).digest() != content[-_CHECKSUM_BYTES:]:
            return None
        return super()._load_data(name)

    def _load_index(self) -> Any:
        try:
            return super()._load_index()
        except Exception:  # damaged bytes can make pickle raise nearly anything
            return {}

    def save(self, key: object, data: object) -> None:
        with suppress(OSError):  # a full disk costs only the time to compile again
            super().save(key, data)


def jit(function: F) -> F:
    """A kernel that only other kernels call."""
    return cast(F, _one_version(numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)))


def jit_inline(function: F) -> F:
    """An inner kernel so small, or with so few callers, that handing it its arrays would cost more than its work."""
    return cast(F, _one_version(numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)))


def jit_inline_ir(function: F) -> F:
    """Becomes a part of its caller's code. Every level of true calls compiles all that lies below it once more."""
    return cast(F, numba.njit(inline="always", **_OPTIONS)(function))


def jit_entry(function: F) -> F:
    """A kernel that Python calls."""
    before = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}._Locator"
    try:
        kernel = numba.njit(cache=cache_folder() is not None, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = before
    if cache_folder():
        kernel._cache._cache_file.__class__ = _CheckedFiles  # Numba has no setting for it
    return cast(F, _one_version(kernel))


def _one_version(kernel: Any) -> Any:
    """Numba would compile a callee again for every mix of literal, 32-bit and 64-bit integer arguments."""
    resolve = kernel.get_call_template

    def widened(kind: Any) -> Any:
        return numba.int64 if isinstance(kind, numba.types.Integer) and kind.signed else kind

    kernel.get_call_template = lambda arguments, keywords: resolve(tuple(map(widened, arguments)), keywords)
    return kernel


def dispatch_on_data(for_days: F, for_runs: Callable[..., Any]) -> F:
    """One name for two kernels. The type of the first argument, a Night or Runs, picks one at compile time."""

    def chosen(night: Any, *rest: Any) -> None:
        raise NotImplementedError("only kernels can call this")

    @overload(chosen, jit_options={**_OPTIONS, "forceinline": True, "no_cpython_wrapper": True})
    def _choose(night, *rest):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN002, ANN202 - Numba compares the signatures
        kernel = for_runs if "spans" in night.fields else for_days
        return lambda night, *rest: kernel(night, *rest)

    return cast(F, chosen)
