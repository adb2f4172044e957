"""A large night is planned region by region. Regions are cut afresh each time, so they overlap."""

from collections.abc import Callable
from threading import Lock
from typing import NamedTuple

import numpy as np

from planner_gui.solver.incumbents import Incumbents
from planner_gui.solver.kernels.events import take_of
from planner_gui.solver.kernels.records import NONE, Array, ProblemData
from planner_gui.solver.lns.neighbourhood import nearest_routes
from planner_gui.solver.params import NEIGHBOURHOOD
from planner_gui.solver.problem import part_of
from planner_gui.solver.solution import Route, Solution, drivers_by_depot
from planner_gui.solver.worker import Worker

_VISITS_OF_A_BUSY_LOAD = 1e6  # so that it is the last choice for a centre


class _Region(NamedTuple):
    """Some routes of the solution, with their loads and the unassigned ones nearby."""

    loads: list[int]
    routes: list[Route]
    drivers_elsewhere: Array  # by depot


class Regions:
    """Hands each thread a region that no other has, and puts the result back if it is no worse."""

    def __init__(self, data: ProblemData, start: Solution) -> None:
        self.data = data
        self.solution = start
        self.visits = np.zeros(len(data.loads))  # by load: the regions that it has been in
        self._is_busy = np.zeros(len(data.loads), bool)
        self._lock = Lock()

    def improve(self, worker: Worker, num_loads: int, solve: Callable[[Worker, float], object], until: float) -> None:
        """Has `solve` work on one region of about so many loads, as a problem of its own."""
        region = self._take(worker, num_loads)
        if not region.loads:
            return
        data = part_of(self.data, region.loads, region.drivers_elsewhere)
        local = {load: index for index, load in enumerate(region.loads)}
        incumbents = Incumbents(worker.incumbents.fewest_drivers)
        incumbents.offer(Solution.of(data, (route.renumbered(local.__getitem__) for route in region.routes)))
        region_worker = Worker(data, incumbents, worker.budget, worker.new_seed())
        worker.budget.spend(len(region.loads))
        solve(region_worker, until)

        with self._lock:
            self._is_busy[region.loads] = False
            others = [route for route in self.solution.routes if route.loads[0] not in local]
            for found in reversed(incumbents.curve()):
                routes = [route.renumbered(region.loads.__getitem__) for route in found.routes]
                self._offer(worker, Solution.of(self.data, others + routes))

    def _offer(self, worker: Worker, solution: Solution) -> None:
        # Another thread may have used the same free places at a domicile.
        if (drivers_by_depot(self.data, solution.routes) > self.data.depots["max_drivers"]).any():
            return
        worker.offer(solution)
        fewest_drivers = worker.incumbents.fewest_drivers
        if solution.rank(fewest_drivers) <= self.solution.rank(fewest_drivers):
            self.solution = solution

    def _take(self, worker: Worker, num_loads: int) -> _Region:
        """The region around a load that has been in the fewest."""
        with self._lock:
            visits = self.visits + worker.random.random(len(self.visits))
            centre = int(np.argmin(visits + np.where(self._is_busy, _VISITS_OF_A_BUSY_LOAD, 0.0)))
            assigned = [load for route in self.solution.routes for load in route.loads]
            unassigned = np.setdiff1d(np.arange(len(self.visits)), assigned).tolist()
            # Each unassigned load counts as a route of its own, with no depot.
            candidates = [*self.solution.routes, *(Route(NONE, (take_of(load),)) for load in unassigned)]
            free = [route for route in candidates if not self._is_busy[route.loads[0]]]
            near = nearest_routes(self.data, free, centre, num_loads, worker.random)

            loads = [load for route in near for load in route.loads]
            routes = [route for route in near if route.depot != NONE]
            self._is_busy[loads] = True
            self.visits[loads] += 1
            self.visits[centre] += NEIGHBOURHOOD.seed_extra_visits
            elsewhere = drivers_by_depot(self.data, self.solution.routes) - drivers_by_depot(self.data, routes)
            return _Region(loads, routes, elsewhere)
