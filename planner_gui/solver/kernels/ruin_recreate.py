"""Ruin and recreate: take strings of related loads off a few routes, and put each back where it costs least."""

import math

from planner_gui.solver.kernels.dispatch import best_offer, may_join, other_home, price, turns
from planner_gui.solver.kernels.dock_occupancy import Doors, copy_turns, enter, refresh
from planner_gui.solver.kernels.insertion import rekey, with_load
from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline_ir
from planner_gui.solver.kernels.records import INFEASIBLE, Array, ProblemData, Record, Scratch
from planner_gui.solver.kernels.route_ops import chance, copy_route, remove_load
from planner_gui.solver.kernels.search_state import (
    BEFORE,
    BEST,
    NOW,
    Fleet,
    book,
    changing,
    enqueue,
    hiring,
    is_touched,
    open_for_change,
)

_RETRIED = 6  # loads that were left out and get another try in one step
_BLINK = 0.02


@jit
def _close(night: ProblemData, fleet: Fleet, row: int, bench: Scratch) -> None:
    """Finds what is left of a route its best home, and books it."""
    route = fleet.routes[NOW, row]
    if route.count:
        home = route.home
        cost = INFEASIBLE
        value = INFEASIBLE
        for other in range(2):
            route.home = other_home(night, route, bench) if other else home
            fee = hiring(night, fleet, route.home, 1)
            if (not other or route.home != home) and fee < INFEASIBLE:
                offer = price(night, route, bench, value - fee, 0)
                if offer < INFEASIBLE:
                    home = route.home
                    cost = offer
                    value = offer + fee
        route.home = home
        route.cost = cost
        while route.count and cost == INFEASIBLE:  # what is left may need a road that is closed to a bare tractor
            enqueue(fleet, route.events[0] >> 1)
            remove_load(route, route.events[0] >> 1)
        rekey(route)
    book(night, fleet, row, 1)


@jit_inline_ir
def _cut(night: ProblemData, fleet: Fleet, load: int, bench: Scratch) -> None:
    """Takes a string of events around the load off its route."""
    row = fleet.row_of[load]
    route = open_for_change(night, fleet, row)
    before = fleet.routes[BEFORE, row]
    at = 0
    while fleet.parts[before.events[at] >> 1].whole != load:
        at += 1
    if fleet.dials[0].at_drops and chance(bench.dice) < fleet.dials[0].at_drops:
        drop = before.events[at] + 1
        while before.events[at] != drop:
            at += 1
    length = 1 + int(chance(bench.dice) * min(route.count, fleet.dials[0].longest_string))
    first = max(0, min(at - int(chance(bench.dice) * length), route.count - length))
    for event in before.events[first : first + length]:
        if night.loads[event >> 1].seat < 0:
            remove_load(route, event >> 1)
            enqueue(fleet, event >> 1)
    _close(night, fleet, row, bench)


@jit_inline_ir
def _cut_other_parts(night: ProblemData, fleet: Fleet, bench: Scratch) -> None:
    """A relay is taken off whole. The queue may grow meanwhile."""
    index = 0
    while index < fleet.dials[0].queued:
        load = fleet.parts[fleet.queue[index]]
        for part in range(load.first, load.last):
            row = fleet.row_of[part]
            if row >= 0:
                remove_load(open_for_change(night, fleet, row), part)
                _close(night, fleet, row, bench)
        index += 1


@jit
def _look(night: ProblemData, fleet: Fleet, load: int, bench: Scratch, blink: float, spot: Record) -> float:
    """The least that the load adds to the value; `spot` gets the place. ILLEGAL / 2 if there is none."""
    dials = fleet.dials[0]
    routes = fleet.routes[NOW]
    best = INFEASIBLE / 2
    free = dials.rows
    for row in range(dials.rows):
        route = routes[row]
        if route.count == 0:
            free = row
        elif may_join(night, fleet.visits, route, load) and chance(bench.dice) >= blink:
            upheaval = changing(fleet, route)
            if upheaval == INFEASIBLE:
                continue
            offer = best_offer(night, route, load, bench, fleet.offers, best + route.cost - upheaval)
            for other in range(2):
                change = offer.cost[other] - route.cost + upheaval
                if other and change < INFEASIBLE / 2:
                    change += hiring(night, fleet, offer.home, 1) + hiring(night, fleet, route.home, -1)
                if change < best:
                    best = change
                    spot.row = row
                    spot.home = offer.home if other else route.home
                    spot.take = offer.take[other]
                    spot.drop = offer.drop[other]
                    spot.cost = offer.cost[other]
    may_open = free < routes.shape[0] and may_join(night, fleet.visits, routes[free], load)
    for home in range(night.homes.shape[0] if may_open else 0):
        if dials.drivers < dials.most_drivers or fleet.staff[home] < night.homes[home].min_drivers:
            change = fleet.alone[load, home] + hiring(night, fleet, home, 1)
            if change < best:
                best = change
                spot.row = free
                spot.home = home
                spot.cost = fleet.alone[load, home]
                spot.take = spot.drop = 0
    return best


