"""Plans milk runs with the shared solver: a first plan, the hub, fewer trucks, a lower cost, and the doors."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from planner_gui.freight.milkruns.construction import instance_of, order_by_community
from planner_gui.freight.milkruns.hubs import choose_journeys, hub_alternatives, without_half_journeys
from planner_gui.freight.milkruns.improvement import improve, tidied_best
from planner_gui.freight.milkruns.model import MilkRunCase, TruckModel
from planner_gui.freight.milkruns.occupancy import MilkRunOccupancy
from planner_gui.freight.milkruns.params import FINISH
from planner_gui.freight.milkruns.problem import MilkRunInstance
from planner_gui.freight.milkruns.reasons import reasons_for
from planner_gui.freight.milkruns.to_sheets import plan_sheets
from planner_gui.freight.planner_spec import FreightDraft
from planner_gui.freight.run import FreightRun, plan_freight
from planner_gui.model.network import Network
from planner_gui.model.time_limit import no_time_limit, require_time
from planner_gui.solver.budget import Budget
from planner_gui.solver.docks.occupancy import RowsByRoute
from planner_gui.solver.docks.repair import DockIncumbents, DockRepair, DockRepairInput
from planner_gui.solver.incumbents import Incumbents
from planner_gui.solver.kernels import floor_packing
from planner_gui.solver.kernels.records import Array, new_scratch
from planner_gui.solver.kernels.warm_up import WarmUpCall, search_calls
from planner_gui.solver.limits import require_at_most
from planner_gui.solver.options import Options
from planner_gui.solver.solution import Route, Solution, pack
from planner_gui.solver.supervise import ProgressCallback
from planner_gui.solver.worker import Worker

# A larger case is refused.
MOST_SHIPMENTS = 10_000
MOST_SITES = 2_000

_NUM_SEARCH_CALLS = 3  # that `search_calls` gives; they are made only when they are needed


@cache
def _empty_problem() -> Any:
    """Arrays with no loads, on which the kernels are compiled: only the types count."""
    model = TruckModel(
        id="",
        yard=None,
        available=0,
        payload=1,
        length=None,
        width=None,
        height=None,
        per_mile=0,
        fixed_cost=0,
        opens=0,
        closes=None,
        sides=(),
    )
    case = MilkRunCase(
        network=Network(), sites={}, shipments={}, models=[model], seconds=np.zeros((1, 1)), miles=np.zeros((1, 1))
    )
    return MilkRunInstance(case, []).data


def _warm_up_search(number: int) -> object:
    return search_calls(_empty_problem())[number]()


def _warm_up_floor_plan() -> object:
    return floor_packing.floor_plan(_empty_problem(), pack([Route(0, ())]), 0, 0, new_scratch(0))


WARM_UP: list[WarmUpCall] = [
    *(partial(_warm_up_search, number) for number in range(_NUM_SEARCH_CALLS)),
    _warm_up_floor_plan,
]


def run(
    case: MilkRunCase, options: Options, report: ProgressCallback, stop: Callable[[], bool], began: float | None = None
) -> FreightDraft:
    require_at_most({"shipments": (len(case.shipments), MOST_SHIPMENTS), "sites": (len(case.sites), MOST_SITES)})
    finishing = FINISH.seconds + len(case.shipments) * FINISH.seconds_per_shipment
    return plan_freight(
        partial(_plan, case), options, report, stop, began, actor="truck", warm_up=WARM_UP, finishing=finishing
    )


class _ReportedIncumbents(Incumbents):
    """Incumbents whose best solution shows in the run's progress."""

    def __init__(self, run: FreightRun, fewest_trucks: bool) -> None:
        super().__init__(fewest_trucks)
        self.run = run

    def offer(self, solution: Solution) -> None:
        super().offer(solution)
        if best := self.best:
            self.run.tell(drivers=best.drivers, cost=round(best.cost, 2), unplanned=best.unassigned)


