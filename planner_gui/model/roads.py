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


class Way(NamedTuple):
    time: int
    miles: float


class Roads:
    """Quickest ways, found on demand.

    A search stops at the place asked for and resumes at the next question. Legs are short, so checking a
    schedule explores a small part of what the all-pairs paths of networkx would.
    """

    def __init__(self, arcs: Iterable[Arc]) -> None:
        self._arcs = tuple(arcs)
        self._direct: dict[tuple[str, str], list[Arc]] = defaultdict(list)
        self._onward: dict[bool, dict[str, list[tuple[int, float, str]]]] = {True: {}, False: {}}
        self._searches: dict[tuple[str, bool], tuple[dict[str, Way], list[tuple[int, float, str]]]] = {}
        self._lock = Lock()
        for arc in self._arcs:
            self._direct[arc.origin, arc.destination].append(arc)
            for loaded in (True,) if arc.no_tractor_only else (True, False):
                self._onward[loaded].setdefault(arc.origin, []).append((arc.time, arc.miles, arc.destination))

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Roads, (self._arcs,)

    def quickest(self, origin: str, destination: str, trailers: int) -> Way | None:
        """The quickest path over the arcs open to this many trailers; ties go to fewer miles."""
        loaded = trailers > 0
        with self._lock:
            search = self._searches.get((origin, loaded))
            if search is None:
                search = self._searches[origin, loaded] = ({}, [(0, 0.0, origin)])
            settled, frontier = search
            onward = self._onward[loaded]
            while frontier and destination not in settled:
                time, miles, place = heappop(frontier)
                if place not in settled:
                    settled[place] = Way(time, miles)
                    for arc_time, arc_miles, end in onward.get(place, ()):
                        if end not in settled:
                            heappush(frontier, (time + arc_time, miles + arc_miles, end))
            return settled.get(destination)

    def way(self, origin: str, destination: str, trailers: int, driven: int) -> Way | None:
        """The slowest open direct arc that fits in the time driven, or else the quickest path."""
        best = None
        for arc in self._direct.get((origin, destination), ()):
            fits = arc.time <= driven and (trailers or not arc.no_tractor_only)
            if fits and (best is None or (arc.time, -arc.miles) > (best.time, -best.miles)):
                best = arc
        return Way(best.time, best.miles) if best else self.quickest(origin, destination, trailers)

    def planned_way(self, origin: str, destination: str, trailers: int) -> Way | None:
        """The way of a leg that is driven as quickly as the roads allow."""
        quickest = self.quickest(origin, destination, trailers)
        if quickest is None or (origin, destination) not in self._direct:
            return quickest
        return self.way(origin, destination, trailers, quickest.time)
