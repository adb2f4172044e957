"""A route is one driver's home and the order of events; a roster is a set of routes that share no load."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

import numpy as np

from planner_gui.model.time_limit import require_time
from planner_gui.solver.kernels.dispatch import price_routes
from planner_gui.solver.kernels.records import INFEASIBLE, ROUTE, Array, MilkRunData, ProblemData, Scratch

_MOST_STRANDED = 100


class Route(NamedTuple):
    home: int
    events: tuple[int, ...]
    cost: float = INFEASIBLE

    @property
    def loads(self) -> list[int]:
        return [event >> 1 for event in self.events if not event & 1]

    def without(self, loads: Collection[int]) -> "Route":
        """Has to be priced again, and may be illegal: a bare tractor cannot use every road."""
        return Route(self.home, tuple(event for event in self.events if event >> 1 not in loads))

    def renumbered(self, number: Callable[[int], int]) -> "Route":
        return self._replace(events=tuple(2 * number(event >> 1) + (event & 1) for event in self.events))


def pack(routes: Sequence[Route], records: Array | None = None) -> Array:
    records = np.zeros(len(routes), ROUTE) if records is None else records
    events = records["events"]
    used = records[: len(routes)]
    used["home"], used["cost"] = [route.home for route in routes], [route.cost for route in routes]
    used["count"] = [len(route.events) for route in routes]
    for row, route in enumerate(routes):
        events[row, : len(route.events)] = route.events
    return records


def unpack(records: Array) -> list[Route]:
    """The legal routes that have any events."""
    events = records["events"][:, : records["count"].max(initial=0)].tolist()
    rows = zip(records["home"].tolist(), records["count"].tolist(), records["cost"].tolist(), events, strict=True)
    return [Route(home, tuple(row[:count]), cost) for home, count, cost, row in rows if count and cost < INFEASIBLE]


def evaluated(night: ProblemData, routes: Sequence[Route], bench: Scratch) -> list[Route]:
    """The legal ones among the routes, with their costs."""
    records = pack(routes)
    price_routes(night, records, bench, 0)
    return unpack(records)


def singleton_events(night: ProblemData, load: int) -> tuple[int, ...]:
    return (2 * load, 2 * load + 1) if night.loads[load]["size"] else (2 * load,)


def singleton_costs(night: ProblemData, bench: Scratch) -> Array:
    """[load, home]: the cost of a day with nothing else to do."""
    records = pack([Route(0, singleton_events(night, load)) for load in range(len(night.loads))])
    costs = np.full((len(night.loads), len(night.homes)), INFEASIBLE)
    for home in np.flatnonzero(night.homes["max_drivers"]):
        require_time()
        loads = _within_reach(night, int(home))
        days = records[loads]
        days["home"] = home
        price_routes(night, days, bench, 0)
        costs[loads, home] = days["cost"]
    return costs


def _within_reach(night: ProblemData, home: int) -> Array:
    """The loads for which the drive there and back alone is not too long."""
    if isinstance(night, MilkRunData):
        return np.arange(len(night.loads))
    rules = night.homes[home]
    there = night.time[1, rules["origin"], night.loads["origin"]]
    back = night.time[1, night.loads["destination"], rules["place"]]
    return np.flatnonzero(there + back <= rules["max_day"])


def inseparable_pairs(night: ProblemData, alone: Array, bench: Scratch) -> list[Route]:
    """Days of two loads that neither could have alone, since a bare tractor cannot get there, or back."""
    stranded = np.flatnonzero(alone.min(axis=1) >= INFEASIBLE)[:_MOST_STRANDED].tolist()
    if not stranded:
        return []
    days: list[Route] = []
    for home in range(len(night.homes)):
        require_time()
        near = np.intersect1d(stranded, _within_reach(night, home)).tolist()
        pairs = [(a, b) for a, b in permutations(near, 2) if not len(night.together) or night.together[a, b]]
        days += evaluated(
            night, [Route(home, singleton_events(night, a) + singleton_events(night, b)) for a, b in pairs], bench
        )
    chosen: list[Route] = []
    free = set(stranded)
    places = night.homes["max_drivers"].copy()
    for day in sorted(days, key=lambda day: day.cost):
        if places[day.home] > 0 and free.issuperset(day.loads):
            chosen.append(day)
            free.difference_update(day.loads)
            places[day.home] -= 1
    return chosen


def drivers_by_depot(night: ProblemData, routes: Iterable[Route]) -> Array:
    return np.bincount(np.array([route.home for route in routes], np.int64), minlength=len(night.homes))


@dataclass(frozen=True, slots=True)
class Solution:
    """Drivers and cost include the idle days that bring each domicile up to its minimum."""

    routes: tuple[Route, ...]
    left_out: int
    drivers: int
    cost: float

    @classmethod
    def of(cls, night: ProblemData, routes: Iterable[Route]) -> "Solution":
        routes = tuple(routes)
        idle = np.maximum(0, night.homes["min_drivers"] - drivers_by_depot(night, routes))
        cost = sum(route.cost for route in routes) + float(idle @ night.homes["idle_cost"])
        left_out = len(night.loads) - sum(len(route.loads) for route in routes)
        return cls(routes, left_out, len(routes) + int(idle.sum()), cost)

    def rank(self, fewest_drivers: bool) -> tuple[int, int, float]:
        return self.left_out, self.drivers if fewest_drivers else 0, round(self.cost, 4)
