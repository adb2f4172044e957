"""A change to a schedule; and the way from a checked day to its duty, and from a duty back to rows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from functools import cache
from itertools import pairwise

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.handling import Handling
from planner_gui.checker.verdict import Verdict, check
from planner_gui.duties.duty import Blocked, Duty, Event, Task, blocked_at, events_of
from planner_gui.duties.rows import rows_of
from planner_gui.duties.segments import NEVER
from planner_gui.duties.timing import Timing, Wish, any_timing
from planner_gui.model.itinerary import itinerary_of, steps_of
from planner_gui.model.journeys import journeys_of
from planner_gui.model.network import Domicile, Load, Network
from planner_gui.model.schedule import Acceptance, Activity, Day, Pins, Schedule
from planner_gui.model.time_limit import require_time


class CannotEdit(Exception):
    """An edit is not possible. The text says why, in the user's words."""


@dataclass(frozen=True, slots=True)
class Change:
    """What one edit does to a schedule."""

    label: str  # names it in the list of fixes and in Undo
    days: Mapping[str, Day | None] = field(default_factory=dict)  # the new day by driver, or None for one that goes
    accepted: tuple[Acceptance, ...] | None = None  # None leaves them as they are
    pins: Pins | None = None  # None leaves them as they are


def apply(verdict: Verdict, change: Change) -> Verdict:
    """Checks the changed schedule, which shares the untouched days with the old one. Raises OutOfTime."""
    require_time()
    schedule = verdict.schedule or Schedule(())
    new_days = {driver: day and _with_own_cells(day, schedule) for driver, day in change.days.items()}
    days = [new_days.get(day.driver, day) for day in schedule.days]
    days += [day for driver, day in new_days.items() if driver not in verdict.day_of]

    accepted = schedule.accepted if change.accepted is None else change.accepted
    pins = schedule.pins if change.pins is None else change.pins
    removed_drivers = {driver for driver, day in change.days.items() if day is None}
    pins = pins._replace(drivers=pins.drivers - removed_drivers)

    changed = replace(schedule, days=tuple(filter(None, days)), accepted=accepted, pins=pins)
    return check(verdict.network, changed, verdict)


def _with_own_cells(day: Day, schedule: Schedule) -> Day:
    """A load that was taken off and is carried again gets back its trailer's number and its row's further cells."""
    loads = {row.load for row in day.activities if row.load and _has_no_sheet_row(row)}
    if not (loads and schedule.unlisted):
        return day
    rows_as_read = (row for old_day in schedule.as_read.values() for row in old_day.activities)
    old_rows = {(row.load, row.is_move): row for row in rows_as_read if row.load in loads}

    def restored(row: Activity) -> Activity:
        old = old_rows.get((row.load or "", row.is_move))
        if old is None or not _has_no_sheet_row(row):
            return row
        return row._replace(label=old.label, like=max(old.row, old.like))

    return replace(day, activities=tuple(map(restored, day.activities)))


def _has_no_sheet_row(row: Activity) -> bool:
    return row.row <= 0 and not row.like


def new_driver(verdict: Verdict) -> str:
    """The next number that no driver has, or had in the sheet."""
    names = list(verdict.day_of)
    if verdict.schedule:
        names += verdict.schedule.as_read
    numbers = (int(name) for name in names if name and name.isascii() and name.isdecimal())
    return str(max(numbers, default=0) + 1)


# From a checked day to its duty


def duty_of(day: CheckedDay, verdict: Verdict) -> Duty:
    """The day as the order of its work, with its limits widened as far as accepted findings allow.

    A trailer of an unknown load between unknown places has no road, and is left out.
    """
    locations = verdict.network.locations
    step_of_row = {id(row): index for index, step in enumerate(steps_of(day.day.activities)) for row in step.rows}
    events_at_steps: list[tuple[int, Event]] = []
    for handling in with_empties_by_leg(day, verdict):
        first_step = step_of_row[id(handling.first_row)]
        last_step = step_of_row[id(handling.last_row)]
        for task in _tasks_of(handling, verdict):
            if task.origin in locations and task.destination in locations:
                events_at_steps.append((first_step, Event(task)))
                if task.yard is None:
                    events_at_steps.append((last_step, Event(task, is_drop=True)))
    events_at_steps.sort(key=_takes_before_drops)
    events = tuple(event for _, event in events_at_steps)

    driver = day.day.driver
    home = nearest_domicile(day, verdict.network)
    home = replace(home, max_day=home.max_day + _allowance(verdict, "day.too-long", driver, load=None))
    return Duty(home, events, blocked_for(verdict, driver))


