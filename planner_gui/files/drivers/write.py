"""Lays out the network and the schedule as the sheets of a new workbook."""

import datetime as dt
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from planner_gui.files import schema
from planner_gui.files.added_sheets import with_settings
from planner_gui.files.drivers.legs_sheet import legs_page
from planner_gui.files.new_workbook import OutputSheet, identifier, save_sheets
from planner_gui.files.schema import SheetSchema
from planner_gui.model import driving_law
from planner_gui.model.driving_law import PRESETS
from planner_gui.model.hours import Hours
from planner_gui.model.network import BreakPattern, Location, Network, Part, Settings
from planner_gui.model.roads import Arc
from planner_gui.model.schedule import BREAK_CODES, ROAD, TRAILER_CODES, Activity, Day, Schedule
from planner_gui.model.source import SourceSheet
from planner_gui.model.wording import natural_order

Row = list[object]
_SCHEDULE_COLUMNS = schema.SCHEDULE.names[: schema.SCHEDULE.names.index("driver")]


def write_workbook(
    path: Path, network: Network, schedule: Schedule | None, extras: Sequence[OutputSheet] = (), as_legs: bool = False
) -> None:
    """A list of legs stays one."""
    if schedule is None:
        is_typed_in = bool(network.sources) and all(source.is_added for source in network.sources.values())
        save_sheets(path, [*extras, *(_typed_pages(network) if is_typed_in else data_pages(network))])
        return
    as_legs = as_legs or schedule.is_list_of_legs
    has_loads = Part.REQUIREMENTS in network.parts
    first = legs_page(schedule, network.settings, has_loads) if as_legs else schedule_page(schedule, network)
    marks = [page for page in (accepted_page(schedule, network.settings), pins_page(schedule)) if page.rows]
    version = schema.LEGS_FORMAT_VERSION if as_legs else schema.FORMAT_VERSION
    save_sheets(path, [first, *marks, *extras, *data_pages(network, version, schedule.source)])


def _typed_pages(network: Network) -> list[OutputSheet]:
    """A network that was typed in is saved as it was typed, so that its defaults follow later changes."""
    sources = dict(network.sources)
    sources[Part.SETTINGS] = with_settings(sources.get(Part.SETTINGS), {"formatVersion": schema.LEGS_FORMAT_VERSION})
    return [
        OutputSheet(
            source.sheet,
            source.header,
            [[None if cell == "" else cell for cell in row] for row in source.rows.values()],
        )
        for source in sources.values()
    ]


def time_cell(seconds: int | None, settings: Settings) -> object:
    if seconds is None:
        return None
    return dt.timedelta(seconds=seconds) if settings.clock_cells else settings.unit.to_number(seconds)


def _yes(flag: object) -> str:
    return "Y" if flag else "N"


