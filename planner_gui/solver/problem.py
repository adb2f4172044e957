"""Problems that are made from a problem: its relaxation, and its parts."""

from collections.abc import Sequence

import numpy as np

from planner_gui.duties.duty import Blocked
from planner_gui.solver.kernels.records import (
    INT,
    LAW,
    NEVER,
    NONE,
    QUICKEST,
    TURN_IN,
    TURN_OUT,
    WASH_ONLY,
    Array,
    ProblemData,
)
from planner_gui.solver.reach import compatible_loads

NEVER_BLOCKED = (NEVER, NEVER, 0)  # ends each place's intervals


def blocked_array(by_place: Sequence[Blocked], room: int = 0) -> Array:
    """A problem's `blocked`, with room for so many more intervals at each place."""
    most = max(map(len, by_place), default=0)
    array = np.full((len(by_place), most + 1 + room, len(NEVER_BLOCKED)), NEVER_BLOCKED, INT)
    for place, intervals in enumerate(by_place):
        if intervals:
            array[place, : len(intervals)] = intervals
    return array


def with_compatible(data: ProblemData) -> ProblemData:
    """The problem with its table of the loads that could share a driver. Raises OutOfTime."""
    return data._replace(compatible=compatible_loads(_with_relaxed_rules(data)))


def relaxed(data: ProblemData) -> ProblemData:
    """A problem in which every legal day without relays, however oddly it is written, has a plain counterpart.

    Bare tractors may use every road, and a turn takes no longer than it would with more trailers, so carrying a
    trailer further never helps. Yard work may swap places with a turn, and that of a hauled load may be someone else's.
    Hours, doors, closures, the driving-time law and `duties.limits` are left out.
    """
    for_every_rig = np.stack([data.time[QUICKEST]] * 2)
    return _with_relaxed_rules(data)._replace(time=for_every_rig, rig_kinds=np.minimum(data.rig_kinds, QUICKEST))


def _with_relaxed_rules(data: ProblemData) -> ProblemData:
    """The relaxation but for the roads, whose tables are large."""
    turns = data.turns.copy()
    for configuration in range(WASH_ONLY):
        turns[..., configuration] = data.turns[..., configuration:WASH_ONLY].min(axis=2)

    depots = data.depots.copy()
    depots["open_for"] = 0
    depots["has_limits"] = 0

    loads = data.loads.copy()
    longest_turns = data.turns.max(axis=2)[loads["origin"]]
    longest_in = longest_turns[:, TURN_IN]
    longest_out = longest_turns[:, TURN_OUT]
    is_hauled = loads["size"] > 0
    loads["eavl"] += np.where(is_hauled, np.maximum(0, loads["yard"] - longest_out), -longest_out)
    loads["larr"] += np.where(is_hauled, 0, longest_in)
    loads["yard"][is_hauled] = NONE

    never_blocked = blocked_array([()] * len(turns))
    return data._replace(turns=turns, loads=loads, depots=depots, blocked=never_blocked, law=np.zeros(1, LAW))


def depots_left(data: ProblemData, drivers_elsewhere: Array) -> Array:
    """The depots, with the limits on drivers that other routes leave."""
    depots = data.depots.copy()
    depots["min_drivers"] = np.maximum(0, depots["min_drivers"] - drivers_elsewhere)
    depots["max_drivers"] -= drivers_elsewhere
    return depots


def part_of(data: ProblemData, loads: list[int], drivers_elsewhere: Array) -> ProblemData:
    """The same problem with only these loads, and the drivers that other routes leave at each depot."""
    part = data._replace(loads=data.loads[loads], depots=depots_left(data, drivers_elsewhere))
    if len(data.compatible) < len(data.loads):
        return with_compatible(part)
    return part._replace(compatible=data.compatible[np.ix_(loads, loads)])
