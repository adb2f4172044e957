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

_MOST_OFFERED = 3  # days, and as many weeks
_WEEK = dt.timedelta(days=6)  # from its first day to its last


def with_dates(settings: Settings, tables: Iterable[SheetReader]) -> Settings:
    """Of the two orders, the one holds that makes every date possible, and then the dates lie closer together."""
    dated: list[SheetReader] = []
    found: list[dict[bool, dt.datetime]] = []
    for table in tables:
        if own := _dates_in(table):
            dated.append(table)
            found += own
    if not dated:
        return settings
    first = dated[0]
    given = [dt.datetime.fromisoformat(settings.date)] if settings.date else []
    orders = {order: given + [each[order] for each in found if order in each] for order in (True, False)}
    day_first = settings.day_first
    if day_first is None or not orders[day_first]:
        possible = (order for order in orders if orders[order])
        day_first = min(possible, key=lambda order: (-len(orders[order]), max(orders[order]) - min(orders[order])))
    if len(orders[True]) == len(orders[False]) and orders[True] != orders[False]:
        order = "dmy" if day_first else "mdy"
        first.remarks.assume("Dates are written as", order, first.source, setting="dateOrder")
    days = [when.date() for when in orders[day_first][len(given) :]]
    if settings.period or (max(days) - min(days)).days * DAY >= cell_values.LATEST_TIME - DAY:
        days = _days_of_period(dated, settings, day_first)
    day_one = given[0].date() if given else min(days)
    if "date" not in settings.stated:
        first.remarks.assume("Day 1 is", day_one.isoformat(), first.source, setting="date", has_notice=True)
    if not given:
        words = f"{day_one.day} {day_one:%B %Y}"
        cause = f"There is no date setting, so day 1 is taken to be {words}, the first date given."
        first.remarks.notices.append(Problem(cause, first.source.file, first.source.sheet))
    return replace(settings, date=day_one.isoformat(), day_first=day_first)


def require_one_zone(tables: Iterable[SheetReader]) -> None:
    """All times are on one clock, so a time zone can be passed over only if it is the same everywhere."""
    places: dict[str, tuple[SheetReader, int, str]] = {}  # where each zone is first met
    for table in tables:
        for name in _date_columns(table):
            cells = [cell.time if isinstance(cell, cell_values.Dated) else cell for cell in table.cells(name)]
            for cell in dict.fromkeys(cells):
                if isinstance(cell, str) and (zone := zone_of(cell)) and zone not in places:
                    places[zone] = table, list(table.source.rows)[cells.index(cell)], name
    for zone, (table, row, name) in list(places.items())[1:]:
        first = next(iter(places))
        table.error(row, name, f"This time is in the zone {zone}, and others in {first}. Write all on one clock.")


def _date_columns(table: SheetReader) -> list[str]:
    return [column.name for column in table.present_columns if column.kind in (ColumnKind.TIME, ColumnKind.DAY)]


def _dates_in(table: SheetReader) -> list[dict[bool, dt.datetime]]:
    return [found for name in _date_columns(table) for found in map(cell_values.dates, set(table.cells(name))) if found]


def _day_of_rows(table: SheetReader, day_first: bool) -> dict[int, dt.date]:
    """The first date in each row that has one."""
    days: dict[int, dt.date] = {}
    for name in _date_columns(table):
        for row, cell in zip(table.source.rows, table.cells(name), strict=True):
            if when := cell_values.dates(cell).get(day_first):
                days[row] = min(when.date(), days.get(row, dt.date.max))
    return days


def _days_of_period(tables: Sequence[SheetReader], settings: Settings, day_first: bool) -> list[dt.date]:
    """Leaves out the rows of other days. With no period, or one that holds nothing, it asks for one."""
    days_of = [_day_of_rows(table, day_first) for table in tables]
    counts = Counter(day for days in days_of for day in days.values())
    period = settings.period
    if period is None or not any(period[0] <= day <= period[1] for day in counts):
        _ask_for_period(tables[0], days_of[0], counts)
        period = max(counts), max(counts)  # so that the rest can be examined
    first, last = period
    for table, days in zip(tables, days_of, strict=True):
        left_out = {row for row, day in days.items() if not first <= day <= last}
        if left_out:
            table.source = table.source.passing_over(left_out)
            table.assume("Rows of other days are not read", f"{len(left_out):,}, outside {first} to {last}")
    return [day for day in counts if first <= day <= last]


def _ask_for_period(table: SheetReader, days: dict[int, dt.date], counts: Counter[dt.date]) -> None:
    busiest = sorted(counts, key=lambda day: (counts[day], day), reverse=True)[:_MOST_OFFERED]
    offers = {day.isoformat(): f"The day {day.day} {day:%B %Y}" for day in busiest}
    for monday in (day - dt.timedelta(day.weekday()) for day in busiest):
        offers[f"{monday}..{monday + _WEEK}"] = f"The week from {monday.day} {monday:%B %Y}"
    cause = f"The dates run from {min(counts)} to {max(counts)}. Which day or week is to be read?"
    table.ask(max(days, key=days.__getitem__), _date_columns(table)[0], cause, "period", offers)
