"""Builds the network from the data sheets.

A cell that was reported stands in as its most lenient value, so that the rest can still be examined and
every problem is listed at once.
"""

from collections.abc import Mapping
from dataclasses import replace

from planner_gui.files import schema
from planner_gui.files.drivers.defaults import (
    RULE_SETTINGS,
    TIME_DEFAULTS,
    TURN_SETTINGS,
    Defaults,
    with_default_sheets,
)
from planner_gui.files.drivers.load_reader import with_loads
from planner_gui.files.drivers.parameters import read_costs, read_settings
from planner_gui.files.drivers.road_reader import ROAD_PARTS, estimated_arcs, places_of, read_arcs
from planner_gui.files.drivers.site_reader import barred_types, refers, with_dock_periods
from planner_gui.files.tables.column_units import settle_time_units, with_distance_unit
from planner_gui.files.tables.place_names import PlaceNames
from planner_gui.files.tables.reader import Record, Remarks, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.dates import require_one_zone, with_dates
from planner_gui.model.assumptions import Assumption
from planner_gui.model.hours import Docks, Hours
from planner_gui.model.network import Break, BreakPattern, Domicile, Location, Network, Part, Settings, Trailer
from planner_gui.model.problems import Problem
from planner_gui.model.schedule import BREAK_CODES, ROAD
from planner_gui.model.wording import some_listed

_TURN_COLUMNS = ("toIn", "sIn", "dIn"), ("toOut", "sOut", "dOut")
_LIMITS = {"lat": 90, "lon": 180}
_NAMED_AT_MOST = 8
_WRITTEN_BY_US = (schema.ACCEPTED.name, schema.SCENARIOS.name, schema.SCENARIO_PLANS.name)  # in the workbook's unit


def read_network(
    tables: Mapping[str, SheetReader], remarks: Remarks, date: str | None = None, uses_defaults: bool | None = None
) -> Network:
    """`date` stands in for the setting, where that is absent.

    Defaults fill in what is missing where there are loads to plan and no schedule to check, unless the caller says.
    """
    settings = _settings(tables, date, uses_defaults)
    defaults = Defaults(settings, remarks)
    # With defaults, a sheet with no rows is as good as none.
    given = {part: tables[part] for part in Part if part in tables}
    filled = {part: table for part, table in given.items() if table.source.rows or not settings.uses_defaults}
    network = Network(settings=settings, parts=frozenset(filled))
    network, based_at = _with_sites(network, filled, defaults)
    names = PlaceNames(network)
    if any(part in filled for part in ROAD_PARTS):
        arcs = read_arcs({str(part): table for part, table in filled.items()}, network, names, defaults)
        network = replace(network, arcs=arcs, parts=network.parts | {Part.ARCS})
    if table := filled.get(Part.REQUIREMENTS):
        network = with_loads(table, network, names)
    if table := filled.get(Part.WORK_RULES):
        network = replace(network, domiciles=_domiciles(table, network, names, defaults))
    if table := filled.get(Part.BREAKS):
        network = replace(network, break_patterns=_patterns(table, settings))
    if (table := filled.get(Part.COSTS)) and not (settings.uses_defaults and _has_no_rate(table)):
        network = replace(network, costs=read_costs(table))
    network = _with_unlisted_places(network, filled, defaults)
    if settings.uses_defaults:
        network = _completed(network, defaults, based_at, filled.get(Part.REQUIREMENTS))
    sources = {part: table.source for part, table in given.items()}
    of_sources = [each for source in sources.values() for each in source.assumed]
    assumed = (*of_sources, *remarks.assumed, *_carried(given.get(Part.ASSUMED)))
    unchecked = {each.column or "": each.value for each in assumed if each.what == schema.NOT_CHECKED}
    unchecked = {} if settings.uses_defaults else unchecked | defaults.unchecked
    return replace(network, sources=sources, assumed=assumed, unchecked=unchecked)


