"""Sites: opening hours, the equipment that they take, and their doors."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from planner_gui.checker.findings import Finding
from planner_gui.model.clock import DAY
from planner_gui.model.hours import Docks, Hours, Period
from planner_gui.model.itinerary import Itinerary, Leg, Stop
from planner_gui.model.network import Location, Network
from planner_gui.model.schedule import ACTIVITY_NAMES, Day, turns_of
from planner_gui.model.wording import At, Span, counted, say


class Turn(NamedTuple):
    """One driver's time at a door of some site. Turns sort in the order in which they come."""

    start: int
    end: int
    driver: str
    row: int

    @property
    def period(self) -> Period:
        return self.start, self.end


class DoorShortage(NamedTuple):
    """A turn that finds no door, and how things stand when it first does."""

    turn: Turn
    time: int
    doors: int
    wanted: int


def missed_limit(hours: Hours, start: int, end: int) -> tuple[At, At]:
    """For work outside the hours: the closing time and its end, or the next opening and its start if that is nearer."""
    closes = hours.opened(start) + hours.length
    opens = hours.opened(start) + DAY
    if end - closes <= opens - start:
        return At(closes), At(end)
    return At(opens), At(start)


def closed_site(
    network: Network, place: str, driver: str, what: str, start: int, end: int, row: int
) -> Iterator[Finding]:
    """A finding if the site is not open for all of the work. `what` is its name in the sentence."""
    hours = network.locations[place].hours
    if hours.holds(start, end):
        return
    limit, time = missed_limit(hours, start, end)
    if time < limit:
        template = "{} {}'s {} starts at {}, {} before {} opens at {}."
    else:
        template = "{} {}'s {} ends at {}, {} after {} closes at {}."
    actor = network.settings.actor.title()
    sentence = say(template, actor, driver, what, time, Span(abs(time - limit)), network.place_name(place), limit)
    yield Finding("site.closed", sentence, driver, row, expected=limit, actual=time)


def check_hours(itinerary: Itinerary, network: Network) -> Iterator[Finding]:
    """One finding at most for each stop: that of the work which misses the hours by most."""
    driver = itinerary.day.driver
    for stop in itinerary.stops:
        site = network.locations.get(stop.place)
        if site is None or site.hours.always:
            continue
        misses: list[Finding] = []
        for step in stop.steps:
            is_yard_work = step.first.is_yard_work
            what = "yard work" if is_yard_work else ACTIVITY_NAMES[step.code]
            if step.length and (is_yard_work or step.code in ("TA", "WA")):
                misses += closed_site(network, site.id, driver, what, step.start, step.end, step.first.row)
        if misses:
            yield max(misses, key=lambda finding: finding.off_by or 0)


def check_equipment(itinerary: Itinerary, network: Network) -> Iterator[Finding]:
    driver = itinerary.day.driver
    for index, stop in enumerate(itinerary.stops):
        site = network.locations.get(stop.place)
        if site is None or not (site.no_doubles or site.no_trailers):
            continue
        legs_in_and_out = itinerary.legs[max(0, index - 1) : index + 1]
        doubles = [leg for leg in legs_in_and_out if leg.configuration == 2]
        if site.no_doubles and doubles:
            sentence = say(
                "Driver {} has a double at {}, which is closed to doubles.", driver, network.place_name(site.id)
            )
            yield Finding("site.doubles", sentence, driver, doubles[0].trailers[1].row, expected=1, actual=2)
        yield from _check_trailer_types(driver, site, stop, legs_in_and_out, network)


def _check_trailer_types(
    driver: str, site: Location, stop: Stop, legs: list[Leg], network: Network
) -> Iterator[Finding]:
    """One finding for each barred load that comes, goes or is worked on, at its last such row."""
    rows = [row for leg in legs for row in leg.trailers]
    rows += [step.first for step in stop.steps if step.first.is_yard_work]
    last_rows = {row.load: row for row in rows}
    for name, row in last_rows.items():
        load = network.loads.get(name) if name else None
        if load and load.trailer in site.no_trailers:
            template = "Driver {} has load {} at {}, which is closed to trailer type {}."
            sentence = say(template, driver, name, network.place_name(site.id), load.trailer)
            yield Finding("site.trailer", sentence, driver, row.row, load=name)


def turns_by_place(days: Iterable[Day]) -> dict[str, list[Turn]]:
    turns: dict[str, list[Turn]] = defaultdict(list)
    for day in days:
        for place, start, end, row in turns_of(day.activities):
            turns[place].append(Turn(start, end, day.driver, row))
    return dict(turns)


def crowded(docks: Docks, turns: list[Turn]) -> Iterator[DoorShortage]:
    """Each turn at one site that finds no door, once. Those who came first have the doors."""
    turns = sorted(turns)
    last_end = max(turn.end for turn in turns)
    blamed: set[Turn] = set()
    for stretch in docks.stretches((turn.period for turn in turns), turns[0].start, last_end):
        if not stretch.is_over:
            continue
        doors = stretch.doors or 0
        present = [turn for turn in turns if turn.start <= stretch.start < turn.end and turn not in blamed]
        for turn in present[doors:]:
            blamed.add(turn)
            yield DoorShortage(turn, time=stretch.start, doors=doors, wanted=stretch.used)


def check_docks(turns: Mapping[str, list[Turn]], network: Network) -> Iterator[Finding]:
    actor = network.settings.actor.title()
    for place, docks in network.docked.items():
        if place not in turns:
            continue
        name = network.place_name(place)
        for turn, time, doors, wanted in crowded(docks, turns[place]):
            template = "{} {} finds no door at {} at {}: it has {} then, and {} at once."
            demand = "1 is wanted" if wanted == 1 else f"{wanted} are wanted"
            sentence = say(template, actor, turn.driver, name, At(time), counted(doors, "door"), demand)
            yield Finding("dock.capacity", sentence, turn.driver, turn.row, expected=doors, actual=wanted, place=place)
