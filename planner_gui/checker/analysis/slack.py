"""Fragility: how late a driver may leave each stop before some load is late.

A delay runs on through the day, and only waits take it up. At a relay it passes to the other driver.
"""

from typing import NamedTuple

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.handling import Handling
from planner_gui.checker.verdict import Verdict
from planner_gui.model.itinerary import Itinerary, itinerary_of


class Limit(NamedTuple):
    """How long a delay may be, and the load that a longer one makes late."""

    delay: int  # the longest that leaves every load on time; below 0 if one is late already
    load: str
    through: tuple[str, ...] = ()  # the drivers to whom the delay passes on its way to that load

    def after(self, waited: int) -> "Limit":
        """The limit for a delay that so much waiting takes up first."""
        return self._replace(delay=self.delay + waited)


class Departure(NamedTuple):
    """A driver's leaving a stop, and how late that may be."""

    place: str
    time: int
    row: int
    limit: Limit | None  # None if no load comes after it


class Slack(NamedTuple):
    """The room for delay in one driver's day."""

    day: CheckedDay
    departures: list[Departure]
    to_longest_day: int | None  # how much longer the day may get; None where it has no domicile

    @property
    def tightest(self) -> Departure | None:
        """The first stop at which the least delay makes a load late."""
        delays = {stop: stop.limit.delay for stop in self.departures if stop.limit}
        return min(delays, key=delays.__getitem__, default=None)


def slack_of(verdict: Verdict) -> list[Slack]:
    """For each day, in the order of the verdict."""
    limits = _DelayLimits(verdict)
    return [_slack(day, limits, verdict) for day in verdict.days]


class _DelayLimits:
    """The limit on a delay to the end of each handling, worked out from the last to end back to the first."""

    def __init__(self, verdict: Verdict) -> None:
        self.verdict = verdict
        self.itineraries = {day.day.driver: itinerary_of(day.day) for day in verdict.days}
        self._limits: dict[Handling, Limit] = {}
        handlings = [handling for own in verdict.handled.values() for handling in own]
        for handling in sorted(handlings, key=lambda handling: -handling.dropped):
            if limit := self._limit_of(handling):
                self._limits[handling] = limit

    def at(self, driver: str, time: int) -> Limit | None:
        """The tightest limit on a delay to this driver at this time."""
        itinerary = self.itineraries[driver]
        limits = [
            self._limits[handling].after(_waits(itinerary, time, handling.dropped))
            for handling in self.verdict.day_of[driver].handlings
            if handling.dropped > time and handling in self._limits
        ]
        return min(limits, default=None)

    def _limit_of(self, handling: Handling) -> Limit | None:
        network = self.verdict.network
        load = network.loads.get(handling.load or "")
        of_the_load = self.verdict.handled[handling.load]
        if load is None or handling is of_the_load[-1]:
            larr = load.larr if load else handling.last_row.larr
            if larr is None:
                return None
            carriers_label, _ = handling.first_row.label
            return Limit(larr - handling.dropped, handling.load or carriers_label or "?")

        onward = of_the_load[of_the_load.index(handling) + 1]
        if onward.driver == handling.driver:  # the delay runs on through the same day
            return None
        limit = self.at(onward.driver, onward.taken)
        if limit is None:
            return None
        spare = onward.taken - handling.dropped
        if handling.yard_time is None:
            spare -= network.settings.relay_margin
        return Limit(limit.delay + spare, limit.load, (onward.driver, *limit.through))


def _slack(day: CheckedDay, limits: _DelayLimits, verdict: Verdict) -> Slack:
    driver = day.day.driver
    legs = limits.itineraries[driver].legs
    departures = []
    # Yard work before the first leg is delayed by a late start of work, so that counts as a departure too.
    yard_work = [handling for handling in day.handlings if handling.yard_time is not None]
    before_legs = [spell for spell in yard_work if not legs or spell.dropped <= legs[0].departure]
    if before_legs:
        row = day.day.activities[0].row
        departures.append(Departure(before_legs[0].origin, day.start, row, limits.at(driver, day.start)))
    for leg in legs:
        row = leg.moves[0].first.row
        departures.append(Departure(leg.origin, leg.departure, row, limits.at(driver, leg.departure)))
    home = verdict.network.domiciles.get(day.home)
    to_longest_day = home.max_day - day.figures.day if home else None
    return Slack(day, departures, to_longest_day)


def _waits(itinerary: Itinerary, start: int, end: int) -> int:
    return sum(step.length for step in itinerary.steps if step.code == "WD" and start <= step.start < end)
