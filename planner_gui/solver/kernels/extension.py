"""Extends a label of the pricing problem: by taking a load where it is, or by driving to another place."""

from typing import NamedTuple

from planner_gui.solver.kernels.completion_bounds import completion_bound
from planner_gui.solver.kernels.dominance import dominates, forget, is_dominated, remember
from planner_gui.solver.kernels.jit import jit_inline
from planner_gui.solver.kernels.labelling_state import TIME_BUCKETS, LabellingState, after_due_breaks
from planner_gui.solver.kernels.records import (
    LONG,
    NEVER,
    NONE,
    PER_MILE,
    QUICKEST,
    TURN_IN,
    TURN_OUT,
    ProblemData,
    Record,
)

_HASH_MULTIPLIER = 0x9E3779B1
_POOR_HASH_BITS = 8  # the lowest bits of the product


class Extension(NamedTuple):
    """One more piece of work, before breaks are put into it. The first fields are those of the new labels.

    Its integers are all LONG, or else Numba would compile `extend` twice.
    """

    cost: float
    memory: int
    departure: int
    place: int
    first: int
    second: int
    taken: int
    must_take: bool
    ready: int  # it cannot begin sooner
    length: int
    due: int  # nor end later


@jit_inline
def num_trailers(label: Record) -> int:
    if label.first == NONE:
        return 0
    return 1 if label.second == NONE else 2


@jit_inline
def taking(data: ProblemData, state: LabellingState, label: Record, number: int) -> Extension:
    """Does the load's yard work, and hooks it if it is a trailer."""
    load = data.loads[number]
    length = max(load.yard, 0)
    is_trailer = load.size > 0
    return Extension(
        cost=label.cost - state.duals[number],
        memory=label.memory if is_trailer else remember(label.memory, number),
        departure=LONG(label.departure),
        place=LONG(label.place),
        first=max(label.first, number) if is_trailer else label.first,
        second=min(label.first, number) if is_trailer else label.second,
        taken=number,
        must_take=False,
        ready=LONG(load.eavl),
        length=length,
        due=state.latest_take[number] + length,
    )


@jit_inline
def driving(data: ProblemData, state: LabellingState, label: Record, place: int) -> Extension:
    """Turns out, drives to the place, turns in, and drops what belongs there."""
    trailers = num_trailers(label)
    rig = min(trailers, QUICKEST)
    turn_out = data.turns[label.place, TURN_OUT, trailers]
    mileage_cost = (
        state.subproblem[0].price_weight * data.miles[rig, label.place, place] * data.rates[PER_MILE, trailers]
    )

    first = label.first
    second = label.second
    memory = label.memory
    due = NEVER
    has_dropped = False
    if second != NONE and data.loads[second].destination == place:
        due = data.loads[second].larr
        memory = remember(memory, second)
        second = NONE
        has_dropped = True
    if first != NONE and data.loads[first].destination == place:
        due = min(due, data.loads[first].larr)
        memory = remember(memory, first)
        first = second
        second = NONE
        has_dropped = True

    return Extension(
        cost=label.cost + mileage_cost,
        memory=memory,
        departure=label.time + turn_out,
        place=place,
        first=first,
        second=second,
        taken=NONE,
        must_take=not has_dropped,
        ready=0,
        length=turn_out + data.time[rig, label.place, place] + data.turns[place, TURN_IN, trailers],
        due=due,
    )


