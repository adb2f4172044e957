"""The most profitable days of one rig of a bottler's fleet, when each loaded trip on a lane earns a prize."""

import numpy as np

from planner_gui.solver.kernels.dock_occupancy import first_free_time
from planner_gui.solver.kernels.jit import jit_entry, jit_inline
from planner_gui.solver.kernels.records import INFEASIBLE, NEVER, Array

LANE = np.dtype([("prize", np.float64), *((name, np.int32) for name in ("origin", "destination", "most"))], align=True)
STOP = np.dtype([("cost", np.float64), *((name, np.int32) for name in ("time", "place", "lane", "parent"))], align=True)
LOADED, EMPTY, LEAST = range(3)


@jit_inline
def _push(heap: Array, size: int, key: int) -> None:
    while size and heap[(size - 1) >> 1] > key:
        heap[size], size = heap[(size - 1) >> 1], (size - 1) >> 1
    heap[size] = key


@jit_inline
def _pop(heap: Array, size: int) -> int:
    """`size` is that after it."""
    top = heap[0]
    key = heap[size]
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1 + (2 * at + 2 < size and heap[2 * at + 2] < heap[2 * at + 1])
        if heap[child] >= key:
            break
        heap[at] = heap[child]
        at = child
    heap[at] = key
    return top


@jit_entry
def cheapest_tours(
    time: Array,
    cost: Array,
    rig: Array,
    lanes: Array,
    gates: Array,
    stops: Array,
    heap: Array,
    least: Array,
    ends: Array,
) -> int:
    """Puts the stops that end a day in `ends`, each cheaper than the one before, and counts them; -1 if out of room.

    `rig` is its home, hours, and times to load and unload. Lanes are in the order of their origins. Stops are settled
    in the order of time, so one is of use only if it is the cheapest yet at its place: exact, unless a `most` binds.
    """
    home = rig[0]
    closes = rig[2]
    count = 1
    size = 1
    found = 0
    stops[0].cost = 0.0
    stops[0].time = rig[1]
    stops[0].place = home
    stops[0].lane = -1
    stops[0].parent = -1
    heap[0] = 0
    least[:] = INFEASIBLE
    while size:
        size -= 1
        index = _pop(heap, size) & 0xFFFFFF
        old = stops[index]
        if old.cost >= least[old.place] - 1e-9:
            continue
        least[old.place] = old.cost
        if old.place == home and index:
            ends[found % ends.shape[0]], found = index, found + 1
        for number in range(-1, lanes.shape[0]):
            lane = lanes[max(number, 0)]
            if number >= 0 and lane.origin == old.place:
                place = lane.destination
                uses = 0
                at = index
                price = old.cost + cost[LOADED, old.place, place] - lane.prize
                while at >= 0 and lane.most < 1000 and price < least[place]:
                    uses = uses + (stops[at].lane == number)
                    at = stops[at].parent
                if uses >= lane.most or price >= least[place] or time[LOADED, old.place, place] >= NEVER:
                    continue
                clock = first_free_time(gates[old.place], old.time, rig[3]) + rig[3] + time[LOADED, old.place, place]
                clock = first_free_time(gates[place], clock, rig[4]) + rig[4]
                kind = number
            elif (old.lane >= 0 or index == 0) and (number <= 0 or lane.origin != lanes[number - 1].origin):
                place = lane.origin if number >= 0 else home
                kind = -1
                price = old.cost + cost[EMPTY, old.place, place]
                clock = old.time + time[EMPTY, old.place, place]
            else:
                continue
            if price < least[place] and clock + time[LEAST, place, home] <= closes:
                if count == stops.shape[0]:
                    return -1
                new = stops[count]
                new.cost = price
                new.time = clock
                new.place = place
                new.lane = kind
                new.parent = index
                _push(heap, size, clock << 24 | count)
                count = count + 1
                size = size + 1
    return found
