"""Reads the loads, and puts each window on its day."""

from collections import Counter
from dataclasses import replace

from planner_gui.files.drivers.defaults import ANY_TRAILER
from planner_gui.files.drivers.site_reader import refers
from planner_gui.files.tables.place_names import PlaceNames
from planner_gui.files.tables.reader import Record, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.model.clock import DAY, TimeStyle
from planner_gui.model.network import Load, Network, Part, Settings, Trailer
from planner_gui.model.problems import Problem
from planner_gui.model.wording import row_ranges
from planner_gui.model.wrapping import HALF_DAY, guess_day_start, unwrap_window

_MOST_ALIKE = 200  # trailers in one row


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
    loads: dict[str, Load] = {}
    for record in usable:
        eavl, larr = _window(record, settings)
        override = (record["overrideTime"] or 0) if record["isOverRideTime"] else None
        count = record.get("count")
        numbered = [f"{record['loadID']}-{number + 1}" for number in range(min(count or 0, _MOST_ALIKE))]
        for name in [record["loadID"]] if count in (None, 1) else numbered:
            load = Load(name, record["ptA"], record["ptB"], eavl, larr, record["trlrTypeID"], override, record["row"])
            loads.setdefault(name, load)
    _note_moved(table, usable, settings)
    return replace(network, loads=loads, settings=settings)


def _with_any_trailer(table: SheetReader, records: list[Record], network: Network) -> Network:
    """A load with no type has the only type that there is, or else a long trailer."""
    untyped = [record for record in records if record["trlrTypeID"] is None]
    name = next(iter(network.trailers)) if len(network.trailers) == 1 else ANY_TRAILER
    for record in untyped:
        record["trlrTypeID"] = name
    if not (untyped and network.trailers):
        return network
    table.remarks.assume("Trailer type, where none is given", name, table.source, "trlrTypeID")
    return replace(network, trailers={name: Trailer(name, False), **network.trailers})


def _fill_in(table: SheetReader, records: list[Record]) -> None:
    """What a carrier's own list may leave out."""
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
        for name, meaning in (("eavl", "the start of its day"), ("larr", "24 hours after it is available")):
            if record[name] is None:
                what = "A load with no time is " + ("available from" if name == "eavl" else "due")
                table.remarks.assume(what, meaning, table.source, name, limits_verdict=True)
        if (record["count"] or 0) > _MOST_ALIKE:
            table.error(record["row"], "count", f"{record['count']:,} trailers are more than one row may have.")


def _without_repeated_ids(table: SheetReader, records: list[Record]) -> list[Record]:
    """Rows with one ID may be the items of one load, or an order of several trailers."""
    counts = Counter(record["loadID"] for record in records)
    repeated = next((record for record in records if counts[record["loadID"]] > 1), None)
    if repeated is None or table.source.is_added or table.source.counts_hundredths:
        return records
    answer = table.source.answers.get("repeats")
    meanings = {"one": "One trailer, for the rows with the same places and times", "each": "A trailer for each row"}
    if answer in meanings:
        table.remarks.assume("Rows with the same ID are", meanings[answer].lower(), table.source, "loadID")
    else:
        cause = f"Several rows have the ID {repeated['loadID']}, which is a duplicate. How many trailers are they?"
        table.ask(repeated["row"], "loadID", cause, f"{table.sheet.name}.repeats", meanings)
    if answer == "one":
        alike = {tuple(r[name] for name in ("loadID", "ptA", "ptB", "eavl", "larr")): r for r in reversed(records)}
        records = sorted(alike.values(), key=lambda record: record["row"])
        counts = Counter(record["loadID"] for record in records)
    seen: Counter[str] = Counter()
    for record in (record for record in records if counts[record["loadID"]] > 1):
        seen[record["loadID"]] += 1
        record["loadID"] = f"{record['loadID']}-{seen[record['loadID']]}"
    return records


def _has_no_times(table: SheetReader) -> bool:
    """Among dates with times, one with none is midnight."""
    return table.remembered(
        "dates alone", lambda: all(cell_values.is_date_alone(c) or c == "" for c in table.cells("larr"))
    )


def _is_usable(table: SheetReader, record: Record, network: Network) -> bool:
    if record["isOverRideTime"] and record["overrideTime"] is None:
        table.error(record["row"], "overrideTime", "overrideTime: a value is needed where isOverRideTime is Y.")
    refers(table, record, "trlrTypeID", network, Part.TRAILERS)
    is_placed = refers(table, record, "ptA", network) & refers(table, record, "ptB", network)
    is_timed = table.source.layout is not None or None not in (record["eavl"], record["larr"])
    return is_placed and is_timed and record["loadID"] is not None


def _with_day_start(table: SheetReader, records: list[Record], settings: Settings) -> Settings:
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


def _window(record: Record, settings: Settings) -> tuple[int, int]:
    eavl = record["eavl"]
    larr = record["larr"]
    if eavl is None:
        eavl = settings.day_start + max(0, ((larr or 0) - settings.day_start - 1) // DAY) * DAY
    if larr is None:
        eavl = unwrap_window(eavl, eavl, settings.day_start)[0]
        return eavl, eavl + DAY
    return unwrap_window(eavl, larr, settings.day_start)


def _note_moved(table: SheetReader, records: list[Record], settings: Settings) -> None:
    moved: dict[str, list[int]] = {"eavl": [], "larr": []}
    suspects = []
    for record in records:
        eavl, larr = _window(record, settings)
        for name, time in (("eavl", eavl), ("larr", larr)):
            if record[name] not in (None, time):
                moved[name].append(record["row"])
        # 8:00 to 2:00 is more likely to end at 2 PM than to last 18 hours.
        is_morning = record["eavl"] is not None and record["eavl"] < HALF_DAY and eavl == record["eavl"]
        if is_morning and record["larr"] not in (None, larr) and larr - eavl > HALF_DAY:
            suspects.append((record["row"], eavl, larr))
    is_as_stated = table.source.layout is None and "dayStart" in settings.stated  # our sheet, by its own setting
    for name, rows in moved.items():
        if rows and not is_as_stated:
            table.remarks.assume("Times read as on the next day", row_ranges(rows), table.source, name)
    if suspects:
        row, eavl, larr = suspects[0]
        clock = TimeStyle.CLOCK
        cause = (
            f"This window is read as {clock.moment(eavl)} to {clock.moment(larr)}, which is "
            f"{clock.length(larr - eavl)}. If it ends on the same day, write {clock.moment(larr - HALF_DAY)}."
        )
        others = f" The same goes for {row_ranges([row for row, *_ in suspects[1:]])}." if suspects[1:] else ""
        table.notice(row, "larr", cause + others)