def _settings(tables: Mapping[str, SheetReader], date: str | None, uses_defaults: bool | None) -> Settings:
    settings = read_settings(tables.get(Part.SETTINGS))
    if uses_defaults is None:
        schedule = tables.get(schema.SCHEDULE.name)
        uses_defaults = Part.REQUIREMENTS in tables and not (schedule and schedule.source.rows)
    settings = replace(settings, date=settings.date or date, uses_defaults=settings.uses_defaults or uses_defaults)
    require_one_zone(tables.values())
    settings = with_distance_unit(with_dates(settings, tables.values()), list(tables.values()))
    settle_time_units([table for name, table in tables.items() if name not in _WRITTEN_BY_US], settings)
    return settings


def _has_no_rate(table: SheetReader) -> bool:
    return "value" in table.source.columns and all(map(cell_values.is_blank, table.cells("value")))


def _carried(table: SheetReader | None) -> list[Assumption]:
    if table is None:
        return []
    return [
        Assumption(r["what"] or "", r["value"] or "", r["sheet"], r["column"], limits_verdict=True, row=r["row"])
        for r in table.records(Settings())
    ]


def _with_sites(network: Network, tables: Mapping[Part, SheetReader], defaults: Defaults) -> tuple[Network, list[str]]:
    """With the trailer types and the locations. Also gives the places that are marked as domiciles."""
    settings = network.settings
    if table := tables.get(Part.TRAILERS):
        records = table.unique(table.records(settings), "trlrTypeID")
        trailers = {key: Trailer(key, r["doubleable"] is not False, r["row"]) for key, r in records.items()}
        network = replace(network, trailers=trailers)
    table = tables.get(Part.LOCATIONS)
    if table is None:
        return network, []
    records = table.unique(table.records(settings), "locID")
    table.unique(list(records.values()), "code")
    for key, record in records.items():
        if record["code"] in records and record["code"] != key:
            cause = f"The code {record['code']} is also a locID. In a schedule it means the locID."
            table.notice(record["row"], "code", cause)
    locations = {key: _location(table, record, network, defaults) for key, record in records.items()}
    if docks := tables.get(Part.DOCKS):
        locations = with_dock_periods(locations, docks, settings)
    return replace(network, locations=locations), [key for key, r in records.items() if r.get("isDomicile")]


def _location(table: SheetReader, record: Record, network: Network, defaults: Defaults) -> Location:
    key = record["locID"]
    row = record["row"]
    is_own = table.source.layout is not None
    if key.upper() == ROAD:
        table.error(row, "locID", f"{ROAD} stands for a place on the road, and cannot be a locID.")
    if record["doWash"] and record["washTime"] is None:
        table.error(row, "washTime", "washTime: a value is needed where doWash is Y.")
    for name, limit in _LIMITS.items():
        if is_own and abs(record[name] or 0) > limit:
            table.error(row, name, f"{name}: {record[name]:g} is not in degrees, from -{limit} to {limit}.")
    washes = record["doWash"] or (is_own and record["doWash"] is None)
    turn_in, turn_out = (_turns(record, names, defaults if is_own else None) for names in _TURN_COLUMNS)
    return Location(
        id=key,
        turn_in=turn_in,
        turn_out=turn_out,
        wash=(record["washTime"] or 0) if washes else 0,
        name=record["name"] or (_as_name(key) if is_own else None),
        code=record["code"],
        lat=record["lat"],
        lon=record["lon"],
        row=row,
        no_relay=bool(record["noRelay"]),
        hours=Hours.of(record["openFrom"], record["openTo"]),
        docks=Docks(record["maxDocks"]),
        no_doubles=bool(record["noDoubles"]),
        no_trailers=barred_types(table, record, network),
    )


def _as_name(place: str) -> str | None:
    return None if place.isdecimal() else place


def _turns(record: Record, names: tuple[str, str, str], defaults: Defaults | None) -> tuple[int, int, int]:
    """By configuration."""
    times = []
    for trailers, (name, setting) in enumerate(zip(names, TURN_SETTINGS, strict=True)):
        time = record.get(name)
        if time is None and record.get("turnTime") is not None:
            time = record["turnTime"] if trailers else min(record["turnTime"], TIME_DEFAULTS[setting][1])
        if time is None and defaults and defaults.applies(setting):
            time = defaults.time(setting, Part.LOCATIONS, _TURN_COLUMNS[0][trailers])
        if time is None and defaults and trailers == 1:
            defaults.cannot_check("Not every place has turn times.", "turn.short", "turn.long")
        times.append(time or 0)
    return times[0], times[1], times[2]


