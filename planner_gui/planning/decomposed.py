"""How each method spends its budget on a night that is planned in regions."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from planner_gui.planning import stages
from planner_gui.planning.clusters.method import plan_by_clusters
from planner_gui.planning.column_generation.root_and_dives import Diver, solve_root
from planner_gui.solver.lns.decomposition import Regions
from planner_gui.solver.lns.phases import anneal, minimise_fleet
from planner_gui.solver.params import AnnealingParams
from planner_gui.solver.worker import Worker, in_parallel

_NO_STEP_LIMIT = 1e6  # for each load; the budget ends it first


@dataclass(frozen=True)
class DecompositionParams:
    """Work is in iterations, and for one region. A share is of what is left of that region's."""

    region_size: int = 330  # loads
    visits_per_load: float = 1.5  # the budget is shared out so that each load is in so many regions
    one_sweep: float = 0.93  # the share of the loads that have been visited when a single sweep is done

    dive_work: float = 0.9  # times the square of the loads: about what the root and one dive take
    dive_work_margin: float = 1.5  # a region gets up to so many times that,
    clusters_factor: float = 2  # or for the cluster method, so many times as much again
    least_dive_share: float = 0.25  # `best` only searches where a region would get less of it
    search_divisor: float = 3  # `search` visits so many times as often,
    most_search_work: float = 60_000  # and for no longer than this

    search: AnnealingParams = AnnealingParams(start_temperature=0.06, steps_per_load=_NO_STEP_LIMIT)
    annealing_share: float = 0.6  # the rest is for fleet minimisation
    root_share: float = 0.4
    dive_share: float = 0.75  # in `best`, which then searches
    after_dive: AnnealingParams = AnnealingParams(start_temperature=0.08, steps_per_load=25)
    after_dive_share: float = 0.5
    fleet_steps_per_load: float = 30
    for_price: AnnealingParams = AnnealingParams(start_temperature=0.05, steps_per_load=_NO_STEP_LIMIT)

    # `best` first searches once over all, then dives, and ends on the price.
    first_sweep_until: float = 0.1
    first_sweep_work: float = 7_000
    diving_until: float = 0.93
    price_work: float = 12_000


PARAMS = DecompositionParams()


class _Phase(NamedTuple):
    """One way of solving region after region."""

    stage: str
    solve: Callable[[Worker, float], object]  # one region, until a fraction of the budget
    work: float  # for each region
    until: float = 1.0
    is_one_sweep: bool = False


def solve_in_regions(lead: Worker, method: str, threads: int) -> None:
    regions = Regions(lead.data, lead.best)
    for phase in _phases(lead, method, threads):
        lead.stage(f"{phase.stage}, region by region")
        regions.visits[:] = 0
        in_parallel(lead, [partial(_sweep, regions, phase)] * min(threads, lead.num_loads // PARAMS.region_size))


def _phases(lead: Worker, method: str, threads: int) -> list[_Phase]:
    fraction_a_region = threads * PARAMS.region_size / lead.num_loads / PARAMS.visits_per_load
    fair_work = fraction_a_region / lead.budget.fraction_for(1)
    full_work = PARAMS.dive_work * PARAMS.region_size**2 * PARAMS.dive_work_margin
    if method == "clusters":
        work = min(fair_work, PARAMS.clusters_factor * full_work)
        return [_Phase("Building routes around clusters", plan_by_clusters, work, is_one_sweep=True)]
    if method == "columns":
        return [_Phase(stages.GENERATING, _dive, min(fair_work, full_work))]
    if method == "search" or fair_work < PARAMS.least_dive_share * full_work:
        return [_Phase(stages.SEARCHING, _search, min(fair_work / PARAMS.search_divisor, PARAMS.most_search_work))]
    diving = stages.diving(lead.incumbents.fewest_drivers)
    return [
        _Phase(stages.SEARCHING, _search, PARAMS.first_sweep_work, PARAMS.first_sweep_until, is_one_sweep=True),
        _Phase(diving, _dive_and_search, min(fair_work, full_work), PARAMS.diving_until),
        _Phase(stages.LOWERING_THE_PRICE, _lower_price, PARAMS.price_work),
    ]


def _sweep(regions: Regions, phase: _Phase, worker: Worker) -> None:
    budget = worker.budget
    while not budget.is_over(phase.until):
        if phase.is_one_sweep and (regions.visits > 0).mean() > PARAMS.one_sweep:
            return
        until = min(phase.until, budget.fraction_used + budget.fraction_for(phase.work))
        regions.improve(worker, PARAMS.region_size, phase.solve, until)
        if until >= phase.until:
            return


def _search(region: Worker, until: float) -> None:
    solution = anneal(region, region.best, region.budget.part_way(PARAMS.annealing_share, until), PARAMS.search)
    minimise_fleet(region, solution, until, _NO_STEP_LIMIT)


def _dive(region: Worker, until: float) -> None:
    if root := solve_root(region, region.budget.part_way(PARAMS.root_share, until)):
        Diver(region, root).dive(region.budget.part_way(1.0, until))


def _dive_and_search(region: Worker, until: float) -> None:
    budget = region.budget
    root = solve_root(region, budget.part_way(PARAMS.root_share, until))
    if root is None:
        return
    solution = Diver(region, root).dive(budget.part_way(PARAMS.dive_share, until))
    if region.incumbents.fewest_drivers and region.best.drivers < solution.drivers:
        solution = region.best
    solution = anneal(region, solution, budget.part_way(PARAMS.after_dive_share, until), PARAMS.after_dive)
    minimise_fleet(region, solution, until, PARAMS.fleet_steps_per_load)


def _lower_price(region: Worker, until: float) -> None:
    anneal(region, region.best, until, PARAMS.for_price)
