"""Checks and prices a plan of movements. It never calls the planner's code."""

from collections import defaultdict
from collections.abc import Sequence

from planner_gui.checker.findings import Finding
from planner_gui.freight.common import verdict_of
from planner_gui.freight.consolidation import tables
from planner_gui.freight.consolidation.model import HAIR, Case, Movement, Rate, Shipment
from planner_gui.freight.consolidation.tables import Priced
from planner_gui.freight.planner_spec import FreightResult
from planner_gui.model.wording import counted, say


def _kg(weight: float) -> str:
    return f"{weight:,.3f}".rstrip("0").rstrip(".") + " kg"


class _Audit:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.findings = list[Finding]()
        self.priced = dict[int, Priced]()
        on: dict[str, list[Movement]] = defaultdict(list)
        for movement in case.movements or ():
            for name in movement.shipments:
                on[name].append(movement)
        self.journeys = {name: self._journey(shipment, on[name]) for name, shipment in case.shipments.items()}
        for movement in sorted(case.movements or (), key=self._depth):
            self.priced[movement.row] = self._price(movement)
        untimed = {finding.row for finding in self.findings if finding.rule == "lane.none"}
        for name, journey in self.journeys.items():
            if untimed.isdisjoint(leg.row for leg in journey):
                self._time(case.shipments[name], journey)

    def fault(
        self, rule: str, at: Movement, load: str | None, template: str, *values: object, figures: Sequence = ()
    ) -> None:
        expected, actual = figures or (None, None)
        self.findings.append(Finding(rule, say(template, *values), None, at.row, expected, actual, load))

    def _depth(self, movement: Movement) -> int:
        hub = self.case.hubs.get(movement.origin)
        return 0 if hub is None else 1 if hub.consolidates else 2

    def _journey(self, shipment: Shipment, legs: list[Movement]) -> list[Movement]:
        """Empty if it is not a way that is allowed."""
        place = shipment.factory
        name = shipment.id
        hubs = self.case.hubs
        if not legs:
            sentence = say("Shipment {} is not sent from {} to {}.", name, shipment.factory, shipment.customer)
            sheet = self.case.sheets.get("Shipments")
            self.findings.append(Finding("shipment.missing", sentence, None, shipment.row, load=name, sheet=sheet))
        legs = sorted(legs, key=self._depth)
        left = set[str]()
        for leg in legs:
            here = hubs.get(leg.origin)
            there = hubs.get(leg.destination)
            why = ""
            if leg.origin != place:
                why = "it has left there already" if leg.origin in left else f"it is at {place}"
            elif there is None and leg.destination != shipment.customer:
                why = f"its customer is {shipment.customer}"
            elif leg.is_truck and here and not here.consolidates:
                why = "only part loads leave a hub"
            elif not leg.is_truck and (there or (here and here.consolidates)):
                why = "a part load goes from a factory or a hub to the customer"
            elif here and there and there.consolidates:
                why = "it may pass only one consolidation point"
            if why:
                self.fault(
                    "shipment.broken", leg, name, "Shipment {} goes from {} to {}, but {}.", name, *leg[1:3], why
                )
                return []
            left.add(place)
            place = leg.destination
        if legs and place != shipment.customer:
            template = "Shipment {} gets as far as {}, and not to {}."
            self.fault("shipment.missing", legs[-1], name, template, name, place, shipment.customer)
        return legs

    def _there(self, shipment: Shipment, leg: Movement) -> int:
        """The day from which it is at the start of the leg."""
        journey = self.journeys[shipment.id]
        at = next((index for index, other in enumerate(journey) if other is leg), 0)
        return self.priced[journey[at - 1].row].arrives if at else shipment.ready

    def _price(self, movement: Movement) -> Priced:
        case = self.case
        lane = (movement.origin, movement.destination)
        aboard = [case.shipments[name] for name in dict.fromkeys(movement.shipments)]
        kg = sum(shipment.kg for shipment in aboard)
        hub = case.hubs.get(movement.destination)
        theirs = next((shipment for shipment in aboard if shipment.customer == movement.destination), None)
        rate = self._truck(movement, kg, theirs) if movement.is_truck else self._waybill(movement, kg, aboard, theirs)
        for closed in [place for place in lane if place in case.hubs and case.hubs[place].closed][:1]:
            self.fault("lane.none", movement, None, "{} to {} cannot be used: {} is closed.", *lane, closed)
        day = max((self._there(s, movement) for s in aboard), default=0) if movement.day is None else movement.day
        rate = rate or Rate(0.0)
        return Priced(movement, kg, rate.price, kg * hub.handling if hub else 0.0, day, day + rate.days, rate.km)

    def _truck(self, movement: Movement, kg: float, theirs: Shipment | None) -> Rate | None:
        case = self.case
        lane = (movement.origin, movement.destination)
        rate = case.rate_to(movement.origin, theirs) if theirs else case.rates.get(lane)
        if rate is None:
            self.fault("lane.none", movement, None, "There is no rate for a full truck from {} to {}.", *lane)
        if kg > case.truck_kg + HAIR:
            values = (*lane, _kg(kg), _kg(case.truck_kg))
            template = "The truck from {} to {} has {}, and holds {}."
            self.fault("truck.overweight", movement, None, template, *values, figures=values[:1:-1])
        return rate

    def _waybill(self, movement: Movement, kg: float, aboard: list[Shipment], theirs: Shipment | None) -> Rate | None:
        trucks = {s.id: (s.factory, [leg.row for leg in legs]) for s in aboard if (legs := self.journeys[s.id])}
        first = next(iter(trucks), "")
        for name in [name for name in trucks if trucks[name] != trucks[first]][:1]:
            why = "are from different factories" if trucks[name][0] != trucks[first][0] else "came on different trucks"
            self.fault(
                "waybill.mixed", movement, name, "Shipments {} and {} share a waybill, but {}.", first, name, why
            )
        if theirs is None:
            return None
        tariff = self.case.tariffs.get((movement.origin, theirs.zone))
        if tariff is None:
            self.fault(
                "lane.none", movement, None, "There is no tariff from {} to zone {}.", movement.origin, theirs.zone
            )
            return None
        if (price := tariff.price(kg)) is None:
            template = "The waybill weighs {}, and the tariff from {} to zone {} ends at {}."
            values = _kg(kg), movement.origin, theirs.zone, _kg(tariff.limit)
            self.fault("lane.none", movement, None, template, *values, figures=values[::-3])
        return Rate(price or 0.0, tariff.days, tariff.km)

    def _time(self, shipment: Shipment, journey: list[Movement]) -> None:
        name = shipment.id
        for leg in journey:
            there = self._there(shipment, leg)
            day = self.priced[leg.row].day
            hub = self.case.hubs.get(leg.origin)
            most = hub.wait if hub else self.case.factory_wait
            if day < there:
                template = "Shipment {} leaves {} on day {}, and is there on day {}."
                self.fault("shipment.early", leg, name, template, name, leg.origin, day, there, figures=(there, day))
            elif day - there > most:
                values = name, counted(day - there, "day"), leg.origin, counted(most, "day")
                template = "Shipment {} waits {} at {}, and may wait {}."
                self.fault("shipment.wait", leg, name, template, *values, figures=(most, day - there))
        if journey and shipment.due is not None and (day := self.priced[journey[-1].row].arrives) > shipment.due:
            template = "Shipment {} reaches {} on day {}, and is due on day {}."
            values = name, journey[-1].destination, day, shipment.due  # type: ignore[assignment]
            self.fault("shipment.late", journey[-1], name, template, *values, figures=(shipment.due, day))


def check(case: Case) -> FreightResult:
    audit = _Audit(case)
    days = None if case.movements is None else ()
    verdict = verdict_of(case.network, days, audit.findings, case.sheets.get("Movements", "Movements"))
    journeys = {name: [audit.priced[leg.row] for leg in legs] for name, legs in audit.journeys.items()}
    return tables.result_of(case, verdict, [audit.priced[row] for row in sorted(audit.priced)], journeys)
