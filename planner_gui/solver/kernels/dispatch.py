"""All that the search asks about a route, for drivers' duties and for milk runs alike."""

from planner_gui.solver.kernels import duty_timing, insertion, milk_run_insertion, milk_run_route, route_ops
from planner_gui.solver.kernels.jit import dispatch_on_data, jit_entry, jit_inline
from planner_gui.solver.kernels.records import INFEASIBLE, Array, ProblemData, Record, Scratch


@jit_inline
def _may_join(data: ProblemData, visits: Array, route: Record, load: int) -> bool:
    return route_ops.may_join(data.compatible, route, load)


@jit_inline
def _best_insertion(
    data: ProblemData, route: Record, load: int, scratch: Scratch, cache: Array, cutoff: float
) -> Record:
    return insertion.best_insertion(data, route, load, scratch, cache)


@jit_inline
def _other_depot(data: ProblemData, route: Record, scratch: Scratch) -> int:
    return route_ops.nearest_depot(data, route, 0)


@jit_inline
def _count_no_visits(data: ProblemData, visits: Array, route: Record, sign: int) -> None:
    return


evaluate_route = dispatch_on_data(duty_timing.evaluate_route, milk_run_route.evaluate_route)
list_turns = dispatch_on_data(duty_timing.list_turns, milk_run_route.list_turns)
may_join = dispatch_on_data(_may_join, milk_run_route.may_join)
best_insertion = dispatch_on_data(_best_insertion, milk_run_insertion.best_insertion)  # exact below the cutoff
other_depot = dispatch_on_data(_other_depot, milk_run_route.other_depot)
count_visits = dispatch_on_data(_count_no_visits, milk_run_route.count_visits)


@jit_entry
def evaluate_routes(data: ProblemData, routes: Array, scratch: Scratch, break_ties: bool) -> None:
    """Sets the cost of each."""
    for route in routes:
        route.cost = evaluate_route(data, route, scratch, INFEASIBLE, break_ties)
