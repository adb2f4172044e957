"""Who is at which door when. To the timing of one more day, a site with no free door is simply shut."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cache

import numpy as np

from planner_gui.model.hours import Period
from planner_gui.model.schedule import Activity, turns_of
from planner_gui.planning.duties import Gates, gates_at
from planner_gui.planning.kernels.shapes import NEVER, Bench, Night
from planner_gui.planning.night import Task, gate_array
from planner_gui.planning.routes import Route
from planner_gui.planning.rows import Laid, lay


class Diary:
    def __init__(self, task: Task, bench: Bench) -> None:
        self.task, self.bench, self.laid = task, bench, dict[Route, tuple[Activity, ...]]()
        self.turns: dict[str, dict[Route, list[Period]]] = defaultdict(dict)
        self._names, network = list(task.places), task.network
        self._bare = cache(lambda place: gates_at(network, place, task.scope.held_turns.get(place, ())))
        self._gates = {place: self._bare(place) for place in task.places}
        self._array, self._stale = gate_array(list(self._gates.values()), 8), set[str]()

    def turns_in(self, route: Route, rows: tuple[Activity, ...]) -> list[tuple[str, int, int, int]]:
        seat = self.task.seat(route.home)
        own = rows[len(seat.begun.rows) :] if seat and seat.begun else rows
        return [turn for turn in turns_of(own) if turn[0] in self.task.network.docked]

    def enter(self, route: Route, rows: tuple[Activity, ...]) -> None:
        self.laid[route] = rows
        for place, start, end, _ in self.turns_in(route, rows):
            self.turns[place].setdefault(route, []).append((start, end))
            self._stale.add(place)

    def strike(self, route: Route) -> None:
        for place, *_ in self.turns_in(route, self.laid.pop(route)):
            self.turns[place].pop(route, None)
            self._stale.add(place)

    def become(self, laid: Laid) -> None:
        for route in [route for route, rows in self.laid.items() if laid.get(route) is not rows]:
            self.strike(route)
        for route in [route for route in laid if route not in self.laid]:
            self.enter(route, laid[route])

    def _all_turns(self, place: str) -> list[Period]:
        return [*self.task.scope.held_turns.get(place, ()), *(t for own in self.turns[place].values() for t in own)]

    def _write(self, place: str, gates: Gates) -> None:
        self._gates[place] = gates
        if len(gates) >= self._array.shape[1]:
            self._array = gate_array(list(self._gates.values()), 8)
        row = self._array[self.task.places[place]]
        row[: len(gates) + 1] = [*gates, (NEVER, NEVER, 0)]

    def night(self, places: Iterable[str] | None = None) -> Night:
        """With the gates of these places up to date, or of all."""
        for place in [*self._stale] if places is None else self._stale.intersection(places):
            self._write(place, gates_at(self.task.network, place, self._all_turns(place)))
            self._stale.discard(place)
        return self.task.night._replace(gates=self._array)

    def docks_of(self, route: Route) -> list[str]:
        ends = (place for n in route.loads for place in (self.task.loads[n].origin, self.task.loads[n].destination))
        places = dict.fromkeys((self.task.homes[route.home].location, *ends))
        return [place for place in places if place in self.task.network.docked]

    def time(self, route: Route, ignoring: Collection[str] = ()) -> tuple[Route, tuple[Activity, ...]]:
        """At its cheapest among the other days; with no rows if there is no room."""
        for place in ignoring:
            self._write(place, self._bare(place))
            self._stale.discard(place)
        night = self.night(self.docks_of(route))
        cost, rows = lay(replace(self.task, night=night), route, self.bench, self._gates.__getitem__)
        self._stale.update(ignoring)
        return route._replace(cost=cost), rows

    def rivals(self, route: Route) -> list[Route]:
        """Those with whom it is one too many at a door, the first time that it is."""
        for place, start, end, _ in self.turns_in(route, self.laid[route]):
            near = (turn for turn in self._all_turns(place) if turn[0] < end and turn[1] > start)
            for stretch in self.task.network.docked[place].stretches(near, start, end):
                if stretch.is_over and start <= stretch.start < end:
                    there = self.turns[place].items()
                    return [r for r, own in there if r != route and any(a <= stretch.start < b for a, b in own)] or [
                        route
                    ]
        return []

    def settle(
        self, routes: Iterable[Route], pushes: int, fixed: Collection[Route], random: np.random.Generator
    ) -> list[Route]:
        """Enters the routes in turn. One that finds no door may push others out, who are then timed again.

        Gives those that are left over.
        """
        waiting, failed = list(routes), []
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

    def _push_in(self, route: Route, fixed: Collection[Route], random: np.random.Generator) -> list[Route] | None:
        places, before = self.docks_of(route), dict(self.laid)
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
