"""The method `clusters`: grow clusters, choose some, build duties around those, and pick among the duties.

The thesis builds all its duties first. Here the master's duals lead the building, as a pricing heuristic.
"""

import numpy as np

from planner_gui.planning.clusters.enumeration import choose_clusters, grow_clusters
from planner_gui.planning.clusters.params import BUILDING
from planner_gui.planning.column_generation.diving import dive
from planner_gui.planning.column_generation.generation import generate_columns, solve_master
from planner_gui.planning.column_generation.master import RestrictedMaster
from planner_gui.planning.restricted_mip import solve_restricted_mip
from planner_gui.solver.kernels.clusters import build_around
from planner_gui.solver.kernels.events import load_of
from planner_gui.solver.kernels.records import FULL_DEPOT, INFEASIBLE
from planner_gui.solver.solution import Route, pack, singleton_events, unpack
from planner_gui.solver.worker import Worker

_NEGATIVE = -1e-6  # a reduced cost below this


class ClusterPricing:
    """Builds routes around clusters, led by the master's duals."""

    def __init__(self, worker: Worker, clusters: list[Route]) -> None:
        self.worker = worker
        self._clusters = pack(clusters)
        # All the clusters' loads end to end, and where each cluster's begin.
        self._loads = np.array([load for cluster in clusters for load in cluster.loads])
        self._starts = np.cumsum([0, *(len(cluster.loads) for cluster in clusters)])[:-1]
        loads = worker.data.loads
        first_places = loads["origin"][[load_of(cluster.events[0]) for cluster in clusters]]
        last_places = loads["destination"][[load_of(cluster.events[-1]) for cluster in clusters]]
        self._nearest_depots = worker.data.nearest_depots[first_places, last_places]

    def __call__(self, master: RestrictedMaster) -> list[Route]:
        worker = self.worker
        is_open = np.minimum.reduceat(master.is_open[self._loads], self._starts)
        duals = np.where(is_open, np.add.reduceat(master.load_duals[self._loads], self._starts), 0.0)
        seeds = worker.random.permutation(np.flatnonzero(duals > 0))[: BUILDING.routes_per_round]
        ranks = np.where(worker.random.random(len(seeds)) < BUILDING.second_depot_rate, 1, 0)
        routes = self._clusters[seeds]
        routes["depot"] = self._nearest_depots[seeds, ranks]
        depot_costs = np.where(master.has_room, master.depot_costs, FULL_DEPOT)
        build_around(worker.data, self._clusters, duals, depot_costs, routes, worker.scratch)
        worker.budget.spend(len(seeds) * np.count_nonzero(duals) / BUILDING.work_divisor)
        return [route for route in unpack(routes) if master.reduced_cost(route) < _NEGATIVE]


def add_clusters_to_pool(worker: Worker, until: float) -> None:
    """Every cluster is a feasible duty already, and a good core for others."""
    clusters = grow_clusters(worker.data, worker.scratch, worker.budget, until)
    worker.pool.add(pack([cluster.route for cluster in clusters]))


def plan_by_clusters(worker: Worker, until: float) -> None:
    data = worker.data
    budget = worker.budget
    began = budget.fraction_used

    def by(share: float) -> float:
        return began + share * (until - began)

    worker.stage("Growing clusters of short loads")
    grown = grow_clusters(data, worker.scratch, budget, by(BUILDING.grown_by))
    worker.stage("Choosing clusters")
    pricing = ClusterPricing(worker, choose_clusters(data, grown, budget, by(BUILDING.chosen_by)))

    worker.stage("Building routes around the clusters")
    master = RestrictedMaster(data, worker.objective)
    master.add(_cheap_singletons(worker))
    master.add(worker.best.routes)
    if not solve_master(master, budget, by(BUILDING.generated_by)):
        return
    generate_columns(master, pricing, budget, by(BUILDING.generated_by), BUILDING.stopping)
    candidates = master.most_promising(BUILDING.mip_columns_per_load * worker.num_loads + BUILDING.mip_extra_columns)

    worker.stage("Picking the routes")
    start = worker.offer(worker.search.complete(dive(worker, master, pricing, by(BUILDING.dived_by))))
    if not budget.is_over(by(BUILDING.mip_starts_by)):
        limit = min(by(BUILDING.mip_ends_by), budget.fraction_used + budget.fraction_for(BUILDING.mip_work))
        worker.offer(worker.search.complete(solve_restricted_mip(worker, candidates, start.routes, limit)))


def _cheap_singletons(worker: Worker) -> list[Route]:
    costs = worker.singleton_costs
    is_cheap = (costs < INFEASIBLE) & (costs <= BUILDING.max_singleton_factor * costs.min(axis=1, keepdims=True))
    return [
        Route(depot, singleton_events(worker.data, load), costs[load, depot])
        for load, depot in np.argwhere(is_cheap).tolist()
    ]
