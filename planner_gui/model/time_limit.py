"""Lets long work be cut off from outside, however deep in its calls it is.

The limit belongs to the context, as the precision of `decimal` does, so the functions between the one that sets it
and the loop that looks at it need not hand it on. A new thread starts without one.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

IsOver = Callable[[], bool]
_limits: ContextVar[tuple[IsOver, ...]] = ContextVar("limits", default=())


class OutOfTime(Exception):
    """The work was cut off by a `time_limit`."""


@contextmanager
def _under(limits: tuple[IsOver, ...]) -> Iterator[None]:
    token = _limits.set(limits)
    try:
        yield
    finally:
        _limits.reset(token)


def time_limit(*limits: IsOver) -> AbstractContextManager[None]:
    """A context whose work is cut off once any of these limits is over. Limits that are set already go on holding."""
    return _under((*_limits.get(), *limits))


def no_time_limit() -> AbstractContextManager[None]:
    """A context without the limits around it, for work that must not be left half done."""
    return _under(())


def after(seconds: float) -> IsOver:
    """A limit that is over so long from now."""
    end = time.monotonic() + seconds
    return lambda: time.monotonic() >= end


def is_out_of_time() -> bool:
    return any(is_over() for is_over in _limits.get())


def require_time() -> None:
    """Raises OutOfTime if a limit is over."""
    if is_out_of_time():
        raise OutOfTime
