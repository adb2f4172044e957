"""The working space of the pricing problem, and the preprocessing that comes before each run of it."""

from typing import NamedTuple

import numpy as np

from planner_gui.solver.kernels.jit import jit, jit_inline
from planner_gui.solver.kernels.records import (
    FLOAT,
    INT,
    JOINS_DOUBLE,
    LONG,
    NEVER,
    NONE,
    QUICKEST,
    TURN_IN,
    TURN_OUT,
    Array,
    ProblemData,
    Record,
    record,
)

ELEMENTARY = -1  # as a `memory_size`: no load is ever repeated, but dominance ignores that, and so is not exact
TIME_BUCKETS = 2048

# The rows of `detours` after those for each load aboard.
NO_TRAILER = -1
TWO_TRAILERS = -2

# The settings of one run, and then its results and counters.
SUBPROBLEM = record(
    depot=LONG,
    start=LONG,  # duties start from `start` to `start + width`
    width=LONG,
    price_weight=FLOAT,  # 1 to count the price of a duty, 0 to count duals alone
    memory_size=LONG,  # how many of the latest critical loads may not be taken again, or ELEMENTARY
    tolerance=FLOAT,  # a label is dominated by one that costs up to so much more; 0 is exact
    threshold=FLOAT,  # only duties that cost less are given
    least_cost=FLOAT,  # price less duals, of any duty that was completed
    num_found=LONG,
    overflowed=LONG,  # there was no room for all labels, so the results prove nothing
    work=LONG,  # labels tried
    run=LONG,  # counts the runs, so that the hash table need not be cleared
    num_labels=LONG,
    num_states=LONG,
    num_origins=LONG,
    bucket_shift=LONG,  # a time bucket spans 2 ** this seconds
    has_bounds=LONG,  # whether `completion_bounds` has been filled
    grid_start=LONG,  # the time of their first step
    num_yard_loads=LONG,
)

# The beginning of a duty. Its state is its place and the loads aboard; the other fields are resources and links.
LABEL = record(
    cost=FLOAT,  # price less duals
    memory=LONG,  # the latest critical loads that it has served
    time=INT,
    departure=INT,  # the last one, as far as it makes breaks due
    place=INT,
    first=INT,  # the loads aboard, the higher number first, or NONE
    second=INT,
    breaks=INT,  # its row of `breaks_ahead`
    taken=INT,  # the load that its last extension took, or NONE if that was a drive
    parent=INT,
    next_in_state=INT,
    next_in_bucket=INT,
    must_take=INT,  # it came here without dropping anything, so it has to take a load before it drives on
    slot=INT,  # of its state in the hash table
)

STATE_SLOT = record(
    state=LONG,
    run=INT,  # the slot is free unless this is the present run
    first_extended=INT,  # a list of the undominated labels that have been extended
    newest=LONG,  # the label that was queued last
)

# The breaks that are still ahead in a pattern. Patterns that end alike share their last rows.
BREAKS_AHEAD = record(
    early=INT,  # the first five are those of the next break's BREAK
    late=INT,
    length=INT,
    leave_by=INT,
    end_by=INT,
    total=INT,  # the length of all of them
    after=INT,  # the row once the next is taken, or NONE
    is_whole_pattern=INT,
)

# A place where a load could be taken, and the latest that it is of use to arrive there.
DETOUR = record(place=INT, latest=INT)

# A state of the completion bounds. Those for its steps from `first` to `last` begin at `row`.
BOUND_STATE = record(load=INT, place=INT, first=INT, last=INT, row=INT)

_LABELS_A_SLOT = 8
_ROWS_A_BOUND_STATE = 8


class LabellingState(NamedTuple):
    """All arrays of one thread's pricing problem. The caller sets `subproblem`, `duals` and `is_critical`."""

    subproblem: Array
    duals: Array  # by load
    is_critical: Array  # by load: whether labels remember it

    breaks_ahead: Array
    is_further_on: Array  # [row, row] of `breaks_ahead`: the first is the second, or what is left of it later

    labels: Array
    slots: Array
    buckets: Array  # by time: the first label that waits to be extended
    next_places: Array  # of the label that is being extended

    # From preprocessing.
    latest_take: Array  # by load; NONE if it is of no use in this run
    first_load_at: Array  # by place; `next_load` links the others there
    next_load: Array
    origins: Array  # the places with a load to take
    detours: Array  # [the one load aboard, NO_TRAILER or TWO_TRAILERS, n], the latest first
    num_detours: Array

    # See completion_bounds.py.
    yard_loads: Array
    bound_states: Array
    bound_state_of: Array  # [the load aboard or NO_TRAILER, place]
    completion_bounds: Array  # [row, FREE or MUST_TAKE, row of `breaks_ahead`]


def _breaks_ahead(data: ProblemData) -> Array:
    rows: dict[tuple[int, ...], int] = {}
    whole_patterns = []
    for pattern in data.breaks.tolist():
        num_breaks = sum(early != NEVER for early, *_ in pattern)
        row = NONE
        total = 0
        for early, late, length, _, leave_by, end_by in reversed(pattern[: num_breaks + 1]):
            total += length
            after = row if length else NONE
            row = rows.setdefault((early, late, length, leave_by, end_by, total, after), len(rows))
        whole_patterns.append(row)
    return np.array([(*fields, row in whole_patterns) for fields, row in rows.items()], BREAKS_AHEAD)


