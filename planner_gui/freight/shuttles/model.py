"""A bottler's day: its demand, its fleet, its roads, and a plan of trips."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from planner_gui.freight.roads import PricedWay, SitePair, with_detours
from planner_gui.model.network import Network

Cargo = Mapping[str, int]  # cases, by product

# The codes of a vehicle's rows on the board, which are those of a driver's schedule.
AT_DOOR = "TA"
LOADED_MOVE = "F"
EMPTY_MOVE = "TO"


class Order(NamedTuple):
    """So many cases of one product, to be moved along one lane."""

    id: str
    lane: SitePair
    product: str
    cases: int
    row: int = 0


class ShuttleRig(NamedTuple):
    """One vehicle, or two that are hooked into a double: what it holds, when it works, and where it may go."""

    home: str
    volume: float  # cubic metres
    load_time: int
    unload_time: int
    opens: int  # with `closes`, its working hours
    closes: int
    doubleable: bool = True
    no_sites: frozenset[str] = frozenset()  # where it may not stop
    no_arcs: frozenset[str] = frozenset()
    is_double: bool = False

    def hooked_to(self, other: "ShuttleRig") -> "ShuttleRig":
        """The double of the two. Their volumes and their times at a door add up, and the limits of both hold."""
        return ShuttleRig(
            home=self.home,
            volume=self.volume + other.volume,
            load_time=self.load_time + other.load_time,
            unload_time=self.unload_time + other.unload_time,
            opens=max(self.opens, other.opens),
            closes=min(self.closes, other.closes),
            doubleable=False,
            no_sites=self.no_sites | other.no_sites,
            no_arcs=self.no_arcs | other.no_arcs,
            is_double=True,
        )


class Road(NamedTuple):
    """A row of Arcs: the road along a lane, as a single and as a double drive it."""

    id: str | None
    lane: SitePair
    single: PricedWay
    double: PricedWay | None  # None if it is closed to doubles


class Trip(NamedTuple):
    """One move of a plan, loaded or empty. A time of None means as soon as can be."""

    id: str
    vehicle: str
    hooked: str | None  # the second vehicle of a double
    lane: SitePair
    load_start: int | None
    depart: int | None
    unload_start: int | None
    cargo: Cargo
    row: int


@dataclass(frozen=True, eq=False)
class ShuttleCase:
    """All that a workbook of continuous moves holds."""

    network: Network  # the sites
    orders: Sequence[Order]
    density: Mapping[str, float]  # cases in a cubic metre, by product
    vehicles: Mapping[str, ShuttleRig]
    roads: Sequence[Road]
    trips: Sequence[Trip] | None = None  # None where there is no plan
    sheets: Mapping[str, str] = field(default_factory=dict)  # the names that the user gave them

    @cached_property
    def demand(self) -> dict[SitePair, dict[str, int]]:
        """The cases that are asked for, by lane and product."""
        by_lane: dict[SitePair, dict[str, int]] = defaultdict(dict)
        for order in self.orders:
            if order.cases:
                cargo = by_lane[order.lane]
                cargo[order.product] = cargo.get(order.product, 0) + order.cases
        return dict(by_lane)

    def volume(self, cargo: Cargo) -> float:
        return sum(cases / self.density[product] for product, cases in cargo.items())

    def may_stop(self, rig: ShuttleRig, place: str) -> bool:
        if place in rig.no_sites:
            return False
        return not (rig.is_double and self.network.locations[place].no_doubles)

    @cached_property
    def _known_ways(self) -> dict[tuple[bool, frozenset[str]], dict[SitePair, PricedWay]]:
        return {}

    def ways(self, rig: ShuttleRig) -> dict[SitePair, PricedWay]:
        """The rig's way between any two sites that its roads connect, whether or not it may stop there."""
        key = (rig.is_double, rig.no_arcs)
        if key not in self._known_ways:
            self._known_ways[key] = with_detours(self._direct_ways(rig), len(self.network.locations))
        return self._known_ways[key]

    def _direct_ways(self, rig: ShuttleRig) -> dict[SitePair, PricedWay]:
        """The quickest road along each lane, of those that are open to the rig."""
        direct: dict[SitePair, PricedWay] = {}
        for road in self.roads:
            way = road.double if rig.is_double else road.single
            if way and road.id not in rig.no_arcs:
                direct[road.lane] = min(way, direct.get(road.lane, way))
        return direct
