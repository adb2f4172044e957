"""Hands the search the diary of the doors, and keeps the turns of the routes that it finds."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from planner_gui.duties.duty import blocked_at
from planner_gui.model.schedule import Activity
from planner_gui.solver.docks.occupancy import DockOccupancy, Rows
from planner_gui.solver.kernels import dock_occupancy
from planner_gui.solver.kernels.records import MOST_EVENTS, NEVER, Array
from planner_gui.solver.kernels.search_state import CURRENT
from planner_gui.solver.problem import blocked_array
from planner_gui.solver.solution import Route

_ANY_NUMBER = 100_000  # of doors


class DockArrays:
    def __init__(self, occupancy: DockOccupancy[Route], inside: Mapping[Route, Sequence[tuple]], loads: int) -> None:
        """`inside` are the turns of the search's own routes, which the diary must not hold."""
        network = occupancy.network
        self.names = list(occupancy.places)
        index = occupancy.places
        self.turns = {
            route: np.array(
                [len(own), *(n for place, start, end, _ in own for n in (index[place], start, end))], np.int32
            )
            for route, own in inside.items()
        }
        changes = {}
        for place, docks in occupancy.docked.items():
            steps = Counter({-NEVER: 0})
            level = 0
            for stretch in docks.stretches(occupancy.all_turns(place), *network.horizon):
                now = stretch.used - (_ANY_NUMBER if stretch.doors is None else stretch.doors)
                steps[stretch.start if len(steps) > 1 or level else -NEVER] = now - level
                level = now
            changes[index[place]] = [(time, by) for time, by in steps.items() if by or time == -NEVER]
        room = max(map(len, changes.values()), default=0) + 8 * loads + 16
        self._places = np.array([*changes], np.int32)
        self._counts = np.zeros(len(index), np.int32)
        self._changes = np.zeros((len(index), room, 2), np.int32)
        for number, own in changes.items():
            self._changes[number, : len(own)], self._counts[number] = own, len(own)
        self.gates = blocked_array(
            [blocked_at(network, place, occupancy.held.get(place, ())) for place in self.names] * 2, room // 2
        )

    def begin(self, routes: Sequence[Route], rows: int) -> dock_occupancy.DoorState:
        turns = np.zeros((3, rows, 1 + 9 * MOST_EVENTS + 6), np.int32)
        made = dock_occupancy.DoorState(
            self._places, self._changes.copy(), self._counts.copy(), np.ones_like(self._counts), turns
        )
        for row, route in enumerate(routes):
            turns[CURRENT, row, : len(self.turns[route])] = self.turns[route]
            dock_occupancy.reserve_doors(made, turns[CURRENT, row])
        return made

    def keep(self, routes: Sequence[Route], turns: Array) -> None:
        self.turns = {route: own[: 1 + 3 * own[0]] for route, own in zip(routes, turns, strict=True)}

    def rows(self, route: Route) -> Rows:
        """Enough to hold its doors until it is written out."""
        turns = self.turns[route][1:].reshape(-1, 3).tolist()
        return tuple(Activity("TA", self.names[place], self.names[place], start, end) for place, start, end in turns)
