"""The pricing problem of one rig: its cheapest tour, when each loaded trip earns the dual value of its lane.

It is solved by forward labelling, as in solver/kernels/labelling.py, but time is the only resource, and a lane may be
driven again and again. Labels are settled in the order of time, and a rig may wait, so a label is dominated unless it
is the cheapest yet at its place. That is exact, unless a lane's `max_trips` binds.
"""

from planner_gui.solver.kernels.dock_occupancy import first_free_time
from planner_gui.solver.kernels.jit import jit_entry, jit_inline
from planner_gui.solver.kernels.records import FLOAT, INFEASIBLE, INT, LONG, NEVER, NONE, Array, record

RIG = record(home=LONG, opens=LONG, closes=LONG, load_time=LONG, unload_time=LONG)
LANE = record(
    dual_value=FLOAT,  # of one loaded trip of this rig
    origin=INT,
    destination=INT,
    max_trips=INT,  # in one tour, or UNLIMITED_TRIPS
)
# A tour up to some place.
LABEL = record(
    cost=FLOAT,  # less the dual values of its trips
    time=INT,
    place=INT,
    lane=INT,  # of the trip that ends here; NONE after an empty run, and at the start
    parent=INT,
)

UNLIMITED_TRIPS = 1000

# The first axis of `time` and `cost`. LEAST is by the best chain of ways, which no tour can beat.
LOADED, EMPTY, LEAST = range(3)

START = 0  # the label at which every tour begins
OUT_OF_LABELS = -1

_WAY_HOME = -1  # tried before the lanes, as if it were one
_CHEAPER = 1e-9  # by at least this, for a label not to be dominated

# A key in the heap has a label's time above its index.
_INDEX_BITS = 24
_INDEX_MASK = (1 << _INDEX_BITS) - 1


@jit_inline
def _push(heap: Array, size: int, key: int) -> None:
    """Adds a key to a binary heap that has `size` keys before."""
    at = size
    while at:
        parent = (at - 1) >> 1
        if heap[parent] <= key:
            break
        heap[at] = heap[parent]
        at = parent
    heap[at] = key


@jit_inline
def _pop(heap: Array, size: int) -> int:
    """Takes the least key from a binary heap that has `size` keys afterwards."""
    least = heap[0]
    key = heap[size]
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and heap[child + 1] < heap[child]:
            child += 1
        if heap[child] >= key:
            break
        heap[at] = heap[child]
        at = child
    heap[at] = key
    return least


@jit_inline
def _count_trips(labels: Array, last: int, lane: int) -> int:
    """How often the tour up to this label has driven the lane."""
    count = 0
    at = last
    while at != NONE:
        if labels[at].lane == lane:
            count += 1
        at = labels[at].parent
    return count


@jit_entry
def cheapest_tour(
    time: Array, cost: Array, rigs: Array, lanes: Array, blocked: Array, labels: Array, heap: Array, least_costs: Array
) -> int:
    """The label that ends the cheapest tour; START if none costs less than staying at home; or OUT_OF_LABELS.

    `rigs` holds the one rig. `lanes` is not empty, and those of one origin stand together. The last three arrays are
    scratch, and the tour is read from `labels` by their parents. It is one loop, since each function more takes time
    to compile.
    """
    rig = rigs[0]
    start = labels[START]
    start.cost = 0.0
    start.time = rig.opens
    start.place = rig.home
    start.lane = NONE
    start.parent = NONE
    num_labels = 1
    heap[0] = START
    heap_size = 1
    least_costs[:] = INFEASIBLE  # by place, of the labels that are settled
    best_end = START

    while heap_size:
        heap_size -= 1
        index = _pop(heap, heap_size) & _INDEX_MASK
        label = labels[index]
        here = label.place
        if label.cost >= least_costs[here] - _CHEAPER:
            continue
        least_costs[here] = label.cost
        if here == rig.home:
            best_end = index

        may_run_empty = label.lane != NONE or index == START  # never twice in a row
        for number in range(_WAY_HOME, lanes.shape[0]):
            lane = lanes[max(number, 0)]
            if number != _WAY_HOME and lane.origin == here:
                # A loaded trip along the lane.
                place = lane.destination
                new_cost = label.cost + cost[LOADED, here, place] - lane.dual_value
                if new_cost >= least_costs[place] or time[LOADED, here, place] >= NEVER:
                    continue
                if lane.max_trips < UNLIMITED_TRIPS and _count_trips(labels, index, number) >= lane.max_trips:
                    continue
                leaves = first_free_time(blocked[here], label.time, rig.load_time) + rig.load_time
                arrives = leaves + time[LOADED, here, place]
                new_time = first_free_time(blocked[place], arrives, rig.unload_time) + rig.unload_time
                new_lane = number
            elif may_run_empty and (number <= 0 or lane.origin != lanes[number - 1].origin):
                # An empty run home, or to an origin that no lane before this one has.
                place = rig.home if number == _WAY_HOME else lane.origin
                new_cost = label.cost + cost[EMPTY, here, place]
                new_time = label.time + time[EMPTY, here, place]
                new_lane = NONE
            else:
                continue

            if new_cost >= least_costs[place] or new_time + time[LEAST, place, rig.home] > rig.closes:
                continue
            if num_labels == labels.shape[0]:
                return OUT_OF_LABELS
            new = labels[num_labels]
            new.cost = new_cost
            new.time = new_time
            new.place = place
            new.lane = new_lane
            new.parent = index
            _push(heap, heap_size, new_time << _INDEX_BITS | num_labels)
            num_labels += 1
            heap_size += 1
    return best_end
