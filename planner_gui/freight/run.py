"""One run of a freight planner."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from planner_gui.freight.planner_spec import FreightDraft
from planner_gui.model.time_limit import after, time_limit
from planner_gui.solver.budget import Budget
from planner_gui.solver.kernels.warm_up import WarmUpCall
from planner_gui.solver.options import Options, Progress
from planner_gui.solver.supervise import ProgressCallback, Run, supervise
from planner_gui.solver.threads import run_together


class FreightRun(Run):
    """The work `tell`s whenever it has something better, and sets `draft` once it has anything to hand over."""

    most_threads = 8

    def __init__(self, options: Options, actor: str, budget: Budget) -> None:
        super().__init__(options, budget)
        self.now = Progress("Reading the data", 0, 0, actor=actor)
        self.draft: Callable[[], FreightDraft] = lambda: FreightDraft(())  # may be called during the work

    def progress(self) -> Progress:
        return replace(self.now, share=min(1.0, self.budget.fraction_used), seconds=self.budget.seconds)

    def tell(self, **facts: Any) -> None:
        """Changes these fields of the progress."""
        self.now = replace(self.now, **facts)

    def together(self, calls: Sequence[Callable[[], object]]) -> None:
        run_together(calls, self.budget, self.threads)


def plan_freight(
    work: Callable[[FreightRun], object],
    options: Options,
    report: ProgressCallback,
    stop: Callable[[], bool],
    began: float | None,
    *,
    actor: str,
    warm_up: Sequence[WarmUpCall],
    finishing: float,
) -> FreightDraft:
    """Has the work supervised, and takes its draft. `actor` is what the progress counts, such as "truck"."""
    new_run = partial(FreightRun, options, actor)
    run, deadlines = supervise(new_run, work, options, report, stop, began=began, kernels=warm_up, finishing=finishing)
    is_cut_short = not run.has_first_plan
    with time_limit(after(deadlines.seconds_left)):
        draft = run.draft()
    return draft._replace(seconds=run.budget.seconds, is_cut_short=is_cut_short)
