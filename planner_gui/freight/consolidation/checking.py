"""Checks and prices a plan of movements. It never calls the planner's code."""

from collections import defaultdict
from collections.abc import Container, Sequence

from planner_gui.checker.findings import Finding
from planner_gui.freight.common import verdict_of
from planner_gui.freight.consolidation.model import (
    KG_TOLERANCE,
    ConsolidationCase,
    FactoryShipment,
    Movement,
    PricedMovement,
    Rate,
)
from planner_gui.freight.consolidation.totals import result_of
from planner_gui.freight.planner_spec import FreightResult
from planner_gui.model.wording import Sentence, counted, say

_NO_RATE = Rate(0.0)  # for a movement that has none, and a finding that says so


def check(case: ConsolidationCase) -> FreightResult:
    audit = _PlanAudit(case)
    days = None if case.movements is None else ()  # consolidation has no days for the board
    verdict = verdict_of(case.network, days, audit.findings, case.sheets.get("Movements", "Movements"))
    priced = [audit.priced[row] for row in sorted(audit.priced)]
    journeys = {name: [audit.priced[leg.row] for leg in legs] for name, legs in audit.legs.items()}
    return result_of(case, verdict, priced, journeys)


def _in_kg(weight: float) -> str:
    return f"{weight:,.3f}".rstrip("0").rstrip(".") + " kg"


