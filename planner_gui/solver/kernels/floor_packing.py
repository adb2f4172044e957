"""Packs the stacks of one trip of a milk run on the truck's floor. The same trip always gets the same answer.

It is a heuristic: first plain rows, and then corner points with the stacks in several orders.
"""

from typing import NamedTuple

import numpy as np

from planner_gui.solver.kernels.events import is_drop, load_of, take_of
from planner_gui.solver.kernels.floor_placement import (
    EVENT,
    LENGTH,
    LOADED_AT,
    ORDER,
    SOURCE,
    UNLOADED_AT,
    WAYS_IN,
    WAYS_OUT,
    WIDTH,
    X,
    Y,
    place_stack,
    rectangle_of,
    way_blocked,
)
from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline
from planner_gui.solver.kernels.records import (
    BOTH_SIDES,
    FIRST_STACK,
    MAY_TURN,
    MOST_STACKS,
    NONE,
    NUM_STACKS,
    REAR,
    STACK_LENGTH,
    STACK_WIDTH,
    Array,
    MilkRunData,
    Record,
    Scratch,
)
from planner_gui.solver.kernels.rng import splitmix64
from planner_gui.solver.kernels.route_ops import place_of

_SORT_KEY = 2  # the row of the scratch space's `sums`
_FITS = np.uint64(1)  # the lowest bit of an entry in `packed`
_SEEDS_AN_ATTEMPT = 1009  # more than there are stacks
_NOISE_BITS = 20


class PackingParams(NamedTuple):
    """The attempts at one floor. They vary in cycles of different lengths, so that many combinations come up."""

    attempts_for_one_bundle: int = 60  # it has no other way to travel, so it is tried hardest
    plain_attempts: int = 4  # later ones have noise in their order
    size_cycle: int = 4  # once in so many the longest side counts in place of the area, and once forward beats snug
    stay_cycle: int = 3  # once in so many the longest stay comes first, even with both sides open
    weak_stay_cycle: int = 5  # once in so many the stay counts only
    weak_stay_weight: float = 0.03  # this much, beside a size of up to 1
    least_noise_factor: float = 0.3  # each size is multiplied by this,
    noise_range: float = 0.7  # plus a uniform share of this


PARAMS = PackingParams()


@jit_inline
def _move_together(work: Array, one: int, other: int) -> bool:
    return work[LOADED_AT, one] == work[LOADED_AT, other] and work[UNLOADED_AT, one] == work[UNLOADED_AT, other]


