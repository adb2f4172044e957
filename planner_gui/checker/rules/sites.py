"""Sites: opening hours, the equipment that they take, and their doors."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from planner_gui.checker.findings import Finding
from planner_gui.model.clock import DAY
from planner_gui.model.hours import Docks, Hours
from planner_gui.model.itinerary import Itinerary
from planner_gui.model.network import Network
from planner_gui.model.schedule import ACTIVITY_NAMES, Day, turns_of
from planner_gui.model.wording import At, Span, counted, say


class Turn(NamedTuple):
    start: int
    end: int
    driver: str
    row: int


def outside(hours: Hours, start: int, end: int) -> tuple[At, At]:
    """For a time that the hours do not hold: the limit that it misses by less, and its own start or end."""
    closes = hours.opened(start) + hours.length
    opens = hours.opened(start) + DAY
    return (At(closes), At(end)) if end - closes <= opens - start else (At(opens), At(start))


def closed_site(
    network: Network, place: str, driver: str, what: str, start: int, end: int, row: int
) -> Iterator[Finding]:
    site = network.locations[place]
    if not site.hours.holds(start, end):
        limit, time = outside(site.hours, start, end)
        how = "starts at {}, {} before {} opens at {}." if time < limit else "ends at {}, {} after {} closes at {}."
        values = (
            network.settings.actor.title(),
            driver,
            what,
            time,
            Span(abs(time - limit)),
            network.place_name(place),
            limit,
        )
        yield Finding("site.closed", say("{} {}'s {} " + how, *values), driver, row, limit, time)


def check_hours(itinerary: Itinerary, network: Network) -> Iterator[Finding]:
    driver = itinerary.day.driver
    for stop in itinerary.stops:
        place = network.locations.get(stop.place)
        if place is None or place.hours.always:
            continue
        work = [(s, "yard work" if s.first.is_yard_work else ACTIVITY_NAMES[s.code]) for s in stop.steps]
        misses = [
            finding
            for step, what in work
            if step.length and (step.code in ("TA", "WA") or step.first.is_yard_work)
            for finding in closed_site(network, place.id, driver, what, step.start, step.end, step.first.row)
        ]
        if misses:
            yield max(misses, key=lambda finding: finding.off_by or 0)


def check_equipment(itinerary: Itinerary, network: Network) -> Iterator[Finding]:
    driver = itinerary.day.driver
    legs = itinerary.legs
    for index, stop in enumerate(itinerary.stops):
        place = network.locations.get(stop.place)
        if place is None or not (place.no_doubles or place.no_trailers):
            continue
        near = legs[max(0, index - 1) : index + 1]
        name = network.place_name(place.id)
        for leg in [leg for leg in near if place.no_doubles and leg.configuration == 2][:1]:
            sentence = say("Driver {} has a double at {}, which is closed to doubles.", driver, name)
            yield Finding("site.doubles", sentence, driver, leg.trailers[1].row, 1, 2)
        rows = [*(row for leg in near for row in leg.trailers), *(s.first for s in stop.steps if s.first.is_yard_work)]
        for row in {row.load: row for row in rows if network.types_of([row.load]) & place.no_trailers}.values():
            template = "Driver {} has load {} at {}, which is closed to trailer type {}."
            sentence = say(template, driver, row.load, name, network.loads[row.load or ""].trailer)
            yield Finding("site.trailer", sentence, driver, row.row, load=row.load)


def turns_by_place(days: Iterable[Day]) -> dict[str, list[Turn]]:
    turns: dict[str, list[Turn]] = defaultdict(list)
    for day in days:
        for place, start, end, row in turns_of(day.activities):
            turns[place].append(Turn(start, end, day.driver, row))
    return dict(turns)


def crowded(docks: Docks, turns: list[Turn]) -> Iterator[tuple[Turn, int, int, int]]:
    """Each turn that finds no door, with the time, the doors and their users. Those who came first have the doors."""
    turns = sorted(turns)
    blamed = set[Turn]()
    for stretch in docks.stretches((turn[:2] for turn in turns), turns[0].start, max(turn.end for turn in turns)):
        if stretch.is_over:
            present = [turn for turn in turns if turn.start <= stretch.start < turn.end and turn not in blamed]
            for turn in present[stretch.doors :]:
                blamed.add(turn)
                yield turn, stretch.start, stretch.doors or 0, stretch.used


def check_docks(turns: Mapping[str, list[Turn]], network: Network) -> Iterator[Finding]:
    who = network.settings.actor.title()
    for place, docks in network.docked.items():
        for turn, time, doors, used in crowded(docks, turns[place]) if place in turns else ():
            template = "{} {} finds no door at {} at {}: it has {} then, and {} at once."
            wanted = "1 is wanted" if used == 1 else f"{used} are wanted"
            sentence = say(
                template, who, turn.driver, network.place_name(place), At(time), counted(doors, "door"), wanted
            )
            yield Finding("dock.capacity", sentence, turn.driver, turn.row, doors, used, place=place)
