"""The diary of the doors inside the search. A step stands only if every route that it changed still finds its doors."""

from typing import NamedTuple

import numpy as np

from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline
from planner_gui.solver.kernels.records import NEVER, Array, ProblemData


class Doors(NamedTuple):
    """With no `places` it is not in use. The gates that it writes follow those of the night's own places."""

    places: Array  # those with docks
    changes: Array  # [place, n]: a time, and by how much the doors in use less the doors there are change then
    counts: Array  # of changes, by place; 0 where there are no docks
    stale: Array
    turns: Array  # [NOW, BEFORE or BEST, row]: a count, and then the place, start and end of each


NO_DOORS = Doors(*(np.zeros((0,) * dimensions, np.int32) for dimensions in (1, 3, 1, 1, 3)))


@jit_inline
def copy_turns(source: Array, target: Array) -> None:
    for index in range(1 + 3 * source[0]):
        target[index] = source[index]


@jit
def _change(changes: Array, count: int, time: int, by: int) -> int:
    at = count
    while changes[at - 1, 0] > time:
        at -= 1
    if changes[at - 1, 0] != time:
        for index in range(count, at, -1):
            changes[index, 0], changes[index, 1] = changes[index - 1, 0], changes[index - 1, 1]
        changes[at, 0] = time
        changes[at, 1] = by
        return count + 1
    changes[at - 1, 1] += by
    if changes[at - 1, 1]:
        return count
    for index in range(at, count):
        changes[index - 1, 0], changes[index - 1, 1] = changes[index, 0], changes[index, 1]
    return count - 1


@jit
def enter(doors: Doors, turns: Array, by: int) -> None:
    """Takes the doors of a route (1), or gives them up (-1)."""
    for at in range(1, 3 * turns[0], 3):
        place = turns[at]
        if doors.counts[place]:
            count = _change(doors.changes[place], doors.counts[place], turns[at + 1], by)
            doors.counts[place] = _change(doors.changes[place], count, turns[at + 2], -by)
            doors.stale[place] = 1


@jit
def refresh(night: ProblemData, doors: Doors) -> None:
    """Merges the times with no free door into each site's own gates."""
    for place in doors.places:
        if not doors.stale[place]:
            continue
        own = night.gates[place]
        gates = night.gates[place + doors.counts.shape[0]]
        changes = doors.changes[place]
        count = taken = level = doors.stale[place] = 0
        for index in range(doors.counts[place] + 1):
            is_end = index == doors.counts[place]
            time = NEVER if is_end else changes[index, 0]
            was_full = level >= 0 and index > 0
            level += 0 if is_end else changes[index, 1]
            if was_full and (level < 0 or is_end):
                gates[count - 1, 1] = time
            if is_end or (level >= 0 and not was_full):
                while own[taken, 0] < time:
                    gates[count, 0], gates[count, 1], gates[count, 2] = own[taken, 0], own[taken, 1], own[taken, 2]
                    count = count + 1
                    taken = taken + 1
                gates[count, 0], gates[count, 1], gates[count, 2] = time, NEVER, not is_end
                count += 1


@jit_entry
def enter_route(doors: Doors, turns: Array) -> None:
    enter(doors, turns, 1)


@jit_inline
def door_from(gates: Array, time: int, length: int) -> int:
    """The first time at which the site is open, and has a door, for so long."""
    for number in range(gates.shape[0] if length else 0):
        if time <= gates[number, 0] - length:
            break
        time = max(time, gates[number, 1])
    return time
