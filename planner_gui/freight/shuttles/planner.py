"""Plans continuous moves in three stages: the trips, their times, and the doors.

The problem and its stages are those of López, "A mixed integer programming model for a continuous move transportation
problem with service constraints". He counts trips by one integer program, times them by another, and adds the doors to
that as cuts. We choose among whole tours by column generation, so that every vehicle can be home in time and there is
a bound; and we time the tours one by one around the doors that are taken. The plan is then improved part by part.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from planner_gui.freight.planner_spec import FreightDraft
from planner_gui.freight.run import FreightRun, plan_freight
from planner_gui.freight.shuttles.column_generation.generation import generate_columns
from planner_gui.freight.shuttles.column_generation.pricing import warm_up_pricing
from planner_gui.freight.shuttles.filling import drop_spare_trips
from planner_gui.freight.shuttles.first_plan import build_first_plan
from planner_gui.freight.shuttles.fleet import ShuttleFleet
from planner_gui.freight.shuttles.improvement import LEADER, TourImprover
from planner_gui.freight.shuttles.loading import cargo_left
from planner_gui.freight.shuttles.model import ShuttleCase
from planner_gui.freight.shuttles.params import BOUND, IMPROVEMENT
from planner_gui.freight.shuttles.reasons import reasons_for
from planner_gui.freight.shuttles.search import ShuttleSearch
from planner_gui.freight.shuttles.timing import TourOccupancy
from planner_gui.freight.shuttles.to_sheets import plan_sheets
from planner_gui.model.time_limit import OutOfTime
from planner_gui.solver.limits import require_at_most
from planner_gui.solver.options import Options
from planner_gui.solver.supervise import ProgressCallback

MOST_ORDERS = 10_000
MOST_SITES = 300
WARM_UP = [warm_up_pricing]

# The time that is kept back for the work after the search.
_FINISHING_SECONDS = 0.2
_FINISHING_SECONDS_PER_ORDER = 0.0008

_PROVER = LEADER + 1  # the number of the worker that proves the bound; those after it only improve the plan


def run(
    case: ShuttleCase, options: Options, report: ProgressCallback, stop: Callable[[], bool], began: float | None = None
) -> FreightDraft:
    require_at_most({"orders": (len(case.orders), MOST_ORDERS), "sites": (len(case.network.locations), MOST_SITES)})
    work = partial(_plan, case)
    finishing = _FINISHING_SECONDS + len(case.orders) * _FINISHING_SECONDS_PER_ORDER
    return plan_freight(work, options, report, stop, began, actor="vehicle", warm_up=WARM_UP, finishing=finishing)


def _plan(case: ShuttleCase, run: FreightRun) -> None:
    if not case.demand or not case.vehicles:
        run.draft = partial(_empty_draft, ShuttleFleet(case))
        run.has_first_plan = True
        return
    search = ShuttleSearch(case, run)
    run.draft = partial(_draft, search)
    improvers = [partial(_improve, search, worker) for worker in range(_PROVER + 1, run.threads)]
    run.together([partial(_lead, search), partial(_prove, search), *improvers])  # on one thread, in this order


def _lead(search: ShuttleSearch) -> None:
    build_first_plan(search)
    search.run.tell(stage="Looking for less empty running")
    until = 1.0 if search.run.threads > 1 else IMPROVEMENT.single_thread_until
    _improve(search, LEADER, until)


def _prove(search: ShuttleSearch) -> None:
    """Generates columns for the relaxed fleet, whose Lagrangian bound holds for every plan. Then helps to improve."""
    if not search.is_proven:
        relaxed_fleet = ShuttleFleet(search.case, is_relaxed=True)
        master = search.master_for((), TourOccupancy(relaxed_fleet))
        if master:
            until = BOUND.until if search.run.threads > 1 else 1.0
            search.offer_bound(generate_columns(master, search.budget, until, BOUND.tolerance))
    _improve(search, _PROVER)


def _improve(search: ShuttleSearch, worker: int, until: float = 1.0) -> None:
    TourImprover(search, worker, until).run()


def _empty_draft(fleet: ShuttleFleet) -> FreightDraft:
    """The plan where there is nothing to move, or nothing to move it with."""
    reasons = reasons_for(fleet, tours=(), short_lanes=range(len(fleet.lanes)))
    return FreightDraft(plan_sheets(fleet, {}), bound=0.0, reasons=reasons)


def _draft(search: ShuttleSearch) -> FreightDraft:
    """The best plan so far, without the trips that it does not need if there is time to find those."""
    fleet = search.fleet
    with suppress(OutOfTime):
        occupancy = TourOccupancy(fleet)
        occupancy.restore(search.best)
        drop_spare_trips(occupancy, search.copies)
        search.offer_plan(occupancy)
    best = search.best
    bound = max(0.0, search.bound) if math.isfinite(search.bound) else None
    reasons = reasons_for(fleet, best, cargo_left(fleet, best)) if search.run.has_first_plan else {}
    return FreightDraft(plan_sheets(fleet, best), bound=bound, reasons=reasons, conflicts=search.conflicts)