def _further_on(breaks_ahead: Array) -> Array:
    is_further_on = np.eye(len(breaks_ahead), dtype=np.uint8)
    for row, after in enumerate(breaks_ahead["after"]):
        if after != NONE:
            is_further_on[:, row] |= is_further_on[:, after]
    return is_further_on


def new_labelling_state(data: ProblemData, max_labels: int, max_bound_rows: int = 0) -> LabellingState:
    """With no rows, it cannot have completion bounds."""
    breaks_ahead = _breaks_ahead(data)
    num_loads = len(data.loads)
    num_places = data.time.shape[1]
    return LabellingState(
        subproblem=np.zeros(1, SUBPROBLEM),
        duals=np.zeros(num_loads),
        is_critical=np.zeros(num_loads, np.uint8),
        breaks_ahead=breaks_ahead,
        is_further_on=_further_on(breaks_ahead),
        labels=np.zeros(max_labels, LABEL),
        slots=np.zeros(max_labels // _LABELS_A_SLOT, STATE_SLOT),
        buckets=np.zeros(TIME_BUCKETS, INT),
        next_places=np.zeros(num_places + 2, INT),
        latest_take=np.zeros(num_loads, INT),
        first_load_at=np.zeros(num_places, INT),
        next_load=np.zeros(num_loads, INT),
        origins=np.zeros(num_places, INT),
        detours=np.zeros((num_loads + 2, min(num_places, num_loads)), DETOUR),
        num_detours=np.zeros(num_loads + 2, INT),
        yard_loads=np.zeros(num_loads, INT),
        bound_states=np.zeros(max_bound_rows // _ROWS_A_BOUND_STATE, BOUND_STATE),
        bound_state_of=np.zeros((num_loads + 1, num_places if max_bound_rows else 0), INT),
        completion_bounds=np.zeros((max_bound_rows, 2, len(breaks_ahead)), np.float32),
    )


@jit_inline
def after_due_breaks(subproblem: Record, breaks_ahead: Array, row: int, departure: int, end: int) -> int:
    """The row that is left after the breaks that are due, in a duty that would end at `end` without them."""
    latest_start = subproblem.start + subproblem.width
    while row != NONE:
        rest = breaks_ahead[row]
        if departure <= latest_start + rest.leave_by and end <= latest_start + rest.end_by:
            break
        end += rest.length
        row = rest.after
    return row


@jit_inline
def _list_detours(data: ProblemData, state: LabellingState, aboard: int) -> None:
    """Lists the places where a tractor could take one more load, with this load or row of `detours` aboard."""
    subproblem = state.subproblem[0]
    loads = data.loads
    time = data.time[QUICKEST]
    has_one_trailer = aboard >= 0
    room = 0
    if aboard == NO_TRAILER:
        room = data.capacity
    elif has_one_trailer:
        room = data.capacity - loads[aboard].size

    detours = state.detours[aboard]
    count = 0
    for place in state.origins[: subproblem.num_origins]:
        latest = -1
        load = state.first_load_at[place]
        while load != NONE:
            if loads[load].size <= room and (not has_one_trailer or data.compatible[aboard, load] & JOINS_DOUBLE):
                latest = max(latest, state.latest_take[load])
            load = state.next_load[load]
        earliest = subproblem.start
        if has_one_trailer:
            trailer = loads[aboard]
            earliest = max(earliest, trailer.eavl) + time[trailer.origin, place]
            latest = min(latest, trailer.larr - time[place, trailer.destination])
        latest -= data.turns[place, TURN_IN, 0]
        if latest < earliest:
            continue
        at = count
        while at > 0 and detours[at - 1].latest < latest:
            detours[at] = detours[at - 1]
            at -= 1
        detours[at].place = place
        detours[at].latest = latest
        count += 1
    state.num_detours[aboard] = count


@jit
def preprocess(data: ProblemData, state: LabellingState) -> None:
    """Finds the loads that these duties could carry with profit, and by when they must be at each one's origin."""
    subproblem = state.subproblem[0]
    depot = data.depots[subproblem.depot]
    time = data.time[QUICKEST]
    latest_end = subproblem.start + subproblem.width + depot.max_day
    state.first_load_at[:] = NONE
    subproblem.num_origins = 0

    for number in range(data.loads.shape[0]):
        load = data.loads[number]
        length = max(load.yard, 0)
        if load.size:
            length += data.turns[load.origin, TURN_OUT, 1] + time[load.origin, load.destination]
            length += data.turns[load.destination, TURN_IN, 1]
        latest_arrival = min(load.larr, latest_end - depot.sign_off - time[load.destination, depot.place])
        earliest_take = max(load.eavl, subproblem.start + time[depot.place, load.origin])
        if state.duals[number] <= 0 or latest_arrival - length < earliest_take:
            state.latest_take[number] = NONE
            continue
        state.latest_take[number] = latest_arrival - length
        if state.first_load_at[load.origin] == NONE:
            state.origins[subproblem.num_origins] = load.origin
            subproblem.num_origins += 1
        state.next_load[number] = state.first_load_at[load.origin]
        state.first_load_at[load.origin] = number

    for aboard in range(TWO_TRAILERS, data.loads.shape[0]):
        if aboard < 0 or state.latest_take[aboard] != NONE:
            _list_detours(data, state, aboard)
