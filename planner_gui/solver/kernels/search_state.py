"""The solutions that ruin and recreate works on, and the running value of its objective."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planner_gui.solver.kernels.dispatch import count_visits
from planner_gui.solver.kernels.events import is_drop, load_of
from planner_gui.solver.kernels.insertion import INSERTION
from planner_gui.solver.kernels.jit import jit, jit_inline
from planner_gui.solver.kernels.records import (
    FLOAT,
    INFEASIBLE,
    INT,
    LONG,
    NONE,
    ROUTE,
    Array,
    ProblemData,
    Record,
    record,
)
from planner_gui.solver.kernels.route_ops import copy_route
from planner_gui.solver.kernels.search_params import PARAMS

CURRENT, PREVIOUS, BEST = range(3)  # the first axis of `routes`; PREVIOUS holds those that this step has touched
ADD = 1
REMOVE = -1

_SPARE_ROWS = 8  # beyond two routes for each true load, for relays of many legs
_CACHE_BITS_A_LOAD = 10  # the cache of insertions has about 2 ** this entries for each load
_MOST_CACHE_BITS = 19

# What Python asks of the search.
SETTINGS = record(
    driver_weight=FLOAT,
    temperature=FLOAT,
    penalty_step=FLOAT,  # added, at every step, to the penalty of each unassigned load
    change_weight=FLOAT,  # for each reference route that is given up
    alternative_penalty=FLOAT,  # for each alternative in use
    max_drivers=LONG,
    min_kept=LONG,  # of the reference routes
    max_alternatives=LONG,
    # These are the fields of `params.RuinParams`.
    mean_removed=LONG,
    max_string=LONG,
    drop_rate=FLOAT,
    defer_packing_rate=FLOAT,
)

# What the search keeps count of.
COUNTERS = record(
    value=FLOAT,  # the prices, weights and penalties of the current solution
    best_value=FLOAT,  # without the penalties for unassigned loads
    best_unassigned=LONG,
    num_drivers=LONG,
    num_kept=LONG,
    num_alternatives=LONG,
    num_rows=LONG,  # no route lies beyond this row
    num_touched=LONG,
    num_queued=LONG,
)

# The problem's first loads are the true ones. The rest are parts of alternatives: the legs of a relay, or the load
# with a wider window. A true load is served by itself, or by all the parts of one of its alternatives.
PART = record(
    true_load=INT,
    first=INT,  # from `first` up to `last`: the parts of all a true load's alternatives, or of a part's own
    last=INT,
    reference=INT,  # the reference route that has it, or NONE
)

# Where a load is to be inserted, and the cost of that route afterwards.
POSITION = record(cost=FLOAT, row=LONG, depot=LONG, take=LONG, drop=LONG)


class SearchState(NamedTuple):
    """The current, the previous and the best solution, and all else that lasts from one step to the next."""

    routes: Array  # [CURRENT, PREVIOUS or BEST, row]; a route with no events is a free row
    references: Array  # the duties of the schedule that is replanned, each at the price that it has as written
    parts: Array  # by load
    row_of: Array  # by load; NONE where it is unassigned
    drivers_at: Array  # by depot
    penalties: Array  # by true load, for being unassigned
    singleton_costs: Array  # [load, depot]: the cost of a route with nothing else
    related: Array  # [true load, rank]: the loads that are most like it, itself first
    touched: Array  # the rows that this step has changed
    queue: Array  # the true loads that this step is to insert
    sort_keys: Array  # of the queue
    insertions: Array  # a cache
    positions: Array
    settings: Array
    counters: Array
    visits: Array  # by place, for milk runs


def _parts(num_true_loads: int, alternatives: Sequence[tuple[int, int]]) -> Array:
    parts = np.full(num_true_loads + sum(size for _, size in alternatives), NONE, PART)
    parts["true_load"][:num_true_loads] = np.arange(num_true_loads)
    first = num_true_loads
    for load, size in alternatives:
        last = first + size
        parts["true_load"][first:last] = load
        parts["first"][first:last] = first
        parts["last"][first:last] = last
        if parts["first"][load] == NONE:
            parts["first"][load] = first
        parts["last"][load] = last
        first = last
    return parts


def new_search_state(data: ProblemData, singleton_costs: Array, alternatives: Sequence[tuple[int, int]]) -> SearchState:
    """Each alternative is a true load and a number of parts. The parts are the problem's last loads, in this order."""
    num_loads = len(data.loads)
    num_true_loads = num_loads - sum(size for _, size in alternatives)
    num_rows = min(num_loads, 2 * num_true_loads + _SPARE_ROWS) + 1
    cache_bits = min(_MOST_CACHE_BITS, _CACHE_BITS_A_LOAD + num_loads.bit_length())
    return SearchState(
        routes=np.zeros((3, num_rows), ROUTE),
        references=np.zeros(0, ROUTE),
        parts=_parts(num_true_loads, alternatives),
        row_of=np.zeros(num_loads, INT),
        drivers_at=np.zeros(len(data.depots), INT),
        penalties=np.zeros(num_true_loads),
        singleton_costs=singleton_costs,
        related=np.zeros((num_true_loads, min(num_true_loads, PARAMS.num_related)), INT),
        touched=np.zeros(num_rows, INT),
        queue=np.zeros(num_true_loads, INT),
        sort_keys=np.zeros(num_true_loads),
        insertions=np.zeros(1 << cache_bits, INSERTION),
        positions=np.zeros(2, POSITION),
        settings=np.zeros(1, SETTINGS),
        counters=np.zeros(1, COUNTERS),
        visits=np.zeros(data.time.shape[1], INT),
    )


