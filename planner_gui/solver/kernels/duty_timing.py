"""Evaluates one duty: whether it is feasible, its cheapest start, and where its breaks go.

Every pattern and number of breaks is tried that could beat the best so far; break_placement.py does each. The result
is exact among duties whose breaks fall on a road, or between the turns and tasks of a stop. Under a driving-time law it
is not: a feasible duty may be missed, but none is called feasible that is not.
"""

from typing import NamedTuple

from planner_gui.duties import driving_breaks, limits
from planner_gui.duties.driving_breaks import SEGMENT_ENDS, UNLAWFUL
from planner_gui.duties.segments import NEVER, ROAD
from planner_gui.model.clock import DAY
from planner_gui.solver.kernels.break_placement import place_breaks
from planner_gui.solver.kernels.dock_occupancy import append_turn
from planner_gui.solver.kernels.duty_layout import Layout, lay_out
from planner_gui.solver.kernels.jit import jit, jit_inline, jit_inline_ir, jit_shared
from planner_gui.solver.kernels.records import (
    INFEASIBLE,
    NONE,
    PER_DRIVER,
    PER_OVERTIME_SECOND,
    PER_SECOND,
    Array,
    ProblemData,
    Record,
    Scratch,
)

_SAME_COST = 1e-9  # costs that differ by less are equal
_TIE_MARGIN = 1e-6  # where ties are broken, a number of breaks is tried if it could come so near to the best
_DAYS_OF_HOURS = 3  # on so many days in a row, the domicile's hours could hold the start
_STARTS_UNDER_LAW = 4  # tried for each label

for _helper in driving_breaks.HELPERS:
    jit_shared(_helper)
_drive = jit(driving_breaks.drive)
_broken_limit = jit(limits.broken_limit)


class _Ending(NamedTuple):
    """What the end of a duty is known to be like, whatever its start."""

    last_road: int  # its segment, or NONE
    work_from_last_road: int
    earliest_end: int


@jit_inline
def wages(rates: Array, depot: Record, configuration: int, length: int, time_on_breaks: int) -> float:
    """The pay for a duty of this length, at the rates of its highest configuration."""
    overtime = max(0, length - min(time_on_breaks, depot.unpaid_break) - depot.min_day)
    guaranteed = depot.min_day * rates[PER_SECOND, configuration]
    return guaranteed + overtime * rates[PER_OVERTIME_SECOND, configuration] + rates[PER_DRIVER, configuration]


@jit_inline
def _propagate_deadlines(segments: Array, count: int) -> _Ending:
    """Carries each larr back to the segments before it."""
    last_road = NONE
    work_from_last_road = 0
    work_from_here = 0
    earliest_end = 0
    for index in range(count - 1, -1, -1):
        segment = segments[index]
        if index + 1 < count:
            following = segments[index + 1]
            segment.larr = min(segment.larr, following.larr - following.length)
        work_from_here += segment.length
        earliest_end = max(earliest_end, segment.eavl + work_from_here)
        if last_road == NONE and segment.kind == ROAD:
            last_road = index
            work_from_last_road = work_from_here
    return _Ending(last_road, work_from_last_road, earliest_end)


@jit
def _lawful_start(
    data: ProblemData, scratch: Scratch, depot: Record, num_segments: int, breaks: Array, label: Record, closes: int
) -> int:
    """A start at which the label keeps the driving-time law, or NONE. Its length then includes the driving breaks.

    Driving breaks take time, so earlier starts are tried too: by a part of a break, by one break, and by two.
    """
    law = data.law[0]
    blocked = data.blocked[scratch.blocked_offset[0] :]
    without_law = max(label.earliest, label.clock - label.elapsed)
    for attempt in range(_STARTS_UNDER_LAW):
        earlier_by = law.second_part if attempt == 1 else law.rest * max(0, attempt - 1)
        start = max(label.earliest, without_law - earlier_by)
        end = _drive(
            scratch.segments, num_segments, blocked, breaks, label.num_breaks, label.slots, start, depot, law,
            scratch.halts,
        )  # fmt: skip
        if end != UNLAWFUL and end <= closes:
            label.elapsed = end - start
            return start
        if start == label.earliest:
            break
    return NONE


