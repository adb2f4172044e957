"""What the labelling kernel works on, and what it works out before each run."""

from typing import NamedTuple

import numpy as np

from planner_gui.solver.kernels.jit import jit, jit_inline
from planner_gui.solver.kernels.records import JOINS_DOUBLE, NEVER, Array, ProblemData

_WHOLE = "time left place first second breaks event parent rival queued must_take slot"
STEP = np.dtype(
    [("cost", np.float64), ("recent", np.int64), *((name, np.int32) for name in _WHOLE.split())], align=True
)
SLOT = np.dtype([("state", np.int64), ("run", np.int32), ("head", np.int32), ("newest", np.int64)])
QUEST = np.dtype(
    [
        *((name, np.float64) for name in ("priced", "tolerance", "threshold", "best")),
        *((name, np.int64) for name in ("home", "start", "slack", "memory")),
        *(
            (name, np.int64)
            for name in (
                "run",
                "steps",
                "states",
                "shift",
                "places",
                "overflowed",
                "work",
                "found",
                "hopeful",
                "epoch",
                "jobs",
            )
        ),
    ]
)
# The breaks still ahead: the next one, and the row of those after it. Patterns that end alike share their last rows.
AHEAD = np.dtype(
    [(name, np.int32) for name in ("early", "late", "length", "leave_by", "end_by", "total", "after", "opens")]
)
# A state of the outlook. Its hopes for the steps from `first` to `last` begin at line `line`.
STATE = np.dtype([(name, np.int32) for name in ("load", "place", "first", "last", "line")])
BUCKETS = 2048
NONE = -1


class Maze(NamedTuple):
    """The quest's settings:

    priced     1 to count the price of a day, 0 to count prizes alone
    memory     how many recent loads may not be repeated; -1 for none ever, with a dominance that is not exact
    tolerance  a label is beaten by one that costs up to so much more; 0 is exact
    threshold  only days that cost less than this are given
    """

    quest: Array
    ahead: Array
    no_worse: Array  # [row, row] of `ahead`: the first is what is left of the second
    steps: Array
    slots: Array
    buckets: Array
    take_by: Array  # by load; below 0 if it is of no use in this run
    at_place: Array  # [place]: the first of its loads
    next_load: Array
    places: Array  # those with a load to take
    detours: Array  # [load aboard, or -1 for none, or -2 for two]: a count, then places and their latest useful arrival
    prizes: Array
    watched: Array  # by load: whether `memory` applies to it
    jobs: Array  # the loads that are only yard work
    states: Array
    state_of: Array  # [load aboard or -1, place]
    hopes: Array  # [line, 1 if a load must be taken here, row of `ahead`]; the first line is scratch


def _breaks_ahead(night: ProblemData) -> tuple[Array, Array]:
    """Each row's `total` is the length of all the breaks ahead, and `opens` marks a whole pattern."""
    rows: dict[tuple[int, ...], int] = {}
    openings = []
    for pattern in night.breaks.tolist():
        after = total = 0
        possible = [rest for rest in pattern if rest[0] != NEVER]
        for early, late, length, _, leave_by, end_by in reversed(pattern[: len(possible) + 1]):
            total += length
            after = rows.setdefault(
                (early, late, length, leave_by, end_by, total, after if length else NONE), len(rows)
            )
        openings.append(after)
    ahead = np.array([(*row, index in openings) for row, index in rows.items()], AHEAD)
    no_worse = np.eye(len(rows), dtype=np.uint8)
    for index, after in enumerate(ahead["after"]):
        if after != NONE:
            no_worse[:, index] |= no_worse[:, after]
    return ahead, no_worse


def new_maze(night: ProblemData, room: int, lines: int = 0) -> Maze:
    """`room` is for labels, and `lines` for the outlook."""
    ahead, no_worse = _breaks_ahead(night)
    loads = len(night.loads)
    places = night.time.shape[1]
    return Maze(
        np.zeros(1, QUEST),
        ahead,
        no_worse,
        np.zeros(room, STEP),
        np.zeros(room // 8, SLOT),
        np.zeros(BUCKETS, np.int32),
        np.zeros(loads, np.int32),
        np.zeros(places, np.int32),
        np.zeros(loads, np.int32),
        np.zeros(places, np.int32),
        np.zeros((loads + 2, 2 * min(places, loads) + 1), np.int32),
        np.zeros(loads),
        np.zeros(loads, np.uint8),
        np.zeros(loads, np.int32),
        np.zeros(lines // 8, STATE),
        np.zeros((loads + 1, places if lines else 0), np.int32),
        np.zeros((lines, 2, len(ahead)), np.float32),
    )


@jit_inline
def owed_after(maze: Maze, breaks: int, departure: int, end: int) -> int:
    """What is still ahead after the breaks that are due, in a day that would end at `end` without them."""
    late_start = maze.quest[0].start + maze.quest[0].slack
    while breaks != NONE:
        rest = maze.ahead[breaks]
        if departure <= late_start + rest.leave_by and end <= late_start + rest.end_by:
            break
        end = end + rest.length
        breaks = rest.after
    return breaks


@jit
def survey(night: ProblemData, maze: Maze) -> None:
    """Which loads this day could carry, and by when it must be at each of their places."""
    quest = maze.quest[0]
    loads = night.loads
    time = night.time[1]
    home = night.homes[quest.home]
    maze.at_place[:] = NONE
    quest.places = 0
    for number in range(loads.shape[0]):
        load = loads[number]
        length = max(load.yard, 0)
        if load.size:
            length += night.turns[load.origin, 1, 1] + time[load.origin, load.destination]
            length += night.turns[load.destination, 0, 1]
        home_by = quest.start + quest.slack + home.max_day - home.sign_off - time[load.destination, home.place]
        maze.take_by[number] = min(load.larr, home_by) - length
        if maze.prizes[number] <= 0 or maze.take_by[number] < max(
            load.eavl, quest.start + time[home.place, load.origin]
        ):
            maze.take_by[number] = -1
            continue
        if maze.at_place[load.origin] == NONE:
            maze.places[quest.places] = load.origin
            quest.places += 1
        maze.next_load[number], maze.at_place[load.origin] = maze.at_place[load.origin], number
    for aboard in range(-2, loads.shape[0]):  # -1 is an empty tractor, and -2 a double
        if aboard >= 0 and maze.take_by[aboard] < 0:
            continue
        room = night.capacity if aboard == -1 else 0 if aboard < 0 else night.capacity - loads[aboard].size
        detours = maze.detours[aboard]
        count = 0
        for place in maze.places[: quest.places]:
            latest = -1
            earliest = quest.start
            load = maze.at_place[place]
            if aboard >= 0:
                earliest = max(earliest, loads[aboard].eavl) + time[loads[aboard].origin, place]
            while load != NONE:
                if loads[load].size <= room and (aboard < 0 or night.together[aboard, load] & JOINS_DOUBLE):
                    latest = max(latest, maze.take_by[load])
                load = maze.next_load[load]
            if aboard >= 0:
                latest = min(latest, loads[aboard].larr - time[place, loads[aboard].destination])
            latest -= night.turns[place, 0, 0]
            if latest >= earliest:
                at = 2 * count + 1
                count = count + 1
                while at > 1 and detours[at - 1] < latest:  # the latest first
                    detours[at], detours[at + 1] = detours[at - 2], detours[at - 1]
                    at -= 2
                detours[at] = place
                detours[at + 1] = latest
        detours[0] = count
