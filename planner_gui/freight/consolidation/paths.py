"""Every way that each shipment can travel. Shipments and ways are indexes from here on."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner_gui.files.new_workbook import OutputSheet, identifier
from planner_gui.freight.consolidation import sheets
from planner_gui.freight.consolidation.model import HAIR, Case, Shipment, Tariff
from planner_gui.model.problems import InputError, Problem

_MOST_WAYS = 2_000_000
Leg = tuple[str, str, int, float]  # from, to, the day, and the price of a truck


class Bill(NamedTuple):
    """What shipments must have in common to share a waybill."""

    factory: str
    customer: str
    zone: str
    origin: str
    day: int
    legs: tuple[int, ...]


class Way(NamedTuple):
    shipment: int
    legs: tuple[int, ...]
    bill: int  # -1 if a truck brings it to the customer
    handling: float
    alone: float  # the price of a waybill of its own


class Choice(NamedTuple):
    """Shipments with the same way and numbers share a truck, or a waybill."""

    way: int
    trucks: tuple[int, ...]
    waybill: int


class Ways:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.shipments = list(case.shipments.values())
        self._onward: dict[str, list[str]] = defaultdict(list)
        for origin, name in case.rates:
            hub = case.hubs.get(name)
            here = case.hubs.get(origin)
            if hub and not hub.closed and (here is None or (here.consolidates and not hub.consolidates)):
                self._onward[origin].append(name)
        legs = dict[Leg, int]()
        bills = dict[Bill, int]()
        self.all = list[Way]()
        self.first = [0]
        for number, s in enumerate(self.shipments):
            found = [way for way in self._from(s, s.factory, s.ready, (), 0.0) if s.due is None or way[-1] <= s.due]
            least = min((own + alone + sum(leg[3] for leg in path) for path, _, own, alone, _ in found), default=0)
            for path, leaves, own, alone, _ in (way for way in found if way[2] <= least):
                numbers = tuple(legs.setdefault(leg, len(legs)) for leg in path)
                bill = (
                    bills.setdefault(Bill(s.factory, s.customer, s.zone, leaves[0], leaves[1], numbers), len(bills))
                    if leaves
                    else -1
                )
                self.all.append(Way(number, numbers, bill, own, alone))
            self.first.append(len(self.all))
            if len(self.all) > _MOST_WAYS:
                cause = f"The shipments have more than {_MOST_WAYS:,} ways to travel."
                raise InputError([Problem(f"{cause} Plan fewer days at once, or allow less waiting.")])
        self.legs = list(legs)
        self.bills = list(bills)

    def _from(self, s: Shipment, place: str, there: int, path: tuple[Leg, ...], handling: float) -> Iterator[tuple]:
        """The trucks; where and when a waybill leaves; the handling; that waybill's price; the day of arrival."""
        case = self.case
        hub = self.case.hubs.get(place)
        tariff = None if hub and hub.consolidates else case.tariffs.get((place, s.zone))
        price = tariff and tariff.price(s.kg)
        wait = 0 if hub and not hub.consolidates else hub.wait if hub else case.factory_wait
        for day in range(there, there + wait + 1):
            if tariff and price is not None:
                yield path, (place, day), handling, price, day + tariff.days
            if (hub and not hub.consolidates) or s.kg > case.truck_kg + HAIR:
                continue
            if rate := case.rate_to(place, s):
                yield (*path, (place, s.customer, day, rate.price)), None, handling, 0.0, day + rate.days
            for name in self._onward[place]:
                if case.hubs[name].consolidates or (name, s.zone) in case.tariffs:
                    rate = case.rates[place, name]
                    fee = s.kg * case.hubs[name].handling
                    yield from self._from(
                        s, name, day + rate.days, (*path, (place, name, day, rate.price)), handling + fee
                    )

    def of(self, shipment: int) -> range:
        return range(self.first[shipment], self.first[shipment + 1])

    def tariff(self, bill: int) -> Tariff:
        return self.case.tariffs[self.bills[bill].origin, self.bills[bill].zone]

    def each_alone(self) -> list[Choice]:
        def price(way: int) -> float:
            return self.all[way].handling + self.all[way].alone + sum(self.legs[leg][3] for leg in self.all[way].legs)

        best = (min(self.of(number), key=price) for number in range(len(self.shipments)) if self.of(number))
        return [Choice(way, (way, way), way) for way in best]

    def _loads(self, choices: Sequence[Choice]) -> tuple[dict[tuple[int, int], list[Shipment]], ...]:
        """The shipments of each truck, and of each waybill."""
        trucks = defaultdict(list)
        waybills = defaultdict(list)
        for choice in sorted(choices):
            way = self.all[choice.way]
            for truck in zip(way.legs, choice.trucks, strict=False):
                trucks[truck].append(self.shipments[way.shipment])
            if way.bill >= 0:
                waybills[way.bill, choice.waybill].append(self.shipments[way.shipment])
        return trucks, waybills

    def cost(self, choices: Sequence[Choice]) -> tuple[int, float]:
        """With the number of trucks."""
        trucks, waybills = self._loads(choices)
        prices = (self.tariff(bill).price(sum(s.kg for s in own)) for (bill, _), own in waybills.items())
        cost = sum(math.inf if price is None else price for price in prices) + sum(
            self.legs[leg][3] for leg, _ in trucks
        )
        return len(trucks), cost + sum(self.all[choice.way].handling for choice in choices)

    def page(self, choices: Sequence[Choice]) -> OutputSheet:
        trucks, waybills = self._loads(choices)
        moves = [("FTL", *self.legs[leg][:3], own) for (leg, _), own in trucks.items()]
        moves += [
            ("LTL", (bill := self.bills[n]).origin, bill.customer, bill.day, own) for (n, _), own in waybills.items()
        ]
        rows = [
            [mode, identifier(origin), identifier(destination), day, ", ".join(s.id for s in own)]
            for mode, origin, destination, day, own in sorted(moves, key=lambda move: (move[0], move[3], *move[1:3]))
        ]
        return OutputSheet("Movements", sheets.MOVEMENTS.names, rows)

    def reasons(self) -> dict[str, str]:
        def why(s: Shipment) -> str:
            if days := [way[-1] for way in self._from(s, s.factory, s.ready, (), 0.0)]:
                return f"It is due on day {s.due}, and the quickest way arrives on day {min(days)}."
            if any(self._from(s._replace(kg=0), s.factory, s.ready, (), 0.0)):
                return f"At {s.kg:,g} kg it is too heavy for every truck and tariff on its ways."
            return f"No open lane with a rate leads from {s.factory} to {s.customer} in zone {s.zone}."

        return {s.id: why(s) for number, s in enumerate(self.shipments) if not self.of(number)}
