"""The price and the statistics of a day, and their sums."""

from collections.abc import Iterable
from typing import NamedTuple

from planner_gui.checker.rules.legs import way_of
from planner_gui.model.clock import HOUR
from planner_gui.model.itinerary import Itinerary, Leg
from planner_gui.model.network import Domicile, Network, Part

_USES = {
    "TA": "turning",
    "WA": "turning",
    "WD": "waiting",
    "DB": "waiting",
    "B1": "breaks",
    "M": "breaks",
    "B2": "breaks",
}


class Figures(NamedTuple):
    """Every field adds up over drivers. Times are seconds."""

    drivers: int = 0
    day: int = 0
    worked: int = 0  # the day less its unpaid break time
    paid: int = 0
    guaranteed: int = 0  # paid, but not worked
    overtime: int = 0
    driving: int = 0
    turning: int = 0  # with washes
    yard_work: int = 0
    waiting: int = 0
    breaks: int = 0
    miles_tractor_only: float = 0.0
    miles_single: float = 0.0
    miles_double: float = 0.0
    wages: float = 0.0
    mileage_cost: float = 0.0
    fixed_cost: float = 0.0

    @property
    def miles(self) -> float:
        return self.miles_tractor_only + self.miles_single + self.miles_double

    @property
    def cost(self) -> float:
        return self.wages + self.mileage_cost + self.fixed_cost

    @property
    def empty_share(self) -> float:
        return self.miles_tractor_only / self.miles if self.miles else 0.0

    @property
    def doubles_share(self) -> float:
        return self.miles_double / self.miles if self.miles else 0.0

    @property
    def utilisation(self) -> float:
        return (self.driving + self.turning + self.yard_work) / self.paid if self.paid else 0.0


def add_up(parts: Iterable[Figures]) -> Figures:
    return Figures._make(sum(column) for column in zip(Figures(), *parts, strict=True))


def figures_of(itinerary: Itinerary, rules: Domicile | None, network: Network) -> Figures:
    spent = dict.fromkeys(("driving", "turning", "yard_work", "waiting", "breaks"), 0)
    for step in itinerary.steps:
        use = "driving" if step.is_move or step.code == "TO" else "yard_work" if step.first.is_yard_work else None
        if use := use or _USES.get(step.code):
            spent[use] += step.length
    miles = [0.0, 0.0, 0.0]
    for leg in itinerary.legs:
        miles[leg.configuration] += _miles(leg, network)
    day = max(0, itinerary.end - itinerary.start)
    worked = max(0, day - min(spent["breaks"], rules.unpaid_break if rules else 0))
    paid = max(worked, rules.min_day if rules else 0)
    overtime = paid - rules.min_day if rules else 0
    wages = mileage_cost = fixed_cost = 0.0
    if costs := network.costs:
        top = max((leg.configuration for leg in itinerary.legs), default=0)
        wages = ((paid - overtime) * costs.per_hour[top] + overtime * costs.overtime[top]) / HOUR
        mileage_cost = sum(distance * rate for distance, rate in zip(miles, costs.per_mile, strict=True))
        fixed_cost = costs.per_driver
    hours = day, worked, paid, paid - worked, overtime, *spent.values()
    return Figures._make((1, *hours, *miles, wages, mileage_cost, fixed_cost))


def _miles(leg: Leg, network: Network) -> float:
    if Part.ARCS in network.parts:
        way = way_of(leg, network)
        return way.miles if way else 0.0
    return sum(max(row.miles or 0.0 for row in move.rows) for move in leg.moves)
