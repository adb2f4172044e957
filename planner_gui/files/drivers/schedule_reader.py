"""Builds the schedule from its sheet: each driver's rows in their order, on their days and with their loads."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from planner_gui.files.drivers.schedule_lines import Line, LineReader
from planner_gui.files.tables.reader import SheetReader
from planner_gui.files.values.titles import plain
from planner_gui.model.assumptions import LAYOVERS
from planner_gui.model.clock import DAY, HOUR
from planner_gui.model.leg_matching import Judge, put_loads_on_legs
from planner_gui.model.matching import match_loads
from planner_gui.model.network import Network, Part
from planner_gui.model.schedule import (
    ALL_BUT_LEGS,
    BREAK_CODES,
    MOVE_CODES,
    ROAD,
    Acceptance,
    Activity,
    Day,
    Pins,
    Schedule,
)
from planner_gui.model.wording import listed, row_ranges
from planner_gui.model.wrapping import HALF_DAY, guess_day_start, moved, place_day, place_own_window, unwrap_rows

_SHORTEST_REST = 9 * HOUR  # between two days of one driver, at home
_SHORTEST_LAYOVER = 10 * HOUR  # the same elsewhere
_GROUPS_OF_CODES = (("SW",), ("FW",), ("TA",), ("WA",), ("OV",), (*BREAK_CODES, "DB"))
_RARE_GAPS = 0.1  # as a share of the rows; fewer are mistakes, in a sheet that lists all else


def read_schedule(table: SheetReader, network: Network, judge: Judge | None = None) -> Schedule:
    reader = LineReader(table, network)
    lines = reader.lines()
    if table.remarks.errors:
        return Schedule((), table.source)
    is_dated = reader.is_dated
    written = [_day(driver, _on_duty(table, own)) for driver, own in _by_driver(table, network, lines, is_dated)]
    unlisted = _unlisted(table, written)
    is_list = bool(unlisted) and _has_only_legs(table, written)
    days = written if is_dated else _unwrapped(written, may_go_back=not unlisted)
    wraps = any(new.activities != old.activities for new, old in zip(days, written, strict=True))
    within_one_day = not is_dated and all(max(line.activity.start, line.activity.end) <= DAY for line in lines)
    if unlisted == ALL_BUT_LEGS and Part.REQUIREMENTS in network.parts and _names_no_load(days):
        table.assume("Loads are put on the legs by", "their places and times", limits_verdict=True)
        placed = put_loads_on_legs(days, network, wraps or within_one_day, "code" in table.source.columns, judge)
    else:
        placed = _on_their_days(days, network, wraps, within_one_day, bool(unlisted))
    shifted = [new for new, old in zip(placed, days, strict=True) if new.activities[0].start != old.activities[0].start]
    early = [day for day in shifted if day.activities[0].start - DAY >= network.settings.day_start]
    if early and not wraps:  # before dayStart, a time is on day 2 as a matter of course
        _note_shifted_days(table, early)
    _note_moved_rows(table, written, placed, reader.moved)
    placed = tuple(_with_distinct_rows(_with_breaks_in_order(day, table)) for day in placed)
    as_read = {day.driver: day for day in placed}
    return Schedule(
        placed, table.source, as_read=as_read, wraps=wraps or bool(shifted), unlisted=unlisted, is_list_of_legs=is_list
    )


def read_accepted(table: SheetReader, network: Network) -> tuple[Acceptance, ...]:
    records = table.records(network.settings)
    return tuple(
        Acceptance(r["rule"], r["ID"], r["loadID"], r["locID"], r["allowance"], r["note"] or "", r["activity"])
        for r in records
    )


def read_pins(table: SheetReader, schedule: Schedule, network: Network) -> Pins:
    drivers = set()
    loads = set()
    for r in table.records(network.settings):
        if r["loadID"] is None and r["ID"] in schedule.as_read:
            drivers.add(r["ID"])
        elif r["loadID"] in network.loads or (r["loadID"] and Part.REQUIREMENTS not in network.parts):
            loads.add(r["loadID"])
        else:
            column, noun = ("loadID", "load") if r["loadID"] else ("ID", "driver")
            table.notice(r["row"], column, f"There is no {noun} {r[column]}, so this pin holds nothing.")
    return Pins(frozenset(drivers), frozenset(loads))


def _by_driver(
    table: SheetReader, network: Network, lines: list[Line], is_dated: bool
) -> Iterator[tuple[str, list[Line]]]:
    """Each day's name and its lines, in order."""
    by_driver: dict[str, list[Line]] = defaultdict(list)
    for line in lines:
        by_driver[line.driver].append(line)
    source = table.source
    for driver, own in by_driver.items():
        if not (is_dated and source.layout):
            yield driver, _by_time(own) if source.by_time else _in_order(own)
            continue
        days = _between_rests(sorted(own, key=lambda line: (line.activity.start, line.activity.end)))
        if len(days) > 1:
            table.assume("Each of a driver's days is checked", "alone, without the rests between", limits_verdict=True)
        if any(_is_layover(day, next_day) for day, next_day in pairwise(days)):
            table.assume(LAYOVERS, "no faults, so where days start and end is not checked")
        names = [f"{driver} ({network.settings.day_name(day[0].activity.start // DAY)})" for day in days]
        for position, (name, day) in enumerate(zip(names, days, strict=True)):
            again = names[:position].count(name)
            yield (driver if len(days) == 1 else f"{name} {again + 1}" if again else name), day


