"""What a dispatcher can do to a schedule. Each edit gives a Change, legal or not, with its days laid again."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.findings import Finding
from planner_gui.checker.handling import Handling
from planner_gui.checker.verdict import Verdict
from planner_gui.duties.duty import Duty, Event, segments_of
from planner_gui.duties.timing import Wish, any_timing
from planner_gui.editing.changes import (
    CannotEdit,
    Change,
    apply,
    blocked_for,
    day_of,
    duty_of,
    laid_again,
    new_driver,
    with_empties_by_leg,
)
from planner_gui.editing.insertion import best_of, events_to_move, offer_of, positions
from planner_gui.model.clock import TimeStyle
from planner_gui.model.schedule import ACTIVITY_NAMES, Day, Pins

# Loads


def unplan(verdict: Verdict, load: str) -> Change:
    return Change(f"Take load {load} off the board", _days_without(verdict, load))


def give(verdict: Verdict, load: str, driver: str, at: int | None = None) -> Change:
    """Gives the load its best position or, with `at`, has it taken at that time of the day, whatever that breaks."""
    day = verdict.day_of[driver]
    label = f"Give load {load} to driver {driver}"
    if at is None:
        return _placed(verdict, day, load, label, wanted=lambda _: True)

    handling_of_row = {id(handling.first_row): handling for handling in with_empties_by_leg(day, verdict)}
    events = duty_of(day, verdict).without(load).events
    num_earlier = sum(_time_of(event, handling_of_row[id(event.task.like)]) < at for event in events)

    def is_taken_there(duty: Duty) -> bool:
        earlier_loads = (event.task.load for event in duty.events[:num_earlier])
        return duty.events[num_earlier].task.load == load and load not in earlier_loads

    return _placed(verdict, day, load, label, wanted=is_taken_there)


def _time_of(event: Event, handling: Handling) -> int:
    """The time past which a load that is put on the day comes after this event."""
    start = handling.first_row.start
    end = handling.last_row.end
    if event.is_drop:
        return (start + 3 * end) // 4  # on the first three quarters of a haul, the load joins it
    if event.task.yard is not None:
        return (start + end) // 2
    return start


def pair(verdict: Verdict, load: str, other: str) -> Change:
    """Hooks `other` behind `load`, on the driver who has `load`."""
    day = day_with(verdict, load)
    label = f"Pair load {other} with load {load}"
    return _placed(verdict, day, other, label, wanted=lambda duty: load in _partners(duty, other, verdict))


def unpair(verdict: Verdict, load: str) -> Change:
    day = day_with(verdict, load)
    if not _partners(duty_of(day, verdict), load, verdict):
        raise CannotEdit(f"Load {load} is in no double.")
    label = f"Pull load {load} as a single"
    return _placed(verdict, day, load, label, wanted=lambda duty: not _partners(duty, load, verdict))


def _partners(duty: Duty, load: str, verdict: Verdict) -> set[str | None]:
    """The loads that share a leg with this one."""
    segments, _ = segments_of(duty, verdict.network)
    partners: set[str | None] = set()
    for segment in segments:
        aboard = {task.load for task in segment.tasks}
        if load in aboard:
            partners |= aboard
    return partners - {load}


def swap(verdict: Verdict, load: str, other: str) -> Change:
    """On one driver the two loads trade places. Between two, each goes to its best position on the other's day."""
    network = verdict.network
    own_day = day_with(verdict, load)
    other_day = day_with(verdict, other) if other in verdict.handled else None
    days = _days_without(verdict, load, other)

    def duties_with(day: CheckedDay, incoming: str) -> Iterator[Duty]:
        return positions(duty_of(day, verdict).without(load, other), events_to_move(verdict, incoming))

    if own_day is other_day:
        candidates = [(own_day, _with_places_traded(verdict, own_day, load, other))]
    else:
        candidates = [(own_day, duties_with(own_day, other))]
        if other_day:
            candidates.append((other_day, duties_with(other_day, load)))

    for day, duties in candidates:
        offer = best_of(duties, network, Wish(day.start))
        if offer is None:
            raise CannotEdit(f"Loads {load} and {other} cannot trade places.")
        days[day.day.driver] = laid_again(day, offer.duty, network)
    return Change(f"Swap loads {load} and {other}", days)


def _with_places_traded(verdict: Verdict, day: CheckedDay, load: str, other: str) -> Iterator[Duty]:
    """The duties in which two of the day's loads have each other's place in the order of its loads."""
    duty = duty_of(day, verdict)
    first, second = sorted((load, other), key=duty.loads.index)
    traded = {load: other, other: load}
    wanted_order = [traded.get(load_id, load_id) for load_id in duty.loads]
    for with_first in positions(duty.without(load, other), events_to_move(verdict, first)):
        for with_both in positions(with_first, events_to_move(verdict, second)):
            if with_both.loads == wanted_order:
                yield with_both


def day_with(verdict: Verdict, load: str) -> CheckedDay:
    """The day that has the load, or the last part of it. Raises CannotEdit if there is none."""
    if load not in verdict.handled:
        raise CannotEdit(f"No driver has load {load}.")
    return verdict.day_of[verdict.handled[load][-1].driver]


