"""Builds the network from the data sheets.

A cell that was reported stands in as its most lenient value, so that the rest can still be examined and
every problem is listed at once.
"""

from collections.abc import Container, Mapping
from dataclasses import replace

from planner_gui.files import values
from planner_gui.files.calendar import with_dates
from planner_gui.files.parameters import read_costs, read_settings
from planner_gui.files.site_reader import names_in, with_dock_periods
from planner_gui.files.table import Record, Table
from planner_gui.model.clock import TimeStyle
from planner_gui.model.hours import Docks, Hours
from planner_gui.model.network import Break, BreakPattern, Domicile, Load, Location, Network, Part, Trailer
from planner_gui.model.problems import Problem
from planner_gui.model.roads import Arc
from planner_gui.model.schedule import BREAK_CODES, ROAD
from planner_gui.model.wrapping import guess_day_start, unwrap_window


def read_network(tables: Mapping[str, Table], date: str | None = None) -> Network:
    """`date` stands in for the setting, where that is absent."""
    settings, day_start_given = read_settings(tables.get(Part.SETTINGS))
    settings = with_dates(replace(settings, date=settings.date or date), tables.values())
    parts = frozenset(part for part in Part if part in tables)
    network = Network(settings=settings, parts=parts, sources={part: tables[part].source for part in parts})
    if table := tables.get(Part.TRAILERS):
        records = table.unique(table.records(settings), "trlrTypeID")
        trailers = {key: Trailer(key, r["doubleable"] is not False, r["row"]) for key, r in records.items()}
        network = replace(network, trailers=trailers)
    if table := tables.get(Part.LOCATIONS):
        network = replace(network, locations=_locations(table, network))
        if table := tables.get(Part.DOCKS):
            network = replace(network, locations=with_dock_periods(network.locations, table, settings))
    if table := tables.get(Part.ARCS):
        network = replace(network, arcs=_arcs(table, network))
    if table := tables.get(Part.REQUIREMENTS):
        network = _with_loads(table, network, day_start_given)
    if table := tables.get(Part.WORK_RULES):
        network = replace(network, domiciles=_domiciles(table, network))
    if table := tables.get(Part.BREAKS):
        records = table.unique(table.records(settings), "comboID")
        network = replace(network, break_patterns=tuple(_pattern(table, record) for record in records.values()))
    if table := tables.get(Part.COSTS):
        network = replace(network, costs=read_costs(table))
    return network


def _refers(table: Table, record: Record, column: str, network: Network, part: Part = Part.LOCATIONS) -> bool:
    known: Container[str] = network.locations if part is Part.LOCATIONS else network.trailers
    if record[column] is not None and part in network.parts and record[column] not in known:
        table.error(record["row"], column, f"{column} {record[column]} is unknown: it is not in {part}.")
        return False
    return record[column] is not None


def _barred(table: Table, record: Record, network: Network) -> frozenset[str]:
    known = network.trailers if Part.TRAILERS in network.parts else None
    return names_in(table, record, "noTrlrTypes", known, Part.TRAILERS) if record["noTrlrTypes"] else frozenset()


def _locations(table: Table, network: Network) -> dict[str, Location]:
    records = table.unique(table.records(network.settings), "locID")
    table.unique(list(records.values()), "code")
    locations = {}
    for key, r in records.items():
        if key.upper() == ROAD:
            table.error(r["row"], "locID", f"{ROAD} stands for a place on the road, and cannot be a locID.")
        if r["doWash"] and r["washTime"] is None:
            table.error(r["row"], "washTime", "washTime: a value is needed where doWash is Y.")
        if r["code"] in records and r["code"] != key:
            table.notice(r["row"], "code", f"The code {r['code']} is also a locID. In a schedule it means the locID.")
        turn_in = r["toIn"] or 0, r["sIn"] or 0, r["dIn"] or 0
        turn_out = r["toOut"] or 0, r["sOut"] or 0, r["dOut"] or 0
        wash = (r["washTime"] or 0) if r["doWash"] else 0
        facts = r["name"], r["code"], r["lat"], r["lon"], r["row"]
        site = (
            Hours.of(r["openFrom"], r["openTo"]),
            Docks(r["maxDocks"]),
            bool(r["noDoubles"]),
            _barred(table, r, network),
        )
        locations[key] = Location(key, turn_in, turn_out, wash, *facts, bool(r["noRelay"]), *site)
    return locations


