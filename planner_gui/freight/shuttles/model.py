"""A bottler's day: its demand, its fleet, its roads, and a plan of trips."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from planner_gui.freight.roads import Lane, Way, with_detours
from planner_gui.model.network import Network


class Order(NamedTuple):
    id: str
    lane: Lane
    product: str
    cases: int
    row: int = 0


class Rig(NamedTuple):
    """What a vehicle can do, or two that are hooked."""

    home: str
    volume: float
    load_time: int
    unload_time: int
    opens: int
    closes: int
    doubleable: bool = True
    no_sites: frozenset[str] = frozenset()
    no_arcs: frozenset[str] = frozenset()
    is_double: bool = False

    def hooked(self, other: "Rig") -> "Rig":
        sums = self.volume + other.volume, self.load_time + other.load_time, self.unload_time + other.unload_time
        hours = max(self.opens, other.opens), min(self.closes, other.closes)
        return Rig(self.home, *sums, *hours, False, self.no_sites | other.no_sites, self.no_arcs | other.no_arcs, True)


class Road(NamedTuple):
    id: str | None
    lane: Lane
    single: Way
    double: Way | None


class Trip(NamedTuple):
    id: str
    vehicle: str
    hooked: str | None
    lane: Lane
    times: tuple[int | None, int | None, int | None]  # of loading, leaving and unloading
    cargo: Mapping[str, int]
    row: int


@dataclass(frozen=True, eq=False)
class Case:
    network: Network  # the sites
    orders: Sequence[Order]
    density: Mapping[str, float]  # cases in a cubic metre, by product
    vehicles: Mapping[str, Rig]
    roads: Sequence[Road]
    trips: Sequence[Trip] | None = None
    sheets: Mapping[str, str] = field(default_factory=dict)  # the names that the user gave them

    @cached_property
    def demand(self) -> dict[Lane, dict[str, int]]:
        lanes: dict[Lane, dict[str, int]] = defaultdict(dict)
        for order in (order for order in self.orders if order.cases):
            lanes[order.lane][order.product] = lanes[order.lane].get(order.product, 0) + order.cases
        return dict(lanes)

    def volume(self, cargo: Mapping[str, int]) -> float:
        return sum(cases / self.density[product] for product, cases in cargo.items())

    def may_stop(self, rig: Rig, place: str) -> bool:
        return place not in rig.no_sites and not (rig.is_double and self.network.locations[place].no_doubles)

    @cached_property
    def _ways(self) -> dict[tuple[bool, frozenset[str]], dict[Lane, Way]]:
        return {}

    def ways(self, rig: Rig) -> dict[Lane, Way]:
        """Between all sites that it can get between, whether or not it may stop there."""
        if (key := (rig.is_double, rig.no_arcs)) not in self._ways:
            direct: dict[Lane, Way] = {}
            for road in self.roads:
                if (way := road.double if rig.is_double else road.single) and road.id not in rig.no_arcs:
                    direct[road.lane] = min(way, direct.get(road.lane, way))
            self._ways[key] = with_detours(direct, len(self.network.locations))
        return self._ways[key]