def data_pages(
    network: Network, version: int = schema.FORMAT_VERSION, schedule: SourceSheet | None = None
) -> list[OutputSheet]:
    """With the guesses that were made in reading the data and the `schedule`."""

    def times(*seconds: int | None) -> Row:
        return ["N/A" if value is None else time_cell(value, network.settings) for value in seconds]

    def ids(*texts: str | None) -> Row:
        return [identifier(text) for text in texts]

    def hours(daily: Hours) -> Row:
        return [None, None] if daily.always else times(daily.opens, daily.closes)

    def closed_to(each: Location | Arc) -> Row:
        return ["Y" if each.no_doubles else None, ", ".join(sorted(each.no_trailers)) or None]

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
                    *(_yes(p.wash), *times(p.wash or None), p.name, *ids(p.code), p.lat, p.lon, _yes(p.no_relay)),
                    *(*hours(p.hours), p.docks.usual, *closed_to(p)),
                ],
            )
            for p in network.locations.values()
        ),
        Part.ARCS: (
            (
                a.row,
                [
                    *ids(a.id, a.origin, a.destination),
                    *times(a.time),
                    a.miles,
                    _yes(a.no_tractor_only),
                    *closed_to(a),
                    time_cell(a.double_time, network.settings),
                ],
            )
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
                    *hours(d.hours),
                ],
            )
            for d in network.domiciles.values()
        ),
        Part.BREAKS: ((pattern.row, pattern_row(pattern)) for pattern in network.break_patterns),
        Part.DOCKS: (
            (row, [*ids(place), *times(daily.opens, daily.closes), doors])
            for place, docks in network.docked.items()
            for daily, doors, row in docks.periods
        ),
        Part.COSTS: ((0, [name, rate]) for name, rate in zip(schema.COST_COLUMNS.names, rates, strict=False)),
        Part.SETTINGS: ((0, row) for row in settings_rows(network.settings, version)),
    }
    pages = []
    for sheet in schema.DATA_SHEETS:
        part = Part(sheet.name)
        lines = list(rows[part])
        if part is Part.SETTINGS or (lines if sheet.optional else part in network.parts):
            source = None if part in (Part.COSTS, Part.SETTINGS) else network.sources.get(part)
            pages.append(_page(sheet, sheet.names, lines, source))
    assumed = (each for each in (*(schedule.assumed if schedule else ()), *network.assumed) if each.limits_verdict)
    guesses = [[*each] for each in dict.fromkeys((each.what, each.value, each.sheet, each.column) for each in assumed)]
    guesses += [[schema.NOT_CHECKED, reason, None, rule] for rule, reason in network.unchecked.items()]
    return [*pages, OutputSheet(str(Part.ASSUMED), schema.ASSUMED.names, guesses)] if guesses else pages


def settings_rows(settings: Settings, version: int = schema.FORMAT_VERSION) -> list[Row]:
    rows: list[Row] = [
        ["formatVersion", version],
        ["timeUnit", settings.unit.value],
        ["dayStart", time_cell(settings.day_start, settings)],
        ["date", settings.date],
        ["currency", settings.currency],
        ["distanceUnit", settings.distance_unit],
        ["relayMargin", time_cell(settings.relay_margin, settings)],
    ]
    preset = next((name for name, law in PRESETS.items() if law == settings.law), None)
    rows.append(["drivingLaw", preset])
    for name, field in driving_law.SETTINGS.items() if preset is None else ():
        figure = getattr(settings.law, field)
        rows.append([name, _yes(figure) if field == "work_is_rest" else time_cell(figure, settings)])
    return rows + [list(other) for other in settings.others]


def _page(
    sheet: SheetSchema, names: tuple[str, ...], rows: Iterable[tuple[int, Row]], source: SourceSheet | None
) -> OutputSheet:
    """The user's further columns follow ours."""
    if source is None:
        return OutputSheet(str(sheet.name), names, [row for _, row in rows])
    others = source.further_columns(source.columns, names)
    header = (*names, *others.values())
    return OutputSheet(
        str(sheet.name), header, [row + [source.value(number, i) for i in others] for number, row in rows]
    )


def accepted_page(schedule: Schedule, settings: Settings) -> OutputSheet:
    rows = [
        [
            each.rule,
            *map(identifier, (each.driver, each.load, each.place)),
            time_cell(each.allowance, settings),
            each.note or None,
            each.activity,
        ]
        for each in schedule.accepted
    ]
    return OutputSheet(schema.ACCEPTED.name, schema.ACCEPTED.names, rows)


def pins_page(schedule: Schedule) -> OutputSheet:
    drivers, loads = (map(identifier, sorted(names, key=natural_order)) for names in schedule.pins)
    return OutputSheet(
        schema.PINS.name, schema.PINS.names, [*([name, None] for name in drivers), *([None, name] for name in loads)]
    )


