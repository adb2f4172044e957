"""Staggers a plan until every turn has a door, and then wins back what that has cost."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from threading import Lock
from typing import Any, NamedTuple

import numpy as np

from planner_gui.model.time_limit import OutOfTime
from planner_gui.solver.budget import Budget
from planner_gui.solver.context import Incumbents, Worker
from planner_gui.solver.docks.kernel_bridge import DockArrays
from planner_gui.solver.docks.occupancy import DockOccupancy, RowsByRoute
from planner_gui.solver.kernels.records import Array, Scratch, new_scratch
from planner_gui.solver.lns.decomposition import neighbours
from planner_gui.solver.lns.phases import anneal, squeeze
from planner_gui.solver.problem import part_of
from planner_gui.solver.solution import Route, Solution, drivers_by_depot

_WHOLE, _REGION = 450, 300  # loads
_MOST_LEFT_OUT = 40
_FIRST_STEPS = 8.0  # for each load, in the first round of the search


class DockSolution(NamedTuple):
    roster: Solution
    laid: RowsByRoute


class DockRepairInput(NamedTuple):
    """What is to be fitted. Loads past the true ones are parts of stand-ins, whose routes are only ever timed again."""

    task: Any  # with a `night`, its `network`, and the `loads` with their IDs and ends
    true_loads: int
    start: Solution
    written: RowsByRoute  # the days that stay as they are written, if they can
    is_fixed: bool  # whether they must
    fewest_drivers: bool
    diary: Callable[[Any, Scratch], DockOccupancy[Route]]


class DockIncumbents:
    """The best that any thread has fitted."""

    def __init__(self, board: Incumbents) -> None:
        self.board = board
        self.seen = dict[tuple[Route, ...], DockSolution]()
        self._lock = Lock()

    def offer(self, fitted: DockSolution) -> None:
        with self._lock:
            self.seen[fitted.roster.routes] = fitted
            self.board.offer(fitted.roster)
            self.seen = {roster.routes: self.seen[roster.routes] for roster in self.board.rosters()}

    def get(self) -> DockSolution | None:
        with self._lock:
            return self.seen[self.board.best.routes] if self.board.best else None


class DockRepair:
    def __init__(self, brief: DockRepairInput, effort: Budget, seed: int) -> None:
        self.brief = brief
        self.effort = effort
        self.random = np.random.default_rng(abs(seed))
        self.diary = brief.diary(brief.task, new_scratch(seed))
        self.night = brief.task.night
        self.fixed = set(brief.written) if brief.is_fixed else set[Route]()
        parts = {load for route in brief.start.routes for load in route.loads if load >= brief.true_loads}
        self.wanted = set(range(brief.true_loads)) - {self._whole(part) for part in parts} | parts

    def _whole(self, part: int) -> int:
        loads = self.brief.task.loads
        return next(number for number, load in enumerate(loads) if load.id == loads[part].id)

    def _left_out(self) -> list[int]:
        return sorted(self.wanted.difference(load for route in self.diary.laid for load in route.loads))

    def now(self) -> DockSolution:
        laid = dict(self.diary.laid)
        return DockSolution(replace(Solution.of(self.night, laid), left_out=len(self._left_out())), laid)

    def rank(self, fitted: DockSolution) -> tuple[int, int, float]:
        return fitted.roster.rank(self.brief.fewest_drivers)

    def first(self, pushes: int) -> DockSolution:
        """The days that are hardest to replace choose first. The loads of one that finds no room go to new drivers."""
        brief = self.brief
        loads = self.night.loads
        self.diary.become(brief.written)
        routes = [route for route in brief.start.routes if route not in brief.written]
        tied = {
            route for route in routes if max(route.loads) >= brief.true_loads or (loads["seat"][route.loads] >= 0).any()
        }
        routes.sort(key=lambda route: (route not in tied, -len(route.events) * self.random.uniform(0.7, 1.3)))
        failed = self.diary.settle(routes, pushes, self.fixed, self.random)
        self.diary.settle([route for route in failed if route in tied], 20, self.fixed | tied, self.random)
        self.effort.spend(10 * len(routes))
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
        whole = self.diary.beside(self.night._replace(gates=gates, loads=self.night.loads[: self.brief.true_loads]))
        night = part_of(whole, loads, drivers_by_depot(whole, self.diary.laid))
        self.effort.spend(100 + len(loads))
        return Worker(night, Incumbents(self.brief.fewest_drivers), self.effort, int(self.random.integers(1 << 31)))

    def _add(self, left_out: Sequence[int]) -> None:
        """On new routes, which see the doors that the others have, though not those that they take from each other."""
        if loads := [load for load in left_out if load < self.brief.true_loads]:
            routes = self._region(loads, self.diary.refresh()).search.complete([]).routes
            self.diary.settle([route.renumbered(loads.__getitem__) for route in routes], 0, self.fixed, self.random)

    def _search(self, freed: Sequence[Route], left_out: Sequence[int], until: float, steps_a_load: float) -> None:
        """The search keeps the diary itself, so every plan that it gives has its doors."""
        loads = [
            *(load for route in freed for load in route.loads),
            *(n for n in left_out if n < self.brief.true_loads),
        ]
        local = {load: index for index, load in enumerate(loads)}
        inside = {
            route.renumbered(local.__getitem__): self.diary.turns_in(route, self.diary.laid[route]) for route in freed
        }
        for route in freed:
            self.diary.strike(route)
        ledger = DockArrays(self.diary, inside, len(loads))
        region = self._region(loads, ledger.gates)
        region.search.diary = ledger
        is_late = self.effort.over(0.85 * until)
        roster = Solution.of(region.night, inside)
        if not is_late:
            roster = squeeze(region, roster, 0.93 * until, 15 * steps_a_load, pressure=0.003)
        roster = anneal(region, roster, until, self.random.uniform(0.02, 0.08), steps_a_load)
        routes = {route.renumbered(loads.__getitem__): ledger.rows(route) for route in roster.routes}
        for route, rows in routes.items():
            self.diary.enter(route, rows)
        for route in routes:
            self.diary.strike(route)
            self.diary.settle([route], 0, self.fixed, self.random)

    def improve(self, best: DockIncumbents, until: float, around: str | None = None) -> None:
        """Searches the whole night, or region after region of a large one, or the days round one site."""
        loads = self.brief.task.loads
        count = self.brief.true_loads
        steps = _FIRST_STEPS
        near = [n for n in range(count) if around in (None, loads[n].origin, loads[n].destination)] or [0]
        while not self.effort.over(until) and (fitted := best.get()):
            self.diary.become(fitted.laid)
            free = [r for r in fitted.laid if r not in self.fixed and max(r.loads) < count]
            left_out = self._left_out()
            seed = int(self.random.choice(left_out if left_out and self.random.random() < 0.5 else near))
            freed = neighbours(
                self.night, free, seed, count if count <= _WHOLE and not around else _REGION, self.random
            )
            if not freed and not any(load < count for load in left_out):
                return
            self._search(freed, self.random.permutation(left_out)[:_MOST_LEFT_OUT].tolist(), until, steps)
            steps = min(1.4 * steps, 100 if count <= _WHOLE else 12)
            if self.rank(now := self.now()) < self.rank(fitted):
                best.offer(now)