def _with_unlisted_places(network: Network, tables: Mapping[Part, SheetReader], defaults: Defaults) -> Network:
    """Places that only the roads name are junctions. With no list of places, all that are named make one."""
    is_listed = Part.LOCATIONS in tables
    if not (is_listed or network.settings.uses_defaults):
        return network
    ends = (place for load in network.loads.values() for place in (load.origin, load.destination))
    named = dict.fromkeys((*places_of(network.arcs), *ends, *network.domiciles))
    unlisted = [place for place in named if place not in network.locations]
    if not unlisted:
        return network
    if is_listed:
        source = tables[Part.LOCATIONS].source
        quoted = [f'"{place}"' for place in unlisted]
        cause = f"The roads also name {some_listed(quoted, _NAMED_AT_MOST)}, which this sheet does not list."
        defaults.remarks.notices.append(Problem(cause, source.file, source.sheet))
    else:
        defaults.remarks.assume("Places", "those that the loads and the roads name", Part.LOCATIONS)
    turn_in, turn_out = (
        _turns({}, names, defaults if network.settings.uses_defaults else None) for names in _TURN_COLUMNS
    )
    added = {place: Location(place, turn_in, turn_out, name=_as_name(place)) for place in unlisted}
    return replace(network, locations={**network.locations, **added}, parts=network.parts | {Part.LOCATIONS})


def _completed(network: Network, defaults: Defaults, based_at: list[str], loads: SheetReader | None) -> Network:
    if not (loads and network.loads):
        return network
    if not network.arcs and (arcs := estimated_arcs(network, defaults, loads)):
        network = replace(network, arcs=arcs, parts=network.parts | {Part.ARCS})
    if not any(load.hauled for load in network.loads.values()):
        network = replace(network, parts=network.parts | {Part.ARCS})  # yard work needs no road
    return with_default_sheets(network, defaults, based_at)


def _domiciles(table: SheetReader, network: Network, names: PlaceNames, defaults: Defaults) -> dict[str, Domicile]:
    records = table.records(network.settings, names.ids, ("locID",))
    table.unique(records, "domID")
    domiciles = {}
    for place, record in table.unique(records, "locID").items():
        if record["maxDr"] is not None and (record["minDr"] or 0) > record["maxDr"]:
            table.error(record["row"], "minDr", f"minDr {record['minDr']} is above maxDr {record['maxDr']}.")
        if table.source.layout:
            _fill_in_rules(record, defaults)
        if refers(table, record, "locID", network):
            domiciles[place] = Domicile(
                id=record["domID"] or place,
                location=place,
                min_drivers=record["minDr"] or 0,
                max_drivers=record["maxDr"],
                max_day=cell_values.LATEST_TIME if record["maxDay"] is None else record["maxDay"],
                min_day=record["minDay"] or 0,
                sign_on=record["sw"] or 0,
                sign_off=record["fw"] or 0,
                unpaid_break=record["unpaidBr"] or 0,
                paid_break=record["paidBr"] or 0,
                row=record["row"],
                hours=Hours.of(record["workFrom"], record["workTo"]),
            )
    return domiciles


def _fill_in_rules(record: Record, defaults: Defaults) -> None:
    for name, setting in RULE_SETTINGS.items():
        if record[name] is not None:
            continue
        if defaults.applies(setting) or name in ("minDay", "unpaidBr"):  # these two only bear on the price
            record[name] = defaults.time(setting, Part.WORK_RULES, name)
        elif name == "maxDay":
            defaults.cannot_check("Not every domicile has a longest day.", "day.too-long")
        else:
            defaults.cannot_check("Not every domicile has times to start and finish work.", "day.sign-on-off")


def _patterns(table: SheetReader, settings: Settings) -> tuple[BreakPattern, ...]:
    records = table.records(settings)
    if table.source.layout:
        for number, record in enumerate(records, 1):
            record["comboID"] = record["comboID"] or str(number)
    return tuple(_pattern(table, record) for record in table.unique(records, "comboID").values())


def _pattern(table: SheetReader, record: Record) -> BreakPattern:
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
