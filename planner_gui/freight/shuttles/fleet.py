"""The fleet as the planner sees it: kinds of vehicle, the rigs that they can form, and the tours of those."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from planner_gui.freight.shuttles.kernels.pricing import EMPTY, LOADED
from planner_gui.freight.shuttles.model import ShuttleCase, ShuttleRig
from planner_gui.model.clock import HOUR
from planner_gui.solver.kernels.records import INT, NEVER, Array

_MOST_RIGS = 150  # each has a pricing problem of its own; with more, vehicles are grouped more coarsely
_VOLUME_STEP = 10  # cubic metres, within which volumes count as similar
_SIMILAR_START = 4 * HOUR
_SAME_SHIFT = 8 * HOUR


def _identical(rig: ShuttleRig) -> Hashable:
    return rig


def _same_but_for_door_times(rig: ShuttleRig) -> Hashable:
    return rig._replace(load_time=0, unload_time=0)


def _similar(rig: ShuttleRig) -> Hashable:
    return rig.home, rig.volume // _VOLUME_STEP, rig.doubleable, rig.opens // _SIMILAR_START, rig.no_sites


def _same_home_and_shift(rig: ShuttleRig) -> Hashable:
    return rig.home, rig.doubleable, rig.opens // _SAME_SHIFT


# The keys by which vehicles may be grouped into kinds, from the finest to the coarsest.
_GROUPINGS = (_identical, _same_but_for_door_times, _similar, _same_home_and_shift)


class Tour(NamedTuple):
    """One rig's day, from home and back: its loaded trips in order. The empty runs between them follow from those."""

    rig: int
    lanes: tuple[int, ...]
    cost: float
    copy: int = 0  # tells two rigs with the same tour apart


class WayMatrices(NamedTuple):
    """A rig's ways, each as [LOADED, EMPTY or LEAST, from, to]. They have NEVER where it cannot go or may not stop."""

    time: Array
    cost: Array


