"""Drives a duty from a given start under the driving-time law, and says where it halts.

Driving breaks come as late as the law allows. The kernels compile these very functions and editing calls them as they
are, so they keep to what Numba can do.
"""

from typing import Any

from planner_gui.duties.segments import (
    ANY_TIME,
    BLOCKED_FROM,
    BLOCKED_UNTIL,
    FINISH,
    NEVER,
    NO_DOOR,
    ONLY_DOORS,
    ROAD,
    slot_of,
)

UNLAWFUL = -1
DRIVING_BREAK = -1  # in place of the number of one of the pattern's breaks

# `drive` fills an array: the number of halts, the fields of each, and from SEGMENT_ENDS on the end of each segment.
HALT_FIELDS = 4  # its slot, the driving on that road before it, its break's number, and its length
MOST_HALTS = 40
SEGMENT_ENDS = 1 + HALT_FIELDS * MOST_HALTS

_HALF_WAY_ROUNDING = 180  # seconds: whole in minutes and in hundredths of an hour


def _wait_for_site(blocked: Any, segment: Any, clock: int, length: int) -> int:
    """The wait until the segment's load is ready, its site is open, and it has a door if it needs one."""
    begin = max(clock, segment.eavl)
    for interval in blocked[segment.place]:
        if segment.door == ANY_TIME or begin <= interval[BLOCKED_FROM] - length:
            break
        if not interval[ONLY_DOORS]:
            begin = max(begin, interval[BLOCKED_UNTIL])
        elif segment.door != NO_DOOR:
            begin = max(begin, interval[BLOCKED_UNTIL] - segment.door)
    return begin - clock


def _latest_break(breaks: Any, number: int, num_breaks: int) -> int:
    """How long after the start this break may begin, if the next is to be in time too."""
    if number + 1 < num_breaks:
        return min(breaks[number].late, breaks[number + 1].late - breaks[number].length)
    return breaks[number].late


HELPERS = (slot_of, _wait_for_site, _latest_break)  # which the kernels have to know of


def drive(
    segments: Any,
    count: int,
    blocked: Any,
    breaks: Any,
    num_breaks: int,
    slots: int,
    start: int,
    driver: Any,
    law: Any,
    halts: Any,
) -> int:
    """The duty's end, or UNLAWFUL. `driver` has the fields of `rows.DriverState`.

    The pattern's breaks fall in their slots. Where the law asks for a break sooner, the pattern's next is taken there
    if it may be, and a driving break makes up the rest.
    """
    taken = driver.breaks_taken
    clock = start + driver.sign_on + breaks[taken].total
    spell = driver.spell
    has_first_part = driver.has_first_part > 0
    rested = 0  # without interruption, up to now
    num_halts = 0
    longest_spell = law.spell if law.spell else NEVER
    driving_left = 0
    for index in range(count):
        if segments[index].kind == ROAD:
            driving_left += segments[index].length

    for index in range(count):
        segment = segments[index]
        is_road = segment.kind == ROAD
        present_slot = 2 * index
        done = 0
        while True:  # each round takes one break, or does some of the segment
            rest = breaks[taken]
            slot = slot_of(slots, taken) if taken < num_breaks else NEVER
            is_break_on_this_road = is_road and slot == 2 * index + 1
            needed = min(law.rest, law.second_part) if has_first_part else law.rest
            may_drive = longest_spell if rested >= needed else longest_spell - spell

            # What comes next: a wait, and then either a pause or some work.
            takes_break = False
            wait = 0
            pause = 0
            work = segment.length - done
            if slot <= 2 * index:
                takes_break = True
            elif not is_road:
                wait = _wait_for_site(blocked, segment, clock, work)
            else:
                if present_slot == 2 * index and clock > start + breaks[num_breaks].leave_by:
                    return UNLAWFUL
                present_slot = 2 * index + 1
                work = min(work, may_drive)
                if is_break_on_this_road:
                    latest = _latest_break(breaks, taken, num_breaks)
                    if driving_left <= may_drive:  # the law forces no halt, so the break may come half way
                        half_way = segment.length // (2 * _HALF_WAY_ROUNDING) * _HALF_WAY_ROUNDING
                        latest = min(latest, max(rest.early, clock - start + half_way - done))
                    work = max(0, min(work, start + latest - clock))
                if work == 0 and (done < segment.length or is_break_on_this_road):
                    is_open = taken < num_breaks and clock >= start + rest.early
                    is_its_turn = is_break_on_this_road and (may_drive != 0 or done == segment.length)
                    takes_break = is_open or is_its_turn
                    pause = needed - rested

            number = DRIVING_BREAK
            if takes_break:
                number = taken
                taken += 1
                wait = max(0, start + rest.early - clock)
                pause = rest.length
                if clock + wait > start + rest.late:
                    return UNLAWFUL

            # Whatever the law does not count as rest ends the rest so far.
            works = work != 0 and pause == 0
            if law.work_is_rest:
                rested += wait
                if works and not is_road:
                    rested += work
                ends_rest = works and is_road
            else:
                ends_rest = works or wait != 0
            if ends_rest:
                is_first_part = spell > 0 and 0 < law.first_part <= rested
                has_first_part = rested < needed and (has_first_part or is_first_part)
                if rested >= needed:
                    spell = 0
                rested = 0
            clock += wait

            if pause:
                if num_halts == MOST_HALTS:
                    return UNLAWFUL
                at = 1 + HALT_FIELDS * num_halts
                halts[at] = present_slot
                halts[at + 1] = done
                halts[at + 2] = number
                halts[at + 3] = pause
                num_halts += 1
                clock += pause
                rested += pause
                continue

            clock += work
            done += work
            if is_road:
                spell += work
                driving_left -= work
                if law.window and work and clock > start + law.window:
                    return UNLAWFUL
            if done == segment.length and not is_break_on_this_road:
                break

        if clock > segment.larr:
            return UNLAWFUL
        if segment.kind == FINISH and clock > start + min(driver.max_day, breaks[num_breaks].end_by):
            return UNLAWFUL
        halts[SEGMENT_ENDS + index] = clock
    halts[0] = num_halts
    return clock
