"""The one supervisor of a run, for drivers and freight: it compiles, reports, listens for Stop and keeps the time."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from threading import Event
from typing import ClassVar, TypeVar

from planner_gui.solver.budget import Budget
from planner_gui.solver.deadlines import Deadlines
from planner_gui.solver.kernels.warm_up import WarmUpCall, warm_up
from planner_gui.solver.options import CHECKING, COMPILING, Options, Progress
from planner_gui.solver.threads import cores

ProgressCallback = Callable[[Progress], None]


class Run(ABC):
    """The state of one run. A thread works on it, while another reads its progress and at last takes its result."""

    most_threads: ClassVar[int]

    def __init__(self, options: Options, budget: Budget) -> None:
        self.options = options
        self.budget = budget
        self.has_first_plan = False  # everything that is to be carried has had its turn
        # Threads would race, and the same number of iterations would no longer give the same plan.
        self.threads = min(options.threads or cores(), self.most_threads) if budget.by_the_clock else 1

    @abstractmethod
    def progress(self) -> Progress: ...


R = TypeVar("R", bound=Run)


def supervise(
    new_run: Callable[[Budget], R],
    work: Callable[[R], object],
    options: Options,
    report: ProgressCallback,
    stop: Callable[[], bool],
    *,
    began: float | None,
    kernels: Sequence[WarmUpCall],
    finishing: float,
) -> tuple[R, Deadlines]:
    """Has the work done on a thread until it ends, is stopped or is cut off.

    `began`, on the monotonic clock, lets a caller count its own start-up against the time allowed. Compiling the
    `kernels` does not count. `finishing` is the time that a usual computer takes to write out, check and save the plan.
    """
    if began is None:
        began = time.monotonic()
    began += compile_kernels(report, kernels)
    deadlines = Deadlines(options, began, finishing)
    run = new_run(deadlines.budget)
    deadlines.keep(lambda: work(run), lambda: run.has_first_plan, lambda: report(run.progress()), stop)
    report(replace(run.progress(), stage=CHECKING))
    return run, deadlines


def compile_kernels(report: ProgressCallback, kernels: Sequence[WarmUpCall]) -> float:
    """Gives the seconds that it took; 0 if all were in the cache."""
    began = time.monotonic()
    has_compiled = Event()

    def compiling(share: float) -> None:
        has_compiled.set()
        report(Progress(COMPILING, share, 0.0))

    warm_up(compiling, kernels)
    return time.monotonic() - began if has_compiled.is_set() else 0.0