@jit
def _put(night: ProblemData, fleet: Fleet, load: int, bench: Scratch, spot: Record) -> None:
    fleet.dials[0].rows = max(fleet.dials[0].rows, spot.row + 1)
    route = open_for_change(night, fleet, spot.row)
    trial = bench.trials[0]
    with_load(night.loads, route, load, spot.take, spot.drop, trial)
    trial.home = spot.home
    trial.cost = spot.cost
    rekey(trial)
    copy_route(trial, route)
    book(night, fleet, spot.row, 1)


@jit_inline_ir
def _insert(night: ProblemData, fleet: Fleet, load: int, bench: Scratch, blink: float) -> None:
    """The load itself or, during the search, the parts of one of its stand-ins."""
    dials = fleet.dials[0]
    spot = fleet.spots[0]
    trial = fleet.spots[1]
    best = _look(night, fleet, load, bench, blink, spot)
    chosen = load
    for first in range(fleet.parts[load].first, fleet.parts[load].last if blink else -1):
        way = fleet.parts[first]
        if way.first == first and dials.stand_ins < dials.most_stand_ins and best > dials.surcharge:
            change = dials.surcharge
            for part in range(first, way.last):
                change += _look(night, fleet, part, bench, blink, trial) if change < best else 0.0
            if change < best:
                best = change
                chosen = first
    if best >= INFEASIBLE / 2:
        dials.value += fleet.penalties[load]
    elif chosen == load:
        _put(night, fleet, load, bench, spot)
    else:
        for part in range(chosen, fleet.parts[chosen].last):
            if _look(night, fleet, part, bench, 0.0, spot) >= INFEASIBLE / 2:
                dials.value = INFEASIBLE  # the part before it took its place, so the step is undone
                break
            _put(night, fleet, part, bench, spot)


@jit
def _shuffle_queue(night: ProblemData, fleet: Fleet, dice: Array) -> None:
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
        fleet.keys[index] = key
        fleet.queue[index] = number


@jit
def _take_stock(fleet: Fleet, doors: Doors) -> int:
    """Raises the penalties, keeps the routes if they are the best so far, and counts the loads left out."""
    dials = fleet.dials[0]
    left_out = 0
    value = fleet.dials[0].value
    for load in range(fleet.penalties.shape[0]):
        if fleet.row_of[load] < 0:
            left_out += 1
            value -= fleet.penalties[load]
            fleet.penalties[load] += dials.pressure
    dials.value += left_out * dials.pressure
    if left_out < dials.best_left_out or (left_out == dials.best_left_out and value < dials.best_value - 1e-4):
        dials.best_left_out = left_out
        dials.best_value = value
        for row in range(dials.rows):
            copy_route(fleet.routes[NOW, row], fleet.routes[BEST, row])
            if doors.places.shape[0]:
                copy_turns(doors.turns[NOW, row], doors.turns[BEST, row])
    return left_out


@jit_inline_ir
def _finds_doors(night: ProblemData, fleet: Fleet, doors: Doors, bench: Scratch, limit: float) -> bool:
    """Times the touched routes among the others' turns. If that fails or costs too much, the diary is as it was."""
    dials = fleet.dials[0]
    done = 0
    for row in fleet.touched[: dials.touched]:
        copy_turns(doors.turns[NOW, row], doors.turns[BEFORE, row])
        enter(doors, doors.turns[NOW, row], -1)
        doors.turns[NOW, row, 0] = 0
    bench.shelf[0], first = doors.counts.shape[0], int(chance(bench.dice) * dials.touched)
    while done < dials.touched:
        row = fleet.touched[(first + done) % dials.touched]
        route = fleet.routes[NOW, row]
        if route.count:
            refresh(night, doors)
            cost = price(night, route, bench, route.cost + limit - dials.value + 1e-6, 0)
            if cost == INFEASIBLE:
                break
            dials.value = dials.value + cost - route.cost
            route.cost = cost
            turns(night, route, bench, doors.turns[NOW, row])
            enter(doors, doors.turns[NOW, row], 1)
        done += 1
    bench.shelf[0] = 0
    for row in fleet.touched[: dials.touched if done < dials.touched else 0]:
        enter(doors, doors.turns[NOW, row], -1)
        copy_turns(doors.turns[BEFORE, row], doors.turns[NOW, row])
        enter(doors, doors.turns[NOW, row], 1)
    return done == dials.touched


