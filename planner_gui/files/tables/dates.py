"""Where times carry dates: which date is day 1, whether the day or the month is written first, and which rows count."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from planner_gui.files.schema import ColumnKind
from planner_gui.files.tables.reader import SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.moments import zone_of
from planner_gui.model.clock import DAY
from planner_gui.model.network import Settings
from planner_gui.model.problems import Problem

_MOST_OFFERED = 3  # days, and as many weeks, as answers to the question of the period
_MONDAY_TO_SUNDAY = dt.timedelta(days=6)


def with_dates(settings: Settings, tables: Iterable[SheetReader]) -> Settings:
    """The settings with day 1 and the order of day and month, if any time has a date."""
    dated_tables: list[SheetReader] = []
    readings: list[dict[bool, dt.datetime]] = []
    for table in tables:
        if own := _dates_in(table):
            dated_tables.append(table)
            readings += own
    if not dated_tables:
        return settings

    first_table = dated_tables[0]
    given = dt.datetime.fromisoformat(settings.date) if settings.date else None
    day_first = _settle_order(first_table, readings, given, settings.day_first)
    days = [each[day_first].date() for each in readings if day_first in each]
    if settings.period or _span_a_year(days):
        days = _days_of_period(dated_tables, settings, day_first)

    day_one = given.date() if given else min(days)
    source = first_table.source
    if "date" not in settings.stated:
        first_table.remarks.assume("Day 1 is", day_one.isoformat(), source, setting="date", has_notice=True)
    if not given:
        cause = f"There is no date setting, so day 1 is taken to be {_in_words(day_one)}, the first date given."
        first_table.remarks.notices.append(Problem(cause, source.file, source.sheet))
    return replace(settings, date=day_one.isoformat(), day_first=day_first)


def _settle_order(
    table: SheetReader, readings: list[dict[bool, dt.datetime]], given: dt.datetime | None, day_first: bool | None
) -> bool:
    """Whether the day is written first.

    The setting `day_first` holds if it can. Otherwise that order does which makes the most dates possible, and then the
    one that puts them closer together. The `given` day 1 counts among them.
    """
    possible: dict[bool, list[dt.datetime]] = {}
    for order in (True, False):
        possible[order] = [each[order] for each in readings if order in each]
        if given:
            possible[order].append(given)

    def rank(order: bool) -> tuple[int, dt.timedelta]:
        dates = possible[order]
        return -len(dates), max(dates) - min(dates)

    if day_first is None or not possible[day_first]:
        day_first = min((order for order in possible if possible[order]), key=rank)
    could_be_either = len(possible[True]) == len(possible[False]) and possible[True] != possible[False]
    if could_be_either:
        table.remarks.assume("Dates are written as", "dmy" if day_first else "mdy", table.source, setting="dateOrder")
    return day_first


def _span_a_year(days: list[dt.date]) -> bool:
    """Whether a time on the last of them could be too late to be read."""
    return (max(days) - min(days)).days * DAY >= cell_values.LATEST_TIME - DAY


def require_one_zone(tables: Iterable[SheetReader]) -> None:
    """All times are on one clock, so a time zone can be passed over only if it is the same everywhere."""
    zones: list[str] = []
    for table in tables:
        for name in _date_columns(table):
            cells = [cell.time if isinstance(cell, cell_values.Dated) else cell for cell in table.cells(name)]
            for cell in dict.fromkeys(cells):
                zone = zone_of(cell) if isinstance(cell, str) else None
                if not zone or zone in zones:
                    continue
                if zones:
                    row = list(table.source.rows)[cells.index(cell)]
                    cause = f"This time is in the zone {zone}, and others in {zones[0]}. Write all on one clock."
                    table.error(row, name, cause)
                zones.append(zone)


def _date_columns(table: SheetReader) -> list[str]:
    return [column.name for column in table.present_columns if column.kind in (ColumnKind.TIME, ColumnKind.DAY)]


def _dates_in(table: SheetReader) -> list[dict[bool, dt.datetime]]:
    """The readings of each distinct cell that has a date."""
    readings: list[dict[bool, dt.datetime]] = []
    for name in _date_columns(table):
        readings += filter(None, map(cell_values.dates, set(table.cells(name))))
    return readings


def _day_of_rows(table: SheetReader, day_first: bool) -> dict[int, dt.date]:
    """The earliest date in each row that has one."""
    days: dict[int, dt.date] = {}
    for name in _date_columns(table):
        for row, cell in zip(table.source.rows, table.cells(name), strict=True):
            if when := cell_values.dates(cell).get(day_first):
                days[row] = min(when.date(), days.get(row, dt.date.max))
    return days


def _days_of_period(tables: Sequence[SheetReader], settings: Settings, day_first: bool) -> list[dt.date]:
    """Leaves out the rows of other days. With no period, or one that holds nothing, it asks for one."""
    days_by_table = [_day_of_rows(table, day_first) for table in tables]
    rows_per_day = Counter(day for days in days_by_table for day in days.values())
    if settings.period and _days_within(rows_per_day, settings.period):
        period = settings.period
    else:
        _ask_for_period(tables[0], days_by_table[0], rows_per_day)
        period = max(rows_per_day), max(rows_per_day)  # so that the rest can be examined
    first, last = period
    for table, days in zip(tables, days_by_table, strict=True):
        left_out = {row for row, day in days.items() if not first <= day <= last}
        if left_out:
            table.source = table.source.passing_over(left_out)
            table.assume("Rows of other days are not read", f"{len(left_out):,}, outside {first} to {last}")
    return _days_within(rows_per_day, period)


def _days_within(days: Iterable[dt.date], period: tuple[dt.date, dt.date]) -> list[dt.date]:
    first, last = period
    return [day for day in days if first <= day <= last]


def _ask_for_period(table: SheetReader, day_of_rows: dict[int, dt.date], rows_per_day: Counter[dt.date]) -> None:
    """Offers the busiest days, and their weeks."""
    busiest = sorted(rows_per_day, key=lambda day: (rows_per_day[day], day), reverse=True)[:_MOST_OFFERED]
    offers = {day.isoformat(): f"The day {_in_words(day)}" for day in busiest}
    for day in busiest:
        monday = day - dt.timedelta(days=day.weekday())
        offers[f"{monday}..{monday + _MONDAY_TO_SUNDAY}"] = f"The week from {_in_words(monday)}"
    cause = f"The dates run from {min(rows_per_day)} to {max(rows_per_day)}. Which day or week is to be read?"
    latest_row = max(day_of_rows, key=lambda row: day_of_rows[row])
    table.ask(latest_row, _date_columns(table)[0], cause, "period", offers)


def _in_words(day: dt.date) -> str:
    return f"{day.day} {day:%B %Y}"
