"""The road network: which way a leg takes, how long it is and how far."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from heapq import heappop, heappush
from threading import Lock
from typing import NamedTuple


@dataclass(frozen=True, slots=True)
class Arc:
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
        """None where it is closed."""
        if (self.no_tractor_only and not trailers) or (self.no_doubles and trailers > 1) or self.no_trailers & types:
            return None
        return self.time if trailers < 2 or self.double_time is None else self.double_time


class Way(NamedTuple):
    time: int
    miles: float


Rig = tuple[int, frozenset[str]]  # the trailers, and those of their types that some road is closed to
_ANY = frozenset[str]()


class Roads:
    """Quickest ways, found on demand.

    A search stops at the place asked for and resumes at the next question. Legs are short, so checking a
    schedule explores a small part of what the all-pairs paths of networkx would.
    """

    def __init__(self, arcs: Iterable[Arc]) -> None:
        self._arcs = tuple(arcs)
        self._direct: dict[tuple[str, str], list[Arc]] = defaultdict(list)
        self._onward: dict[Rig, dict[str, list[tuple[int, float, str]]]] = {}
        self._searches: dict[tuple[str, Rig], tuple[dict[str, Way], list[tuple[int, float, str]]]] = {}
        self._planned: dict[tuple[str, str, int, frozenset[str]], Way | None] = {}
        self._lock = Lock()
        self._most = 1 + any(arc.no_doubles or arc.double_time is not None for arc in self._arcs)
        self._barred = _ANY.union(*(arc.no_trailers for arc in self._arcs))
        for arc in self._arcs:
            self._direct[arc.origin, arc.destination].append(arc)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Roads, (self._arcs,)

    def rig(self, trailers: int, types: frozenset[str]) -> Rig:
        """The same for all that the roads do not tell apart."""
        return min(trailers, self._most), types and types & self._barred

    def _open_to(self, rig: Rig) -> dict[str, list[tuple[int, float, str]]]:
        if rig not in self._onward:
            onward = self._onward[rig] = {}
            for arc in self._arcs:
                if (time := arc.time_for(*rig)) is not None:
                    onward.setdefault(arc.origin, []).append((time, arc.miles, arc.destination))
        return self._onward[rig]

    def quickest(self, origin: str, destination: str, trailers: int, types: frozenset[str] = _ANY) -> Way | None:
        """The quickest path over the arcs open to these trailers; ties go to fewer miles."""
        rig = self.rig(trailers, types)
        with self._lock:
            search = self._searches.get((origin, rig))
            if search is None:
                search = self._searches[origin, rig] = ({}, [(0, 0.0, origin)])
            settled, frontier = search
            while frontier and destination not in settled:
                time, miles, place = heappop(frontier)
                if place not in settled:
                    settled[place] = Way(time, miles)
                    for arc_time, arc_miles, end in self._open_to(rig).get(place, ()):
                        if end not in settled:
                            heappush(frontier, (time + arc_time, miles + arc_miles, end))
            return settled.get(destination)

    def way(
        self, origin: str, destination: str, trailers: int, driven: int, types: frozenset[str] = _ANY
    ) -> Way | None:
        """The slowest open direct arc that fits in the time driven, or else the quickest path."""
        best = None
        for arc in self._direct.get((origin, destination), ()):
            time = arc.time_for(trailers, types)
            if time is not None and time <= driven and (best is None or (time, -arc.miles) > (best.time, -best.miles)):
                best = Way(time, arc.miles)
        return best or self.quickest(origin, destination, trailers, types)

    def planned_way(self, origin: str, destination: str, trailers: int, types: frozenset[str] = _ANY) -> Way | None:
        """The way of a leg that is driven as quickly as the roads allow."""
        if (key := (origin, destination, trailers, types)) not in self._planned:
            way = self.quickest(*key)
            is_direct = (origin, destination) in self._direct
            self._planned[key] = self.way(origin, destination, trailers, way.time, types) if way and is_direct else way
        return self._planned[key]
