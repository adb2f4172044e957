"""Shipments, the rates that they can travel at, and a plan of movements."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from planner_gui.model.network import Network

HAIR = 1e-6  # kilograms
Point = tuple[float, float]  # a weight and its price


class Shipment(NamedTuple):
    id: str
    kg: float
    ready: int
    due: int | None
    factory: str
    customer: str
    zone: str
    row: int = 0


class Rate(NamedTuple):
    price: float
    days: int = 0
    km: float | None = None


class Tariff(NamedTuple):
    points: tuple[Point, ...]  # from a weight of 0; the price never falls
    days: int = 0
    km: float | None = None

    @property
    def limit(self) -> float:
        return self.points[-1][0]

    def price(self, kg: float) -> float | None:
        if kg > self.limit + HAIR:
            return None
        at = max(1, bisect_left(self.points, (min(kg, self.limit),)))
        (light, low), (heavy, high) = self.points[at - 1 : at + 1]
        return low + (high - low) * (min(kg, heavy) - light) / (heavy - light)


def from_bands(bands: Sequence[Point], limit: float) -> list[Point]:
    """Of weights and falling rates. Just below a band, a waybill pays as if it reached it."""
    points: list[Point] = []
    ceiling = float("inf")
    ends = [*(kg for kg, _ in bands[1:]), max(limit, bands[-1][0] + 1)]
    for (start, rate), end in reversed([*zip([(0.0, bands[0][1]), *bands[1:]], ends, strict=True)]):
        points += clamped([(start, start * rate), (end, end * rate)], 0, ceiling)[: -1 if points else None][::-1]
        ceiling = points[-1][1]
    return points[::-1]


def clamped(points: Sequence[Point], least: float, most: float) -> list[Point]:
    result = [points[0]]
    for (light, low), (heavy, high) in pairwise(points):
        crossed = (level for level in (least, most) if low < level < high)
        result += [
            *((light + (heavy - light) * (level - low) / (high - low), level) for level in crossed),
            (heavy, high),
        ]
    return [*{kg: min(most, max(least, price)) for kg, price in result}.items()]


class Hub(NamedTuple):
    consolidates: bool
    handling: float = 0.0
    wait: int = 0
    closed: bool = False


class Site(NamedTuple):
    location: str | None = None
    eavl: int | None = None
    larr: int | None = None
    trailer: str | None = None


class Movement(NamedTuple):
    is_truck: bool
    origin: str
    destination: str
    day: int | None
    shipments: tuple[str, ...]
    row: int = 0


@dataclass(frozen=True, eq=False)
class Case:
    network: Network  # for its settings
    shipments: Mapping[str, Shipment]
    rates: Mapping[tuple[str, str], Rate]
    tariffs: Mapping[tuple[str, str], Tariff]
    hubs: Mapping[str, Hub]
    truck_kg: float
    factory_wait: int = 0
    co2: float = 140.0
    sites: Mapping[str, Site] = field(default_factory=dict)
    movements: Sequence[Movement] | None = None
    sheets: Mapping[str, str] = field(default_factory=dict)  # the names that the user gave them

    def rate_to(self, origin: str, shipment: Shipment) -> Rate | None:
        """Of a full truck to its customer."""
        return self.rates.get((origin, shipment.customer)) or self.rates.get((origin, shipment.zone))
