"""Places a given number of breaks in a duty. It is the method of the kernel of the same name, in plain Python."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner_gui.duties.duty import Segment
from planner_gui.duties.segments import IN, NEVER, OFF_CENTRE_PENALTY, ON_ROAD_PENALTY, OUT, ROAD
from planner_gui.model.network import Break, Domicile
from planner_gui.model.time_limit import require_time

# elapsed, clock, earliest, latest, break penalty, and the slot of each break so far. For any start s from `earliest` to
# `latest`, the time is max(s + elapsed, clock). It is a plain tuple since very many are made.
Label = tuple[int, int, int, int, int, tuple[int, ...]]

_FEWEST_TO_PRUNE = 3  # labels; fewer are quicker to keep than to compare


class Starts(NamedTuple):
    """When a duty may start, and by when it has to end."""

    first: int
    last: int
    closes: int


def _wait_for_site(labels: list[Label], segment: Segment, max_day: int) -> Iterator[Label]:
    """Splits each label into one for every gap between blocked intervals that it could use."""
    for elapsed, clock, earliest, latest, penalty, slots in labels:
        for first, last in segment.gaps(max(clock, segment.eavl, earliest + elapsed)):
            if first > min(segment.larr, latest + max_day):
                break
            yield elapsed, first, earliest, min(latest, last - elapsed), penalty, slots
            if last - elapsed >= latest:
                break


def _branch(
    labels: list[Label], breaks: tuple[Break, ...], slot: int, road: int, added_penalty: int, next_slot_in: int | None
) -> None:
    """Adds the labels that take their next breaks in this slot, which reaches `road` seconds back.

    A break that would still be early at the next slot is left to that one, which does as well.
    """
    for elapsed, clock, earliest, latest, penalty, slots in labels:  # also over those that are appended
        taken = len(slots)
        if taken == len(breaks):
            continue
        rest = breaks[taken]
        if next_slot_in is not None and max(elapsed, clock - earliest) + next_slot_in < rest.early:
            continue
        free_from = breaks[taken - 1].early + breaks[taken - 1].length if slots else 0
        earliest = max(earliest, clock - road - rest.late)
        if max(elapsed - road, free_from) <= rest.late and earliest <= latest:
            elapsed = max(elapsed, rest.early) + rest.length
            labels.append((elapsed, clock + rest.length, earliest, latest, penalty + added_penalty, (*slots, slot)))


def _undominated(labels: list[Label]) -> list[Label]:
    kept: list[Label] = []
    for label in sorted(labels):  # by `elapsed` first, so that needs no comparing
        _, clock, earliest, latest, penalty, slots = label
        for _, other_clock, other_earliest, other_latest, other_penalty, other_slots in kept:
            is_as_early = other_clock <= clock and other_earliest <= earliest and other_latest >= latest
            if is_as_early and other_penalty <= penalty and len(other_slots) == len(slots):
                break
        else:
            kept.append(label)
    return kept


def _prune(labels: list[Label], most_elapsed: Sequence[int], due: int) -> list[Label]:
    """The labels that can still finish, and that no other dominates. `most_elapsed` is by the breaks taken."""
    feasible = []
    for elapsed, clock, earliest, latest, penalty, slots in labels:
        limit = most_elapsed[len(slots)]
        earliest = max(earliest, clock - limit)
        latest = min(latest, due - elapsed)
        if elapsed <= limit and earliest <= latest and clock <= due:
            feasible.append(
                (max(elapsed, clock - latest), max(clock, earliest + elapsed), earliest, latest, penalty, slots)
            )
    return feasible if len(feasible) < _FEWEST_TO_PRUNE else _undominated(feasible)


def place_breaks(
    segments: Sequence[Segment], home: Domicile, pattern: tuple[Break, ...], num_breaks: int, starts: Starts
) -> list[Label]:
    """The ways through the duty with exactly the first so many breaks of the pattern. Raises OutOfTime."""
    breaks = pattern[:num_breaks]
    leave_by = min((rest.early for rest in pattern[num_breaks:]), default=NEVER)
    longest = min([home.max_day, *(rest.late for rest in pattern[num_breaks:])])
    room = longest - sum(segment.length for segment in segments)  # the most that `elapsed` may be by now
    breaks_ahead = [sum(rest.length for rest in breaks[taken:]) for taken in range(num_breaks + 1)]
    if home.sign_on + breaks_ahead[0] > room:
        return []
    last_road = max((index for index, segment in enumerate(segments) if segment.kind == ROAD), default=None)
    if last_road is not None and home.sign_on + sum(segment.length for segment in segments[:last_road]) > leave_by:
        return []

    first_start = starts.first
    work = 0
    for segment in segments:
        first_start = max(first_start, segment.eavl - work - room)
        work += segment.length
    labels: list[Label] = [(home.sign_on, home.sign_on, first_start, starts.last, 0, ())]
    is_ever_blocked = any(segment.blocked for segment in segments)
    require_time()

    for index, segment in enumerate(segments):
        kind = segment.kind
        length = segment.length
        may_postpone = not is_ever_blocked and segment.eavl == 0 and kind in (OUT, ROAD)
        off_centre = OFF_CENTRE_PENALTY if kind in (ROAD, IN) else 0
        _branch(labels, breaks, 2 * index, 0, off_centre, length if may_postpone else None)
        if segment.blocked:
            labels = list(_wait_for_site(labels, segment, home.max_day))
        if index == last_road:  # to leave any later would make another break due
            labels = [
                (elapsed, clock, max(earliest, clock - leave_by), latest, penalty, slots)
                for elapsed, clock, earliest, latest, penalty, slots in labels
                if elapsed <= leave_by
            ]
        labels = [
            (elapsed + length, max(clock, segment.eavl) + length, earliest, latest, penalty, slots)
            for elapsed, clock, earliest, latest, penalty, slots in labels
        ]
        room += length
        if kind == ROAD:
            _branch(labels, breaks, 2 * index + 1, length, ON_ROAD_PENALTY, 0)

        most_elapsed = [min(room - ahead, rest.late) for ahead, rest in zip(breaks_ahead, breaks, strict=False)]
        most_elapsed.append(min(room, NEVER))
        labels = _prune(labels, most_elapsed, min(segment.larr, starts.closes))
        if not labels:
            break
    return [label for label in labels if len(label[-1]) == num_breaks]
