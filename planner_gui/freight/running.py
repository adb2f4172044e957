"""One run of a freight planner: its work on a thread, while the caller hears of its progress and can stop it."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from threading import Event

from planner_gui.freight.trade import Draft
from planner_gui.planning.effort import Effort
from planner_gui.planning.job import cores
from planner_gui.planning.options import Options, Progress
from planner_gui.planning.run import Report, prepare


class Run:
    """The work changes `now` whenever it has something better."""

    def __init__(self, options: Options, effort: Effort, actor: str) -> None:
        self.options, self.effort, self.now = options, effort, Progress("Reading the data", 0, 0, actor=actor)
        self.threads = min(options.threads or cores(), 8) if effort.by_the_clock else 1

    def tell(self, **facts: object) -> None:
        self.now = replace(self.now, **facts)  # type: ignore[arg-type]

    def together(self, jobs: Sequence[Callable[[], object]]) -> None:
        with ThreadPoolExecutor(min(self.threads, len(jobs))) as threads:
            for job in [threads.submit(job) for job in jobs]:
                if job.exception():
                    self.effort.abandon()
                job.result()


def supervise(
    work: Callable[[Run], Draft],
    options: Options,
    report: Report,
    stop: Callable[[], bool],
    began: float | None,
    *,
    actor: str,
    warm_up: Sequence[Callable[[], object]],
    finishing: float,
) -> Draft:
    """`finishing` is the time to leave for checking and saving."""
    began, halt = (time.monotonic() if began is None else began) + (prepare(report, warm_up) if warm_up else 0), Event()
    seconds = max(0.6 * options.seconds, options.seconds - finishing)
    run = Run(options, Effort(seconds, options.iterations, halt.is_set, began), actor)
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(work, run)
        try:
            while not running.done():
                report(replace(run.now, share=min(1.0, run.effort.share), seconds=run.effort.seconds))
                if stop():
                    halt.set()
                wait([running], 0.1)
        finally:
            halt.set()
    return running.result()._replace(seconds=run.effort.seconds)
