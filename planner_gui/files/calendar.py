"""Where times carry dates: which date is day 1, and whether the day or the month is written first."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import replace

from planner_gui.files import values
from planner_gui.files.sheets import Kind
from planner_gui.files.table import Table
from planner_gui.model.network import Settings
from planner_gui.model.problems import Problem


def with_dates(settings: Settings, tables: Iterable[Table]) -> Settings:
    """Of the two orders, the one holds that makes every date possible, and then the dates lie closer together."""
    found: list[dict[bool, dt.datetime]] = []
    first: Table | None = None
    for table in tables:
        for column in table.sheet.columns:
            if column.kind in (Kind.TIME, Kind.DAY):
                found += filter(None, map(values.dates, set(table.cells(column.name))))
                first = first or (table if found else None)
    if first is None:
        return settings
    given = [dt.datetime.fromisoformat(settings.date)] if settings.date else []
    orders = {order: given + [each[order] for each in found if order in each] for order in (True, False)}
    day_first = min(
        (order for order in orders if orders[order]),
        key=lambda order: (-len(orders[order]), max(orders[order]) - min(orders[order])),
    )
    if given:
        return replace(settings, day_first=day_first)
    day_one = min(orders[day_first]).date()
    cause = f"There is no date setting, so day 1 is taken to be {day_one.day} {day_one:%B %Y}, the first date given."
    first.remarks.notices.append(Problem(cause, first.source.file, first.source.sheet))
    return replace(settings, date=day_one.isoformat(), day_first=day_first)
