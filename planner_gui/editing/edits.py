"""What a dispatcher can do to a schedule. Each edit gives a Change, legal or not, with its days laid again."""

from collections.abc import Callable
from dataclasses import replace

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.duties.duty import Duty, segments_of
from planner_gui.duties.timing import Wish, any_timing
from planner_gui.editing.changes import CannotEdit, Change, apply, day_of, duty_of, gates_for, laid_again, new_driver
from planner_gui.editing.insertion import best_of, events_to_move, offer_of, positions
from planner_gui.model.clock import TimeStyle
from planner_gui.model.schedule import ACTIVITY_NAMES, Day, Pins


def _taken_off(verdict: Verdict, *loads: str, but: str | None = None) -> dict[str, Day | None]:
    drivers = {handling.driver for load in loads for handling in verdict.handled.get(load, ())} - {but}
    days = (verdict.day_of[driver] for driver in sorted(drivers))
    return {day.day.driver: laid_again(day, duty_of(day, verdict).without(*loads), verdict.network) for day in days}


def unplan(verdict: Verdict, load: str) -> Change:
    return Change(f"Take load {load} off the board", _taken_off(verdict, load))


def _placed(verdict: Verdict, day: CheckedDay, load: str, label: str, wanted: Callable[[Duty], bool]) -> Change:
    offer = offer_of(verdict, day, load, wanted)
    if offer is None:
        raise CannotEdit(f"Driver {day.day.driver}'s day has no such place for load {load}.")
    others = _taken_off(verdict, load, but=day.day.driver)
    return Change(label, {**others, day.day.driver: laid_again(day, offer.duty, verdict.network)})


def give(verdict: Verdict, load: str, driver: str, at: int | None = None) -> Change:
    """To its best position or, with `at`, to be taken at that point of the day, whatever it breaks."""
    day = verdict.day_of[driver]
    label = f"Give load {load} to driver {driver}"
    if at is None:
        return _placed(verdict, day, load, label, lambda _: True)
    hauls = {id(handling.first_row): handling for handling in day.handlings}
    earlier = 0
    for event in duty_of(day, verdict).without(load).events:
        handling = hauls[id(event.job.like)]
        start = handling.first_row.start
        end = handling.last_row.end
        earlier += at > (
            (start + 3 * end) // 4 if event.is_drop else start if event.job.yard is None else (start + end) // 2
        )
    return _placed(
        verdict,
        day,
        load,
        label,
        lambda duty: duty.events[earlier].job.load == load and load not in Duty(duty.home, duty.events[:earlier]).loads,
    )


def _partners(duty: Duty, load: str, verdict: Verdict) -> set[str | None]:
    legs = ([job.load for job in piece.jobs] for piece in segments_of(duty, verdict.network)[0])
    return {other for aboard in legs if load in aboard for other in aboard if other != load}


def driver_of(verdict: Verdict, load: str) -> CheckedDay:
    if load not in verdict.handled:
        raise CannotEdit(f"No driver has load {load}.")
    return verdict.day_of[verdict.handled[load][-1].driver]


def pair(verdict: Verdict, load: str, other: str) -> Change:
    """Hooks `other` behind `load`, on the driver who has `load`."""
    label = f"Pair load {other} with load {load}"
    return _placed(
        verdict, driver_of(verdict, load), other, label, lambda duty: load in _partners(duty, other, verdict)
    )


def unpair(verdict: Verdict, load: str) -> Change:
    day = driver_of(verdict, load)
    if not _partners(duty_of(day, verdict), load, verdict):
        raise CannotEdit(f"Load {load} is in no double.")
    return _placed(verdict, day, load, f"Pull load {load} as a single", lambda duty: not _partners(duty, load, verdict))


def swap(verdict: Verdict, load: str, other: str) -> Change:
    """On one driver the two trade places. Between two, each goes to its best position on the other's day."""
    network = verdict.network
    label = f"Swap loads {load} and {other}"
    mine = driver_of(verdict, load)
    theirs = driver_of(verdict, other) if other in verdict.handled else None
    days = _taken_off(verdict, load, other)
    if mine is theirs:
        order = duty_of(mine, verdict).loads
        first, second = sorted((load, other), key=order.index)
        bare = duty_of(mine, verdict).without(load, other)
        both = (
            duty
            for one in positions(bare, events_to_move(verdict, first))
            for duty in positions(one, events_to_move(verdict, second))
        )
        wanted = [{load: other, other: load}.get(name, name) for name in order]
        moves = [(mine, (duty for duty in both if duty.loads == wanted))]
    else:
        trades = [(mine, other)] + ([(theirs, load)] if theirs else [])
        moves = [
            (
                day,
                (duty for duty in positions(duty_of(day, verdict).without(load, other), events_to_move(verdict, name))),
            )
            for day, name in trades
        ]
    for day, duties in moves:
        offer = best_of(duties, network, Wish(day.start))
        if offer is None:
            raise CannotEdit(f"Loads {load} and {other} cannot trade places.")
        days[day.day.driver] = laid_again(day, offer.duty, network)
    return Change(label, days)


