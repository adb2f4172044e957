"""Plans milk runs on the driver planner's search: a start, the hub, fewer trucks, a lower cost, and the doors."""

from collections.abc import Callable, Mapping
from functools import cache, partial
from itertools import permutations

import numpy as np

from planner_gui.freight.milkruns.bundles import through_hubs
from planner_gui.freight.milkruns.construction import by_community, task_of
from planner_gui.freight.milkruns.model import MilkRunCase, TruckModel
from planner_gui.freight.milkruns.problem import MilkRunInstance, MilkRunOccupancy
from planner_gui.freight.milkruns.to_sheets import pages_of, reasons_for
from planner_gui.freight.planner_spec import FreightDraft
from planner_gui.freight.run import FreightRun, plan_freight
from planner_gui.model.network import Network
from planner_gui.model.time_limit import no_time_limit, require_time
from planner_gui.solver.budget import Budget
from planner_gui.solver.docks.occupancy import Rows
from planner_gui.solver.docks.repair import DockIncumbents, DockRepair, DockRepairInput
from planner_gui.solver.incumbents import Incumbents
from planner_gui.solver.kernels import floor_packing
from planner_gui.solver.kernels.records import MOST_EVENTS, Array, new_scratch
from planner_gui.solver.kernels.warm_up import search_calls
from planner_gui.solver.limits import require_at_most
from planner_gui.solver.lns.phases import anneal, minimise_fleet
from planner_gui.solver.lns.ruin_recreate import RuinRecreate
from planner_gui.solver.options import Options
from planner_gui.solver.params import AnnealingParams
from planner_gui.solver.solution import Route, Solution, drivers_by_depot, evaluated, pack, singleton_costs
from planner_gui.solver.supervise import ProgressCallback
from planner_gui.solver.worker import Worker

MOST_SHIPMENTS = 10_000
MOST_SITES = 2_000
_FOR_A_SHIPMENT = 0.0009  # seconds, once the search is over
_FOR_THE_REST = 0.2
_HUB, _BEFORE_DOCKS = 0.12, 0.55  # shares of the effort


@cache
def _nothing() -> object:
    model = TruckModel("", None, 0, 1, None, None, None, 0, 0, 0, None, ())
    return MilkRunInstance(MilkRunCase(Network(), {}, {}, [model], np.zeros((1, 1)), np.zeros((1, 1))), []).data


def _search_call(number: int) -> object:
    return search_calls(_nothing())[number]()


WARM_UP: list[Callable[[], object]] = [
    *(partial(_search_call, number) for number in range(3)),
    lambda: floor_packing.floor_plan(_nothing(), pack([Route(0, ())]), 0, 0, new_scratch(0)),  # type: ignore[arg-type]
]


def run(
    case: MilkRunCase, options: Options, report: ProgressCallback, stop: Callable[[], bool], began: float | None = None
) -> FreightDraft:
    require_at_most({"shipments": (len(case.shipments), MOST_SHIPMENTS), "sites": (len(case.sites), MOST_SITES)})
    finishing = _FOR_THE_REST + len(case.shipments) * _FOR_A_SHIPMENT
    return plan_freight(
        partial(_plan, case), options, report, stop, began, actor="truck", warm_up=WARM_UP, finishing=finishing
    )


class _Board(Incumbents):
    def __init__(self, run: FreightRun, fewest_trucks: bool) -> None:
        super().__init__(fewest_trucks)
        self.run = run

    def offer(self, solution: Solution) -> None:
        super().offer(solution)
        if best := self.best:
            self.run.tell(drivers=best.drivers, cost=round(best.cost, 2), unplanned=best.unassigned)


def _plan(case: MilkRunCase, run: FreightRun) -> None:
    task, alone = task_of(case)
    run.draft = partial(_draft, task, alone, {})
    if not task.loads or not case.models:
        run.has_first_plan = True
        return
    run.tell(stage="Building routes")
    seed = run.options.seed
    lead = Worker(task.data, _Board(run, case.fewest_trucks), run.budget, seed)
    lead.offer(lead.search.complete([], order=by_community(task.data, len(task.loads), seed)))
    if case.network.docked:  # now, so that there is a legal plan whenever the run ends
        repair = DockRepair(_brief(task, lead.best), Budget.unlimited(), seed)
        run.draft = partial(_draft, task, alone, repair.first_or_part(0).rows)
    else:
        run.draft = partial(_draft_without_doors, task, lead)
    require_time()
    run.has_first_plan = True
    if by_hub := _with_hubs(task, lead, run):
        task = by_hub[0]
        lead = Worker(by_hub[0].data, _Board(run, case.fewest_trucks), run.budget, seed)
        lead.offer(Solution.of(task.data, by_hub[1]))
    if not case.network.docked:
        run.draft = partial(_draft_without_doors, task, lead)
    run.tell(stage="Improving the routes")
    workers = [lead, *(Worker(task.data, lead.incumbents, run.budget, seed + n, lead) for n in range(1, run.threads))]
    run.together([partial(_improve, worker, _BEFORE_DOCKS if case.network.docked else 0.99) for worker in workers])
    if case.network.docked:
        _share_the_doors(task, lead, run)


def _draft(task: MilkRunInstance, alone: Array, laid: Mapping[Route, Rows]) -> FreightDraft:
    with no_time_limit():
        laid = _with_whole_journeys(task, laid)
    return FreightDraft(pages_of(task, laid), reasons=reasons_for(task, alone, laid))


def _draft_without_doors(task: MilkRunInstance, lead: Worker) -> FreightDraft:
    occupancy = MilkRunOccupancy(task, new_scratch(0))
    return _draft(task, lead.singleton_costs, dict(map(occupancy.schedule, _tidied(lead).routes)))


