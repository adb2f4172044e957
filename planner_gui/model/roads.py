"""The road network: which way a leg takes, how long it is and how far."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import heappop, heappush
from itertools import count
from threading import Lock
from typing import NamedTuple

from planner_gui.model.time_limit import require_time


@dataclass(frozen=True, slots=True)
class Arc:
    """A road from one location to another, in that direction alone."""

    id: str
    origin: str
    destination: str
    time: int
    miles: float
    no_tractor_only: bool = False
    row: int = 0
    no_doubles: bool = False
    no_trailers: frozenset[str] = frozenset()  # types
    double_time: int | None = None  # never below `time`

    def time_for(self, trailers: int, types: frozenset[str]) -> int | None:
        """The driving time with so many trailers of these types, or None where it is closed to them."""
        if (self.no_tractor_only and not trailers) or (self.no_doubles and trailers > 1) or self.no_trailers & types:
            return None
        return self.time if trailers < 2 or self.double_time is None else self.double_time


class Way(NamedTuple):
    """The driving time and the distance of a path of one or more arcs."""

    time: int
    miles: float


Rig = tuple[int, frozenset[str]]  # the number of trailers, and those of their types that some road is closed to
_Reach = tuple[int, float, str]  # the time and the miles to a place, and that place
_NO_TYPES = frozenset[str]()
_PLACES_PER_TIME_CHECK = 32  # a search looks at the time limit whenever it has settled so many more


class _Dijkstra(NamedTuple):
    """Dijkstra's method from one place, as far as it has got."""

    settled: dict[str, Way]
    order: list[str]  # in which the places were settled
    frontier: list[_Reach]  # a heap


class Roads:
    """Quickest ways, found on demand.

    A search stops at the place asked for and resumes at the next question. Legs are short, so checking a
    schedule explores a small part of what the all-pairs paths of networkx would.
    """

    def __init__(self, arcs: Iterable[Arc]) -> None:
        self._arcs = tuple(arcs)
        self._direct: dict[tuple[str, str], list[Arc]] = defaultdict(list)
        for arc in self._arcs:
            self._direct[arc.origin, arc.destination].append(arc)
        doubles_differ = any(arc.no_doubles or arc.double_time is not None for arc in self._arcs)
        self._most_trailers = 2 if doubles_differ else 1  # that the roads tell apart
        self._barred_types = frozenset(name for arc in self._arcs for name in arc.no_trailers)
        self._onward: dict[Rig, dict[str, list[_Reach]]] = {}
        self._searches: dict[tuple[str, Rig], _Dijkstra] = {}
        self._planned: dict[tuple[str, str, int, frozenset[str]], Way | None] = {}
        self._lock = Lock()  # threads share the searches

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Only the arcs go to another process: a lock cannot."""
        return Roads, (self._arcs,)

    def rig(self, trailers: int, types: frozenset[str]) -> Rig:
        """One key for all combinations of trailers that the roads do not tell apart, so that they share a search."""
        barred = types & self._barred_types if types else types
        return min(trailers, self._most_trailers), barred

    def _open_to(self, rig: Rig) -> dict[str, list[_Reach]]:
        """The arcs that the rig may take, by their origins."""
        if rig not in self._onward:
            trailers, types = rig
            onward: dict[str, list[_Reach]] = {}
            for arc in self._arcs:
                time = arc.time_for(trailers, types)
                if time is not None:
                    onward.setdefault(arc.origin, []).append((time, arc.miles, arc.destination))
            self._onward[rig] = onward
        return self._onward[rig]

    @cached_property
    def backwards(self) -> "Roads":
        """With every arc turned round, for the ways from many places to one."""
        return Roads(replace(arc, origin=arc.destination, destination=arc.origin) for arc in self._arcs)

    def _search(self, origin: str, rig: Rig) -> _Dijkstra:
        if (origin, rig) not in self._searches:
            self._searches[origin, rig] = _Dijkstra(settled={}, order=[], frontier=[(0, 0.0, origin)])
        return self._searches[origin, rig]

    def _settle_one(self, search: _Dijkstra, rig: Rig) -> bool:
        """Settles the next nearest place; False if there is none. Raises OutOfTime."""
        settled, order, frontier = search
        if len(order) % _PLACES_PER_TIME_CHECK == 0:
            require_time()
        while frontier:
            time, miles, place = heappop(frontier)
            if place not in settled:
                settled[place] = Way(time, miles)
                order.append(place)
                for arc_time, arc_miles, end in self._open_to(rig).get(place, ()):
                    if end not in settled:
                        heappush(frontier, (time + arc_time, miles + arc_miles, end))
                return True
        return False

    def quickest(self, origin: str, destination: str, trailers: int, types: frozenset[str] = _NO_TYPES) -> Way | None:
        """The quickest path over the arcs open to these trailers; ties go to fewer miles."""
        rig = self.rig(trailers, types)
        with self._lock:
            search = self._search(origin, rig)
            while destination not in search.settled:
                if not self._settle_one(search, rig):
                    return None
            return search.settled[destination]

    def nearest_first(self, origin: str, trailers: int) -> Iterator[tuple[str, Way]]:
        """Every place that can be reached, with its quickest path."""
        rig = self.rig(trailers, _NO_TYPES)
        for rank in count():
            with self._lock:
                search = self._search(origin, rig)
                if rank == len(search.order) and not self._settle_one(search, rig):
                    return
                place = search.order[rank]
            yield place, search.settled[place]

    def way(
        self, origin: str, destination: str, trailers: int, driven: int, types: frozenset[str] = _NO_TYPES
    ) -> Way | None:
        """The slowest open direct arc that fits in the time driven, or else the quickest path."""
        best = None
        for arc in self._direct.get((origin, destination), ()):
            time = arc.time_for(trailers, types)
            if time is None or time > driven:
                continue
            if best is None or time > best.time or (time == best.time and arc.miles < best.miles):
                best = Way(time, arc.miles)
        return best or self.quickest(origin, destination, trailers, types)

    def planned_way(
        self, origin: str, destination: str, trailers: int, types: frozenset[str] = _NO_TYPES
    ) -> Way | None:
        """The way of a leg that is driven as quickly as the roads allow."""
        key = origin, destination, trailers, types
        if key not in self._planned:
            way = self.quickest(origin, destination, trailers, types)
            if way and (origin, destination) in self._direct:  # a direct arc that is as quick counts, even if longer
                way = self.way(origin, destination, trailers, way.time, types)
            self._planned[key] = way
        return self._planned[key]
