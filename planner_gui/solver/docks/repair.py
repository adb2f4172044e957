"""Staggers a solution until every turn has a door, and then wins back what that has cost."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from threading import Lock
from typing import Any, NamedTuple

import numpy as np

from planner_gui.model.time_limit import OutOfTime
from planner_gui.solver.budget import Budget
from planner_gui.solver.docks.kernel_bridge import DockArrays
from planner_gui.solver.docks.occupancy import DockOccupancy, RowsByRoute
from planner_gui.solver.docks.params import DOCK_REPAIR
from planner_gui.solver.incumbents import Incumbents
from planner_gui.solver.kernels.records import NONE, Array, Scratch, new_scratch
from planner_gui.solver.lns.neighbourhood import nearest_routes
from planner_gui.solver.lns.phases import anneal, drawn_annealing, minimise_fleet
from planner_gui.solver.problem import part_of
from planner_gui.solver.solution import Route, Solution, drivers_by_depot
from planner_gui.solver.worker import SEEDS, Worker


class DockSolution(NamedTuple):
    """A solution in which every turn has a door, with the rows that say when."""

    solution: Solution
    rows: RowsByRoute


class DockRepairInput(NamedTuple):
    """What is to be fitted to the doors."""

    instance: Any  # of drivers or of milk runs: its `data`, its `network`, and its `loads` with their IDs and ends
    num_true_loads: int  # later ones are parts of alternatives, whose routes are only ever timed again
    start: Solution
    written: RowsByRoute  # the days that stay as they are written, if they can
    is_fixed: bool  # whether they must
    fewest_drivers: bool
    new_occupancy: Callable[[Any, Scratch], DockOccupancy[Route]]


class DockIncumbents:
    """The best solutions with doors that any thread has found."""

    def __init__(self, incumbents: Incumbents) -> None:
        self.incumbents = incumbents
        self.by_routes: dict[tuple[Route, ...], DockSolution] = {}
        self._lock = Lock()

    def offer(self, fitted: DockSolution) -> None:
        with self._lock:
            self.by_routes[fitted.solution.routes] = fitted
            self.incumbents.offer(fitted.solution)
            self.by_routes = {kept.routes: self.by_routes[kept.routes] for kept in self.incumbents.solutions()}

    def best(self) -> DockSolution | None:
        with self._lock:
            return self.by_routes[self.incumbents.best.routes] if self.incumbents.best else None


class DockRepair:
    """One thread's work on the doors: a first solution that has them, and then ruin and recreate among them."""

    def __init__(self, given: DockRepairInput, budget: Budget, seed: int) -> None:
        self.given = given
        self.budget = budget
        self.data = given.instance.data
        self.random = np.random.default_rng(abs(seed))
        self.occupancy = given.new_occupancy(given.instance, new_scratch(seed))
        self._fixed: set[Route] = set(given.written) if given.is_fixed else set()
        parts = {load for route in given.start.routes for load in route.loads if not self._is_true(load)}
        replaced = {self._true_load_of(part) for part in parts}
        self._wanted = (set(range(given.num_true_loads)) - replaced) | parts

    def rank(self, fitted: DockSolution) -> tuple[int, int, float]:
        return fitted.solution.rank(self.given.fewest_drivers)

    def first(self, ejections: int) -> DockSolution:
        """The routes that are hardest to replace choose first. The loads of one that finds no room go to new drivers.

        Raises OutOfTime.
        """
        given = self.given
        lowest, highest = DOCK_REPAIR.order_noise
        self.occupancy.restore(given.written)
        routes = [route for route in given.start.routes if route not in given.written]
        tied = {route for route in routes if self._is_tied(route)}
        routes.sort(key=lambda route: (route not in tied, -len(route.events) * self.random.uniform(lowest, highest)))
        failed = self.occupancy.insert_with_ejection(routes, ejections, self._fixed, self.random)
        failed_tied = [route for route in failed if route in tied]
        self.occupancy.insert_with_ejection(failed_tied, DOCK_REPAIR.tied_ejections, self._fixed | tied, self.random)
        self.budget.spend(DOCK_REPAIR.work_per_route * len(routes))

        unassigned = self._unassigned()
        while unassigned:
            self._add_on_new_routes(unassigned)
            still_unassigned = self._unassigned()
            if still_unassigned == unassigned:
                break
            unassigned = still_unassigned
        return self._current()

    def first_or_part(self, ejections: int) -> DockSolution:
        """As `first` or, where the time limit is over, the routes that have found their doors by then."""
        try:
            return self.first(ejections)
        except OutOfTime:
            return self._current()

    def improve(self, incumbents: DockIncumbents, until: float, around: str | None = None) -> None:
        """Searches the whole night, or region after region of a large one, or the routes `around` one site."""
        params = DOCK_REPAIR
        num_loads = self.given.num_true_loads
        loads = self.given.instance.loads[:num_loads]
        centres = [number for number, load in enumerate(loads) if around in (None, load.origin, load.destination)] or [
            0
        ]
        is_small = num_loads <= params.largest_whole
        size = num_loads if is_small and not around else params.region_size
        max_steps = params.max_steps_per_load if is_small else params.max_steps_per_load_in_regions
        steps = params.first_steps_per_load

        while not self.budget.is_over(until) and (best := incumbents.best()):
            self.occupancy.restore(best.rows)
            free = [route for route in best.rows if route not in self._fixed and self._is_true(max(route.loads))]
            unassigned = self._unassigned()
            is_around_unassigned = bool(unassigned) and self.random.random() < params.unassigned_centre_rate
            centre = int(self.random.choice(unassigned if is_around_unassigned else centres))
            freed = nearest_routes(self.data, free, centre, size, self.random)
            if not freed and not any(map(self._is_true, unassigned)):
                return
            self._search(freed, self.random.permutation(unassigned)[: params.max_unassigned].tolist(), until, steps)
            steps = min(params.growth * steps, max_steps)
            current = self._current()
            if self.rank(current) < self.rank(best):
                incumbents.offer(current)

    def _search(self, freed: Sequence[Route], unassigned: Sequence[int], until: float, steps_per_load: float) -> None:
        """The search keeps track of the doors itself, so every solution that it gives has them."""
        params = DOCK_REPAIR
        occupancy = self.occupancy
        loads = [load for route in freed for load in route.loads] + list(filter(self._is_true, unassigned))
        local = {load: index for index, load in enumerate(loads)}
        own_turns = {}
        for route in freed:
            own_turns[route.renumbered(local.__getitem__)] = occupancy.turns_in(route, occupancy.reserved[route])
            occupancy.release(route)
        arrays = DockArrays(occupancy, own_turns, len(loads))
        region = self._region(loads, arrays.blocked)
        region.search.turn_keeper = arrays

        solution = Solution.of(region.data, own_turns)
        if not self.budget.is_over(params.fleet_starts_by * until):
            steps = params.fleet_steps_factor * steps_per_load
            fleet_until = params.fleet_ends_by * until
            solution = minimise_fleet(region, solution, fleet_until, steps, penalty_step=params.penalty_step)
        annealing = drawn_annealing(self.random, params.temperatures, steps_per_load)
        solution = anneal(region, solution, until, annealing)

        # Each route holds its doors by its bare turns, until it is its turn to be written out among the others.
        found = {route.renumbered(loads.__getitem__): arrays.rows(route) for route in solution.routes}
        for route, rows in found.items():
            occupancy.reserve(route, rows)
        for route in found:
            occupancy.release(route)
            occupancy.insert_with_ejection([route], 0, self._fixed, self.random)

    def _add_on_new_routes(self, unassigned: Sequence[int]) -> None:
        """The new routes see the doors that the others have, though not those that they take from each other."""
        loads = list(filter(self._is_true, unassigned))
        if not loads:
            return
        solution = self._region(loads, self.occupancy.refresh()).search.complete([])
        routes = [route.renumbered(loads.__getitem__) for route in solution.routes]
        self.occupancy.insert_with_ejection(routes, 0, self._fixed, self.random)

    def _region(self, loads: list[int], blocked: Array) -> Worker:
        true_loads = self.data.loads[: self.given.num_true_loads]
        whole = self.occupancy.beside(self.data._replace(blocked=blocked, loads=true_loads))
        data = part_of(whole, loads, drivers_by_depot(whole, self.occupancy.reserved))
        self.budget.spend(DOCK_REPAIR.work_per_region + len(loads))
        return Worker(data, Incumbents(self.given.fewest_drivers), self.budget, int(self.random.integers(SEEDS)))

    def _current(self) -> DockSolution:
        rows = dict(self.occupancy.reserved)
        return DockSolution(replace(Solution.of(self.data, rows), unassigned=len(self._unassigned())), rows)

    def _unassigned(self) -> list[int]:
        return sorted(self._wanted.difference(load for route in self.occupancy.reserved for load in route.loads))

    def _is_true(self, load: int) -> bool:
        return load < self.given.num_true_loads

    def _is_tied(self, route: Route) -> bool:
        """Whether it has a part of an alternative or a pinned load, which no new route could take over."""
        return not self._is_true(max(route.loads)) or bool((self.data.loads["pinned_to"][route.loads] != NONE).any())

    def _true_load_of(self, part: int) -> int:
        loads = self.given.instance.loads
        return next(number for number, load in enumerate(loads) if load.id == loads[part].id)
