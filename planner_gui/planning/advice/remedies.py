"""The smallest changes to the data that would let one load into a schedule."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from planner_gui.checker.verdict import Verdict, check
from planner_gui.duties.duty import Duty, events_of
from planner_gui.duties.timing import Timing, Wish, legal_timing
from planner_gui.editing import edits
from planner_gui.editing.changes import Change, apply, blocked_for, day_of, duty_of, new_driver
from planner_gui.editing.fixes import left_alone, with_room
from planner_gui.editing.insertion import out_of_reach, positions
from planner_gui.editing.relay_points import long_relays
from planner_gui.editing.trials import trials
from planner_gui.model.amendment_kinds import amended, in_words
from planner_gui.model.clock import HOUR
from planner_gui.model.network import Domicile, Load
from planner_gui.model.scenario import Amendment
from planner_gui.model.wording import Sentence, listed, say
from planner_gui.planning.advice.suggestions import Suggestion

_LONGEST_EXTENSION = 12 * HOUR  # of a window or a day
_NEAREST_DOMICILES = 3  # whose longest day is extended

Lever = Callable[[int], Amendment]  # gives the amendment that extends one limit by so many seconds
Placement = Callable[[Verdict], Change]  # an edit that puts the load on a day


class RemedyFinder:
    """Tries out changes that might let one load into a schedule, while the other loads stay on their days."""

    def __init__(self, verdict: Verdict, load: Load) -> None:
        self._verdict = verdict
        self._network = verdict.network
        self._load = load
        # An existing day matters only where no driver can be added for the load alone.
        self._full_domiciles = self._network.domiciles.keys() - set(with_room(verdict))
        untouchable = left_alone(verdict)
        self._days = [
            day for day in verdict.days if day.home in self._full_domiciles and day.day.driver not in untouchable
        ]

    def small_amendments(self) -> Iterator[list[Amendment]]:
        """Sets of amendments that each make room for the load, the smallest first."""
        homes = sorted(self._network.domiciles.values(), key=self._way_to_load)
        longer_days = [partial(_longer_day, home) for home in homes[:_NEAREST_DOMICILES]]
        extensions = self._least_extensions([self._arrive_later, self._ready_earlier, *longer_days])
        for amendment in extensions:
            yield [amendment]
        if one_more := self._one_more_driver(homes) or self._one_more_door():
            yield [one_more]
        elif not extensions and (both := self._later_and_longer(longer_days)):
            yield both

    def with_amendments(self, amendments: Sequence[Amendment]) -> Suggestion | None:
        """The best legal way to place the load under these amendments, if the checker finds any."""
        placements = self._placements(amendments)
        if not placements:
            return None
        before = check(amended(self._network, amendments), self._verdict.schedule, self._verdict)
        tried = trials(before, [partial(placement, before) for placement in placements])
        best = next((trial for trial in tried if not trial.faults), None)
        if best is None:
            return None
        if amendments:
            clauses = [in_words(amendment, self._network) for amendment in amendments]
        else:
            clauses = [say("{}", best.change.label)]
        template = "; ".join("{}" for _ in clauses)
        return self._suggestion(say(template, *clauses), amendments, best.verdict)

    def with_relay(self) -> Suggestion | None:
        """The first relay that leaves fewer errors, with a new driver for each leg."""
        for legs in long_relays(self._load, self._network):
            after = self._verdict
            for leg in legs:
                after = _with_driver_for(leg, after)
            if after.errors < self._verdict.errors:
                places = listed([self._network.place_name(leg.origin) for leg in legs[1:]])
                return self._suggestion(say("Relay it at {}", places), (), after)
        return None

    def with_new_domicile(self) -> Suggestion | None:
        """A domicile at either end of the load. It needs another to take its work rules from."""
        domiciles = self._network.domiciles
        if not domiciles:
            return None
        for place in (self._load.origin, self._load.destination):
            if place not in domiciles and (remedy := self.with_amendments([Amendment("openDomicile", place)])):
                return remedy
        return None

    def _suggestion(self, what: Sentence, amendments: Sequence[Amendment], after: Verdict) -> Suggestion:
        name = f"Load {self._load.id} let in"
        return Suggestion(name=name, what=what, amendments=tuple(amendments), verdict=after, against=self._verdict)

    def _way_to_load(self, home: Domicile) -> tuple[float, float]:
        """The time and the miles with one trailer."""
        return self._network.roads.quickest(home.location, self._load.origin, trailers=1) or (math.inf, math.inf)

    def _arrive_later(self, seconds: int) -> Amendment:
        return Amendment("arriveLater", self._load.id, seconds)

    def _ready_earlier(self, seconds: int) -> Amendment:
        return Amendment("readyEarlier", self._load.id, seconds)

    def _least_extensions(self, extensions: Sequence[Lever]) -> list[Amendment]:
        """For each kind of amendment, the least extension that is enough by itself. The least of all comes first."""
        enough = []
        for extension in extensions:
            seconds = self._least_seconds(extension)
            if seconds is not None:
                enough.append((seconds, extension(seconds)))
        by_kind: dict[str, Amendment] = {}
        for _, amendment in sorted(enough, key=lambda entry: entry[0]):
            by_kind.setdefault(amendment.change, amendment)
        return list(by_kind.values())

    def _one_more_driver(self, homes: Sequence[Domicile]) -> Amendment | None:
        for home in homes:
            if home.location in self._full_domiciles:
                num_drivers = len(self._verdict.by_home.get(home.location, ()))
                amendment = Amendment("maxDr", home.location, num_drivers + 1)
                if self._placements([amendment]):
                    return amendment
        return None

    def _one_more_door(self) -> Amendment | None:
        for place in dict.fromkeys((self._load.origin, self._load.destination)):
            amendment = Amendment("moreDocks", place, 1)
            if place in self._network.docked and self._placements([amendment]):
                return amendment
        return None

    def _later_and_longer(self, longer_days: Sequence[Lever]) -> list[Amendment] | None:
        """Where neither is enough by itself: the least later arrival, and then the least longer day to go with it."""
        for longer_day in longer_days:
            seconds_later = self._least_seconds(self._arrive_later, besides=[longer_day(_LONGEST_EXTENSION)])
            if seconds_later is not None:
                later = self._arrive_later(seconds_later)
                seconds_longer = self._least_seconds(longer_day, besides=[later])
                return [later, longer_day(seconds_longer or 0)]
        return None

    def _least_seconds(self, extension: Lever, besides: Sequence[Amendment] = ()) -> int | None:
        """By bisection, the least extension in whole ticks that makes room for the load, besides other amendments."""

        def is_enough(seconds: int) -> bool:
            return bool(self._placements([*besides, extension(seconds)]))

        if not is_enough(_LONGEST_EXTENSION):
            return None
        tick = self._network.settings.unit.tick
        too_few = -1
        enough = _LONGEST_EXTENSION // tick
        while enough - too_few > 1:
            middle = (too_few + enough) // 2
            if is_enough(middle * tick):
                enough = middle
            else:
                too_few = middle
        return enough * tick

    def _placements(self, amendments: Sequence[Amendment]) -> list[Placement]:
        """The edits that put the load on a legal day under these amendments: with a new driver, or else an old one."""
        network = amended(self._network, amendments)
        verdict = replace(self._verdict, network=network)
        load = network.loads[self._load.id]
        events = events_of(load, network)

        def is_legal(duty: Duty) -> bool:
            return isinstance(legal_timing(duty, network, Wish()), Timing)

        new_drivers: list[Placement] = []
        for place in with_room(verdict):
            if is_legal(Duty(network.domiciles[place], events, blocked_for(verdict))):
                new_drivers.append(partial(edits.add_driver, place=place, load=load.id))
        if new_drivers:
            return new_drivers
        for day in self._days:
            if out_of_reach(verdict, day, load.id):
                continue
            if any(is_legal(duty) for duty in positions(duty_of(day, verdict), events)):
                return [partial(edits.give, load=load.id, driver=day.day.driver)]
        return []


def _longer_day(home: Domicile, seconds: int) -> Amendment:
    return Amendment("maxDay", home.location, home.max_day + seconds)


def _with_driver_for(leg: Load, verdict: Verdict) -> Verdict:
    """Adds the cheapest legal day that has only this leg of a relay. Where there is none, nothing changes."""
    network = verdict.network
    timings = []
    for place in with_room(verdict):
        duty = Duty(network.domiciles[place], events_of(leg, network), blocked_for(verdict))
        timing = legal_timing(duty, network, Wish())
        if isinstance(timing, Timing):
            timings.append((timing, duty))
    if not timings:
        return verdict
    timing, duty = min(timings, key=lambda entry: entry[0].cost)
    driver = new_driver(verdict)
    return apply(verdict, Change("", {driver: day_of(driver, duty, timing, network)}))
