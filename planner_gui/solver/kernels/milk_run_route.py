"""One milk run: its cost and its times, and the cheapest place on it for one more bundle."""

import numpy as np

from planner_gui.solver.kernels import route_ops
from planner_gui.solver.kernels.dock_occupancy import door_from
from planner_gui.solver.kernels.floor_packing import stow_trip
from planner_gui.solver.kernels.insertion import with_load
from planner_gui.solver.kernels.jit import jit, jit_inline
from planner_gui.solver.kernels.records import INFEASIBLE, MOST_EVENTS, NEVER, Array, MilkRunData, Record, Scratch
from planner_gui.solver.kernels.route_ops import chance, place_of, scramble

PLACE, BEGIN, END, LATEST = range(12, 16)  # rows of the bench's work, by event
_WEIGHT, _AREA = range(2)  # of its sums
_HAIR = 1e-9
_TRIES = 3  # positions, where the best fails at the doors or on the floor


@jit_inline
def _window(load: Record, event: int) -> tuple[int, int, int]:
    """And how long it takes."""
    return (load.drop_from, load.larr, load.drop_time) if event & 1 else (load.eavl, load.pick_by, load.pick_time)


@jit
def price(night: MilkRunData, route: Record, bench: Scratch, cutoff: float, tidy: int) -> float:
    """ILLEGAL if it breaks a rule or costs `cutoff` or more. Its times are left on the bench."""
    truck = night.homes[route.home]
    work = bench.work
    place = truck.place
    clock = truck.opens
    miles = 0.0
    weight = 0.0
    for index in range(route.count):
        event = route.events[index]
        load = night.loads[event >> 1]
        target = place_of(night.loads, event)
        early, late, length = _window(load, event)
        for before in range(index if target != place and night.visits[target] < NEVER else 0):
            if work[PLACE, before] == target:
                return INFEASIBLE  # one visit of a route at most, where they are counted
        clock = max(early, clock + night.time[int(index == 0), place, target])
        is_last = index + 1 == route.count or place_of(night.loads, route.events[index + 1]) != target
        at_door = length + night.handling[target] * is_last
        if night.gates.shape[1] > 1:
            clock = door_from(night.gates[target + bench.shelf[0]], clock, max(at_door, 1))
        weight += -load.weight if event & 1 else load.weight
        if clock > late or weight > truck.payload + _HAIR or night.spans[load.uid, truck.model, 1] < 0:
            return INFEASIBLE
        work[PLACE, index], work[BEGIN, index], work[END, index] = target, clock, clock + at_door
        miles = miles + night.miles[place, target]
        place = target
        clock = clock + length
    cost = truck.fixed + truck.per_mile * (miles + night.miles[place, truck.place])
    if cost >= cutoff or clock + night.handling[place] + night.time[1, place, truck.place] > truck.closes:
        return INFEASIBLE
    aboard = first = 0
    for index in range(route.count if night.attempts else 0):
        aboard += 1 - 2 * (route.events[index] & 1)
        if aboard == 0:
            if stow_trip(night, route, first, index + 1, bench, False) < 0:
                return INFEASIBLE
            first = index + 1
    return cost


@jit
def turns(night: MilkRunData, route: Record, bench: Scratch, found: Array) -> None:
    """As `timing.turns`."""
    found[0] = 0
    for index in range(route.count):
        at = 1 + 3 * found[0]
        begin = bench.work[BEGIN, index]
        end = bench.work[END, index]
        if end > begin:
            found[at] = bench.work[PLACE, index]
            found[at + 1] = begin
            found[at + 2] = end
            found[0] += 1