class _PlanAudit:
    """Follows each shipment through the movements, prices and dates those, and then checks each shipment's days."""

    def __init__(self, case: ConsolidationCase) -> None:
        self.case = case
        self.findings: list[Finding] = []
        movements = sorted(case.movements or (), key=self._stage)
        legs_by_shipment: dict[str, list[Movement]] = defaultdict(list)
        for movement in movements:
            for name in movement.shipments:
                legs_by_shipment[name].append(movement)

        self.legs: dict[str, list[Movement]] = {}  # by shipment; none where they are not a way that is allowed
        for name, shipment in case.shipments.items():
            legs = legs_by_shipment[name]
            self.legs[name] = legs if self._check_legs(shipment, legs) else []

        self.priced: dict[int, PricedMovement] = {}  # by row
        for movement in movements:
            self.priced[movement.row] = self._priced(movement)

        rows_with_no_lane = {finding.row for finding in self.findings if finding.rule == "lane.none"}
        for name, legs in self.legs.items():
            if legs and rows_with_no_lane.isdisjoint(leg.row for leg in legs):
                self._check_days(case.shipments[name], legs)

    def _fault(
        self,
        rule: str,
        movement: Movement,
        sentence: Sentence,
        *,
        load: str | None = None,
        expected: object = None,
        actual: object = None,
    ) -> None:
        finding = Finding(rule, sentence, driver=None, row=movement.row, expected=expected, actual=actual, load=load)
        self.findings.append(finding)

    def _stage(self, movement: Movement) -> int:
        """Freight leaves factories first, then consolidation points, and hubs last."""
        hub = self.case.hubs.get(movement.origin)
        if hub is None:
            return 0
        return 1 if hub.consolidates else 2

    # Each shipment's way

    def _check_legs(self, shipment: FactoryShipment, legs: Sequence[Movement]) -> bool:
        """Whether they are a way that is allowed, even if it ends short of the customer."""
        name = shipment.id
        if not legs:
            sentence = say("Shipment {} is not sent from {} to {}.", name, shipment.factory, shipment.customer)
            sheet = self.case.sheets.get("Shipments")
            self.findings.append(
                Finding("shipment.missing", sentence, driver=None, row=shipment.row, load=name, sheet=sheet)
            )
            return False
        place = shipment.factory
        places_left: set[str] = set()
        for leg in legs:
            if why := self._why_not(shipment, leg, place, places_left):
                sentence = say("Shipment {} goes from {} to {}, but {}.", name, leg.origin, leg.destination, why)
                self._fault("shipment.broken", leg, sentence, load=name)
                return False
            places_left.add(place)
            place = leg.destination
        if place != shipment.customer:
            sentence = say("Shipment {} gets as far as {}, and not to {}.", name, place, shipment.customer)
            self._fault("shipment.missing", legs[-1], sentence, load=name)
        return True

    def _why_not(self, shipment: FactoryShipment, leg: Movement, place: str, places_left: Container[str]) -> str | None:
        """Why the shipment, which is at `place`, may not take this leg next."""
        if leg.origin != place:
            return "it has left there already" if leg.origin in places_left else f"it is at {place}"
        here = self.case.hubs.get(leg.origin)
        there = self.case.hubs.get(leg.destination)
        if there is None and leg.destination != shipment.customer:
            return f"its customer is {shipment.customer}"
        if leg.is_truck and here and not here.consolidates:
            return "only part loads leave a hub"
        if not leg.is_truck and (there or (here and here.consolidates)):
            return "a part load goes from a factory or a hub to the customer"
        if here and there and there.consolidates:
            return "it may pass only one consolidation point"
        return None

    # Each movement's price

    def _priced(self, movement: Movement) -> PricedMovement:
        case = self.case
        aboard = [case.shipments[name] for name in dict.fromkeys(movement.shipments)]
        kg = sum(shipment.kg for shipment in aboard)
        delivered = next((shipment for shipment in aboard if shipment.customer == movement.destination), None)
        if movement.is_truck:
            rate = self._truck_rate(movement, kg, delivered)
        else:
            self._check_sharing(movement, aboard)
            rate = self._waybill_rate(movement, kg, delivered.zone) if delivered else _NO_RATE
        self._check_open(movement)

        day = movement.day
        if day is None:
            day = max((self._day_there(shipment, movement) for shipment in aboard), default=0)
        hub = case.hubs.get(movement.destination)
        handling = kg * hub.handling if hub else 0.0
        return PricedMovement(
            movement, kg=kg, price=rate.price, handling=handling, day=day, arrives=day + rate.days, km=rate.km
        )

    def _truck_rate(self, truck: Movement, kg: float, delivered: FactoryShipment | None) -> Rate:
        """`delivered` is any shipment aboard whose customer it goes to."""
        case = self.case
        origin, destination = truck.lane
        rate = case.rate_to(origin, delivered) if delivered else case.rates.get(truck.lane)
        if rate is None:
            sentence = say("There is no rate for a full truck from {} to {}.", origin, destination)
            self._fault("lane.none", truck, sentence)
        if kg > case.truck_kg + KG_TOLERANCE:
            weight = _in_kg(kg)
            limit = _in_kg(case.truck_kg)
            sentence = say("The truck from {} to {} has {}, and holds {}.", origin, destination, weight, limit)
            self._fault("truck.overweight", truck, sentence, expected=limit, actual=weight)
        return rate or _NO_RATE

    def _waybill_rate(self, waybill: Movement, kg: float, zone: str) -> Rate:
        tariff = self.case.tariffs.get((waybill.origin, zone))
        if tariff is None:
            self._fault("lane.none", waybill, say("There is no tariff from {} to zone {}.", waybill.origin, zone))
            return _NO_RATE
        price = tariff.price(kg)
        if price is None:
            weight = _in_kg(kg)
            limit = _in_kg(tariff.limit)
            template = "The waybill weighs {}, and the tariff from {} to zone {} ends at {}."
            sentence = say(template, weight, waybill.origin, zone, limit)
            self._fault("lane.none", waybill, sentence, expected=limit, actual=weight)
        return Rate(price or 0.0, tariff.days, tariff.km)

    def _check_sharing(self, waybill: Movement, aboard: Sequence[FactoryShipment]) -> None:
        """Only shipments that have travelled together from one factory may share a waybill."""
        sent = [shipment for shipment in aboard if self.legs[shipment.id]]
        for other in sent[1:]:
            first = sent[0]
            if other.factory != first.factory:
                why = "are from different factories"
            elif self.legs[other.id] != self.legs[first.id]:
                why = "came on different trucks"
            else:
                continue
            sentence = say("Shipments {} and {} share a waybill, but {}.", first.id, other.id, why)
            self._fault("waybill.mixed", waybill, sentence, load=other.id)
            return

    def _check_open(self, movement: Movement) -> None:
        for place in movement.lane:
            hub = self.case.hubs.get(place)
            if hub and hub.closed:
                sentence = say("{} to {} cannot be used: {} is closed.", movement.origin, movement.destination, place)
                self._fault("lane.none", movement, sentence)
                return

    # Each shipment's days

    def _day_there(self, shipment: FactoryShipment, movement: Movement) -> int:
        """The day from which the shipment is at the start of the movement."""
        legs = self.legs[shipment.id]
        for index in range(1, len(legs)):
            if legs[index] is movement:
                return self.priced[legs[index - 1].row].arrives
        return shipment.ready

    def _check_days(self, shipment: FactoryShipment, legs: Sequence[Movement]) -> None:
        name = shipment.id
        for leg in legs:
            day_there = self._day_there(shipment, leg)
            priced = self.priced[leg.row]
            hub = self.case.hubs.get(leg.origin)
            most_wait = hub.wait if hub else self.case.factory_wait
            wait = priced.day - day_there
            if wait < 0:
                template = "Shipment {} leaves {} on day {}, and is there on day {}."
                sentence = say(template, name, leg.origin, priced.day, day_there)
                self._fault("shipment.early", leg, sentence, load=name, expected=day_there, actual=priced.day)
            elif wait > most_wait:
                template = "Shipment {} waits {} at {}, and may wait {}."
                sentence = say(template, name, counted(wait, "day"), leg.origin, counted(most_wait, "day"))
                self._fault("shipment.wait", leg, sentence, load=name, expected=most_wait, actual=wait)

        arrives = self.priced[legs[-1].row].arrives
        if shipment.due is not None and arrives > shipment.due:
            template = "Shipment {} reaches {} on day {}, and is due on day {}."
            sentence = say(template, name, legs[-1].destination, arrives, shipment.due)
            self._fault("shipment.late", legs[-1], sentence, load=name, expected=shipment.due, actual=arrives)
