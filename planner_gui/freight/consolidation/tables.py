"""The totals and tables of a checked plan of movements."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from planner_gui.checker.verdict import Verdict
from planner_gui.freight.consolidation.model import HAIR, Case, Movement, Shipment
from planner_gui.freight.planner_spec import About, FreightResult
from planner_gui.reports.tables import Shown, Table

KINDS = (
    "Trucks to customers",
    "Trucks to consolidation",
    "Trucks to hubs",
    "Part loads direct",
    "Part loads from hubs",
)
_NOT_SENT = ("shipment.missing", "shipment.broken")
_LANE = (("From", Shown.TEXT), ("To", Shown.TEXT))


class Priced(NamedTuple):
    movement: Movement
    kg: float
    price: float
    handling: float  # where it arrives
    day: int
    arrives: int
    km: float | None


class Flows(NamedTuple):
    case: Case
    priced: Sequence[Priced]


def kind_of(case: Case, movement: Movement) -> str:
    if not movement.is_truck:
        return KINDS[3 + (movement.origin in case.hubs)]
    hub = case.hubs.get(movement.destination)
    return KINDS[0 if hub is None else 1 if hub.consolidates else 2]


def direct_price(case: Case, shipments: Sequence[Shipment]) -> float | None:
    """Of one waybill: the cheaper of a truck and a part load, where it comes in time."""
    first = shipments[0]
    kg = sum(shipment.kg for shipment in shipments)
    rate = case.rate_to(first.factory, first)
    tariff = case.tariffs.get((first.factory, first.zone))
    offers = [(rate.price, rate.days)] if rate and kg <= case.truck_kg + HAIR else []
    offers += [(price, tariff.days)] if tariff and (price := tariff.price(kg)) is not None else []
    in_time = (price for price, days in offers if all(s.due is None or s.ready + days <= s.due for s in shipments))
    return min(in_time, default=None)


def all_direct(case: Case) -> tuple[float, list[str]]:
    """With the shipments that can go so. Each leaves on its ready day, with others of its customer where that saves."""
    groups: dict[tuple[str, str, int], list[tuple[float, list[Shipment]]]] = defaultdict(list)
    for shipment in sorted(case.shipments.values(), key=lambda shipment: -shipment.kg):
        if (alone := direct_price(case, [shipment])) is not None:
            bills = groups[shipment.factory, shipment.customer, shipment.ready]
            for at in range(max(0, len(bills) - 10), len(bills)):
                if (price := direct_price(case, [*bills[at][1], shipment])) is not None and price < bills[at][
                    0
                ] + alone:
                    bills[at] = price, [*bills[at][1], shipment]
                    break
            else:
                bills.append((alone, [shipment]))
    every = [bill for bills in groups.values() for bill in bills]
    return sum(price for price, _ in every), [shipment.id for _, shipments in every for shipment in shipments]


def _movements(case: Case, verdict: Verdict, priced: Sequence[Priced], trucks: bool) -> Table:
    own = sorted((p for p in priced if p.movement.is_truck == trucks), key=lambda p: (p.day, p.movement.row))
    columns = [("Day", Shown.COUNT), *_LANE, ("Arrives", Shown.COUNT), ("kg", Shown.DISTANCE)]
    columns += [*[("Full", Shown.SHARE)] * trucks, ("Cost", Shown.MONEY), ("Contents", Shown.TEXT)]
    rows = [
        [
            p.day,
            *p.movement[1:3],
            p.arrives,
            p.kg,
            *[p.kg / case.truck_kg] * trucks,
            p.price,
            ", ".join(p.movement.shipments),
        ]
        for p in own
    ]
    faulty = {f.row for f in verdict.findings if f.sheet != case.sheets.get("Shipments")}
    marks = ["error" if p.movement.row in faulty else None for p in own]
    return Table("Truck list" if trucks else "Waybills", columns, rows, [About(row=p.movement.row) for p in own], marks)


def _costs(case: Case, priced: Sequence[Priced], by_lane: bool) -> Table:
    groups: dict[tuple[str, ...], list[tuple[float, float]]] = defaultdict(list)
    for p in priced:
        lane = p.movement[1:3] if by_lane else ()
        groups[kind_of(case, p.movement), *lane].append((p.kg, p.price))
        if p.handling:
            groups["Handling", *lane[1:] * 2].append((p.kg, p.handling))
    rows = []
    for key, own in sorted(groups.items(), key=lambda group: ((*KINDS, "Handling").index(group[0][0]), group[0])):
        kg, cost = map(sum, zip(*own, strict=True))
        rows.append([*key, None if key[0] == "Handling" else len(own), kg, cost, 100 * cost / (kg or 1)])
    columns = [("Kind", Shown.TEXT), *_LANE * by_lane, ("Number", Shown.COUNT), ("kg", Shown.DISTANCE)]
    columns += [("Cost", Shown.MONEY), ("Per 100 kg", Shown.MONEY)]
    return Table("Cost by lane" if by_lane else "Cost by kind", columns, rows)


def _share(shipment: Shipment, journey: Sequence[Priced]) -> float:
    return sum((leg.price + leg.handling) * shipment.kg / leg.kg for leg in journey)


def _way(journey: Sequence[Priced]) -> str:
    legs = (
        f"{'truck' if p.movement.is_truck else 'part load'} to {p.movement.destination} on day {p.day}" for p in journey
    )
    return ", ".join(legs)


def _journeys(case: Case, journeys: Mapping[str, Sequence[Priced]]) -> Table:
    columns = [("Shipment", Shown.TEXT), *_LANE, ("Weight", Shown.DISTANCE), ("Arrives", Shown.COUNT)]
    rows = [
        [
            name,
            s.factory,
            s.customer,
            s.kg,
            legs[-1].arrives if legs else None,
            _share(s, legs),
            _way(legs) or "not sent",
        ]
        for (name, s), legs in zip(case.shipments.items(), journeys.values(), strict=True)
    ]
    columns += [("Share of cost", Shown.MONEY), ("Way", Shown.TEXT)]
    return Table("Journeys", columns, rows, [About(load=name) for name in journeys])


def result_of(
    case: Case, verdict: Verdict, priced: Sequence[Priced], journeys: Mapping[str, Sequence[Priced]]
) -> FreightResult:
    money = case.network.settings.money
    trucks = [p for p in priced if p.movement.is_truck]
    cost = sum(p.price + p.handling for p in priced)
    measured = [p for p in priced if p.km is not None]
    missing = {f.load or "": f.sentence.text() for f in verdict.findings if f.rule in _NOT_SENT}
    direct, compared = all_direct(case)
    is_comparable = compared and all(journeys[name] and name not in missing for name in compared)
    saving = direct - sum(_share(case.shipments[name], journeys[name]) for name in compared) if is_comparable else None
    co2 = sum(p.kg * (p.km or 0) for p in measured) * case.co2 / 1e6 if measured else None
    fill = sum(p.kg for p in trucks) / case.truck_kg / len(trucks) if trucks else None
    totals = {
        "trucks": len(trucks),
        "waybills": len(priced) - len(trucks),
        "fill": fill and round(fill, 4),
        "truck_cost": round(sum(p.price for p in trucks), 2),
        "part_load_cost": round(sum(p.price for p in priced if not p.movement.is_truck), 2),
        "handling_cost": round(sum(p.handling for p in priced), 2),
        "all_direct_shipments": len(compared),
        "all_direct_cost": round(direct, 2),
        "saving": saving and round(saving, 2),
        "co2_kg": co2 and round(co2, 1),
    }
    some = f", on {len(compared):,} that can go so" * (len(compared) < len(journeys))
    figures = {
        "Shipments sent": f"{(len(journeys) - len(missing)) * bool(priced):,} of {len(journeys):,}",
        "Cost": money(cost),
        "Trucks": f"{len(trucks):,}",
        "Full": "–" if fill is None else f"{fill:.0%}",
        "Waybills": f"{totals['waybills']:,}",
        f"Saved against all direct{some}": "–" if saving is None else money(saving),
        "CO2" + ", where km are given" * (0 < len(measured) < len(priced)): "–"
        if co2 is None
        else f"{co2 / 1000:,.1f} t",
    }
    tables = {
        "Truck list": partial(_movements, case, verdict, priced, True),
        "Waybills": partial(_movements, case, verdict, priced, False),
        "Journeys": partial(_journeys, case, journeys),
        "Cost by kind": partial(_costs, case, priced, False),
        "Cost by lane": partial(_costs, case, priced, True),
    }
    ways = {name: _way(legs) for name, legs in journeys.items() if legs}
    return FreightResult(verdict, cost, totals, figures, tables, missing, ways, Flows(case, priced))
