"""The restricted master: the linear relaxation of covering the loads with the routes that are known so far.

    minimise    the sum over routes r of (driver weight + price of r) x_r
    subject to  each load is on at least 1 route,
                each depot has from its minDr to its maxDr drivers,
                and there are at most `max_drivers` in all.

Slack columns keep it feasible, at a penalty: a load may be left out, a driver idle, and the fleet too large.
"""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from planner_gui.planning.column_generation.params import MASTER
from planner_gui.solver.column_pool import Duals
from planner_gui.solver.kernels.records import INFEASIBLE, Array, ProblemData
from planner_gui.solver.linear_program import INFINITY, LinearProgram, Simplex
from planner_gui.solver.objective import Objective
from planner_gui.solver.solution import Route

IN_SOLUTION = 1e-6  # a primal value above this is not 0
_CHEAPER = 1e-6  # by at least this, for a route to replace a known one
_NOT_BASIC = 1e-7  # a reduced cost above this, in the program's own unit, is not 0


class RestrictedMaster:
    """Its rows are the loads, then the depots, then the fleet. Its columns are a slack for each row, then the routes.

    HiGHS sees all costs in typical duties' prices. Everything here is in the currency of the price.
    """

    def __init__(self, data: ProblemData, objective: Objective, max_drivers: float = INFINITY) -> None:
        self.objective = objective
        self.num_loads = len(data.loads)
        self.routes: list[Route] = []
        self.is_open = np.ones(self.num_loads, bool)  # the loads that no fixed route has

        # As of the last solve.
        self.value = INFINITY
        self.primal = np.zeros(0)  # by route
        self.load_duals = np.zeros(self.num_loads)
        self.depot_costs = np.full(len(data.depots), objective.driver_weight)  # see `Duals`
        self._reduced_costs = np.zeros(0)

        self._min_drivers = data.depots["min_drivers"].astype(float)
        self._max_drivers = data.depots["max_drivers"].astype(float)
        self._max_fleet = max_drivers
        self._fleet_row = self.num_loads + len(data.depots)
        self._num_slacks = self._fleet_row + 1
        self._known_costs: dict[tuple[int, tuple[int, ...]], float] = {}
        self._lp = LinearProgram(
            row_lower=np.r_[np.ones(self.num_loads), self._min_drivers, -INFINITY],
            row_upper=np.r_[np.full(self.num_loads, INFINITY), self._max_drivers, max_drivers],
        )
        self._add_slacks(data)

    def _add_slacks(self, data: ProblemData) -> None:
        objective = self.objective
        unassigned = [{row: 1} for row in range(self.num_loads)]
        idle = [{row: 1, self._fleet_row: 1} for row in range(self.num_loads, self._fleet_row)]
        extra_driver = {self._fleet_row: -1}
        costs = np.r_[
            np.full(self.num_loads, objective.unassigned_penalty),
            objective.driver_weight + data.depots["idle_cost"],
            MASTER.extra_driver_penalty * objective.typical_price,
        ]
        self._lp.add_columns(costs / objective.typical_price, [*unassigned, *idle, extra_driver])

    @property
    def num_open(self) -> int:
        return int(self.is_open.sum())

    @property
    def has_room(self) -> Array:
        """By depot: whether it may have one more driver."""
        return self._max_drivers > 0

    @property
    def duals(self) -> Duals:
        return Duals(self.load_duals, self.depot_costs, self.is_open, self.has_room)

    def reduced_cost(self, route: Route) -> float:
        """The route's cost less the duals of its loads and depot. Below zero, it can enter the basis."""
        return float(self.depot_costs[route.depot] - self.load_duals[route.loads].sum() + route.cost)

    def add(self, routes: Iterable[Route]) -> int:
        """Adds the routes that are new, or cheaper than a known one of the same depot and loads. Gives their count."""
        new = []
        for route in routes:
            key = _key(route)
            if route.cost < self._known_costs.get(key, INFEASIBLE) - _CHEAPER:
                self._known_costs[key] = route.cost
                new.append(route)
        columns = [{**Counter(route.loads), self.num_loads + route.depot: 1, self._fleet_row: 1} for route in new]
        costs = np.array([self.objective.driver_weight + route.cost for route in new], float)
        self._lp.add_columns(costs / self.objective.typical_price, columns)
        self.routes += new
        return len(new)

    def solve(self, seconds: float | None = None, after_fixing: bool = False) -> bool:
        """False if the time ran out; a further call goes on from there."""
        if not self._lp.solve(seconds, Simplex.DUAL if after_fixing else Simplex.PRIMAL):
            self.primal = np.r_[self.primal, np.zeros(len(self.routes) - len(self.primal))]
            return False
        solution = self._lp.solution()
        duals = solution.duals * self.objective.typical_price
        depot_duals = duals[self.num_loads : self._fleet_row]
        self.value = solution.value * self.objective.typical_price
        self.primal = solution.primal[self._num_slacks :]
        self.load_duals = np.where(self.is_open, np.maximum(duals[: self.num_loads], 0), 0.0)
        self.depot_costs = self.objective.driver_weight - depot_duals - duals[self._fleet_row]
        self._reduced_costs = solution.reduced_costs[self._num_slacks :]
        return True

    def solve_for_interior_duals(self, seconds: float | None) -> bool:
        """Solves by the interior point method, as every later solve then does too."""
        self._lp.use_interior_point()
        return self.solve(seconds)

    def most_promising(self, count: int) -> list[Route]:
        """The routes in the solution, and those nearest to entering it."""
        order = np.argsort(self._reduced_costs - self.primal[: len(self._reduced_costs)], kind="stable")
        return [self.routes[index] for index in order[:count]]

    def purge_columns(self) -> None:
        """Drops the routes of greatest reduced cost, if there are far too many. Call it right after solving."""
        wanted = MASTER.columns_per_load * self.num_open + MASTER.extra_columns
        if len(self._reduced_costs) == len(self.routes) > MASTER.purge_above * wanted:
            worst = np.argsort(self._reduced_costs, kind="stable")[wanted:]
            self.drop(worst[self._reduced_costs[worst] > _NOT_BASIC])

    def drop(self, indexes: Array) -> None:
        """Takes these of the `routes` out."""
        indexes = np.sort(indexes)
        self._lp.delete_columns(indexes + self._num_slacks)
        for index in indexes[::-1]:
            self._known_costs.pop(_key(self.routes.pop(index)), None)
        self.primal = np.delete(self.primal, indexes[indexes < len(self.primal)])
        self._reduced_costs = np.delete(self._reduced_costs, indexes[indexes < len(self._reduced_costs)])

    def fix(self, route: Route) -> None:
        """The route is in the plan: its loads and its driver leave the problem."""
        for load in route.loads:
            self.is_open[load] = False
            self.load_duals[load] = 0.0
            self._lp.set_row_bounds(load, -INFINITY, INFINITY)
        depot = route.depot
        self._min_drivers[depot] = max(0, self._min_drivers[depot] - 1)
        self._max_drivers[depot] -= 1
        self._max_fleet -= 1
        self._lp.set_row_bounds(self._fleet_row, -INFINITY, self._max_fleet)
        self._lp.set_row_bounds(self.num_loads + depot, self._min_drivers[depot], self._max_drivers[depot])


def _key(route: Route) -> tuple[int, tuple[int, ...]]:
    return route.depot, tuple(sorted(route.events))