def _takes_before_drops(event_at_step: tuple[int, Event]) -> tuple[int, bool]:
    step, event = event_at_step
    return step, event.is_drop


def blocked_for(verdict: Verdict, driver: str | None = None) -> Callable[[str], Blocked]:
    """Gives the times at which a site is shut to this driver, or the other drivers have all its doors."""

    @cache
    def blocked(place: str) -> Blocked:
        others = ((turn.start, turn.end) for turn in verdict.turns.get(place, ()) if turn.driver != driver)
        return blocked_at(verdict.network, place, others)

    return blocked


def nearest_domicile(day: CheckedDay, network: Network) -> Domicile:
    """The day's own domicile if it has one, or else the one that is nearest to its start."""
    if not network.domiciles:
        raise CannotEdit("There is no domicile in Work rules.")
    if day.home in network.domiciles:
        return network.domiciles[day.home]
    start = day.day.activities[0].origin

    def way_to_start(home: Domicile) -> tuple[float, ...]:
        return network.roads.quickest(home.location, start, trailers=1) or (NEVER,)

    return min(network.domiciles.values(), key=way_to_start)


def _allowance(verdict: Verdict, rule: str, driver: str, load: str | None) -> int:
    """The seconds by which an accepted finding lets the rule be broken."""
    accepted = verdict.schedule.accepted if verdict.schedule else ()
    matching = (each for each in accepted if (each.rule, each.driver, each.load) == (rule, driver, load))
    return max((each.allowance or 0 for each in matching), default=0)


def with_empties_by_leg(day: CheckedDay, verdict: Verdict) -> list[Handling]:
    """Nothing says where an empty trailer that is no load has to go, so it keeps each of its legs."""
    empties = verdict.spare_empties(day)
    handlings = [handling for handling in day.handlings if handling not in empties]
    if not empties:
        return handlings
    journeys = {id(journey.first_row): journey for journey in journeys_of(itinerary_of(day.day))}
    for empty in empties:
        journey = journeys[id(empty.first_row)]
        for leg, rows in zip(journey.legs, journey.rides, strict=True):
            part = replace(empty, origin=leg.origin, destination=leg.destination, first_row=rows[0], last_row=rows[-1])
            handlings.append(part)
    return handlings


def _tasks_of(handling: Handling, verdict: Verdict) -> list[Task]:
    """The work that one handling stands for: what its load requires, or for an unknown one what the rows say."""
    network = verdict.network
    load = network.loads.get(handling.load or "")
    is_yard_work = handling.yard_time is not None
    if load is None or (is_yard_work and load.yard_work is None):
        as_written = Task(
            load=handling.load,
            origin=handling.origin,
            destination=handling.destination,
            eavl=0,
            larr=NEVER,
            yard=handling.yard_time,
            like=handling.first_row,
        )
        return [as_written] if _is_work(as_written) else []

    parts = verdict.handled[load.id]
    eavl, larr = _window_of(handling, load, verdict)
    events = events_of(load, network, handling.first_row)
    required = [replace(event.task, eavl=eavl, larr=larr) for event in events if not event.is_drop]
    if is_yard_work:
        return [required[0]] if _stands_for_yard_work(handling, parts) else []
    if not load.hauled:
        return []

    *yard_work, haul = required
    if len(_hauls_among(parts)) > 1:
        haul = replace(haul, origin=handling.origin, destination=handling.destination)
    if haul.origin != load.origin or not _owes_yard_work(handling, parts):
        yard_work = []
    return [task for task in (*yard_work, haul) if _is_work(task)]


def _is_work(task: Task) -> bool:
    return task.yard is not None or task.origin != task.destination


def _hauls_among(parts: Sequence[Handling]) -> list[Handling]:
    return [part for part in parts if part.yard_time is None]


