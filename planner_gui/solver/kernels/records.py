"""The arrays that kernels work on. Times are seconds; places, loads and depots are indexes."""

from typing import Any, NamedTuple

import numpy as np

from planner_gui.duties.driving_breaks import SEGMENT_ENDS
from planner_gui.duties.limits import DutyLimits
from planner_gui.duties.segments import NEVER
from planner_gui.model.driving_law import Law

__all__ = ["NEVER"]

Array = Any  # kernels index record arrays by attribute, which NumPy's own types do not describe
Record = Any

INT: Any = np.int32
LONG: Any = np.int64
FLOAT = np.float64

INFEASIBLE = 1e18  # the cost of a route that breaks a rule
FULL_DEPOT = 1e12  # the cost of one more driver at a depot with no room; sums of it are not yet INFEASIBLE
NONE = -1  # in place of an index
MOST_EVENTS = 250  # on one route
MOST_TIMING_LABELS = 512  # while one duty is timed
MOST_STACKS = 500  # on one trip of a milk run

# The first axis of `time` and `miles`: the kind of rig. Kinds above these are barred from some roads or sites.
BARE_TRACTOR = 0
QUICKEST = 1  # one trailer that may go anywhere; no rig gets anywhere sooner

# The second axis of `turns`. Its third is the configuration, the number of trailers, and has one entry more.
TURN_IN = 0  # with the wash
TURN_OUT = 1
WASH_ONLY = 3

# The first axis of `rates`.
PER_MILE, PER_SECOND, PER_OVERTIME_SECOND, PER_DRIVER = range(4)

# The bits of `compatible[one, other]`.
SHARES_DRIVER = 1  # one duty could have both loads
JOINS_DOUBLE = 2  # the other could be taken while the one is aboard


def record(**fields: Any) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


def records_of(kind: np.dtype, rows: list[dict[str, Any]]) -> Array:
    """An array of records, each from its fields by name."""
    return np.array([tuple(row[name] for name in kind.names or ()) for row in rows], kind)


LOAD = record(
    origin=INT,
    destination=INT,
    eavl=INT,
    larr=INT,
    size=INT,  # of the tractor's capacity; 0 for a load that is only yard work
    yard=INT,  # the time of its yard work, or NONE
    pinned_to=INT,  # the one depot that may have it, or NONE
    rig=INT,  # 1 for a trailer that may go anywhere, and a higher number for each type that may not
)

# A domicile with its work rules, or one pinned driver.
DEPOT = record(
    idle_cost=FLOAT,  # of a driver with nothing to do, who is paid to make up `min_drivers`
    place=INT,
    min_drivers=INT,
    max_drivers=INT,
    max_day=INT,
    min_day=INT,
    sign_on=INT,  # for a duty that has begun, all its work so far
    sign_off=INT,
    unpaid_break=INT,
    opens=INT,
    open_for=INT,  # 0 for all day
    # Where and when a duty starts, and what it has behind it if it has begun.
    origin=INT,
    earliest=INT,
    latest=INT,
    pattern=INT,  # of breaks, or NONE for any
    breaks_taken=INT,
    breaks_owed=INT,  # taken or due
    max_configuration=INT,
    spell=INT,  # the driving since the last driving break
    has_first_part=INT,  # of a split driving break
    has_limits=INT,  # 0 where none of the following binds
    **dict.fromkeys(DutyLimits._fields, FLOAT),
)

# As `duties.duty.BreakRow` and `duties.duty.Segment`. A segment's `event` is the position of the one it leads to.
BREAK = record(early=INT, late=INT, length=INT, total=INT, leave_by=INT, end_by=INT)
SEGMENT = record(miles=FLOAT, kind=INT, length=INT, eavl=INT, larr=INT, place=INT, event=INT, door=INT)
LAW = record(**dict.fromkeys(Law._fields, INT), applies=INT)

ROUTE = record(
    cost=FLOAT,
    key=np.uint64,  # a hash of the depot and the events
    events=(INT, (MOST_EVENTS,)),  # see events.py
    depot=INT,
    count=INT,  # of events
)

# A duty up to some segment. For any start s from `earliest` to `latest`, the time is max(s + elapsed, clock).
TIMING_LABEL = record(
    slots=LONG,  # where each break fell, SLOT_BITS for each
    elapsed=INT,
    clock=INT,
    earliest=INT,
    latest=INT,
    num_breaks=INT,
    break_penalty=INT,  # for breaks in awkward places; it only breaks ties
)

# The best timing of the duty that was evaluated last.
TIMING = record(cost=FLOAT, rank=LONG, slots=LONG, start=INT, pattern=INT, num_breaks=INT, num_segments=INT)


