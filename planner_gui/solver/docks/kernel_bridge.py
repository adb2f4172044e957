"""Hands the search the use of the doors as arrays, and keeps the turns of the routes that it finds."""

from collections.abc import Mapping, Sequence

import numpy as np

from planner_gui.duties.duty import blocked_at
from planner_gui.model.schedule import Activity
from planner_gui.solver.docks.occupancy import DockOccupancy, DoorTurn, Rows
from planner_gui.solver.kernels.dock_occupancy import TURN_FIELDS, DoorState, reserve_doors
from planner_gui.solver.kernels.records import INT, MOST_EVENTS, NEVER, Array
from planner_gui.solver.kernels.search_state import BEST, CURRENT
from planner_gui.solver.problem import blocked_array
from planner_gui.solver.solution import Route

_ANY_NUMBER = 100_000  # of doors
_CHANGES_A_LOAD = 8  # at one site at most: the start and the end of a turn in and of a turn out, at both its ends
_SPARE_CHANGES = 16
_MOST_TURNS = 3 * MOST_EVENTS + 2  # of one route


class DockArrays:
    """The search's `TurnKeeper`, for one region. The occupancy holds all routes but the search's own."""

    def __init__(
        self, occupancy: DockOccupancy[Route], own_turns: Mapping[Route, Sequence[DoorTurn]], num_loads: int
    ) -> None:
        places = occupancy.places
        self._names = list(places)
        self._turns = {route: _as_array(turns, places) for route, turns in own_turns.items()}

        changes = {places[place]: _changes_at(occupancy, place) for place in occupancy.docked}
        room = max(map(len, changes.values()), default=0) + _CHANGES_A_LOAD * num_loads + _SPARE_CHANGES
        self._docked_places = np.array(list(changes), INT)
        self._num_changes = np.zeros(len(places), INT)
        self._changes = np.zeros((len(places), room, 2), INT)
        for number, own in changes.items():
            self._changes[number, : len(own)] = own
            self._num_changes[number] = len(own)

        without_routes = [blocked_at(occupancy.network, place, occupancy.held.get(place, ())) for place in places]
        self.blocked = blocked_array(without_routes + without_routes, room // 2)  # as DoorState describes it

    def begin(self, routes: Sequence[Route], rows: int) -> DoorState:
        doors = DoorState(
            places=self._docked_places,
            changes=self._changes.copy(),
            num_changes=self._num_changes.copy(),
            is_stale=np.ones_like(self._num_changes),
            turns=np.zeros((BEST + 1, rows, 1 + TURN_FIELDS * _MOST_TURNS), INT),
        )
        for row, route in enumerate(routes):
            doors.turns[CURRENT, row, : len(self._turns[route])] = self._turns[route]
            reserve_doors(doors, doors.turns[CURRENT, row])
        return doors

    def keep(self, routes: Sequence[Route], turns: Array) -> None:
        self._turns = {route: own[: 1 + TURN_FIELDS * own[0]] for route, own in zip(routes, turns, strict=True)}

    def rows(self, route: Route) -> Rows:
        """A row for each of its turns: enough to hold its doors until it is written out."""
        turns = self._turns[route][1:].reshape(-1, TURN_FIELDS).tolist()
        return tuple(Activity("TA", self._names[place], self._names[place], start, end) for place, start, end in turns)


def _as_array(turns: Sequence[DoorTurn], places: Mapping[str, int]) -> Array:
    numbers = [len(turns)]
    for turn in turns:
        numbers += [places[turn.place], turn.start, turn.end]
    return np.array(numbers, INT)


def _changes_at(occupancy: DockOccupancy[Route], place: str) -> list[tuple[int, int]]:
    """When the doors in use less the doors there are change, and by how much. The first lies before all time."""
    first, last = occupancy.network.horizon
    changes = {-NEVER: 0}
    excess = 0
    for stretch in occupancy.docked[place].stretches(occupancy.all_turns(place), first, last):
        doors = _ANY_NUMBER if stretch.doors is None else stretch.doors
        is_first = len(changes) == 1 and excess == 0
        changes[-NEVER if is_first else stretch.start] = stretch.used - doors - excess
        excess = stretch.used - doors
    return [(time, by) for time, by in changes.items() if by or time == -NEVER]