def _arcs(table: Table, network: Network) -> tuple[Arc, ...]:
    records = table.records(network.settings)
    table.unique(records, "arcID")
    for r in records:
        if r["doubleTime"] and r["doubleTime"] < (r["travelTime"] or 0):
            table.error(r["row"], "doubleTime", "doubleTime is below travelTime, and a double is never quicker.")
    return tuple(
        Arc(
            *(
                r["arcID"],
                r["ptA"],
                r["ptB"],
                r["travelTime"] or 0,
                r["miles"] or 0,
                bool(r["noTractorOnly"]),
                r["row"],
            ),
            *(bool(r["noDoubles"]), _barred(table, r, network), r["doubleTime"] or None),
        )
        for r in records
        if _refers(table, r, "ptA", network) & _refers(table, r, "ptB", network)
    )


def _with_loads(table: Table, network: Network, day_start_given: bool) -> Network:
    records = table.records(network.settings)
    usable = []
    for r in records:
        if r["isOverRideTime"] and r["overrideTime"] is None:
            table.error(r["row"], "overrideTime", "overrideTime: a value is needed where isOverRideTime is Y.")
        _refers(table, r, "trlrTypeID", network, Part.TRAILERS)
        placed = _refers(table, r, "ptA", network) & _refers(table, r, "ptB", network)
        if placed and None not in (r["loadID"], r["eavl"], r["larr"]):
            usable.append(r)
    table.unique(records, "loadID")
    typed_as_clock = 2 * sum(map(values.is_clock, table.cells("eavl"))) > len(records)
    settings = replace(network.settings, clock_cells=typed_as_clock)
    if usable and any(map(values.dates, set(table.cells("eavl")))):  # a date says the day, so nothing wraps
        settings = replace(settings, day_start=min(settings.day_start, *(r["eavl"] for r in usable)))
        for r, cell in zip(records, table.cells("larr"), strict=True):
            if None not in (r["eavl"], r["larr"]) and r["larr"] < r["eavl"] and values.dates(cell):
                table.error(r["row"], "larr", "larr is before eavl.")
    elif usable and not day_start_given:
        settings = replace(settings, day_start=guess_day_start([(r["eavl"], r["larr"]) for r in usable]))
        start = TimeStyle.CLOCK.moment(settings.day_start)
        cause = f"There is no dayStart setting, so the day is taken to start at {start}."
        table.remarks.notices.append(Problem(cause, table.source.file, table.source.sheet))
    loads: dict[str, Load] = {}
    for r in usable:
        eavl, larr = unwrap_window(r["eavl"], r["larr"], settings.day_start)
        override = (r["overrideTime"] or 0) if r["isOverRideTime"] else None
        load = Load(r["loadID"], r["ptA"], r["ptB"], eavl, larr, r["trlrTypeID"], override, r["row"])
        loads.setdefault(load.id, load)
    return replace(network, loads=loads, settings=settings)


def _domiciles(table: Table, network: Network) -> dict[str, Domicile]:
    records = table.records(network.settings)
    table.unique(records, "domID")
    domiciles = {}
    for place, r in table.unique(records, "locID").items():
        if r["maxDr"] is not None and (r["minDr"] or 0) > r["maxDr"]:
            table.error(r["row"], "minDr", f"minDr {r['minDr']} is above maxDr {r['maxDr']}.")
        if _refers(table, r, "locID", network):
            max_day = values.LATEST_TIME if r["maxDay"] is None else r["maxDay"]
            min_day, sign_on, sign_off, unpaid, paid = (r[k] or 0 for k in ("minDay", "sw", "fw", "unpaidBr", "paidBr"))
            domiciles[place] = Domicile(
                r["domID"],
                place,
                r["minDr"] or 0,
                r["maxDr"],
                max_day,
                min_day,
                sign_on,
                sign_off,
                unpaid,
                paid,
                r["row"],
                Hours.of(r["workFrom"], r["workTo"]),
            )
    return domiciles


def _pattern(table: Table, record: Record) -> BreakPattern:
    breaks = []
    for code in BREAK_CODES:
        early, late, length = (record[code + suffix] for suffix in ("Early", "Late", "Dura"))
        if not length:
            continue
        if early is None or late is None:
            column = code + ("Early" if early is None else "Late")
            table.error(record["row"], column, f"{column}: a value is needed where {code}Dura is given.")
        elif late < early:
            table.error(record["row"], f"{code}Late", f"{code}Late is before {code}Early.")
        else:
            breaks.append(Break(code, early, late, length))
    return BreakPattern(record["comboID"], tuple(breaks), record["row"])
