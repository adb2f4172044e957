"""Lays out the network and the schedule as the sheets of a new workbook."""

import datetime as dt
from collections.abc import Iterable, Sequence
from pathlib import Path

from planner_gui.files import sheets
from planner_gui.files.saving import Page, identifier, save_pages
from planner_gui.files.sheets import Sheet
from planner_gui.model.network import BreakPattern, Network, Part, Settings
from planner_gui.model.schedule import BREAK_CODES, ROAD, TRAILER_CODES, Day, Schedule
from planner_gui.model.source import Source

Row = list[object]
_SCHEDULE_COLUMNS = sheets.SCHEDULE.names[: sheets.SCHEDULE.names.index("driver")]


def write_workbook(path: Path, network: Network, schedule: Schedule | None, extras: Sequence[Page] = ()) -> None:
    first = [] if schedule is None else [schedule_page(schedule, network.settings)]
    save_pages(path, [*first, *extras, *data_pages(network)])


def time_cell(seconds: int | None, settings: Settings) -> object:
    if seconds is None:
        return None
    return dt.timedelta(seconds=seconds) if settings.clock_cells else settings.unit.to_number(seconds)


def _yes(flag: object) -> str:
    return "Y" if flag else "N"


def data_pages(network: Network) -> list[Page]:
    def times(*seconds: int | None) -> Row:
        return ["N/A" if value is None else time_cell(value, network.settings) for value in seconds]

    def ids(*texts: str | None) -> Row:
        return [identifier(text) for text in texts]

    def pattern_row(pattern: BreakPattern) -> Row:
        owed = {rest.code: times(rest.early, rest.late, rest.length) for rest in pattern.breaks}
        return [*ids(pattern.id), *(cell for code in BREAK_CODES for cell in owed.get(code, [None] * 3))]

    costs = network.costs
    rates = (*costs.per_mile, *costs.per_hour, *costs.overtime, costs.per_driver) if costs else ()
    rows: dict[str, Iterable[tuple[int, Row]]] = {
        Part.LOCATIONS: (
            (
                p.row,
                [
                    *ids(p.id),
                    *times(*(turn for pair in zip(p.turn_in, p.turn_out, strict=True) for turn in pair)),
                    *(_yes(p.wash), *times(p.wash or None), p.name, *ids(p.code), p.lat, p.lon),
                ],
            )
            for p in network.locations.values()
        ),
        Part.ARCS: (
            (a.row, [*ids(a.id, a.origin, a.destination), *times(a.time), a.miles, _yes(a.no_tractor_only)])
            for a in network.arcs
        ),
        Part.TRAILERS: ((t.row, [*ids(t.id), _yes(t.doubleable)]) for t in network.trailers.values()),
        Part.REQUIREMENTS: (
            (
                x.row,
                [
                    *(*ids(x.id, x.origin, x.destination), *times(x.eavl, x.larr)),
                    *(_yes(x.override is not None), *times(x.override), *ids(x.trailer)),
                ],
            )
            for x in network.loads.values()
        ),
        Part.WORK_RULES: (
            (
                d.row,
                [
                    *(*ids(d.id, d.location), d.min_drivers, d.max_drivers),
                    *times(d.max_day, d.min_day, d.sign_on, d.sign_off, d.unpaid_break, d.paid_break),
                ],
            )
            for d in network.domiciles.values()
        ),
        Part.BREAKS: ((pattern.row, pattern_row(pattern)) for pattern in network.break_patterns),
        Part.COSTS: ((0, [name, rate]) for name, rate in zip(sheets.COST_COLUMNS.names, rates, strict=False)),
        Part.SETTINGS: ((0, row) for row in settings_rows(network.settings)),
    }
    pages = []
    for sheet in sheets.DATA_SHEETS:
        part = Part(sheet.name)
        if part is Part.SETTINGS or (part in network.parts and (part is not Part.BREAKS or network.break_patterns)):
            source = None if part in (Part.COSTS, Part.SETTINGS) else network.sources.get(part)
            pages.append(_page(sheet, sheet.names, rows[part], source))
    return pages


def settings_rows(settings: Settings) -> list[Row]:
    rows: list[Row] = [
        ["formatVersion", sheets.FORMAT_VERSION],
        ["timeUnit", settings.unit.value],
        ["dayStart", time_cell(settings.day_start, settings)],
        ["date", settings.date],
        ["currency", settings.currency],
        ["distanceUnit", settings.distance_unit],
    ]
    return rows + [list(other) for other in settings.others]


def _page(sheet: Sheet, names: tuple[str, ...], rows: Iterable[tuple[int, Row]], source: Source | None) -> Page:
    """The user's further columns follow ours."""
    if source is None:
        return Page(str(sheet.name), names, [row for _, row in rows])
    others = source.other_columns(names)
    header = (*names, *(source.header[index] for index in others))
    return Page(str(sheet.name), header, [row + [source.value(number, i) for i in others] for number, row in rows])


def schedule_page(schedule: Schedule, settings: Settings) -> Page:
    rows = (row for day in schedule.days for row in schedule_rows(day, settings))
    page = _page(sheets.SCHEDULE, _SCHEDULE_COLUMNS, rows, schedule.source)
    page.ruled = True
    return page


def schedule_rows(day: Day, settings: Settings) -> Iterable[tuple[int, Row]]:
    """Each row's number in the sheet that it came from, and its cells in our layout."""
    rows, driver, home = day.activities, identifier(day.driver), identifier(day.domicile)
    start = time_cell(rows[0].start, settings)
    for index, row in enumerate(rows):
        land = "X" if row.origin == ROAD and not row.is_move else None
        if row.is_move and row.code in TRAILER_CODES:
            land = "D" if sum(other[1:5] == row[1:5] for other in rows[max(0, index - 1) : index + 2]) > 1 else "S"
        begins, ends, earl, larr = (time_cell(time, settings) for time in (row.start, row.end, row.earl, row.larr))
        places = identifier(row.origin), identifier(row.destination)
        yield (
            row.row,
            [
                driver,
                index + 1,
                *places,
                begins,
                ends,
                row.code,
                identifier(row.load),
                row.miles,
                earl,
                larr,
                land,
                home,
                start,
            ],
        )