class ProblemData(NamedTuple):
    """A night of loads to be covered by drivers' duties."""

    time: Array  # [kind of rig, from, to]; NEVER where there is no way
    miles: Array  # the same
    turns: Array  # [place, TURN_IN or TURN_OUT, configuration]
    loads: Array
    depots: Array
    breaks: Array  # [pattern, number of breaks]
    rates: Array  # [PER_MILE and so on, configuration]
    nearest_depots: Array  # [first place, last place, 0 or 1]: the two depots that leave most time between them
    compatible: Array  # [load, load]; empty for a night that is too large for it
    capacity: int
    rig_kinds: Array  # [sum of the loads' rigs, sum of their squares]: the kind of rig. The sums tell two rigs apart.
    blocked: Array  # [place, n]: the intervals in which no turn can be made, in order, and then one that NEVER begins
    law: Array


# The shipments of one supplier and warehouse that travel together: the load of a milk run.
BUNDLE = record(
    weight=FLOAT,
    origin=INT,
    destination=INT,
    eavl=INT,  # opens the window of the pickup
    larr=INT,  # closes the window of the delivery
    size=INT,
    pinned_to=INT,
    pick_by=INT,
    drop_from=INT,
    pick_time=INT,
    drop_time=INT,
    uid=INT,  # stays the same in every part of the problem
)

# A model of truck at its yard: the depot of a milk run.
TRUCK = record(
    idle_cost=FLOAT,
    payload=FLOAT,
    per_mile=FLOAT,
    fixed=FLOAT,
    place=INT,
    min_drivers=INT,
    max_drivers=INT,
    opens=INT,
    closes=INT,
    length=INT,
    width=INT,
    access=INT,  # the sides by which it can be loaded
    model=INT,
)

# The bits of `access`.
LEFT = 1
RIGHT = 2
REAR = 4
BOTH_SIDES = LEFT | RIGHT

BETWEEN_STOPS = 0  # the first axis of a milk run's `time`, besides QUICKEST
FIRST_STACK, NUM_STACKS = range(2)  # the last axis of `spans`
STACK_LENGTH, STACK_WIDTH, MAY_TURN = range(3)  # the last axis of `stacks`


class MilkRunData(NamedTuple):
    """Bundles to be carried by milk runs. It has the fields of ProblemData that the search itself reads."""

    time: Array  # [QUICKEST, from, to]; BETWEEN_STOPS adds the handling, and has NEVER where the order is barred
    miles: Array  # [from, to]
    loads: Array
    depots: Array
    compatible: Array
    blocked: Array
    handling: Array  # by place
    visits: Array  # by place: how many it may have; NEVER for any number
    spans: Array  # [uid, model]: the bundle's stacks. Their number is NONE where the model cannot take it.
    areas: Array  # [uid, model]
    stacks: Array
    packed: Array  # the hashes of trips that were tried, with the answer in the lowest bit
    attempts: int  # of the packer; 0 if nothing has a size
    fullest: float  # the share of a floor above which several bundles are not even tried
    is_plain: bool  # there is nothing but windows and weights to check


# The routes in `Scratch.trials`. Insertion has its own, so that the callers of insertion can keep theirs.
FIRST_TRIAL, SECOND_TRIAL, INSERTION_TIMES, INSERTION_TRIAL = range(4)

_MOST_SEGMENTS = 4 * MOST_EVENTS + 4
_ROWS_OF_WORK = 15  # floor_placement.py and milk_run_route.py name them
_ROWS_OF_SUMS = 3


class Scratch(NamedTuple):
    """One thread's working space."""

    segments: Array
    labels: Array
    timing: Array
    trials: Array
    rng: Array
    halts: Array
    work: Array  # [row, event or stack], for milk runs
    sums: Array  # the same, in floats
    blocked_offset: Array  # added to a place to find its blocked intervals; above 0 while full doors count too
    defer_packing: Array  # above 0 while a floor that has never been tried is taken to fit


def new_scratch(seed: int) -> Scratch:
    return Scratch(
        segments=np.zeros(_MOST_SEGMENTS, SEGMENT),
        labels=np.zeros(MOST_TIMING_LABELS, TIMING_LABEL),
        timing=np.zeros(1, TIMING),
        trials=np.zeros(INSERTION_TRIAL + 1, ROUTE),
        rng=np.random.SeedSequence(abs(seed)).generate_state(1, np.uint64),
        halts=np.zeros(SEGMENT_ENDS + _MOST_SEGMENTS, INT),
        work=np.zeros((_ROWS_OF_WORK, MOST_STACKS), INT),
        sums=np.zeros((_ROWS_OF_SUMS, MOST_STACKS)),
        blocked_offset=np.zeros(1, LONG),
        defer_packing=np.zeros(1, LONG),
    )
