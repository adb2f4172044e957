"""Every path by which each shipment can travel, and what a plan of such paths costs.

From here on shipments, paths and services are indexes into the lists of a `PathSet`.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner_gui.files.new_workbook import OutputSheet, identifier
from planner_gui.freight.consolidation import sheets
from planner_gui.freight.consolidation.model import KG_TOLERANCE, ConsolidationCase, FactoryShipment, Tariff
from planner_gui.model.problems import InputError, Problem
from planner_gui.solver.kernels.records import NONE

_MOST_PATHS = 2_000_000  # of all shipments together


class TruckService(NamedTuple):
    """The trucks of one lane that leave on one day."""

    origin: str
    destination: str
    day: int
    price: float  # of each


class WaybillService(NamedTuple):
    """What shipments must have in common to share a waybill."""

    factory: str
    customer: str
    zone: str
    origin: str
    day: int
    truck_services: tuple[int, ...]  # that brought them to the origin


class ShipmentPath(NamedTuple):
    """One way for a shipment to reach its customer in time: on up to two trucks, and then perhaps as a part load."""

    shipment: int
    truck_services: tuple[int, ...]
    waybill_service: int  # NONE if a truck brings it to the customer
    handling: float
    own_waybill: float  # the price of a waybill for it alone


class Assignment(NamedTuple):
    """A shipment's part of a plan. Those with the same number on one service share that truck, or that waybill."""

    path: int
    trucks: tuple[int, ...]  # a number for each truck service of the path; any further ones mean nothing
    waybill: int


class _Candidate(NamedTuple):
    """A path as it is found, before it is known to be in time and worth keeping."""

    trucks: tuple[TruckService, ...]
    waybill_leaves: tuple[str, int] | None  # the place and the day
    handling: float
    own_waybill: float
    arrives: int


_Contents = dict[tuple[int, int], list[FactoryShipment]]  # of trucks or of waybills, by service and number


