"""All that the search asks about a route, for drivers' days and for milk runs alike."""

from planner_gui.planning.kernels import basics, insertion, runs, timing
from planner_gui.planning.kernels.compiling import either, entry, inlined
from planner_gui.planning.kernels.shapes import ILLEGAL, Array, Bench, Night, Record


@inlined
def _may_join(night: Night, visits: Array, route: Record, load: int) -> bool:
    return basics.may_join(night.together, route, load)


@inlined
def _offer(night: Night, route: Record, load: int, bench: Bench, offers: Array, budget: float) -> Record:
    return insertion.best_offer(night, route, load, bench, offers)


@inlined
def _other_home(night: Night, route: Record, bench: Bench) -> int:
    return basics.near_home(night, route, 0)


@inlined
def _count_nothing(night: Night, visits: Array, route: Record, change: int) -> None:
    return


price = either(timing.price, runs.price)
turns = either(timing.turns, runs.turns)
may_join = either(_may_join, runs.may_join)
best_offer = either(_offer, runs.best_offer)  # exact wherever its cost is below the budget
other_home = either(_other_home, runs.other_home)
count_visits = either(_count_nothing, runs.count_visits)


@entry
def price_routes(night: Night, routes: Array, bench: Bench, tidy: int) -> None:
    for route in routes:
        route.cost = price(night, route, bench, ILLEGAL, tidy)
