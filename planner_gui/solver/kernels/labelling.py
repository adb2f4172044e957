"""The pricing problem: the duties of least reduced cost from one depot, for a start in a given interval.

It is a shortest path problem with resource constraints, solved by forward labelling with dominance (Irnich and
Desaulniers, "Shortest path problems with resource constraints", in Column Generation, 2005). We depart from the usual
form in three ways:

- The start is no resource, but is given. Breaks then have windows on the clock like loads do, and a label is little
  more than a time, the breaks still ahead, and a cost.
- For an interval of starts, the duty begins at the interval's start and has its limits counted from the interval's end.
  So every duty that starts inside is covered, and so are some that are illegal.
- A break may interrupt any work, and hours, doors, the driving-time law and `duties.limits` are left out.

So the routes that come out must be evaluated before they are used in a plan. For a bound they need not be.
"""

from planner_gui.solver.kernels.dominance import is_dominated, mark_extended, remembers
from planner_gui.solver.kernels.duty_timing import wages
from planner_gui.solver.kernels.events import drop_of, take_of
from planner_gui.solver.kernels.extension import driving, extend, num_trailers, queue_label, taking
from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline
from planner_gui.solver.kernels.labelling_state import (
    ELEMENTARY,
    TIME_BUCKETS,
    TWO_TRAILERS,
    LabellingState,
    after_due_breaks,
    preprocess,
)
from planner_gui.solver.kernels.records import (
    BARE_TRACTOR,
    INFEASIBLE,
    MOST_EVENTS,
    NEVER,
    NONE,
    PER_MILE,
    QUICKEST,
    TURN_IN,
    TURN_OUT,
    Array,
    ProblemData,
    Record,
)
from planner_gui.solver.kernels.route_ops import append


@jit_inline
def _has_taken(labels: Array, index: int, load: int) -> bool:
    while index != NONE:
        if labels[index].taken == load:
            return True
        index = labels[index].parent
    return False


@jit_inline
def _list_next_places(data: ProblemData, state: LabellingState, label: Record) -> int:
    """Fills `next_places` with the destinations of the loads aboard, and the detours in reach. Gives their count."""
    places = state.next_places
    count = 0
    goal = NONE if label.first == NONE else data.loads[label.first].destination
    other_goal = goal if label.second == NONE else data.loads[label.second].destination
    if other_goal != goal:
        places[count] = other_goal
        count += 1
    if goal != NONE:
        places[count] = goal
        count += 1

    trailers = num_trailers(label)
    aboard = TWO_TRAILERS if trailers == 2 else label.first
    departure = label.time + data.turns[label.place, TURN_OUT, trailers]
    time_to = data.time[min(trailers, QUICKEST), label.place]
    for number in range(state.num_detours[aboard]):
        detour = state.detours[aboard, number]
        if departure > detour.latest:
            break
        place = detour.place
        if departure + time_to[place] <= detour.latest and place != label.place and place != goal:  # noqa: SIM102
            if place != other_goal:
                places[count] = place
                count += 1
    return count


@jit
def _expand(data: ProblemData, state: LabellingState, index: int) -> None:
    """Extends the label in every way that it can be."""
    label = state.labels[index]
    room = data.capacity
    for aboard in (label.first, label.second):
        if aboard != NONE:
            room -= data.loads[aboard].size

    load = state.first_load_at[label.place]
    while load != NONE:
        fits = label.time <= state.latest_take[load] and data.loads[load].size <= room and load != label.second
        if fits and (label.first == NONE or data.compatible[label.first, load]):
            if state.subproblem[0].memory_size == ELEMENTARY:
                is_repeat = _has_taken(state.labels, index, load)
            else:
                is_repeat = remembers(label.memory, load)
            if not is_repeat:
                extend(data, state, index, taking(data, state, label, load))
        load = state.next_load[load]

    if not label.must_take:
        for number in range(_list_next_places(data, state, label)):
            extend(data, state, index, driving(data, state, label, state.next_places[number]))


