"""Puts the required loads on a list of legs that names none.

Each load gets a run of legs from its origin to its destination. One that finds no room takes the place of another,
which is placed again in its turn: augmenting paths, as in bipartite matching. It is not exact, and finds no relays.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from planner_gui.model.clock import DAY, HOUR
from planner_gui.model.itinerary import steps_of
from planner_gui.model.network import Load, Network
from planner_gui.model.schedule import Activity, Day
from planner_gui.model.wrapping import misfit, moved

_MOST_LEGS = 6  # of one load
_LONGEST_CHAIN = 6  # of loads that give way to each other
_MOST_LATENESS = 3 * HOUR  # a load that fits no leg better than this is missing, and not late


class _Ride(NamedTuple):
    day: int
    first: int  # legs
    last: int
    misfit: int  # by how much it misses the window, before any turn


def put_loads_on_legs(days: Sequence[Day], network: Network, may_move: bool, has_codes: bool) -> tuple[Day, ...]:
    """With `has_codes`, the list says which legs have no trailer. With `may_move`, a day may be on day 2."""
    by_lane: dict[tuple[str, str], list[Load]] = defaultdict(list)
    for load in network.loads.values():
        if load.hauled:
            by_lane[load.origin, load.destination].append(load)

    def rides_of(number: int, day: Day) -> Iterator[tuple[Load, _Ride]]:
        legs = _legs(day)
        for first, leg in enumerate(legs):
            for last, other in enumerate(legs[first : first + _MOST_LEGS], first):
                if has_codes and other.code == "TO":
                    break
                for load in by_lane.get((leg.origin, other.destination), ()):
                    if (by := misfit(leg.start, other.end, load.eavl, load.larr)) <= _MOST_LATENESS:
                        yield load, _Ride(number, first, last, by)

    def fit(day: Day) -> tuple[int, bool]:
        return sum(not ride.misfit for _, ride in rides_of(0, day)), day.activities[
            0
        ].start >= network.settings.day_start

    days = [max((day, moved(day, DAY)), key=fit) if may_move else day for day in days]
    rides: dict[Load, list[_Ride]] = defaultdict(list)
    for number, day in enumerate(days):
        for load, ride in rides_of(number, day):
            rides[load].append(ride)
    matching = _Matching([_legs(day) for day in days], rides, network)
    matching.solve()
    return tuple(_with_loads(day, aboard, has_codes) for day, aboard in zip(days, matching.aboard, strict=True))


def _legs(day: Day) -> list[Activity]:
    return [step.first for step in steps_of(day.activities) if step.is_move]


def _with_loads(day: Day, aboard: list[list[Load]], has_codes: bool) -> Day:
    rows: list[Activity] = []
    legs = iter(aboard)
    for step in steps_of(day.activities):
        loads = next(legs) if step.is_move else []
        for position, load in enumerate(loads):
            rows.append(step.rows[min(position, len(step.rows) - 1)]._replace(load=load.id))
        if not loads:
            rows.append(step.first._replace(code="TO") if step.is_move and not has_codes else step.first)
    return replace(day, activities=tuple(rows))


class _Matching:
    def __init__(self, legs: list[list[Activity]], rides: dict[Load, list[_Ride]], network: Network) -> None:
        self.legs = legs
        self.network = network
        self.rides = {load: sorted(own, key=lambda r: (r.misfit, r.last - r.first)) for load, own in rides.items()}
        self.aboard: list[list[list[Load]]] = [[[] for _ in own] for own in legs]
        self.ride_of: dict[Load, _Ride] = {}

    def solve(self) -> None:
        for load in sorted(self.rides, key=lambda load: len(self.rides[load])):
            self._place(load, {load}, _LONGEST_CHAIN)
        for load in [load for load in self.rides if load not in self.ride_of]:
            if not self._place(load, {load}, _LONGEST_CHAIN):
                self._place_with_faults(load)

    def _place(self, load: Load, tried: set[Load], depth: int) -> bool:
        rides = [ride for ride in self.rides[load] if not ride.misfit]
        if any(self._try(load, ride) for ride in sorted(rides, key=self._crowding)):
            return True
        for ride in rides if depth else ():
            near = self.aboard[ride.day][max(0, ride.first - 1) : ride.last + 2]
            for other in dict.fromkeys(other for leg in near for other in leg if other not in tried):
                if other not in self.ride_of or self.ride_of[other].day != ride.day:
                    continue
                old = self._take_off(other)
                if self._try(load, ride):
                    tried.add(other)
                    if self._place(other, tried, depth - 1):
                        return True
                    self._take_off(load)
                self._put_on(other, old)
        return False

    def _crowding(self, ride: _Ride) -> tuple[int, int]:
        """Few legs first, and then those that are empty so far."""
        legs = self.aboard[ride.day][ride.first : ride.last + 1]
        return len(legs), sum(map(len, legs))

    def _place_with_faults(self, load: Load) -> None:
        """On legs that are empty, so that the checker says what does not fit."""
        for ride in self.rides[load]:
            if not any(self.aboard[ride.day][ride.first : ride.last + 1]):
                self._put_on(load, ride)
                return

    def _try(self, load: Load, ride: _Ride) -> bool:
        for others in self.aboard[ride.day][ride.first : ride.last + 1]:
            if len(others) > 1 or (others and not all(map(self.network.can_double, (load, *others)))):
                return False
        before = self._faults(ride)
        self._put_on(load, ride)
        if self._faults(ride) <= before:
            return True
        self._take_off(load)
        return False

    def _put_on(self, load: Load, ride: _Ride) -> None:
        self.ride_of[load] = ride
        for leg in self.aboard[ride.day][ride.first : ride.last + 1]:
            leg.append(load)

    def _take_off(self, load: Load) -> _Ride:
        ride = self.ride_of.pop(load)
        for leg in self.aboard[ride.day][ride.first : ride.last + 1]:
            leg.remove(load)
        return ride

    def _faults(self, ride: _Ride) -> int:
        """On the ride's legs: turns that do not fit their stops, windows that are missed, and roads too slow."""
        legs, aboard, faults = self.legs[ride.day], self.aboard[ride.day], 0
        for number in range(ride.first, min(ride.last + 2, len(legs))):
            taken = legs[number].start - self._time_out(ride.day, number)
            faults += number > 0 and taken < legs[number - 1].end + self._time_in(ride.day, number - 1)
            if number > ride.last:
                break
            leg, loads = legs[number], aboard[number]
            dropped = leg.end + self._time_in(ride.day, number)
            faults += sum(self.ride_of[load].first == number and taken < load.eavl for load in loads)
            faults += sum(self.ride_of[load].last == number and dropped > load.larr for load in loads)
            way = self.network.roads.quickest(leg.origin, leg.destination, len(loads))
            faults += len(loads) > 1 and bool(self.network.arcs) and (way is None or way.time > leg.end - leg.start)
        return faults

    def _time_out(self, day: int, number: int) -> int:
        place = self.network.locations.get(self.legs[day][number].origin)
        return place.turn_out[len(self.aboard[day][number])] if place else 0

    def _time_in(self, day: int, number: int) -> int:
        place = self.network.locations.get(self.legs[day][number].destination)
        return place.wash + place.turn_in[len(self.aboard[day][number])] if place else 0
