"""Which route is at which door when. To the timing of one more route, a site with no free door is simply blocked."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from planner_gui.duties.duty import Blocked, blocked_at
from planner_gui.model.hours import Period
from planner_gui.model.network import Network
from planner_gui.model.schedule import Activity, turns_of
from planner_gui.model.time_limit import require_time
from planner_gui.solver.kernels.records import Array
from planner_gui.solver.problem import NEVER_BLOCKED, blocked_array
from planner_gui.solver.solution import Route

AnyRoute = TypeVar("AnyRoute", bound=Hashable)
AnyData = TypeVar("AnyData")
Rows = tuple[Activity, ...]
RowsByRoute = Mapping[Route, Rows]  # of routes that have been fitted to the doors

_SPARE_INTERVALS = 8  # for each place, whenever the array is made anew


class DoorTurn(NamedTuple):
    """A time for which a route needs a door."""

    place: str
    start: int
    end: int


class DockOccupancy(ABC, Generic[AnyRoute]):
    """The routes that have reserved their doors. Each planner says in a subclass how its kind of route is timed.

    `blocked` and `blocked_array` say the same, the second for kernels. They are up to date where `schedule` looks.
    """

    def __init__(
        self, network: Network, places: Iterable[str], held: Mapping[str, Sequence[Period]] | None = None
    ) -> None:
        """The `places` are in the order of the problem's arrays. `held` are the turns of work that cannot move."""
        self.network = network
        self.places = {place: number for number, place in enumerate(places)}
        self.held = held or {}
        self.docked = {place: docks for place, docks in network.docked.items() if place in self.places}
        self.reserved: dict[AnyRoute, Rows] = {}
        self._turns: dict[str, dict[AnyRoute, list[Period]]] = defaultdict(dict)
        self._without_routes = {place: blocked_at(network, place, self.held.get(place, ())) for place in self.places}
        self._stale: set[str] = set()
        self.blocked = dict(self._without_routes)
        self.blocked_array = blocked_array(list(self.blocked.values()), _SPARE_INTERVALS)

    @abstractmethod
    def places_of(self, route: AnyRoute) -> Iterable[str]: ...

    @abstractmethod
    def schedule(self, route: AnyRoute) -> tuple[AnyRoute, Rows]:
        """The route at its cost and its rows, as it is timed around what is blocked. No rows if there is no room."""

    def own_rows(self, route: AnyRoute, rows: Rows) -> Rows:
        """The rows without those whose turns are held already."""
        return rows

    def beside(self, data: AnyData) -> AnyData:
        """The problem as it is for further routes, beside those that are reserved."""
        return data

    def turns_in(self, route: AnyRoute, rows: Rows) -> list[DoorTurn]:
        turns = turns_of(self.own_rows(route, rows))
        return [DoorTurn(place, start, end) for place, start, end, _ in turns if place in self.docked]

    def all_turns(self, place: str) -> list[Period]:
        return [*self.held.get(place, ()), *(turn for own in self._turns[place].values() for turn in own)]

    def reserve(self, route: AnyRoute, rows: Rows) -> None:
        self.reserved[route] = rows
        for place, start, end in self.turns_in(route, rows):
            self._turns[place].setdefault(route, []).append((start, end))
            self._stale.add(place)

    def release(self, route: AnyRoute) -> None:
        for turn in self.turns_in(route, self.reserved.pop(route)):
            self._turns[turn.place].pop(route, None)
            self._stale.add(turn.place)

    def restore(self, reserved: Mapping[AnyRoute, Rows]) -> None:
        """Releases and reserves until it holds just these routes."""
        for route in [route for route, rows in self.reserved.items() if reserved.get(route) is not rows]:
            self.release(route)
        for route in [route for route in reserved if route not in self.reserved]:
            self.reserve(route, reserved[route])

    def refresh(self, places: Iterable[str] | None = None) -> Array:
        """Brings what is blocked up to date, at these places or at all, and gives the array."""
        stale = list(self._stale) if places is None else self._stale.intersection(places)
        for place in stale:
            self._set_blocked(place, blocked_at(self.network, place, self.all_turns(place)))
        return self.blocked_array

    def time(self, route: AnyRoute, ignoring: Collection[str] = ()) -> tuple[AnyRoute, Rows]:
        """Schedules the route among the reserved ones, as if those had no turns at some places. Raises OutOfTime."""
        require_time()
        for place in ignoring:
            self._set_blocked(place, self._without_routes[place])
        self.refresh(self._docks_of(route))
        timed = self.schedule(route)
        self._stale.update(ignoring)
        return timed

    def insert_with_ejection(
        self, routes: Iterable[AnyRoute], ejections: int, fixed: Collection[AnyRoute], random: np.random.Generator
    ) -> list[AnyRoute]:
        """Reserves doors for the routes in turn, and gives those that find none.

        So many times in all, one that finds no door may eject others that are not `fixed`, which are then timed again.
        """
        waiting = list(routes)
        failed = []
        while waiting:
            route = waiting.pop(0)
            timed, rows = self.time(route)
            if rows:
                self.reserve(timed, rows)
                continue
            ejected = self._eject_for(route, fixed, random) if ejections > 0 else None
            ejections -= 1
            if ejected is None:
                failed.append(route)
            else:
                waiting += ejected
        return failed

    def _eject_for(
        self, route: AnyRoute, fixed: Collection[AnyRoute], random: np.random.Generator
    ) -> list[AnyRoute] | None:
        """Reserves the route as if one site, or else all, were free, and ejects whoever is then in its way."""
        places = self._docks_of(route)
        before = dict(self.reserved)
        one_at_a_time = [[places[index]] for index in random.permutation(len(places))]
        for ignoring in (*one_at_a_time, places):
            timed, rows = self.time(route, ignoring)
            if rows:
                break
        else:
            return None

        self.reserve(timed, rows)
        ejected = []
        while rivals := self._rivals(timed):
            movable = [rival for rival in rivals if rival not in fixed and rival != timed]
            if not movable:
                self.restore(before)
                return None
            ejected.append(movable[int(random.integers(len(movable)))])
            self.release(ejected[-1])
        return ejected

    def _rivals(self, route: AnyRoute) -> list[AnyRoute]:
        """The routes at the doors when this one is first one too many; itself alone, if all the others are held."""
        for place, start, end in self.turns_in(route, self.reserved[route]):
            overlapping = [(begins, ends) for begins, ends in self.all_turns(place) if begins < end and ends > start]
            for stretch in self.network.docked[place].stretches(overlapping, start, end):
                if stretch.is_over and start <= stretch.start < end:
                    return [other for other in self._routes_at(place, stretch.start) if other != route] or [route]
        return []

    def _routes_at(self, place: str, time: int) -> list[AnyRoute]:
        by_route = self._turns[place]
        return [route for route, turns in by_route.items() if any(start <= time < end for start, end in turns)]

    def _docks_of(self, route: AnyRoute) -> list[str]:
        return [place for place in dict.fromkeys(self.places_of(route)) if place in self.network.docked]

    def _set_blocked(self, place: str, intervals: Blocked) -> None:
        self.blocked[place] = intervals
        if len(intervals) >= self.blocked_array.shape[1]:
            self.blocked_array = blocked_array(list(self.blocked.values()), _SPARE_INTERVALS)
        self.blocked_array[self.places[place], : len(intervals) + 1] = [*intervals, NEVER_BLOCKED]
        self._stale.discard(place)
