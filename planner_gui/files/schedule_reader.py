"""Builds the schedule from its sheet, in our layout or the carrier's."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import Any

from planner_gui.files import values
from planner_gui.files.table import Table
from planner_gui.files.titles import plain
from planner_gui.model.clock import DAY
from planner_gui.model.matching import match_loads
from planner_gui.model.network import Network, Part
from planner_gui.model.schedule import (
    ACTIVITY_NAMES,
    MOVE_CODES,
    ROAD,
    TRAILER_CODES,
    Acceptance,
    Activity,
    Day,
    Pins,
    Schedule,
)
from planner_gui.model.wrapping import place_day, place_own_window, unwrap_rows


def read_schedule(table: Table, network: Network) -> Schedule:
    columns = {
        column.name: table.column(column, network.settings) for column in table.sheet.columns if column.name != "swTi"
    }
    aliases = {location.code: key for key, location in network.locations.items() if location.code}
    aliases |= {key: key for key in network.locations} | {ROAD.lower(): ROAD, ROAD.title(): ROAD}
    for key in ("origin", "destIn", "dom"):
        columns[key] = [aliases.get(place, place) for place in columns[key]]
    ours = {plain(theirs): code for theirs, code in table.source.codes.items()}
    columns["code"] = [ours.get(plain(code), code) for code in columns["code"]] if ours else columns["code"]
    activities = _activities(table, columns)
    _days_without_id(table, activities)
    is_dated = any(map(values.dates, set(table.cells("start"))))
    if table.remarks.errors:
        return Schedule((), table.source)
    by_driver: dict[str, list[int]] = defaultdict(list)
    for index, driver in enumerate(columns["ID"]):
        by_driver[driver].append(index)
    days, wraps = [], False
    for driver, indexes in by_driver.items():
        indexes = _by_time(indexes, activities) if table.source.by_time else _in_order(indexes, columns["actID"])
        rows = _mark_road([activities[i] for i in indexes], [columns["land"][i] in ("X", "x") for i in indexes])
        unwrapped = tuple(rows) if is_dated else unwrap_rows(rows)
        wraps = wraps or any(new is not old for new, old in zip(unwrapped, rows, strict=True))
        domicile, name = (_commonest([columns[key][i] for i in indexes]) for key in ("dom", "driver"))
        days.append(Day(driver, unwrapped, domicile, name))
    within_one_day = not is_dated and all(max(row.start, row.end) <= DAY for row in activities)
    placed = _on_their_days(days, network, wraps, within_one_day)
    wraps = wraps or any(
        new.activities[0].start != old.activities[0].start for new, old in zip(placed, days, strict=True)
    )
    return Schedule(placed, table.source, as_read={day.driver: day for day in placed}, wraps=wraps)


def read_accepted(table: Table, network: Network) -> tuple[Acceptance, ...]:
    records = table.records(network.settings)
    return tuple(
        Acceptance(r["rule"], r["ID"], r["loadID"], r["locID"], r["allowance"], r["note"] or "") for r in records
    )


def read_pins(table: Table, schedule: Schedule, network: Network) -> Pins:
    drivers, loads = set(), set()
    for r in table.records(network.settings):
        if r["loadID"] is None and r["ID"] in schedule.as_read:
            drivers.add(r["ID"])
        elif r["loadID"] in network.loads or (r["loadID"] and Part.REQUIREMENTS not in network.parts):
            loads.add(r["loadID"])
        else:
            column, noun = ("loadID", "load") if r["loadID"] else ("ID", "driver")
            table.notice(r["row"], column, f"There is no {noun} {r[column]}, so this pin holds nothing.")
    return Pins(frozenset(drivers), frozenset(loads))


def _activities(table: Table, columns: dict[str, list[Any]]) -> list[Activity]:
    names = ("code", "origin", "destIn", "start", "end", "loadID", "earl", "larr", "load", "sort", "miles")
    activities = []
    for row, written, origin, destination, start, end, load, earl, larr, label, sort, miles in zip(
        table.source.rows, *(columns[name] for name in names), strict=True
    ):
        code = written.upper() if written else ""
        if code not in ACTIVITY_NAMES:
            table.error(row, "code", _unknown_code(written, table))
        if code not in TRAILER_CODES and code != "OV":
            load = earl = larr = None
        elif not earl and not larr:
            earl = larr = None  # carriers fill unused cells with 0
        miles = _miles(table, row, miles) if code in MOVE_CODES else None
        activities.append(Activity(code, origin, destination, start, end, load, earl, larr, (label, sort), miles, row))
    return activities


def _unknown_code(written: str, table: Table) -> str:
    advice = "Add it to the mapping." if table.source.codes else f"The codes are {', '.join(ACTIVITY_NAMES)}."
    return f'"{written}" is not an activity code. {advice}'


def _days_without_id(table: Table, activities: list[Activity]) -> None:
    """A blank ID means the driver above, which cannot be right where that driver has finished."""
    for above, row in pairwise(activities):
        if (above.code, row.code) == ("FW", "SW") and table.source.value(row.row, table.source.columns["ID"]) is None:
            table.error(row.row, "ID", "ID: a new day starts here, so a value is needed.")


def _miles(table: Table, row: int, cell: object) -> float | None:
    """No rule reads this column, so a cell that is no number does not stop the check."""
    try:
        return None if cell is None else values.amount(cell)
    except ValueError as error:
        table.notice_once("miles", row, "miles", f"miles: {error}. Such cells are not counted.")
        return None


def _by_time(indexes: list[int], rows: list[Activity]) -> list[int]:
    """On a clock that wraps, the day starts after the longest time in which the driver does nothing."""
    indexes = sorted(indexes, key=lambda i: (rows[i].start, (rows[i].end - rows[i].start) % DAY))
    if rows[indexes[-1]].start >= DAY:
        return indexes

    def idle_before(place: int) -> int:
        above, row = rows[indexes[place - 1]], rows[indexes[place]]
        return row.start - above.start + DAY * (place == 0) - (above.end - above.start) % DAY

    first = max(range(len(indexes)), key=idle_before)
    return indexes[first:] + indexes[:first]


def _commonest(cells: list[str | None]) -> str | None:
    counts = Counter(filter(None, cells))
    return counts.most_common(1)[0][0] if counts else None


def _in_order(indexes: list[int], numbers: list[float | None]) -> list[int]:
    """By actID. A row without one stays behind the row above it."""
    keys, last = {}, float("-inf")
    for index in indexes:
        number = numbers[index]
        keys[index] = last = last if number is None else number
    return sorted(indexes, key=keys.__getitem__)


def _mark_road(rows: list[Activity], marked: list[bool]) -> list[Activity]:
    """Replaces the carrier's dummy location with ROAD, on the marked rows and the ends of the moves beside them."""
    written = list(rows)
    for index, row in enumerate(written):
        if row.code in MOVE_CODES or not (marked[index] or row.origin == row.destination == ROAD):
            continue
        rows[index] = row._replace(origin=ROAD, destination=ROAD)
        for step in (-1, 1):
            near = other = index + step
            while 0 <= other < len(rows) and written[other].code in MOVE_CODES:
                if written[other][1:5] != written[near][1:5]:
                    break
                rows[other] = rows[other]._replace(origin=ROAD) if step > 0 else rows[other]._replace(destination=ROAD)
                other += step
    return rows


def _on_their_days(days: list[Day], network: Network, wraps: bool, within_one_day: bool) -> tuple[Day, ...]:
    if Part.REQUIREMENTS not in network.parts:
        loose = wraps or within_one_day
        return tuple(
            replace(day, activities=tuple(place_own_window(a, loose) if a.has_trailer else a for a in day.activities))
            for day in days
        )
    matched = match_loads(days, network)
    return tuple(place_day(day, network.loads, wraps) for day in matched) if wraps or within_one_day else matched
