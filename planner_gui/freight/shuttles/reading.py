"""Builds a bottler's day from its sheets."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace

from planner_gui.files.drivers.site_reader import names_in
from planner_gui.files.tables.reader import SheetReader
from planner_gui.freight.common import PRICED, above_zero, known, read_settings, read_sites
from planner_gui.freight.shuttles import sheets
from planner_gui.freight.shuttles.model import Case, Order, Rig, Road, Trip, Way
from planner_gui.model.hours import Hours
from planner_gui.model.network import Domicile, Network
from planner_gui.model.roads import Arc


def read(tables: Mapping[str, SheetReader]) -> Case:
    settings, _ = read_settings(tables, sheets.SETTINGS, "vehicle")
    network = Network(read_sites(tables, settings)[0], settings=settings, parts=PRICED)
    products = tables["Products"].unique(tables["Products"].records(settings), "productID")
    for record in products.values():
        above_zero(tables["Products"], record, "casesPerM3")
    roads = _roads(tables["Arcs"], network)
    vehicles = _vehicles(tables["Vehicles"], network, {road.id for road in roads if road.id})
    network = replace(
        network,
        arcs=tuple(Arc(road.id or "", *road.lane, road.single.time, road.single.miles) for road in roads),
        domiciles={rig.home: Domicile(rig.home, rig.home, 0, None, 0, 0, 0, 0, 0) for rig in vehicles.values()},
    )
    density = {name: record["casesPerM3"] for name, record in products.items()}
    names = {name: table.source.sheet for name, table in tables.items()}
    case = Case(network, _orders(tables["Demand"], network, density), density, vehicles, roads, None, names)
    return replace(case, trips=_trips(tables["Trips"], tables.get("Manifest"), case)) if "Trips" in tables else case


def _lane(table: SheetReader, record: dict, network: Network) -> tuple[str, str]:
    for end in ("ptA", "ptB"):
        known(table, record, end, network.locations, "Sites")
    if record["ptA"] == record["ptB"]:
        table.error(record["row"], "ptB", "ptB is the same site as ptA.")
    return record["ptA"], record["ptB"]


def _roads(table: SheetReader, network: Network) -> list[Road]:
    records = table.records(network.settings)
    table.unique(records, "arcID")
    return [
        Road(
            r["arcID"],
            _lane(table, r, network),
            Way(r["travelTime"] or 0, r["singleCost"], r["miles"] or 0),
            None if r["doubleCost"] is None else Way(r["doubleTime"] or r["travelTime"], r["doubleCost"], r["miles"]),
        )
        for r in records
        if r["ptA"] != r["ptB"]  # the diagonal of a table of distances
    ]


def _vehicles(table: SheetReader, network: Network, arcs: set[str]) -> dict[str, Rig]:
    vehicles = {}
    for name, r in table.unique(table.records(network.settings), "vehID").items():
        known(table, r, "locID", network.locations, "Sites")
        above_zero(table, r, "volume")
        only, never = (names_in(table, r, column, network.locations, "Sites") for column in ("onlySites", "noSites"))
        barred = never.union(network.locations.keys() - only if only else ()) - {r["locID"]}
        opens = r["workFrom"] or 0
        vehicles[name] = Rig(
            *(
                r["locID"],
                r["volume"],
                r["loadTime"],
                r["unloadTime"],
                opens,
                opens + Hours.of(opens, r["workTo"]).length,
            ),
            *(r["doubleable"] is not False, barred, names_in(table, r, "noArcs", arcs, "Arcs")),
        )
    return vehicles


def _orders(table: SheetReader, network: Network, products: Mapping[str, float]) -> list[Order]:
    records = table.records(network.settings)
    table.unique(records, "orderID")
    return [
        Order(r["orderID"] or f"(row {r['row']})", _lane(table, r, network), r["productID"], r["cases"], r["row"])
        for r in records
        if known(table, r, "productID", products, "Products")
    ]


def _trips(table: SheetReader, manifest: SheetReader | None, case: Case) -> list[Trip]:
    records = table.unique(table.records(case.network.settings), "tripID")
    cargo: dict[str, Counter[str]] = defaultdict(Counter)
    for r in manifest.records(case.network.settings) if manifest else ():
        if manifest and known(manifest, r, "tripID", records, "Trips") & known(
            manifest, r, "productID", case.density, "Products"
        ):
            cargo[r["tripID"]][r["productID"]] += r["cases"] or 0
    trips = []
    for name, r in records.items():
        for column in ("vehID", "hookedID"):
            known(table, r, column, case.vehicles, "Vehicles")
        times = r["loadStart"], r["depart"], r["unloadStart"]
        trips.append(
            Trip(name, r["vehID"], r["hookedID"], _lane(table, r, case.network), times, +cargo[name], r["row"])
        )
    return trips
