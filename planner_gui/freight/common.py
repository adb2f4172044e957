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
from planner_gui.files.tables.reader import RowValues, SheetReader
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
ARC_COLUMNS = tuple(column for column in schema.ARCS.columns if column.name in ("ptA", "ptB", "travelTime", "miles"))
SETTINGS = {
    name: schema.SETTING_MEANINGS[name] for name in ("timeUnit", "date", "currency", "distanceUnit", "formatVersion")
}
PRICED = frozenset((DataSheet.ARCS, DataSheet.COSTS, DataSheet.WORK_RULES))  # a verdict needs them to show a price
_NO_TURN_TIMES = (0, 0, 0)  # by configuration
_FIRST_WAIT_ROW = -(10**7)  # a wait is in no sheet, so it is numbered far from any row that is


def read_settings(tables: Mapping[str, SheetReader], names: Iterable[str], actor: str) -> tuple[Settings, NamedValues]:
    """The settings that all planners have, and the values from which each reads its own.

    `names` are all that this planner knows. `actor` is its word for what does a day's work, such as "truck".
    """
    table = tables.get(schema.SETTINGS.name)
    if table is None:
        blank = SourceSheet(file="", sheet=schema.SETTINGS.name, header=schema.SETTINGS.names, columns={}, rows={})
        any_table = next(iter(tables.values()))
        table = SheetReader(schema.SETTINGS, blank, any_table.remarks)
    named = NamedValues(table, names)
    settings = replace(settings_of(named), actor=actor)
    return with_dates(settings, tables.values()), named


def read_sites(
    tables: Mapping[str, SheetReader], settings: Settings
) -> tuple[dict[str, Location], dict[str, RowValues]]:
    """The sites by ID; and their records, for the columns that only one planner has."""
    table = tables["Sites"]
    records = table.unique(table.records(settings), "locID")
    places = {name: _location(name, record) for name, record in records.items()}
    if DataSheet.DOCKS in tables:
        places = with_dock_periods(places, tables[DataSheet.DOCKS], settings)
    return places, records


def _location(site: str, record: RowValues) -> Location:
    return Location(
        id=site,
        turn_in=_NO_TURN_TIMES,
        turn_out=_NO_TURN_TIMES,
        name=record["name"] or site,
        lat=record["lat"],
        lon=record["lon"],
        row=record["row"],
        hours=Hours.of(record["openFrom"], record["openTo"]),
        docks=Docks(record["maxDocks"]),
        no_doubles=bool(record.get("noDoubles")),
    )


def known(table: SheetReader, record: RowValues, column: str, among: Container[str], sheet: str) -> bool:
    """Whether the cell names one of `among`, the IDs of `sheet`. If not, and it is not blank, that is an error."""
    if record[column] is not None and record[column] not in among:
        table.error(record["row"], column, f"{column} {record[column]} is unknown: it is not in {sheet}.")
    return record[column] in among


def above_zero(table: SheetReader, record: RowValues, *columns: str) -> None:
    """Notes an error for each of these cells that is 0."""
    for column in columns:
        if record[column] == 0:
            table.error(record["row"], column, f"{column} must be above 0.")


def _with_waits(activities: Iterable[Activity]) -> tuple[Activity, ...]:
    """With a wait in every gap between them."""
    filled: list[Activity] = []
    for activity in activities:
        if filled and activity.start > filled[-1].end:
            wait = Activity(
                code="WD",
                origin=activity.origin,
                destination=activity.origin,
                start=filled[-1].end,
                end=activity.start,
                row=_FIRST_WAIT_ROW - len(filled),
            )
            filled.append(wait)
        filled.append(activity)
    return tuple(filled)


def board_day(
    name: str,
    home: str,
    rows: Iterable[Activity],
    figures: Figures,
    label: str | None = None,
    loads: Sequence[Handling] = (),
) -> CheckedDay:
    """One vehicle's work as a driver's day, which the board can show."""
    day = Day(driver=name, activities=_with_waits(rows), domicile=home, name=label)
    start = min(row.start for row in day.activities)
    end = max(row.end for row in day.activities)
    figures = figures._replace(drivers=1, day=end - start)
    return CheckedDay(day=day, home=home, start=start, end=end, figures=figures, findings=[], handlings=list(loads))


def dock_findings(days: Sequence[CheckedDay], network: Network) -> Iterable[Finding]:
    return sites.check_docks(sites.turns_by_place(day.day for day in days), network)


def verdict_of(network: Network, days: Sequence[CheckedDay] | None, findings: Iterable[Finding], sheet: str) -> Verdict:
    """`days` is None where there is no plan. A finding with no sheet is about a row of `sheet`."""
    if days is None:
        return Verdict(network=network, schedule=None, days=(), findings=(), skipped={}, handled={})
    rule_order = {code: number for number, code in enumerate(RULES)}
    with_sheets = [finding if finding.sheet else replace(finding, sheet=sheet) for finding in findings]
    with_sheets.sort(key=lambda finding: (rule_order[finding.rule], finding.row or 0))
    return Verdict(
        network=network,
        schedule=Schedule(tuple(day.day for day in days)),
        days=tuple(days),
        findings=tuple(with_sheets),
        skipped={},
        handled=by_load(handling for day in days for handling in day.handlings),
    )
