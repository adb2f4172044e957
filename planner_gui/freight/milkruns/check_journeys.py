"""Checks that all of every shipment gets from its supplier to its warehouse, on one truck or by way of hubs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from planner_gui.checker.findings import Finding
from planner_gui.freight.milkruns.check_days import ShipmentLeg, TruckDay
from planner_gui.freight.milkruns.findings import finding_at, off_time
from planner_gui.freight.milkruns.model import TOLERANCE, MilkRunCase, MilkRunShipment
from planner_gui.model.wording import say

_Journey = list[ShipmentLeg]  # the legs of one part


def journey_findings(case: MilkRunCase, days: Sequence[TruckDay]) -> Iterator[Finding]:
    by_shipment: dict[str, dict[str | None, _Journey]] = defaultdict(lambda: defaultdict(list))
    for day in days:
        for leg in day.legs:
            name, part = leg.loading.stop.part_id
            by_shipment[name][part].append(leg)
    never_unloaded = {part_id.shipment for day in days for part_id in day.aboard}

    for name, shipment in case.shipments.items():
        journeys = list(by_shipment[name].values())
        for journey in journeys:
            yield from _gaps(case, shipment, journey)
        first_stops = [journey[0].loading.stop for journey in journeys]
        carried = sum(stop.amount for stop in first_stops)
        if carried > shipment.amount + TOLERANCE:
            template = "The parts of shipment {} add up to {}, and it has {}."
            sentence = say(template, name, f"{carried:g}", f"{shipment.amount:g}")
            yield finding_at(first_stops[-1], "shipment.broken", sentence)
        elif name in never_unloaded:  # its truck's day has said so
            continue
        elif not journeys:
            yield _not_carried(case, shipment, "")
        elif carried < shipment.amount - TOLERANCE:
            yield _not_carried(case, shipment, f" in full: only {carried:g} of {shipment.amount:g}")


def _gaps(case: MilkRunCase, shipment: MilkRunShipment, journey: _Journey) -> Iterator[Finding]:
    """Follows one part from leg to leg, as far as they join up."""
    name = case.network.place_name
    legs = sorted(journey, key=lambda leg: (leg.loading.stop.place != shipment.origin, leg.loading.start))
    place = shipment.origin
    there_since = 0.0
    for loading, unloading in legs:
        stop = loading.stop
        if stop.place != place or place == shipment.destination:
            template = "Truck {} loads shipment {} at {}, but it is at {}."
            sentence = say(template, stop.truck, shipment.id, name(stop.place), name(place))
            yield finding_at(stop, "shipment.broken", sentence)
            return
        if loading.start < there_since - TOLERANCE:
            what = say("Truck {} loads shipment {} at {}", stop.truck, shipment.id, name(place))
            yield off_time(stop, "shipment.early", what, "before it is there", actual=loading.start, limit=there_since)
        place = unloading.stop.place
        there_since = unloading.done
        if place != shipment.destination and not case.sites[place].is_hub:
            sentence = say("Shipment {} is left at {}, which is no hub.", shipment.id, name(place))
            yield finding_at(unloading.stop, "shipment.broken", sentence)
            return

    if place != shipment.destination:
        template = "Shipment {} gets as far as {}, and not to {}."
        sentence = say(template, shipment.id, name(place), name(shipment.destination))
        yield finding_at(legs[-1].unloading.stop, "shipment.missing", sentence)


def _not_carried(case: MilkRunCase, shipment: MilkRunShipment, how_much: str) -> Finding:
    origin = case.network.place_name(shipment.origin)
    destination = case.network.place_name(shipment.destination)
    return Finding(
        rule="shipment.missing",
        sentence=say("Shipment {} is not carried from {} to {}{}.", shipment.id, origin, destination, how_much),
        driver=None,
        row=shipment.row,
        load=shipment.id,
        sheet=case.sheet_names.get("Shipments"),
    )