def _window_of(handling: Handling, load: Load, verdict: Verdict) -> tuple[int, int]:
    """The eavl and larr of one part of a load. Where other drivers have parts too, their times bound this one's."""
    driver = handling.driver
    eavl = load.eavl - _allowance(verdict, "window.early", driver, load.id)
    larr = load.larr + _allowance(verdict, "window.late", driver, load.id)
    parts = verdict.handled[load.id]
    own_index = parts.index(handling)
    for index, other in enumerate(parts):
        if other.driver == driver:
            continue
        is_relay = handling.yard_time is None and other.yard_time is None
        margin = verdict.network.settings.relay_margin if is_relay else 0
        if index < own_index:
            eavl = max(eavl, other.dropped + margin)
        else:
            larr = min(larr, other.taken - margin)
    return eavl, larr


def _stands_for_yard_work(handling: Handling, parts: Sequence[Handling]) -> bool:
    """Only the load's first spell of yard work does, and not if its driver has hauled the load before it."""
    first_spell = next(part for part in parts if part.yard_time is not None)
    if handling is not first_spell:
        return False
    hauls = _hauls_among(parts)
    if not hauls or hauls[0].driver != handling.driver:
        return True
    return parts.index(handling) < parts.index(hauls[0])


def _owes_yard_work(haul: Handling, parts: Sequence[Handling]) -> bool:
    """The load's first haul takes on its yard work if nobody does it, or if the same driver does it too late."""
    if haul is not _hauls_among(parts)[0]:
        return False
    spells = [part for part in parts if part.yard_time is not None]
    if not spells:
        return True
    return haul is parts[0] and all(spell.driver == haul.driver for spell in spells)


# From a duty back to rows


def laid_again(day: CheckedDay, duty: Duty, network: Network, wish: Wish | None = None) -> Day:
    """The driver's day with the rows of this duty, legal if it can be. By default it starts near its old start."""
    timing = any_timing(duty, network, wish or Wish(day.start))
    return day_of(day.day.driver, duty, timing, network, old=day.day)


def day_of(driver: str, duty: Duty, timing: Timing, network: Network, old: Day | None = None) -> Day:
    rows = rows_of(network, duty.home, timing.segments, timing.start, timing.breaks, (), timing.halts)
    return in_place_of(old, Day(driver, tuple(rows), duty.home.location))


def in_place_of(old: Day | None, new: Day, frozen: int = 0) -> Day:
    """The new day, in which rows that match old ones keep their places in the sheet, and so the user's further cells.

    The first `frozen` rows are the old ones already.
    """
    rows = list(new.activities)
    old_rows = old.activities if old else ()
    has_two_turns_a_stop = any(one.code == other.code == "TA" for one, other in pairwise(old_rows))
    if old_rows and not has_two_turns_a_stop:
        rows = _with_one_turn_a_stop(rows)

    frozen_rows = rows[:frozen]
    lowest_number = min([0, *(row.row for row in frozen_rows)])
    free_rows = _numbered_like(rows[frozen:], old_rows[frozen:], lowest_number)
    return replace(new, activities=(*frozen_rows, *free_rows), name=old.name if old else None)


def _numbered_like(rows: Sequence[Activity], old_rows: Sequence[Activity], lowest_number: int) -> list[Activity]:
    """A row that matches a row of the sheet gets its number. The others count down from below `lowest_number`."""
    numbers = [lowest_number - 1 - index for index in range(len(rows))]
    matcher = SequenceMatcher(None, list(map(_match_key, rows)), list(map(_match_key, old_rows)), autojunk=False)
    for start, old_start, size in matcher.get_matching_blocks():
        for offset in range(size):
            old_number = old_rows[old_start + offset].row
            if old_number > 0:
                numbers[start + offset] = old_number
    return [row._replace(row=number) for row, number in zip(rows, numbers, strict=True)]


def _match_key(row: Activity) -> tuple[object, ...]:
    """A move with a full trailer matches the same move with an empty one."""
    code = "F" if row.is_move and row.has_trailer else row.code
    return code, row.load, row.origin, row.destination


def _with_one_turn_a_stop(rows: list[Activity]) -> list[Activity]:
    """Joins each turn in with the turn out that follows it, as carriers write it."""
    merged = rows[:1]
    for row in rows[1:]:
        if row.code == merged[-1].code == "TA":
            merged[-1] = merged[-1]._replace(end=row.end)
        else:
            merged.append(row)
    return merged