def schedule_page(schedule: Schedule, network: Network) -> OutputSheet:
    source = schedule.source
    titles = source.further_columns(_SCHEDULE_COLUMNS, _SCHEDULE_COLUMNS) if source else {}
    others = list(titles)
    header = [*_SCHEDULE_COLUMNS, *titles.values()]
    named = any(day.name for day in schedule.days) and not (source and "driver" in source.columns)
    has_labels = bool(source and "load" not in source.columns) and any(
        row.label[0] for day in schedule.days for row in day.activities
    )
    if named:
        header.append("driver")
    if has_labels:
        header.append("load")
    rows = []
    for day in schedule.days:
        further = further_cells(day, schedule, others)
        for cells, more, row in zip(schedule_rows(day, network), further, day.activities, strict=True):
            cells += more
            if named:
                cells.append(day.name)
            if has_labels:
                cells.append(identifier(row.label[0]))
            rows.append(cells)
    return OutputSheet(schema.SCHEDULE.name, header, rows, ruled=True)


def further_cells(day: Day, schedule: Schedule, columns: Sequence[int]) -> list[Row]:
    """The cells that no rule reads. An added row takes its trailer's, and what all the driver's rows share."""
    source = schedule.source
    if source is None or not columns:
        return [[] for _ in day.activities]
    before = schedule.as_read.get(day.driver)
    own_rows = [row.row for row in before.activities if row.row > 0] if before else source.rows
    shared = {} if before is day else _shared_cells(source, own_rows, columns)
    of_other_drivers = _cells_of_drivers(day, schedule, source, columns)

    def cell(row: Activity, column: int) -> object:
        if column == source.columns.get("driver"):
            return day.name
        if row.row > 0:
            return source.value(row.row, column)
        is_of_the_driver = source.header[column] == "sche" or (row.like, column) in of_other_drivers
        own = None if is_of_the_driver or row.fills_a_gap else source.value(row.like, column)
        return shared.get(column) if own is None else own

    return [[cell(row, column) for column in columns] for row in day.activities]


def _shared_cells(source: SourceSheet, rows: Collection[int], columns: Sequence[int]) -> dict[int, object]:
    """By column, where all these rows have the same."""
    shared = {}
    for column in columns if rows else ():
        first = source.value(next(iter(rows)), column)
        if all(source.value(row, column) == first for row in rows):
            shared[column] = first
    return shared


def _cells_of_drivers(
    day: Day, schedule: Schedule, source: SourceSheet, columns: Sequence[int]
) -> set[tuple[int, int]]:
    """In the rows that this day's loads come from, the cells that belong to the driver there, such as the tractor."""
    origins = {row.like for row in day.activities if row.row <= 0 and row.like}
    cells: set[tuple[int, int]] = set()
    if not origins:
        return cells
    for other in schedule.as_read.values():
        rows = [row.row for row in other.activities if row.row > 0]
        has_other_work = any(row.row > 0 and not row.has_trailer for row in other.activities)
        if has_other_work and not origins.isdisjoint(rows):
            cells.update((row, column) for column in _shared_cells(source, rows, columns) for row in rows)
    return cells


def land_of(rows: Sequence[Activity], index: int) -> str | None:
    row = rows[index]
    if row.is_move and row.code in TRAILER_CODES:
        return "D" if sum(other[1:5] == row[1:5] for other in rows[max(0, index - 1) : index + 2]) > 1 else "S"
    return "X" if row.origin == ROAD and not row.is_move else None


def schedule_rows(day: Day, network: Network) -> Iterable[Row]:
    rows = day.activities
    driver = identifier(day.driver)
    home = identifier(day.domicile)
    settings = network.settings
    start = time_cell(rows[0].start, settings)
    for index, row in enumerate(rows):
        load = network.loads.get(row.load or "")
        window = (load.eavl, load.larr) if load else (row.earl, row.larr)
        begins, ends, earl, larr = (time_cell(time, settings) for time in (row.start, row.end, *window))
        what = identifier(row.origin), identifier(row.destination), begins, ends, row.code, identifier(row.load)
        yield [driver, index + 1, *what, row.miles, earl, larr, land_of(rows, index), home, start]
