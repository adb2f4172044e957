"""The cheapest position for one more load in a duty."""

import numpy as np

from planner_gui.solver.kernels.duty_timing import evaluate_route
from planner_gui.solver.kernels.events import is_drop, load_of
from planner_gui.solver.kernels.jit import jit, jit_inline, jit_inline_ir
from planner_gui.solver.kernels.records import (
    FLOAT,
    INFEASIBLE,
    INSERTION_TIMES,
    INSERTION_TRIAL,
    INT,
    MOST_EVENTS,
    NEVER,
    NONE,
    QUICKEST,
    Array,
    ProblemData,
    Record,
    Scratch,
    record,
)
from planner_gui.solver.kernels.rng import splitmix64
from planner_gui.solver.kernels.route_ops import nearest_depot, place_of, with_load

OWN_DEPOT = 0
OTHER_DEPOT = 1

# The best insertion of one load into one route: with the route's OWN_DEPOT, and with an OTHER_DEPOT.
INSERTION = record(
    key=np.uint64,  # a hash of the route and the load
    cost=(FLOAT, (2,)),  # of the whole route with the load
    take=(np.uint8, (2,)),
    drop=(np.uint8, (2,)),
    depot=INT,  # the other one
    is_checked=(np.uint8, (2,)),  # for milk runs, whose doors and floors are looked at only when it matters
)


@jit_inline_ir
def _try_position(
    data: ProblemData, route: Record, load: int, take: int, drop: int, scratch: Scratch, insertion: Record
) -> None:
    trial = scratch.trials[INSERTION_TRIAL]
    with_load(data.loads, route, load, take, drop, trial)
    for choice in range(2):
        trial.depot = route.depot
        if choice == OTHER_DEPOT:
            trial.depot = nearest_depot(data, trial, 0)
            has_a_new_end = take == 0 or drop == route.count
            if trial.depot == route.depot and has_a_new_end:
                trial.depot = nearest_depot(data, trial, 1)
            if trial.depot == route.depot:
                break
        cost = evaluate_route(data, trial, scratch, min(insertion.cost[OWN_DEPOT], insertion.cost[choice]), False)
        if cost < INFEASIBLE:
            insertion.cost[choice] = cost
            insertion.take[choice] = take
            insertion.drop[choice] = drop
            if choice == OTHER_DEPOT:
                insertion.depot = trial.depot


@jit_inline
def _fill_latest_times(loads: Array, time: Array, route: Record, latest: Array) -> None:
    """The latest time of each event, by driving times and windows alone."""
    limit = NEVER
    next_place = NONE
    for index in range(route.count - 1, -1, -1):
        event = route.events[index]
        place = place_of(loads, event)
        if next_place != NONE:
            limit -= time[place, next_place]
        limit = min(limit, loads[load_of(event)].larr)
        latest[index] = limit
        next_place = place


@jit_inline
def _advance(loads: Array, time: Array, event: int, clock: int, place: int, size: int) -> tuple[int, int, int]:
    """The earliest time, the place and the size aboard after one more event, by driving times and windows alone."""
    load = loads[load_of(event)]
    target = place_of(loads, event)
    if place != NONE:
        clock += time[place, target]
    if is_drop(event):
        return clock, target, size - load.size
    return max(clock, load.eavl), target, size + load.size


@jit
def best_insertion(data: ProblemData, route: Record, load: int, scratch: Scratch, cache: Array) -> Record:
    """Kept in the cache, since most routes are asked about the same loads again and again.

    Driving times and windows alone rule out most positions. Only the others are evaluated.
    """
    key = splitmix64(route.key ^ np.uint64(load + 1))
    insertion = cache[key & np.uint64(cache.shape[0] - 1)]
    if insertion.key == key:
        return insertion
    insertion.key = key
    insertion.cost[OWN_DEPOT] = INFEASIBLE
    insertion.cost[OTHER_DEPOT] = INFEASIBLE
    if route.count + 2 > MOST_EVENTS:
        return insertion

    loads = data.loads
    time = data.time[QUICKEST]
    new = loads[load]
    latest = scratch.trials[INSERTION_TIMES].events
    _fill_latest_times(loads, time, route, latest)

    # The route as it is before position `take`.
    clock = 0
    place = NONE
    size = 0
    for take in range(route.count + 1):
        at_origin = 0
        if take > 0:
            clock, place, size = _advance(loads, time, route.events[take - 1], clock, place, size)
            at_origin = clock + time[place, new.origin]

        # The route with the load aboard, before position `drop`.
        now = max(at_origin, new.eavl) + max(new.yard, 0)
        here = new.origin
        aboard = size + new.size
        if now > new.larr:
            break
        if take < route.count and is_drop(route.events[take]) and place_of(loads, route.events[take]) == new.origin:
            continue  # at one stop, drops come first
        for drop in range(take, route.count + 1):
            if drop > take:
                now, here, aboard = _advance(loads, time, route.events[drop - 1], now, here, aboard)
                if now > latest[drop - 1]:
                    break
            arrival = now + time[here, new.destination]
            if aboard > data.capacity or arrival > new.larr:
                break
            next_place = place_of(loads, route.events[drop]) if drop < route.count else NONE
            if next_place == NONE or arrival + time[new.destination, next_place] <= latest[drop]:
                _try_position(data, route, load, take, drop, scratch, insertion)
            if new.size == 0 or next_place == new.destination:
                break  # yard work has no drop, and a trailer is not carried past its destination
    return insertion
