"""What is worked out once for every pair of loads."""

import numpy as np

from planner_gui.solver.kernels.jit import jit_entry, jit_inline
from planner_gui.solver.kernels.records import JOINS_DOUBLE, NEVER, SHARES_DRIVER, Array, ProblemData

# With the first load taken first: 0 and 1 take and drop it, 2 and 3 the second.
_ORDERS = np.array([[0, 1, 2, 3], [0, 2, 1, 3], [0, 2, 3, 1]])


@jit_inline
def _fits(night: ProblemData, first: int, second: int, order: int, spare: Array, index: Array) -> bool:
    start = place = night.loads[first].origin
    work = clock = ready = aboard = size = arrival_work = arrival_clock = 0
    latest = NEVER
    for step in _ORDERS[order]:
        load = night.loads[second if step & 2 else first]
        target = load.destination if step & 1 and load.size else load.origin
        if step & 1 and not load.size:
            continue
        if target != place:
            leg = night.turns[place, 1, aboard] + night.time[1, place, target] + night.turns[target, 0, aboard]
            work = work + leg
            clock = max(clock, ready) + leg
            place = target
            ready = 0
            arrival_work = work
            arrival_clock = clock
            if size > night.capacity:
                return False
        if step & 1:
            if arrival_clock > load.larr:
                return False
            latest = min(latest, load.larr - arrival_work)
            aboard = aboard - 1
            size = size - load.size
        elif load.size:
            ready = max(ready, load.eavl)
            aboard = aboard + 1
            size = size + load.size
        else:
            work = work + load.yard
            clock = max(clock, load.eavl) + load.yard
            latest = min(latest, load.larr - work)
            if clock > load.larr:
                return False
    return max(work, clock - latest) <= spare[index[start], index[place]]


@jit_entry
def pair_loads(night: ProblemData, spare: Array, index: Array, start: int, stop: int) -> None:
    """Fills `together` from a relaxed night, for the pairs that take one of the loads from `start` up to `stop` first.

    `spare` is the most time that a day leaves between two places, and `index` gives their rows in it.
    """
    for first in range(start, stop):
        one = night.loads[first]
        longest = 0
        for time in spare[index[one.origin]]:
            longest = max(longest, time)
        for second in range(night.loads.shape[0]):
            other = night.loads[second]
            is_too_far = night.time[1, one.origin, other.origin] > longest
            if first == second or is_too_far or other.eavl - one.larr > longest:
                continue
            for order in range(3):
                if _fits(night, first, second, order, spare, index):
                    night.together[first, second] |= SHARES_DRIVER | (JOINS_DOUBLE if order else 0)
                    night.together[second, first] |= SHARES_DRIVER
