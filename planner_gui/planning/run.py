"""One run of the planner, from the network to a draft schedule."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from planner_gui.model.network import Network
from planner_gui.model.schedule import Schedule
from planner_gui.model.time_limit import OutOfTime, after, time_limit
from planner_gui.planning.limits import require_within_limits
from planner_gui.planning.outcome import Draft
from planner_gui.planning.plan_run import PlanRun
from planner_gui.solver.context import Incumbents
from planner_gui.solver.deadlines import Deadlines
from planner_gui.solver.options import CHECKING, Options
from planner_gui.solver.solution import Solution
from planner_gui.solver.supervise import ProgressCallback, prepare

# Each plan of the curve has to be written out and checked before Stop has answered.
_MOST_OTHERS = 7
_LOADS_ON_THE_CURVE = 1500

# The seconds that a usual computer takes once the search is over.
_TO_WRITE_OUT_AND_CHECK = 0.00022  # for each load and each idle driver
_TO_SAVE = 0.00018  # the same
_FOR_A_ROAD = 0.00002  # to search it and to save it
_FOR_THE_REST = 0.15


def run(
    network: Network,
    options: Options,
    report: ProgressCallback,
    stop: Callable[[], bool],
    began: float | None = None,
    start: Schedule | None = None,
) -> Draft:
    """`began`, on the monotonic clock, lets a caller count its own start-up against the time allowed."""
    job, deadlines = supervise(network, options, start, PlanRun.plan, report, stop, began)
    is_cut_short = not job.has_first_plan
    board = job.board.frozen()
    before_relays = None
    with time_limit(after(deadlines.seconds_left)):
        schedule = job.schedule_or_first(board.best)
        with suppress(OutOfTime):
            before_relays = job.schedule(job.before_relays.routes) if job.before_relays else None
    others = [] if start or network.docked or is_cut_short else _others(board, len(network.loads), deadlines.is_stopped)
    return Draft(
        schedule,
        board.bound,
        job.effort.seconds,
        tuple(job.schedule(other.routes) for other in others),
        before_relays,
        tuple(job.bottlenecks),
        is_cut_short,
        deadlines.seconds_left,
    )


def _others(board: Incumbents, loads: int, is_stopped: bool) -> list[Solution]:
    """The rest of the curve, thinned out evenly."""
    others = [roster for roster in board.curve() if roster is not board.best]
    most = min(_MOST_OTHERS, _LOADS_ON_THE_CURVE // max(1, loads) // (2 if is_stopped else 1))
    if len(others) <= most:
        return others
    return [others[index] for index in np.linspace(len(others) - 1, 0, most).round().astype(int)]


def supervise(
    network: Network,
    options: Options,
    start: Schedule | None,
    work: Callable[[PlanRun], object],
    report: ProgressCallback,
    stop: Callable[[], bool],
    began: float | None,
    more_plans: int = 0,
) -> tuple[PlanRun, Deadlines]:
    """Has the work done on a thread, and meanwhile reports, listens for Stop and keeps the time. Raises InputError.

    Time is left to write out and check `more_plans` besides the one.
    """
    require_within_limits(network)
    began = time.monotonic() if began is None else began
    began += prepare(report)
    plans = 1 + more_plans + int(options.relays) + int(start is not None)
    size = len(network.loads) + sum(home.min_drivers for home in network.domiciles.values())
    finishing = size * (plans * _TO_WRITE_OUT_AND_CHECK + _TO_SAVE) + len(network.arcs) * _FOR_A_ROAD
    finishing += min(_FOR_THE_REST, options.seconds / 10)
    deadlines = Deadlines(options, began, finishing)
    job = PlanRun(network, options, start, deadlines.effort)
    deadlines.keep(lambda: work(job), lambda: job.has_first_plan, lambda: report(job.progress()), stop)
    report(replace(job.progress(), stage=CHECKING))
    return job, deadlines
