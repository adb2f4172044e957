"""Builds a bottler's day from its sheets."""

from collections import Counter, defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace

from planner_gui.files.drivers.site_reader import names_in
from planner_gui.files.tables.reader import RowValues, SheetReader
from planner_gui.freight.common import PRICED, above_zero, known, read_settings, read_sites
from planner_gui.freight.roads import PricedWay, SitePair
from planner_gui.freight.shuttles import sheets
from planner_gui.freight.shuttles.model import Order, Road, ShuttleCase, ShuttleRig, Trip
from planner_gui.model.hours import Hours
from planner_gui.model.network import Domicile, Network
from planner_gui.model.roads import Arc


def read(tables: Mapping[str, SheetReader]) -> ShuttleCase:
    settings, _ = read_settings(tables, sheets.SETTINGS, "vehicle")
    locations, _ = read_sites(tables, settings)
    network = Network(locations, settings=settings, parts=PRICED)
    density = _read_densities(tables["Products"], network)
    roads = _read_roads(tables["Arcs"], network)
    vehicles = _read_vehicles(tables["Vehicles"], network, roads)
    network = replace(
        network,
        arcs=tuple(map(_arc_of, roads)),
        domiciles={vehicle.home: _domicile_at(vehicle.home) for vehicle in vehicles.values()},
    )
    case = ShuttleCase(
        network=network,
        orders=_read_orders(tables["Demand"], network, density),
        density=density,
        vehicles=vehicles,
        roads=roads,
        sheets={name: table.source.sheet for name, table in tables.items()},
    )
    if "Trips" not in tables:
        return case
    return replace(case, trips=_read_trips(tables["Trips"], tables.get("Manifest"), case))


def _arc_of(road: Road) -> Arc:
    origin, destination = road.lane
    return Arc(id=road.id or "", origin=origin, destination=destination, time=road.single.time, miles=road.single.miles)


def _domicile_at(home: str) -> Domicile:
    """A vehicle's home, as a domicile with no work rules."""
    return Domicile(
        id=home,
        location=home,
        min_drivers=0,
        max_drivers=None,
        max_day=0,
        min_day=0,
        sign_on=0,
        sign_off=0,
        unpaid_break=0,
    )


def _read_densities(table: SheetReader, network: Network) -> dict[str, float]:
    products = table.unique(table.records(network.settings), "productID")
    for record in products.values():
        above_zero(table, record, "casesPerM3")
    return {name: record["casesPerM3"] for name, record in products.items()}


def _read_lane(table: SheetReader, record: RowValues, network: Network) -> SitePair:
    for column in ("ptA", "ptB"):
        known(table, record, column, network.locations, "Sites")
    if record["ptA"] == record["ptB"]:
        table.error(record["row"], "ptB", "ptB is the same site as ptA.")
    return record["ptA"], record["ptB"]


def _read_roads(table: SheetReader, network: Network) -> list[Road]:
    records = table.records(network.settings)
    table.unique(records, "arcID")
    roads = []
    for record in records:
        if record["ptA"] == record["ptB"]:  # the diagonal of a table of distances
            continue
        lane = _read_lane(table, record, network)
        single = PricedWay(record["travelTime"] or 0, record["singleCost"], record["miles"] or 0)
        double = None
        if record["doubleCost"] is not None:
            double = PricedWay(record["doubleTime"] or record["travelTime"], record["doubleCost"], record["miles"])
        roads.append(Road(id=record["arcID"], lane=lane, single=single, double=double))
    return roads


def _read_vehicles(table: SheetReader, network: Network, roads: Sequence[Road]) -> dict[str, ShuttleRig]:
    arc_ids = {road.id for road in roads if road.id}
    vehicles = {}
    for name, record in table.unique(table.records(network.settings), "vehID").items():
        known(table, record, "locID", network.locations, "Sites")
        above_zero(table, record, "volume")
        no_sites = _read_barred_sites(table, record, network)
        opens = record["workFrom"] or 0
        vehicles[name] = ShuttleRig(
            home=record["locID"],
            volume=record["volume"],
            load_time=record["loadTime"],
            unload_time=record["unloadTime"],
            opens=opens,
            closes=opens + Hours.of(opens, record["workTo"]).length,
            doubleable=record["doubleable"] is not False,
            no_sites=no_sites,
            no_arcs=names_in(table, record, "noArcs", arc_ids, "Arcs"),
        )
    return vehicles


def _read_barred_sites(table: SheetReader, record: RowValues, network: Network) -> frozenset[str]:
    """The sites at which a vehicle may not stop, by onlySites and noSites together. Its home is never among them."""
    only = names_in(table, record, "onlySites", network.locations, "Sites")
    barred = names_in(table, record, "noSites", network.locations, "Sites")
    if only:
        barred = barred.union(network.locations.keys() - only)
    return barred - {record["locID"]}


def _read_orders(table: SheetReader, network: Network, products: Container[str]) -> list[Order]:
    records = table.records(network.settings)
    table.unique(records, "orderID")
    return [
        Order(
            id=record["orderID"] or f"(row {record['row']})",
            lane=_read_lane(table, record, network),
            product=record["productID"],
            cases=record["cases"],
            row=record["row"],
        )
        for record in records
        if known(table, record, "productID", products, "Products")
    ]


def _read_trips(table: SheetReader, manifest: SheetReader | None, case: ShuttleCase) -> list[Trip]:
    records = table.unique(table.records(case.network.settings), "tripID")
    cargo_by_trip = _read_manifest(manifest, records, case) if manifest else {}
    trips = []
    for name, record in records.items():
        for column in ("vehID", "hookedID"):
            known(table, record, column, case.vehicles, "Vehicles")
        trip = Trip(
            id=name,
            vehicle=record["vehID"],
            hooked=record["hookedID"],
            lane=_read_lane(table, record, case.network),
            load_start=record["loadStart"],
            depart=record["depart"],
            unload_start=record["unloadStart"],
            cargo=cargo_by_trip.get(name, {}),
            row=record["row"],
        )
        trips.append(trip)
    return trips


def _read_manifest(table: SheetReader, trip_ids: Container[str], case: ShuttleCase) -> dict[str, Counter[str]]:
    """The cargo of each trip, without the products of which it has no cases."""
    cargo_by_trip: dict[str, Counter[str]] = defaultdict(Counter)
    for record in table.records(case.network.settings):
        is_trip_known = known(table, record, "tripID", trip_ids, "Trips")
        is_product_known = known(table, record, "productID", case.density, "Products")
        if is_trip_known and is_product_known:
            cargo_by_trip[record["tripID"]][record["productID"]] += record["cases"] or 0
    return {trip: +cargo for trip, cargo in cargo_by_trip.items()}
