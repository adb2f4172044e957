"""Staggers a plan until every turn has a door, and then wins back what that has cost."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from threading import Lock
from typing import Any, NamedTuple

import numpy as np

from planner_gui.model.time_limit import OutOfTime
from planner_gui.solver.budget import Budget
from planner_gui.solver.docks.kernel_bridge import DockArrays
from planner_gui.solver.docks.occupancy import DockOccupancy, RowsByRoute
from planner_gui.solver.incumbents import Incumbents
from planner_gui.solver.kernels.records import Array, Scratch, new_scratch
from planner_gui.solver.lns.neighbourhood import nearest_routes
from planner_gui.solver.lns.phases import anneal, minimise_fleet
from planner_gui.solver.params import AnnealingParams
from planner_gui.solver.problem import part_of
from planner_gui.solver.solution import Route, Solution, drivers_by_depot
from planner_gui.solver.worker import Worker

_WHOLE, _REGION = 450, 300  # loads
_MOST_LEFT_OUT = 40
_FIRST_STEPS = 8.0  # for each load, in the first round of the search


class DockSolution(NamedTuple):
    solution: Solution
    laid: RowsByRoute


class DockRepairInput(NamedTuple):
    """What is to be fitted. Loads past the true ones are parts of stand-ins, whose routes are only ever timed again."""

    instance: Any  # with a `night`, its `network`, and the `loads` with their IDs and ends
    true_loads: int
    start: Solution
    written: RowsByRoute  # the days that stay as they are written, if they can
    is_fixed: bool  # whether they must
    fewest_drivers: bool
    occupancy: Callable[[Any, Scratch], DockOccupancy[Route]]


class DockIncumbents:
    """The best that any thread has fitted."""

    def __init__(self, incumbents: Incumbents) -> None:
        self.incumbents = incumbents
        self.seen = dict[tuple[Route, ...], DockSolution]()
        self._lock = Lock()

    def offer(self, fitted: DockSolution) -> None:
        with self._lock:
            self.seen[fitted.solution.routes] = fitted
            self.incumbents.offer(fitted.solution)
            self.seen = {solution.routes: self.seen[solution.routes] for solution in self.incumbents.solutions()}

    def get(self) -> DockSolution | None:
        with self._lock:
            return self.seen[self.incumbents.best.routes] if self.incumbents.best else None


class DockRepair:
    def __init__(self, brief: DockRepairInput, budget: Budget, seed: int) -> None:
        self.brief = brief
        self.budget = budget
        self.random = np.random.default_rng(abs(seed))
        self.occupancy = brief.occupancy(brief.instance, new_scratch(seed))
        self.data = brief.instance.data
        self.fixed = set(brief.written) if brief.is_fixed else set[Route]()
        parts = {load for route in brief.start.routes for load in route.loads if load >= brief.true_loads}
        self.wanted = set(range(brief.true_loads)) - {self._whole(part) for part in parts} | parts

    def _whole(self, part: int) -> int:
        loads = self.brief.instance.loads
        return next(number for number, load in enumerate(loads) if load.id == loads[part].id)

    def _left_out(self) -> list[int]:
        return sorted(self.wanted.difference(load for route in self.occupancy.laid for load in route.loads))

    def now(self) -> DockSolution:
        laid = dict(self.occupancy.laid)
        return DockSolution(replace(Solution.of(self.data, laid), unassigned=len(self._left_out())), laid)

    def rank(self, fitted: DockSolution) -> tuple[int, int, float]:
        return fitted.solution.rank(self.brief.fewest_drivers)

    def first(self, pushes: int) -> DockSolution:
        """The days that are hardest to replace choose first. The loads of one that finds no room go to new drivers."""
        brief = self.brief
        loads = self.data.loads
        self.occupancy.become(brief.written)
        routes = [route for route in brief.start.routes if route not in brief.written]
        tied = {
            route
            for route in routes
            if max(route.loads) >= brief.true_loads or (loads["pinned_to"][route.loads] >= 0).any()
        }
        routes.sort(key=lambda route: (route not in tied, -len(route.events) * self.random.uniform(0.7, 1.3)))
        failed = self.occupancy.settle(routes, pushes, self.fixed, self.random)
        self.occupancy.settle([route for route in failed if route in tied], 20, self.fixed | tied, self.random)
        self.budget.spend(10 * len(routes))
        missing = None
        while (left_out := self._left_out()) and left_out != missing:
            missing = left_out
            self._add(left_out)
        return self.now()

    def first_or_part(self, pushes: int) -> DockSolution:
        """Where the time limit is over, the days that have found their doors by then."""
        try:
            return self.first(pushes)
        except OutOfTime:
            return self.now()

    def _region(self, loads: list[int], gates: Array) -> Worker:
        whole = self.occupancy.beside(self.data._replace(blocked=gates, loads=self.data.loads[: self.brief.true_loads]))
        data = part_of(whole, loads, drivers_by_depot(whole, self.occupancy.laid))
        self.budget.spend(100 + len(loads))
        return Worker(data, Incumbents(self.brief.fewest_drivers), self.budget, int(self.random.integers(1 << 31)))

    def _add(self, left_out: Sequence[int]) -> None:
        """On new routes, which see the doors that the others have, though not those that they take from each other."""
        if loads := [load for load in left_out if load < self.brief.true_loads]:
            routes = self._region(loads, self.occupancy.refresh()).search.complete([]).routes
            self.occupancy.settle([route.renumbered(loads.__getitem__) for route in routes], 0, self.fixed, self.random)

    def _search(self, freed: Sequence[Route], left_out: Sequence[int], until: float, steps_a_load: float) -> None:
        """The search keeps the diary itself, so every plan that it gives has its doors."""
        loads = [
            *(load for route in freed for load in route.loads),
            *(n for n in left_out if n < self.brief.true_loads),
        ]
        local = {load: index for index, load in enumerate(loads)}
        inside = {
            route.renumbered(local.__getitem__): self.occupancy.turns_in(route, self.occupancy.laid[route])
            for route in freed
        }
        for route in freed:
            self.occupancy.strike(route)
        ledger = DockArrays(self.occupancy, inside, len(loads))
        region = self._region(loads, ledger.gates)
        region.search.turn_keeper = ledger
        is_late = self.budget.is_over(0.85 * until)
        solution = Solution.of(region.data, inside)
        if not is_late:
            solution = minimise_fleet(region, solution, 0.93 * until, 15 * steps_a_load, penalty_step=0.003)
        solution = anneal(region, solution, until, AnnealingParams(self.random.uniform(0.02, 0.08), steps_a_load))
        routes = {route.renumbered(loads.__getitem__): ledger.rows(route) for route in solution.routes}
        for route, rows in routes.items():
            self.occupancy.enter(route, rows)
        for route in routes:
            self.occupancy.strike(route)
            self.occupancy.settle([route], 0, self.fixed, self.random)

    def improve(self, best: DockIncumbents, until: float, around: str | None = None) -> None:
        """Searches the whole night, or region after region of a large one, or the days round one site."""
        loads = self.brief.instance.loads
        count = self.brief.true_loads
        steps = _FIRST_STEPS
        near = [n for n in range(count) if around in (None, loads[n].origin, loads[n].destination)] or [0]
        while not self.budget.is_over(until) and (fitted := best.get()):
            self.occupancy.become(fitted.laid)
            free = [r for r in fitted.laid if r not in self.fixed and max(r.loads) < count]
            left_out = self._left_out()
            seed = int(self.random.choice(left_out if left_out and self.random.random() < 0.5 else near))
            freed = nearest_routes(
                self.data, free, seed, count if count <= _WHOLE and not around else _REGION, self.random
            )
            if not freed and not any(load < count for load in left_out):
                return
            self._search(freed, self.random.permutation(left_out)[:_MOST_LEFT_OUT].tolist(), until, steps)
            steps = min(1.4 * steps, 100 if count <= _WHOLE else 12)
            if self.rank(now := self.now()) < self.rank(fitted):
                best.offer(now)
