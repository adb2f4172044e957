"""Who is at which door when. To the timing of one more day, a site with no free door is simply shut."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import Generic, TypeVar

import numpy as np

from planner_gui.duties.duty import Blocked, blocked_at
from planner_gui.model.hours import Period
from planner_gui.model.network import Network
from planner_gui.model.schedule import Activity, turns_of
from planner_gui.model.time_limit import require_time
from planner_gui.solver.kernels.records import NEVER, Array
from planner_gui.solver.problem import blocked_array
from planner_gui.solver.solution import Route

R = TypeVar("R", bound=Hashable)
N = TypeVar("N")
Rows = tuple[Activity, ...]


class DockOccupancy(ABC, Generic[R]):
    """`gates`, and the same as an `array` for the kernels, are up to date wherever `lay` needs them."""

    def __init__(
        self, network: Network, places: Iterable[str], held: Mapping[str, Sequence[Period]] | None = None
    ) -> None:
        """The `places` are in the order of the night's arrays."""
        self.places = {place: number for number, place in enumerate(places)}
        self.network = network
        self.held = held or {}
        self.laid = dict[R, Rows]()
        self.docked = {place: docks for place, docks in network.docked.items() if place in self.places}
        self.turns: dict[str, dict[R, list[Period]]] = defaultdict(dict)
        self._bare = {place: blocked_at(network, place, self.held.get(place, ())) for place in self.places}
        self.gates = dict(self._bare)
        self.array = blocked_array(list(self.gates.values()), 8)
        self._stale = set[str]()

    @abstractmethod
    def places_of(self, route: R) -> Iterable[str]: ...

    @abstractmethod
    def lay(self, route: R) -> tuple[R, Rows]:
        """The route as it is timed among the gates, with no rows if there is no room."""

    def own_rows(self, route: R, rows: Rows) -> Rows:
        """Without those whose turns are held already."""
        return rows

    def beside(self, data: N) -> N:
        """The night as it is for further routes, beside those that are entered."""
        return data

    def turns_in(self, route: R, rows: Rows) -> list[tuple[str, int, int, int]]:
        return [turn for turn in turns_of(self.own_rows(route, rows)) if turn[0] in self.docked]

    def enter(self, route: R, rows: Rows) -> None:
        self.laid[route] = rows
        for place, start, end, _ in self.turns_in(route, rows):
            self.turns[place].setdefault(route, []).append((start, end))
            self._stale.add(place)

    def strike(self, route: R) -> None:
        for place, *_ in self.turns_in(route, self.laid.pop(route)):
            self.turns[place].pop(route, None)
            self._stale.add(place)

    def become(self, laid: Mapping[R, Rows]) -> None:
        for route in [route for route, rows in self.laid.items() if laid.get(route) is not rows]:
            self.strike(route)
        for route in [route for route in laid if route not in self.laid]:
            self.enter(route, laid[route])

    def all_turns(self, place: str) -> list[Period]:
        return [*self.held.get(place, ()), *(turn for own in self.turns[place].values() for turn in own)]

    def _write(self, place: str, gates: Blocked) -> None:
        self.gates[place] = gates
        if len(gates) >= self.array.shape[1]:
            self.array = blocked_array(list(self.gates.values()), 8)
        self.array[self.places[place], : len(gates) + 1] = [*gates, (NEVER, NEVER, 0)]
        self._stale.discard(place)

    def refresh(self, places: Iterable[str] | None = None) -> Array:
        """Brings the gates of these places up to date, or of all."""
        for place in [*self._stale] if places is None else self._stale.intersection(places):
            self._write(place, blocked_at(self.network, place, self.all_turns(place)))
        return self.array

    def docks_of(self, route: R) -> list[str]:
        return [place for place in dict.fromkeys(self.places_of(route)) if place in self.network.docked]

    def time(self, route: R, ignoring: Collection[str] = ()) -> tuple[R, Rows]:
        """Raises OutOfTime."""
        require_time()
        for place in ignoring:
            self._write(place, self._bare[place])
        self.refresh(self.docks_of(route))
        timed = self.lay(route)
        self._stale.update(ignoring)
        return timed

    def rivals(self, route: R) -> list[R]:
        """Those with whom it is one too many at a door, the first time that it is."""
        for place, start, end, _ in self.turns_in(route, self.laid[route]):
            near = (turn for turn in self.all_turns(place) if turn[0] < end and turn[1] > start)
            for stretch in self.network.docked[place].stretches(near, start, end):
                if stretch.is_over and start <= stretch.start < end:
                    there = self.turns[place].items()
                    return [r for r, own in there if r != route and any(a <= stretch.start < b for a, b in own)] or [
                        route
                    ]
        return []

    def settle(self, routes: Iterable[R], pushes: int, fixed: Collection[R], random: np.random.Generator) -> list[R]:
        """Enters the routes in turn. One that finds no door may push others out, who are then timed again.

        Gives those that are left over.
        """
        waiting = list(routes)
        failed = []
        while waiting:
            route = waiting.pop(0)
            timed, rows = self.time(route)
            if rows:
                self.enter(timed, rows)
            elif (pushes := pushes - 1) < 0 or (pushed := self._push_in(route, fixed, random)) is None:
                failed.append(route)
            else:
                waiting += pushed
        return failed

    def _push_in(self, route: R, fixed: Collection[R], random: np.random.Generator) -> list[R] | None:
        places = self.docks_of(route)
        before = dict(self.laid)
        tries = [*([places[index]] for index in random.permutation(len(places))), places]
        timed, rows = next((day for ignoring in tries if (day := self.time(route, ignoring))[1]), (route, ()))
        if not rows:
            return None
        self.enter(timed, rows)
        pushed = []
        while rivals := self.rivals(timed):
            if not (movable := [rival for rival in rivals if rival not in fixed and rival != timed]):
                self.become(before)
                return None
            pushed.append(movable[int(random.integers(len(movable)))])
            self.strike(pushed[-1])
        return pushed


RowsByRoute = Mapping[Route, tuple[Activity, ...]]  # the rows of routes that have been fitted to the doors
