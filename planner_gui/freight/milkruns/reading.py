"""Builds a day of milk runs from its sheets."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from planner_gui.files.drivers.parameters import NamedValues
from planner_gui.files.tables.reader import Record, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain
from planner_gui.freight.common import PRICED, above_zero, known, read_settings, read_sites
from planner_gui.freight.milkruns import sheets
from planner_gui.freight.milkruns.model import (
    HAIR,
    SIDES,
    Bin,
    MilkRunCase,
    MilkRunShipment,
    MilkRunSite,
    MilkRunStop,
    Stack,
    TruckModel,
)
from planner_gui.freight.roads import Way, with_detours
from planner_gui.model.clock import DAY, HOUR
from planner_gui.model.network import Domicile, Network, Settings
from planner_gui.model.problems import Problem

_WINDOWS = (("pickFrom", "pickTo"), ("dropFrom", "dropTo"))
_LONGEST = 7 * DAY
_MOST_SITES = 3000


def read(tables: Mapping[str, SheetReader]) -> MilkRunCase:
    settings, named = read_settings(tables, sheets.SETTINGS, "truck")
    places, records = read_sites(tables, settings)
    sites = {name: _site(tables["Sites"], record) for name, record in records.items()}
    bins = _bins(tables["Bins"], settings, named) if "Bins" in tables else {}
    shipments = _shipments(tables["Shipments"], settings, sites, bins)
    models = _models(tables["Trucks"], settings, sites, any(shipment.bin for shipment in shipments.values()))
    times = [
        *(time for s in shipments.values() for window in s.windows for time in window),
        *(m.closes for m in models),
    ]
    longest = max((time or 0 for time in times), default=0)
    yards = {yard: Domicile(yard, yard, 0, None, longest, 0, 0, 0, 0) for yard in (m.yard or "" for m in models)}
    case = MilkRunCase(
        *(Network(places, domiciles=yards, settings=settings, parts=PRICED), sites, shipments, models),
        *_roads(tables, records, settings, named),
        fewest_trucks=bool(named.get("fewestTrucks", cell_values.flag)),
        mix_cities=named.get("mixCities", cell_values.flag) is not False,
        sheets={name: table.source.sheet for name, table in tables.items()},
    )
    if "Stops" in tables and not named.table.remarks.errors:
        case = _with_stops(case, tables["Stops"])
        case = replace(case, columns=_columns(case, tables["Stowage"])) if "Stowage" in tables else case
    return case


def _choice(table: SheetReader, record: Record, column: str, *choices: str) -> str | None:
    chosen = plain(record[column]) if record[column] else None
    if chosen and chosen not in choices:
        table.error(record["row"], column, f'{column}: "{record[column]}" is none of {", ".join(choices)}.')
    return chosen if chosen in choices else None


def _site(table: SheetReader, r: Record) -> MilkRunSite:
    order = _choice(table, r, "mustBe", "first", "last")
    return MilkRunSite(r["handlingTime"] or 0, r["city"], r["maxLength"], r["maxVisits"], order, bool(r["isHub"]))


def _bins(table: SheetReader, settings: Settings, named: NamedValues) -> dict[str, Bin]:
    long, wide, base = (named.get(f"pallet{size}", cell_values.amount) or 0.0 for size in ("Length", "Width", "Height"))
    bins = {}
    for name, r in table.unique(table.records(settings), "binID").items():
        above_zero(table, r, "length", "width", "maxStack")
        a = r["length"] or 1
        b = r["width"] or 1
        bins[name] = Bin(
            name, a, b, r["height"] or 0, r["kg"] or 0, r["maxStack"] or 1, may_turn=r["mayTurn"] is not False
        )
        if r["needsPallet"]:
            count = max(int((long + HAIR) // one) * int((wide + HAIR) // other) for one, other in ((a, b), (b, a)))
            bins[name] = bins[name]._replace(length=long, width=wide, a_layer=count, base=base)
            if not count:
                why = "it is larger than a pallet" if long and wide else "Settings has no palletLength and palletWidth"
                table.error(r["row"], "needsPallet", f"Bin {name} needs a pallet, but {why}.")
    return bins


def _shipments(
    table: SheetReader, settings: Settings, sites: Mapping[str, MilkRunSite], bins: Mapping[str, Bin]
) -> dict[str, MilkRunShipment]:
    shipments = {}
    for name, r in table.unique(table.records(settings), "shipID").items():
        for end in ("ptA", "ptB"):
            known(table, r, end, sites, "Sites")
        kind = bins[r["binID"]] if known(table, r, "binID", bins, "Bins") else None
        for column, is_wrong, cause in (
            ("ptB", r["ptA"] == r["ptB"], "ptB is the same site as ptA."),
            ("bins", r["binID"] and not r["bins"], "A shipment with a binID needs a number of bins."),
            ("binID", r["bins"] and not r["binID"], "A shipment of bins needs a binID."),
            ("quantity", not r["binID"] and r["quantity"] is None, "A shipment needs bins and a binID, or a quantity."),
            *(
                (
                    to,
                    r[to] is not None and r[to] < (r[start] or 0),
                    f"{to} is before {start}. For the next day, add 24:00.",
                )
                for start, to in _WINDOWS
            ),
            *((c, (r[c] or 0) > _LONGEST, f"{c} is more than a week from day 1.") for pair in _WINDOWS for c in pair),
        ):
            if is_wrong:
                table.error(r["row"], column, cause)
        amount = (r["bins"] if kind else r["quantity"]) or 0
        weight = r["quantity"] if r["quantity"] is not None else amount * kind.kg if kind else 0
        windows = tuple((r[a], r[b]) for a, b in _WINDOWS)
        times = (r["loadTime"] or 0, r["unloadTime"] or 0)
        shipments[name] = MilkRunShipment(name, r["ptA"], r["ptB"], kind, amount, weight, windows, times, r["row"])
    return shipments


def _models(
    table: SheetReader, settings: Settings, sites: Mapping[str, MilkRunSite], has_bins: bool
) -> list[TruckModel]:
    models = []
    rows = dict[tuple[str, str], int]()
    for r in table.records(settings):
        known(table, r, "locID", sites, "Sites")
        above_zero(table, r, "payload", "length", "width", "height")
        if (first := rows.setdefault((r["modelID"], r["locID"]), r["row"])) != r["row"]:
            table.error(r["row"], "modelID", f"Model {r['modelID']} is at this yard in row {first} already.")
        for column in (column for column in ("length", "width") if has_bins and r[column] is None):
            table.error(r["row"], column, f"{column} is needed, since there are shipments of bins.")
        for column in (column for column in ("workFrom", "workTo") if (r[column] or 0) > _LONGEST):
            table.error(r["row"], column, f"{column} is more than a week from day 1.")
        opens = r["workFrom"] or 0
        sides = SIDES[_choice(table, r, "loadFrom", *SIDES) or "sides"]
        closes = None if r["workTo"] is None else r["workTo"] + DAY * (r["workTo"] <= opens)
        models.append(
            TruckModel(*(r[name] for name in table.sheet.names[:8]), r["perTruck"] or 0, opens, closes, sides)
        )  # type: ignore[call-arg]
    return models


def _roads(
    tables: Mapping[str, SheetReader], sites: Mapping[str, Record], settings: Settings, named: NamedValues
) -> tuple[Any, Any]:
    import numpy as np  # slow to import

    errors = named.table.remarks.errors
    source = tables["Sites"].source
    if len(sites) > _MOST_SITES:
        errors.append(Problem(f"Milk runs can have {_MOST_SITES:,} sites at most.", source.file, source.sheet))
        return None, None
    seconds, miles = np.zeros((2, len(sites) + 1, len(sites) + 1))
    if (arcs := tables.get("Arcs")) and (records := arcs.records(settings)):
        direct = dict[tuple[str, str], Way]()
        index = {name: number for number, name in enumerate(sites)}
        for r in (r for r in records if known(arcs, r, "ptA", sites, "Sites") & known(arcs, r, "ptB", sites, "Sites")):
            way = Way(r["travelTime"] or 0, r["miles"] or 0, r["miles"] or 0)
            direct[r["ptA"], r["ptB"]] = min(way, direct.get((r["ptA"], r["ptB"]), way))
        seconds[:-1, :-1] = np.inf
        for (start, end), way in with_detours(
            {lane: way for lane, way in direct.items() if lane[0] != lane[1]}, len(sites)
        ).items():
            seconds[index[start], index[end]], miles[index[start], index[end]] = way.time, way.miles
        np.fill_diagonal(seconds, 0)
        return seconds, miles
    axes = ("x", "y") if any(r["x"] is not None for r in sites.values()) else ("lat", "lon")
    for r, axis in ((r, axis) for r in sites.values() for axis in axes if r[axis] is None):
        tables["Sites"].error(r["row"], axis, f"{axis} is needed, since there are no Arcs.")
    if not (speed := named.get("speed", cell_values.amount)):
        errors.append(Problem("With no Arcs, the setting speed is needed.", source.file, named.table.source.sheet))
    a, b = (np.array([r[axis] or 0 for r in sites.values()], float) for axis in axes)
    if axes == ("x", "y"):
        miles[:-1, :-1] = np.hypot(a[:, None] - a, b[:, None] - b)
    else:
        a = np.radians(a)
        b = np.radians(b)
        radius = 6371.0 if settings.distance_unit.lower().startswith("k") else 3958.8
        chord = np.sin((a[:, None] - a) / 2) ** 2 + np.outer(np.cos(a), np.cos(a)) * np.sin((b[:, None] - b) / 2) ** 2
        miles[:-1, :-1] = 2 * radius * np.arcsin(np.sqrt(chord.clip(0, 1)))
    return miles * (HOUR / (speed or 1)), miles


def _with_stops(case: MilkRunCase, table: SheetReader) -> MilkRunCase:
    trucks = dict[str, TruckModel]()
    stops = defaultdict[str, list[MilkRunStop]](list)
    records = [
        r for r in table.records(case.network.settings) if known(table, r, "shipID", case.shipments, "Shipments")
    ]
    amounts = {(r["shipID"], r["part"]): r["amount"] for r in reversed(records) if r["amount"] is not None}
    for r in records:
        name = r["truckID"]
        shipment = case.shipments[r["shipID"]]
        unloads = _choice(table, r, "action", "load", "unload") == "unload"
        known(table, r, "locID", case.sites, "Sites")
        fitting = [model for model in case.models if model.id == r["modelID"] and r["yard"] in (None, model.yard)]
        if name in trucks and trucks[name] not in fitting:
            table.error(r["row"], "modelID", f"Truck {name} has another model or yard in row {stops[name][0].row}.")
        elif name not in trucks and not fitting:
            table.error(r["row"], "modelID", f"Trucks has no model {r['modelID']}{' at this yard' * bool(r['yard'])}.")
            continue
        elif name not in trucks:
            if len(fitting := [model for model in fitting if model.yard == r["yard"]] or fitting) > 1:
                table.error(r["row"], "yard", f"Model {r['modelID']} is at several yards: say which.")
            trucks[name] = fitting[0]
        amount = amounts.get((shipment.id, r["part"]), shipment.amount)
        if r["amount"] not in (None, amount) or (shipment.bin and amount != int(amount)):
            table.error(r["row"], "amount", "A part has one amount in all its rows, and bins are whole.")
        place = r["locID"] if r["locID"] in case.sites else shipment.destination if unloads else shipment.origin
        stops[name].append(MilkRunStop(name, unloads, shipment, place, r["part"], amount, r["start"], r["row"]))
    return replace(case, trucks=trucks, stops=dict(stops))


def _columns(case: MilkRunCase, table: SheetReader) -> list[Stack]:
    columns = []
    for r in (
        r for r in table.records(case.network.settings) if known(table, r, "shipID", case.shipments, "Shipments")
    ):
        if (kind := case.shipments[r["shipID"]].bin) is None:
            table.error(r["row"], "shipID", f"Shipment {r['shipID']} has no bins.")
        else:
            size = (kind.width, kind.length) if r["turned"] else (kind.length, kind.width)
            place = r["fromCab"], r["fromLeft"]
            columns.append(
                Stack(r["truckID"], (r["shipID"], r["part"]), r["bins"], *place, *size, bool(r["turned"]), r["row"])
            )
    return columns
