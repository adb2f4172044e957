"""The sheets as a carrier may keep them: with only the essential columns needed, and with some that ours lack."""

from dataclasses import replace

from planner_gui.files import schema
from planner_gui.files.schema import ColumnKind, ColumnSchema, SheetSchema
from planner_gui.files.values.titles import plain
from planner_gui.model.network import DataSheet

MOST_STOPS = 30  # in one row of Runs
DATE_SUFFIX = "Date"  # eavlDate holds the date of eavl


def _with_essentials(sheet: SheetSchema, essentials: str, *more: ColumnSchema) -> SheetSchema:
    """The sheet with every column optional but those named in `essentials`, and with `more` behind its own."""
    columns = (replace(column, optional=column.name not in essentials.split()) for column in sheet.columns)
    return replace(sheet, columns=(*columns, *more))


def _date_of(name: str) -> ColumnSchema:
    return ColumnSchema(
        name + DATE_SUFFIX, ColumnKind.ANY, "The date, where the time has a column of its own.", optional=True
    )


def _may_be_blank(sheet: SheetSchema, names: tuple[str, ...]) -> SheetSchema:
    columns = (replace(each, blank=True, as_above=False) if each.name in names else each for each in sheet.columns)
    return replace(sheet, columns=tuple(columns))


def _of_schedule(*names: str) -> list[ColumnSchema]:
    return [column for column in SCHEDULE.columns if column.name in names]


def _stop_columns(number: int) -> list[ColumnSchema]:
    """A run needs two stops."""
    return [
        ColumnSchema(f"stop{number}", ColumnKind.TEXT, f"The place of stop {number}.", optional=number > 2, blank=True),
        ColumnSchema(f"arrive{number}", ColumnKind.TIME, "When the driver arrives there.", optional=True),
        _date_of(f"arrive{number}"),
        ColumnSchema(f"depart{number}", ColumnKind.TIME, "When the driver leaves it.", optional=True),
        _date_of(f"depart{number}"),
    ]


LOCATIONS = _with_essentials(
    schema.LOCATIONS,
    "locID",
    ColumnSchema(
        "turnTime", ColumnKind.LENGTH, "The time to get in, and again to get out, with a trailer.", optional=True
    ),
    ColumnSchema(
        "isDomicile", ColumnKind.FLAG, "Y if drivers are based here. Read where there are no Work rules.", optional=True
    ),
)
ARCS = _with_essentials(schema.ARCS, "ptA ptB")
TRAILERS = _with_essentials(schema.TRAILERS, "trlrTypeID doubleable")
REQUIREMENTS = _with_essentials(
    schema.REQUIREMENTS,
    "ptA ptB",
    _date_of("eavl"),
    _date_of("larr"),
    ColumnSchema("miles", ColumnKind.AMOUNT, "The distance. Read where no roads are given.", optional=True),
    ColumnSchema("travelTime", ColumnKind.LENGTH, "The driving time. Read where no roads are given.", optional=True),
    ColumnSchema("count", ColumnKind.COUNT, "How many such trailers there are. Blank means one.", optional=True),
)
WORK_RULES = _with_essentials(schema.WORK_RULES, "locID")
BREAKS = _with_essentials(schema.BREAKS, "")
SCHEDULE = _may_be_blank(
    _with_essentials(
        schema.SCHEDULE,
        "ID origin destIn start end",
        _date_of("start"),
        _date_of("end"),
        ColumnSchema("loadID2", ColumnKind.TEXT, "The second load of a double.", optional=True),
        ColumnSchema("duty", ColumnKind.TEXT, "Stands for the driver in a row that has none.", optional=True),
    ),
    ("ID", "origin", "destIn", "start", "end"),
)
STOPS = SheetSchema(
    "Stops",
    "One row for each place where a driver stops. A load is the one that leaves the stop.",
    (
        *_of_schedule("ID", "actID"),
        ColumnSchema("place", ColumnKind.TEXT, "Where the driver stops."),
        ColumnSchema("arrive", ColumnKind.TIME, "When the driver arrives.", optional=True),
        _date_of("arrive"),
        ColumnSchema("depart", ColumnKind.TIME, "When the driver leaves.", optional=True),
        _date_of("depart"),
        *_of_schedule("loadID", "loadID2", "dom", "driver", "duty"),
    ),
)
RUNS = SheetSchema(
    "Runs",
    "One row for each run, with its stops side by side.",
    (
        *_of_schedule("ID", "code", "loadID", "loadID2", "dom", "driver", "duty"),
        *(column for number in range(1, MOST_STOPS + 1) for column in _stop_columns(number)),
    ),
)
TRAVEL_TIMES = SheetSchema(
    DataSheet.TRAVEL_TIMES, "A square table of driving times: from each row's place to each column's.", ()
)
DISTANCES = SheetSchema(DataSheet.DISTANCES, "A square table of distances: from each row's place to each column's.", ())

SCHEDULES = (SCHEDULE, STOPS, RUNS)
SCHEDULE_NAMES = tuple(sheet.name for sheet in SCHEDULES)
SQUARE_TABLES = (TRAVEL_TIMES, DISTANCES)  # the square tables
LAYOUTS = {
    str(sheet.name): sheet
    for sheet in (
        *SCHEDULES,
        REQUIREMENTS,
        LOCATIONS,
        ARCS,
        *SQUARE_TABLES,
        TRAILERS,
        WORK_RULES,
        BREAKS,
        schema.DOCKS,
        schema.COSTS,
        schema.SETTINGS,
    )
}
BY_PLAIN_NAME = {plain(name): sheet for name, sheet in LAYOUTS.items()}


def part_of(sheet: SheetSchema) -> str:
    """The name under which its table is kept: stops and runs are the schedule too."""
    return schema.SCHEDULE.name if sheet.name in (STOPS.name, RUNS.name) else sheet.name