@jit
def _pack_in_rows(data: MilkRunData, truck: Record, work: Array, count: int) -> bool:
    """Row after row across the floor. A row's stacks move together, or in two groups, each on a side of its own."""
    row_x = 0
    row_depth = 0
    used_left = 0
    used_right = 0
    left_stack = 0  # one of the row's group on each side
    right_stack = 0
    for stack in range(count):
        size = data.stacks[work[SOURCE, stack]]
        length = size[STACK_LENGTH]
        width = size[STACK_WIDTH]
        if size[MAY_TURN]:
            on_a_floor = (truck.width // width) * (truck.length // length)
            on_a_floor_turned = (truck.width // length) * (truck.length // width)
            if on_a_floor_turned > on_a_floor:
                length, width = width, length

        goes_left = _move_together(work, stack, left_stack)
        may_go_right = truck.access == BOTH_SIDES and (used_right == 0 or _move_together(work, stack, right_stack))
        if used_left + used_right + width > truck.width or not (goes_left or may_go_right):
            row_x += row_depth
            row_depth = 0
            used_left = 0
            used_right = 0
            left_stack = stack
            goes_left = True
        if row_x + length > truck.length or width > truck.width:
            return False
        if truck.access == REAR and not _move_together(work, stack, 0):
            return False

        work[X, stack] = row_x
        work[LENGTH, stack] = length
        work[WIDTH, stack] = width
        row_depth = max(row_depth, length)
        if goes_left:
            work[Y, stack] = used_left
            used_left += width
        else:
            used_right += width
            work[Y, stack] = truck.width - used_right
            right_stack = stack
    return True


@jit
def _has_no_deadlock(work: Array, count: int, stop_row: int, ways_row: int) -> bool:
    """Two stacks that move at one stop may each need the side that the other stands on. This clears `ways_row`."""
    waiting = count
    has_moved = True
    while waiting and has_moved:
        has_moved = False
        for stack in range(count):
            ways = work[ways_row, stack]
            if not ways:
                continue
            for other in range(count):
                if other != stack and work[ways_row, other] and work[stop_row, other] == work[stop_row, stack]:
                    ways &= ~way_blocked(rectangle_of(work, stack), rectangle_of(work, other))
            if ways:
                work[ways_row, stack] = 0
                waiting -= 1
                has_moved = True
    return waiting == 0


@jit
def _pack_at_corners(data: MilkRunData, truck: Record, scratch: Scratch, count: int, attempt: int) -> bool:
    """One attempt: the largest stacks first, or those that stay aboard longest."""
    work = scratch.work
    keys = scratch.sums[_SORT_KEY]
    by_longest_side = attempt % PARAMS.size_cycle == 1
    is_snug = attempt % PARAMS.size_cycle != 2
    stay_weight = 0.0
    if truck.access != BOTH_SIDES or attempt % PARAMS.stay_cycle == 1:
        is_weak = attempt % PARAMS.weak_stay_cycle == PARAMS.weak_stay_cycle - 1
        stay_weight = PARAMS.weak_stay_weight if is_weak else 1.0

    for stack in range(count):
        length = data.stacks[work[SOURCE, stack], STACK_LENGTH]
        width = data.stacks[work[SOURCE, stack], STACK_WIDTH]
        if by_longest_side:
            size = max(length, width) / (truck.length + truck.width)
        else:
            size = length * width / (truck.length * truck.width)
        if attempt >= PARAMS.plain_attempts:
            bits = splitmix64(np.uint64(attempt * _SEEDS_AN_ATTEMPT + stack)) >> np.uint64(64 - _NOISE_BITS)
            size *= PARAMS.least_noise_factor + PARAMS.noise_range * float(bits) / (1 << _NOISE_BITS)
        key = size + (work[UNLOADED_AT, stack] - work[LOADED_AT, stack]) * stay_weight

        at = stack
        while at > 0 and keys[at - 1] < key:
            keys[at] = keys[at - 1]
            work[ORDER, at] = work[ORDER, at - 1]
            at -= 1
        keys[at] = key
        work[ORDER, at] = stack

    for num_placed in range(count):
        if not place_stack(data, truck, work, num_placed, is_snug):
            return False
    if truck.access != BOTH_SIDES:
        return True
    return _has_no_deadlock(work, count, LOADED_AT, WAYS_IN) and _has_no_deadlock(work, count, UNLOADED_AT, WAYS_OUT)


@jit
def pack_trip(data: MilkRunData, route: Record, first: int, last: int, scratch: Scratch, needs_plan: bool) -> int:
    """The number of stacks in the events from `first` up to `last`, or NONE if they do not fit.

    Answers are cached, so only with `needs_plan` is the floor plan sure to be in the scratch space.
    """
    truck = data.depots[route.depot]
    work = scratch.work
    count = 0
    stop = 0
    area = 0.0
    most_area = 0.0
    key = splitmix64(np.uint64(truck.model + 1))
    for index in range(first, last):
        event = route.events[index]
        load = data.loads[load_of(event)]
        before = route.events[max(first, index - 1)]
        unloads_after_loading = is_drop(event) and not is_drop(before)
        is_new_stop = unloads_after_loading or place_of(data.loads, event) != place_of(data.loads, before)
        if is_new_stop:
            stop += 1
        key = splitmix64(key + np.uint64(load.uid << 2 | int(is_new_stop) << 1 | int(is_drop(event))))

        if is_drop(event):
            area -= data.areas[load.uid, truck.model]
            for stack in range(count):
                if work[EVENT, stack] == take_of(load_of(event)):
                    work[UNLOADED_AT, stack] = stop
            continue
        area += data.areas[load.uid, truck.model]
        most_area = max(most_area, area)
        span = data.spans[load.uid, truck.model]
        if count + span[NUM_STACKS] > MOST_STACKS:
            return NONE
        for source in range(span[FIRST_STACK], span[FIRST_STACK] + span[NUM_STACKS]):
            work[SOURCE, count] = source
            work[EVENT, count] = event
            work[LOADED_AT, count] = stop
            count += 1
    if _pack_in_rows(data, truck, work, count):
        return count

    slot = key % np.uint64(data.packed.shape[0])
    key &= ~_FITS
    if data.packed[slot] == key:
        return NONE
    if (data.packed[slot] == key | _FITS and not needs_plan) or scratch.defer_packing[0]:
        return count

    is_one_bundle = last - first == 2
    if is_one_bundle or most_area <= data.fullest * truck.length * truck.width:
        attempts = max(data.attempts, PARAMS.attempts_for_one_bundle) if is_one_bundle else data.attempts
        for attempt in range(attempts):
            if _pack_at_corners(data, truck, scratch, count, attempt):
                data.packed[slot] = key | _FITS
                return count
    data.packed[slot] = key
    return NONE


@jit_entry
def floor_plan(data: MilkRunData, routes: Array, first: int, last: int, scratch: Scratch) -> int:
    """Leaves the floor plan of one trip of the first route in the scratch space."""
    return pack_trip(data, routes[0], first, last, scratch, True)
