"""One run of a freight planner: its work on a thread, while the caller hears of its progress and can stop it."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from planner_gui.freight.planner_spec import FreightDraft
from planner_gui.model.time_limit import after, time_limit
from planner_gui.solver.budget import Budget
from planner_gui.solver.deadlines import Deadlines
from planner_gui.solver.options import CHECKING, Options, Progress
from planner_gui.solver.supervise import ProgressCallback, prepare
from planner_gui.solver.threads import Threads, cores


class Run:
    """The work changes `now` whenever it has something better, and `draft` once it has anything to hand over."""

    def __init__(self, options: Options, effort: Budget, actor: str) -> None:
        self.options = options
        self.effort = effort
        self.now = Progress("Reading the data", 0, 0, actor=actor)
        self.threads = min(options.threads or cores(), 8) if effort.by_the_clock else 1
        self.draft: Callable[[], FreightDraft] = lambda: FreightDraft(
            ()
        )  # called from another thread, perhaps during the work
        self.has_first_plan = False  # all the freight has had its turn

    def tell(self, **facts: object) -> None:
        self.now = replace(self.now, **facts)  # type: ignore[arg-type]

    def together(self, jobs: Sequence[Callable[[], object]]) -> None:
        with Threads(min(self.threads, len(jobs))) as threads:
            for job in [threads.submit(job) for job in jobs]:
                if job.exception():
                    self.effort.abandon()
                job.result()


def supervise(
    work: Callable[[Run], object],
    options: Options,
    report: ProgressCallback,
    stop: Callable[[], bool],
    began: float | None,
    *,
    actor: str,
    warm_up: Sequence[Callable[[], object]],
    finishing: float,
) -> FreightDraft:
    """`finishing` is the time that a usual computer takes to check the plan and save it."""
    began = time.monotonic() if began is None else began
    began += prepare(report, warm_up) if warm_up else 0
    deadlines = Deadlines(options, began, finishing)
    run = Run(options, deadlines.effort, actor)

    def report_progress() -> None:
        report(replace(run.now, share=min(1.0, run.effort.share), seconds=run.effort.seconds))

    deadlines.keep(lambda: work(run), lambda: run.has_first_plan, report_progress, stop)
    is_cut_short = not run.has_first_plan
    run.tell(stage=CHECKING)
    report_progress()
    with time_limit(after(deadlines.seconds_left)):
        draft = run.draft()
    return draft._replace(seconds=run.effort.seconds, is_cut_short=is_cut_short)
