"""The cheapest place for one more load on a route."""

import numpy as np

from planner_gui.solver.kernels.duty_timing import price
from planner_gui.solver.kernels.jit import jit, jit_inline, jit_inline_ir
from planner_gui.solver.kernels.records import INFEASIBLE, MOST_EVENTS, NEVER, Array, ProblemData, Record, Scratch
from planner_gui.solver.kernels.route_ops import append, near_home, place_of, scramble

# The answer for one route and load: [0] with the route's own home, [1] with the best other one.
OFFER = np.dtype(
    [
        ("key", np.uint64),
        ("cost", np.float64, (2,)),
        ("take", np.uint8, (2,)),
        ("drop", np.uint8, (2,)),
        ("home", np.int32),
        ("checked", np.uint8, (2,)),  # for milk runs, whose offers are hopes until they are needed
    ],
    align=True,
)


@jit
def rekey(route: Record) -> None:
    key = scramble(np.uint64(route.home + 1))
    for event in route.events[: route.count]:
        key = scramble(key + np.uint64(event + 1))
    route.key = key


@jit_inline
def with_load(loads: Array, route: Record, load: int, take: int, drop: int, result: Record) -> None:
    """The route with the load taken before event `take` and dropped before event `drop`."""
    result.count = 0
    for index in range(route.count + 1):
        if index == take:
            append(result, 2 * load)
        if index == drop and loads[load].size:
            append(result, 2 * load + 1)
        if index < route.count:
            append(result, route.events[index])


@jit_inline_ir
def _try(night: ProblemData, route: Record, load: int, take: int, drop: int, bench: Scratch, offer: Record) -> None:
    trial = bench.trials[3]
    with_load(night.loads, route, load, take, drop, trial)
    for other in range(2):
        trial.home = route.home
        if other:
            trial.home = near_home(night, trial, 0)
            if trial.home == route.home:
                if take > 0 and drop < route.count:
                    break
                trial.home = near_home(night, trial, 1)
            if trial.home == route.home:
                break
        cost = price(night, trial, bench, min(offer.cost[0], offer.cost[other]), 0)
        if cost < INFEASIBLE:
            offer.cost[other] = cost
            offer.take[other] = take
            offer.drop[other] = drop
            if other:
                offer.home = trial.home


@jit
def best_offer(night: ProblemData, route: Record, load: int, bench: Scratch, offers: Array) -> Record:
    """Remembered in `offers`, since most routes are asked about the same loads again and again."""
    key = scramble(route.key ^ np.uint64(load + 1))
    offer = offers[key & np.uint64(offers.shape[0] - 1)]
    if offer.key == key:
        return offer
    offer.key = key
    offer.cost[0] = INFEASIBLE
    offer.cost[1] = INFEASIBLE
    if route.count + 2 > MOST_EVENTS:
        return offer
    # Driving times and windows alone give each event a latest time, and rule out most positions.
    loads = night.loads
    time = night.time[1]
    new = night.loads[load]
    latest = bench.trials[2].events
    limit = NEVER
    after = -1
    for index in range(route.count - 1, -1, -1):
        place = place_of(loads, route.events[index])
        limit = min(limit - (time[place, after] if after >= 0 else 0), loads[route.events[index] >> 1].larr)
        latest[index] = limit
        after = place
    clock = size = 0
    place = -1
    for take in range(route.count + 1):
        if take:
            clock, place, size = _after(loads, time, route.events[take - 1], clock, place, size)
        now = max(clock + (time[place, new.origin] if take else 0), new.eavl) + max(new.yard, 0)
        if now > new.larr:
            break
        if take < route.count and route.events[take] & 1 and loads[route.events[take] >> 1].destination == new.origin:
            continue  # at one stop, drops come first
        here = new.origin
        aboard = size + new.size
        for drop in range(take, route.count + 1 if new.size else take + 1):
            if drop > take:
                now, here, aboard = _after(loads, time, route.events[drop - 1], now, here, aboard)
                if now > latest[drop - 1]:
                    break
            arrival = now + time[here, new.destination]
            if aboard > night.capacity or arrival > new.larr:
                break
            if (
                drop == route.count
                or arrival + time[new.destination, place_of(loads, route.events[drop])] <= latest[drop]
            ):
                _try(night, route, load, take, drop, bench, offer)
            if new.size and drop < route.count and place_of(loads, route.events[drop]) == new.destination:
                break
    return offer


@jit_inline
def _after(loads: Array, time: Array, event: int, clock: int, place: int, size: int) -> tuple[int, int, int]:
    load = loads[event >> 1]
    target = place_of(loads, event)
    clock += time[place, target] if place >= 0 else 0
    if event & 1:
        return clock, target, size - load.size
    return max(clock, load.eavl), target, size + load.size