class ShuttleFleet:
    """The vehicles in kinds, and the singles and doubles that these can form. Kinds, rigs and lanes go by index.

    Where too many vehicles differ, like ones count as one kind. For a plan, a kind can do only what each of its
    vehicles can. A fleet that `is_relaxed` serves the bound: a kind can do all that any of its vehicles can, and an
    empty run takes the best chain of ways. So every legal day of a vehicle is matched by a tour that costs no more.
    """

    def __init__(self, case: ShuttleCase, is_relaxed: bool = False) -> None:
        self.case = case
        self.is_relaxed = is_relaxed
        self.lanes = sorted(case.demand)
        self.places = {name: number for number, name in enumerate(case.network.locations)}
        for grouping in _GROUPINGS:
            kinds = _grouped(case, grouping)
            rigs = _rigs_by_kinds(case, kinds, is_relaxed)
            is_exact = grouping is _identical
            has_doubles = len(rigs) > len(kinds)
            if len(rigs) <= _MOST_RIGS or not (is_exact or has_doubles):
                break
        self.is_exact = is_exact  # the vehicles of each kind are identical
        self.kinds = kinds  # the names of the vehicles of each
        self.rigs = list(rigs.values())
        self.kinds_of = list(rigs)  # by rig: the kind of its vehicle, or of its two
        self._known_ways: dict[Hashable, WayMatrices] = {}

    def free_vehicles(self, tours: Iterable[Tour]) -> list[int]:
        """By kind: how many vehicles these tours leave. Below 0 if they take more than there are."""
        free = [len(vehicles) for vehicles in self.kinds]
        for tour in tours:
            for kind in self.kinds_of[tour.rig]:
                free[kind] -= 1
        return free

    def max_rigs(self, rig: int, free_vehicles: Sequence[int]) -> int:
        """How many of this rig the free vehicles can form."""
        kinds = self.kinds_of[rig]
        return min(free_vehicles[kind] // kinds.count(kind) for kind in kinds)

    def ways(self, rig: ShuttleRig) -> WayMatrices:
        key = (rig.is_double, rig.no_sites, rig.no_arcs)
        if key not in self._known_ways:
            self._known_ways[key] = self._way_matrices(rig)
        return self._known_ways[key]

    def _way_matrices(self, rig: ShuttleRig) -> WayMatrices:
        num_places = len(self.places)
        direct = np.full((2, num_places, num_places), float(NEVER))  # the times, and the costs
        for (origin, destination), way in self.case.ways(rig).items():
            if self.case.may_stop(rig, origin) and self.case.may_stop(rig, destination):
                direct[:, self.places[origin], self.places[destination]] = way.time, way.cost
        direct[:, range(num_places), range(num_places)] = 0

        least = direct.copy()
        for via in range(num_places):  # Floyd and Warshall's shortest paths, for time and for cost apart
            np.minimum(least, least[:, :, via, None] + least[:, None, via], out=least)

        empty = least if self.is_relaxed else direct
        time, cost = np.stack([direct, empty, least], axis=1)
        return WayMatrices(time.astype(INT), np.ascontiguousarray(cost))

    def trips(self, rig: ShuttleRig, lanes: Sequence[int]) -> list[tuple[str, str, bool]]:
        """The trips of a tour with its empty runs: each one's origin and destination, and whether it is loaded."""
        trips = []
        place = rig.home
        for lane in lanes:
            origin, destination = self.lanes[lane]
            if place != origin:
                trips.append((place, origin, False))
            trips.append((origin, destination, True))
            place = destination
        if place != rig.home:
            trips.append((place, rig.home, False))
        return trips

    def tour(self, rig: int, lanes: Sequence[int]) -> Tour:
        """The tour of this rig along these lanes, with its cost. It may not be feasible."""
        costs = self.ways(self.rigs[rig]).cost
        cost = sum(
            costs[LOADED if is_loaded else EMPTY, self.places[origin], self.places[destination]]
            for origin, destination, is_loaded in self.trips(self.rigs[rig], lanes)
        )
        return Tour(rig, tuple(lanes), cost)


def _grouped(case: ShuttleCase, key: Callable[[ShuttleRig], Hashable]) -> list[list[str]]:
    groups: dict[Hashable, list[str]] = defaultdict(list)
    for name, vehicle in case.vehicles.items():
        groups[key(vehicle)].append(name)
    return list(groups.values())


def _rigs_by_kinds(
    case: ShuttleCase, kinds: Sequence[Sequence[str]], is_relaxed: bool
) -> dict[tuple[int, ...], ShuttleRig]:
    """A single of each kind, and then every double, by the kinds that it is made of."""
    merge = _best_of if is_relaxed else _worst_of
    singles = [merge([case.vehicles[name] for name in names]) for names in kinds]
    rigs: dict[tuple[int, ...], ShuttleRig] = {(kind,): single for kind, single in enumerate(singles)}
    rigs.update(_doubles(case, kinds, singles))
    return rigs


def _doubles(
    case: ShuttleCase, kinds: Sequence[Sequence[str]], singles: Sequence[ShuttleRig]
) -> Iterator[tuple[tuple[int, int], ShuttleRig]]:
    doubleable = [kind for kind, single in enumerate(singles) if single.doubleable]
    for one, other in combinations_with_replacement(doubleable, 2):
        has_two_vehicles = one != other or len(kinds[one]) > 1
        if has_two_vehicles and singles[one].home == singles[other].home:
            double = singles[one].hooked_to(singles[other])
            if double.opens < double.closes and case.may_stop(double, double.home):
                yield (one, other), double


def _best_of(vehicles: Sequence[ShuttleRig]) -> ShuttleRig:
    """A vehicle that can do all that any of these can. They have one home."""
    return ShuttleRig(
        home=vehicles[0].home,
        volume=max(vehicle.volume for vehicle in vehicles),
        load_time=min(vehicle.load_time for vehicle in vehicles),
        unload_time=min(vehicle.unload_time for vehicle in vehicles),
        opens=min(vehicle.opens for vehicle in vehicles),
        closes=max(vehicle.closes for vehicle in vehicles),
        doubleable=any(vehicle.doubleable for vehicle in vehicles),
        no_sites=frozenset.intersection(*(vehicle.no_sites for vehicle in vehicles)),
        no_arcs=frozenset.intersection(*(vehicle.no_arcs for vehicle in vehicles)),
    )


def _worst_of(vehicles: Sequence[ShuttleRig]) -> ShuttleRig:
    """A vehicle that can do only what each of these can. They have one home."""
    return ShuttleRig(
        home=vehicles[0].home,
        volume=min(vehicle.volume for vehicle in vehicles),
        load_time=max(vehicle.load_time for vehicle in vehicles),
        unload_time=max(vehicle.unload_time for vehicle in vehicles),
        opens=max(vehicle.opens for vehicle in vehicles),
        closes=min(vehicle.closes for vehicle in vehicles),
        doubleable=all(vehicle.doubleable for vehicle in vehicles),
        no_sites=frozenset.union(*(vehicle.no_sites for vehicle in vehicles)),
        no_arcs=frozenset.union(*(vehicle.no_arcs for vehicle in vehicles)),
    )