@jit_inline_ir
def _step(night: ProblemData, fleet: Fleet, doors: Doors, bench: Scratch, left_out: int) -> None:
    dials = fleet.dials[0]
    loads = fleet.penalties.shape[0]
    limit = dials.value - dials.temperature * math.log(1.0 - chance(bench.dice))
    dials.touched = dials.queued = 0
    bench.hopes[0] = dials.hopeful > 0 and chance(bench.dice) < dials.hopeful
    value = dials.value
    seed = int(chance(bench.dice) * loads)
    for load in range(loads if left_out else 0):
        if fleet.row_of[load] < 0 and chance(bench.dice) * left_out < _RETRIED:
            enqueue(fleet, load)
            dials.value -= fleet.penalties[load]
    if dials.queued and chance(bench.dice) < 0.5:
        seed = fleet.queue[int(chance(bench.dice) * dials.queued)]
    wanted = dials.queued + 2 + int(chance(bench.dice) * 2 * (dials.ruined - 2))
    for load in fleet.related[seed]:
        if dials.queued >= wanted:
            break
        row = fleet.row_of[load]
        if row >= 0 and not is_touched(fleet, row) and chance(bench.dice) < 0.7:  # noqa: SIM102
            if changing(fleet, fleet.routes[NOW, row]) < INFEASIBLE:
                _cut(night, fleet, load, bench)
    _cut_other_parts(night, fleet, bench)
    _shuffle_queue(night, fleet, bench.dice)
    placed = 0
    while placed < dials.queued and dials.value <= limit:
        _insert(night, fleet, fleet.queue[placed], bench, _BLINK)
        placed += 1
    stands = placed == dials.queued and dials.value <= limit and dials.kept >= dials.least_kept
    hoped = bench.hopes[0]
    bench.hopes[0] = 0
    for row in fleet.touched[: dials.touched * hoped]:
        route = fleet.routes[NOW, row]
        stands = stands and (route.count == 0 or price(night, route, bench, INFEASIBLE, 0) < INFEASIBLE)
    if stands and doors.places.shape[0]:
        stands = _finds_doors(night, fleet, doors, bench, limit)
    if not stands:
        for row in fleet.touched[: dials.touched]:
            book(night, fleet, row, -1)
        for row in fleet.touched[: dials.touched]:
            copy_route(fleet.routes[BEFORE, row], fleet.routes[NOW, row])
            book(night, fleet, row, 1)
        dials.value = value


@jit_entry
def search(night: ProblemData, fleet: Fleet, doors: Doors, bench: Scratch, steps: int) -> None:
    """Takes `steps` steps; under pressure, it stops once every load is in. With 0 steps it only inserts the queue."""
    dials = fleet.dials[0]
    fleet.staff[:] = 0
    fleet.visits[:] = 0
    fleet.row_of[:] = -1
    dials.value = 0.0
    dials.drivers = 0
    dials.kept = 0
    dials.stand_ins = 0
    for original in fleet.originals:
        rekey(original)
    for home in night.homes:
        dials.drivers += home.min_drivers
    for row in range(dials.rows):
        rekey(fleet.routes[NOW, row])
        book(night, fleet, row, 1)
    for load in fleet.queue[: 0 if steps else dials.queued]:
        dials.touched, value = 0, dials.value
        _insert(night, fleet, load, bench, 0.0)
        dials.value = dials.value if fleet.row_of[load] >= 0 else value
    for load in range(fleet.penalties.shape[0]):
        dials.value += fleet.penalties[load] if fleet.row_of[load] < 0 else 0.0
    left_out = _take_stock(fleet, doors)
    for _ in range(steps):
        if dials.pressure and not left_out:
            break
        _step(night, fleet, doors, bench, left_out)
        left_out = _take_stock(fleet, doors)