class PathSet:
    """The paths of all shipments of a case, and the services on them. Raises InputError if they are too many."""

    def __init__(self, case: ConsolidationCase) -> None:
        self.case = case
        self.shipments = list(case.shipments.values())
        self.paths: list[ShipmentPath] = []
        self.first_path = [0]  # by shipment, and one more for the end
        self._next_hubs = _next_hubs(case)
        truck_indexes: dict[TruckService, int] = {}
        waybill_indexes: dict[WaybillService, int] = {}
        for index, shipment in enumerate(self.shipments):
            factory = shipment.factory
            for trucks, waybill_leaves, handling, own_waybill, _ in self._useful_candidates(shipment):
                truck_services = tuple([truck_indexes.setdefault(truck, len(truck_indexes)) for truck in trucks])
                waybill_service = NONE
                if waybill_leaves:
                    origin, day = waybill_leaves
                    service = WaybillService(factory, shipment.customer, shipment.zone, origin, day, truck_services)
                    waybill_service = waybill_indexes.setdefault(service, len(waybill_indexes))
                self.paths.append(ShipmentPath(index, truck_services, waybill_service, handling, own_waybill))
            self.first_path.append(len(self.paths))
            if len(self.paths) > _MOST_PATHS:
                cause = f"The shipments have more than {_MOST_PATHS:,} ways to travel."
                raise InputError([Problem(f"{cause} Plan fewer days at once, or allow less waiting.")])
        self.truck_services = list(truck_indexes)
        self.waybill_services = list(waybill_indexes)

    def _useful_candidates(self, shipment: FactoryShipment) -> list[_Candidate]:
        """Those that come in time, unless their handling alone costs more than to send the shipment by itself."""
        candidates = self._candidates(shipment)
        if shipment.due is not None:
            candidates = [candidate for candidate in candidates if candidate.arrives <= shipment.due]
        least = math.inf
        for trucks, _, handling, own_waybill, _ in candidates:
            truck_prices = 0.0
            for truck in trucks:
                truck_prices += truck.price
            least = min(least, handling + own_waybill + truck_prices)
        return [candidate for candidate in candidates if candidate.handling <= least]

    def _candidates(self, shipment: FactoryShipment) -> list[_Candidate]:
        return list(self._onward(shipment, shipment.factory, shipment.ready, trucks=(), handling=0.0))

    def _onward(
        self, shipment: FactoryShipment, place: str, first_day: int, trucks: tuple[TruckService, ...], handling: float
    ) -> Iterator[_Candidate]:
        """Every way on from a place that the shipment reaches on `first_day`, on these trucks and for this handling."""
        case = self.case
        hub = case.hubs.get(place)
        if hub is None:
            most_wait = case.factory_wait
        else:
            most_wait = hub.wait if hub.consolidates else 0  # to wait for a part load from a hub saves nothing
        sends_part_loads = hub is None or not hub.consolidates
        sends_trucks = (hub is None or hub.consolidates) and shipment.kg <= case.truck_kg + KG_TOLERANCE
        tariff = case.tariffs.get((place, shipment.zone)) if sends_part_loads else None
        own_waybill = tariff.price(shipment.kg) if tariff else None

        for day in range(first_day, first_day + most_wait + 1):
            if tariff and own_waybill is not None:
                yield _Candidate(trucks, (place, day), handling, own_waybill, day + tariff.days)
            if not sends_trucks:
                continue
            if rate := case.rate_to(place, shipment):
                truck = TruckService(place, shipment.customer, day, rate.price)
                yield _Candidate((*trucks, truck), None, handling, 0.0, day + rate.days)
            for name in self._next_hubs[place]:
                next_hub = case.hubs[name]
                if next_hub.consolidates or (name, shipment.zone) in case.tariffs:
                    rate = case.rates[place, name]
                    truck = TruckService(place, name, day, rate.price)
                    with_next = handling + shipment.kg * next_hub.handling
                    yield from self._onward(shipment, name, day + rate.days, (*trucks, truck), with_next)

    def paths_of(self, shipment: int) -> range:
        return range(self.first_path[shipment], self.first_path[shipment + 1])

    def tariff_of(self, waybill_service: int) -> Tariff:
        service = self.waybill_services[waybill_service]
        return self.case.tariffs[service.origin, service.zone]

    def each_alone(self) -> list[Assignment]:
        """The plan in which no two shipments share anything."""

        def cost_alone(index: int) -> float:
            path = self.paths[index]
            truck_prices = sum(self.truck_services[service].price for service in path.truck_services)
            return path.handling + path.own_waybill + truck_prices

        plan = []
        for shipment in range(len(self.shipments)):
            if paths := self.paths_of(shipment):
                cheapest = min(paths, key=cost_alone)
                plan.append(Assignment(cheapest, trucks=(cheapest, cheapest), waybill=cheapest))  # no other's number
        return plan

    def _contents(self, plan: Sequence[Assignment]) -> tuple[_Contents, _Contents]:
        """The shipments of each truck, and of each waybill."""
        trucks = defaultdict(list)
        waybills = defaultdict(list)
        for assignment in sorted(plan):
            path = self.paths[assignment.path]
            shipment = self.shipments[path.shipment]
            for service, number in zip(path.truck_services, assignment.trucks, strict=False):
                trucks[service, number].append(shipment)
            if path.waybill_service != NONE:
                waybills[path.waybill_service, assignment.waybill].append(shipment)
        return trucks, waybills

    def trucks_and_cost(self, plan: Sequence[Assignment]) -> tuple[int, float]:
        """The cost is infinite if a waybill is too heavy for its tariff."""
        trucks, waybills = self._contents(plan)
        waybill_prices = []
        for (service, _), shipments in waybills.items():
            price = self.tariff_of(service).price(sum(shipment.kg for shipment in shipments))
            waybill_prices.append(math.inf if price is None else price)
        truck_cost = sum(self.truck_services[service].price for service, _ in trucks)
        handling = sum(self.paths[assignment.path].handling for assignment in plan)
        return len(trucks), sum(waybill_prices) + truck_cost + handling

    def movements_sheet(self, plan: Sequence[Assignment]) -> OutputSheet:
        """The trucks and then the waybills, each by day and lane."""
        trucks, waybills = self._contents(plan)
        movements = []
        for (service, _), shipments in trucks.items():
            truck = self.truck_services[service]
            movements.append((("FTL", truck.day, truck.origin, truck.destination), shipments))
        for (service, _), shipments in waybills.items():
            waybill = self.waybill_services[service]
            movements.append((("LTL", waybill.day, waybill.origin, waybill.customer), shipments))
        movements.sort(key=lambda movement: movement[0])
        rows = (
            {
                "mode": mode,
                "from": identifier(origin),
                "to": identifier(destination),
                "day": day,
                "shipments": ", ".join(shipment.id for shipment in shipments),
            }
            for (mode, day, origin, destination), shipments in movements
        )
        return OutputSheet.of(sheets.MOVEMENTS, rows)

    def reasons(self) -> dict[str, str]:
        """Why it cannot be sent, for each shipment with no path."""
        return {
            shipment.id: self._why_no_path(shipment)
            for index, shipment in enumerate(self.shipments)
            if not self.paths_of(index)
        }

    def _why_no_path(self, shipment: FactoryShipment) -> str:
        if too_late := self._candidates(shipment):
            earliest = min(candidate.arrives for candidate in too_late)
            return f"It is due on day {shipment.due}, and the quickest way arrives on day {earliest}."
        if self._candidates(shipment._replace(kg=0)):
            return f"At {shipment.kg:,g} kg it is too heavy for every truck and tariff on its ways."
        return f"No open lane with a rate leads from {shipment.factory} to {shipment.customer} in zone {shipment.zone}."


def _next_hubs(case: ConsolidationCase) -> dict[str, list[str]]:
    """By place, the open hubs that its trucks may go to: any from a factory; from a consolidation point, no second."""
    next_hubs = defaultdict(list)
    for origin, destination in case.rates:
        there = case.hubs.get(destination)
        if there is None or there.closed:
            continue
        here = case.hubs.get(origin)
        if here is None or (here.consolidates and not there.consolidates):
            next_hubs[origin].append(destination)
    return next_hubs
