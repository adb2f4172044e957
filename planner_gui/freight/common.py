"""What the freight planners' sheets, readers and checkers have in common."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import replace

from planner_gui.checker.catalogue import RULES
from planner_gui.checker.days import CheckedDay
from planner_gui.checker.figures import Figures
from planner_gui.checker.findings import Finding
from planner_gui.checker.handling import Handling
from planner_gui.checker.rules import sites
from planner_gui.checker.rules.loads import by_load
from planner_gui.checker.verdict import Verdict
from planner_gui.files import schema
from planner_gui.files.drivers.parameters import NamedValues, settings_of
from planner_gui.files.drivers.site_reader import with_dock_periods
from planner_gui.files.schema import ColumnKind, ColumnSchema
from planner_gui.files.tables.dates import with_dates
from planner_gui.files.tables.reader import Record, SheetReader
from planner_gui.model.hours import Docks, Hours
from planner_gui.model.network import DataSheet, Location, Network, Settings
from planner_gui.model.schedule import Activity, Day, Schedule
from planner_gui.model.source import SourceSheet

SITE_COLUMNS = (
    ColumnSchema("locID", ColumnKind.TEXT, "The site's ID."),
    ColumnSchema("name", ColumnKind.TEXT, "The name used in messages and on the board.", optional=True),
    ColumnSchema("lat", ColumnKind.NUMBER, "Latitude in degrees, for the map.", optional=True),
    ColumnSchema("lon", ColumnKind.NUMBER, "Longitude in degrees.", optional=True),
    *schema.OPENING_HOURS,
    schema.MAX_DOCKS,
)
ARC_COLUMNS = schema.ARCS.columns[1:5]
SETTINGS = {
    name: schema.SETTING_MEANINGS[name] for name in ("timeUnit", "date", "currency", "distanceUnit", "formatVersion")
}
PRICED = frozenset(
    (DataSheet.ARCS, DataSheet.COSTS, DataSheet.WORK_RULES)
)  # what a verdict asks for before it shows a price


def read_settings(tables: Mapping[str, SheetReader], known: Iterable[str], actor: str) -> tuple[Settings, NamedValues]:
    blank = SourceSheet("", schema.SETTINGS.name, schema.SETTINGS.names, {}, {})
    named = NamedValues(
        tables.get(schema.SETTINGS.name) or SheetReader(schema.SETTINGS, blank, next(iter(tables.values())).remarks),
        known,
    )
    return with_dates(replace(settings_of(named), actor=actor), tables.values()), named


def read_sites(tables: Mapping[str, SheetReader], settings: Settings) -> tuple[dict[str, Location], dict[str, Record]]:
    records = tables["Sites"].unique(tables["Sites"].records(settings), "locID")
    places = {
        name: Location(
            *(name, (0, 0, 0), (0, 0, 0), 0, r["name"] or name, None, r["lat"], r["lon"], r["row"]),
            hours=Hours.of(r["openFrom"], r["openTo"]),
            docks=Docks(r["maxDocks"]),
            no_doubles=bool(r.get("noDoubles")),
        )
        for name, r in records.items()
    }
    return with_dock_periods(
        places, tables[DataSheet.DOCKS], settings
    ) if DataSheet.DOCKS in tables else places, records


def known(table: SheetReader, record: Record, column: str, among: Container[str], sheet: str) -> bool:
    if record[column] is not None and record[column] not in among:
        table.error(record["row"], column, f"{column} {record[column]} is unknown: it is not in {sheet}.")
    return record[column] in among


def above_zero(table: SheetReader, record: Record, *columns: str) -> None:
    for column in (column for column in columns if record[column] == 0):
        table.error(record["row"], column, f"{column} must be above 0.")


def with_waits(rows: Iterable[Activity]) -> tuple[Activity, ...]:
    result: list[Activity] = []
    for row in rows:
        if result and row.start > result[-1].end:
            result.append(Activity("WD", row.origin, row.origin, result[-1].end, row.start, row=-(10**7) - len(result)))
        result.append(row)
    return tuple(result)


def board_day(
    name: str,
    home: str,
    rows: Iterable[Activity],
    figures: Figures,
    label: str | None = None,
    loads: Sequence[Handling] = (),
) -> CheckedDay:
    day = Day(name, with_waits(rows), home, label)
    start = min(row.start for row in day.activities)
    end = max(row.end for row in day.activities)
    return CheckedDay(day, home, start, end, figures._replace(drivers=1, day=end - start), [], list(loads))


def dock_findings(days: Sequence[CheckedDay], network: Network) -> Iterable[Finding]:
    return sites.check_docks(sites.turns_by_place(day.day for day in days), network)


def verdict_of(network: Network, days: Sequence[CheckedDay] | None, findings: Iterable[Finding], sheet: str) -> Verdict:
    """`days` is None where there is no plan. A finding with no sheet is about a row of `sheet`."""
    if days is None:
        return Verdict(network, None, (), (), {}, {})
    order = {code: number for number, code in enumerate(RULES)}
    placed = (finding if finding.sheet else replace(finding, sheet=sheet) for finding in findings)
    found = tuple(sorted(placed, key=lambda finding: (order[finding.rule], finding.row or 0)))
    handled = by_load(handling for day in days for handling in day.handlings)
    return Verdict(network, Schedule(tuple(day.day for day in days)), tuple(days), found, {}, handled)