@jit
def _scan(
    night: MilkRunData, route: Record, home: int, new: Record, bench: Scratch, floor: float
) -> tuple[float, int, int]:
    """The least cost above `floor` by windows, weights and areas alone, and where the pickup and the drop go."""
    truck = night.homes[home]
    count = route.count
    time = night.time
    miles = night.miles
    places = bench.work[PLACE]
    ends = bench.work[END]
    latest = bench.work[LATEST]
    weights = bench.sums[_WEIGHT]
    areas = bench.sums[_AREA]
    payload = truck.payload + _HAIR - new.weight
    room = night.fullest * truck.length * truck.width - night.areas[new.uid, truck.model]
    if night.spans[new.uid, truck.model, 1] < 0:
        return INFEASIBLE, 0, 0
    place = truck.place
    clock = truck.opens
    total = 0.0
    weight = 0.0
    area = 0.0
    for index in range(count):
        event = route.events[index]
        load = night.loads[event >> 1]
        target = place_of(night.loads, event)
        sign = 1 - 2 * (event & 1)
        early, late, length = _window(load, event)
        clock = max(early, clock + time[int(index == 0), place, target])
        weight = weight + sign * load.weight
        area += sign * night.areas[load.uid, truck.model] if night.attempts else 0.0
        if clock > late or (
            home != route.home and (weight > truck.payload + _HAIR or night.spans[load.uid, truck.model, 1] < 0)
        ):
            return INFEASIBLE, 0, 0
        total = total + miles[place, target]
        place = target
        clock = clock + length
        places[index] = target
        ends[index] = clock
        weights[index] = weight
        areas[index] = area
    places[count], latest[count], total = truck.place, truck.closes, total + miles[place, truck.place]
    for index in range(count - 1, -1, -1):
        _, late, length = _window(night.loads[route.events[index] >> 1], route.events[index])
        here = places[index]
        onward = places[index + 1]
        way = time[0, here, onward] if index + 1 < count else night.handling[here] + time[1, here, onward]
        latest[index] = max(-1, min(late, latest[index + 1] - way - length))
    if ends[count - 1] + night.handling[place] + time[1, place, truck.place] > truck.closes:
        return INFEASIBLE, 0, 0
    origin = new.origin
    goal = new.destination
    best = INFEASIBLE
    best_take = 0
    best_drop = 0
    base = truck.fixed + truck.per_mile * total
    rate = truck.per_mile
    for take in range(count + 1):
        before, clock = (places[take - 1], ends[take - 1]) if take else (truck.place, truck.opens)
        if clock > new.pick_by:
            break
        clock = max(new.eavl, clock + time[int(take == 0), before, origin])
        if clock > new.pick_by or (take and (weights[take - 1] > payload or areas[take - 1] > room)):
            continue
        here = origin
        clock = clock + new.pick_time
        added = miles[before, origin] + miles[origin, places[take]] - miles[before, places[take]]
        for drop in range(take, count + 1):
            onward = places[drop]
            at_goal = max(new.drop_from, clock + time[0, here, goal])
            way = time[0, goal, onward] if drop < count else night.handling[goal] + time[1, goal, onward]
            if at_goal <= new.larr and at_goal + new.drop_time + way <= latest[drop]:
                cost = base + rate * (added + miles[here, goal] + miles[goal, onward] - miles[here, onward])
                if not night.is_plain:  # so that equal costs can be tried one after another
                    before_a_drop = take < count and route.events[take] & 1 and places[take] == origin
                    cost += 1e-12 * (1 + base) * (take + (drop - take) * 0.01 + before_a_drop * 300)
                if floor < cost < best:
                    best = cost
                    best_take = take
                    best_drop = drop
            if drop == count or base + rate * added >= best or weights[drop] > payload or areas[drop] > room:
                break
            early, _, length = _window(night.loads[route.events[drop] >> 1], route.events[drop])
            clock = max(early, clock + time[0, here, onward])
            if clock > latest[drop] or clock > new.larr:
                break
            here = onward
            clock = clock + length
    return best, best_take, best_drop


@jit
def best_offer(night: MilkRunData, route: Record, load: int, bench: Scratch, offers: Array, budget: float) -> Record:
    """As `insertion.best_offer`. The doors and the floor are looked at only once an offer is within the budget."""
    key = scramble(route.key ^ np.uint64(load + 1))
    offer = offers[key & np.uint64(offers.shape[0] - 1)]
    is_new = offer.key != key
    if is_new:
        offer.key = key
        offer.home = np.int64(key >> np.uint64(40)) % night.homes.shape[0]
    for other in range(2):
        home = offer.home if other else route.home
        tries = 0
        if is_new:
            offer.cost[other], offer.checked[other] = INFEASIBLE, night.is_plain
            if route.count + 2 <= MOST_EVENTS and not (other and home == route.home):
                offer.cost[other], offer.take[other], offer.drop[other] = _scan(
                    night, route, home, night.loads[load], bench, -INFEASIBLE
                )
        while not offer.checked[other] and offer.cost[other] < min(INFEASIBLE, budget + 1e-6):
            trial = bench.trials[3]
            tries = tries + 1
            with_load(night.loads, route, load, offer.take[other], offer.drop[other], trial)
            trial.home = home
            cost = price(night, trial, bench, INFEASIBLE, 0)
            if cost < INFEASIBLE and bench.hopes[0]:
                break
            if cost < INFEASIBLE or tries == _TRIES:
                offer.cost[other] = cost
                offer.checked[other] = 1
            else:
                offer.cost[other], offer.take[other], offer.drop[other] = _scan(
                    night, route, home, night.loads[load], bench, offer.cost[other]
                )
    return offer


@jit_inline
def _visits(night: MilkRunData, route: Record, place: int) -> bool:
    for event in route.events[: route.count]:  # noqa: SIM110 - Numba has no generator expressions
        if place_of(night.loads, event) == place:
            return True
    return False


@jit_inline
def may_join(night: MilkRunData, visits: Array, route: Record, load: int) -> bool:
    for place in (night.loads[load].origin, night.loads[load].destination):
        if not night.is_plain and visits[place] >= night.visits[place] and not _visits(night, route, place):
            return False
    return route_ops.may_join(night.together, route, load)


@jit_inline
def other_home(night: MilkRunData, route: Record, bench: Scratch) -> int:
    return int(chance(bench.dice) * night.homes.shape[0])


@jit_inline
def count_visits(night: MilkRunData, visits: Array, route: Record, change: int) -> None:
    last = -1
    for event in route.events[: 0 if night.is_plain else route.count]:
        place = place_of(night.loads, event)
        visits[place], last = visits[place] + change * (place != last), place
