"""Shipments of bins, trucks and sites, and a plan of stops and floor plans."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from planner_gui.model.network import Network

HAIR = 1e-6
SIDES = {"sides": ("left", "right"), "left": ("left",), "right": ("right",), "rear": ("rear",)}


class Bin(NamedTuple):
    """With the footprint of its column, which is the pallet's where it needs one."""

    id: str
    length: float
    width: float
    height: float
    kg: float
    most_layers: int
    a_layer: int = 1
    base: float = 0.0
    may_turn: bool = True

    def a_column(self, room: float | None) -> int:
        """The most bins, under this height."""
        layers = int((room - self.base + HAIR) // self.height) if room and self.height else self.most_layers
        return self.a_layer * max(0, min(layers, self.most_layers))


class MilkRunShipment(NamedTuple):
    id: str
    origin: str
    destination: str
    bin: Bin | None
    amount: float  # of bins, or else its quantity
    weight: float
    windows: tuple[tuple[int | None, int | None], ...]  # of loading and of unloading
    times: tuple[int, ...]  # likewise
    row: int = 0

    def time(self, unloads: bool, amount: float) -> int:
        return round(self.times[unloads] * self.share(amount))

    def share(self, amount: float) -> float:
        return amount / self.amount if self.amount else 1.0


class TruckModel(NamedTuple):
    id: str
    yard: str | None
    number: int | None
    payload: float
    length: float | None
    width: float | None
    height: float | None
    per_mile: float
    fixed: float
    opens: int
    closes: int | None
    sides: tuple[str, ...]


class MilkRunSite(NamedTuple):
    handling: int = 0
    city: str | None = None
    max_length: float | None = None
    max_visits: int | None = None
    must_be: str | None = None
    is_hub: bool = False

    def takes(self, model: TruckModel) -> bool:
        return self.max_length is None or (model.length or 0) <= self.max_length + HAIR


class MilkRunStop(NamedTuple):
    """One shipment, or a part of it, goes on or off."""

    truck: str
    unloads: bool
    shipment: MilkRunShipment
    place: str
    part: str | None
    amount: float
    start: int | None
    row: int

    @property
    def piece(self) -> tuple[str, str | None]:
        return self.shipment.id, self.part


class Stack(NamedTuple):
    truck: str
    piece: tuple[str, str | None]
    bins: int
    x: float
    y: float
    length: float  # as it stands
    width: float
    turned: bool
    row: int


@dataclass(frozen=True, eq=False)
class MilkRunCase:
    network: Network  # the sites' names, hours and doors
    sites: Mapping[str, MilkRunSite]
    shipments: Mapping[str, MilkRunShipment]
    models: Sequence[TruckModel]
    seconds: Any  # [from, to], in the order of the sites; infinite where there is no way. The last site is "no yard".
    miles: Any
    fewest_trucks: bool = False
    mix_cities: bool = True
    trucks: Mapping[str, TruckModel] = field(default_factory=dict)
    stops: Mapping[str, Sequence[MilkRunStop]] | None = None  # by truck
    columns: Sequence[Stack] = ()
    sheets: Mapping[str, str] = field(default_factory=dict)  # the names that the user gave them

    @cached_property
    def index(self) -> dict[str | None, int]:
        return {name: number for number, name in enumerate([*self.sites, None])}

    def way(self, origin: str | None, destination: str | None) -> tuple[float, float]:
        """Its time and its distance."""
        lane = self.index[origin], self.index[destination]
        return float(self.seconds[lane]), float(self.miles[lane])
