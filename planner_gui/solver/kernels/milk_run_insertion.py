"""The cheapest position for one more bundle on a milk run."""

from typing import NamedTuple

import numpy as np

from planner_gui.solver.kernels.events import is_drop, load_of
from planner_gui.solver.kernels.insertion import OTHER_DEPOT
from planner_gui.solver.kernels.jit import jit, jit_inline
from planner_gui.solver.kernels.milk_run_route import (
    END,
    LATEST,
    PLACE,
    WEIGHT_TOLERANCE,
    evaluate_route,
    service_of,
    time_to_stop,
    time_to_yard,
)
from planner_gui.solver.kernels.records import (
    BETWEEN_STOPS,
    INFEASIBLE,
    INSERTION_TRIAL,
    MOST_EVENTS,
    NONE,
    NUM_STACKS,
    Array,
    MilkRunData,
    Record,
    Scratch,
)
from planner_gui.solver.kernels.rng import splitmix64
from planner_gui.solver.kernels.route_ops import place_of, with_load

_WEIGHT, _AREA = range(2)  # rows of the scratch space's `sums`: what is aboard after each event
_MOST_TRIES = 3  # positions, where the best fails at the doors or on the floor
_ROUNDING = 1e-6
_BITS_BELOW_THE_DEPOT = np.uint64(40)  # the higher bits of an insertion's key pick the other depot

# Costs are nudged apart by their position, so that equal ones can be tried one after another.
_NUDGE = 1e-12  # of the run's cost, for each position that the pickup comes later
_NUDGES_A_STOP_ABOARD = 0.01
_NUDGES_BEFORE_A_DROP = 300  # to load before unloading at the same stop comes last


class _Position(NamedTuple):
    """Where the pickup and the drop go, and what the run then costs."""

    cost: float
    take: int
    drop: int


_NO_POSITION = _Position(INFEASIBLE, 0, 0)


@jit_inline
def _profile(data: MilkRunData, route: Record, depot: int, scratch: Scratch) -> float:
    """Works out each event's place, earliest end, latest begin and cargo on this truck, without doors.

    Gives the run's miles, or INFEASIBLE.
    """
    truck = data.depots[depot]
    work = scratch.work
    count = route.count
    place = truck.place
    clock = truck.opens
    miles = 0.0
    weight = 0.0
    area = 0.0
    for index in range(count):
        event = route.events[index]
        load = data.loads[load_of(event)]
        target = place_of(data.loads, event)
        service = service_of(data.loads, event)
        sign = -1 if is_drop(event) else 1
        clock = max(service.early, clock + time_to_stop(data, index, place, target))
        weight += sign * load.weight
        if data.attempts:
            area += sign * data.areas[load.uid, truck.model]
        if clock > service.late:
            return INFEASIBLE
        if depot != route.depot:  # noqa: SIM102
            if weight > truck.payload + WEIGHT_TOLERANCE or data.spans[load.uid, truck.model, NUM_STACKS] == NONE:
                return INFEASIBLE
        miles += data.miles[place, target]
        place = target
        clock += service.length
        work[PLACE, index] = target
        work[END, index] = clock
        scratch.sums[_WEIGHT, index] = weight
        scratch.sums[_AREA, index] = area

    work[PLACE, count] = truck.place
    work[LATEST, count] = truck.closes
    for index in range(count - 1, -1, -1):
        service = service_of(data.loads, route.events[index])
        onward = _time_onward(data, work[PLACE, index], work[PLACE, index + 1], index + 1 == count)
        work[LATEST, index] = max(-1, min(service.late, work[LATEST, index + 1] - onward - service.length))
    if clock + time_to_yard(data, place, truck.place) > truck.closes:
        return INFEASIBLE
    return miles + data.miles[place, truck.place]


@jit_inline
def _time_onward(data: MilkRunData, place: int, next_place: int, is_last: bool) -> int:
    return time_to_yard(data, place, next_place) if is_last else data.time[BETWEEN_STOPS, place, next_place]


