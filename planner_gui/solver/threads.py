"""Threads for the parts of a run."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from contextvars import copy_context
from typing import Any, TypeVar

from planner_gui.solver.budget import Budget

T = TypeVar("T")


class Threads(ThreadPoolExecutor):
    """Each call runs under the time limit of the thread that hands it in."""

    def submit(self, call: Callable[..., T], /, *arguments: Any, **keywords: Any) -> Future[T]:
        return super().submit(copy_context().run, call, *arguments, **keywords)


def cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def run_together(calls: Sequence[Callable[[], object]], budget: Budget, threads: int) -> None:
    """Waits for all the calls. If one raises, the budget is abandoned, so that the others end too."""
    with Threads(min(threads, len(calls))) as pool:
        for finished in as_completed([pool.submit(call) for call in calls]):
            if finished.exception():
                budget.abandon()
            finished.result()
