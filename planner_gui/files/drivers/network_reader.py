"""Builds the network from the data sheets.

A cell that was reported stands in as its most lenient value, so that the rest can still be examined and
every problem is listed at once.
"""

from collections.abc import Mapping, Sequence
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
from planner_gui.files.tables.dates import require_one_zone, with_dates
from planner_gui.files.tables.place_names import PlaceNames
from planner_gui.files.tables.reader import Remarks, RowValues, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.model.assumptions import Assumption
from planner_gui.model.hours import Docks, Hours
from planner_gui.model.network import Break, BreakPattern, DataSheet, Domicile, Location, Network, Settings, TrailerType
from planner_gui.model.problems import MissingValue, Problem
from planner_gui.model.schedule import BREAK_CODES, ROAD
from planner_gui.model.wording import some_listed

_MOST_DEGREES = {"lat": 90, "lon": 180}
_NAMED_AT_MOST = 8  # places in one notice
_ONLY_FOR_PRICE = ("minDay", "unpaidBr")  # no rule rests on these columns, so they always get their defaults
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
    given = {part: tables[part] for part in DataSheet if part in tables}
    filled = {part: table for part, table in given.items() if table.source.rows or not settings.uses_defaults}
    network = Network(settings=settings, parts=frozenset(filled))
    network, based_at = _with_sites(network, filled, defaults)
    network = _with_roads_loads_and_rules(network, filled, defaults)
    network = _with_unlisted_places(network, filled, defaults)
    if settings.uses_defaults:
        network = _completed(network, defaults, based_at, filled.get(DataSheet.REQUIREMENTS))
    return _with_assumptions(network, given, defaults)


def _with_roads_loads_and_rules(
    network: Network, tables: Mapping[DataSheet, SheetReader], defaults: Defaults
) -> Network:
    settings = network.settings
    names = PlaceNames(network)
    if any(part in tables for part in ROAD_PARTS):
        arcs = read_arcs(tables, network, names, defaults)
        network = replace(network, arcs=arcs, parts=network.parts | {DataSheet.ARCS})
    if table := tables.get(DataSheet.REQUIREMENTS):
        network = with_loads(table, network, names)
    if table := tables.get(DataSheet.WORK_RULES):
        network = replace(network, domiciles=_domiciles(table, network, names, defaults))
    if table := tables.get(DataSheet.BREAKS):
        network = replace(network, break_patterns=_patterns(table, settings))
    table = tables.get(DataSheet.COSTS)
    if table and not (settings.uses_defaults and _has_no_rate(table)):
        network = replace(network, costs=read_costs(table))
    return network


def _with_assumptions(network: Network, tables: Mapping[DataSheet, SheetReader], defaults: Defaults) -> Network:
    """With its sources, all that was assumed in reading them, and the rules that cannot be checked."""
    sources = {part: table.source for part, table in tables.items()}
    of_sources = [each for source in sources.values() for each in source.assumed]
    assumed = (*of_sources, *defaults.remarks.assumed, *_saved_assumptions(tables.get(DataSheet.ASSUMED)))
    unchecked = {}
    if not defaults.settings.uses_defaults:
        unchecked = {each.column or "": each.value for each in assumed if each.what == schema.NOT_CHECKED}
        unchecked |= defaults.unchecked
    return replace(network, sources=sources, assumed=assumed, unchecked=unchecked)


def _settings(tables: Mapping[str, SheetReader], date: str | None, uses_defaults: bool | None) -> Settings:
    settings = read_settings(tables.get(DataSheet.SETTINGS))
    if uses_defaults is None:
        schedule = tables.get(schema.SCHEDULE.name)
        uses_defaults = DataSheet.REQUIREMENTS in tables and not (schedule and schedule.source.rows)
    settings = replace(settings, date=settings.date or date, uses_defaults=settings.uses_defaults or uses_defaults)
    require_one_zone(tables.values())
    settings = with_dates(settings, tables.values())
    settings = with_distance_unit(settings, list(tables.values()))
    settle_time_units([table for name, table in tables.items() if name not in _WRITTEN_BY_US], settings)
    return settings


