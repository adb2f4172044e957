"""Shipments of bins, trucks and sites, and a plan of stops and floor plans. Times are seconds.

A stack is what the sheets and the messages call a column: bins of one shipment, one on another.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from planner_gui.model.network import Network

TOLERANCE = 1e-6  # a size, a weight or a time may be past its limit by so much, since floats are not exact

LEFT = "left"
RIGHT = "right"
REAR = "rear"
SIDES = {"sides": (LEFT, RIGHT), "left": (LEFT,), "right": (RIGHT,), "rear": (REAR,)}  # by the cell in loadFrom

# The place that a site must have in a truck's day.
FIRST = "first"
LAST = "last"


def times_it_fits(size: float, room: float) -> int:
    """How many things of this size fit into the room, end to end."""
    return int((room + TOLERANCE) // size)


class Bin(NamedTuple):
    """A type of bin. Its length and width are those of a stack, and so the pallet's where it needs one."""

    id: str
    length: float
    width: float
    height: float
    kg: float
    most_layers: int
    per_layer: int = 1  # more only on a pallet
    pallet_height: float = 0.0
    may_turn: bool = True

    def per_stack(self, headroom: float | None) -> int:
        """The most bins in one stack under this height."""
        layers = self.most_layers
        if headroom and self.height:
            layers = min(times_it_fits(self.height, headroom - self.pallet_height), layers)
        return self.per_layer * max(0, layers)


class TimeWindow(NamedTuple):
    """When loading or unloading may start. None is no limit."""

    opens: int | None
    closes: int | None


ANY_TIME = TimeWindow(None, None)


class MilkRunShipment(NamedTuple):
    """Bins of one type, or a plain quantity, to go from a supplier to a warehouse."""

    id: str
    origin: str
    destination: str
    bin: Bin | None
    amount: float  # its bins, or else its quantity
    weight: float
    pickup: TimeWindow
    delivery: TimeWindow
    load_time: int
    unload_time: int
    row: int = 0

    @property
    def ends(self) -> tuple[str, str]:
        return self.origin, self.destination

    def window(self, unloads: bool) -> TimeWindow:
        return self.delivery if unloads else self.pickup

    def service_time(self, unloads: bool, amount: float) -> int:
        """How long it takes to load or to unload so much of it."""
        whole = self.unload_time if unloads else self.load_time
        return round(whole * self._share(amount))

    def weight_of(self, amount: float) -> float:
        return self.weight * self._share(amount)

    def _share(self, amount: float) -> float:
        return amount / self.amount if self.amount else 1.0


class TruckModel(NamedTuple):
    """The trucks of one model at one yard."""

    id: str
    yard: str | None  # with none, a truck starts at its first stop and ends at its last
    available: int | None  # None for any number
    payload: float
    length: float | None  # of the floor
    width: float | None
    height: float | None
    per_mile: float
    fixed_cost: float
    opens: int  # when a truck can leave the yard
    closes: int | None  # when it must be back
    sides: tuple[str, ...]  # by which it can be loaded


class MilkRunSite(NamedTuple):
    """The rules of a supplier, a warehouse, a yard or a hub. Its name, its hours and its doors are in the network."""

    handling: int = 0  # the time at the door for each visit, after the loading and unloading
    city: str | None = None
    max_length: float | None = None  # of a truck's floor
    max_visits: int | None = None  # by all trucks together
    must_be: str | None = None  # FIRST or LAST
    is_hub: bool = False

    def admits(self, model: TruckModel) -> bool:
        return self.max_length is None or (model.length or 0) <= self.max_length + TOLERANCE


class PartId(NamedTuple):
    """Names a shipment, or one part of a shipment that is split."""

    shipment: str
    part: str | None

    @property
    def label(self) -> str:
        """`17`, or `17/2` for a part."""
        return f"{self.shipment}/{self.part}" if self.part else self.shipment


class MilkRunStop(NamedTuple):
    """One row of Stops: a shipment, or a part of it, goes on or off a truck. Stops in a row at one site are a visit."""

    truck: str
    unloads: bool
    shipment: MilkRunShipment
    place: str
    part_id: PartId
    amount: float
    start: int | None  # None for as soon as can be
    row: int

    @property
    def is_at_own_end(self) -> bool:
        """Whether it loads at the shipment's supplier or unloads at its warehouse, rather than at a hub."""
        return self.place == (self.shipment.destination if self.unloads else self.shipment.origin)

    @property
    def window(self) -> TimeWindow:
        """The shipment's windows do not hold at a hub."""
        return self.shipment.window(self.unloads) if self.is_at_own_end else ANY_TIME


class Stack(NamedTuple):
    """One row of Stowage: a stack of bins in its place on a truck's floor."""

    truck: str
    part_id: PartId
    bins: int
    x: float  # from the cab
    y: float  # from the left wall
    length: float  # along the truck, as it stands
    width: float
    turned: bool
    row: int


@dataclass(frozen=True, eq=False)
class MilkRunCase:
    """All that a workbook of milk runs says: the data, and the plan if it has one."""

    network: Network  # the sites' names, hours and doors
    sites: Mapping[str, MilkRunSite]
    shipments: Mapping[str, MilkRunShipment]
    models: Sequence[TruckModel]
    seconds: Any  # [from, to], by `site_index`; infinite where there is no way
    miles: Any  # [from, to]
    fewest_trucks: bool = False
    mix_cities: bool = True
    trucks: Mapping[str, TruckModel] = field(default_factory=dict)  # those of the plan
    stops: Mapping[str, Sequence[MilkRunStop]] | None = None  # by truck; None if there is no plan
    stacks: Sequence[Stack] = ()
    sheet_names: Mapping[str, str] = field(default_factory=dict)  # the user's, by the usual name

    @cached_property
    def site_index(self) -> dict[str | None, int]:
        """After the sites comes None, the place of trucks with no yard. It is no distance from anywhere."""
        return {name: number for number, name in enumerate([*self.sites, None])}

    def travel_time(self, origin: str | None, destination: str | None) -> float:
        return float(self.seconds[self.site_index[origin], self.site_index[destination]])

    def distance(self, origin: str | None, destination: str | None) -> float:
        return float(self.miles[self.site_index[origin], self.site_index[destination]])

    def latest_return(self, model: TruckModel) -> int:
        """When a truck must be back at its yard; the end of the horizon if it has no hours."""
        _, horizon_end = self.network.horizon
        return model.closes or horizon_end

    def all_stops(self) -> Iterator[MilkRunStop]:
        for stops in (self.stops or {}).values():
            yield from stops
