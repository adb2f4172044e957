"""Column generation as a way to plans: solve the root once, dive from it again and again, and recombine routes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner_gui.planning.column_generation.diving import dive
from planner_gui.planning.column_generation.generation import generate_columns, solve_master
from planner_gui.planning.column_generation.master import IN_SOLUTION, RestrictedMaster
from planner_gui.planning.column_generation.params import ROOT
from planner_gui.planning.column_generation.pricing import HeuristicPricing
from planner_gui.planning.restricted_mip import solve_restricted_mip
from planner_gui.solver.kernels.records import Array
from planner_gui.solver.lns.neighbourhood import nearest_routes
from planner_gui.solver.solution import Route, Solution, pack
from planner_gui.solver.worker import Worker


@dataclass(frozen=True, slots=True)
class Root:
    """The master as it was solved with nothing fixed. Every dive of every thread starts from it."""

    routes: list[Route]
    load_duals: Array
    depot_costs: Array
    fix_priority: Array  # by load: how poor its routes have been in the dives so far, by their reduced costs here


def solve_root(worker: Worker, until: float) -> Root | None:
    """None if the budget runs out before the master is solved once."""
    master = RestrictedMaster(worker.data, worker.objective)
    master.add(worker.best.routes)
    worker.pool.add(pack(worker.best.routes))
    if not solve_master(master, worker.budget, until):
        return None
    generate_columns(master, HeuristicPricing(worker, ROOT.root_labelling), worker.budget, until, ROOT.root_stopping)
    return Root(list(master.routes), master.load_duals, master.depot_costs, np.zeros(master.num_loads))


class Diver:
    """One thread's dives and recombinations."""

    def __init__(self, worker: Worker, root: Root) -> None:
        self.worker = worker
        self.root = root
        self.pricing = HeuristicPricing(worker, ROOT.dive_labelling)

    def dive(self, until: float, kept_share: float = 0.0) -> Solution:
        """Keeps about this share of the incumbent's routes, those of least reduced cost, and dives for the rest.

        The loads that a dive leaves for last end up on poor routes, so the next dive takes them first.
        """
        worker = self.worker
        priority = self.root.fix_priority
        routes = sorted(
            worker.best.routes, key=lambda route: self._waste(route) + ROOT.keeping_noise * worker.random.random()
        )
        num_kept = int(kept_share * len(routes))
        kept = routes[:num_kept]
        master = RestrictedMaster(worker.data, worker.objective)
        if not self._prepare(master, kept, routes[num_kept:], until, needs_pricing=bool(kept)):
            return worker.best

        noisy_priority = None
        if priority.any():
            lowest, highest = ROOT.priority_noise
            noisy_priority = ROOT.priority_weight * priority * worker.random.uniform(lowest, highest, len(priority))
        fixed = dive(worker, master, self.pricing, until, noisy_priority)
        solution = worker.offer(worker.search.complete([*kept, *fixed]))
        for route in fixed:
            priority[route.loads] = ROOT.priority_decay * priority[route.loads] + self._waste(route) / len(route.loads)
        return solution

    def recombine(self, until: float, num_loads: int) -> Solution:
        """Frees neighbouring routes of the incumbent, and lets the integer program choose others from the pool."""
        worker = self.worker
        routes = worker.best.routes
        centre = int(worker.random.integers(worker.num_loads))
        freed = nearest_routes(worker.data, routes, centre, num_loads, worker.random)
        kept = [route for route in routes if route not in freed]
        if worker.objective.driver_weight:  # the drivers are held at their count, so that the duals speak of price
            drivers = Solution.of(worker.data, routes).drivers
            master = RestrictedMaster(worker.data, replace(worker.objective, driver_weight=0.0), drivers)
        else:
            master = RestrictedMaster(worker.data, worker.objective)
        if not self._prepare(master, kept, freed, until, needs_pricing=True) or not freed:
            return worker.best

        below = ROOT.max_reduced_cost * worker.objective.typical_price
        count = ROOT.pool_columns_per_load * num_loads
        candidates = worker.pool.best(master.duals, count, below, ROOT.max_columns_with_a_load)
        seen = [route for route in worker.incumbents.routes_seen() if master.is_open[route.loads].all()]
        candidates += seen[-ROOT.seen_columns_per_load * num_loads :]
        candidates += [
            route for route, primal in zip(master.routes, master.primal, strict=True) if primal > IN_SOLUTION
        ]
        picked = solve_restricted_mip(worker, candidates, freed, until, kept=kept)
        return worker.offer(worker.search.complete([*kept, *picked]))

    def _prepare(
        self, master: RestrictedMaster, kept: Sequence[Route], freed: Sequence[Route], until: float, needs_pricing: bool
    ) -> bool:
        """Fixes the kept routes, adds the root's that still fit, and solves. False if the budget runs out."""
        budget = self.worker.budget
        for route in kept:
            master.fix(route)
        master.add(freed)
        master.add(route for route in self.root.routes if master.is_open[route.loads].all())
        if not solve_master(master, budget, until):
            return False
        if needs_pricing:
            price_until = budget.part_way(ROOT.resolve_share, until)
            generate_columns(master, self.pricing, budget, price_until, ROOT.resolve_stopping)
        return True

    def _waste(self, route: Route) -> float:
        """The route's reduced cost at the root, in drivers, if that is above 0."""
        reduced_cost = route.cost + self.root.depot_costs[route.depot] - self.root.load_duals[route.loads].sum()
        return max(0.0, reduced_cost) / self.worker.objective.driver_value
