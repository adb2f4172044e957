"""Ruin and recreate: take strings of related loads off a few routes, and put each back where it costs least."""

import math
from typing import NamedTuple

import numpy as np

from planner_gui.planning.kernels.basics import chance, copy_route, may_join, near_home, remove_load
from planner_gui.planning.kernels.compiling import entry, inlined, inner
from planner_gui.planning.kernels.insertion import best_offer, rekey, with_load
from planner_gui.planning.kernels.shapes import ILLEGAL, Array, Bench, Night, Record
from planner_gui.planning.kernels.timing import price

NOW, BEFORE, BEST = range(3)
DIALS = np.dtype(
    [
        ("driver_weight", np.float64),
        ("temperature", np.float64),
        ("pressure", np.float64),  # added, at every step, to the penalty of each load that is left out
        ("value", np.float64),  # prices, driver weights and penalties of the routes as they stand
        ("best_value", np.float64),
        ("best_left_out", np.int64),
        ("most_drivers", np.int64),
        ("drivers", np.int64),
        ("rows", np.int64),  # no route lies beyond this row
        ("touched", np.int64),
        ("queued", np.int64),
    ]
)
_LOADS_RUINED = 8
_LONGEST_STRING = 8  # events
_RETRIED = 6  # loads that were left out and get another try in one step
_BLINK = 0.02


class Fleet(NamedTuple):
    routes: Array  # [NOW, BEFORE or BEST, row]; a route with no events is a free row
    row_of: Array  # by load; -1 where it is left out
    staff: Array  # by home
    penalties: Array
    alone: Array  # [load, home]: the cost of a day with nothing else
    related: Array  # [load, rank]
    touched: Array
    queue: Array
    keys: Array
    offers: Array
    dials: Array


@inlined
def _hiring(night: Night, fleet: Fleet, home: int, change: int) -> float:
    """What one driver more, or fewer, adds to the value. Below its minimum, a domicile pays idle drivers."""
    rules, lower = night.homes[home], fleet.staff[home] + min(change, 0)
    if change > 0 and lower >= rules.max_drivers:
        return ILLEGAL
    return change * (-rules.idle_cost if lower < rules.min_drivers else fleet.dials[0].driver_weight)


@inner
def _book(night: Night, fleet: Fleet, row: int, change: int) -> None:
    """Enters a route in the totals (1), or takes it out of them (-1)."""
    route, dials = fleet.routes[NOW, row], fleet.dials[0]
    if route.count:
        dials.value += change * route.cost + _hiring(night, fleet, route.home, change)
        if fleet.staff[route.home] + min(change, 0) >= night.homes[route.home].min_drivers:
            dials.drivers += change
        fleet.staff[route.home] += change
        for event in route.events[: route.count]:
            fleet.row_of[event >> 1] = row if change > 0 else -1


@inner
def _open_for_change(night: Night, fleet: Fleet, row: int) -> Record:
    dials = fleet.dials[0]
    if not _is_touched(fleet, row):
        fleet.touched[dials.touched] = row
        dials.touched += 1
        copy_route(fleet.routes[NOW, row], fleet.routes[BEFORE, row])
    _book(night, fleet, row, -1)
    return fleet.routes[NOW, row]


@inlined
def _is_touched(fleet: Fleet, row: int) -> bool:
    for other in fleet.touched[: fleet.dials[0].touched]:  # noqa: SIM110 - Numba has no generator expressions
        if other == row:
            return True
    return False


@inlined
def _enqueue(fleet: Fleet, load: int) -> None:
    fleet.queue[fleet.dials[0].queued] = load
    fleet.dials[0].queued += 1


@inner
def _cut(night: Night, fleet: Fleet, load: int, bench: Bench) -> None:
    """Takes a string of events around the load off its route, and finds the rest its best home."""
    row = fleet.row_of[load]
    route, before = _open_for_change(night, fleet, row), fleet.routes[BEFORE, row]
    at = 0
    while before.events[at] >> 1 != load:
        at += 1
    length = 1 + int(chance(bench.dice) * min(route.count, _LONGEST_STRING))
    first = max(0, min(at - int(chance(bench.dice) * length), route.count - length))
    for event in before.events[first : first + length]:
        count = route.count
        remove_load(route, event >> 1)
        if route.count < count:
            _enqueue(fleet, event >> 1)
    if route.count:
        home, cost, value = route.home, ILLEGAL, ILLEGAL
        for other in range(2):
            route.home = near_home(night, route, 0) if other else home
            hiring = _hiring(night, fleet, route.home, 1)
            if (not other or route.home != home) and hiring < ILLEGAL:
                offer = price(night, route, bench, value - hiring, 0)
                if offer < ILLEGAL:
                    home, cost, value = route.home, offer, offer + hiring
        route.home, route.cost = home, cost
        while route.count and cost == ILLEGAL:  # what is left may need a road that is closed to a bare tractor
            _enqueue(fleet, route.events[0] >> 1)
            remove_load(route, route.events[0] >> 1)
        rekey(route)
    _book(night, fleet, row, 1)


