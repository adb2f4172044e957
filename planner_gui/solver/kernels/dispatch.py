"""All that the search asks about a route, for drivers' days and for milk runs alike."""

from planner_gui.solver.kernels import duty_timing, insertion, milk_run_route, route_ops
from planner_gui.solver.kernels.jit import dispatch_on_data, jit_entry, jit_inline
from planner_gui.solver.kernels.records import INFEASIBLE, Array, ProblemData, Record, Scratch


@jit_inline
def _may_join(night: ProblemData, visits: Array, route: Record, load: int) -> bool:
    return route_ops.may_join(night.together, route, load)


@jit_inline
def _offer(night: ProblemData, route: Record, load: int, bench: Scratch, offers: Array, budget: float) -> Record:
    return insertion.best_offer(night, route, load, bench, offers)


@jit_inline
def _other_home(night: ProblemData, route: Record, bench: Scratch) -> int:
    return route_ops.near_home(night, route, 0)


@jit_inline
def _count_nothing(night: ProblemData, visits: Array, route: Record, change: int) -> None:
    return


price = dispatch_on_data(duty_timing.price, milk_run_route.price)
turns = dispatch_on_data(duty_timing.turns, milk_run_route.turns)
may_join = dispatch_on_data(_may_join, milk_run_route.may_join)
best_offer = dispatch_on_data(_offer, milk_run_route.best_offer)  # exact wherever its cost is below the budget
other_home = dispatch_on_data(_other_home, milk_run_route.other_home)
count_visits = dispatch_on_data(_count_nothing, milk_run_route.count_visits)


@jit_entry
def price_routes(night: ProblemData, routes: Array, bench: Scratch, tidy: int) -> None:
    for route in routes:
        route.cost = price(night, route, bench, INFEASIBLE, tidy)
