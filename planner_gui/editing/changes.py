"""From a checked day to its duty, and back to rows; and a change to a schedule."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from functools import cache
from itertools import pairwise

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.handling import Handling
from planner_gui.checker.verdict import Verdict, check
from planner_gui.duties.duty import Duty, Event, Gates, Task, events_of, gates_at
from planner_gui.duties.rows import rows_of
from planner_gui.duties.segments import NEVER
from planner_gui.duties.timing import Timing, Wish, any_timing
from planner_gui.model.itinerary import itinerary_of, steps_of
from planner_gui.model.journeys import journeys_of
from planner_gui.model.network import Domicile, Network
from planner_gui.model.schedule import Acceptance, Activity, Day, Pins, Schedule
from planner_gui.model.time_limit import require_time


class CannotEdit(Exception):
    """Its text says why, in the user's words."""


@dataclass(frozen=True, slots=True)
class Change:
    """`days` holds the new day of each driver that changes, or None for one that goes."""

    label: str
    days: Mapping[str, Day | None] = field(default_factory=dict)
    accepted: tuple[Acceptance, ...] | None = None
    pins: Pins | None = None


def apply(verdict: Verdict, change: Change) -> Verdict:
    """The new schedule shares the untouched days with the old. Raises OutOfTime."""
    require_time()
    schedule = verdict.schedule or Schedule(())
    new = {driver: day and _with_own_rows(day, schedule) for driver, day in change.days.items()}
    days = [new.get(day.driver, day) for day in schedule.days]
    days += [day for driver, day in new.items() if driver not in verdict.day_of]
    accepted = schedule.accepted if change.accepted is None else change.accepted
    pins = schedule.pins if change.pins is None else change.pins
    pins = pins._replace(drivers=pins.drivers - {driver for driver, day in change.days.items() if day is None})
    changed = replace(schedule, days=tuple(filter(None, days)), accepted=accepted, pins=pins)
    return check(verdict.network, changed, verdict)


def _with_own_rows(day: Day, schedule: Schedule) -> Day:
    """A load that was taken off and is carried again gets back its trailer's number and its row's further cells."""
    strays = {row.load for row in day.activities if row.load and row.row <= 0 and not row.like}
    if not (strays and schedule.unlisted):
        return day
    own = {
        (row.load, row.is_move): row
        for old in schedule.as_read.values()
        for row in old.activities
        if row.load in strays
    }

    def restored(row: Activity) -> Activity:
        old = own.get((row.load or "", row.is_move)) if row.row <= 0 and not row.like else None
        return row._replace(label=old.label, like=max(old.row, old.like)) if old else row

    return replace(day, activities=tuple(map(restored, day.activities)))


def duty_of(day: CheckedDay, verdict: Verdict) -> Duty:
    """A trailer of an unknown load between unknown places has no road, and is left out."""
    network = verdict.network
    position = {id(row): index for index, step in enumerate(steps_of(day.day.activities)) for row in step.rows}
    placed: list[tuple[tuple[int, int], Event]] = []
    for handling in _with_empties_by_leg(day, verdict):
        first = position[id(handling.first_row)]
        last = position[id(handling.last_row)]
        for job in _jobs(handling, verdict):
            if job.origin in network.locations and job.destination in network.locations:
                placed.append(((first, 0), Event(job)))
                placed += [((last, 1), Event(job, True))] if job.yard is None else []
    events = tuple(event for _, event in sorted(placed, key=lambda entry: entry[0]))
    return Duty(_home(day, verdict), events, gates_for(verdict, day.day.driver))


def _with_empties_by_leg(day: CheckedDay, verdict: Verdict) -> list[Handling]:
    """Nothing says where an empty trailer that is no load has to go, so it keeps each of its legs."""
    empties = verdict.spare_empties(day)
    handlings = [handling for handling in day.handlings if handling not in empties]
    journeys = {id(each.first_row): each for each in journeys_of(itinerary_of(day.day))} if empties else {}
    for whole in empties:
        journey = journeys[id(whole.first_row)]
        for leg, ride in zip(journey.legs, journey.rides, strict=True):
            part = replace(whole, origin=leg.origin, destination=leg.destination, first_row=ride[0], last_row=ride[-1])
            handlings.append(part)
    return handlings


def gates_for(verdict: Verdict, driver: str | None = None) -> Callable[[str], Gates]:
    """Of each site, with the doors that the other drivers have."""

    @cache
    def gates(place: str) -> Gates:
        others = (turn[:2] for turn in verdict.turns.get(place, ()) if turn.driver != driver)
        return gates_at(verdict.network, place, others)

    return gates


def nearest_domicile(day: CheckedDay, network: Network) -> Domicile:
    """The day's own, if it has one."""
    if not network.domiciles:
        raise CannotEdit("There is no domicile in Work rules.")
    start = day.day.activities[0].origin
    return network.domiciles.get(day.home) or min(
        network.domiciles.values(), key=lambda other: network.roads.quickest(other.location, start, 1) or (NEVER,)
    )