def _has_no_rate(table: SheetReader) -> bool:
    return "value" in table.source.columns and all(map(cell_values.is_blank, table.cells("value")))


def _saved_assumptions(table: SheetReader | None) -> list[Assumption]:
    """Those that a saved plan carries in its sheet Assumed."""
    if table is None:
        return []
    return [
        Assumption(
            what=record["what"] or "",
            value=record["value"] or "",
            sheet=record["sheet"],
            column=record["column"],
            limits_verdict=True,
            row=record["row"],
        )
        for record in table.records(Settings())
    ]


def _with_sites(
    network: Network, tables: Mapping[DataSheet, SheetReader], defaults: Defaults
) -> tuple[Network, list[str]]:
    """With the trailer types and the locations. Also gives the places that are marked as domiciles."""
    settings = network.settings
    if table := tables.get(DataSheet.TRAILERS):
        records = table.unique(table.records(settings), "trlrTypeID")
        trailers = {
            key: TrailerType(key, record["doubleable"] is not False, record["row"]) for key, record in records.items()
        }
        network = replace(network, trailers=trailers)
    table = tables.get(DataSheet.LOCATIONS)
    if table is None:
        return network, []
    records = table.unique(table.records(settings), "locID")
    table.unique(list(records.values()), "code")
    for key, record in records.items():
        if record["code"] in records and record["code"] != key:
            cause = f"The code {record['code']} is also a locID. In a schedule it means the locID."
            table.notice(record["row"], "code", cause)
    locations = {key: _location(table, record, network, defaults) for key, record in records.items()}
    if docks := tables.get(DataSheet.DOCKS):
        locations = with_dock_periods(locations, docks, settings)
    based_at = [key for key, record in records.items() if record.get("isDomicile")]
    return replace(network, locations=locations), based_at


def _location(table: SheetReader, record: RowValues, network: Network, defaults: Defaults) -> Location:
    key = record["locID"]
    row = record["row"]
    has_carriers_layout = table.source.layout is not None
    if key.upper() == ROAD:
        table.error(row, "locID", f"{ROAD} stands for a place on the road, and cannot be a locID.")
    if record["doWash"] and record["washTime"] is None:
        table.error(row, "washTime", "washTime: a value is needed where doWash is Y.", MissingValue)
    for name, limit in _MOST_DEGREES.items():
        if has_carriers_layout and abs(record[name] or 0) > limit:
            table.error(row, name, f"{name}: {record[name]:g} is not in degrees, from -{limit} to {limit}.")
    washes = record["doWash"] or (has_carriers_layout and record["doWash"] is None)
    turn_defaults = defaults if has_carriers_layout else None
    return Location(
        id=key,
        turn_in=_turns(record, schema.TURN_IN_COLUMNS, turn_defaults),
        turn_out=_turns(record, schema.TURN_OUT_COLUMNS, turn_defaults),
        wash=(record["washTime"] or 0) if washes else 0,
        name=record["name"] or (_as_name(key) if has_carriers_layout else None),
        row=row,
        hours=Hours.of(record["openFrom"], record["openTo"]),
        docks=Docks(record["maxDocks"]),
        no_doubles=bool(record["noDoubles"]),
        no_trailers=barred_types(table, record, network),
        **schema.LOCATIONS.field_values(record),
    )


def _as_name(place: str) -> str | None:
    return None if place.isdecimal() else place


def _turns(record: RowValues, columns: Sequence[str], defaults: Defaults | None) -> tuple[int, int, int]:
    """The times to get in, or to get out, by configuration."""
    tractor, single, double = (_turn(record, column, trailers, defaults) for trailers, column in enumerate(columns))
    return tractor, single, double