@jit_inline_ir
def _try_breaks(
    data: ProblemData,
    scratch: Scratch,
    depot: Record,
    layout: Layout,
    ending: _Ending,
    pattern: int,
    num_breaks: int,
    shortest: int,
    longest: int,
    cutoff: float,
    break_ties: bool,
) -> None:
    """Improves the scratch space's timing, if it can, by one with these breaks and a length of at most `longest`."""
    breaks = data.breaks[pattern]
    time_on_breaks = breaks[num_breaks].total
    timing = scratch.timing[0]
    first = scratch.labels[0]
    earliest = max(depot.earliest, ending.earliest_end - longest)
    room = longest - layout.work - time_on_breaks + depot.sign_on
    opens = earliest - (earliest - depot.opens) % DAY
    closes = NEVER
    num_days = _DAYS_OF_HOURS if depot.open_for else 1

    for _ in range(num_days):
        first.elapsed = depot.sign_on + breaks[depot.breaks_taken].total
        first.clock = depot.earliest + first.elapsed
        first.earliest = earliest
        first.latest = depot.latest
        first.num_breaks = depot.breaks_taken
        first.break_penalty = 0
        first.slots = 0
        if data.blocked.shape[1] > 1:  # hours come round, so a start that is a day later gains nothing
            first.latest = min(depot.latest, max(earliest, ending.earliest_end) + DAY)
        if depot.open_for:
            first.earliest = max(earliest, opens)
            closes = opens + depot.open_for
            opens += DAY
            if first.earliest > min(first.latest, closes - shortest, scratch.segments[0].larr):
                continue

        num_labels = place_breaks(
            data, scratch, layout.num_segments, ending.last_road, room, breaks, num_breaks, break_ties, closes
        )
        for number in range(num_labels):
            label = scratch.labels[number]
            if label.num_breaks != num_breaks:
                continue
            start = max(label.earliest, label.clock - label.elapsed)
            if data.law[0].applies:
                start = _lawful_start(data, scratch, depot, layout.num_segments, breaks, label, closes)
            if start < 0:
                continue
            pay = wages(data.rates, depot, layout.max_configuration, label.elapsed, time_on_breaks)
            cost = layout.mileage_cost + pay
            rank = label.break_penalty * NEVER + label.elapsed
            is_cheaper = cost < timing.cost - _SAME_COST
            wins_the_tie = cost < timing.cost + _SAME_COST and rank < timing.rank
            if cost < cutoff and (is_cheaper or wins_the_tie):
                timing.cost = cost
                timing.rank = rank
                timing.start = start
                timing.pattern = pattern
                timing.num_breaks = num_breaks
                timing.slots = label.slots
                timing.num_segments = layout.num_segments


@jit
def evaluate_route(data: ProblemData, route: Record, scratch: Scratch, cutoff: float, break_ties: bool) -> float:
    """The least cost of the duty; INFEASIBLE if it has no legal timing that costs less than `cutoff`.

    With `break_ties`, of equal costs the one wins whose breaks are at stops, and then the shorter. The timing is left
    in the scratch space.
    """
    layout = lay_out(data, route, scratch.segments)
    if layout.num_segments == 0:
        return INFEASIBLE
    depot = data.depots[route.depot]
    if depot.has_limits and _broken_limit(scratch.segments, layout.num_segments, depot) != limits.NONE_BROKEN:
        return INFEASIBLE
    ending = _propagate_deadlines(scratch.segments, layout.num_segments)
    work_before_last_road = layout.work - ending.work_from_last_road
    overtime_rate = data.rates[PER_OVERTIME_SECOND, layout.max_configuration]
    timing = scratch.timing[0]
    timing.cost = INFEASIBLE
    timing.rank = 0

    for pattern in range(data.breaks.shape[0]):
        if depot.pattern != NONE and pattern != depot.pattern:
            continue
        breaks = data.breaks[pattern]
        shortest = layout.shortest
        for num_breaks in range(depot.breaks_owed, breaks.shape[0]):
            row = breaks[num_breaks]
            if num_breaks > 0:
                last_break = breaks[num_breaks - 1]
                if last_break.early == NEVER:
                    break
                shortest = max(shortest, layout.work + row.total, last_break.early + last_break.length)
            longest = min(depot.max_day, row.end_by)
            if shortest > longest or (ending.last_road != NONE and work_before_last_road > row.leave_by):
                continue

            least_cost = layout.mileage_cost + wages(data.rates, depot, layout.max_configuration, shortest, row.total)
            to_beat = timing.cost + _TIE_MARGIN if break_ties else timing.cost - _SAME_COST
            margin = min(cutoff, to_beat) - least_cost
            if margin <= 0:
                continue
            if margin < overtime_rate * longest:  # a longer duty would cost too much in overtime
                paid_anyway = max(shortest, depot.min_day + min(row.total, depot.unpaid_break))
                longest = min(longest, paid_anyway + int(margin / overtime_rate) + 1)
            _try_breaks(
                data, scratch, depot, layout, ending, pattern, num_breaks, shortest, longest, cutoff, break_ties
            )
    return timing.cost


@jit
def list_turns(data: ProblemData, route: Record, scratch: Scratch, turns: Array) -> None:
    """Fills `turns` with the times at doors of the route that was evaluated last."""
    timing = scratch.timing[0]
    blocked = data.blocked[scratch.blocked_offset[0] :]
    breaks = data.breaks[timing.pattern]
    _drive(
        scratch.segments, timing.num_segments, blocked, breaks, timing.num_breaks, timing.slots, timing.start,
        data.depots[route.depot], data.law[0], scratch.halts,
    )  # fmt: skip
    turns[0] = 0
    for index in range(timing.num_segments):
        segment = scratch.segments[index]
        end = scratch.halts[SEGMENT_ENDS + index]
        if segment.door >= 0:
            append_turn(turns, segment.place, end - segment.length + segment.door, end)
