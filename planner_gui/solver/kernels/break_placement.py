"""Places a given number of breaks in a duty whose start is still free, by labelling along its segments.

Windows are on the clock, but breaks count from the start. So a label stands for an interval of starts: for any start s
from `earliest` to `latest`, the time is max(s + elapsed, clock). Work, windows and breaks each move some of those four
numbers. Labels branch wherever a break could fall, and those that another dominates are dropped.

`room` is the most that `elapsed` may be at the present segment, breaks apart, if the duty is to end in time.
"""

from planner_gui.duties.segments import (
    ANY_TIME,
    BLOCKED_FROM,
    BLOCKED_UNTIL,
    IN,
    NEVER,
    NO_DOOR,
    OFF_CENTRE_PENALTY,
    ON_ROAD_PENALTY,
    ONLY_DOORS,
    OUT,
    ROAD,
    SLOT_BITS,
)
from planner_gui.solver.kernels.jit import jit, jit_inline
from planner_gui.solver.kernels.records import MOST_TIMING_LABELS, Array, ProblemData, Record, Scratch

_NO_START = -1  # as a label's `latest`, it makes the label infeasible


@jit_inline
def _branch(
    labels: Array,
    count: int,
    breaks: Array,
    num_breaks: int,
    slot: int,
    segment: Record,
    room: int,
    break_ties: bool,
    may_postpone: bool,
) -> int:
    """Adds the labels that take their next breaks in this slot, and gives the new count.

    An even slot lies before the segment, and an odd one anywhere on the road that was just driven.
    """
    is_on_road = slot & 1 == 1
    road = segment.length if is_on_road else 0
    penalty = 0
    if break_ties and is_on_road:
        penalty = ON_ROAD_PENALTY
    elif break_ties and (segment.kind == ROAD or segment.kind == IN):
        penalty = OFF_CENTRE_PENALTY

    index = 0
    while index < count < MOST_TIMING_LABELS:  # also over the new labels, which may take a further break
        label = labels[index]
        index += 1
        if label.num_breaks == num_breaks:
            continue
        rest = breaks[label.num_breaks]
        elapsed = max(label.elapsed, rest.early)
        earliest = max(label.earliest, label.clock - road - rest.late)
        if label.elapsed - road > rest.late or earliest > label.latest or elapsed > room + rest.total:
            continue
        if may_postpone and segment.kind == OUT and segment.eavl <= label.clock:
            longest_so_far = max(label.elapsed, label.clock - label.earliest)
            if longest_so_far + segment.length <= rest.late:
                continue  # with no wait to fill, the same break on the coming road is as good
        new = labels[count]
        new.elapsed = elapsed + rest.length
        new.clock = label.clock + rest.length
        new.earliest = earliest
        new.latest = label.latest
        new.num_breaks = label.num_breaks + 1
        new.slots = label.slots | (slot << (SLOT_BITS * label.num_breaks))
        new.break_penalty = label.break_penalty + penalty
        count += 1
    return count


@jit_inline
def _dominates(one: Record, other: Record) -> bool:
    return (
        one.num_breaks == other.num_breaks
        and one.elapsed <= other.elapsed
        and one.clock <= other.clock
        and one.earliest <= other.earliest
        and one.latest >= other.latest
        and one.break_penalty <= other.break_penalty
    )


@jit_inline
def _prune(labels: Array, count: int, breaks: Array, num_breaks: int, room: int, due: int) -> int:
    """Keeps the labels that can still finish and that no other dominates, and gives their count."""
    kept = 0
    for index in range(count):
        label = labels[index]
        rest = breaks[label.num_breaks]
        most_elapsed = min(room + rest.total, rest.late if label.num_breaks < num_breaks else NEVER)
        label.earliest = max(label.earliest, label.clock - most_elapsed)
        label.latest = min(label.latest, due - label.elapsed)
        if label.elapsed > most_elapsed or label.earliest > label.latest or label.clock > due:
            continue
        # The same function of the start, in the one form that lets dominance compare field by field.
        label.clock = max(label.clock, label.earliest + label.elapsed)
        label.elapsed = max(label.elapsed, label.clock - label.latest)

        other = 0
        while other < kept and not _dominates(labels[other], label):
            if _dominates(label, labels[other]):
                kept -= 1
                labels[other] = labels[kept]
            else:
                other += 1
        if other == kept:
            labels[kept] = label
            kept += 1
    return kept


@jit
def _wait_for_site(labels: Array, count: int, blocked: Array, segment: Record, room: int) -> int:
    """Splits each label into one for every gap between blocked intervals that it could use. Gives the new count."""
    total = count
    for index in range(count):
        old = labels[index]
        clock = max(old.clock, segment.eavl)
        latest = old.latest
        old.latest = _NO_START  # until its first gap is found
        for number in range(blocked.shape[0]):
            only_doors = blocked[number, ONLY_DOORS]
            if only_doors and segment.door == NO_DOOR:
                continue
            if clock > min(segment.larr, latest + room):
                break
            last_begin = blocked[number, BLOCKED_FROM] - segment.length
            if max(clock, old.earliest + old.elapsed) <= last_begin:
                new = old
                if old.latest >= 0:
                    if total == MOST_TIMING_LABELS:
                        break
                    labels[total] = old
                    new = labels[total]
                    total += 1
                new.clock = clock
                new.latest = min(latest, last_begin - old.elapsed)
                if new.latest == latest:
                    break  # every start fits into this gap
            before_the_door = segment.door if only_doors else 0
            clock = max(clock, blocked[number, BLOCKED_UNTIL] - before_the_door)
    return total


@jit_inline
def place_breaks(
    data: ProblemData,
    scratch: Scratch,
    num_segments: int,
    last_road: int,
    room: int,
    breaks: Array,
    num_breaks: int,
    break_ties: bool,
    closes: int,
) -> int:
    """Carries the first label of the scratch space through the duty. Gives the count of the labels at its end.

    Those with exactly `num_breaks` breaks are timings. Without `break_ties`, slots that can do no better than their
    neighbours are skipped.
    """
    labels = scratch.labels
    count = 1
    is_ever_blocked = data.blocked.shape[1] > 1
    may_postpone = not is_ever_blocked and not break_ties
    leave_by = breaks[num_breaks].leave_by
    for index in range(num_segments):
        segment = scratch.segments[index]
        site = segment.place + scratch.blocked_offset[0]
        may_wait = is_ever_blocked and segment.door != ANY_TIME and data.blocked[site, 0, BLOCKED_FROM] != NEVER

        if break_ties or (segment.kind != ROAD and segment.kind != IN):
            count = _branch(labels, count, breaks, num_breaks, 2 * index, segment, room, break_ties, may_postpone)
        if may_wait:
            count = _wait_for_site(labels, count, data.blocked[site], segment, room + breaks[num_breaks].total)

        for number in range(count):
            label = labels[number]
            if index == last_road:  # to leave any later would make another break due
                label.earliest = max(label.earliest, label.clock - leave_by)
                if label.elapsed > leave_by:
                    label.latest = _NO_START
            label.elapsed += segment.length
            label.clock = max(label.clock, segment.eavl) + segment.length
        room += segment.length

        if segment.kind == ROAD:
            count = _branch(labels, count, breaks, num_breaks, 2 * index + 1, segment, room, break_ties, False)
        if break_ties or may_wait or (segment.kind != OUT and segment.kind != ROAD):
            count = _prune(labels, count, breaks, num_breaks, room, min(segment.larr, closes))
            if count == 0:
                break
    return count