def _is_layover(day: list[Line], next_day: list[Line]) -> bool:
    return day[0].activity.origin != day[-1].activity.destination == next_day[0].activity.origin


def _between_rests(lines: list[Line]) -> list[list[Line]]:
    days = [[lines[0]]]
    for above, line in pairwise(lines):
        is_home = above.activity.destination == days[-1][0].activity.origin
        if line.activity.start - above.activity.end >= (_SHORTEST_REST if is_home else _SHORTEST_LAYOVER):
            days.append([])
        days[-1].append(line)
    return days


def _on_duty(table: SheetReader, lines: list[Line]) -> list[Line]:
    """In a carrier's own words, idle time before the start of work or after the finish is time off."""
    if table.source.has_our_codes or table.source.counts_hundredths:
        return lines
    busy = [position for position, line in enumerate(lines) if line.activity.code != "WD"]
    first = busy[0] if busy and lines[busy[0]].activity.code == "SW" else 0
    end = busy[-1] + 1 if busy and lines[busy[-1]].activity.code == "FW" else len(lines)
    if end - first < len(lines):
        table.assume("Idle rows before the start of work or after its finish are", "time off")
    return lines[first:end]


def _day(driver: str, lines: list[Line]) -> Day:
    rows = _mark_road([line.activity for line in lines], [line.is_on_road for line in lines])
    domicile = _commonest([line.domicile for line in lines])
    name = _commonest([line.name for line in lines])
    return Day(driver, tuple(rows), domicile, name, lines[0].lead, lines[-1].tail)


def _has_only_legs(table: SheetReader, days: Sequence[Day]) -> bool:
    is_leg = (row.code in (*MOVE_CODES, "OV") for day in days for row in day.activities)
    return "code" not in table.source.columns or all(is_leg)


def _unlisted(table: SheetReader, days: Sequence[Day]) -> frozenset[str]:
    """The codes that the sheet leaves out. One that lists everything has none, and a gap in it is a fault."""
    source = table.source
    codes = {row.code for day in days for row in day.activities}
    answer = plain(source.answers.get("gaps", ""))
    if answer not in ("", "waits", "faults"):
        table.error(source.header_row, "start", f'Gaps are "waits" or "faults", and not "{answer}".')
    has_only_legs = _has_only_legs(table, days)
    if has_only_legs:
        unlisted = ALL_BUT_LEGS
    else:
        seams = [(one, other) for day in days for one, other in pairwise(day.activities) if one[3:5] != other[3:5]]
        gaps = sum((other.start - one.end) % DAY != 0 for one, other in seams)
        lists_all = {"SW", "FW", "TA"} <= codes and (source.has_our_codes or gaps < _RARE_GAPS * len(seams))
        is_ours = source.has_our_codes and (table.mapping is None or table.mapping.has_our_titles)
        absent = (code for group in _GROUPS_OF_CODES if codes.isdisjoint(group) for code in group)
        unlisted = frozenset(("WD", *absent)) if answer == "waits" or not (lists_all or is_ours) else frozenset()
    if answer == "faults" or not (unlisted and days):
        return frozenset()
    what = "all but the legs" if has_only_legs else "waits, and the kinds of activity that it never lists"
    table.assume("What the sheet leaves out is inferred", what)
    return unlisted


def _unwrapped(days: list[Day], may_go_back: bool) -> list[Day]:
    """A time past 2400 is put back a day only on a clock that is seen to wrap. Otherwise the day has a long gap."""
    forwards = [replace(day, activities=unwrap_rows(day.activities, may_go_back=False)) for day in days]
    if forwards == days or not may_go_back:
        return forwards
    return [replace(day, activities=unwrap_rows(day.activities)) for day in days]


