"""Lays the columns of a milk run on the truck's floor, so that at every stop each can slide on or off.

x runs from the cab to the rear, and y from the left. The same trip always gets the same answer.
"""

import numpy as np

from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline
from planner_gui.solver.kernels.records import LEFT, MOST_COLUMNS, REAR, RIGHT, Array, MilkRunData, Record, Scratch
from planner_gui.solver.kernels.route_ops import place_of, scramble

# Rows of the bench's work, by column. ON and OFF are the stops at which it comes and goes, and ON_BY and OFF_BY the
# ways that are still free for that.
X, Y, LONG, WIDE, ON, OFF, ON_BY, OFF_BY, SOURCE, EVENT, ORDER = range(11)


@jit_inline
def _in_the_way(
    x: int, y: int, long: int, wide: int, other_x: int, other_y: int, other_long: int, other_wide: int
) -> int:
    """Which way out of the first the other lies in."""
    if x < other_x + other_long and other_x < x + long:
        return LEFT if other_y < y else RIGHT
    return REAR if other_x > x and y < other_y + other_wide and other_y < y + wide else 0


@jit
def _in_rows(night: MilkRunData, truck: Record, work: Array, count: int) -> bool:
    """Row after row across the floor. A row's columns move together, or in two groups, each on a side of its own."""
    x = depth = left = right = first = second = 0
    for column in range(count):
        long = night.columns[work[SOURCE, column], 0]
        wide = night.columns[work[SOURCE, column], 1]
        turns = night.columns[work[SOURCE, column], 2]
        if turns and (truck.width // long) * (truck.length // wide) > (truck.width // wide) * (truck.length // long):
            long, wide = wide, long
        with_first = work[ON, column] == work[ON, first] and work[OFF, column] == work[OFF, first]
        with_second = right == 0 or (work[ON, column] == work[ON, second] and work[OFF, column] == work[OFF, second])
        if left + right + wide > truck.width or not (with_first or (with_second and truck.access == LEFT | RIGHT)):
            x = x + depth
            depth = 0
            left = 0
            right = 0
            first = column
            with_first = True
        is_unlike = work[ON, column] != work[ON, 0] or work[OFF, column] != work[OFF, 0]
        if x + long > truck.length or wide > truck.width or (truck.access == REAR and is_unlike):
            return False
        work[X, column], work[Y, column] = x, left if with_first else truck.width - right - wide
        work[LONG, column], work[WIDE, column], depth = long, wide, max(depth, long)
        left, right, second = (left + wide, right, second) if with_first else (left, right + wide, column)
    return True


@jit_inline
def _contact(work: Array, truck: Record, placed: int, column: int, x: int, y: int, long: int, wide: int) -> int:
    """How much of its edge would touch walls and other columns; -1 where it cannot stand."""
    on = work[ON, column]
    off = work[OFF, column]
    on_by = truck.access
    off_by = truck.access
    contact = wide * ((x == 0) + (x + long == truck.length)) + long * ((y == 0) + (y + wide == truck.width))
    for rank in range(placed - 1, -1, -1):
        other = work[ORDER, rank]
        if work[ON, other] >= off or work[OFF, other] <= on:
            continue
        ox = work[X, other]
        oy = work[Y, other]
        olong = work[LONG, other]
        owide = work[WIDE, other]
        along = min(x + long, ox + olong) - max(x, ox)
        across = min(y + wide, oy + owide) - max(y, oy)
        if along > 0 and across > 0:
            return -1
        if along <= 0 and across <= 0:
            continue
        contact += across if along == 0 else along if across == 0 else 0
        mine = _in_the_way(x, y, long, wide, ox, oy, olong, owide)
        theirs = _in_the_way(ox, oy, olong, owide, x, y, long, wide)
        on_by = on_by & ~(mine * (work[ON, other] < on))
        off_by = off_by & ~(mine * (work[OFF, other] > off))
        if not on_by or not off_by:
            return -1
        if (on < work[ON, other] and not work[ON_BY, other] & ~theirs) or (
            off > work[OFF, other] and not work[OFF_BY, other] & ~theirs
        ):
            return -1
    return contact


@jit
def _place(night: MilkRunData, truck: Record, work: Array, placed: int, column: int, snug: bool) -> bool:
    """At a corner of the floor or of another column: where it touches most, or else as far forward as can be."""
    source = work[SOURCE, column]
    best = -1e18
    for turn in range(1 + (night.columns[source, 2] and night.columns[source, 0] != night.columns[source, 1])):
        long = night.columns[source, turn]
        wide = night.columns[source, 1 - turn]
        for spot in range(-2, 7 * placed):
            other = work[ORDER, max(spot, 0) // 7]
            kind = spot % 7
            x = 0
            y = 0 if spot == -2 else truck.width - wide
            if spot >= 0:  # behind the other, in four ways; on either side of it; or beside it at the cab
                ox = work[X, other]
                oy = work[Y, other]
                beyond = work[Y, other] + work[WIDE, other]
                x = ox + work[LONG, other] if kind < 4 else ox if kind < 6 else 0
                if kind < 4:
                    y = 0 if kind == 0 else y if kind == 1 else oy if kind == 2 else beyond - wide
                else:
                    y = oy - wide if kind == 5 else beyond
            forward = -(x + (truck.width % wide) * 0.001) / truck.length
            if y < 0 or x + long > truck.length or y + wide > truck.width or (not snug and forward < best - 1e-6):
                continue
            contact = _contact(work, truck, placed, column, x, y, long, wide)
            score = forward * (0.1 if snug else 1) + contact / (2 * (long + wide)) * (1 if snug else 1e-7)
            if contact >= 0 and score > best:
                best = score
                work[X, column] = x
                work[Y, column] = y
                work[LONG, column] = long
                work[WIDE, column] = wide
    if best == -1e18:
        return False
    work[ON_BY, column] = work[OFF_BY, column] = truck.access
    for rank in range(placed):
        for turn in range(2):
            one = column if turn else work[ORDER, rank]
            two = work[ORDER, rank] if turn else column
            if work[ON, one] < work[OFF, two] and work[ON, two] < work[OFF, one]:
                work[ON_BY, one] &= ~(_between(work, one, two) * (work[ON, two] < work[ON, one]))
                work[OFF_BY, one] &= ~(_between(work, one, two) * (work[OFF, two] > work[OFF, one]))
    return True


@jit_inline
def _between(work: Array, one: int, two: int) -> int:
    return _in_the_way(
        work[X, one],
        work[Y, one],
        work[LONG, one],
        work[WIDE, one],
        work[X, two],
        work[Y, two],
        work[LONG, two],
        work[WIDE, two],
    )


@jit
def _no_deadlock(work: Array, count: int, stops: int, ways: int) -> bool:
    """Two columns that move at one stop may each need the side that the other stands on."""
    left = count
    moved = True
    while left and moved:
        moved = False
        for one in range(count):
            free = work[ways, one]
            for two in range(count if free else 0):
                if work[ways, two] and work[stops, two] == work[stops, one] and two != one:
                    free &= ~_between(work, one, two)
            if free:
                work[ways, one], left, moved = 0, left - 1, True
    return left == 0


@jit
def _attempt(night: MilkRunData, truck: Record, bench: Scratch, count: int, attempt: int) -> bool:
    """The largest first, or those that stay longest; after the first few attempts, with some chance in the order."""
    work = bench.work
    keys = bench.sums[2]
    for column in range(count):
        long = night.columns[work[SOURCE, column], 0]
        wide = night.columns[work[SOURCE, column], 1]
        size = (
            long * wide / (truck.length * truck.width)
            if attempt % 4 != 1
            else max(long, wide) / (truck.length + truck.width)
        )
        if attempt > 3:
            size *= 0.3 + 0.7 * float(scramble(np.uint64(attempt * 1009 + column)) >> np.uint64(44)) / (1 << 20)
        by_stay = truck.access != LEFT | RIGHT or attempt % 3 == 1
        key = size + by_stay * (work[OFF, column] - work[ON, column]) * (0.03 if attempt % 5 == 4 else 1)
        at = column
        while at and keys[at - 1] < key:
            keys[at], work[ORDER, at] = keys[at - 1], work[ORDER, at - 1]
            at -= 1
        keys[at] = key
        work[ORDER, at] = column
    for placed in range(count):
        if not _place(night, truck, work, placed, work[ORDER, placed], attempt % 4 != 2):
            return False
    return truck.access != LEFT | RIGHT or (
        _no_deadlock(work, count, ON, ON_BY) and _no_deadlock(work, count, OFF, OFF_BY)
    )


@jit
def stow_trip(night: MilkRunData, route: Record, first: int, last: int, bench: Scratch, in_full: bool) -> int:
    """For the events between two times that the truck is empty: the count of columns, or -1 if they do not fit.

    Only `in_full` is the floor plan sure to be on the bench.
    """
    truck = night.homes[route.home]
    work = bench.work
    count = 0
    stop = 0
    area = 0.0
    fullest = 0.0
    key = scramble(np.uint64(truck.model + 1))
    for index in range(first, last):
        event = route.events[index]
        load = night.loads[event >> 1]
        before = route.events[max(first, index - 1)]
        # To unload after loading is a stop of its own.
        is_new = place_of(night.loads, event) != place_of(night.loads, before) or event & 1 > before & 1
        stop = stop + is_new
        span = night.spans[load.uid, truck.model]
        key = scramble(key + np.uint64(4 * load.uid + 2 * is_new + (event & 1)))
        area += night.areas[load.uid, truck.model] * (1 - 2 * (event & 1))
        fullest = max(fullest, area)
        for column in range(count if event & 1 else 0):
            work[OFF, column] = stop if work[EVENT, column] == event - 1 else work[OFF, column]
        if not event & 1 and count + span[1] > MOST_COLUMNS:
            return -1
        for source in range(span[0], span[0] + (0 if event & 1 else span[1])):
            work[SOURCE, count] = source
            work[EVENT, count] = event
            work[ON, count] = stop
            count += 1
    if _in_rows(night, truck, work, count):
        return count
    slot = key % np.uint64(night.packed.shape[0])
    key = key & ~np.uint64(1)
    known = night.packed[slot]
    if known & ~np.uint64(1) == key and not (in_full and known & np.uint64(1)):
        return count if known & np.uint64(1) else -1
    is_alone = last - first == 2
    if bench.hopes[0]:
        return count
    if fullest <= night.fullest * truck.length * truck.width or is_alone:
        for attempt in range(max(night.attempts, 60 * is_alone)):
            if _attempt(night, truck, bench, count, attempt):
                night.packed[slot] = key | np.uint64(1)
                return count
    night.packed[slot] = key
    return -1


@jit_entry
def floor_plan(night: MilkRunData, routes: Array, first: int, last: int, bench: Scratch) -> int:
    return stow_trip(night, routes[0], first, last, bench, True)
