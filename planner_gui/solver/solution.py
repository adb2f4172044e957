"""Routes and solutions as Python holds them, and their way to and from the kernels' records."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planner_gui.model.time_limit import require_time
from planner_gui.solver.kernels.dispatch import evaluate_routes
from planner_gui.solver.kernels.events import drop_of, is_drop, load_of, take_of
from planner_gui.solver.kernels.records import INFEASIBLE, QUICKEST, ROUTE, Array, MilkRunData, ProblemData, Scratch

_COST_DECIMALS = 4  # costs that agree so far rank alike


class Route(NamedTuple):
    """One duty or milk run: its depot and the order of its events. Its times follow from those."""

    depot: int
    events: tuple[int, ...]  # see kernels/events.py
    cost: float = INFEASIBLE

    @property
    def loads(self) -> list[int]:
        # As `load_of` and `is_drop`, whose calls would take most of column generation's time in Python.
        return [event >> 1 for event in self.events if not event & 1]

    def without(self, loads: Collection[int]) -> "Route":
        """The rest has to be evaluated again, and may be infeasible: a bare tractor cannot use every road."""
        return Route(self.depot, tuple(event for event in self.events if load_of(event) not in loads))

    def renumbered(self, number: Callable[[int], int]) -> "Route":
        """The same route in another problem, where each load has this number."""
        events = []
        for event in self.events:
            load = number(load_of(event))
            events.append(drop_of(load) if is_drop(event) else take_of(load))
        return self._replace(events=tuple(events))


@dataclass(frozen=True, slots=True)
class Solution:
    """Routes that share no load. Drivers and cost include the idle days that bring each domicile up to its minimum."""

    routes: tuple[Route, ...]
    unassigned: int  # loads
    drivers: int
    cost: float

    @classmethod
    def of(cls, data: ProblemData, routes: Iterable[Route]) -> "Solution":
        routes = tuple(routes)
        idle = np.maximum(0, data.depots["min_drivers"] - drivers_by_depot(data, routes))
        return cls(
            routes=routes,
            unassigned=len(data.loads) - sum(len(route.loads) for route in routes),
            drivers=len(routes) + int(idle.sum()),
            cost=sum(route.cost for route in routes) + float(idle @ data.depots["idle_cost"]),
        )

    def rank(self, fewest_drivers: bool) -> tuple[int, int, float]:
        """The less, the better."""
        return self.unassigned, self.drivers if fewest_drivers else 0, round(self.cost, _COST_DECIMALS)


def drivers_by_depot(data: ProblemData, routes: Iterable[Route]) -> Array:
    return np.bincount(np.array([route.depot for route in routes], np.int64), minlength=len(data.depots))


def pack(routes: Sequence[Route], records: Array | None = None) -> Array:
    """The routes as ROUTE records: new ones, or the first of these."""
    if records is None:
        records = np.zeros(len(routes), ROUTE)
    used = records[: len(routes)]
    used["depot"] = [route.depot for route in routes]
    used["cost"] = [route.cost for route in routes]
    used["count"] = [len(route.events) for route in routes]
    events = records["events"]
    for row, route in enumerate(routes):
        events[row, : len(route.events)] = route.events
    return records


def unpack(records: Array) -> list[Route]:
    """The feasible routes that have any events."""
    longest = records["count"].max(initial=0)
    events = records["events"][:, :longest].tolist()
    rows = zip(records["depot"].tolist(), records["count"].tolist(), records["cost"].tolist(), events, strict=True)
    return [Route(depot, tuple(row[:count]), cost) for depot, count, cost, row in rows if count and cost < INFEASIBLE]


def evaluated(data: ProblemData, routes: Sequence[Route], scratch: Scratch) -> list[Route]:
    """The feasible ones among the routes, with their costs."""
    records = pack(routes)
    evaluate_routes(data, records, scratch, False)
    return unpack(records)


def singleton_events(data: ProblemData, load: int) -> tuple[int, ...]:
    """The events of a route with only this load."""
    return (take_of(load), drop_of(load)) if data.loads[load]["size"] else (take_of(load),)


def singleton_costs(data: ProblemData, scratch: Scratch) -> Array:
    """[load, depot]: the cost of a route with nothing else to do. Raises OutOfTime."""
    singletons = pack([Route(0, singleton_events(data, load)) for load in range(len(data.loads))])
    costs = np.full((len(data.loads), len(data.depots)), INFEASIBLE)
    for depot in np.flatnonzero(data.depots["max_drivers"]):
        require_time()
        loads = within_reach(data, int(depot))
        routes = singletons[loads]
        routes["depot"] = depot
        evaluate_routes(data, routes, scratch, False)
        costs[loads, depot] = routes["cost"]
    return costs


def within_reach(data: ProblemData, depot: int) -> Array:
    """The loads for which the drive there and back alone is not too long."""
    if isinstance(data, MilkRunData):
        return np.arange(len(data.loads))
    rules = data.depots[depot]
    there = data.time[QUICKEST, rules["origin"], data.loads["origin"]]
    back = data.time[QUICKEST, data.loads["destination"], rules["place"]]
    return np.flatnonzero(there + back <= rules["max_day"])
