"""The part of a day that its sheet lists, where the sheet leaves the rest to be inferred."""

from collections.abc import Container
from dataclasses import replace

from planner_gui.model.itinerary import steps_of
from planner_gui.model.schedule import ROAD, Activity, Day


def is_listed(row: Activity, unlisted: Container[str]) -> bool:
    if row.is_move or row.is_yard_work:
        return not row.inferred
    return not row.inferred and (row.row > 0 or row.code not in unlisted)


def as_listed(day: Day, unlisted: Container[str], joins_all: bool = False) -> Day:
    """A leg that is split on the road is whole again, unless the sheet lists its pieces and not `joins_all`."""
    kept: list[list[Activity]] = []
    for step in steps_of(day.activities):
        rows = step.all_rows
        is_on_the_way = bool(kept) and kept[-1][0].is_move and kept[-1][0].destination == ROAD
        if step.is_move and step.origin == ROAD and is_on_the_way and (joins_all or step.first.row <= 0):
            miles = max(row.miles or 0.0 for row in rows)
            kept[-1] = [row._replace(destination=step.destination, end=step.end) for row in kept[-1]]
            kept[-1][0] = kept[-1][0]._replace(miles=(kept[-1][0].miles or 0.0) + miles or None)
        elif is_listed(step.first, unlisted) and (step.is_move or step.first.is_yard_work or not joins_all):
            kept.append(list(rows))
    return replace(day, activities=tuple(row for rows in kept for row in rows))
