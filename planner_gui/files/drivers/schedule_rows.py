"""A driver's day as rows to write: our own cells by column name, and the cells of the user's further columns."""

from collections.abc import Collection, Iterator, Sequence

from planner_gui.files.drivers.data_rows import time_cell
from planner_gui.files.new_workbook import identifier
from planner_gui.model.network import Network
from planner_gui.model.schedule import ROAD, TRAILER_CODES, Activity, Day, Schedule
from planner_gui.model.source import SourceSheet

SCHEDULE_COLUMNS = (  # those that every new schedule has
    "ID", "actID", "origin", "destIn", "start", "end", "code", "loadID", "miles", "earl", "larr", "land", "dom", "swTi",
)  # fmt: skip
_DRIVERS_SCHEDULE_TITLE = "sche"  # the carrier's column for the number of a driver's schedule


def schedule_rows(day: Day, network: Network) -> Iterator[dict[str, object]]:
    """The cells of `SCHEDULE_COLUMNS`, for each activity."""
    rows = day.activities
    settings = network.settings
    driver = identifier(day.driver)
    domicile = identifier(day.domicile)
    start_of_work = time_cell(rows[0].start, settings)
    for index, row in enumerate(rows):
        load = network.loads.get(row.load or "")
        yield {
            "ID": driver,
            "actID": index + 1,
            "origin": identifier(row.origin),
            "destIn": identifier(row.destination),
            "start": time_cell(row.start, settings),
            "end": time_cell(row.end, settings),
            "code": row.code,
            "loadID": identifier(row.load),
            "miles": row.miles,
            "earl": time_cell(load.eavl if load else row.earl, settings),
            "larr": time_cell(load.larr if load else row.larr, settings),
            "land": land_of(rows, index),
            "dom": domicile,
            "swTi": start_of_work,
        }


def land_of(rows: Sequence[Activity], index: int) -> str | None:
    """The cell of the column `land`: S for a single, D for a double, and X for a break or a wait on the road."""
    row = rows[index]
    if not row.is_move:
        return "X" if row.origin == ROAD else None
    if row.code not in TRAILER_CODES:
        return None
    is_like_above = index > 0 and is_same_leg(rows[index - 1], row)
    is_like_below = index + 1 < len(rows) and is_same_leg(rows[index + 1], row)
    return "D" if is_like_above or is_like_below else "S"


def is_same_leg(one: Activity, other: Activity) -> bool:
    """Whether they have the same places and times, as the two rows of a double do."""
    has_same_times = one.start == other.start and one.end == other.end
    return has_same_times and one.origin == other.origin and one.destination == other.destination


def further_cells(day: Day, schedule: Schedule, columns: Sequence[int]) -> list[list[object]]:
    """The cells that no rule reads. An added row takes its trailer's, and what all the driver's rows share."""
    source = schedule.source
    if source is None or not columns:
        return [[] for _ in day.activities]
    as_read = schedule.as_read.get(day.driver)
    own_rows = _rows_in_sheet(as_read) if as_read else source.rows
    shared = {} if as_read is day else _shared_cells(source, own_rows, columns)
    of_other_drivers = _cells_of_drivers(day, schedule, source, columns)

    def cell(row: Activity, column: int) -> object:
        if column == source.columns.get("driver"):
            return day.name
        if row.row > 0:
            return source.value(row.row, column)
        is_of_the_driver = source.header[column] == _DRIVERS_SCHEDULE_TITLE or (row.like, column) in of_other_drivers
        own = None if is_of_the_driver or row.fills_a_gap else source.value(row.like, column)
        return shared.get(column) if own is None else own

    return [[cell(row, column) for column in columns] for row in day.activities]


def _rows_in_sheet(day: Day) -> list[int]:
    return [row.row for row in day.activities if row.row > 0]


def _shared_cells(source: SourceSheet, rows: Collection[int], columns: Sequence[int]) -> dict[int, object]:
    """By column, where all these rows have the same."""
    if not rows:
        return {}
    shared = {}
    for column in columns:
        first = source.value(next(iter(rows)), column)
        if all(source.value(row, column) == first for row in rows):
            shared[column] = first
    return shared


def _cells_of_drivers(
    day: Day, schedule: Schedule, source: SourceSheet, columns: Sequence[int]
) -> set[tuple[int, int]]:
    """In the rows that this day's loads come from, the cells that belong to the driver there, such as the tractor."""
    taken_from = {row.like for row in day.activities if row.row <= 0 and row.like}
    cells: set[tuple[int, int]] = set()
    if not taken_from:
        return cells
    for other in schedule.as_read.values():
        rows = _rows_in_sheet(other)
        has_other_work = any(row.row > 0 and not row.has_trailer for row in other.activities)
        if has_other_work and not taken_from.isdisjoint(rows):
            for column in _shared_cells(source, rows, columns):
                cells.update((row, column) for row in rows)
    return cells
