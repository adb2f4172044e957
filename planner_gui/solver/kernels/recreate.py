"""Greedy insertion with blinks: each load goes where it adds least, but now and then a route is overlooked."""

from planner_gui.solver.kernels.dispatch import best_insertion, may_join
from planner_gui.solver.kernels.insertion import OTHER_DEPOT
from planner_gui.solver.kernels.jit import jit, jit_inline_ir
from planner_gui.solver.kernels.records import FIRST_TRIAL, INFEASIBLE, QUICKEST, Array, ProblemData, Record, Scratch
from planner_gui.solver.kernels.rng import uniform
from planner_gui.solver.kernels.route_ops import copy_route, update_key, with_load
from planner_gui.solver.kernels.search_params import PARAMS
from planner_gui.solver.kernels.search_state import (
    ADD,
    CURRENT,
    REMOVE,
    SearchState,
    account,
    disruption_delta,
    fixed_cost_delta,
    open_for_change,
)

_NO_POSITION = INFEASIBLE / 2  # below every difference that has an infeasible cost in it


@jit
def _best_position(
    data: ProblemData, state: SearchState, load: int, scratch: Scratch, blink_rate: float, position: Record
) -> float:
    """The least that the load adds to the value, on any route or a new one; or _NO_POSITION. Sets `position`."""
    counters = state.counters[0]
    routes = state.routes[CURRENT]
    best_delta = _NO_POSITION
    free_row = counters.num_rows

    for row in range(counters.num_rows):
        route = routes[row]
        if route.count == 0:
            free_row = row
            continue
        if not may_join(data, state.visits, route, load) or uniform(scratch.rng) < blink_rate:
            continue
        disruption = disruption_delta(state, route)
        if disruption == INFEASIBLE:
            continue
        cutoff = best_delta + route.cost - disruption
        insertion = best_insertion(data, route, load, scratch, state.insertions, cutoff)
        for choice in range(2):
            delta = insertion.cost[choice] - route.cost + disruption
            depot = route.depot
            if choice == OTHER_DEPOT and delta < _NO_POSITION:
                depot = insertion.depot
                delta += fixed_cost_delta(data, state, depot, ADD) + fixed_cost_delta(data, state, route.depot, REMOVE)
            if delta < best_delta:
                best_delta = delta
                position.row = row
                position.depot = depot
                position.take = insertion.take[choice]
                position.drop = insertion.drop[choice]
                position.cost = insertion.cost[choice]

    if free_row == routes.shape[0] or not may_join(data, state.visits, routes[free_row], load):
        return best_delta
    may_add_driver = counters.num_drivers < state.settings[0].max_drivers
    for depot in range(data.depots.shape[0]):
        has_idle_driver = state.drivers_at[depot] < data.depots[depot].min_drivers
        if may_add_driver or has_idle_driver:
            delta = state.singleton_costs[load, depot] + fixed_cost_delta(data, state, depot, ADD)
            if delta < best_delta:
                best_delta = delta
                position.row = free_row
                position.depot = depot
                position.take = 0
                position.drop = 0
                position.cost = state.singleton_costs[load, depot]
    return best_delta


@jit
def _insert_at(data: ProblemData, state: SearchState, load: int, scratch: Scratch, position: Record) -> None:
    counters = state.counters[0]
    counters.num_rows = max(counters.num_rows, position.row + 1)
    route = open_for_change(data, state, position.row)
    trial = scratch.trials[FIRST_TRIAL]
    with_load(data.loads, route, load, position.take, position.drop, trial)
    trial.depot = position.depot
    trial.cost = position.cost
    update_key(trial)
    copy_route(trial, route)
    account(data, state, position.row, ADD)


@jit_inline_ir
def insert(data: ProblemData, state: SearchState, load: int, scratch: Scratch, is_construction: bool) -> None:
    """Inserts the load or the parts of one of its alternatives, whichever adds less; or else charges its penalty.

    Construction has neither blinks nor alternatives.
    """
    settings = state.settings[0]
    counters = state.counters[0]
    position = state.positions[0]
    blink_rate = 0.0 if is_construction else PARAMS.blink_rate
    best_delta = _best_position(data, state, load, scratch, blink_rate, position)
    chosen = load

    if not is_construction and counters.num_alternatives < settings.max_alternatives:
        for first in range(state.parts[load].first, state.parts[load].last):
            alternative = state.parts[first]
            if alternative.first != first:
                continue
            delta = settings.alternative_penalty
            for part in range(first, alternative.last):
                if delta < best_delta:
                    delta += _best_position(data, state, part, scratch, blink_rate, state.positions[1])
            if delta < best_delta:
                best_delta = delta
                chosen = first

    if best_delta >= _NO_POSITION:
        counters.value += state.penalties[load]
    elif chosen == load:
        _insert_at(data, state, load, scratch, position)
    else:
        for part in range(chosen, state.parts[chosen].last):
            if _best_position(data, state, part, scratch, 0.0, position) >= _NO_POSITION:
                counters.value = INFEASIBLE  # the part before it took its place, so the step is undone
                break
            _insert_at(data, state, part, scratch, position)


@jit
def sort_queue(data: ProblemData, state: SearchState, rng: Array) -> None:
    """Puts the queue into one of four orders, each with some noise."""
    order = uniform(rng)
    for index in range(state.counters[0].num_queued):
        number = state.queue[index]
        load = data.loads[number]
        haul = data.time[QUICKEST, load.origin, load.destination]
        key = PARAMS.least_noise_factor + uniform(rng)
        if order < PARAMS.longest_first_below:
            key *= -haul * load.size
        elif order < PARAMS.tightest_first_below:
            key *= load.larr - load.eavl - haul
        elif order < PARAMS.most_penalised_first_below:
            key *= -state.penalties[number]

        at = index
        while at > 0 and state.sort_keys[at - 1] > key:
            state.sort_keys[at] = state.sort_keys[at - 1]
            state.queue[at] = state.queue[at - 1]
            at -= 1
        state.sort_keys[at] = key
        state.queue[at] = number
