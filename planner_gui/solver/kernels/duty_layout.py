"""Cuts a route into segments, and times it without breaks. That rules out most routes at little cost."""

from typing import NamedTuple

from planner_gui.duties.segments import ANY_TIME, FINISH, IN, NEVER, NO_DOOR, OUT, ROAD, YARD
from planner_gui.solver.kernels.events import is_drop, load_of
from planner_gui.solver.kernels.jit import jit, jit_inline
from planner_gui.solver.kernels.records import (
    NONE,
    PER_MILE,
    TURN_IN,
    TURN_OUT,
    WASH_ONLY,
    Array,
    ProblemData,
    Record,
)
from planner_gui.solver.kernels.route_ops import place_of


class Layout(NamedTuple):
    """What is known of a duty before its breaks are placed."""

    num_segments: int  # 0 if it is infeasible
    work: int  # its length with no waits and no breaks
    shortest: int  # its length with the waits that no start avoids
    max_configuration: int  # which sets the wage
    mileage_cost: float


_INFEASIBLE = Layout(num_segments=0, work=0, shortest=0, max_configuration=0, mileage_cost=0.0)


@jit_inline
def _set(segment: Record, kind: int, length: int, eavl: int, place: int, event: int, door: int) -> None:
    segment.kind = kind
    segment.length = length
    segment.eavl = eavl
    segment.larr = NEVER
    segment.place = place
    segment.event = event
    segment.door = door if length else ANY_TIME


@jit
def lay_out(data: ProblemData, route: Record, segments: Array) -> Layout:
    """Fills `segments` with those that `duties.duty.segments_of` gives in plain Python."""
    depot = data.depots[route.depot]
    count = 0
    place = depot.origin
    mileage_cost = 0.0
    max_configuration = depot.max_configuration

    work = depot.sign_on
    clock = depot.earliest + depot.sign_on  # the earliest that the work so far can end
    latest_start = depot.latest
    ready = 0  # when the loads that were taken at this stop may leave

    # The last turn in, whose end is when the loads that are dropped at this stop arrive.
    arrival = 0
    work_at_arrival = 0
    clock_at_arrival = 0

    # What is aboard.
    trailers = 0
    size = 0
    rig_sum = 0
    rig_squares = 0

    for index in range(route.count + 1):
        event = route.events[index] if index < route.count else NONE
        target = depot.place if event == NONE else place_of(data.loads, event)
        if target != place:
            if size > data.capacity:
                return _INFEASIBLE
            rig = data.rig_kinds[rig_sum, rig_squares]
            configuration = min(trailers, 2)
            turn_out = data.turns[place, TURN_OUT, configuration]
            road = data.time[rig, place, target]
            turn_in = data.turns[target, TURN_IN, configuration]
            leg = turn_out + road + turn_in
            work += leg
            clock = max(clock, ready) + leg
            if work > depot.max_day or clock - latest_start > depot.max_day:
                return _INFEASIBLE

            miles = data.miles[rig, place, target]
            wash = data.turns[target, TURN_IN, WASH_ONLY]
            door = wash if wash < turn_in else NO_DOOR
            _set(segments[count], OUT, turn_out, ready, place, index, 0)
            _set(segments[count + 1], ROAD, road, 0, target, index, ANY_TIME)
            _set(segments[count + 2], IN, turn_in, 0, target, index, door)
            segments[count + 1].miles = miles
            arrival = count + 2
            count += 3
            work_at_arrival = work
            clock_at_arrival = clock
            mileage_cost += miles * data.rates[PER_MILE, configuration]
            max_configuration = max(max_configuration, configuration)
            place = target
            ready = 0
        if event == NONE:
            break

        load = data.loads[load_of(event)]
        if is_drop(event):
            if clock_at_arrival > load.larr:
                return _INFEASIBLE
            segments[arrival].larr = min(segments[arrival].larr, load.larr)
            latest_start = min(latest_start, load.larr - work_at_arrival)
            trailers -= 1
            size -= load.size
            rig_sum -= load.rig
            rig_squares -= load.rig * load.rig
            continue

        if load.pinned_to != NONE and load.pinned_to != route.depot:
            return _INFEASIBLE
        if load.yard != NONE:
            work += load.yard
            clock = max(clock, load.eavl) + load.yard
            if clock > load.larr:
                return _INFEASIBLE
            _set(segments[count], YARD, load.yard, load.eavl, place, index, NO_DOOR)
            segments[count].larr = load.larr
            count += 1
            latest_start = min(latest_start, load.larr - work)
        if load.size:
            ready = max(ready, load.eavl)
            trailers += 1
            size += load.size
            rig_sum += load.rig
            rig_squares += load.rig * load.rig

    _set(segments[count], FINISH, depot.sign_off, 0, place, route.count, ANY_TIME)
    shortest = max(work, clock - latest_start) + depot.sign_off
    if shortest > depot.max_day:
        return _INFEASIBLE
    return Layout(count + 1, work + depot.sign_off, shortest, max_configuration, mileage_cost)
