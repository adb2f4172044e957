"""A store of many feasible routes, whose reduced costs can be worked out far faster than new routes can be found."""

from typing import NamedTuple

import numpy as np

from planner_gui.solver.kernels.jit import jit_entry
from planner_gui.solver.kernels.records import FLOAT, INFEASIBLE, INT, LONG, Array, record
from planner_gui.solver.kernels.rng import splitmix64

# A route whose events are the `count` from `first` on. Its key does not depend on their order.
COLUMN = record(cost=FLOAT, key=np.uint64, first=INT, count=np.int16, depot=np.int16)
SIZES = record(num_columns=LONG, num_events=LONG)

_DEPOT_OFFSET = np.uint64(1 << 40)  # so that no depot is hashed like an event


class PoolArrays(NamedTuple):
    """The columns of a pool, with their events end to end."""

    columns: Array
    events: Array
    table: Array  # open addressing by key: a column's index plus 1, or 0
    sizes: Array


def new_pool_arrays(max_columns: int, max_events: int) -> PoolArrays:
    """`max_columns` is a power of 2."""
    return PoolArrays(
        columns=np.zeros(max_columns, COLUMN),
        events=np.zeros(max_events, INT),
        table=np.zeros(2 * max_columns, INT),
        sizes=np.zeros(1, SIZES),
    )


@jit_entry
def store(pool: PoolArrays, routes: Array) -> None:
    """Of the routes with the same depot and loads, keeps the cheapest. Stops when the pool is full."""
    sizes = pool.sizes[0]
    mask = pool.table.shape[0] - 1
    for route in routes:
        if route.count == 0 or route.cost >= INFEASIBLE:
            continue
        key = splitmix64(np.uint64(route.depot) + _DEPOT_OFFSET)
        for event in route.events[: route.count]:
            key += splitmix64(np.uint64(event + 1))
        slot = np.int64(key >> np.uint64(1)) & mask
        while pool.table[slot] and pool.columns[pool.table[slot] - 1].key != key:
            slot = (slot + 1) & mask

        if not pool.table[slot]:
            if sizes.num_columns == pool.columns.shape[0] or sizes.num_events + route.count > pool.events.shape[0]:
                return
            new = pool.columns[sizes.num_columns]
            new.cost = INFEASIBLE
            new.key = key
            new.first = sizes.num_events
            new.count = route.count
            new.depot = route.depot
            sizes.num_columns += 1
            sizes.num_events += route.count
            pool.table[slot] = sizes.num_columns

        column = pool.columns[pool.table[slot] - 1]
        if route.cost < column.cost and route.count == column.count:
            column.cost = route.cost
            for index in range(route.count):
                pool.events[column.first + index] = route.events[index]


@jit_entry
def fill_reduced_costs(pool: PoolArrays, event_duals: Array, depot_costs: Array, reduced_costs: Array) -> None:
    """`event_duals` has each load's dual at the event that takes it, and 0 at its drop."""
    for number in range(reduced_costs.shape[0]):
        column = pool.columns[number]
        reduced_cost = column.cost + depot_costs[column.depot]
        for index in range(column.first, column.first + column.count):
            reduced_cost -= event_duals[pool.events[index]]
        reduced_costs[number] = reduced_cost


@jit_entry
def fetch(pool: PoolArrays, order: Array, allowance: Array, routes: Array) -> int:
    """Copies columns out in the given order, while each event's `allowance` lasts. Gives their count."""
    count = 0
    for number in order:
        if count == routes.shape[0]:
            break
        column = pool.columns[number]
        is_allowed = True
        for index in range(column.first, column.first + column.count):
            is_allowed = is_allowed and allowance[pool.events[index]] > 0
        if not is_allowed:
            continue
        route = routes[count]
        route.depot = column.depot
        route.count = column.count
        route.cost = column.cost
        for index in range(column.count):
            route.events[index] = pool.events[column.first + index]
            allowance[route.events[index]] -= 1
        count += 1
    return count
