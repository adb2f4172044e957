"""Heuristic pricing by local search: a route of the master's solution with a load or two taken off, and others put on.

A route's reduced cost is its price, less the duals of its loads, plus its depot's cost.
"""

from planner_gui.solver.kernels.duty_timing import evaluate_route
from planner_gui.solver.kernels.events import is_drop, load_of
from planner_gui.solver.kernels.insertion import OTHER_DEPOT, best_insertion
from planner_gui.solver.kernels.jit import jit, jit_entry
from planner_gui.solver.kernels.records import FIRST_TRIAL, INFEASIBLE, NONE, SECOND_TRIAL, Array, ProblemData, Scratch
from planner_gui.solver.kernels.route_ops import copy_route, may_join, nearest_depot, remove_load, update_key, with_load

_HOPE = 2  # a load is tried if so many times its dual would do: it and one more like it


@jit
def _add_loads(
    data: ProblemData,
    duals: Array,
    depot_costs: Array,
    threshold: float,
    scratch: Scratch,
    cache: Array,
    found: Array,
    count: int,
) -> int:
    """Tries every load on the first trial route, then goes on from the best while that improves. Gives the count."""
    base = scratch.trials[FIRST_TRIAL]
    best = scratch.trials[SECOND_TRIAL]
    while True:
        collected = 0.0
        for event in base.events[: base.count]:
            if not is_drop(event):
                collected += duals[load_of(event)]
        base_reduced_cost = base.cost - collected + depot_costs[base.depot]
        least_reduced_cost = INFEASIBLE
        update_key(base)

        for load in range(duals.shape[0]):
            is_promising = duals[load] > 0 and base_reduced_cost - _HOPE * duals[load] <= threshold
            if not is_promising or not may_join(data.compatible, base, load):
                continue
            insertion = best_insertion(data, base, load, scratch, cache)
            for choice in range(2):
                if insertion.cost[choice] >= INFEASIBLE or count + 1 >= found.shape[0]:
                    continue
                depot = insertion.depot if choice == OTHER_DEPOT else base.depot
                reduced_cost = insertion.cost[choice] - (collected + duals[load]) + depot_costs[depot]
                if reduced_cost >= threshold and reduced_cost >= least_reduced_cost:
                    continue
                route = found[count]
                with_load(data.loads, base, load, int(insertion.take[choice]), int(insertion.drop[choice]), route)
                route.depot = depot
                route.cost = insertion.cost[choice]
                if reduced_cost < least_reduced_cost:
                    least_reduced_cost = reduced_cost
                    copy_route(route, best)
                if reduced_cost < threshold:
                    count += 1

        if least_reduced_cost >= base_reduced_cost:
            return count
        copy_route(best, base)


@jit_entry
def neighbour_columns(
    data: ProblemData,
    routes: Array,
    duals: Array,
    depot_costs: Array,
    threshold: float,
    scratch: Scratch,
    cache: Array,
    found: Array,
) -> int:
    """Fills `found` with the routes less one load, and with their neighbours whose reduced cost is below the threshold.

    Gives their count. The search starts from each route as it is, less each load, and less each two that follow
    each other.
    """
    base = scratch.trials[FIRST_TRIAL]
    count = 0
    for route in routes:
        for removal in range(NONE, 2 * route.count):  # two at each position: of one load, and of two
            copy_route(route, base)
            removes_one = removal != NONE and removal % 2 == 0
            if removal != NONE:
                position = removal // 2
                event = route.events[position]
                following = route.events[min(position + 1, route.count - 1)]
                if removes_one and is_drop(event):
                    continue
                if not removes_one and load_of(event) == load_of(following):
                    continue
                remove_load(base, load_of(event))
                if not removes_one:
                    remove_load(base, load_of(following))
            if base.count == 0:
                continue

            base.cost = evaluate_route(data, base, scratch, INFEASIBLE, False)
            if base.cost == INFEASIBLE:
                base.depot = nearest_depot(data, base, 0)
                base.cost = evaluate_route(data, base, scratch, INFEASIBLE, False)
            if base.cost == INFEASIBLE or count + 1 >= found.shape[0]:
                continue
            if removes_one:
                copy_route(base, found[count])
                count += 1
            count = _add_loads(data, duals, depot_costs, threshold, scratch, cache, found, count)
    return count