@jit
def _next_cheapest(
    data: MilkRunData, route: Record, depot: int, load: int, scratch: Scratch, above: float
) -> _Position:
    """The cheapest position that costs more than `above`, by windows, weights and areas alone."""
    truck = data.depots[depot]
    new = data.loads[load]
    if data.spans[new.uid, truck.model, NUM_STACKS] == NONE:
        return _NO_POSITION
    route_miles = _profile(data, route, depot, scratch)
    if route_miles == INFEASIBLE:
        return _NO_POSITION

    count = route.count
    miles = data.miles
    places = scratch.work[PLACE]
    latest = scratch.work[LATEST]
    weights = scratch.sums[_WEIGHT]
    areas = scratch.sums[_AREA]
    most_weight = truck.payload + WEIGHT_TOLERANCE - new.weight
    most_area = data.fullest * truck.length * truck.width - data.areas[new.uid, truck.model]
    cost_before = truck.fixed + truck.per_mile * route_miles
    best = _NO_POSITION

    for take in range(count + 1):
        previous = places[take - 1] if take else truck.place
        clock = scratch.work[END, take - 1] if take else truck.opens
        if clock > new.pick_by:
            break
        clock = max(new.eavl, clock + time_to_stop(data, take, previous, new.origin))
        if clock > new.pick_by or (take and (weights[take - 1] > most_weight or areas[take - 1] > most_area)):
            continue
        here = new.origin
        clock += new.pick_time
        pickup_miles = miles[previous, here] + miles[here, places[take]] - miles[previous, places[take]]

        for drop in range(take, count + 1):
            goal = new.destination
            onward = places[drop]
            arrival = max(new.drop_from, clock + data.time[BETWEEN_STOPS, here, goal])
            at_next_stop = arrival + new.drop_time + _time_onward(data, goal, onward, drop == count)
            if arrival <= new.larr and at_next_stop <= latest[drop]:
                added_miles = pickup_miles + miles[here, goal] + miles[goal, onward] - miles[here, onward]
                cost = cost_before + truck.per_mile * added_miles
                if not data.is_plain:
                    nudges = take + (drop - take) * _NUDGES_A_STOP_ABOARD
                    if take < count and is_drop(route.events[take]) and places[take] == new.origin:
                        nudges += _NUDGES_BEFORE_A_DROP
                    cost += _NUDGE * (1 + cost_before) * nudges
                if above < cost < best.cost:
                    best = _Position(cost, take, drop)

            # The bundle stays aboard past one more event.
            if drop == count or cost_before + truck.per_mile * pickup_miles >= best.cost:
                break
            if weights[drop] > most_weight or areas[drop] > most_area:
                break
            service = service_of(data.loads, route.events[drop])
            clock = max(service.early, clock + data.time[BETWEEN_STOPS, here, onward])
            if clock > latest[drop] or clock > new.larr:
                break
            here = onward
            clock += service.length
    return best


@jit_inline
def _set_position(insertion: Record, choice: int, position: _Position) -> None:
    insertion.cost[choice] = position.cost
    insertion.take[choice] = position.take
    insertion.drop[choice] = position.drop


@jit
def best_insertion(
    data: MilkRunData, route: Record, load: int, scratch: Scratch, cache: Array, cutoff: float
) -> Record:
    """As `insertion.best_insertion`. The doors and the floor are looked at only once a cost is below the cutoff."""
    key = splitmix64(route.key ^ np.uint64(load + 1))
    insertion = cache[key & np.uint64(cache.shape[0] - 1)]
    is_new = insertion.key != key
    if is_new:
        insertion.key = key
        insertion.depot = np.int64(key >> _BITS_BELOW_THE_DEPOT) % data.depots.shape[0]

    for choice in range(2):
        depot = insertion.depot if choice == OTHER_DEPOT else route.depot
        if is_new:
            insertion.cost[choice] = INFEASIBLE
            insertion.is_checked[choice] = data.is_plain
            is_same_again = choice == OTHER_DEPOT and depot == route.depot
            if route.count + 2 <= MOST_EVENTS and not is_same_again:
                _set_position(insertion, choice, _next_cheapest(data, route, depot, load, scratch, -INFEASIBLE))

        tries = 0
        while not insertion.is_checked[choice] and insertion.cost[choice] < min(INFEASIBLE, cutoff + _ROUNDING):
            tries += 1
            trial = scratch.trials[INSERTION_TRIAL]
            with_load(data.loads, route, load, insertion.take[choice], insertion.drop[choice], trial)
            trial.depot = depot
            cost = evaluate_route(data, trial, scratch, INFEASIBLE, False)
            if cost < INFEASIBLE and scratch.defer_packing[0]:
                break  # its floor may not have been packed, so it stays unchecked
            if cost < INFEASIBLE or tries == _MOST_TRIES:
                insertion.cost[choice] = cost
                insertion.is_checked[choice] = True
            else:
                failed_cost = insertion.cost[choice]
                _set_position(insertion, choice, _next_cheapest(data, route, depot, load, scratch, failed_cost))
    return insertion
