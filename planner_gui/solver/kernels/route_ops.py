"""Small edits to routes, and small questions about them. None of them evaluates a route."""

import numpy as np

from planner_gui.solver.kernels.events import drop_of, is_drop, load_of, take_of
from planner_gui.solver.kernels.jit import jit, jit_inline
from planner_gui.solver.kernels.records import Array, ProblemData, Record
from planner_gui.solver.kernels.rng import splitmix64


@jit_inline
def place_of(loads: Array, event: int) -> int:
    load = loads[load_of(event)]
    return load.destination if is_drop(event) else load.origin


@jit
def copy_route(source: Record, target: Record) -> None:
    target.depot = source.depot
    target.count = source.count
    target.cost = source.cost
    target.key = source.key
    for index in range(source.count):
        target.events[index] = source.events[index]


@jit
def update_key(route: Record) -> None:
    key = splitmix64(np.uint64(route.depot + 1))
    for event in route.events[: route.count]:
        key = splitmix64(key + np.uint64(event + 1))
    route.key = key


@jit_inline
def append(route: Record, event: int) -> None:
    route.events[route.count] = event
    route.count += 1


@jit
def remove_load(route: Record, load: int) -> None:
    kept = 0
    for index in range(route.count):
        if load_of(route.events[index]) != load:
            route.events[kept] = route.events[index]
            kept += 1
    route.count = kept


@jit_inline
def with_load(loads: Array, route: Record, load: int, take: int, drop: int, result: Record) -> None:
    """Gives `result` the route's events, with the load taken before position `take` and dropped before `drop`."""
    result.count = 0
    for index in range(route.count + 1):
        if index == take:
            append(result, take_of(load))
        if index == drop and loads[load].size:
            append(result, drop_of(load))
        if index < route.count:
            append(result, route.events[index])


@jit_inline
def may_join(compatible: Array, route: Record, load: int) -> bool:
    """False where the load is on the route already, or can never share a driver with one that is."""
    has_table = compatible.shape[0] > 0
    for index in range(route.count):
        other = load_of(route.events[index])
        if other == load or (has_table and not compatible[load, other]):
            return False
    return True


@jit_inline
def nearest_depot(data: ProblemData, route: Record, rank: int) -> int:
    """The best depot for the route's first and last place or, with a rank of 1, the second best."""
    first = place_of(data.loads, route.events[0])
    last = place_of(data.loads, route.events[route.count - 1])
    return data.nearest_depots[first, last, rank]