def _turn(record: RowValues, column: str, trailers: int, defaults: Defaults | None) -> int:
    """From its own column, or else from the place's one turn time, or else by default."""
    setting = TURN_SETTINGS[trailers]
    if record.get(column) is not None:
        return record[column]
    if record.get("turnTime") is not None:
        return record["turnTime"] if trailers else min(record["turnTime"], TIME_DEFAULTS[setting].seconds)
    if defaults is None:
        return 0
    if defaults.applies(setting):
        return defaults.time(setting, DataSheet.LOCATIONS, schema.TURN_IN_COLUMNS[trailers])
    if trailers == 1:
        defaults.cannot_check("Not every place has turn times.", "turn.short", "turn.long")
    return 0


def _with_unlisted_places(network: Network, tables: Mapping[DataSheet, SheetReader], defaults: Defaults) -> Network:
    """Places that only the roads name are junctions. With no list of places, all that are named make one."""
    is_listed = DataSheet.LOCATIONS in tables
    if not (is_listed or network.settings.uses_defaults):
        return network
    ends = (place for load in network.loads.values() for place in (load.origin, load.destination))
    named = dict.fromkeys((*places_of(network.arcs), *ends, *network.domiciles))
    unlisted = [place for place in named if place not in network.locations]
    if not unlisted:
        return network
    if is_listed:
        source = tables[DataSheet.LOCATIONS].source
        quoted = [f'"{place}"' for place in unlisted]
        cause = f"The roads also name {some_listed(quoted, _NAMED_AT_MOST)}, which this sheet does not list."
        defaults.remarks.notices.append(Problem(cause, source.file, source.sheet))
    else:
        defaults.remarks.assume("Places", "those that the loads and the roads name", DataSheet.LOCATIONS)
    turn_defaults = defaults if network.settings.uses_defaults else None
    turn_in = _turns({}, schema.TURN_IN_COLUMNS, turn_defaults)
    turn_out = _turns({}, schema.TURN_OUT_COLUMNS, turn_defaults)
    added = {place: Location(place, turn_in, turn_out, name=_as_name(place)) for place in unlisted}
    return replace(network, locations={**network.locations, **added}, parts=network.parts | {DataSheet.LOCATIONS})


def _completed(network: Network, defaults: Defaults, based_at: list[str], loads: SheetReader | None) -> Network:
    """With the roads and the other sheets that its loads need, estimated or by default."""
    if not (loads and network.loads):
        return network
    if not network.arcs and (arcs := estimated_arcs(network, defaults, loads)):
        network = replace(network, arcs=arcs, parts=network.parts | {DataSheet.ARCS})
    if not any(load.hauled for load in network.loads.values()):
        network = replace(network, parts=network.parts | {DataSheet.ARCS})  # yard work needs no road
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
            domiciles[place] = _domicile(record)
    return domiciles


def _domicile(record: RowValues) -> Domicile:
    """A blank cell sets no limit."""
    without_limits = Domicile(
        id=record["locID"],
        location=record["locID"],
        min_drivers=0,
        max_drivers=None,
        max_day=cell_values.LATEST_TIME,
        min_day=0,
        sign_on=0,
        sign_off=0,
        unpaid_break=0,
        row=record["row"],
    )
    hours = Hours.of(record["workFrom"], record["workTo"])
    return replace(without_limits, hours=hours, **schema.WORK_RULES.field_values(record))


def _fill_in_rules(record: RowValues, defaults: Defaults) -> None:
    for name, setting in RULE_SETTINGS.items():
        if record[name] is not None:
            continue
        if defaults.applies(setting) or name in _ONLY_FOR_PRICE:
            record[name] = defaults.time(setting, DataSheet.WORK_RULES, name)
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


def _pattern(table: SheetReader, record: RowValues) -> BreakPattern:
    breaks = []
    for code in BREAK_CODES:
        early = record[f"{code}Early"]
        late = record[f"{code}Late"]
        length = record[f"{code}Dura"]
        if not length:
            continue
        if early is None or late is None:
            column = code + ("Early" if early is None else "Late")
            table.error(record["row"], column, f"{column}: a value is needed where {code}Dura is given.", MissingValue)
        elif late < early:
            table.error(record["row"], f"{code}Late", f"{code}Late is before {code}Early.")
        else:
            breaks.append(Break(code, early=early, late=late, length=length))
    return BreakPattern(record["comboID"], tuple(breaks), record["row"])
