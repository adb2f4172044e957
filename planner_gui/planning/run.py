"""One run of the planner, from the network to a draft schedule."""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event

import numpy as np

from planner_gui.model.network import Network
from planner_gui.model.schedule import Schedule
from planner_gui.planning.effort import Effort
from planner_gui.planning.job import Job
from planner_gui.planning.kernels.warm_up import warm_up
from planner_gui.planning.options import COMPILING, Options, Progress
from planner_gui.planning.outcome import Draft

Report = Callable[[Progress], None]
_PATIENCE = 0.15
# Each plan of the curve has to be written out and checked before Stop has answered.
_MOST_OTHERS, _LOADS_ON_THE_CURVE = 7, 1500
_FINISHING = 0.002  # seconds for each load, to write the rows, check them and save them


def run(
    network: Network,
    options: Options,
    report: Report,
    stop: Callable[[], bool],
    began: float | None = None,
    start: Schedule | None = None,
) -> Draft:
    """`began`, on the monotonic clock, lets a caller count its own start-up against the time allowed."""
    job, stopped = supervise(network, options, start, Job.plan, report, stop, began)
    board = job.board.frozen()
    others = [roster for roster in board.curve() if roster is not board.best]
    most = min(_MOST_OTHERS, _LOADS_ON_THE_CURVE // max(1, len(network.loads)) // (1 + stopped)) * (
        start is None and not network.docked
    )
    if len(others) > most:
        others = [others[index] for index in np.linspace(len(others) - 1, 0, most).round().astype(int)]
    return Draft(
        job.schedule(board.best.routes if board.best else ()),
        board.bound,
        job.effort.seconds,
        tuple(job.schedule(other.routes) for other in others),
        job.schedule(job.before_relays.routes) if job.before_relays else None,
        tuple(job.bottlenecks),
    )


def supervise(
    network: Network,
    options: Options,
    start: Schedule | None,
    work: Callable[[Job], object],
    report: Report,
    stop: Callable[[], bool],
    began: float | None,
) -> tuple[Job, bool]:
    """Has the work done on a thread, and meanwhile reports and listens for Stop. Also says if it was stopped."""
    began = time.monotonic() if began is None else began
    began += prepare(report)
    halt = Event()
    finishing = min(0.3, options.seconds / 10) + max(0.0, _FINISHING * len(network.loads) - 0.6)
    finishing += 0.4 * (start is not None) * min(1, len(network.loads) / 300)
    job = Job(
        network, options, start, Effort(max(0.01, options.seconds - finishing), options.iterations, halt.is_set, began)
    )
    thread, patience = ThreadPoolExecutor(1), math.inf
    running = thread.submit(work, job)
    try:
        # After Stop, a solver that is slow to notice is left to end by itself.
        while not running.done() and not (job.board.best and time.monotonic() > patience):
            report(job.progress())
            if stop() and not halt.is_set():
                halt.set()
                patience = time.monotonic() + _PATIENCE
            wait([running], 0.05 if halt.is_set() else 0.1)
    finally:
        halt.set()
        thread.shutdown(wait=False)
    if running.done():
        running.result()
    report(job.progress())
    return job, patience < math.inf


def prepare(report: Report, calls: Sequence[Callable[[], object]] = ()) -> float:
    """The seconds spent on compiling."""
    began, compiled = time.monotonic(), Event()

    def compiling(share: float) -> None:
        compiled.set()
        report(Progress(COMPILING, share, 0.0))

    warm_up(compiling, calls)
    return time.monotonic() - began if compiled.is_set() else 0.0
