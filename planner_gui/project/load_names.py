"""Gives every trailer of a schedule the name of a load, so that the loads can be derived from it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from planner_gui.checker.handling import Handling, handlings_of
from planner_gui.model.itinerary import itinerary_of
from planner_gui.model.journeys import Journey, journeys_of
from planner_gui.model.listed import as_listed
from planner_gui.model.network import Network
from planner_gui.model.schedule import Activity, Day, Schedule


def with_loads_named(schedule: Schedule) -> Schedule:
    """The schedule's own names stand if each is one trailer's way from one place to another."""
    days = [as_listed(day, schedule.unlisted) if schedule.unlisted else day for day in schedule.days]
    handlings = [handling for day in days for handling in handlings_of(itinerary_of(day), Network())]
    names_are_ids = _are_load_ids([handling for handling in handlings if handling.load])
    if names_are_ids and all(handling.load for handling in handlings):
        return schedule

    # A carrier's own sheet keeps its trailer numbers, which are matched to the loads at each reading.
    is_carriers_sheet = bool(schedule.source and schedule.source.layout)
    taken = {handling.load for handling in handlings}
    named_days = []
    as_read = dict(schedule.as_read)
    for day in days:
        named = _named_day(day, taken, keeps_names=names_are_ids, keeps_labels=is_carriers_sheet)
        named_days.append(named)
        if _is_as_read(day, schedule) and (is_carriers_sheet or names_are_ids):  # its rows need not be written again
            as_read[day.driver] = named
    return replace(schedule, days=tuple(named_days), as_read=as_read)


def _named_day(day: Day, taken: set[str | None], keeps_names: bool, keeps_labels: bool) -> Day:
    """Adds the names that it gives to `taken`. With `keeps_labels`, a name that is replaced stays as the label."""
    renamed: dict[int, Activity] = {}  # by the identity of the row
    for rows in _rows_by_load(day):
        old_name = rows[0].load
        if old_name is not None and keeps_names:
            continue
        name = _free_name(old_name or f"{rows[0].origin}-{rows[-1].destination}", taken)
        taken.add(name)
        becomes_label = keeps_labels and old_name and not any(rows[0].label)
        for row in rows:
            renamed[id(row)] = row._replace(load=name, label=(old_name, None) if becomes_label else row.label)
    return replace(day, activities=tuple(renamed.get(id(row), row) for row in day.activities))


def _free_name(stem: str, taken: set[str | None]) -> str:
    number = 1
    while f"{stem}-{number}" in taken:
        number += 1
    return f"{stem}-{number}"


def _is_as_read(day: Day, schedule: Schedule) -> bool:
    old = schedule.as_read.get(day.driver)
    return old is not None and old.essentials == day.essentials


def _are_load_ids(handlings: list[Handling]) -> bool:
    """Whether the names are those of loads, and not of trailers that are used again and again."""
    by_name: dict[str | None, list[Handling]] = defaultdict(list)
    for handling in sorted(handlings, key=lambda handling: handling.first_row.start):
        by_name[handling.load].append(handling)
    return all(_could_be_one_load(of_name) for of_name in by_name.values())


def _could_be_one_load(handlings: list[Handling]) -> bool:
    """One unbroken way that does not come back to its start, with yard work only before it."""
    if any(earlier.destination != later.origin for earlier, later in pairwise(handlings)):
        return False
    if any(handling.yard_time is not None for handling in handlings[1:]):
        return False
    hauls = [handling for handling in handlings if handling.yard_time is None]
    return not hauls or hauls[0].origin != hauls[-1].destination


def _rows_by_load(day: Day) -> Iterator[list[Activity]]:
    """The rows of each load. A trailer that nothing tells from the next is a new load on each leg."""
    for row in day.activities:
        if row.is_yard_work:
            yield [row]
    for journey in journeys_of(itinerary_of(day)):
        if _is_one_load(journey):
            yield journey.rows
        else:
            yield from journey.rides


def _is_one_load(journey: Journey) -> bool:
    row = journey.first_row
    is_told_apart = bool(row.load) or any(row.label) or row.earl is not None or row.larr is not None
    return is_told_apart and journey.origin != journey.destination
