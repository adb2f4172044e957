"""The tables of a checked plan of movements."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from planner_gui.checker.verdict import Verdict
from planner_gui.freight.consolidation.model import (
    ConsolidationCase,
    FactoryShipment,
    Movement,
    PricedMovement,
    ShipmentJourney,
)
from planner_gui.freight.planner_spec import RowSubject
from planner_gui.reports.tables import Shown, Table

_TO_CUSTOMERS = "Trucks to customers"
_TO_CONSOLIDATION = "Trucks to consolidation"
_TO_HUBS = "Trucks to hubs"
_DIRECT_PART_LOADS = "Part loads direct"
_PART_LOADS_FROM_HUBS = "Part loads from hubs"
_HANDLING = "Handling"
MOVEMENT_KINDS = (_TO_CUSTOMERS, _TO_CONSOLIDATION, _TO_HUBS, _DIRECT_PART_LOADS, _PART_LOADS_FROM_HUBS)
_COST_KINDS = (*MOVEMENT_KINDS, _HANDLING)  # in the order of their rows
_LANE_COLUMNS = (("From", Shown.TEXT), ("To", Shown.TEXT))


def kind_of(case: ConsolidationCase, movement: Movement) -> str:
    """One of MOVEMENT_KINDS."""
    if not movement.is_truck:
        return _PART_LOADS_FROM_HUBS if movement.origin in case.hubs else _DIRECT_PART_LOADS
    hub = case.hubs.get(movement.destination)
    if hub is None:
        return _TO_CUSTOMERS
    return _TO_CONSOLIDATION if hub.consolidates else _TO_HUBS


def cost_share(shipment: FactoryShipment, journey: ShipmentJourney) -> float:
    """The shipment's part of the cost of its movements, by weight."""
    return sum((leg.price + leg.handling) * shipment.kg / leg.kg for leg in journey)


def journey_in_words(journey: ShipmentJourney) -> str:
    legs = []
    for leg in journey:
        mode = "truck" if leg.movement.is_truck else "part load"
        legs.append(f"{mode} to {leg.movement.destination} on day {leg.day}")
    return ", ".join(legs)


def tables_of(
    case: ConsolidationCase, verdict: Verdict, priced: Sequence[PricedMovement], journeys: Mapping[str, ShipmentJourney]
) -> dict[str, Callable[[], Table]]:
    """By name. Each is built only when it is asked for."""
    return {
        "Truck list": partial(_movements_table, case, verdict, priced, of_trucks=True),
        "Waybills": partial(_movements_table, case, verdict, priced, of_trucks=False),
        "Journeys": partial(_journeys_table, case, journeys),
        "Cost by kind": partial(_costs_table, case, priced, by_lane=False),
        "Cost by lane": partial(_costs_table, case, priced, by_lane=True),
    }


def _movements_table(
    case: ConsolidationCase, verdict: Verdict, priced: Sequence[PricedMovement], of_trucks: bool
) -> Table:
    listed = [each for each in priced if each.movement.is_truck == of_trucks]
    listed.sort(key=lambda each: (each.day, each.movement.row))
    columns = [("Day", Shown.COUNT), *_LANE_COLUMNS, ("Arrives", Shown.COUNT), ("kg", Shown.DISTANCE)]
    if of_trucks:
        columns.append(("Full", Shown.SHARE))
    columns += [("Cost", Shown.MONEY), ("Contents", Shown.TEXT)]
    rows = []
    for each in listed:
        movement = each.movement
        row = [each.day, movement.origin, movement.destination, each.arrives, each.kg]
        if of_trucks:
            row.append(each.kg / case.truck_kg)
        rows.append([*row, each.price, ", ".join(movement.shipments)])
    faulty_rows = {finding.row for finding in verdict.findings if finding.sheet != case.sheets.get("Shipments")}
    return Table(
        name="Truck list" if of_trucks else "Waybills",
        columns=columns,
        rows=rows,
        keys=[RowSubject(row=each.movement.row) for each in listed],
        severities=["error" if each.movement.row in faulty_rows else None for each in listed],
    )


def _journeys_table(case: ConsolidationCase, journeys: Mapping[str, ShipmentJourney]) -> Table:
    columns = [
        ("Shipment", Shown.TEXT),
        *_LANE_COLUMNS,
        ("Weight", Shown.DISTANCE),
        ("Arrives", Shown.COUNT),
        ("Share of cost", Shown.MONEY),
        ("Way", Shown.TEXT),
    ]
    rows = []
    for name, journey in journeys.items():
        shipment = case.shipments[name]
        arrives = journey[-1].arrives if journey else None
        way = journey_in_words(journey) or "not sent"
        rows.append(
            [name, shipment.factory, shipment.customer, shipment.kg, arrives, cost_share(shipment, journey), way]
        )
    return Table("Journeys", columns, rows, keys=[RowSubject(load=name) for name in journeys])


def _costs_table(case: ConsolidationCase, priced: Sequence[PricedMovement], by_lane: bool) -> Table:
    """Handling has rows of its own, whose lane begins and ends at the hub."""
    groups: dict[tuple[str, tuple[str, ...]], list[PricedMovement]] = defaultdict(list)  # by kind and lane
    for each in priced:
        origin, destination = each.movement.lane
        groups[kind_of(case, each.movement), (origin, destination) if by_lane else ()].append(each)
        if each.handling:
            groups[_HANDLING, (destination, destination) if by_lane else ()].append(each)

    rows = []
    for kind, lane in sorted(groups, key=lambda group: (_COST_KINDS.index(group[0]), group)):
        movements = groups[kind, lane]
        kg = sum(each.kg for each in movements)
        cost = sum(each.handling if kind == _HANDLING else each.price for each in movements)
        number = None if kind == _HANDLING else len(movements)
        rows.append([kind, *lane, number, kg, cost, 100 * cost / (kg or 1)])
    columns = [("Kind", Shown.TEXT)]
    if by_lane:
        columns += _LANE_COLUMNS
    columns += [("Number", Shown.COUNT), ("kg", Shown.DISTANCE), ("Cost", Shown.MONEY), ("Per 100 kg", Shown.MONEY)]
    return Table("Cost by lane" if by_lane else "Cost by kind", columns, rows)