def retime(verdict: Verdict, driver: str) -> Change:
    day = verdict.day_of[driver]
    return Change(f"Retime driver {driver}'s day", {driver: laid_again(day, duty_of(day, verdict), verdict.network)})


def start_at(verdict: Verdict, driver: str, time: int) -> Change:
    day = verdict.day_of[driver]
    time = max(0, time)
    new = laid_again(day, duty_of(day, verdict), verdict.network, Wish(time, holds_start=True))
    return Change(f"Start driver {driver} at {TimeStyle.CLOCK.moment(time)}", {driver: new})


def move_break(verdict: Verdict, driver: str, code: str, time: int) -> Change:
    day = verdict.day_of[driver]
    network = verdict.network
    if not any(rest.code == code for pattern in network.break_patterns for rest in pattern.breaks):
        raise CannotEdit(f"No row of Breaks has a {ACTIVITY_NAMES[code]}.")
    new = laid_again(day, duty_of(day, verdict), network, Wish(day.start, True, (code, time)))
    return Change(f"Move driver {driver}'s {ACTIVITY_NAMES[code]}", {driver: new})


def change_domicile(verdict: Verdict, driver: str, place: str) -> Change:
    day = verdict.day_of[driver]
    network = verdict.network
    new = laid_again(day, duty_of(day, verdict)._replace(home=network.domiciles[place]), network)
    return Change(f"Base driver {driver} at {network.place_name(place)}", {driver: new})


def add_driver(verdict: Verdict, place: str, load: str | None = None) -> Change:
    network = verdict.network
    driver = new_driver(verdict)
    duty = Duty(network.domiciles[place], events_to_move(verdict, load) if load else (), gates_for(verdict))
    start = min((each.eavl for each in network.loads.values()), default=network.settings.day_start)
    day = day_of(driver, duty, any_timing(duty, network, Wish(start)), network)
    label = f"Add driver {driver} at {network.place_name(place)}" + (f" for load {load}" if load else "")
    return Change(label, {**(_taken_off(verdict, load) if load else {}), driver: day})


def remove_driver(verdict: Verdict, driver: str) -> Change:
    return Change(f"Remove driver {driver}", {driver: None})


def accept(verdict: Verdict, finding: Finding, note: str | None) -> Change:
    """With no note, the finding counts again."""
    others = list(verdict.schedule.accepted if verdict.schedule else ())
    if finding.accepted_by in others:
        others.remove(finding.accepted_by)
    in_use = {each.accepted_by for each in verdict.findings}
    others = [each for each in others if each in in_use or not finding.is_named_by(each)]  # without one that has lapsed
    if note is None:
        return Change("Count a finding again", accepted=tuple(others))
    return Change("Accept a finding", accepted=(*others, finding.acceptance(note.strip())))


def pin_driver(verdict: Verdict, driver: str) -> Change:
    """Or takes the pin out."""
    pins = verdict.pins._replace(drivers=verdict.pins.drivers ^ {driver})
    return Change(f"{'Pin' if driver in pins.drivers else 'Unpin'} driver {driver}", pins=pins)


def pin_load(verdict: Verdict, load: str) -> Change:
    pins = verdict.pins._replace(loads=verdict.pins.loads ^ {load})
    return Change(f"Pin load {load} to its driver" if load in pins.loads else f"Unpin load {load}", pins=pins)


def unpin_all(_: Verdict) -> Change:
    return Change("Take out all pins", pins=Pins())


def pinned_by_hand(before: Verdict, after: Verdict) -> Verdict:
    """Pins the days whose rows differ."""
    edited = {
        day.day.driver
        for day in after.days
        if (old := before.day_of.get(day.day.driver)) is None
        or (old.day is not day.day and old.day.activities != day.day.activities)
    }
    if after.schedule is None or edited <= after.pins.drivers:
        return after
    return replace(
        after, schedule=replace(after.schedule, pins=after.pins._replace(drivers=after.pins.drivers | edited))
    )


def then(verdict: Verdict, first: Change, second: Callable[[Verdict], Change]) -> Change:
    """Two changes as one, under the second's label."""
    later = second(apply(verdict, first))
    return replace(later, days={**first.days, **later.days})
