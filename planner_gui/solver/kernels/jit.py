"""The decorators that compile kernels, and the cache of their machine code."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching
from numba.extending import overload, register_jitable

from planner_gui.solver.kernels.cache import cache_folder
from planner_gui.solver.kernels.records import MilkRunData

F = TypeVar("F", bound=Callable[..., Any])

# Without reference counting, passing a tuple of arrays to a small function costs nearly nothing.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_CHECKSUM_BYTES = hashlib.sha256().digest_size


class _Locator(caching.UserProvidedCacheLocator):
    """Numba's own would compile again whenever the program is moved, or unpacked anew."""

    def __init__(self, function: Any, source: str) -> None:
        self._py_file = source
        self._lineno = function.__code__.co_firstlineno
        owner = function.__module__.split(".")[-3]  # the package whose `kernels` it is in
        self._cache_path = str((cache_folder() or Path()) / owner)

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
    """Is copied into its caller before either is compiled. Every level of true calls compiles all below it again."""
    return cast(F, numba.njit(inline="always", **_OPTIONS)(function))


def jit_shared(function: F) -> F:
    """Stays a plain Python function, which kernels may call too."""
    register_jitable(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
    return function


def jit_entry(function: F) -> F:
    """A kernel that Python calls. Only these are cached."""
    usual_locators = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}._Locator"
    try:
        kernel = numba.njit(cache=cache_folder() is not None, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = usual_locators
    if cache_folder():
        kernel._cache._cache_file.__class__ = _CheckedFiles  # Numba has no setting for it
    return cast(F, _one_version(kernel))


def _one_version(kernel: Any) -> Any:
    """Numba would compile a callee again for every mix of literal, 32-bit and 64-bit arguments."""
    resolve = kernel.get_call_template

    def widened(kind: Any) -> Any:
        if isinstance(kind, numba.types.Integer) and kind.signed:
            return numba.int64
        return numba.types.unliteral(kind)

    kernel.get_call_template = lambda arguments, keywords: resolve(tuple(map(widened, arguments)), keywords)
    return kernel


def dispatch_on_data(for_duties: F, for_milk_runs: Callable[..., Any]) -> F:
    """One name for two kernels. The first argument, a ProblemData or a MilkRunData, picks one at compile time."""

    def chosen(data: Any, *rest: Any) -> None:
        raise NotImplementedError("only kernels can call this")

    @overload(chosen, jit_options={**_OPTIONS, "forceinline": True, "no_cpython_wrapper": True})
    def _choose(data, *rest):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN002, ANN202 - Numba compares the signatures
        kernel = for_milk_runs if data.instance_class is MilkRunData else for_duties
        return lambda data, *rest: kernel(data, *rest)

    return cast(F, chosen)
