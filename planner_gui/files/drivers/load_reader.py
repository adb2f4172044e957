"""Reads the loads, and puts each window on its day."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from planner_gui.files.drivers.defaults import ANY_TRAILER
from planner_gui.files.drivers.site_reader import has_known_ends, refers
from planner_gui.files.tables.place_names import PlaceNames
from planner_gui.files.tables.reader import RowValues, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.model.clock import DAY, TimeStyle
from planner_gui.model.network import DataSheet, Load, Network, Settings, TrailerType
from planner_gui.model.problems import MissingValue, Problem
from planner_gui.model.wording import row_ranges
from planner_gui.model.wrapping import HALF_DAY, guess_day_start, unwrap_window

_MOST_ALIKE = 200  # trailers in one row
_MEANINGS_OF_REPEATS = {
    "one": "One trailer, for the rows with the same places and times",
    "each": "A trailer for each row",
}
_COLUMNS_OF_ONE_TRAILER = ("loadID", "ptA", "ptB", "eavl", "larr")  # rows that agree in these may be its items


class _Window(NamedTuple):
    """A load's times, counted from day 1."""

    eavl: int
    larr: int


def with_loads(table: SheetReader, network: Network, names: PlaceNames) -> Network:
    records = table.records(network.settings, names.ids, ("ptA", "ptB"))
    if table.source.layout:
        network = _with_any_trailer(table, records, network)
        _fill_in(table, records)
        records = _without_repeated_ids(table, records)
    usable = [record for record in records if _is_usable(table, record, network)]
    table.unique(records, "loadID")
    typed_as_clock = 2 * sum(map(cell_values.is_clock, table.cells("eavl"))) > len(table.source.rows)
    is_clock = typed_as_clock or not table.source.counts_hundredths or table.source.is_added
    settings = _with_day_start(table, usable, replace(network.settings, clock_cells=is_clock))
    windows = {record["row"]: _window(record, settings) for record in usable}
    loads: dict[str, Load] = {}
    for record in usable:
        window = windows[record["row"]]
        override = (record["overrideTime"] or 0) if record["isOverRideTime"] else None
        for name in _names_of_trailers(record):
            if name not in loads:
                loads[name] = Load(
                    id=name,
                    origin=record["ptA"],
                    destination=record["ptB"],
                    eavl=window.eavl,
                    larr=window.larr,
                    trailer=record["trlrTypeID"],
                    override=override,
                    row=record["row"],
                )
    is_as_stated = table.source.layout is None and "dayStart" in settings.stated  # our sheet, by its own setting
    if not is_as_stated:
        _note_moved(table, usable, windows)
    _doubt_long_windows(table, usable, windows)
    return replace(network, loads=loads, settings=settings)


def _names_of_trailers(record: RowValues) -> list[str]:
    """The load's ID, with a number after it for each trailer where the row has several."""
    if record.get("count") in (None, 1):
        return [record["loadID"]]
    return [f"{record['loadID']}-{number}" for number in range(1, min(record["count"], _MOST_ALIKE) + 1)]


def _with_any_trailer(table: SheetReader, records: list[RowValues], network: Network) -> Network:
    """A load with no type has the only type that there is, or else a long trailer."""
    untyped = [record for record in records if record["trlrTypeID"] is None]
    name = next(iter(network.trailers)) if len(network.trailers) == 1 else ANY_TRAILER
    for record in untyped:
        record["trlrTypeID"] = name
    if not (untyped and network.trailers):
        return network
    table.remarks.assume("Trailer type, where none is given", name, table.source, "trlrTypeID")
    return replace(network, trailers={name: TrailerType(name, doubleable=False), **network.trailers})


def _fill_in(table: SheetReader, records: list[RowValues]) -> None:
    """Fills in what a carrier's own list may leave out."""
    taken = {record["loadID"] for record in records}
    for position, (record, due) in enumerate(zip(records, table.cells("larr"), strict=True), 1):
        if record["loadID"] is None:
            record["loadID"] = str(position) if str(position) not in taken else f"row {record['row']}"
            table.remarks.assume("Loads with no ID", "numbered from the top", table.source, "loadID")
        if record["isOverRideTime"] is None:
            record["isOverRideTime"] = bool(record["overrideTime"])
        if record["larr"] is not None and cell_values.is_date_alone(due) and _has_no_times(table):
            record["larr"] += DAY
            table.remarks.assume("A date with no time is due by", "the end of that day", table.source, "larr")
        if record["eavl"] is None:
            what = "A load with no time is available from"
            table.remarks.assume(what, "the start of its day", table.source, "eavl", limits_verdict=True)
        if record["larr"] is None:
            what = "A load with no time is due"
            table.remarks.assume(what, "24 hours after it is available", table.source, "larr", limits_verdict=True)
        if (record["count"] or 0) > _MOST_ALIKE:
            table.error(record["row"], "count", f"{record['count']:,} trailers are more than one row may have.")


