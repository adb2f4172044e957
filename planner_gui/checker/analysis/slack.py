"""Fragility: how late a driver may leave each stop before some load is late.

A delay runs on through the day, and only waits take it up. At a relay it passes to the other driver.
"""

from typing import NamedTuple

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.handling import Handling
from planner_gui.checker.verdict import Verdict
from planner_gui.model.itinerary import Itinerary, itinerary_of


class Limit(NamedTuple):
    delay: int  # the longest that leaves every load on time; below 0 if one is late already
    load: str
    through: tuple[str, ...] = ()  # the drivers to whom the delay passes on its way to that load

    def after(self, waited: int) -> "Limit":
        return self._replace(delay=self.delay + waited)


class Departure(NamedTuple):
    place: str
    time: int
    row: int
    limit: Limit | None  # None if no load comes after it


class Slack(NamedTuple):
    day: CheckedDay
    departures: list[Departure]
    to_longest_day: int | None

    @property
    def tightest(self) -> Departure | None:
        """The first stop at which the least delay makes a load late."""
        return min(
            (stop for stop in self.departures if stop.limit),
            key=lambda s: s.limit.delay if s.limit else 0,
            default=None,
        )


def slack_of(verdict: Verdict) -> list[Slack]:
    network = verdict.network
    margin = verdict.network.settings.relay_margin
    itineraries = {day.day.driver: itinerary_of(day.day) for day in verdict.days}
    limits: dict[Handling, Limit] = {}  # for a delay to the end of the handling

    def ahead(driver: str, time: int) -> Limit | None:
        """For a delay to this driver at this time."""
        later = (part for part in verdict.day_of[driver].handlings if part.dropped > time and part in limits)
        return min(
            (limits[part].after(_waits(itineraries[driver], time, part.dropped)) for part in later), default=None
        )

    everything = [(part, parts) for load, parts in verdict.handled.items() for part in parts]
    for part, parts in sorted(everything, key=lambda entry: -entry[0].dropped):
        load = network.loads.get(part.load or "")
        onward = parts[parts.index(part) + 1] if load and part is not parts[-1] else None
        larr = load.larr if load else part.last_row.larr
        if onward is None and larr is not None:
            limits[part] = Limit(larr - part.dropped, part.load or part.first_row.label[0] or "?")
        elif onward and onward.driver != part.driver and (limit := ahead(onward.driver, onward.taken)):
            spare = onward.taken - part.dropped - (margin if part.yard_time is None else 0)
            limits[part] = Limit(limit.delay + spare, limit.load, (onward.driver, *limit.through))
    result = []
    for day in verdict.days:
        driver = day.day.driver
        home = network.domiciles.get(day.home)
        legs = itineraries[driver].legs
        stops = [
            Departure(leg.origin, leg.departure, leg.moves[0].first.row, ahead(driver, leg.departure)) for leg in legs
        ]
        if first := next(
            (p for p in day.handlings if p.yard_time is not None and (not legs or p.dropped <= legs[0].departure)), None
        ):
            stops.insert(0, Departure(first.origin, day.start, day.day.activities[0].row, ahead(driver, day.start)))
        result.append(Slack(day, stops, home.max_day - day.figures.day if home else None))
    return result


def _waits(itinerary: Itinerary, start: int, end: int) -> int:
    return sum(step.length for step in itinerary.steps if step.code == "WD" and start <= step.start < end)
