"""The part of a day that its sheet lists, where the sheet leaves the rest to be inferred."""

from collections.abc import Container
from dataclasses import replace

from planner_gui.model.itinerary import Step, steps_of
from planner_gui.model.schedule import ROAD, Activity, Day


def is_listed(row: Activity, unlisted: Container[str]) -> bool:
    """Whether the row belongs in a sheet that leaves out the codes `unlisted`."""
    if row.inferred:
        return False
    return row.is_move or row.is_yard_work or row.row > 0 or row.code not in unlisted


def as_listed(day: Day, unlisted: Container[str], joins_all: bool = False) -> Day:
    """The day without its inferred rows.

    A leg that is split on the road is whole again, unless the sheet lists its pieces. With `joins_all` it is whole
    even then, and only legs and yard work are kept.
    """
    kept: list[list[Activity]] = []  # the rows of each step
    for step in steps_of(day.activities):
        is_later_piece = step.is_move and step.origin == ROAD and kept and _ends_on_road(kept[-1][0])
        if is_later_piece and (joins_all or step.first.row <= 0):
            kept[-1] = _joined(kept[-1], step)
        elif is_listed(step.first, unlisted) and (step.is_move or step.first.is_yard_work or not joins_all):
            kept.append(step.all_rows)
    return replace(day, activities=tuple(row for rows in kept for row in rows))


def _ends_on_road(row: Activity) -> bool:
    return row.is_move and row.destination == ROAD


def _joined(rows: list[Activity], piece: Step) -> list[Activity]:
    """The rows of a move, drawn out to the end of its next piece. The first row has the miles of both."""
    first, *others = (row._replace(destination=piece.destination, end=piece.end) for row in rows)
    miles = (first.miles or 0.0) + max(row.miles or 0.0 for row in piece.all_rows)
    return [first._replace(miles=miles or None), *others]
