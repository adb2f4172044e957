"""The covering linear program over routes. It is solved again and again, so it talks to HiGHS directly."""

from collections import Counter
from collections.abc import Iterable

import highspy
import numpy as np

from planner_gui.solver.kernels.records import INFEASIBLE, Array, ProblemData
from planner_gui.solver.objective import Objective
from planner_gui.solver.solution import Route

_INFINITY = highspy.kHighsInf
_PRIMAL = 4
_DUAL = 1


class Master:
    """Rows: each load covered at least once, each domicile within its limits, and at most `drivers` in all."""

    def __init__(self, night: ProblemData, weights: Objective, drivers: float = _INFINITY) -> None:
        self.drivers = drivers
        self.weights = weights
        self.loads = len(night.loads)
        self.routes: list[Route] = []
        self.open = np.ones(self.loads, bool)  # the loads that no fixed route has
        self.least, self.most = (night.homes[name].astype(float) for name in ("min_drivers", "max_drivers"))
        self.value = _INFINITY
        self.shares = np.zeros(0)
        self.prizes = np.zeros(self.loads)  # what covering each load is worth
        self.fees = np.full(len(self.least), weights.driver)  # what a driver of each home costs, besides the price
        self._known: dict[tuple[int, tuple[int, ...]], float] = {}
        self._reduced = np.zeros(0)
        self._lp = highspy.Highs()
        for option, setting in (("output_flag", False), ("threads", 1), ("presolve", "off")):
            self._lp.setOptionValue(option, setting)
        lower = np.r_[np.ones(self.loads), self.least, -_INFINITY]
        upper = np.r_[np.full(self.loads, _INFINITY), self.most, drivers]
        self._lp.addRows(
            len(lower), lower, upper, 0, np.zeros(len(lower), np.int32), np.zeros(0, np.int32), np.zeros(0)
        )
        # A load may be left out, a driver may be idle, and one too many may be paid for, so there is always a solution.
        self._total = len(lower) - 1
        charges = np.r_[
            np.full(self.loads, weights.left_out), weights.driver + night.homes["idle_cost"], 8 * weights.day
        ]
        idle = [{row: 1, self._total: 1} for row in range(self.loads, self._total)]
        self._add_columns(charges, [*({row: 1} for row in range(self.loads)), *idle, {self._total: -1}])
        self._spare = len(lower)

    def _add_columns(self, charges: Iterable[float], columns: list[dict[int, int]]) -> None:
        count = len(columns)
        starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)
        rows = np.array([row for column in columns for row in column], np.int32)
        times = np.array([times for column in columns for times in column.values()], float)
        costs = np.fromiter(charges, float) / self.weights.day
        self._lp.addCols(count, costs, np.zeros(count), np.full(count, _INFINITY), len(rows), starts[:-1], rows, times)

    def add(self, routes: Iterable[Route]) -> int:
        """Adds the routes that are new, or cheaper than a known one with the same home and loads."""
        new = []
        for route in routes:
            key = _key(route)
            if route.cost < self._known.get(key, INFEASIBLE) - 1e-6:
                self._known[key] = route.cost
                new.append(route)
        columns = [{**Counter(route.loads), self.loads + route.home: 1, self._total: 1} for route in new]
        self._add_columns((self.weights.driver + route.cost for route in new), columns)
        self.routes += new
        return len(new)

    def gain(self, route: Route) -> float:
        """Above 0 for a route that would improve the solution."""
        return float(self.prizes[route.loads].sum() - self.fees[route.home] - route.cost)

    def solve(self, seconds: float | None = None, after_fixing: bool = False) -> bool:
        """False if the time ran out; a further call goes on from there."""
        self._lp.setOptionValue("simplex_strategy", _DUAL if after_fixing else _PRIMAL)
        self._lp.setOptionValue(
            "time_limit", _INFINITY if seconds is None else self._lp.getRunTime() + max(seconds, 0.02)
        )
        self._lp.run()
        if self._lp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            self.shares = np.r_[self.shares, np.zeros(len(self.routes) - len(self.shares))]
            return False
        solution = self._lp.getSolution()
        day = self.weights.day
        duals = np.array(solution.row_dual) * day
        self.prizes = np.maximum(duals[: self.loads], 0) * self.open
        self.fees = self.weights.driver - duals[self.loads : self._total] - duals[self._total]
        self.shares = np.array(solution.col_value)[self._spare :]
        self._reduced = np.array(solution.col_dual)[self._spare :]
        self.value = self._lp.getObjectiveValue() * day
        return True

    def centre(self, seconds: float | None) -> bool:
        """Solves by the interior point method, and stays in the interior."""
        self._lp.setOptionValue("solver", "ipm")
        self._lp.setOptionValue("run_crossover", "off")
        return self.solve(seconds)

    def promising(self, count: int) -> list[Route]:
        """The routes in the solution, and those nearest to entering it."""
        order = np.argsort(self._reduced - self.shares[: len(self._reduced)], kind="stable")
        return [self.routes[index] for index in order[:count]]

    def thin(self, count: int) -> None:
        """Keeps about so many of the most promising routes. Call it right after solving."""
        if len(self._reduced) == len(self.routes) > 1.5 * count:
            order = np.argsort(self._reduced, kind="stable")[count:]
            self.drop(order[self._reduced[order] > 1e-7])

    def drop(self, indexes: Array) -> None:
        indexes = np.sort(indexes)
        self._lp.deleteCols(len(indexes), (indexes + self._spare).astype(np.int32))
        for index in indexes[::-1]:
            self._known.pop(_key(self.routes.pop(index)), None)
        self.shares = np.delete(self.shares, indexes[indexes < len(self.shares)])
        self._reduced = np.delete(self._reduced, indexes[indexes < len(self._reduced)])

    def fix(self, route: Route) -> None:
        """The route is in the plan: its loads and its driver leave the problem."""
        for load in route.loads:
            self.open[load] = False
            self.prizes[load] = 0.0
            self._lp.changeRowBounds(load, -_INFINITY, _INFINITY)
        self.least[route.home] = max(0, self.least[route.home] - 1)
        self.most[route.home] -= 1
        self.drivers -= 1
        self._lp.changeRowBounds(self._total, -_INFINITY, self.drivers)
        self._lp.changeRowBounds(self.loads + route.home, self.least[route.home], self.most[route.home])


def _key(route: Route) -> tuple[int, tuple[int, ...]]:
    return route.home, tuple(sorted(route.events))
