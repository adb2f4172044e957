"""Has a planner's work done on a thread, and meanwhile reports, listens for Stop and keeps the time."""

import time
from collections.abc import Callable, Sequence
from threading import Event

from planner_gui.solver.kernels.warm_up import warm_up
from planner_gui.solver.options import COMPILING, Progress

ProgressCallback = Callable[[Progress], None]


def prepare(report: ProgressCallback, calls: Sequence[Callable[[], object]] = ()) -> float:
    """The seconds spent on compiling."""
    began = time.monotonic()
    compiled = Event()

    def compiling(share: float) -> None:
        compiled.set()
        report(Progress(COMPILING, share, 0.0))

    warm_up(compiling, calls)
    return time.monotonic() - began if compiled.is_set() else 0.0
