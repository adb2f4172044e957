"""Builds a consolidation case from its sheets."""

import re
from collections.abc import Mapping

from planner_gui.files.tables.reader import RowValues, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain
from planner_gui.freight.common import PRICED, read_settings
from planner_gui.freight.consolidation import sheets
from planner_gui.freight.consolidation.model import (
    USUAL_CO2,
    ConsolidationCase,
    FactoryShipment,
    HandOverSite,
    Hub,
    Movement,
    Rate,
)
from planner_gui.freight.consolidation.tariff_reading import read_tariffs
from planner_gui.model.network import Network, Settings
from planner_gui.model.problems import Problem

_MOST_WAIT = 60  # days
_SEPARATOR = re.compile("[,;]")  # between the shipments of a movement


def read(tables: Mapping[str, SheetReader]) -> ConsolidationCase:
    """Whatever is wrong is noted in the tables' remarks, in the order in which it is read."""
    settings, named = read_settings(tables, sheets.SETTINGS, "truck")
    shipments_table = tables["Shipments"]
    errors = shipments_table.remarks.errors
    truck_kg = named.get("truckKg", cell_values.amount)
    if not truck_kg and not errors:
        cause = "The setting truckKg, the weight that a full truck holds, is needed and must be above 0."
        errors.append(Problem(cause, shipments_table.source.file, named.table.source.sheet))
    truck_kg = truck_kg or 1  # to read on, and find the other errors

    hubs = _hubs(tables["Hubs"], settings) if "Hubs" in tables else {}
    shipments = _shipments(shipments_table, settings, hubs)
    co2 = named.get("co2PerTonneKm", cell_values.amount)
    sites = _sites(tables["Sites"], settings) if "Sites" in tables else {}
    return ConsolidationCase(
        network=Network(settings=settings, parts=PRICED),
        shipments=shipments,
        rates=_rates(tables["Truck rates"], settings, hubs) if "Truck rates" in tables else {},
        tariffs=read_tariffs(tables["LTL rates"], settings, hubs, truck_kg) if "LTL rates" in tables else {},
        hubs=hubs,
        truck_kg=truck_kg,
        factory_wait=named.get("factoryWait", _days_of_waiting) or 0,
        co2=USUAL_CO2 if co2 is None else co2,
        sites=sites,
        movements=_movements(tables["Movements"], settings, shipments) if "Movements" in tables else None,
        sheets={name: table.source.sheet for name, table in tables.items()},
    )


def _days_of_waiting(cell: object) -> int:
    days = cell_values.count(cell)
    if days > _MOST_WAIT:
        raise ValueError(f"{days} days is more than the {_MOST_WAIT} that can be planned")
    return days


def _hubs(table: SheetReader, settings: Settings) -> dict[str, Hub]:
    hubs = {}
    for name, record in table.unique(table.records(settings), "hubID").items():
        kind = plain(record["kind"] or "")
        consolidates = "consolidat" in kind or kind == "ocp"  # short for origin consolidation point
        if not consolidates and "hub" not in kind:
            table.error(record["row"], "kind", f'kind: "{record["kind"]}" is neither hub nor consolidation.')
        wait = record["maxWait"] or 0
        if wait > _MOST_WAIT:
            table.error(record["row"], "maxWait", f"maxWait: at most {_MOST_WAIT} days can be planned.")
        hubs[name] = Hub(
            consolidates, handling=record["handlingPerKg"] or 0.0, wait=wait, closed=bool(record["closed"])
        )
    return hubs


def _shipments(table: SheetReader, settings: Settings, hubs: Mapping[str, Hub]) -> dict[str, FactoryShipment]:
    shipments = {}
    first_of_customer: dict[str, FactoryShipment] = {}
    for name, record in table.unique(table.records(settings), "shipID").items():
        shipment = FactoryShipment(
            id=name,
            kg=record["kg"],
            ready=record["readyDay"],
            due=record["dueDay"],
            factory=record["factory"],
            customer=record["customer"],
            zone=record["zone"],
            row=record["row"],
        )
        _check_shipment(table, shipment, first_of_customer.setdefault(shipment.customer, shipment), hubs)
        shipments[name] = shipment
    return shipments


def _check_shipment(
    table: SheetReader, shipment: FactoryShipment, first: FactoryShipment, hubs: Mapping[str, Hub]
) -> None:
    """`first` is the first shipment to the same customer."""
    row = shipment.row
    if _SEPARATOR.search(shipment.id):
        table.error(row, "shipID", "shipID may hold no comma or semicolon.")
    if shipment.kg == 0:
        table.error(row, "kg", "kg must be above 0.")
    if shipment.due is not None and shipment.due < (shipment.ready or 0):
        table.error(row, "dueDay", "dueDay is before readyDay.")
    if shipment.zone != first.zone:
        table.error(row, "zone", f"{shipment.customer} is in zone {first.zone} in row {first.row}.")
    if shipment.customer == shipment.factory:
        table.error(row, "customer", "customer is the same site as factory.")
    for column, site in (("factory", shipment.factory), ("customer", shipment.customer)):
        if site in hubs:
            table.error(row, column, f"{column} {site} is also in Hubs. Give one another ID.")


def _sites(table: SheetReader, settings: Settings) -> dict[str, HandOverSite]:
    return {
        name: HandOverSite(
            location=record["locID"], eavl=record["eavl"], larr=record["larr"], trailer=record["trlrTypeID"]
        )
        for name, record in table.unique(table.records(settings), "site").items()
    }


def _rates(table: SheetReader, settings: Settings, hubs: Mapping[str, Hub]) -> dict[tuple[str, str], Rate]:
    rates = {}
    first_rows: dict[tuple[str, str], int] = {}
    for record in table.records(settings):
        row = record["row"]
        origin = record["from"]
        destination = record["to"]
        first_row = first_rows.setdefault((origin, destination), row)
        if first_row != row:
            table.error(row, "to", f"{origin} to {destination} has a rate in row {first_row} already.")
        here = hubs.get(origin)
        there = hubs.get(destination)
        if here and (not here.consolidates or (there and there.consolidates)):
            table.notice(row, "from", f"No shipment may take a full truck from {origin} to {destination}.")
        rates[origin, destination] = Rate(record["perTruck"], record["days"] or 0, record["km"])
    return rates


def _movements(table: SheetReader, settings: Settings, shipments: Mapping[str, FactoryShipment]) -> list[Movement]:
    return [_movement(table, record, shipments) for record in table.records(settings)]


def _movement(table: SheetReader, record: RowValues, shipments: Mapping[str, FactoryShipment]) -> Movement:
    row = record["row"]
    mode = plain(record["mode"] or "ftl")
    if mode not in ("ftl", "ltl"):
        table.error(row, "mode", f'mode: "{record["mode"]}" is neither FTL nor LTL.')
    names = []
    for part in map(str.strip, _SEPARATOR.split(record["shipments"] or "")):
        names += [part] if part in shipments else part.split()  # a space separates too, unless it is part of an ID
    for name in names:
        if name not in shipments:
            table.error(row, "shipments", f"Shipment {name} is unknown: it is not in Shipments.")
    return Movement(
        is_truck=mode == "ftl",
        origin=record["from"],
        destination=record["to"],
        day=record["day"],
        shipments=tuple(names),
        row=row,
    )
