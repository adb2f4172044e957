"""Which two loads one duty could have, and which could ride together. It is worked out once, for every pair."""

import numpy as np

from planner_gui.solver.kernels.events import drop_of, is_drop, load_of, take_of
from planner_gui.solver.kernels.jit import jit_entry, jit_inline
from planner_gui.solver.kernels.records import (
    JOINS_DOUBLE,
    NEVER,
    QUICKEST,
    SHARES_DRIVER,
    TURN_IN,
    TURN_OUT,
    Array,
    ProblemData,
)

# The orders of the events of two loads, 0 and 1, in which load 0 is taken first.
_ONE_AFTER_THE_OTHER = 0
_ORDERS = np.array(
    [
        [take_of(0), drop_of(0), take_of(1), drop_of(1)],
        [take_of(0), take_of(1), drop_of(0), drop_of(1)],
        [take_of(0), take_of(1), drop_of(1), drop_of(0)],
    ]
)


@jit_inline
def _fits(data: ProblemData, first: int, second: int, order: int, spare: Array, row_of: Array) -> bool:
    """Whether the two loads can be served in this order, within their windows and some depot's longest duty."""
    start = data.loads[first].origin
    place = start
    work = 0
    clock = 0
    ready = 0
    latest_start = NEVER
    work_at_arrival = 0
    clock_at_arrival = 0
    trailers = 0
    size = 0
    for event in _ORDERS[order]:
        load = data.loads[first if load_of(event) == 0 else second]
        if is_drop(event) and load.size == 0:
            continue
        target = load.destination if is_drop(event) else load.origin
        if target != place:
            if size > data.capacity:
                return False
            turns = data.turns[place, TURN_OUT, trailers] + data.turns[target, TURN_IN, trailers]
            leg = turns + data.time[QUICKEST, place, target]
            work += leg
            clock = max(clock, ready) + leg
            work_at_arrival = work
            clock_at_arrival = clock
            place = target
            ready = 0
        if is_drop(event):
            if clock_at_arrival > load.larr:
                return False
            latest_start = min(latest_start, load.larr - work_at_arrival)
            trailers -= 1
            size -= load.size
        elif load.size:
            ready = max(ready, load.eavl)
            trailers += 1
            size += load.size
        else:
            work += load.yard
            clock = max(clock, load.eavl) + load.yard
            if clock > load.larr:
                return False
            latest_start = min(latest_start, load.larr - work)
    return max(work, clock - latest_start) <= spare[row_of[start], row_of[place]]


@jit_entry
def fill_compatible(data: ProblemData, spare: Array, row_of: Array, start: int, stop: int) -> None:
    """Fills a relaxed problem's `compatible`, for the pairs that take a load from `start` up to `stop` first.

    `spare` is the most time that any duty has between two places, and `row_of` gives each place's row in it.
    """
    for first in range(start, stop):
        one = data.loads[first]
        longest = 0
        for time in spare[row_of[one.origin]]:
            longest = max(longest, time)
        for second in range(data.loads.shape[0]):
            other = data.loads[second]
            is_too_far = data.time[QUICKEST, one.origin, other.origin] > longest
            if first == second or is_too_far or other.eavl - one.larr > longest:
                continue
            for order in range(len(_ORDERS)):
                if not _fits(data, first, second, order, spare, row_of):
                    continue
                data.compatible[first, second] |= SHARES_DRIVER
                data.compatible[second, first] |= SHARES_DRIVER
                if order != _ONE_AFTER_THE_OTHER:
                    data.compatible[first, second] |= JOINS_DOUBLE
