"""The fleet as kinds of vehicle and of rig, and a tour as one rig's loaded trips in order."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from planner_gui.duties.duty import Segment
from planner_gui.freight.shuttles.model import Case, Rig
from planner_gui.model.schedule import Activity
from planner_gui.solver.docks.occupancy import DockOccupancy, Rows
from planner_gui.solver.kernels.records import NEVER, Array

_MOST_RIGS = 150
_ALIKE: tuple[Callable[[Rig], Hashable], ...] = (
    lambda rig: rig,
    lambda rig: (rig.home, rig.volume, rig.doubleable, rig.opens, rig.closes, rig.no_sites, rig.no_arcs),
    lambda rig: (rig.home, rig.volume // 10, rig.doubleable, rig.opens // 14_400, rig.no_sites),
    lambda rig: (rig.home, rig.doubleable, rig.opens // 28_800),
)


class Tour(NamedTuple):
    rig: int
    lanes: tuple[int, ...]
    cost: float
    copy: int = 0  # tells two rigs with the same tour apart


def _one_for_all(rigs: Sequence[Rig], hopeful: bool) -> Rig:
    """Can do all that any of them can, or only what each of them can."""
    more, less, sets = (max, min, frozenset.intersection) if hopeful else (min, max, frozenset.union)
    each = list(zip(*rigs, strict=True))
    return Rig(
        rigs[0].home, more(each[1]), *map(less, each[2:5]), more(each[5]), more(each[6]), sets(*each[7]), sets(*each[8])
    )  # type: ignore[call-arg]


class Fleet:
    """Where too many vehicles differ, like ones count as one kind: `hopeful` for a bound, and not for a plan."""

    def __init__(self, case: Case, hopeful: bool = False) -> None:
        self.case = case
        self.lanes = sorted(case.demand)
        self.places = {name: number for number, name in enumerate(case.network.locations)}
        for alike in _ALIKE:
            groups: dict[Hashable, list[str]] = defaultdict(list)
            for name, rig in case.vehicles.items():
                groups[alike(rig)].append(name)
            self.kinds = list(groups.values())
            singles = [_one_for_all([case.vehicles[name] for name in kind], hopeful) for kind in self.kinds]
            rigs = {(number,): rig for number, rig in enumerate(singles)} | dict(self._doubles(singles))
            self.is_exact = alike is _ALIKE[0]
            if len(rigs) <= max(_MOST_RIGS, len(singles) * (not self.is_exact)):
                break
        self.rigs = list(rigs.values())
        self.parts = list(rigs)
        self._ways: dict[Hashable, tuple[Array, Array]] = {}
        self.hopeful = hopeful

    def _doubles(self, singles: Sequence[Rig]) -> Iterable[tuple[tuple[int, ...], Rig]]:
        for one, other in combinations_with_replacement([n for n, rig in enumerate(singles) if rig.doubleable], 2):
            rig = singles[one].hooked(singles[other])
            is_possible = (
                rig.home == singles[other].home and rig.opens < rig.closes and self.case.may_stop(rig, rig.home)
            )
            if is_possible and len(self.kinds[one]) > (one == other):
                yield (one, other), rig

    def ways(self, rig: Rig) -> tuple[Array, Array]:
        """Time and cost: loaded, empty, and at the least. For a bound, an empty run is the best chain of trips."""
        if (key := (rig.is_double, rig.no_sites, rig.no_arcs)) not in self._ways:
            both = np.full((2, len(self.places), len(self.places)), float(NEVER))
            for lane, way in self.case.ways(rig).items():
                if self.case.may_stop(rig, lane[0]) and self.case.may_stop(rig, lane[1]):
                    both[:, self.places[lane[0]], self.places[lane[1]]] = way[:2]
            both[:, range(len(self.places)), range(len(self.places))] = 0
            least = both.copy()
            for via in range(len(self.places)):
                np.minimum(least, least[:, :, via, None] + least[:, None, via], out=least)
            time, cost = np.stack([both, least if self.hopeful else both, least], axis=1)
            self._ways[key] = time.astype(np.int32), np.ascontiguousarray(cost)
        return self._ways[key]

    def trips(self, rig: Rig, lanes: Sequence[int]) -> list[tuple[str, str, bool]]:
        """With the empty runs between them, and whether each is loaded."""
        trips = []
        place = rig.home
        for origin, destination in (self.lanes[lane] for lane in lanes):
            trips += [*[(place, origin, False)] * (place != origin), (origin, destination, True)]
            place = destination
        return trips + [(place, rig.home, False)] * (place != rig.home)

    def tour(self, number: int, lanes: Sequence[int]) -> Tour:
        cost, at = self.ways(rig := self.rigs[number])[1], self.places
        return Tour(
            number, tuple(lanes), sum(cost[1 - loaded, at[a], at[b]] for a, b, loaded in self.trips(rig, lanes))
        )

    def timed(self, tour: Tour, gates: Mapping[str, Sequence[tuple[int, int, int]]]) -> Rows:
        """Everything as soon as it can be. No rows if it is not home in time."""
        rig = self.rigs[tour.rig]
        rows = list[Activity]()
        time = self.ways(rig)[0]
        clock = rig.opens

        def at_door(place: str, length: int, clock: int) -> int:
            clock = next(Segment(0, length, place, door=0, blocked=gates[place]).gaps(clock))[0] if length else clock
            rows.append(Activity("TA", place, place, clock, clock + length))
            return clock + length

        for origin, destination, loaded in self.trips(rig, tour.lanes):
            clock = at_door(origin, rig.load_time, clock) if loaded else clock
            arrival = clock + int(time[1 - loaded, self.places[origin], self.places[destination]])
            rows.append(Activity("F" if loaded else "TO", origin, destination, clock, arrival))
            clock = at_door(destination, rig.unload_time, arrival) if loaded else arrival
        return tuple(rows) if clock <= rig.closes else ()


class TourDiary(DockOccupancy[Tour]):
    def __init__(self, fleet: Fleet) -> None:
        super().__init__(fleet.case.network, fleet.case.network.locations)
        self.fleet = fleet

    def places_of(self, route: Tour) -> Iterable[str]:
        return (place for lane in route.lanes for place in self.fleet.lanes[lane])

    def schedule(self, route: Tour) -> tuple[Tour, Rows]:
        return route, self.fleet.timed(route, self.blocked)