@jit_inline
def queue_label(data: ProblemData, state: LabellingState) -> None:
    """Queues the label in the first free row, unless a completion bound or dominance rules it out."""
    subproblem = state.subproblem[0]
    labels = state.labels
    slots = state.slots
    new = labels[subproblem.num_labels]
    subproblem.work += 1
    if subproblem.has_bounds and new.cost - completion_bound(data, state, new) >= subproblem.threshold:
        return

    # Its state's slot, by open addressing.
    base = data.loads.shape[0] + 1
    key = (new.place * base + new.first + 1) * base + new.second + 1
    mask = slots.shape[0] - 1
    index = (key * _HASH_MULTIPLIER >> _POOR_HASH_BITS) & mask
    while slots[index].run == subproblem.run and slots[index].state != key:
        index = (index + 1) & mask
    slot = slots[index]
    if subproblem.num_labels + 2 >= labels.shape[0] or 2 * subproblem.num_states >= slots.shape[0]:
        subproblem.overflowed = 1
        return
    if slot.run != subproblem.run:
        slot.run = subproblem.run
        slot.state = key
        slot.first_extended = NONE
        slot.newest = NONE
        subproblem.num_states += 1
    new.slot = index

    # Of the last departure, all that matters is which breaks it makes due. Away from home it is still to come.
    departure = new.departure
    new.departure = 0
    if new.place == data.depots[subproblem.depot].place and new.first == NONE:
        latest_start = subproblem.start + subproblem.width
        row = new.breaks
        while row != NONE and departure > latest_start + state.breaks_ahead[row].leave_by:
            new.departure = latest_start + state.breaks_ahead[row].leave_by + 1
            row = state.breaks_ahead[row].after

    if slot.newest != NONE:
        newest = labels[slot.newest]
        if newest.time <= new.time and dominates(state, newest, new, subproblem.tolerance):
            return
    if is_dominated(state, new):
        return
    bucket = min(TIME_BUCKETS - 1, (new.time - subproblem.start) >> subproblem.bucket_shift)
    new.next_in_bucket = state.buckets[bucket]
    state.buckets[bucket] = subproblem.num_labels
    slot.newest = subproblem.num_labels
    subproblem.num_labels += 1


@jit_inline
def extend(data: ProblemData, state: LabellingState, parent: int, work: Extension) -> None:
    """Queues a label for each number of breaks that can be taken before the end of this work."""
    subproblem = state.subproblem[0]
    depot = data.depots[subproblem.depot]
    time = data.time[QUICKEST]
    breaks_ahead = state.breaks_ahead
    latest_start = subproblem.start + subproblem.width

    # The trailers that are still aboard have to arrive in time, and the driver has to get home.
    due = work.due
    time_to_home = time[work.place, depot.place]
    turn_out = data.turns[work.place, TURN_OUT, 1 if work.second == NONE else 2]
    for aboard in (work.first, work.second):
        if aboard != NONE:
            goal = data.loads[aboard].destination
            leg = turn_out + time[work.place, goal] + data.turns[goal, TURN_IN, 1]
            due = min(due, data.loads[aboard].larr - leg)
            time_to_home = max(time_to_home, leg + time[goal, depot.place])
    must_leave_again = work.place != depot.place or work.first != NONE

    old = state.labels[parent]
    row = old.breaks
    free_from = old.time  # for the next break
    end = max(old.time, work.ready) + work.length
    while end <= due:
        rest = breaks_ahead[row]
        if end <= latest_start + rest.late:  # the next break can still come after this work
            last_departure = end if must_leave_again else work.departure
            earliest_end = end + time_to_home + depot.sign_off
            last_row = after_due_breaks(subproblem, breaks_ahead, row, last_departure, earliest_end)
            time_on_due_breaks = rest.total - breaks_ahead[last_row].total
            if last_row != NONE and earliest_end + time_on_due_breaks <= latest_start + depot.max_day:
                new = state.labels[subproblem.num_labels]
                new.cost = work.cost
                new.memory = forget(data, state, work.memory, work.place, end)
                new.time = end
                new.departure = work.departure
                new.place = work.place
                new.first = work.first
                new.second = work.second
                new.breaks = row
                new.taken = work.taken
                new.parent = parent
                new.must_take = work.must_take
                queue_label(data, state)

        begin = max(free_from, subproblem.start + rest.early)
        if begin > min(end, latest_start + rest.late):
            break
        free_from = begin + rest.length
        if begin < work.ready:  # what of the break falls into the wait for the load costs no time
            end += min(rest.length, max(0, free_from - work.ready))
        else:
            end += rest.length
        row = rest.after