def _home(day: CheckedDay, verdict: Verdict) -> Domicile:
    home = nearest_domicile(day, verdict.network)
    return replace(home, max_day=home.max_day + _allowance(verdict, "day.too-long", day.day.driver, None))


def _allowance(verdict: Verdict, rule: str, driver: str, load: str | None) -> int:
    accepted = verdict.schedule.accepted if verdict.schedule else ()
    return max((each.allowance or 0 for each in accepted if each[:3] == (rule, driver, load)), default=0)


def _jobs(handling: Handling, verdict: Verdict) -> list[Task]:
    """Where other drivers have a part of the load too, their times bound this part's."""
    network = verdict.network
    row = handling.first_row
    driver = handling.driver
    load = network.loads.get(handling.load or "")
    if load is None or (handling.yard_time is not None and load.yard_work is None):
        job = Task(handling.load, handling.origin, handling.destination, 0, NEVER, handling.yard_time, like=row)
        return [job] if job.yard is not None or job.origin != job.destination else []
    parts = verdict.handled[load.id]
    hauls = [part for part in parts if part.yard_time is None]
    others = [(index, part) for index, part in enumerate(parts) if part.driver != driver]
    index = parts.index(handling)

    def margin(other: Handling) -> int:
        return network.settings.relay_margin if handling in hauls and other in hauls else 0

    eavl = max(
        [
            load.eavl - _allowance(verdict, "window.early", driver, load.id),
            *(p.dropped + margin(p) for i, p in others if i < index),
        ]
    )
    larr = min(
        [
            load.larr + _allowance(verdict, "window.late", driver, load.id),
            *(p.taken - margin(p) for i, p in others if i > index),
        ]
    )
    whole = [replace(event.job, eavl=eavl, larr=larr) for event in events_of(load, network, row) if not event.is_drop]
    has_yard_work = len(hauls) < len(parts)
    if handling.yard_time is not None:
        first = next(part for part in parts if part.yard_time is not None)
        follows_haul = hauls and hauls[0].driver == driver and parts.index(hauls[0]) < index
        return whole[:1] if handling is first and not follows_haul else []
    if not load.hauled:
        return []
    if len(hauls) > 1:
        whole[-1] = replace(whole[-1], origin=handling.origin, destination=handling.destination)
    yard_is_due = handling is hauls[0] and (
        not has_yard_work or (all(p.driver == driver for p in parts[index:] if p not in hauls) and parts[0] is handling)
    )
    jobs = whole if yard_is_due and whole[-1].origin == load.origin else whole[-1:]
    return [job for job in jobs if job.yard is not None or job.origin != job.destination]


def day_of(driver: str, duty: Duty, timing: Timing, network: Network, old: Day | None = None) -> Day:
    rows = rows_of(network, duty.home, timing.pieces, timing.start, timing.rests, (), timing.halts)
    return in_place_of(old, Day(driver, tuple(rows), duty.home.location))


def in_place_of(old: Day | None, new: Day, frozen: int = 0) -> Day:
    """Rows that answer to old ones keep their places in the sheet, and so the user's further cells.

    The first `frozen` rows are the old ones already.
    """
    rows = list(new.activities)
    before = old.activities if old else ()
    if before and not any(one.code == other.code == "TA" for one, other in pairwise(before)):
        rows = _with_one_turn_a_stop(rows)
    begun = rows[:frozen]
    rows = rows[frozen:]
    before = before[frozen:]
    lowest = min([0, *(row.row for row in begun)])
    numbers = list(range(lowest - 1, lowest - len(rows) - 1, -1))

    def kind(row: Activity) -> tuple[object, ...]:
        return "F" if row.is_move and row.has_trailer else row.code, row.load, row.origin, row.destination

    for here, there, size in SequenceMatcher(
        None, [*map(kind, rows)], [*map(kind, before)], autojunk=False
    ).get_matching_blocks():
        for offset in range(size):
            if before[there + offset].row > 0:
                numbers[here + offset] = before[there + offset].row
    activities = tuple(row._replace(row=number) for row, number in zip(rows, numbers, strict=True))
    return replace(new, activities=(*begun, *activities), name=old.name if old else None)


def _with_one_turn_a_stop(rows: list[Activity]) -> list[Activity]:
    """As carriers write it."""
    merged = rows[:1]
    for row in rows[1:]:
        if row.code == merged[-1].code == "TA":
            merged[-1] = merged[-1]._replace(end=row.end)
        else:
            merged.append(row)
    return merged


def laid_again(day: CheckedDay, duty: Duty, network: Network, wish: Wish | None = None) -> Day:
    return day_of(day.day.driver, duty, any_timing(duty, network, wish or Wish(day.start)), network, day.day)


def new_driver(verdict: Verdict) -> str:
    """The next number that no driver has, or had in the sheet."""
    used = (*verdict.day_of, *(verdict.schedule.as_read if verdict.schedule else ()))
    return str(1 + max((int(name) for name in used if name and name.isascii() and name.isdecimal()), default=0))
