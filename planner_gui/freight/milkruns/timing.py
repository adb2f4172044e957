"""When each stop of a written plan happens. One with no start waits for its truck, window, shipment and door."""

import heapq
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from planner_gui.freight.milkruns.model import TOLERANCE, MilkRunCase, MilkRunStop, PartId
from planner_gui.model.clock import DAY
from planner_gui.model.network import Location

_LONGEST_WAIT = 2 * DAY  # for a door; a site that has none free by then is taken never to have one
_LOOK_AHEAD = _LONGEST_WAIT + DAY  # for closed hours and full doors, so that a stop after such a wait is covered

_PartAtPlace = tuple[PartId, str]


class TimedStop(NamedTuple):
    """A stop with its times."""

    stop: MilkRunStop
    arrives: float  # where there is no road, as if the drive took no time
    start: float
    done: float  # with the shipment itself
    end: float  # with the site's handling, after the last stop of a visit


class _Durations(NamedTuple):
    """How long a stop takes."""

    service: int  # the loading or unloading itself
    at_door: int  # with the site's handling, for the last stop of a visit


def timed_stops(case: MilkRunCase) -> dict[str, list[TimedStop]]:
    """The day of each truck."""
    return _Simulation(case).run()


class _Simulation:
    """Plays all trucks' stops through in the order of time, since trucks share doors and hand shipments over."""

    def __init__(self, case: MilkRunCase) -> None:
        self.case = case
        self.stops = case.stops or {}
        self.durations = {truck: _durations(case, stops) for truck, stops in self.stops.items()}
        self.days: dict[str, list[TimedStop]] = {truck: [] for truck in self.stops}  # as far as they are timed
        self.turns = self._written_turns()
        # When each part has been unloaded at each place; infinite until that stop is timed.
        self.unloaded_at = {(stop.part_id, stop.place): math.inf for stop in case.all_stops() if stop.unloads}
        self.waiting: dict[_PartAtPlace, list[str]] = {}  # the trucks that cannot go on until then
        # A heap of trucks: when to look at the next stop, a rank that breaks ties, and the truck.
        self.queue = [(0.0, rank, truck) for rank, truck in enumerate(self.stops)]

    def run(self) -> dict[str, list[TimedStop]]:
        while self.queue or self.waiting:
            if not self.queue:
                self._break_deadlock()
            now, rank, truck = heapq.heappop(self.queue)
            self._try_next_stop(now, rank, truck)
        return self.days

    def _written_turns(self) -> dict[str, list[tuple[int, int]]]:
        """By site, the times at a door of the stops whose start is written. They come before all others."""
        turns = defaultdict(list)
        for truck, stops in self.stops.items():
            for stop, durations in zip(stops, self.durations[truck], strict=True):
                if stop.start is not None and durations.at_door:
                    turns[stop.place].append((stop.start, stop.start + durations.at_door))
        return turns

    def _break_deadlock(self) -> None:
        """Each truck waits for what another brings. Those that were first to wait go on as if it were there."""
        awaited = next(iter(self.waiting))
        self.unloaded_at[awaited] = 0
        self.queue = [(0.0, 0, truck) for truck in sorted(self.waiting.pop(awaited))]

    def _try_next_stop(self, now: float, rank: int, truck: str) -> None:
        """Times the truck's next stop, or else has the truck wait for its shipment or for its turn in the queue."""
        day = self.days[truck]
        stop = self.stops[truck][len(day)]
        previous = day[-1] if day else None
        arrives = self._arrival(previous, stop)

        start: float | None = stop.start
        if start is None:
            available = self._available_from(stop)
            if available == math.inf:
                self.waiting.setdefault((stop.part_id, stop.place), []).append(truck)
                return
            start = max(arrives, available, stop.window.opens or 0)

        is_at_door = previous is not None and previous.stop.place == stop.place and previous.end == start
        if start > now and not is_at_door:  # doors go to those who come first
            heapq.heappush(self.queue, (start, rank, truck))
            return

        self._make_stop(stop, arrives, start)
        for released in self.waiting.pop((stop.part_id, stop.place), ()):
            heapq.heappush(self.queue, (now, rank, released))
        if len(day) < len(self.stops[truck]):
            heapq.heappush(self.queue, (now, rank, truck))

    def _arrival(self, previous: TimedStop | None, stop: MilkRunStop) -> float:
        if previous:
            leaves = previous.end
            travel_time = self.case.travel_time(previous.stop.place, stop.place)
        else:
            model = self.case.trucks[stop.truck]
            leaves = model.opens
            travel_time = self.case.travel_time(model.yard, stop.place)
        return leaves + travel_time if travel_time < math.inf else leaves

    def _available_from(self, stop: MilkRunStop) -> float:
        """When the stop's shipment is there. Only one that is loaded at a hub may have to be waited for."""
        if stop.unloads or stop.is_at_own_end:
            return 0
        return self.unloaded_at.get((stop.part_id, stop.place), 0)

    def _make_stop(self, stop: MilkRunStop, arrives: float, start: float) -> None:
        """Adds the stop to its truck's day: at its written start, or else at the first free door from `start` on."""
        day = self.days[stop.truck]
        service, at_door = self.durations[stop.truck][len(day)]
        if stop.start is None:
            site = self.case.network.locations[stop.place]
            start = _first_free_door(site, self.turns[stop.place], start, at_door)
            if at_door and site.docks:
                self.turns[stop.place].append((round(start), round(start) + at_door))
        day.append(TimedStop(stop=stop, arrives=arrives, start=start, done=start + service, end=start + at_door))
        if stop.unloads:
            self.unloaded_at[stop.part_id, stop.place] = start + service


def _durations(case: MilkRunCase, stops: Sequence[MilkRunStop]) -> list[_Durations]:
    next_places = [*(stop.place for stop in stops[1:]), None]
    durations = []
    for stop, next_place in zip(stops, next_places, strict=True):
        service = stop.shipment.service_time(stop.unloads, stop.amount)
        handling = 0 if next_place == stop.place else case.sites[stop.place].handling
        durations.append(_Durations(service, service + handling))
    return durations


def _first_free_door(site: Location, turns: Sequence[tuple[int, int]], ready: float, length: int) -> float:
    """When the site is first open with a door free for so long. `ready` if it never is; the rules then say so."""
    if site.hours.always and not site.docks:
        return ready
    since = math.floor(ready)
    until = since + _LOOK_AHEAD
    blocked = list(site.hours.closed(since, until))
    if length:
        not_yet_over = ((begins, ends) for begins, ends in turns if ends > since)
        blocked += site.docks.full(not_yet_over, since, until)

    start = math.ceil(ready - TOLERANCE)
    for blocked_from, blocked_until in sorted(blocked):
        if start + max(length, 1) <= blocked_from:
            break
        start = max(start, blocked_until)
    return start if start < since + _LONGEST_WAIT else ready