@inner
def _insert(night: Night, fleet: Fleet, load: int, bench: Bench, blink: float) -> None:
    dials, routes = fleet.dials[0], fleet.routes[NOW]
    best, best_row, best_home, take, drop, cost = ILLEGAL / 2, -1, 0, 0, 0, 0.0
    free = dials.rows
    for row in range(dials.rows):
        route = routes[row]
        if route.count == 0:
            free = row
        elif may_join(night.together, route, load) and chance(bench.dice) >= blink:
            offer = best_offer(night, route, load, bench, fleet.offers)
            for other in range(2):
                change = offer.cost[other] - route.cost
                if other and change < ILLEGAL / 2:
                    change += _hiring(night, fleet, offer.home, 1) + _hiring(night, fleet, route.home, -1)
                if change < best:
                    best, best_row, best_home = change, row, offer.home if other else route.home
                    take, drop, cost = int(offer.take[other]), int(offer.drop[other]), offer.cost[other]
    for home in range(night.homes.shape[0] if free < routes.shape[0] else 0):
        if dials.drivers < dials.most_drivers or fleet.staff[home] < night.homes[home].min_drivers:
            change = fleet.alone[load, home] + _hiring(night, fleet, home, 1)
            if change < best:
                best, best_row, best_home, take, drop, cost = change, free, home, 0, 0, fleet.alone[load, home]
    if best_row < 0:
        dials.value += fleet.penalties[load]
        return
    dials.rows = max(dials.rows, best_row + 1)
    route, trial = _open_for_change(night, fleet, best_row), bench.trials[0]
    with_load(night.loads, route, load, take, drop, trial)
    trial.home, trial.cost = best_home, cost
    rekey(trial)
    copy_route(trial, route)
    _book(night, fleet, best_row, 1)


@inner
def _shuffle_queue(night: Night, fleet: Fleet, dice: Array) -> None:
    """At random, longest first, tightest first, or the most often left out first."""
    way = chance(dice)
    for index in range(fleet.dials[0].queued):
        number = fleet.queue[index]
        load = night.loads[number]
        haul = night.time[1, load.origin, load.destination]
        key = 0.5 + chance(dice)
        if way < 0.3:
            key *= -haul * load.size
        elif way < 0.45:
            key *= load.larr - load.eavl - haul
        elif way < 0.7:
            key *= -fleet.penalties[number]
        while index and fleet.keys[index - 1] > key:
            fleet.keys[index], fleet.queue[index] = fleet.keys[index - 1], fleet.queue[index - 1]
            index -= 1
        fleet.keys[index], fleet.queue[index] = key, number


@inner
def _take_stock(fleet: Fleet) -> int:
    """Raises the penalties, keeps the routes if they are the best so far, and counts the loads left out."""
    dials, left_out, value = fleet.dials[0], 0, fleet.dials[0].value
    for load in range(fleet.row_of.shape[0]):
        if fleet.row_of[load] < 0:
            left_out += 1
            value -= fleet.penalties[load]
            fleet.penalties[load] += dials.pressure
    dials.value += left_out * dials.pressure
    if left_out < dials.best_left_out or (left_out == dials.best_left_out and value < dials.best_value - 1e-4):
        dials.best_left_out, dials.best_value = left_out, value
        for row in range(dials.rows):
            copy_route(fleet.routes[NOW, row], fleet.routes[BEST, row])
    return left_out


@inner
def _step(night: Night, fleet: Fleet, bench: Bench, left_out: int) -> None:
    dials, loads = fleet.dials[0], fleet.row_of.shape[0]
    limit = dials.value - dials.temperature * math.log(1.0 - chance(bench.dice))
    dials.touched = dials.queued = 0
    value, seed = dials.value, int(chance(bench.dice) * loads)
    for load in range(loads if left_out else 0):
        if fleet.row_of[load] < 0 and chance(bench.dice) * left_out < _RETRIED:
            _enqueue(fleet, load)
            dials.value -= fleet.penalties[load]
    if dials.queued and chance(bench.dice) < 0.5:
        seed = fleet.queue[int(chance(bench.dice) * dials.queued)]
    wanted = dials.queued + 2 + int(chance(bench.dice) * 2 * (_LOADS_RUINED - 2))
    for load in fleet.related[seed]:
        if dials.queued >= wanted:
            break
        if fleet.row_of[load] >= 0 and not _is_touched(fleet, fleet.row_of[load]) and chance(bench.dice) < 0.7:
            _cut(night, fleet, load, bench)
    _shuffle_queue(night, fleet, bench.dice)
    placed = 0
    while placed < dials.queued and dials.value <= limit:
        _insert(night, fleet, fleet.queue[placed], bench, _BLINK)
        placed += 1
    if placed < dials.queued or dials.value > limit:
        for row in fleet.touched[: dials.touched]:
            _book(night, fleet, row, -1)
        for row in fleet.touched[: dials.touched]:
            copy_route(fleet.routes[BEFORE, row], fleet.routes[NOW, row])
            _book(night, fleet, row, 1)
        dials.value = value


@entry
def search(night: Night, fleet: Fleet, bench: Bench, steps: int) -> None:
    """Takes `steps` steps; under pressure, it stops once every load is in. With 0 steps it only inserts the queue."""
    dials = fleet.dials[0]
    fleet.staff[:] = 0
    fleet.row_of[:] = -1
    dials.value, dials.drivers = 0.0, 0
    for home in night.homes:
        dials.drivers += home.min_drivers
    for row in range(dials.rows):
        rekey(fleet.routes[NOW, row])
        _book(night, fleet, row, 1)
    for load in fleet.queue[: 0 if steps else dials.queued]:
        dials.touched, value = 0, dials.value
        _insert(night, fleet, load, bench, 0.0)
        dials.value = dials.value if fleet.row_of[load] >= 0 else value
    for load in range(fleet.row_of.shape[0]):
        dials.value += fleet.penalties[load] if fleet.row_of[load] < 0 else 0.0
    left_out = _take_stock(fleet)
    for _ in range(steps):
        if dials.pressure and not left_out:
            break
        _step(night, fleet, bench, left_out)
        left_out = _take_stock(fleet)
