"""One run of the drivers' planner, from the network to a draft schedule."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from planner_gui.model.network import Network
from planner_gui.model.schedule import Schedule
from planner_gui.model.time_limit import OutOfTime, after, time_limit
from planner_gui.planning.draft import Draft
from planner_gui.planning.limits import require_within_limits
from planner_gui.planning.plan_run import PlanRun
from planner_gui.solver.deadlines import Deadlines
from planner_gui.solver.incumbents import Incumbents
from planner_gui.solver.kernels.warm_up import drivers_calls
from planner_gui.solver.options import Options
from planner_gui.solver.solution import Solution
from planner_gui.solver.supervise import ProgressCallback, supervise

# Each plan of the curve has to be written out and checked before Stop has answered.
_MOST_OTHERS = 7
_LOADS_ON_THE_CURVE = 1500

# The seconds that a usual computer takes once the search is over.
_TO_WRITE_OUT_AND_CHECK = 0.00022  # for each load and each idle driver
_TO_SAVE = 0.00018  # the same
_FOR_A_ROAD = 0.00002  # to search it and to save it
_FOR_THE_REST = 0.15
_MOST_SHARE_FOR_THE_REST = 0.1  # of a very short run


def run(
    network: Network,
    options: Options,
    report: ProgressCallback,
    stop: Callable[[], bool],
    began: float | None = None,
    start: Schedule | None = None,
) -> Draft:
    """Plans the night afresh, or replans the `start`. Raises InputError."""
    plan_run, deadlines = carry_out(PlanRun.plan, network, options, start, report, stop, began)
    is_cut_short = not plan_run.has_first_plan
    incumbents = plan_run.incumbents.snapshot()
    before_relays = None
    with time_limit(after(deadlines.seconds_left)):
        schedule = plan_run.schedule_or_first(incumbents.best)
        if plan_run.before_relays:
            with suppress(OutOfTime):
                before_relays = plan_run.schedule(plan_run.before_relays.routes)
    others = []
    if not (start or network.docked or is_cut_short):
        others = _rest_of_curve(incumbents, len(network.loads), deadlines.is_stopped)
    return Draft(
        schedule=schedule,
        bound=incumbents.bound,
        seconds=plan_run.budget.seconds,
        others=tuple(plan_run.schedule(other.routes) for other in others),
        before_relays=before_relays,
        bottlenecks=tuple(plan_run.bottlenecks),
        is_cut_short=is_cut_short,
        seconds_left=deadlines.seconds_left,
    )


def _rest_of_curve(incumbents: Incumbents, num_loads: int, is_stopped: bool) -> list[Solution]:
    """The solutions of the curve but for the best, thinned out evenly."""
    others = [solution for solution in incumbents.curve() if solution is not incumbents.best]
    time_for = _LOADS_ON_THE_CURVE // max(1, num_loads)
    if is_stopped:
        time_for //= 2
    most = min(_MOST_OTHERS, time_for)
    if len(others) <= most:
        return others
    return [others[index] for index in np.linspace(len(others) - 1, 0, most).round().astype(int)]


def carry_out(
    work: Callable[[PlanRun], object],
    network: Network,
    options: Options,
    start: Schedule | None,
    report: ProgressCallback,
    stop: Callable[[], bool],
    began: float | None,
    more_plans: int = 0,
) -> tuple[PlanRun, Deadlines]:
    """Has the work supervised, with time left to write out and check `more_plans` too. Raises InputError."""
    require_within_limits(network)
    num_plans = 1 + more_plans
    if options.relays:
        num_plans += 1  # the one before relays
    if start is not None:
        num_plans += 1
    size = len(network.loads) + sum(home.min_drivers for home in network.domiciles.values())
    finishing = size * (num_plans * _TO_WRITE_OUT_AND_CHECK + _TO_SAVE) + len(network.arcs) * _FOR_A_ROAD
    finishing += min(_FOR_THE_REST, _MOST_SHARE_FOR_THE_REST * options.seconds)
    new_run = partial(PlanRun, network, options, start)
    return supervise(new_run, work, options, report, stop, began=began, kernels=drivers_calls(), finishing=finishing)