@jit_inline
def fixed_cost_delta(data: ProblemData, state: SearchState, depot: int, sign: int) -> float:
    """What it adds to the value to ADD or REMOVE a driver. Below its minimum, a domicile pays idle drivers."""
    rules = data.depots[depot]
    others = state.drivers_at[depot] + min(sign, 0)
    if sign == ADD and others >= rules.max_drivers:
        return INFEASIBLE
    if others < rules.min_drivers:
        return sign * -rules.idle_cost
    return sign * state.settings[0].driver_weight


@jit_inline
def _reference_of(state: SearchState, route: Record) -> int:
    """The reference route that is the same as this one, or NONE."""
    number = state.parts[load_of(route.events[0])].reference
    if number != NONE and state.references[number].key == route.key:
        return number
    return NONE


@jit_inline
def disruption_delta(state: SearchState, route: Record) -> float:
    """What any change to the route adds to the value."""
    if _reference_of(state, route) == NONE:
        return 0.0
    if state.counters[0].num_kept <= state.settings[0].min_kept:
        return INFEASIBLE
    return state.settings[0].change_weight


@jit
def account(data: ProblemData, state: SearchState, row: int, sign: int) -> None:
    """Enters a route in the counters with ADD, or takes it out of them with REMOVE."""
    route = state.routes[CURRENT, row]
    if route.count == 0:
        return
    settings = state.settings[0]
    counters = state.counters[0]

    reference = _reference_of(state, route)
    if reference != NONE:
        route.cost = state.references[reference].cost
        counters.num_kept += sign
        counters.value -= sign * settings.change_weight
    counters.value += sign * route.cost + fixed_cost_delta(data, state, route.depot, sign)

    other_drivers = state.drivers_at[route.depot] + min(sign, 0)
    if other_drivers >= data.depots[route.depot].min_drivers:
        counters.num_drivers += sign
    state.drivers_at[route.depot] += sign
    count_visits(data, state.visits, route, sign)

    new_row = row if sign == ADD else NONE
    for event in route.events[: route.count]:
        load = load_of(event)
        part = state.parts[load]
        state.row_of[load] = new_row
        if part.first == load and not is_drop(event):  # an alternative is counted at its first part
            state.row_of[part.true_load] = new_row
            counters.num_alternatives += sign
            counters.value += sign * settings.alternative_penalty


@jit_inline
def is_touched(state: SearchState, row: int) -> bool:
    for other in state.touched[: state.counters[0].num_touched]:  # noqa: SIM110 - Numba has no generator expressions
        if other == row:
            return True
    return False


@jit
def open_for_change(data: ProblemData, state: SearchState, row: int) -> Record:
    """Keeps a copy of the route to go back to, and takes it out of the counters."""
    counters = state.counters[0]
    if not is_touched(state, row):
        state.touched[counters.num_touched] = row
        counters.num_touched += 1
        copy_route(state.routes[CURRENT, row], state.routes[PREVIOUS, row])
    account(data, state, row, REMOVE)
    return state.routes[CURRENT, row]


@jit
def enqueue(state: SearchState, part: int) -> None:
    """Queues the true load of this part, unless it is queued already."""
    counters = state.counters[0]
    load = state.parts[part].true_load
    for other in state.queue[: counters.num_queued]:
        if other == load:
            return
    state.queue[counters.num_queued] = load
    counters.num_queued += 1
