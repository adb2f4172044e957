"""The price and the statistics of a day, and their sums."""

from collections.abc import Iterable
from typing import NamedTuple

from planner_gui.checker.rules.legs import miles_of
from planner_gui.model.clock import HOUR
from planner_gui.model.itinerary import Itinerary
from planner_gui.model.network import Domicile, Network

# The figure to which the time of each code counts, besides driving and yard work.
_FIGURE_OF_CODE = {
    "TA": "turning",
    "WA": "turning",
    "WD": "waiting",
    "DB": "waiting",
    "B1": "breaks",
    "M": "breaks",
    "B2": "breaks",
}


class Figures(NamedTuple):
    """The times, miles and costs of one day or of many. Every field adds up over drivers. Times are seconds."""

    drivers: int = 0
    day: int = 0  # from the start of work to its finish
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
    spent = _time_spent(itinerary)
    miles = [0.0, 0.0, 0.0]  # by configuration
    for leg in itinerary.legs:
        miles[leg.configuration] += miles_of(leg, network)

    day = max(0, itinerary.end - itinerary.start)
    worked = day
    paid = day
    overtime = 0
    if rules:
        worked = max(0, day - min(spent["breaks"], rules.unpaid_break))
        paid = max(worked, rules.min_day)
        overtime = paid - rules.min_day

    wages = 0.0
    mileage_cost = 0.0
    fixed_cost = 0.0
    if costs := network.costs:
        highest = max((leg.configuration for leg in itinerary.legs), default=0)  # sets the pay of the whole day
        wages = ((paid - overtime) * costs.per_hour[highest] + overtime * costs.overtime[highest]) / HOUR
        mileage_cost = sum(distance * rate for distance, rate in zip(miles, costs.per_mile, strict=True))
        fixed_cost = costs.per_driver

    return Figures(
        drivers=1,
        day=day,
        worked=worked,
        paid=paid,
        guaranteed=paid - worked,
        overtime=overtime,
        driving=spent["driving"],
        turning=spent["turning"],
        yard_work=spent["yard_work"],
        waiting=spent["waiting"],
        breaks=spent["breaks"],
        miles_tractor_only=miles[0],
        miles_single=miles[1],
        miles_double=miles[2],
        wages=wages,
        mileage_cost=mileage_cost,
        fixed_cost=fixed_cost,
    )


def _time_spent(itinerary: Itinerary) -> dict[str, int]:
    spent = dict.fromkeys(("driving", "turning", "yard_work", "waiting", "breaks"), 0)
    for step in itinerary.steps:
        if step.code in _FIGURE_OF_CODE:
            spent[_FIGURE_OF_CODE[step.code]] += step.length
        elif step.is_driving:
            spent["driving"] += step.length
        elif step.first.is_yard_work:
            spent["yard_work"] += step.length
    return spent
