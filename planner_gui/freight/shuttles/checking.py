"""Checks and prices a plan of trips. It never calls the planner's code."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from planner_gui.checker.findings import Finding
from planner_gui.freight.common import dock_findings, verdict_of
from planner_gui.freight.planner_spec import FreightResult
from planner_gui.freight.roads import SitePair
from planner_gui.freight.shuttles import tables
from planner_gui.freight.shuttles.model import Order, ShuttleCase, Trip
from planner_gui.freight.shuttles.vehicle_day import VehicleDay, trip_row_of
from planner_gui.model.wording import say


def check(case: ShuttleCase) -> FreightResult:
    trips = case.trips or ()
    by_vehicle: dict[str, list[Trip]] = defaultdict(list)
    for trip in trips:
        by_vehicle[trip.vehicle].append(trip)
    days = [VehicleDay(case, own_trips) for own_trips in by_vehicle.values()]
    board = [day.on_board() for day in days]

    findings = [finding for day in days for finding in day.findings]
    findings += _check_hooking(case, by_vehicle)
    findings += _check_demand(case, trips)
    for finding in dock_findings(board, case.network):
        findings.append(replace(finding, row=trip_row_of(finding.row or 0)))

    has_plan = case.trips is not None
    verdict = verdict_of(case.network, board if has_plan else None, findings, case.sheets.get("Trips", "Trips"))
    return tables.result_of(case, verdict, [checked for day in days for checked in day.checked_trips])


def _check_hooking(case: ShuttleCase, by_vehicle: Mapping[str, Sequence[Trip]]) -> Iterator[Finding]:
    days_worked: Counter[str | None] = Counter(by_vehicle.keys())
    days_worked.update(trips[0].hooked for trips in by_vehicle.values())
    for vehicle, trips in by_vehicle.items():
        hooked = trips[0].hooked
        change = next((trip for trip in trips if trip.hooked != hooked), None)
        if change:
            template = "Vehicle {} changes what it is hooked to on trip {}; a double lasts all day."
            yield Finding("vehicle.hooking", say(template, vehicle, change.id), vehicle, change.row)
        if not hooked:
            continue
        why = _why_not_hooked(case, vehicle, hooked, has_other_work=days_worked[hooked] > 1)
        if why:
            sentence = say("Vehicle {} is hooked to {}, but {}.", vehicle, hooked, why)
            yield Finding("vehicle.hooking", sentence, vehicle, trips[0].row)


def _why_not_hooked(case: ShuttleCase, vehicle: str, hooked: str, has_other_work: bool) -> str | None:
    """What forbids the double of these two, if anything does."""
    if hooked == vehicle:
        return "that is itself"
    if has_other_work:
        return f"{hooked} has other work"
    first = case.vehicles[vehicle]
    second = case.vehicles[hooked]
    if first.home != second.home:
        return "they have different homes"
    if not (first.doubleable and second.doubleable):
        return "one of them is not doubleable"
    if case.network.locations[first.home].no_doubles:
        return "their home is closed to doubles"
    return None


def _check_demand(case: ShuttleCase, trips: Sequence[Trip]) -> Iterator[Finding]:
    """Finds the cases that are short or in excess. The orders of a product on a lane are served from the top down."""
    unclaimed: Counter[tuple[SitePair, str]] = Counter()  # cases that are moved, and that no order has had yet
    for trip in trips:
        for product, cases in trip.cargo.items():
            unclaimed[trip.lane, product] += cases
    for order in case.orders:
        served = min(order.cases, unclaimed[order.lane, order.product])
        unclaimed[order.lane, order.product] -= served
        if served < order.cases:
            yield _shortage(case, order, served)
    for (lane, product), surplus in unclaimed.items():
        if surplus > 0:
            last_trip = next(trip for trip in reversed(trips) if trip.lane == lane and product in trip.cargo)
            origin, destination = map(case.network.place_name, lane)
            template = "{} more cases of {} go from {} to {} than are asked for."
            sentence = say(template, f"{surplus:,}", product, origin, destination)
            yield Finding("demand.excess", sentence, last_trip.vehicle, last_trip.row)


def _shortage(case: ShuttleCase, order: Order, served: int) -> Finding:
    origin, destination = map(case.network.place_name, order.lane)
    template = "Order {}: {} of its {} cases of {} are not moved from {} to {}."
    missing = order.cases - served
    return Finding(
        rule="demand.short",
        sentence=say(template, order.id, f"{missing:,}", f"{order.cases:,}", order.product, origin, destination),
        driver=None,
        row=order.row,
        expected=order.cases,
        actual=served,
        load=order.id,
        sheet=case.sheets.get("Demand"),
    )
