"""The one pool of routes that every method adds to, and that column generation draws from."""

from threading import Lock
from typing import NamedTuple

import numpy as np

from planner_gui.solver.kernels import column_pool as kernel
from planner_gui.solver.kernels.events import take_of
from planner_gui.solver.kernels.records import INFEASIBLE, INT, ROUTE, Array
from planner_gui.solver.params import POOL
from planner_gui.solver.solution import Route, unpack

_ROUTES_COPIED_AT_ONCE = 4096


class Duals(NamedTuple):
    """What a master problem would pay for a route, and which routes it can still use."""

    loads: Array  # the dual of each load's row
    depot_costs: Array  # a driver's weight, less the duals of the depot's row and of the fleet's
    is_open: Array  # by load: no fixed route has it
    has_room: Array  # by depot: it may have one more driver


class ColumnPool:
    """Feasible routes, the cheapest for each depot and set of loads. Threads may share it."""

    def __init__(self) -> None:
        self._arrays = _new_arrays()
        self._lock = Lock()

    def __len__(self) -> int:
        return int(self._arrays.sizes[0]["num_columns"])

    def copy(self) -> "ColumnPool":
        copy = ColumnPool()
        with self._lock:
            copy._arrays = kernel.PoolArrays._make(array.copy() for array in self._arrays)
        return copy

    def add(self, routes: Array) -> None:
        """Takes ROUTE records."""
        with self._lock:
            kernel.store(self._arrays, routes)

    def best(self, duals: Duals, count: int, below: float, per_load: int) -> list[Route]:
        """Up to `count` routes of open loads, of least reduced cost and `below` this; no load is in over `per_load`."""
        load_duals = np.where(duals.is_open, duals.loads, -INFEASIBLE)
        depot_costs = np.where(duals.has_room, duals.depot_costs, INFEASIBLE)
        shortlist = POOL.shortlist_factor * count
        routes = np.zeros(count, ROUTE)
        with self._lock:
            reduced_costs = self._reduced_costs(load_duals, depot_costs)
            order = np.flatnonzero(reduced_costs < below)
            if len(order) > shortlist:
                order = order[np.argpartition(reduced_costs[order], shortlist)[:shortlist]]
            order = order[np.argsort(reduced_costs[order], kind="stable")]
            allowance = np.full(take_of(len(load_duals)), per_load, INT)
            num_found = kernel.fetch(self._arrays, order, allowance, routes)
            if self._is_nearly_full():
                self._purge(duals)
        return unpack(routes[:num_found])

    def _reduced_costs(self, load_duals: Array, depot_costs: Array) -> Array:
        event_duals = np.zeros(take_of(len(load_duals)))
        event_duals[::2] = load_duals
        reduced_costs = np.zeros(len(self))
        kernel.fill_reduced_costs(self._arrays, event_duals, depot_costs, reduced_costs)
        return reduced_costs

    def _is_nearly_full(self) -> bool:
        has_many_events = self._arrays.sizes[0]["num_events"] > POOL.purge_above * len(self._arrays.events)
        return has_many_events or len(self) > POOL.purge_above * POOL.max_columns

    def _purge(self, duals: Duals) -> None:
        """Keeps the half of least reduced cost. A load that this master has fixed counts as an average one."""
        mean_dual = duals.loads.sum() / max(1, duals.is_open.sum())
        reduced_costs = self._reduced_costs(np.where(duals.is_open, duals.loads, mean_dual), duals.depot_costs)
        kept = np.flatnonzero(reduced_costs < np.median(reduced_costs))
        old = self._arrays
        self._arrays = _new_arrays()
        batch = np.zeros(_ROUTES_COPIED_AT_ONCE, ROUTE)
        unlimited = np.full(take_of(len(duals.loads)), POOL.max_columns, INT)
        for order in np.array_split(kept, POOL.max_columns // len(batch)):
            num_fetched = kernel.fetch(old, order, unlimited, batch)
            kernel.store(self._arrays, batch[:num_fetched])


def _new_arrays() -> kernel.PoolArrays:
    return kernel.new_pool_arrays(POOL.max_columns, POOL.events_per_column * POOL.max_columns)
