"""What is worked out once for every pair of places, and for every pair of loads."""

import numpy as np

from planner_gui.planning.kernels.compiling import entry, inner
from planner_gui.planning.kernels.shapes import JOINS_DOUBLE, NEVER, SHARES_DRIVER, Array, Night

# With the first load taken first: 0 and 1 take and drop it, 2 and 3 the second.
_ORDERS = np.array([[0, 1, 2, 3], [0, 2, 1, 3], [0, 2, 3, 1]])


@entry
def quickest_paths(time: Array, miles: Array) -> None:
    """Turns direct arcs into quickest paths, in place; ties go to fewer miles."""
    for via in range(time.shape[0]):
        for start in range(time.shape[0]):
            if time[start, via] < NEVER:
                for end in range(time.shape[0]):
                    through = time[start, via] + time[via, end]
                    if through <= time[start, end]:
                        distance = miles[start, via] + miles[via, end]
                        if through < time[start, end] or distance < miles[start, end]:
                            time[start, end], miles[start, end] = through, distance


@inner
def _fits(night: Night, first: int, second: int, order: int, spare: Array) -> bool:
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
            work, clock, place, ready = work + leg, max(clock, ready) + leg, target, 0
            arrival_work, arrival_clock = work, clock
            if size > night.capacity:
                return False
        if step & 1:
            if arrival_clock > load.larr:
                return False
            latest, aboard, size = min(latest, load.larr - arrival_work), aboard - 1, size - load.size
        elif load.size:
            ready, aboard, size = max(ready, load.eavl), aboard + 1, size + load.size
        else:
            work, clock = work + load.yard, max(clock, load.eavl) + load.yard
            latest = min(latest, load.larr - work)
            if clock > load.larr:
                return False
    return max(work, clock - latest) <= spare[start, place]


@entry
def pair_loads(night: Night, spare: Array) -> None:
    """Fills `together` from a relaxed night. `spare` is the most time that a day leaves between two places."""
    for first in range(night.loads.shape[0]):
        for second in range(night.loads.shape[0]):
            if first == second:
                continue
            for order in range(3):
                if _fits(night, first, second, order, spare):
                    night.together[first, second] |= SHARES_DRIVER | (JOINS_DOUBLE if order else 0)
                    night.together[second, first] |= SHARES_DRIVER