def _without_repeated_ids(table: SheetReader, records: list[RowValues]) -> list[RowValues]:
    """Rows with one ID may be the items of one load, or an order of several trailers."""
    counts = Counter(record["loadID"] for record in records)
    repeated = next((record for record in records if counts[record["loadID"]] > 1), None)
    if repeated is None or table.source.is_added or table.source.counts_hundredths:
        return records
    answer = table.source.answers.get("repeats")
    if answer in _MEANINGS_OF_REPEATS:
        table.remarks.assume("Rows with the same ID are", _MEANINGS_OF_REPEATS[answer].lower(), table.source, "loadID")
    else:
        cause = f"Several rows have the ID {repeated['loadID']}, which is a duplicate. How many trailers are they?"
        table.ask(repeated["row"], "loadID", cause, f"{table.sheet.name}.repeats", _MEANINGS_OF_REPEATS)
    if answer == "one":
        first_of: dict[tuple[object, ...], RowValues] = {}
        for record in records:
            first_of.setdefault(tuple(record[name] for name in _COLUMNS_OF_ONE_TRAILER), record)
        records = sorted(first_of.values(), key=lambda record: record["row"])
        counts = Counter(record["loadID"] for record in records)
    seen: Counter[str] = Counter()
    for record in records:
        name = record["loadID"]
        if counts[name] > 1:
            seen[name] += 1
            record["loadID"] = f"{name}-{seen[name]}"
    return records


def _has_no_times(table: SheetReader) -> bool:
    """Among dates with times, one with none is midnight."""
    return table.remembered(
        "dates alone", lambda: all(cell_values.is_date_alone(cell) or cell == "" for cell in table.cells("larr"))
    )


def _is_usable(table: SheetReader, record: RowValues, network: Network) -> bool:
    if record["isOverRideTime"] and record["overrideTime"] is None:
        table.error(
            record["row"], "overrideTime", "overrideTime: a value is needed where isOverRideTime is Y.", MissingValue
        )
    refers(table, record, "trlrTypeID", network, DataSheet.TRAILERS)
    is_placed = has_known_ends(table, record, network)
    is_timed = table.source.layout is not None or None not in (record["eavl"], record["larr"])
    return is_placed and is_timed and record["loadID"] is not None


def _with_day_start(table: SheetReader, records: list[RowValues], settings: Settings) -> Settings:
    timed = [record for record in records if None not in (record["eavl"], record["larr"])]
    if records and any(map(cell_values.dates, set(table.cells("eavl")))):  # a date says the day, so nothing wraps
        due_cells = dict(zip(table.source.rows, table.cells("larr"), strict=True))
        for record in timed:
            if record["larr"] < record["eavl"] and cell_values.dates(due_cells[record["row"]]):
                table.error(record["row"], "larr", "larr is before eavl.")
        starts = [record["eavl"] for record in records if record["eavl"] is not None]
        return replace(settings, day_start=min([settings.day_start, *starts]))
    if not timed or "dayStart" in settings.stated:
        return settings
    day_start = guess_day_start([(record["eavl"], record["larr"]) for record in timed])
    start = TimeStyle.CLOCK.moment(day_start)
    cause = f"There is no dayStart setting, so the day is taken to start at {start}."
    table.remarks.notices.append(Problem(cause, table.source.file, table.source.sheet))
    table.remarks.assume("The day starts at", start, table.source, "eavl", "dayStart", has_notice=True)
    return replace(settings, day_start=day_start)


def _window(record: RowValues, settings: Settings) -> _Window:
    """With no eavl, a load is available from the start of the day on which it is due. With no larr, it has a day."""
    eavl = record["eavl"]
    larr = record["larr"]
    if eavl is None:
        days_before = max(0, ((larr or 0) - settings.day_start - 1) // DAY)
        eavl = settings.day_start + days_before * DAY
    if larr is None:
        eavl, _ = unwrap_window(eavl, eavl, settings.day_start)
        return _Window(eavl, eavl + DAY)
    eavl, larr = unwrap_window(eavl, larr, settings.day_start)
    return _Window(eavl, larr)


def _note_moved(table: SheetReader, records: list[RowValues], windows: dict[int, _Window]) -> None:
    """Records the times that were put on the next day. `windows` are by row."""
    for name in _Window._fields:
        rows = [each["row"] for each in records if each[name] not in (None, getattr(windows[each["row"]], name))]
        if rows:
            table.remarks.assume("Times read as on the next day", row_ranges(rows), table.source, name)


def _may_end_in_the_afternoon(record: RowValues, window: _Window) -> bool:
    """8:00 to 2:00 is more likely to end at 2 PM than to last 18 hours."""
    is_from_morning = record["eavl"] == window.eavl and window.eavl < HALF_DAY
    is_end_moved = record["larr"] not in (None, window.larr)
    return is_from_morning and is_end_moved and window.larr - window.eavl > HALF_DAY


def _doubt_long_windows(table: SheetReader, records: list[RowValues], windows: dict[int, _Window]) -> None:
    rows = [record["row"] for record in records if _may_end_in_the_afternoon(record, windows[record["row"]])]
    if not rows:
        return
    first, *others = rows
    eavl, larr = windows[first]
    clock = TimeStyle.CLOCK
    cause = (
        f"This window is read as {clock.moment(eavl)} to {clock.moment(larr)}, which is "
        f"{clock.length(larr - eavl)}. If it ends on the same day, write {clock.moment(larr - HALF_DAY)}."
    )
    if others:
        cause += f" The same goes for {row_ranges(others)}."
    table.notice(first, "larr", cause)
