"""Compiles every kernel, or loads it from the cache, before the clock starts."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numba.core import event

from planner_gui.solver.kernels import (
    clusters,
    column_pool,
    compatibility,
    completion_bounds,
    dispatch,
    labelling,
    neighbour_columns,
    records,
    ruin_recreate,
    shortest_paths,
)
from planner_gui.solver.kernels.dock_occupancy import NO_DOORS, enter_route
from planner_gui.solver.kernels.insertion import OFFER
from planner_gui.solver.kernels.labelling_state import new_maze
from planner_gui.solver.kernels.search_state import DIALS, PART, SPOT, Fleet


def empty(dimensions: int, kind: Any = np.float64) -> records.Array:
    return np.zeros((0,) * dimensions, kind)


def search_calls(night: Any) -> list[Callable[[], object]]:
    """For a Night or for Runs."""
    whole = empty(1, np.int32)
    routes = empty(1, records.ROUTE)
    bench = records.new_scratch(0)
    fleet = Fleet(
        *(
            np.zeros((3, 1), records.ROUTE),
            routes,
            empty(1, PART),
            whole,
            whole,
            empty(1),
            empty(2),
            empty(2, np.int32),
        ),
        *(whole, whole, empty(1), empty(1, OFFER), empty(1, SPOT), np.zeros(1, DIALS), whole),
    )
    return [
        lambda: dispatch.price_routes(night, routes, bench, 0),
        lambda: ruin_recreate.search(night, fleet, NO_DOORS, bench, 0),
        lambda: enter_route(NO_DOORS, np.zeros(1, np.int32)),
    ]


@cache
def _calls() -> list[Callable[[], object]]:
    """Each kernel on a night with nothing in it: only the types count."""
    whole = empty(1, np.int32)
    routes = empty(1, records.ROUTE)
    bench = records.new_scratch(0)
    night = records.ProblemData(
        *(np.zeros((2, 1, 1), np.int32), empty(3), np.zeros((1, 2, 3), np.int32), empty(1, records.LOAD)),
        *(
            np.zeros(1, records.DEPOT),
            np.zeros((1, 4), records.BREAK),
            empty(2),
            empty(3, np.int16),
            empty(2, np.uint8),
            2,
        ),
        *(empty(2, np.int32), empty(3, np.int32), np.zeros(1, records.LAW)),
    )
    no_paths = empty(1, shortest_paths.PATH)
    graph = shortest_paths.Graph(empty(1, np.int64), no_paths, no_paths, no_paths)
    shelves = column_pool.Shelves(empty(1, column_pool.ENTRY), whole, whole, empty(1, np.int64))
    return [
        lambda: column_pool.shelve(shelves, routes),
        lambda: column_pool.appraise(shelves, empty(1), empty(1), empty(1)),
        lambda: column_pool.fetch(shelves, empty(1, np.int64), whole, routes),
        lambda: shortest_paths.quickest_paths(graph, 0, 0, empty(2, np.int32), empty(2)),
        lambda: compatibility.pair_loads(night, empty(2, np.int32), empty(1, np.int64), 0, 0),
        *search_calls(night),
        lambda: clusters.grow_cluster(
            night, np.zeros(1, records.ROUTE), bench, 0, empty(2, np.int64), routes, empty(2)
        ),
        lambda: clusters.build_around(night, routes, empty(1), empty(1), routes, bench),
        lambda: neighbour_columns.vary(night, routes, empty(1), empty(1), 0.0, bench, empty(1, OFFER), routes),
        lambda: labelling.explore(night, new_maze(night, 8), routes),
        lambda: completion_bounds.look_ahead(night, new_maze(night, 8, 8)),
    ]


class _Announcer(event.Listener):
    def __init__(self, announce: Callable[[], None]) -> None:
        self.announce = announce

    def on_start(self, _: object) -> None:
        self.announce()

    def on_end(self, _: object) -> None:
        pass


def warm_up(compiling: Callable[[float], None], calls: Sequence[Callable[[], object]] = ()) -> None:
    """Calls `compiling`, with the share that is done, whenever a kernel is not in the cache. By default, the
    calls are those of the driver planner."""
    calls = calls or _calls()
    for done, call in enumerate(calls):
        with event.install_listener("numba:compile", _Announcer(lambda done=done: compiling(done / len(calls)))):  # type: ignore[misc]
            call()
