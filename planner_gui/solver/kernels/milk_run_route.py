"""Evaluates one milk run: its windows, its weight, its doors and its floor."""

from typing import NamedTuple

from planner_gui.solver.kernels import route_ops
from planner_gui.solver.kernels.dock_occupancy import append_turn, first_free_time
from planner_gui.solver.kernels.events import is_drop, load_of
from planner_gui.solver.kernels.floor_packing import pack_trip
from planner_gui.solver.kernels.floor_placement import ROWS_OF_PACKING
from planner_gui.solver.kernels.jit import jit, jit_inline
from planner_gui.solver.kernels.records import (
    BETWEEN_STOPS,
    INFEASIBLE,
    NEVER,
    NONE,
    NUM_STACKS,
    QUICKEST,
    Array,
    MilkRunData,
    Record,
    Scratch,
)
from planner_gui.solver.kernels.rng import uniform
from planner_gui.solver.kernels.route_ops import place_of

# Rows of the scratch space's `work`, by event.
PLACE, BEGIN, END, LATEST = range(ROWS_OF_PACKING, ROWS_OF_PACKING + 4)
WEIGHT_TOLERANCE = 1e-9


class Service(NamedTuple):
    """The window in which a pickup or a delivery begins, and how long it takes."""

    early: int
    late: int
    length: int


@jit_inline
def service_of(loads: Array, event: int) -> Service:
    load = loads[load_of(event)]
    if is_drop(event):
        return Service(load.drop_from, load.larr, load.drop_time)
    return Service(load.eavl, load.pick_by, load.pick_time)


@jit_inline
def time_to_stop(data: MilkRunData, position: int, origin: int, destination: int) -> int:
    """The time to the event at this position of a run. There is no handling at the yard, before the first."""
    return data.time[QUICKEST if position == 0 else BETWEEN_STOPS, origin, destination]


@jit_inline
def time_to_yard(data: MilkRunData, last_place: int, yard: int) -> int:
    return data.handling[last_place] + data.time[QUICKEST, last_place, yard]


@jit
def evaluate_route(data: MilkRunData, route: Record, scratch: Scratch, cutoff: float, break_ties: bool) -> float:
    """The run's cost; INFEASIBLE if it breaks a rule or costs `cutoff` or more. Its times are left in `work`."""
    truck = data.depots[route.depot]
    work = scratch.work
    place = truck.place
    clock = truck.opens
    miles = 0.0
    weight = 0.0
    for index in range(route.count):
        event = route.events[index]
        load = data.loads[load_of(event)]
        target = place_of(data.loads, event)
        service = service_of(data.loads, event)
        if target != place and data.visits[target] < NEVER:  # where visits are counted, a run makes one at most
            for before in range(index):
                if work[PLACE, before] == target:
                    return INFEASIBLE

        clock = max(service.early, clock + time_to_stop(data, index, place, target))
        time_at_door = service.length
        is_last_here = index + 1 == route.count or place_of(data.loads, route.events[index + 1]) != target
        if is_last_here:
            time_at_door += data.handling[target]
        if data.blocked.shape[1] > 1:
            clock = first_free_time(data.blocked[target + scratch.blocked_offset[0]], clock, max(time_at_door, 1))
        weight += -load.weight if is_drop(event) else load.weight
        if clock > service.late or weight > truck.payload + WEIGHT_TOLERANCE:
            return INFEASIBLE
        if data.spans[load.uid, truck.model, NUM_STACKS] == NONE:
            return INFEASIBLE

        work[PLACE, index] = target
        work[BEGIN, index] = clock
        work[END, index] = clock + time_at_door
        miles += data.miles[place, target]
        place = target
        clock += service.length

    cost = truck.fixed + truck.per_mile * (miles + data.miles[place, truck.place])
    if cost >= cutoff or clock + time_to_yard(data, place, truck.place) > truck.closes:
        return INFEASIBLE
    if data.attempts == 0:
        return cost

    # A trip ends whenever the truck is empty, and each is packed by itself.
    aboard = 0
    trip_start = 0
    for index in range(route.count):
        aboard += -1 if is_drop(route.events[index]) else 1
        if aboard == 0:
            if pack_trip(data, route, trip_start, index + 1, scratch, False) == NONE:
                return INFEASIBLE
            trip_start = index + 1
    return cost


@jit
def list_turns(data: MilkRunData, route: Record, scratch: Scratch, turns: Array) -> None:
    """Fills `turns` with the times at doors of the run that was evaluated last."""
    work = scratch.work
    turns[0] = 0
    for index in range(route.count):
        if work[END, index] > work[BEGIN, index]:
            append_turn(turns, work[PLACE, index], work[BEGIN, index], work[END, index])


@jit_inline
def _stops_at(data: MilkRunData, route: Record, place: int) -> bool:
    for event in route.events[: route.count]:  # noqa: SIM110 - Numba has no generator expressions
        if place_of(data.loads, event) == place:
            return True
    return False


@jit_inline
def may_join(data: MilkRunData, visits: Array, route: Record, load: int) -> bool:
    """False also where the run would be one visit too many at either end of the load."""
    if not data.is_plain:
        for place in (data.loads[load].origin, data.loads[load].destination):
            if visits[place] >= data.visits[place] and not _stops_at(data, route, place):
                return False
    return route_ops.may_join(data.compatible, route, load)


@jit_inline
def other_depot(data: MilkRunData, route: Record, scratch: Scratch) -> int:
    """Any model of truck, at random."""
    return int(uniform(scratch.rng) * data.depots.shape[0])


@jit_inline
def count_visits(data: MilkRunData, visits: Array, route: Record, sign: int) -> None:
    if data.is_plain:
        return
    last_place = NONE
    for event in route.events[: route.count]:
        place = place_of(data.loads, event)
        if place != last_place:
            visits[place] += sign
        last_place = place
