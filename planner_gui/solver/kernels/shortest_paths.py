"""Dijkstra's method, from each place in use to all the others. Ties go to fewer miles."""

from typing import NamedTuple

import numpy as np

from planner_gui.solver.kernels.jit import jit_entry, jit_inline
from planner_gui.solver.kernels.records import NEVER, Array

# An arc, or a path that waits in the heap: its length, and the place where it ends.
PATH = np.dtype([("miles", np.float64), ("time", np.int64), ("end", np.int64)])


class Graph(NamedTuple):
    """The roads that one kind of rig may use, and room to search them. The places in use come first."""

    first_arc: Array  # by place, with one more at the end
    arcs: Array  # in the order of their origins
    best: Array  # by place: the quickest path found so far
    heap: Array  # with room for a path over each arc


@jit_inline
def _is_quicker(time: int, miles: float, paths: Array, at: int) -> bool:
    return time < paths[at].time or (time == paths[at].time and miles < paths[at].miles)


@jit_inline
def _put(paths: Array, at: int, time: int, miles: float, end: int) -> None:
    paths[at].time = time
    paths[at].miles = miles
    paths[at].end = end


@jit_inline
def _move(heap: Array, source: int, target: int) -> None:
    _put(heap, target, heap[source].time, heap[source].miles, heap[source].end)


@jit_inline
def _push(heap: Array, size: int, time: int, miles: float, end: int) -> None:
    at = size
    while at > 0 and _is_quicker(time, miles, heap, (at - 1) // 2):
        _move(heap, (at - 1) // 2, at)
        at = (at - 1) // 2
    _put(heap, at, time, miles, end)


@jit_inline
def _drop_first(heap: Array, size: int) -> None:
    last = size - 1
    at = 0
    while 2 * at + 1 < last:
        child = 2 * at + 1
        if child + 1 < last and _is_quicker(heap[child + 1].time, heap[child + 1].miles, heap, child):
            child += 1
        if not _is_quicker(heap[child].time, heap[child].miles, heap, last):
            break
        _move(heap, child, at)
        at = child
    _move(heap, last, at)


@jit_entry
def quickest_paths(graph: Graph, first: int, last: int, times: Array, distances: Array) -> None:
    """Fills the rows from `first` up to `last`. Where there is no way, the time is NEVER."""
    best = graph.best
    heap = graph.heap
    for origin in range(first, last):
        for place in range(best.shape[0]):
            _put(best, place, NEVER, 0.0, place)
        _put(best, origin, 0, 0.0, origin)
        _put(heap, 0, 0, 0.0, origin)
        size = 1
        while size:
            place = heap[0].end
            is_outdated = _is_quicker(best[place].time, best[place].miles, heap, 0)
            _drop_first(heap, size)
            size -= 1
            if is_outdated:
                continue
            for arc in graph.arcs[graph.first_arc[place] : graph.first_arc[place + 1]]:
                time = best[place].time + arc.time
                miles = best[place].miles + arc.miles
                if _is_quicker(time, miles, best, arc.end):
                    _put(best, arc.end, time, miles, arc.end)
                    _push(heap, size, time, miles, arc.end)
                    size += 1
        for place in range(times.shape[1]):
            times[origin, place] = best[place].time
            distances[origin, place] = best[place].miles