def _names_no_load(days: Sequence[Day]) -> bool:
    trailers = [row for day in days for row in day.activities if row.has_trailer]
    return bool(trailers) and not any(row.load or any(row.label) or row.earl or row.larr for row in trailers)


def _note_shifted_days(table: SheetReader, days: Sequence[Day]) -> None:
    drivers = listed([day.driver for day in days])
    who = f"Driver {drivers} is" if len(days) == 1 else f"Drivers {drivers} are"
    cause = f"{who} read as working on day 2, where the loads are. As written, it is a day too early for them."
    table.notice(days[0].activities[0].row, "start", cause)
    table.assume("Drivers read as working a day later", drivers, limits_verdict=True, has_notice=True)


def _note_moved_rows(table: SheetReader, written: Sequence[Day], placed: Sequence[Day], rows: list[int]) -> None:
    for old, new in zip(written, placed, strict=True):
        times = {(row.start, row.end) for row in new.activities}
        rows = rows + [row.row for row in old.activities if (row.start, row.end) not in times]
    if rows:
        table.assume("Times read as on another day", row_ranges(rows))


def _with_breaks_in_order(day: Day, table: SheetReader) -> Day:
    """A carrier has one word for all breaks, where we have three. They are told apart by their order."""
    codes = set(table.source.codes.values())
    if "B1" not in codes or "B2" in codes or "B1" in table.source.codes:
        return day
    rows: list[Activity] = []
    taken = -1  # the position of the last break among ours
    for row in day.activities:
        goes_on = bool(rows) and rows[-1].code in BREAK_CODES and rows[-1].end == row.start
        if row.code == "B1":
            taken += not goes_on
            taken += taken == BREAK_CODES.index("M") and "M" in codes and not goes_on
            row = row._replace(code=BREAK_CODES[taken] if taken < len(BREAK_CODES) else "DB")
        elif row.code == "M":
            taken = max(taken, BREAK_CODES.index("M"))
        rows.append(row)
    return replace(day, activities=tuple(rows))


def _with_distinct_rows(day: Day) -> Day:
    """One row of the sheet may hold two trailers, or several legs. All but the first count as added to it."""
    if len({row.row for row in day.activities}) == len(day.activities):
        return day
    rows = []
    seen = set()
    for position, row in enumerate(day.activities, 1):
        rows.append(row._replace(row=-position, like=row.row) if row.row in seen else row)
        seen.add(row.row)
    return replace(day, activities=tuple(rows))


def _by_time(lines: list[Line]) -> list[Line]:
    """On a clock that wraps, the day starts after the longest time in which the driver does nothing."""
    lines = sorted(lines, key=lambda line: (line.activity.start, (line.activity.end - line.activity.start) % DAY))
    if lines[-1].activity.start >= DAY:
        return lines

    def idle_before(place: int) -> int:
        above = lines[place - 1].activity
        row = lines[place].activity
        return row.start - above.start + DAY * (place == 0) - (above.end - above.start) % DAY

    first = max(range(len(lines)), key=idle_before)
    return lines[first:] + lines[:first]


def _commonest(cells: list[str | None]) -> str | None:
    counts = Counter(filter(None, cells))
    return counts.most_common(1)[0][0] if counts else None


def _in_order(lines: list[Line]) -> list[Line]:
    """By actID. A row without one stays behind the row above it."""
    keys = []
    last = float("-inf")
    for line in lines:
        last = last if line.number is None else line.number
        keys.append(last)
    return [lines[index] for index in sorted(range(len(lines)), key=keys.__getitem__)]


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


def _on_their_days(
    days: list[Day], network: Network, wraps: bool, within_one_day: bool, is_inferred: bool
) -> tuple[Day, ...]:
    if Part.REQUIREMENTS in network.parts:
        matched = match_loads(days, network, has_spare_empties=is_inferred)
        return tuple(place_day(day, network.loads, wraps) for day in matched) if wraps or within_one_day else matched
    if is_inferred and wraps and within_one_day:  # a driver who starts in the small hours belongs to the same night
        day_start = guess_day_start([(day.activities[0].start, day.activities[-1].end % DAY) for day in days])
        day_start = network.settings.day_start if "dayStart" in network.settings.stated else min(day_start, HALF_DAY)
        days = [moved(day, DAY) if _is_in_small_hours(day, day_start) else day for day in days]
    loose = wraps or within_one_day
    return tuple(
        replace(day, activities=tuple(place_own_window(a, loose) if a.has_trailer else a for a in day.activities))
        for day in days
    )


def _is_in_small_hours(day: Day, day_start: int) -> bool:
    return day.activities[0].start < day_start and day.activities[-1].end <= day_start