def _with_hubs(task: MilkRunInstance, lead: Worker, run: FreightRun) -> tuple[MilkRunInstance, list[Route]] | None:
    """Anneals with the legs to and from a hub as stand-ins. Those that it keeps are ordinary bundles from then on."""
    pairs = [(number, legs) for number, bundle in enumerate(task.loads) for legs in through_hubs(task.case, bundle)]
    if not pairs:
        return None
    run.tell(stage="Trying the hub")
    wider = MilkRunInstance(task.case, [*task.loads, *(leg for _, legs in pairs for leg in legs)])
    until = run.budget.fraction_used + _HUB
    alternatives = [(number, 2) for number, _ in pairs]
    search = RuinRecreate(
        wider.data, singleton_costs(wider.data, lead.scratch), lead.objective, lead.scratch, alternatives
    )
    search.settings["alternative_penalty"] = 0.005 * lead.objective.typical_price
    solution = search.anneal(lead.best, run.budget, until, 0.05, 3000 * len(task.loads), lambda _: None)
    used = {load for route in solution.routes for load in route.loads}
    replaced = {wider.loads[load].id for load in used if load >= len(task.loads)}
    kept = [
        load for load in range(len(wider.loads)) if load in used or (load < len(task.loads) and load not in replaced)
    ]
    number = {load: index for index, load in enumerate(kept)}
    return MilkRunInstance(task.case, [wider.loads[load] for load in kept]), [
        route.renumbered(number.__getitem__) for route in solution.routes
    ]


def _improve(worker: Worker, until: float) -> None:
    """Rounds that grow longer: first for what is left out and for fewer trucks, and then for the cost."""
    budget = worker.budget
    search = worker.search
    random = worker.random
    count = len(worker.data.loads)
    search.collect_routes = None
    hopeless = int((worker.singleton_costs.min(axis=1) >= 1e17).sum())
    first = worker.budget.part_way(0.7 if worker.incumbents.fewest_drivers else 0.4, until)
    steps = 30.0
    while not budget.is_over(first) and (worker.incumbents.fewest_drivers or worker.best.unassigned > hopeless):
        solution = anneal(worker, worker.best, first, AnnealingParams(random.uniform(0.03, 0.15), steps / 3))
        if solution.unassigned > hopeless:
            worker.offer(search.insert_unassigned(solution, budget, first, steps * count, 0.003, hopeless))
        else:
            minimise_fleet(worker, solution, first, steps, penalty_step=float(random.choice((0.001, 0.004))))
        steps = min(1.5 * steps, 2000)
    for rounds in range(3 * count):  # a handful of bundles is soon exhausted
        if budget.is_over(until):
            break
        anneal(
            worker,
            worker.best,
            until,
            AnnealingParams(random.uniform(0.04, 0.15), min(1000, 250 * 1.3 ** min(rounds, 9))),
        )


def _tidied(worker: Worker) -> Solution:
    """Each route on the cheapest truck that is free, and two routes on one truck where that saves."""
    data = worker.data
    routes = list(worker.best.routes)
    scratch = new_scratch(0)  # the planner's own may still be in use
    for route in list(routes):
        free = data.depots["max_drivers"] - drivers_by_depot(data, routes)
        others = evaluated(data, [route._replace(depot=int(home)) for home in np.flatnonzero(free)], scratch)
        routes[routes.index(route)] = min([route, *others], key=lambda other: other.cost)
    short = sorted(routes, key=lambda route: len(route.events))[:40]
    for one, other in permutations(short, 2):
        if one in routes and other in routes and len(one.events + other.events) <= MOST_EVENTS:
            joined = [Route(home, one.events + other.events) for home in {one.depot, other.depot}]
            for both in evaluated(data, joined, scratch)[: int(data.compatible[np.ix_(one.loads, other.loads)].all())]:
                if worker.incumbents.fewest_drivers or both.cost < one.cost + other.cost:
                    routes = [both, *(route for route in routes if route not in (one, other))]
    return Solution.of(data, routes)


def _brief(task: MilkRunInstance, start: Solution) -> DockRepairInput:
    return DockRepairInput(task, len(task.loads), start, {}, False, task.case.fewest_trucks, MilkRunOccupancy)


def _share_the_doors(task: MilkRunInstance, lead: Worker, run: FreightRun) -> None:
    run.tell(stage="Sharing the doors")
    brief = _brief(task, _tidied(lead))
    best = DockIncumbents(_Board(run, task.case.fewest_trucks))
    first_draft = run.draft
    run.draft = lambda: _draft(task, lead.singleton_costs, fitted.rows) if (fitted := best.best()) else first_draft()

    def work(seed: int) -> None:
        repair = DockRepair(brief, run.budget, run.options.seed + seed)
        best.offer(repair.first(0 if run.budget.stopped else 50))
        repair.improve(best, 1.0)

    run.together([partial(work, seed) for seed in range(run.threads)])


def _with_whole_journeys(task: MilkRunInstance, laid: Mapping[Route, Rows]) -> Mapping[Route, Rows]:
    """A leg to or from a hub goes too, if the other has found no truck."""
    (occupancy := MilkRunOccupancy(task, new_scratch(0))).restore(laid)
    while True:
        placed = {load for route in occupancy.reserved for load in route.loads}
        broken = {bundle.id for number, bundle in enumerate(task.loads) if number not in placed}
        halves = {load for load in placed if task.loads[load].id in broken}
        if not halves:
            return occupancy.reserved
        for route in [route for route in occupancy.reserved if halves.intersection(route.loads)]:
            occupancy.release(route)
            rest, rows = occupancy.time(route.without(halves))
            if rows:
                occupancy.reserve(rest, rows)
