"""One run of the planner, from the network to a draft schedule."""

import math
import os
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event

import numpy as np

from planner_gui.model.network import Network
from planner_gui.planning.crew import Planner, Scoreboard
from planner_gui.planning.effort import Effort
from planner_gui.planning.kernels.warm_up import warm_up
from planner_gui.planning.methods import solve
from planner_gui.planning.night import Task, task_of
from planner_gui.planning.options import COMPILING, Options, Progress
from planner_gui.planning.outcome import Draft
from planner_gui.planning.rows import schedule_of

_MOST_THREADS = 16
_PATIENCE = 0.15
# Each plan of the curve has to be written out and checked before Stop has answered.
_MOST_OTHERS, _LOADS_ON_THE_CURVE = 7, 1500
_FINISHING = 0.002  # seconds for each load, to write the rows, check them and save them


def run(
    network: Network,
    options: Options,
    report: Callable[[Progress], None],
    stop: Callable[[], bool],
    began: float | None = None,
) -> Draft:
    """`began`, on the monotonic clock, lets a caller count its own start-up against the time allowed."""
    began = time.monotonic() if began is None else began
    began += _prepare(report)
    halt = Event()
    finishing = min(0.3, options.seconds / 10) + max(0.0, _FINISHING * len(network.loads) - 0.6)
    seconds = max(0.01, options.seconds - finishing)
    effort, board = Effort(seconds, options.iterations, halt.is_set, began), Scoreboard(options.objective == "drivers")
    board.stage = "Finding the roads"
    tasks: list[Task] = []
    thread, patience = ThreadPoolExecutor(1), math.inf
    work = thread.submit(_work, network, options, effort, board, tasks)
    try:
        # After Stop, a solver that is slow to notice is left to end by itself.
        while not work.done() and not (board.best and time.monotonic() > patience):
            report(board.progress(effort))
            if stop() and not halt.is_set():
                halt.set()
                patience = time.monotonic() + _PATIENCE
            wait([work], 0.05 if halt.is_set() else 0.1)
    finally:
        halt.set()
        thread.shutdown(wait=False)
    if work.done():
        work.result()
    task, board = tasks[0], board.frozen()
    report(board.progress(effort))
    others = [roster for roster in board.curve() if roster is not board.best]
    most = min(_MOST_OTHERS, _LOADS_ON_THE_CURVE // max(1, len(network.loads)) // (1 if patience == math.inf else 2))
    if len(others) > most:
        others = [others[index] for index in np.linspace(len(others) - 1, 0, most).round().astype(int)]
    schedule = schedule_of(task, board.best.routes if board.best else ())
    return Draft(schedule, board.bound, effort.seconds, tuple(schedule_of(task, other.routes) for other in others))


def _prepare(report: Callable[[Progress], None]) -> float:
    """The seconds spent on compiling."""
    began, compiled = time.monotonic(), Event()

    def compiling(share: float) -> None:
        compiled.set()
        report(Progress(COMPILING, share, 0.0))

    warm_up(compiling)
    return time.monotonic() - began if compiled.is_set() else 0.0


def _work(network: Network, options: Options, effort: Effort, board: Scoreboard, tasks: list[Task]) -> None:
    task = task_of(network)
    tasks.append(task)
    if len(task.loads) and task.night.homes["max_drivers"].any():
        board.stage = "Building a first plan"
        # Threads would race, and the same work would no longer give the same plan.
        threads = min(options.threads or _cores(), _MOST_THREADS) if effort.by_the_clock else 1
        solve(Planner(task.night, board, effort, options.seed), options.method, threads)


def _cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1
