"""Which doors are in use when, inside the search. To a route, a site with no free door is simply blocked."""

from typing import NamedTuple

import numpy as np

from planner_gui.duties.segments import BLOCKED_FROM, BLOCKED_UNTIL, NEVER, ONLY_DOORS
from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline
from planner_gui.solver.kernels.records import INT, Array, ProblemData

TURN_FIELDS = 3  # a list of turns is their count, and then the place, start and end of each
_TIME, _BY = range(2)  # the last axis of `changes`
RESERVE = 1
RELEASE = -1


class DoorState(NamedTuple):
    """The use of each site's doors as a step function of time. With no `places` it is not in use.

    The problem's `blocked` then has twice the places: first each site's own intervals, then those with its full doors.
    """

    places: Array  # those with docks
    changes: Array  # [place, n]: a time, and by how much the doors in use less the doors there are change then
    num_changes: Array  # by place; 0 where there are no docks
    is_stale: Array  # by place: its blocked intervals have to be worked out again
    turns: Array  # [CURRENT, PREVIOUS or BEST, route]: a list of turns


NO_DOORS = DoorState(
    places=np.zeros(0, INT),
    changes=np.zeros((0, 0, 0), INT),
    num_changes=np.zeros(0, INT),
    is_stale=np.zeros(0, INT),
    turns=np.zeros((0, 0, 0), INT),
)


@jit_inline
def append_turn(turns: Array, place: int, start: int, end: int) -> None:
    at = 1 + TURN_FIELDS * turns[0]
    turns[at] = place
    turns[at + 1] = start
    turns[at + 2] = end
    turns[0] += 1


@jit_inline
def copy_turns(source: Array, target: Array) -> None:
    for index in range(1 + TURN_FIELDS * source[0]):
        target[index] = source[index]


@jit_inline
def first_free_time(blocked: Array, time: int, length: int) -> int:
    """The first time from `time` on at which a site is open, and has a door, for so long."""
    if length == 0:
        return time
    for number in range(blocked.shape[0]):
        if time <= blocked[number, BLOCKED_FROM] - length:
            break
        time = max(time, blocked[number, BLOCKED_UNTIL])
    return time


@jit
def _add_change(changes: Array, count: int, time: int, by: int) -> int:
    """Keeps the changes in the order of time, with none of 0. Gives their new count."""
    at = count
    while changes[at - 1, _TIME] > time:  # the first change lies before every turn
        at -= 1
    if changes[at - 1, _TIME] != time:
        for index in range(count, at, -1):
            changes[index, _TIME] = changes[index - 1, _TIME]
            changes[index, _BY] = changes[index - 1, _BY]
        changes[at, _TIME] = time
        changes[at, _BY] = by
        return count + 1
    changes[at - 1, _BY] += by
    if changes[at - 1, _BY]:
        return count
    for index in range(at, count):
        changes[index - 1, _TIME] = changes[index, _TIME]
        changes[index - 1, _BY] = changes[index, _BY]
    return count - 1


@jit
def change_doors(doors: DoorState, turns: Array, sign: int) -> None:
    """Takes the doors of a route's turns with RESERVE, or gives them up with RELEASE."""
    for at in range(1, TURN_FIELDS * turns[0], TURN_FIELDS):
        place = turns[at]
        count = doors.num_changes[place]
        if count:
            count = _add_change(doors.changes[place], count, turns[at + 1], sign)
            doors.num_changes[place] = _add_change(doors.changes[place], count, turns[at + 2], -sign)
            doors.is_stale[place] = 1


@jit
def refresh_blocked(data: ProblemData, doors: DoorState) -> None:
    """Merges the times with no free door with each site's own blocked intervals."""
    for place in doors.places:
        if not doors.is_stale[place]:
            continue
        doors.is_stale[place] = 0
        own = data.blocked[place]
        merged = data.blocked[place + doors.num_changes.shape[0]]
        changes = doors.changes[place]
        num_merged = 0
        num_copied = 0
        excess = 0  # the doors in use less the doors there are
        was_full = False
        for index in range(doors.num_changes[place] + 1):
            is_end = index == doors.num_changes[place]
            time = NEVER
            if not is_end:
                time = changes[index, _TIME]
                excess += changes[index, _BY]
            is_full = not is_end and excess >= 0
            if was_full and not is_full:
                merged[num_merged - 1, BLOCKED_UNTIL] = time
            if is_end or (is_full and not was_full):
                while own[num_copied, BLOCKED_FROM] < time:
                    for field in range(own.shape[1]):
                        merged[num_merged, field] = own[num_copied, field]
                    num_merged += 1
                    num_copied += 1
                merged[num_merged, BLOCKED_FROM] = time
                merged[num_merged, BLOCKED_UNTIL] = NEVER
                merged[num_merged, ONLY_DOORS] = is_full
                num_merged += 1
            was_full = is_full


@jit_entry
def reserve_doors(doors: DoorState, turns: Array) -> None:
    change_doors(doors, turns, RESERVE)
