"""Builds a consolidation case from its sheets."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise

from planner_gui.files.tables.reader import Record, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain
from planner_gui.freight.common import PRICED, read_settings
from planner_gui.freight.consolidation import sheets
from planner_gui.freight.consolidation.model import (
    Case,
    Hub,
    Movement,
    Rate,
    Shipment,
    Site,
    Tariff,
    clamped,
    from_bands,
)
from planner_gui.model.network import Network, Settings
from planner_gui.model.problems import Problem

_MOST_WAIT = 60  # days


def read(tables: Mapping[str, SheetReader]) -> Case:
    settings, named = read_settings(tables, sheets.SETTINGS, "truck")
    first = tables["Shipments"]
    truck_kg = named.get("truckKg", cell_values.amount)
    if not truck_kg and not first.remarks.errors:
        cause = "The setting truckKg, the weight that a full truck holds, is needed and must be above 0."
        first.remarks.errors.append(Problem(cause, first.source.file, named.table.source.sheet))

    def records(name: str) -> list[Record]:
        return tables[name].records(settings) if name in tables else []

    hubs = _hubs(tables["Hubs"], settings) if "Hubs" in tables else {}
    shipments = _shipments(first, settings, hubs)
    co2 = named.get("co2PerTonneKm", cell_values.amount)
    sites = tables["Sites"].unique(records("Sites"), "site") if "Sites" in tables else {}
    return Case(
        *(Network(settings=settings, parts=PRICED), shipments),
        _rates(tables["Truck rates"], settings, hubs) if "Truck rates" in tables else {},
        _tariffs(tables["LTL rates"], settings, hubs, truck_kg or 1) if "LTL rates" in tables else {},
        hubs,
        truck_kg or 1,
        named.get("factoryWait", _wait) or 0,
        140 if co2 is None else co2,
        {name: Site(r["locID"], r["eavl"], r["larr"], r["trlrTypeID"]) for name, r in sites.items()},
        [_movement(tables["Movements"], r, shipments) for r in records("Movements")] if "Movements" in tables else None,
        {name: table.source.sheet for name, table in tables.items()},
    )


def _wait(cell: object) -> int:
    if (days := cell_values.count(cell)) > _MOST_WAIT:
        raise ValueError(f"{days} days is more than the {_MOST_WAIT} that can be planned")
    return days


def _hubs(table: SheetReader, settings: Settings) -> dict[str, Hub]:
    hubs = {}
    for name, r in table.unique(table.records(settings), "hubID").items():
        kind = plain(r["kind"] or "")
        consolidates = "consolidat" in kind or kind == "ocp"
        if not consolidates and "hub" not in kind:
            table.error(r["row"], "kind", f'kind: "{r["kind"]}" is neither hub nor consolidation.')
        if (r["maxWait"] or 0) > _MOST_WAIT:
            table.error(r["row"], "maxWait", f"maxWait: at most {_MOST_WAIT} days can be planned.")
        hubs[name] = Hub(consolidates, r["handlingPerKg"] or 0.0, r["maxWait"] or 0, bool(r["closed"]))
    return hubs


def _shipments(table: SheetReader, settings: Settings, hubs: Mapping[str, Hub]) -> dict[str, Shipment]:
    records = table.unique(table.records(settings), "shipID")
    first_of = dict[str, Record]()
    for name, r in records.items():
        first = first_of.setdefault(r["customer"], r)
        for column, is_wrong, cause in (
            ("shipID", re.search("[,;]", name), "shipID may hold no comma or semicolon."),
            ("kg", r["kg"] == 0, "kg must be above 0."),
            ("dueDay", r["dueDay"] is not None and r["dueDay"] < (r["readyDay"] or 0), "dueDay is before readyDay."),
            ("zone", first["zone"] != r["zone"], f"{r['customer']} is in zone {first['zone']} in row {first['row']}."),
            ("customer", r["customer"] == r["factory"], "customer is the same site as factory."),
            *(
                (end, r[end] in hubs, f"{end} {r[end]} is also in Hubs. Give one another ID.")
                for end in ("factory", "customer")
            ),
        ):
            if is_wrong:
                table.error(r["row"], column, cause)
    return {name: Shipment(*(r[column] for column in (*table.sheet.names, "row"))) for name, r in records.items()}


def _rates(table: SheetReader, settings: Settings, hubs: Mapping[str, Hub]) -> dict[tuple[str, str], Rate]:
    rates = {}
    rows = dict[tuple[str, str], int]()
    for r in table.records(settings):
        lane = r["from"], r["to"]
        if rows.setdefault(lane, r["row"]) != r["row"]:
            table.error(r["row"], "to", f"{lane[0]} to {lane[1]} has a rate in row {rows[lane]} already.")
        if lane[0] in hubs and (not hubs[lane[0]].consolidates or (lane[1] in hubs and hubs[lane[1]].consolidates)):
            table.notice(r["row"], "from", f"No shipment may take a full truck from {lane[0]} to {lane[1]}.")
        rates[lane] = Rate(r["perTruck"], r["days"] or 0, r["km"])
    return rates


def _tariffs(
    table: SheetReader, settings: Settings, hubs: Mapping[str, Hub], limit: float
) -> dict[tuple[str, str], Tariff]:
    rows: dict[tuple[str, str], list[Record]] = defaultdict(list)
    for r in (r for r in table.records(settings) if r["kg"] is not None):
        rows[r["from"], r["zone"]].append(r)
    for origin, own in ((lane[0], own) for lane, own in rows.items()):
        if origin in hubs and hubs[origin].consolidates:
            table.notice(own[0]["row"], "from", f"Part loads do not leave a consolidation point, as {origin} is.")
    tariffs = {lane: _tariff(table, sorted(own, key=lambda r: r["kg"]), limit) for lane, own in rows.items()}
    return {lane: tariff for lane, tariff in tariffs.items() if tariff}


def _tariff(table: SheetReader, rows: list[Record], limit: float) -> Tariff | None:
    def once(column: str) -> float | None:
        given = [r for r in rows if r[column] is not None]
        for r in (r for r in given if r[column] != given[0][column]):
            table.error(r["row"], column, f"{column} differs from that of the same tariff in row {given[0]['row']}.")
        return given[0][column] if given else None

    least, most, days, km = map(once, ("minCharge", "maxCharge", "days", "km"))
    column, other = ("price", "perKg") if rows[0]["price"] is not None else ("perKg", "price")
    faults = [(r, column, "Every row of a tariff needs a price, or else every row a perKg.") for r in rows
              if r[column] is None or r[other] is not None]  # fmt: skip
    for before, r in () if faults else pairwise(rows):
        if r["kg"] == before["kg"]:
            faults.append((r, "kg", f"The tariff has this weight in row {before['row']} already."))
        elif (r[column] < before[column]) if column == "price" else (r[column] > before[column]):
            way = "lower" if column == "price" else "higher"
            faults.append((r, column, f"{column} is {way} than for the lighter weight in row {before['row']}."))
    if least is not None and most is not None and most < least:
        faults.append((rows[0], "maxCharge", "maxCharge is below minCharge."))
    if column == "price" and not rows[-1]["kg"]:
        faults.append((rows[-1], "kg", "A tariff of points needs one above 0 kg."))
    for r, name, cause in faults:
        table.error(r["row"], name, cause)
    if faults:
        return None
    points = [(r["kg"], r[column]) for r in rows]
    points = from_bands(points, limit) if column == "perKg" else [(0.0, points[0][1])] * bool(points[0][0]) + points
    return Tariff(tuple(clamped(points, least or 0.0, math.inf if most is None else most)), int(days or 0), km)


def _movement(table: SheetReader, r: Record, shipments: Mapping[str, Shipment]) -> Movement:
    mode = plain(r["mode"] or "ftl")
    if mode not in ("ftl", "ltl"):
        table.error(r["row"], "mode", f'mode: "{r["mode"]}" is neither FTL nor LTL.')
    parts = [part.strip() for part in re.split("[,;]", r["shipments"] or "")]
    names = tuple(name for part in parts for name in ([part] if part in shipments else part.split()))
    for name in (name for name in names if name not in shipments):
        table.error(r["row"], "shipments", f"Shipment {name} is unknown: it is not in Shipments.")
    return Movement(mode == "ftl", r["from"], r["to"], r["day"], names, r["row"])
