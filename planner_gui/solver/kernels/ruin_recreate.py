"""The steps of ruin and recreate: remove, reinsert, and accept or undo. `solver.lns.ruin_recreate` has the method."""

import math

from planner_gui.solver.kernels.dispatch import evaluate_route, list_turns
from planner_gui.solver.kernels.dock_occupancy import (
    RELEASE,
    RESERVE,
    DoorState,
    change_doors,
    copy_turns,
    refresh_blocked,
)
from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline_ir
from planner_gui.solver.kernels.records import INFEASIBLE, NONE, ProblemData, Scratch
from planner_gui.solver.kernels.recreate import insert, sort_queue
from planner_gui.solver.kernels.rng import uniform
from planner_gui.solver.kernels.route_ops import copy_route, update_key
from planner_gui.solver.kernels.ruin import ruin
from planner_gui.solver.kernels.search_params import PARAMS
from planner_gui.solver.kernels.search_state import ADD, BEST, CURRENT, PREVIOUS, REMOVE, SearchState, account

_ROUNDING = 1e-6


@jit
def _update_incumbent(state: SearchState, doors: DoorState) -> int:
    """Keeps the solution if it is the best so far. Raises the penalties of its unassigned loads, and counts those."""
    counters = state.counters[0]
    penalty_step = state.settings[0].penalty_step
    num_unassigned = 0
    value = counters.value
    for load in range(state.penalties.shape[0]):
        if state.row_of[load] == NONE:
            num_unassigned += 1
            value -= state.penalties[load]
            state.penalties[load] += penalty_step
    counters.value += num_unassigned * penalty_step

    is_cheaper = num_unassigned == counters.best_unassigned and value < counters.best_value - PARAMS.min_improvement
    if num_unassigned < counters.best_unassigned or is_cheaper:
        counters.best_unassigned = num_unassigned
        counters.best_value = value
        for row in range(counters.num_rows):
            copy_route(state.routes[CURRENT, row], state.routes[BEST, row])
            if doors.places.shape[0]:
                copy_turns(doors.turns[CURRENT, row], doors.turns[BEST, row])
    return num_unassigned


@jit_inline_ir
def _find_doors(data: ProblemData, state: SearchState, doors: DoorState, scratch: Scratch, threshold: float) -> bool:
    """Times the touched routes among the others' turns. If that fails or costs too much, the doors are as they were."""
    counters = state.counters[0]
    touched = state.touched[: counters.num_touched]
    for row in touched:
        copy_turns(doors.turns[CURRENT, row], doors.turns[PREVIOUS, row])
        change_doors(doors, doors.turns[CURRENT, row], RELEASE)
        doors.turns[CURRENT, row, 0] = 0

    scratch.blocked_offset[0] = doors.num_changes.shape[0]
    first_to_choose = int(uniform(scratch.rng) * counters.num_touched)
    has_doors = True
    for turn in range(counters.num_touched):
        row = touched[(first_to_choose + turn) % counters.num_touched]
        route = state.routes[CURRENT, row]
        if route.count == 0:
            continue
        refresh_blocked(data, doors)
        cost = evaluate_route(data, route, scratch, route.cost + threshold - counters.value + _ROUNDING, False)
        if cost == INFEASIBLE:
            has_doors = False
            break
        counters.value = counters.value + cost - route.cost
        route.cost = cost
        list_turns(data, route, scratch, doors.turns[CURRENT, row])
        change_doors(doors, doors.turns[CURRENT, row], RESERVE)
    scratch.blocked_offset[0] = 0

    if not has_doors:
        for row in touched:
            change_doors(doors, doors.turns[CURRENT, row], RELEASE)
            copy_turns(doors.turns[PREVIOUS, row], doors.turns[CURRENT, row])
            change_doors(doors, doors.turns[CURRENT, row], RESERVE)
    return has_doors


@jit_inline_ir
def _step(data: ProblemData, state: SearchState, doors: DoorState, scratch: Scratch, num_unassigned: int) -> None:
    settings = state.settings[0]
    counters = state.counters[0]
    value_before = counters.value
    # Annealing's threshold is drawn first, so that insertion can stop as soon as it is passed.
    threshold = value_before - settings.temperature * math.log(1.0 - uniform(scratch.rng))
    defers_packing = settings.defer_packing_rate > 0 and uniform(scratch.rng) < settings.defer_packing_rate
    scratch.defer_packing[0] = defers_packing
    counters.num_touched = 0
    counters.num_queued = 0

    ruin(data, state, scratch, num_unassigned)
    sort_queue(data, state, scratch.rng)
    num_tried = 0
    while num_tried < counters.num_queued and counters.value <= threshold:
        insert(data, state, state.queue[num_tried], scratch, False)
        num_tried += 1

    is_accepted = (
        num_tried == counters.num_queued and counters.value <= threshold and counters.num_kept >= settings.min_kept
    )
    touched = state.touched[: counters.num_touched]
    scratch.defer_packing[0] = 0
    if is_accepted and defers_packing:
        for row in touched:
            route = state.routes[CURRENT, row]
            if route.count and evaluate_route(data, route, scratch, INFEASIBLE, False) == INFEASIBLE:
                is_accepted = False
                break
    if is_accepted and doors.places.shape[0]:
        is_accepted = _find_doors(data, state, doors, scratch, threshold)

    if not is_accepted:
        for row in touched:
            account(data, state, row, REMOVE)
        for row in touched:
            copy_route(state.routes[PREVIOUS, row], state.routes[CURRENT, row])
            account(data, state, row, ADD)
        counters.value = value_before


@jit_inline_ir
def _recount(data: ProblemData, state: SearchState) -> None:
    """Works the counters out afresh from the current routes, which Python may have changed."""
    counters = state.counters[0]
    state.drivers_at[:] = 0
    state.visits[:] = 0
    state.row_of[:] = NONE
    counters.value = 0.0
    counters.num_drivers = 0
    counters.num_kept = 0
    counters.num_alternatives = 0
    for reference in state.references:
        update_key(reference)
    for depot in data.depots:
        counters.num_drivers += depot.min_drivers
    for row in range(counters.num_rows):
        update_key(state.routes[CURRENT, row])
        account(data, state, row, ADD)


@jit_entry
def search(data: ProblemData, state: SearchState, doors: DoorState, scratch: Scratch, num_steps: int) -> None:
    """Takes so many steps or, while penalties rise, stops once every load is assigned.

    With 0 steps it only inserts the queue. That is no kernel of its own, since each would compile insertion anew.
    """
    counters = state.counters[0]
    _recount(data, state)
    if num_steps == 0:
        for load in state.queue[: counters.num_queued]:
            counters.num_touched = 0
            value_before = counters.value
            insert(data, state, load, scratch, True)
            if state.row_of[load] == NONE:
                counters.value = value_before  # all penalties are added below

    for load in range(state.penalties.shape[0]):
        if state.row_of[load] == NONE:
            counters.value += state.penalties[load]
    num_unassigned = _update_incumbent(state, doors)
    for _ in range(num_steps):
        if state.settings[0].penalty_step and num_unassigned == 0:
            break
        _step(data, state, doors, scratch, num_unassigned)
        num_unassigned = _update_incumbent(state, doors)
