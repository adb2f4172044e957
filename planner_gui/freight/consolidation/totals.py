"""The totals of a checked plan of movements, as numbers and in words."""

from collections.abc import Container, Mapping, Sequence
from typing import Any, NamedTuple

from planner_gui.checker.verdict import Verdict
from planner_gui.freight.consolidation.all_direct import all_direct
from planner_gui.freight.consolidation.model import ConsolidationCase, PricedMovement, ShipmentJourney
from planner_gui.freight.consolidation.tables import cost_share, journey_in_words, tables_of
from planner_gui.freight.planner_spec import FreightResult

KG_PER_TONNE = 1000
_GRAMS_PER_KG = 1000
_NOT_SENT = ("shipment.missing", "shipment.broken")  # the rules by which a shipment does not reach its customer
_NO_FIGURE = "–"


class Flows(NamedTuple):
    """A plan's priced movements with their case, for the picture of the flows and for the hand-over."""

    case: ConsolidationCase
    priced: Sequence[PricedMovement]


class _AgainstDirect(NamedTuple):
    """The plan against sending all direct, on the shipments that can go so."""

    num_shipments: int
    direct_cost: float
    saving: float | None  # None unless the plan sends all of those


def result_of(
    case: ConsolidationCase, verdict: Verdict, priced: Sequence[PricedMovement], journeys: Mapping[str, ShipmentJourney]
) -> FreightResult:
    flows = Flows(case, priced)
    not_sent = {
        finding.load or "": finding.sentence.text() for finding in verdict.findings if finding.rule in _NOT_SENT
    }
    totals = _PlanTotals(flows, _against_direct(case, journeys, not_sent))
    return FreightResult(
        verdict=verdict,
        cost=totals.cost,
        totals=totals.as_json(),
        figures=totals.in_words(num_sent=len(journeys) - len(not_sent) if priced else 0),
        tables=tables_of(case, verdict, priced, journeys),
        unplanned=not_sent,
        ways={name: journey_in_words(journey) for name, journey in journeys.items() if journey},
        detail=flows,
    )


def _against_direct(
    case: ConsolidationCase, journeys: Mapping[str, ShipmentJourney], not_sent: Container[str]
) -> _AgainstDirect:
    movements = all_direct(case)
    direct_cost = sum(movement.price for movement in movements)
    shipments = [shipment for movement in movements for shipment in movement.shipments]
    saving = None
    if shipments and all(journeys[shipment.id] and shipment.id not in not_sent for shipment in shipments):
        saving = direct_cost - sum(cost_share(shipment, journeys[shipment.id]) for shipment in shipments)
    return _AgainstDirect(len(shipments), direct_cost, saving)


class _PlanTotals:
    """The sums over a plan's movements."""

    def __init__(self, flows: Flows, against_direct: _AgainstDirect) -> None:
        self._case = flows.case
        self._priced = flows.priced
        self._against_direct = against_direct
        self._trucks = [each for each in flows.priced if each.movement.is_truck]
        self._waybills = [each for each in flows.priced if not each.movement.is_truck]
        self._with_km = [each for each in flows.priced if each.km is not None]
        self.cost = sum(each.price + each.handling for each in flows.priced)
        self._fill = None  # the mean share of a truck that is used
        if self._trucks:
            self._fill = sum(truck.kg for truck in self._trucks) / self._case.truck_kg / len(self._trucks)
        self._co2_kg = None
        if self._with_km:
            kg_km = sum(each.kg * (each.km or 0) for each in self._with_km)
            self._co2_kg = kg_km * self._case.co2 / (KG_PER_TONNE * _GRAMS_PER_KG)

    def as_json(self) -> dict[str, Any]:
        return {
            "trucks": len(self._trucks),
            "waybills": len(self._waybills),
            "fill": _rounded(self._fill, digits=4),
            "truck_cost": round(sum(truck.price for truck in self._trucks), 2),
            "part_load_cost": round(sum(waybill.price for waybill in self._waybills), 2),
            "handling_cost": round(sum(each.handling for each in self._priced), 2),
            "all_direct_shipments": self._against_direct.num_shipments,
            "all_direct_cost": round(self._against_direct.direct_cost, 2),
            "saving": _rounded(self._against_direct.saving, digits=2),
            "co2_kg": _rounded(self._co2_kg, digits=1),
        }

    def in_words(self, num_sent: int) -> dict[str, str]:
        """By title."""
        money = self._case.network.settings.money
        num_shipments = len(self._case.shipments)
        num_direct, _, saving = self._against_direct
        saving_title = "Saved against all direct"
        if num_direct < num_shipments:
            saving_title += f", on {num_direct:,} that can go so"
        co2_title = "CO2"
        if 0 < len(self._with_km) < len(self._priced):
            co2_title += ", where km are given"
        return {
            "Shipments sent": f"{num_sent:,} of {num_shipments:,}",
            "Cost": money(self.cost),
            "Trucks": f"{len(self._trucks):,}",
            "Full": _NO_FIGURE if self._fill is None else f"{self._fill:.0%}",
            "Waybills": f"{len(self._waybills):,}",
            saving_title: _NO_FIGURE if saving is None else money(saving),
            co2_title: _NO_FIGURE if self._co2_kg is None else f"{self._co2_kg / KG_PER_TONNE:,.1f} t",
        }


def _rounded(value: float | None, digits: int) -> float | None:
    return None if value is None else round(value, digits)
