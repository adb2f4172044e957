"""A store of many legal routes, which can be priced far faster than new ones can be found."""

from typing import NamedTuple

import numpy as np

from planner_gui.solver.kernels.jit import jit_entry
from planner_gui.solver.kernels.records import INFEASIBLE, Array
from planner_gui.solver.kernels.route_ops import scramble

ENTRY = np.dtype(
    [("cost", np.float64), ("key", np.uint64), ("first", np.int32), ("count", np.int16), ("home", np.int16)]
)


class Shelves(NamedTuple):
    entries: Array
    events: Array
    table: Array  # open addressing by key: an entry's index plus 1
    used: Array  # entries and events


@jit_entry
def shelve(shelves: Shelves, routes: Array) -> None:
    """Of the routes with the same home and loads, keeps the cheapest. Stops when the shelves are full."""
    mask = shelves.table.shape[0] - 1
    for route in routes:
        if route.count == 0 or route.cost >= INFEASIBLE:
            continue
        key = scramble(np.uint64(route.home) + np.uint64(1 << 40))
        for event in route.events[: route.count]:
            key += scramble(np.uint64(event + 1))
        slot = np.int64(key >> np.uint64(1)) & mask
        while shelves.table[slot] and shelves.entries[shelves.table[slot] - 1].key != key:
            slot = (slot + 1) & mask
        if not shelves.table[slot]:
            if shelves.used[0] == shelves.entries.shape[0] or shelves.used[1] + route.count > shelves.events.shape[0]:
                return
            new = shelves.entries[shelves.used[0]]
            new.key = key
            new.cost = INFEASIBLE
            new.first = shelves.used[1]
            new.count = route.count
            new.home = route.home
            shelves.used[0] += 1
            shelves.used[1] += route.count
            shelves.table[slot] = shelves.used[0]
        kept = shelves.entries[shelves.table[slot] - 1]
        if route.cost < kept.cost and route.count == kept.count:
            kept.cost = route.cost
            for index in range(route.count):
                shelves.events[kept.first + index] = route.events[index]


@jit_entry
def appraise(shelves: Shelves, prizes: Array, fees: Array, gains: Array) -> None:
    """`prizes` is by event, with 0 for the drops."""
    for number in range(gains.shape[0]):
        kept = shelves.entries[number]
        gain = -kept.cost - fees[kept.home]
        for index in range(kept.first, kept.first + kept.count):
            gain += prizes[shelves.events[index]]
        gains[number] = gain


@jit_entry
def fetch(shelves: Shelves, order: Array, allowance: Array, routes: Array) -> int:
    """Copies out entries in the given order, while each event's `allowance` lasts, and gives their count."""
    count = 0
    for number in order:
        kept = shelves.entries[number]
        allowed = count < routes.shape[0]
        for index in range(kept.first, kept.first + kept.count):
            allowed = allowed and allowance[shelves.events[index]] > 0
        if allowed:
            route = routes[count]
            route.home = kept.home
            route.count = kept.count
            route.cost = kept.cost
            for index in range(kept.count):
                route.events[index] = shelves.events[kept.first + index]
                allowance[route.events[index]] -= 1
            count += 1
    return count