def _placed(verdict: Verdict, day: CheckedDay, load: str, label: str, wanted: Callable[[Duty], bool]) -> Change:
    """Puts the load at the best of the `wanted` positions on this day, and takes it off every other."""
    driver = day.day.driver
    offer = offer_of(verdict, day, load, wanted)
    if offer is None:
        raise CannotEdit(f"Driver {driver}'s day has no such place for load {load}.")
    days = _days_without(verdict, load, except_driver=driver)
    days[driver] = laid_again(day, offer.duty, verdict.network)
    return Change(label, days)


def _days_without(verdict: Verdict, *loads: str, except_driver: str | None = None) -> dict[str, Day | None]:
    """The days that have any of these loads, laid again without them."""
    drivers = {handling.driver for load in loads for handling in verdict.handled.get(load, ())}
    days: dict[str, Day | None] = {}
    for driver in sorted(drivers - {except_driver}):
        day = verdict.day_of[driver]
        days[driver] = laid_again(day, duty_of(day, verdict).without(*loads), verdict.network)
    return days


# Times


def retime(verdict: Verdict, driver: str) -> Change:
    day = verdict.day_of[driver]
    new_day = laid_again(day, duty_of(day, verdict), verdict.network)
    return Change(f"Retime driver {driver}'s day", {driver: new_day})


def start_at(verdict: Verdict, driver: str, time: int) -> Change:
    day = verdict.day_of[driver]
    time = max(0, time)
    new_day = laid_again(day, duty_of(day, verdict), verdict.network, Wish(time, holds_start=True))
    return Change(f"Start driver {driver} at {TimeStyle.CLOCK.moment(time)}", {driver: new_day})


def move_break(verdict: Verdict, driver: str, code: str, time: int) -> Change:
    day = verdict.day_of[driver]
    network = verdict.network
    if not any(each.code == code for pattern in network.break_patterns for each in pattern.breaks):
        raise CannotEdit(f"No row of Breaks has a {ACTIVITY_NAMES[code]}.")
    wish = Wish(day.start, holds_start=True, rest=(code, time))
    new_day = laid_again(day, duty_of(day, verdict), network, wish)
    return Change(f"Move driver {driver}'s {ACTIVITY_NAMES[code]}", {driver: new_day})


# Drivers


def change_domicile(verdict: Verdict, driver: str, place: str) -> Change:
    day = verdict.day_of[driver]
    network = verdict.network
    duty = duty_of(day, verdict)._replace(home=network.domiciles[place])
    new_day = laid_again(day, duty, network)
    return Change(f"Base driver {driver} at {network.place_name(place)}", {driver: new_day})


def add_driver(verdict: Verdict, place: str, load: str | None = None) -> Change:
    network = verdict.network
    driver = new_driver(verdict)
    home = network.domiciles[place]
    events = events_to_move(verdict, load) if load else ()
    duty = Duty(home, events, blocked_for(verdict))
    start = min((each.eavl for each in network.loads.values()), default=network.settings.day_start)
    day = day_of(driver, duty, any_timing(duty, network, Wish(start)), network)

    label = f"Add driver {driver} at {network.place_name(place)}"
    if not load:
        return Change(label, {driver: day})
    return Change(f"{label} for load {load}", {**_days_without(verdict, load), driver: day})


def remove_driver(verdict: Verdict, driver: str) -> Change:
    return Change(f"Remove driver {driver}", {driver: None})


# Accepted findings and pins


def accept(verdict: Verdict, finding: Finding, note: str | None) -> Change:
    """Lets the finding stand. With no note, it counts again."""
    others = list(verdict.schedule.accepted) if verdict.schedule else []
    if finding.accepted_by in others:
        others.remove(finding.accepted_by)
    # An acceptance that names this finding, but covers none, has lapsed and goes too.
    in_use = {each.accepted_by for each in verdict.findings}
    others = [each for each in others if each in in_use or not finding.is_named_by(each)]
    if note is None:
        return Change("Count a finding again", accepted=tuple(others))
    return Change("Accept a finding", accepted=(*others, finding.acceptance(note.strip())))


def pin_driver(verdict: Verdict, driver: str) -> Change:
    """Pins the driver's day, or takes the pin out if it has one."""
    pins = verdict.pins._replace(drivers=verdict.pins.drivers ^ {driver})
    label = f"Pin driver {driver}" if driver in pins.drivers else f"Unpin driver {driver}"
    return Change(label, pins=pins)


def pin_load(verdict: Verdict, load: str) -> Change:
    """Pins the load to its driver, or takes the pin out if it has one."""
    pins = verdict.pins._replace(loads=verdict.pins.loads ^ {load})
    label = f"Pin load {load} to its driver" if load in pins.loads else f"Unpin load {load}"
    return Change(label, pins=pins)


def unpin_all(_: Verdict) -> Change:
    return Change("Take out all pins", pins=Pins())


def pinned_by_hand(before: Verdict, after: Verdict) -> Verdict:
    """The verdict from after an edit, with a pin on each day whose rows the edit has changed."""

    def is_edited(day: Day) -> bool:
        old = before.day_of.get(day.driver)
        return old is None or (old.day is not day and old.day.activities != day.activities)

    edited = {day.day.driver for day in after.days if is_edited(day.day)}
    if after.schedule is None or edited <= after.pins.drivers:
        return after
    pins = after.pins._replace(drivers=after.pins.drivers | edited)
    return replace(after, schedule=replace(after.schedule, pins=pins))


def then(verdict: Verdict, first: Change, second: Callable[[Verdict], Change]) -> Change:
    """Two changes as one, under the second's label."""
    later = second(apply(verdict, first))
    return replace(later, days={**first.days, **later.days})
