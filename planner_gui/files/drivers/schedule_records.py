"""Prepares the rows of a carrier's schedule: which are read, who drives each, and on which date."""

from collections import defaultdict
from collections.abc import Sequence

from planner_gui.files.tables.layouts import DATE_SUFFIX
from planner_gui.files.tables.reader import RowValues, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain
from planner_gui.model.clock import DAY
from planner_gui.model.network import Settings
from planner_gui.model.wording import row_ranges
from planner_gui.model.wrapping import HALF_DAY

_NO_DRIVER = ("tbd", "tba", "open", "unassigned", "uncovered", "vacant", "offen")
_COLUMNS_OF_A_LEG = ("ID", "origin", "destIn", "start", "end", "code")
_BEFORE_ALL_TIMES = -DAY  # no time wraps after it


def report_unread(table: SheetReader, rows: list[int], lack: str) -> None:
    """`lack` is what the rows do not have, such as "no driver"."""
    if rows:
        table.notice(rows[0], "ID", f"Not read, as there is {lack}: {row_ranges(rows)}.")
        table.assume(f"Rows with {lack} are not read", row_ranges(rows), has_notice=True)


def with_times(table: SheetReader, records: list[RowValues], time_columns: Sequence[str]) -> list[RowValues]:
    """Without the rows that have no time at all. Each is a block that nobody has filled in yet."""
    columns = [table.cells(name) for name in time_columns if name in table.source.columns]
    if not columns:
        return list(records)
    timed = []
    untimed = []
    for record, cells in zip(records, zip(*columns, strict=True), strict=True):
        if all(map(cell_values.is_blank, cells)):
            untimed.append(record["row"])
        else:
            timed.append(record)
    report_unread(table, untimed, "no time")
    return timed


def with_drivers(table: SheetReader, records: list[RowValues], ends: tuple[str, str] | None = None) -> list[RowValues]:
    """A row with no driver is its duty's, or else goes on from the row above. Otherwise nobody drives it.

    Where the rows are legs, `ends` are the columns of their first and last place. A leg goes on from the one above
    only if it starts where that ends.
    """

    def goes_on(above: RowValues, record: RowValues) -> bool:
        if ends is None:
            return True
        origin, destination = ends
        return above[destination] == record[origin]

    vacant = set()
    for record in records:
        if plain(record["ID"] or "") in _NO_DRIVER:
            vacant.add(record["row"])
            record["ID"] = None
    driver_of_duty = {record["duty"]: record["ID"] for record in records if record["duty"] and record["ID"]}
    kept: list[RowValues] = []
    unassigned = []
    for record in records:
        if record["ID"] is not None:
            kept.append(record)
        elif record["duty"]:
            record["ID"] = driver_of_duty.get(record["duty"], record["duty"])
            kept.append(record)
        elif kept and record["row"] not in vacant and goes_on(kept[-1], record):
            record["ID"] = kept[-1]["ID"]
            kept.append(record)
        else:
            unassigned.append(record["row"])
    report_unread(table, unassigned, "no driver")
    return kept


def without_repeats(table: SheetReader, records: list[RowValues]) -> list[RowValues]:
    """Two rows for one leg are a double. In a sheet that has more, they are its shipments or its scans."""
    legs: dict[tuple[object, ...], list[RowValues]] = defaultdict(list)
    for record in records:
        legs[tuple(record[name] for name in _COLUMNS_OF_A_LEG)].append(record)
    if all(len(rows) <= 2 for rows in legs.values()):
        return records
    repeats = [record["row"] for rows in legs.values() for record in rows[:-1]]
    table.assume("Rows that repeat a leg are not read", row_ranges(repeats))
    return [rows[-1] for rows in legs.values()]


def put_on_their_dates(
    table: SheetReader, records: list[RowValues], time_columns: Sequence[str], settings: Settings
) -> list[int]:
    """One date for a row, or for a driver's night, is that of its first time. The clock may wrap after it.

    Changes the times in the records, and gives the rows with a time that was put on a later day.
    """
    names = [name for name in time_columns if name in table.source.columns]
    cells = {name: dict(zip(table.source.rows, table.cells(name), strict=True)) for name in names}
    has_one_date = sum(name + DATE_SUFFIX in table.source.columns for name in names) == 1
    last_of_driver: dict[str, tuple[int, int]] = {}  # the date of the driver's last row, and its last time
    moved_rows = []
    for record in records:
        timed = [name for name in names if record[name] is not None]
        dated = [name for name in timed if cell_values.dates(cells[name][record["row"]])]
        last_date, last_time = last_of_driver.get(record["ID"], (0, _BEFORE_ALL_TIMES))
        date = record[dated[0]] // DAY if dated else _date_beside(table, record, names, settings, last_date)
        goes_on = date == last_date and (has_one_date or not dated)
        if not goes_on:
            last_time = _BEFORE_ALL_TIMES
        for name in timed:
            if name not in dated:
                record[name] += date * DAY
            may_wrap = has_one_date or name not in dated
            if may_wrap and record[name] < last_time - HALF_DAY:
                record[name] += DAY
                moved_rows.append(record["row"])
            last_time = record[name]
        last_of_driver[record["ID"]] = date, last_time
    return moved_rows


def _date_beside(
    table: SheetReader, record: RowValues, time_columns: Sequence[str], settings: Settings, otherwise: int
) -> int:
    """The day of a date whose own time is blank, as at a last stop."""
    for name in time_columns:
        if date := record.get(name + DATE_SUFFIX):
            midnight = cell_values.Dated(date, "0:00")
            try:
                return cell_values.time(midnight, settings.unit, settings.day_one, settings.day_first) // DAY
            except ValueError as error:
                table.error(record["row"], name + DATE_SUFFIX, f"{error}.")
    return otherwise
