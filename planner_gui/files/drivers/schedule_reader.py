"""Builds the schedule from its sheet: each driver's rows in their order, on their days and with their loads."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from planner_gui.files.drivers.schedule_days import days_as_written
from planner_gui.files.drivers.schedule_lines import LineReader
from planner_gui.files.tables.reader import SheetReader
from planner_gui.files.values.titles import plain
from planner_gui.model.clock import DAY
from planner_gui.model.leg_matching import Judge, put_loads_on_legs
from planner_gui.model.matching import match_loads
from planner_gui.model.network import DataSheet, Network, Settings
from planner_gui.model.schedule import (
    ALL_BUT_LEGS,
    BREAK_CODES,
    MOVE_CODES,
    Acceptance,
    Activity,
    Day,
    Pins,
    Schedule,
)
from planner_gui.model.wording import listed, row_ranges
from planner_gui.model.wrapping import HALF_DAY, guess_day_start, moved, place_day, place_own_window, unwrap_rows

# The kinds of activity that a sheet may never list.
_GROUPS_OF_CODES = (("SW",), ("FW",), ("TA",), ("WA",), ("OV",), (*BREAK_CODES, "DB"))
_RARE_GAPS = 0.1  # as a share of the rows; fewer are mistakes, in a sheet that lists all else
_MEAL = BREAK_CODES.index("M")


def read_schedule(table: SheetReader, network: Network, judge: Judge | None = None) -> Schedule:
    reader = LineReader(table, network)
    lines = reader.lines()
    if table.remarks.errors:
        return Schedule((), table.source)
    is_dated = reader.is_dated
    written = days_as_written(table, lines, network.settings, is_dated)
    unlisted = _unlisted(table, written)
    is_list = bool(unlisted) and _has_only_legs(table, written)
    days = written if is_dated else _unwrapped(written, may_go_back=not unlisted)
    wraps = any(new.activities != old.activities for new, old in zip(days, written, strict=True))
    within_one_day = not is_dated and all(max(line.activity.start, line.activity.end) <= DAY for line in lines)
    if unlisted == ALL_BUT_LEGS and DataSheet.REQUIREMENTS in network.parts and _names_no_load(days):
        table.assume("Loads are put on the legs by", "their places and times", limits_verdict=True)
        has_codes = "code" in table.source.columns
        placed = put_loads_on_legs(days, network, wraps or within_one_day, has_codes, judge)
    else:
        placed = _on_their_days(days, network, wraps, within_one_day, is_inferred=bool(unlisted))

    shifted = [new for new, old in zip(placed, days, strict=True) if new.activities[0].start != old.activities[0].start]
    early = [day for day in shifted if day.activities[0].start - DAY >= network.settings.day_start]
    if early and not wraps:  # before dayStart, a time is on day 2 as a matter of course
        _note_shifted_days(table, early)
    _note_moved_rows(table, written, placed, reader.moved_rows)
    placed = tuple(_with_distinct_rows(_with_breaks_in_order(day, table)) for day in placed)
    as_read = {day.driver: day for day in placed}
    return Schedule(
        placed, table.source, as_read=as_read, wraps=wraps or bool(shifted), unlisted=unlisted, is_list_of_legs=is_list
    )


def read_accepted(table: SheetReader, network: Network) -> tuple[Acceptance, ...]:
    return tuple(
        Acceptance(
            rule=record["rule"],
            driver=record["ID"],
            load=record["loadID"],
            place=record["locID"],
            allowance=record["allowance"],
            note=record["note"] or "",
            activity=record["activity"],
        )
        for record in table.records(network.settings)
    )


def read_pins(table: SheetReader, schedule: Schedule, network: Network) -> Pins:
    drivers = set()
    loads = set()
    for record in table.records(network.settings):
        driver = record["ID"]
        load = record["loadID"]
        if load is None and driver in schedule.as_read:
            drivers.add(driver)
        elif load in network.loads or (load and DataSheet.REQUIREMENTS not in network.parts):
            loads.add(load)
        elif load:
            table.notice(record["row"], "loadID", f"There is no load {load}, so this pin holds nothing.")
        else:
            table.notice(record["row"], "ID", f"There is no driver {driver}, so this pin holds nothing.")
    return Pins(frozenset(drivers), frozenset(loads))


def _has_only_legs(table: SheetReader, days: Sequence[Day]) -> bool:
    is_leg = (row.code in (*MOVE_CODES, "OV") for day in days for row in day.activities)
    return "code" not in table.source.columns or all(is_leg)


def _unlisted(table: SheetReader, days: Sequence[Day]) -> frozenset[str]:
    """The codes that the sheet leaves out. One that lists everything has none, and a gap in it is a fault."""
    source = table.source
    answer = plain(source.answers.get("gaps", ""))
    if answer not in ("", "waits", "faults"):
        table.error(source.header_row, "start", f'Gaps are "waits" or "faults", and not "{answer}".')
    has_only_legs = _has_only_legs(table, days)
    if has_only_legs:
        unlisted = ALL_BUT_LEGS
    elif answer == "waits" or not _is_meant_to_be_whole(table, days):
        codes = _codes_in(days)
        absent = [code for group in _GROUPS_OF_CODES if codes.isdisjoint(group) for code in group]
        unlisted = frozenset(("WD", *absent))
    else:
        unlisted = frozenset()
    if answer == "faults" or not (unlisted and days):
        return frozenset()
    what = "all but the legs" if has_only_legs else "waits, and the kinds of activity that it never lists"
    table.assume("What the sheet leaves out is inferred", what)
    return unlisted


def _codes_in(days: Sequence[Day]) -> set[str]:
    return {row.code for day in days for row in day.activities}


def _is_meant_to_be_whole(table: SheetReader, days: Sequence[Day]) -> bool:
    """Whether the sheet is ours, or lists signing on, signing off and turns, with our codes or with hardly a gap."""
    has_our_codes = table.source.has_our_codes
    if has_our_codes and (table.mapping is None or table.mapping.has_our_titles):
        return True
    if not {"SW", "FW", "TA"} <= _codes_in(days):
        return False
    pauses = [
        (below.start - above.end) % DAY
        for day in days
        for above, below in pairwise(day.activities)
        if (above.start, above.end) != (below.start, below.end)  # else they are the two rows of a double
    ]
    gaps = sum(pause != 0 for pause in pauses)
    return has_our_codes or gaps < _RARE_GAPS * len(pauses)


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


def _note_moved_rows(table: SheetReader, written: Sequence[Day], placed: Sequence[Day], dated: list[int]) -> None:
    """The `dated` rows were moved already, when they were put on their dates."""
    rows = list(dated)
    for old, new in zip(written, placed, strict=True):
        times = {(row.start, row.end) for row in new.activities}
        rows += [row.row for row in old.activities if (row.start, row.end) not in times]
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
        if row.code == "B1":
            is_same_break = bool(rows) and rows[-1].code in BREAK_CODES and rows[-1].end == row.start
            if not is_same_break:
                taken += 1
                if taken == _MEAL and "M" in codes:  # the meal has a word of its own
                    taken += 1
            row = row._replace(code=BREAK_CODES[taken] if taken < len(BREAK_CODES) else "DB")
        elif row.code == "M":
            taken = max(taken, _MEAL)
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


def _on_their_days(
    days: list[Day], network: Network, wraps: bool, within_one_day: bool, is_inferred: bool
) -> tuple[Day, ...]:
    """With their loads matched, and moved to the day of the loads' windows where the clock leaves that open."""
    is_day_open = wraps or within_one_day
    if DataSheet.REQUIREMENTS in network.parts:
        matched = match_loads(days, network, has_spare_empties=is_inferred)
        return tuple(place_day(day, network.loads, wraps) for day in matched) if is_day_open else matched
    if is_inferred and wraps and within_one_day:
        days = _in_one_night(days, network.settings)
    return tuple(_with_own_windows(day, is_day_open) for day in days)


def _in_one_night(days: list[Day], settings: Settings) -> list[Day]:
    """A driver who starts in the small hours belongs to the same night."""
    if "dayStart" in settings.stated:
        day_start = settings.day_start
    else:
        spans = [(day.activities[0].start, day.activities[-1].end % DAY) for day in days]
        day_start = min(guess_day_start(spans), HALF_DAY)
    return [moved(day, DAY) if _is_in_small_hours(day, day_start) else day for day in days]


def _with_own_windows(day: Day, is_day_open: bool) -> Day:
    rows = (place_own_window(row, is_day_open) if row.has_trailer else row for row in day.activities)
    return replace(day, activities=tuple(rows))


def _is_in_small_hours(day: Day, day_start: int) -> bool:
    return day.activities[0].start < day_start and day.activities[-1].end <= day_start