@jit_inline
def _completed_cost(data: ProblemData, state: LabellingState, label: Record) -> float:
    """The label's cost once the bare tractor is home, the due breaks are taken and the driver is paid."""
    subproblem = state.subproblem[0]
    depot = data.depots[subproblem.depot]
    latest_start = subproblem.start + subproblem.width
    time = label.time
    departure = label.departure
    cost = label.cost
    if label.place != depot.place:
        departure = time + data.turns[label.place, TURN_OUT, 0]
        time = departure + data.time[BARE_TRACTOR, label.place, depot.place] + data.turns[depot.place, TURN_IN, 0]
        cost += subproblem.price_weight * data.miles[BARE_TRACTOR, label.place, depot.place] * data.rates[PER_MILE, 0]

    row = label.breaks
    free_from = label.time
    while after_due_breaks(subproblem, state.breaks_ahead, row, departure, time + depot.sign_off) != row:
        rest = state.breaks_ahead[row]
        begin = max(free_from, subproblem.start + rest.early)
        if rest.early == NEVER or begin > latest_start + rest.late:
            return INFEASIBLE
        time = max(time, begin) + rest.length
        free_from = begin + rest.length
        row = rest.after

    length = time + depot.sign_off - latest_start
    if length > depot.max_day:
        return INFEASIBLE
    unpaid = 0 if state.breaks_ahead[row].is_whole_pattern else depot.unpaid_break
    return cost + subproblem.price_weight * wages(data.rates, depot, 1, length, unpaid)


@jit
def _complete(data: ProblemData, state: LabellingState, index: int, found: Array) -> None:
    """Ends the duty here, and keeps it among the `found` if it is one of the cheapest."""
    subproblem = state.subproblem[0]
    cost = _completed_cost(data, state, state.labels[index])
    subproblem.least_cost = min(subproblem.least_cost, cost)
    if cost >= subproblem.threshold:
        return
    row = subproblem.num_found
    if row < found.shape[0]:
        subproblem.num_found += 1
    else:
        row = 0
        for other in range(found.shape[0]):
            if found[other].cost > found[row].cost:
                row = other
        subproblem.threshold = found[row].cost
    if cost < subproblem.threshold:
        found[row].cost = cost
        found[row].depot = index  # holds the label until the route is traced


@jit
def _trace(labels: Array, index: int, route: Record) -> None:
    """Gives the route the events that led to the label; or none, if they are too many."""
    route.count = 0
    while labels[index].parent != NONE:
        if route.count >= MOST_EVENTS - 2:
            route.count = 0
            return
        label = labels[index]
        before = labels[label.parent]
        if label.taken != NONE:
            append(route, take_of(label.taken))
        for load in (before.first, before.second):
            if load != NONE and load != label.first and load != label.second:
                append(route, drop_of(load))
        index = label.parent
    for front in range(route.count // 2):
        back = route.count - 1 - front
        route.events[front], route.events[back] = route.events[back], route.events[front]


@jit_entry
def solve_pricing(data: ProblemData, state: LabellingState, found: Array) -> None:
    """Fills `found` with the cheapest routes below the threshold, each with its price less its loads' duals."""
    subproblem = state.subproblem[0]
    depot = data.depots[subproblem.depot]
    subproblem.run += 1
    subproblem.num_labels = 0
    subproblem.num_states = 0
    subproblem.num_found = 0
    subproblem.overflowed = 0
    subproblem.least_cost = INFEASIBLE
    subproblem.bucket_shift = 0
    while (depot.max_day + subproblem.width) >> subproblem.bucket_shift >= TIME_BUCKETS:
        subproblem.bucket_shift += 1
    state.buckets[:] = NONE
    preprocess(data, state)

    for row in range(state.breaks_ahead.shape[0]):
        if state.breaks_ahead[row].is_whole_pattern:
            source = state.labels[subproblem.num_labels]
            source.cost = 0.0
            source.memory = 0
            source.time = subproblem.start + depot.sign_on
            source.departure = 0
            source.place = depot.place
            source.first = NONE
            source.second = NONE
            source.breaks = row
            source.taken = NONE
            source.parent = NONE
            source.must_take = False
            queue_label(data, state)

    for bucket in range(TIME_BUCKETS):
        while state.buckets[bucket] != NONE and not subproblem.overflowed:
            index = state.buckets[bucket]
            label = state.labels[index]
            state.buckets[bucket] = label.next_in_bucket
            if is_dominated(state, label):
                continue
            mark_extended(state, index)
            if label.first == NONE and not label.must_take and label.parent != NONE:
                _complete(data, state, index, found)
            _expand(data, state, index)

    for route in found[: subproblem.num_found]:
        _trace(state.labels, route.depot, route)
        route.depot = subproblem.depot
