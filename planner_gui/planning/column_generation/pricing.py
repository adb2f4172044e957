"""Heuristic pricing: looks for routes of negative reduced cost, quickly and with no promise to find them.

Duals swing from round to round, so routes are searched for at smoothed duals (Wentges, "Weighted Dantzig-Wolfe
decomposition for linear mixed-integer programming", International Transactions in Operational Research, 1997). He
smooths towards the duals of the best bound. Heuristic pricing gives no bound, so we take a running mean. And the routes
found go into the pool, from which the master draws by its true duals, so a misprice adds no useless column.
"""

import numpy as np

from planner_gui.planning.column_generation.master import RestrictedMaster
from planner_gui.planning.column_generation.params import PRICING, LabellingEffort
from planner_gui.planning.column_generation.subproblem import StartInterval, label_interval, start_intervals
from planner_gui.solver.kernels.dispatch import evaluate_routes
from planner_gui.solver.kernels.labelling_state import ELEMENTARY, new_labelling_state
from planner_gui.solver.kernels.neighbour_columns import neighbour_columns
from planner_gui.solver.kernels.records import FULL_DEPOT, ROUTE
from planner_gui.solver.solution import Route, pack
from planner_gui.solver.worker import Worker


class HeuristicPricing:
    """Stocks the pool by labelling and by local search on the routes in use, then draws the best from it."""

    def __init__(self, worker: Worker, effort: LabellingEffort) -> None:
        self.worker = worker
        self.effort = effort
        self._state = new_labelling_state(worker.data, PRICING.max_labels)
        self._found = np.zeros(PRICING.max_neighbours, ROUTE)
        self._intervals = start_intervals(worker.data, PRICING.interval_width)
        self._depots = np.array([interval.depot for interval in self._intervals], np.int64)
        self._odds = np.ones(len(self._intervals))
        self._master: RestrictedMaster | None = None
        self._smoothed_duals = np.zeros(0)
        self._smoothed_depot_costs = np.zeros(0)
        self._round = 0
        self._last_varied: dict[Route, int] = {}  # the round

    def __call__(self, master: RestrictedMaster) -> list[Route]:
        pool = self.worker.pool
        self._smooth(master)
        self._label(master)
        self._vary(master)
        self.worker.budget.spend(len(pool) / PRICING.pool_work_divisor)
        count = PRICING.columns_per_round + master.num_open // 2
        below = -PRICING.min_gain * master.objective.driver_value
        return pool.best(master.duals, count, below, PRICING.columns_per_load)

    def _smooth(self, master: RestrictedMaster) -> None:
        if master is not self._master:
            self._master = master
            self._smoothed_duals = master.load_duals
            self._smoothed_depot_costs = master.depot_costs
        self._smoothed_duals = np.where(master.is_open, (self._smoothed_duals + master.load_duals) / 2, 0.0)
        self._smoothed_depot_costs = (self._smoothed_depot_costs + master.depot_costs) / 2

    def _label(self, master: RestrictedMaster) -> None:
        """Inexact labelling from single start times at random, most often in the intervals that paid off before."""
        worker = self.worker
        driver_value = master.objective.driver_value
        self._state.duals[:] = np.where(self._smoothed_duals > PRICING.min_dual * driver_value, self._smoothed_duals, 0)
        subproblem = self._state.subproblem[0]
        subproblem["price_weight"] = 1
        subproblem["memory_size"] = ELEMENTARY
        subproblem["tolerance"] = self.effort.tolerance * driver_value

        work_left = self.effort.work_per_load * master.num_open
        order = np.argsort(worker.random.exponential(size=len(self._odds)) / self._odds)
        for index in order[master.has_room[self._depots[order]]]:
            if work_left <= 0 or worker.budget.is_over():
                break
            interval = self._intervals[index]
            depot_cost = self._smoothed_depot_costs[interval.depot]
            subproblem["threshold"] = PRICING.pool_margin * driver_value - depot_cost
            one_start = StartInterval(interval.depot, interval.start + int(worker.random.integers(interval.width)), 0)
            work = label_interval(worker.data, self._state, one_start, self._found[: PRICING.routes_per_run])
            worker.budget.spend(work)
            work_left -= work

            least_gain, most_gain = PRICING.gain_range
            gain = np.clip(-(depot_cost + subproblem["least_cost"]) / driver_value, least_gain, most_gain)
            self._odds[index] = PRICING.least_odds + np.exp(gain * PRICING.sharpness)
            found = self._found[: subproblem["num_found"]]
            if len(found):
                evaluate_routes(worker.data, found, worker.scratch, False)
                worker.pool.add(found)

    def _vary(self, master: RestrictedMaster) -> None:
        """Searches around the routes of the solution, those first that were varied longest ago."""
        worker = self.worker
        self._round += 1
        in_use = [master.routes[index] for index in np.flatnonzero(master.primal > PRICING.min_primal)]
        in_use.sort(key=lambda route: self._last_varied.get(route, 0))
        varied = in_use[: PRICING.varied_routes + int(PRICING.varied_per_load * master.num_open)]
        self._last_varied |= dict.fromkeys(varied, self._round)

        fixed_loads = set(np.flatnonzero(~master.is_open).tolist())
        count = neighbour_columns(
            worker.data,
            pack([route.without(fixed_loads) for route in varied]),
            self._smoothed_duals,
            np.where(master.has_room, self._smoothed_depot_costs, FULL_DEPOT),
            PRICING.pool_margin * master.objective.driver_value,
            worker.scratch,
            worker.search.state.insertions,
            self._found,
        )
        worker.pool.add(self._found[:count])
        worker.budget.spend(len(varied) * master.num_open / PRICING.varied_work_divisor)
