"""String removal: takes runs of consecutive events off a few routes that lie near each other."""

from planner_gui.solver.kernels.dispatch import evaluate_route, other_depot
from planner_gui.solver.kernels.events import load_of
from planner_gui.solver.kernels.insertion import OTHER_DEPOT
from planner_gui.solver.kernels.jit import jit, jit_inline_ir
from planner_gui.solver.kernels.records import INFEASIBLE, NONE, ProblemData, Scratch
from planner_gui.solver.kernels.rng import uniform
from planner_gui.solver.kernels.route_ops import remove_load, update_key
from planner_gui.solver.kernels.search_params import PARAMS
from planner_gui.solver.kernels.search_state import (
    ADD,
    CURRENT,
    PREVIOUS,
    SearchState,
    account,
    disruption_delta,
    enqueue,
    fixed_cost_delta,
    is_touched,
    open_for_change,
)


@jit
def _reassign_depot(data: ProblemData, state: SearchState, row: int, scratch: Scratch) -> None:
    """Gives what is left of a route the better of its own depot and one other, and enters it in the counters."""
    route = state.routes[CURRENT, row]
    if route.count == 0:
        return
    best_depot = route.depot
    best_cost = INFEASIBLE
    best_value = INFEASIBLE
    for choice in range(2):
        if choice == OTHER_DEPOT:
            route.depot = other_depot(data, route, scratch)
            if route.depot == best_depot:
                break
        fixed_cost = fixed_cost_delta(data, state, route.depot, ADD)
        if fixed_cost == INFEASIBLE:
            continue
        cost = evaluate_route(data, route, scratch, best_value - fixed_cost, False)
        if cost < INFEASIBLE:
            best_depot = route.depot
            best_cost = cost
            best_value = cost + fixed_cost
    route.depot = best_depot
    route.cost = best_cost

    if best_cost == INFEASIBLE:  # what is left may need a road that is closed to a bare tractor
        while route.count:
            load = load_of(route.events[0])
            enqueue(state, load)
            remove_load(route, load)
    update_key(route)
    account(data, state, row, ADD)


@jit_inline_ir
def _remove_string(data: ProblemData, state: SearchState, load: int, scratch: Scratch) -> None:
    """Removes every load that has an event in a string around this load's own. Pinned loads stay."""
    settings = state.settings[0]
    row = state.row_of[load]
    route = open_for_change(data, state, row)
    events = state.routes[PREVIOUS, row].events

    centre = 0
    while state.parts[load_of(events[centre])].true_load != load:
        centre += 1
    if settings.drop_rate and uniform(scratch.rng) < settings.drop_rate:
        taken = load_of(events[centre])
        centre += 1
        while load_of(events[centre]) != taken:
            centre += 1

    length = 1 + int(uniform(scratch.rng) * min(route.count, settings.max_string))
    before_centre = int(uniform(scratch.rng) * length)
    first = max(0, min(centre - before_centre, route.count - length))
    for event in events[first : first + length]:
        removed = load_of(event)
        if data.loads[removed].pinned_to == NONE:
            remove_load(route, removed)
            enqueue(state, removed)
    _reassign_depot(data, state, row, scratch)


@jit_inline_ir
def _remove_other_parts(data: ProblemData, state: SearchState, scratch: Scratch) -> None:
    """An alternative is removed whole. The queue may grow meanwhile."""
    index = 0
    while index < state.counters[0].num_queued:
        parts = state.parts[state.queue[index]]
        for part in range(parts.first, parts.last):
            row = state.row_of[part]
            if row != NONE:
                remove_load(open_for_change(data, state, row), part)
                _reassign_depot(data, state, row, scratch)
        index += 1


@jit_inline_ir
def ruin(data: ProblemData, state: SearchState, scratch: Scratch, num_unassigned: int) -> None:
    """Fills the queue: with a few of the unassigned loads, and with strings around the loads related to a seed."""
    counters = state.counters[0]
    num_loads = state.penalties.shape[0]
    seed = int(uniform(scratch.rng) * num_loads)

    if num_unassigned > 0:
        for load in range(num_loads):
            if state.row_of[load] == NONE and uniform(scratch.rng) * num_unassigned < PARAMS.mean_retried:
                enqueue(state, load)
                counters.value -= state.penalties[load]
    if counters.num_queued > 0 and uniform(scratch.rng) < PARAMS.unassigned_seed_rate:
        seed = state.queue[int(uniform(scratch.rng) * counters.num_queued)]

    spread = state.settings[0].mean_removed - PARAMS.min_removed
    wanted = counters.num_queued + PARAMS.min_removed + int(uniform(scratch.rng) * 2 * spread)
    for load in state.related[seed]:
        if counters.num_queued >= wanted:
            break
        row = state.row_of[load]
        if row == NONE or is_touched(state, row) or uniform(scratch.rng) >= PARAMS.route_rate:
            continue
        if disruption_delta(state, state.routes[CURRENT, row]) < INFEASIBLE:
            _remove_string(data, state, load, scratch)
    _remove_other_parts(data, state, scratch)
