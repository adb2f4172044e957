"""Shipments, the rates that they can travel at, and a plan of movements."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from planner_gui.model.network import Network

KG_TOLERANCE = 1e-6  # by so much a sum of weights may pass a limit, for its rounding errors
USUAL_CO2 = 140  # grams for a tonne carried a kilometre
TariffPoint = tuple[float, float]  # a weight and its price
WeightBand = tuple[float, float]  # the weight at which it begins, and its rate for a kilogram


class FactoryShipment(NamedTuple):
    """Freight from a factory to a customer, which is never divided."""

    id: str
    kg: float
    ready: int  # the first day on which it can leave
    due: int | None  # the last on which it may arrive
    factory: str
    customer: str
    zone: str  # the customer's, in the rates
    row: int = 0


class Rate(NamedTuple):
    """What one truck or one waybill costs on a lane, and how long and how far it travels."""

    price: float
    days: int = 0
    km: float | None = None


class Tariff(NamedTuple):
    """The price of a waybill by its weight, from one origin to one zone. It is linear between the points."""

    points: tuple[TariffPoint, ...]  # from a weight of 0; the price never falls
    days: int = 0
    km: float | None = None

    @property
    def limit(self) -> float:
        """The greatest weight of a waybill."""
        kg, _ = self.points[-1]
        return kg

    def price(self, kg: float) -> float | None:
        """None above the limit."""
        limit = self.limit
        if kg > limit + KG_TOLERANCE:
            return None
        above = max(1, bisect_left(self.points, (min(kg, limit),)))
        light, low_price = self.points[above - 1]
        heavy, high_price = self.points[above]
        return low_price + (high_price - low_price) * (min(kg, heavy) - light) / (heavy - light)


def points_of_bands(bands: Sequence[WeightBand], limit: float) -> list[TariffPoint]:
    """The tariff of bands with falling rates, up to the weight `limit`. The first band counts from 0.

    Just below a band, a waybill pays as if it reached it. So the bands are taken from the heaviest down.
    """
    starts = [0.0, *(kg for kg, _ in bands[1:])]
    last_start, _ = bands[-1]
    end = max(limit, last_start + 1)
    ceiling = math.inf
    points: list[TariffPoint] = []
    for start, (_, rate) in zip(reversed(starts), reversed(bands), strict=True):
        of_band = clamped([(start, start * rate), (end, end * rate)], 0, ceiling)
        if points:
            of_band.pop()  # the next band begins at that weight
        points = of_band + points
        _, ceiling = points[0]
        end = start
    return points


def clamped(points: Sequence[TariffPoint], least: float, most: float) -> list[TariffPoint]:
    """The same tariff with its prices kept between two charges, and a new point wherever it crosses one."""
    with_crossings = [points[0]]
    for (light, low_price), (heavy, high_price) in pairwise(points):
        for charge in (least, most):
            if low_price < charge < high_price:
                kg = light + (heavy - light) * (charge - low_price) / (high_price - low_price)
                with_crossings.append((kg, charge))
        with_crossings.append((heavy, high_price))
    price_by_kg = {kg: min(most, max(least, price)) for kg, price in with_crossings}
    return list(price_by_kg.items())


class Hub(NamedTuple):
    """A row of Hubs: a consolidation point, which fills other trucks, or a hub proper, which sends part loads."""

    consolidates: bool
    handling: float = 0.0  # the price for a kilogram
    wait: int = 0  # the most days that a shipment may stay
    closed: bool = False


class HandOverSite(NamedTuple):
    """What the driver planner needs to know of a factory, a hub or a customer."""

    location: str | None = None
    eavl: int | None = None
    larr: int | None = None
    trailer: str | None = None  # the type of those that leave it


class Movement(NamedTuple):
    """One row of a plan: a full truck, or the waybill of a part load."""

    is_truck: bool
    origin: str
    destination: str
    day: int | None  # None for as soon as all its shipments are there
    shipments: tuple[str, ...]
    row: int = 0

    @property
    def lane(self) -> tuple[str, str]:
        return self.origin, self.destination


class PricedMovement(NamedTuple):
    """A movement with what the checker has worked out for it."""

    movement: Movement
    kg: float
    price: float
    handling: float  # where it arrives
    day: int  # on which it leaves
    arrives: int
    km: float | None


ShipmentJourney = Sequence[PricedMovement]  # of one shipment, from its factory on


@dataclass(frozen=True, eq=False, kw_only=True)
class ConsolidationCase:
    """All that a consolidation workbook says: its data and, if it has one, its plan."""

    network: Network  # for its settings
    shipments: Mapping[str, FactoryShipment]
    rates: Mapping[tuple[str, str], Rate]  # of full trucks, by origin and by hub, customer or zone
    tariffs: Mapping[tuple[str, str], Tariff]  # of part loads, by origin and zone
    hubs: Mapping[str, Hub]
    truck_kg: float
    factory_wait: int = 0  # days
    co2: float = USUAL_CO2
    sites: Mapping[str, HandOverSite] = field(default_factory=dict)
    movements: Sequence[Movement] | None = None
    sheets: Mapping[str, str] = field(default_factory=dict)  # the names that the user gave them

    def rate_to(self, origin: str, shipment: FactoryShipment) -> Rate | None:
        """The rate of a full truck to the shipment's customer. The customer's own goes before its zone's."""
        return self.rates.get((origin, shipment.customer)) or self.rates.get((origin, shipment.zone))