def _plan(case: MilkRunCase, run: FreightRun) -> None:
    """Keeps `run.draft` up to date at every stage, so that there is a legal plan whenever the run ends."""
    instance, singleton_costs = instance_of(case)
    run.draft = partial(_draft, instance, singleton_costs, {})
    if not instance.loads or not case.models:
        run.has_first_plan = True
        return
    lead = _first_plan(instance, singleton_costs, run)

    if alternatives := hub_alternatives(instance):
        run.tell(stage="Trying the hub")
        instance, routes = choose_journeys(instance, alternatives, lead)
        lead = _new_lead(instance, run)
        lead.offer(Solution.of(instance.data, routes))

    if case.network.docked:
        _improve_routes(lead, run, FINISH.search_until_with_doors)
        _share_doors(instance, lead, run)
    else:
        run.draft = partial(_draft_without_doors, instance, lead)
        _improve_routes(lead, run, FINISH.search_until)


def _new_lead(instance: MilkRunInstance, run: FreightRun) -> Worker:
    """The first worker on an instance, whose incumbents any others share."""
    return Worker(instance.data, _ReportedIncumbents(run, instance.case.fewest_trucks), run.budget, run.options.seed)


def _first_plan(instance: MilkRunInstance, singleton_costs: Array, run: FreightRun) -> Worker:
    """Builds routes and makes them the run's draft. Gives the worker that has them. Raises OutOfTime."""
    run.tell(stage="Building routes")
    seed = run.options.seed
    lead = _new_lead(instance, run)
    lead.offer(lead.search.complete([], order=order_by_community(instance.data, seed)))
    if instance.network.docked:
        repair = DockRepair(_repair_input(instance, lead.best), Budget.unlimited(), seed)
        run.draft = partial(_draft, instance, singleton_costs, repair.first_or_part(ejections=0).rows)
    else:
        run.draft = partial(_draft_without_doors, instance, lead)
    require_time()
    run.has_first_plan = True
    return lead


def _improve_routes(lead: Worker, run: FreightRun, until: float) -> None:
    run.tell(stage="Improving the routes")
    seed = run.options.seed
    others = [Worker(lead.data, lead.incumbents, run.budget, seed + thread, lead) for thread in range(1, run.threads)]
    run.together([partial(improve, worker, until) for worker in (lead, *others)])


def _share_doors(instance: MilkRunInstance, lead: Worker, run: FreightRun) -> None:
    """Fits the best routes to the doors, and spends the rest of the budget on winning back what that has cost."""
    run.tell(stage="Sharing the doors")
    given = _repair_input(instance, tidied_best(lead))
    incumbents = DockIncumbents(_ReportedIncumbents(run, instance.case.fewest_trucks))
    first_draft = run.draft

    def draft() -> FreightDraft:
        fitted = incumbents.best()
        return _draft(instance, lead.singleton_costs, fitted.rows) if fitted else first_draft()

    def work(thread: int) -> None:
        repair = DockRepair(given, run.budget, run.options.seed + thread)
        incumbents.offer(repair.first(ejections=0 if run.budget.stopped else FINISH.door_ejections))
        repair.improve(incumbents, until=1.0)

    run.draft = draft
    run.together([partial(work, thread) for thread in range(run.threads)])


def _repair_input(instance: MilkRunInstance, start: Solution) -> DockRepairInput:
    return DockRepairInput(
        instance=instance,
        num_true_loads=len(instance.loads),
        start=start,
        written={},
        is_fixed=False,
        fewest_drivers=instance.case.fewest_trucks,
        new_occupancy=MilkRunOccupancy,
    )


def _draft(instance: MilkRunInstance, singleton_costs: Array, timed: RowsByRoute) -> FreightDraft:
    with no_time_limit():
        timed = without_half_journeys(instance, timed)
    sheets = plan_sheets(instance, timed)
    reasons = reasons_for(instance, singleton_costs, timed)
    return FreightDraft(sheets, reasons={name: reason.text for name, reason in reasons.items()})


def _draft_without_doors(instance: MilkRunInstance, lead: Worker) -> FreightDraft:
    occupancy = MilkRunOccupancy(instance, new_scratch(0))
    timed = dict(occupancy.schedule(route) for route in tidied_best(lead).routes)
    return _draft(instance, lead.singleton_costs, timed)
