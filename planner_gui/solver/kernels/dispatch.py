"""All that the search asks about a route, for drivers' days and for milk runs alike."""

from planner_gui.solver.kernels import duty_timing, insertion, milk_run_route, route_ops
from planner_gui.solver.kernels.jit import either, entry, inlined
from planner_gui.solver.kernels.records import ILLEGAL, Array, Bench, Night, Record


@inlined
def _may_join(night: Night, visits: Array, route: Record, load: int) -> bool:
    return route_ops.may_join(night.together, route, load)


@inlined
def _offer(night: Night, route: Record, load: int, bench: Bench, offers: Array, budget: float) -> Record:
    return insertion.best_offer(night, route, load, bench, offers)


@inlined
def _other_home(night: Night, route: Record, bench: Bench) -> int:
    return route_ops.near_home(night, route, 0)


@inlined
def _count_nothing(night: Night, visits: Array, route: Record, change: int) -> None:
    return


price = either(duty_timing.price, milk_run_route.price)
turns = either(duty_timing.turns, milk_run_route.turns)
may_join = either(_may_join, milk_run_route.may_join)
best_offer = either(_offer, milk_run_route.best_offer)  # exact wherever its cost is below the budget
other_home = either(_other_home, milk_run_route.other_home)
count_visits = either(_count_nothing, milk_run_route.count_visits)


@entry
def price_routes(night: Night, routes: Array, bench: Bench, tidy: int) -> None:
    for route in routes:
        route.cost = price(night, route, bench, ILLEGAL, tidy)
