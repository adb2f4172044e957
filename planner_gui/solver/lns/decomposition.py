"""A large night is planned region by region. Regions are cut afresh each time, so they overlap."""

from collections.abc import Callable, Sequence
from threading import Lock

import numpy as np

from planner_gui.solver.context import Incumbents, Worker
from planner_gui.solver.kernels.records import ProblemData
from planner_gui.solver.problem import part_of
from planner_gui.solver.solution import Route, Solution, drivers_by_depot


def neighbours(
    night: ProblemData, routes: Sequence[Route], seed: int, loads: int, random: np.random.Generator
) -> list[Route]:
    """The routes nearest to the load `seed` in place and time, with about so many loads in all."""
    if not routes:
        return []
    centre = night.loads[seed]
    time = night.time[1]
    every = night.loads
    away = np.minimum(
        time[centre["origin"], every["origin"]] + time[centre["origin"], every["destination"]].astype(float), 1e6
    )
    away += random.uniform(0, 0.5) * np.abs(every["eavl"] + every["larr"] - centre["eavl"] - centre["larr"]) / 2
    own = [route.loads for route in routes]
    counts = np.array([len(each) for each in own])
    totals = np.add.reduceat(away[[load for each in own for load in each]], np.cumsum(counts) - counts)
    order = np.argsort(totals / counts * random.uniform(0.85, 1.15, len(routes)), kind="stable")
    count = np.searchsorted(np.cumsum(counts[order]), loads) + 1
    return [routes[index] for index in order[:count]]


class Regions:
    """Hands each thread a region that no other has, and puts the result back if it is no worse."""

    def __init__(self, night: ProblemData, start: Solution) -> None:
        self.night = night
        self.roster = start
        self.visits = np.zeros(len(night.loads))
        self._busy = np.zeros(len(night.loads), bool)
        self._lock = Lock()

    def improve(self, planner: Worker, size: int, solve: Callable[[Worker], object]) -> None:
        loads, routes, elsewhere = self._take(planner, size)
        if not loads:
            return
        night = part_of(self.night, loads, elsewhere)
        board = Incumbents(planner.board.fewest_drivers)
        local = {load: index for index, load in enumerate(loads)}
        board.offer(Solution.of(night, (route.renumbered(local.__getitem__) for route in routes)))
        region = Worker(night, board, planner.effort, planner.new_seed())
        planner.effort.spend(len(loads))
        solve(region)
        with self._lock:
            self._busy[loads] = False
            others = [route for route in self.roster.routes if route.loads[0] not in local]
            for found in reversed(board.curve()):
                roster = Solution.of(
                    self.night, [*others, *(route.renumbered(loads.__getitem__) for route in found.routes)]
                )
                # Another thread may have used the same free places at a domicile.
                if (drivers_by_depot(self.night, roster.routes) <= self.night.homes["max_drivers"]).all():
                    self.roster = min(planner.offer(roster), self.roster, key=lambda r: r.rank(board.fewest_drivers))

    def _take(self, planner: Worker, size: int) -> tuple[list[int], list[Route], np.ndarray]:
        """Around a load that has been in the fewest regions."""
        with self._lock:
            seed = int(np.argmin(self.visits + planner.random.random(len(self.visits)) + 1e6 * self._busy))
            left_out = np.setdiff1d(
                np.arange(len(self.visits)), [load for route in self.roster.routes for load in route.loads]
            )
            units = [*self.roster.routes, *(Route(-1, (2 * int(load),)) for load in left_out)]
            near = neighbours(
                self.night, [unit for unit in units if not self._busy[unit.loads[0]]], seed, size, planner.random
            )
            loads = [load for unit in near for load in unit.loads]
            routes = [unit for unit in near if unit.home >= 0]
            self._busy[loads] = True
            self.visits[loads] += 1
            self.visits[seed] += 0.5
            return (
                loads,
                routes,
                drivers_by_depot(self.night, self.roster.routes) - drivers_by_depot(self.night, routes),
            )
