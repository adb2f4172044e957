"""Compiles every kernel, or loads it from the cache, before the clock starts.

Each is called once on a problem with nothing in it: only the types count.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

import numpy as np
from numba.core import event

from planner_gui.solver.kernels import clusters, column_pool, records, ruin_recreate, shortest_paths
from planner_gui.solver.kernels.compatibility import fill_compatible
from planner_gui.solver.kernels.completion_bounds import fill_completion_bounds
from planner_gui.solver.kernels.dispatch import evaluate_routes
from planner_gui.solver.kernels.dock_occupancy import NO_DOORS, reserve_doors
from planner_gui.solver.kernels.insertion import INSERTION
from planner_gui.solver.kernels.labelling import solve_pricing
from planner_gui.solver.kernels.labelling_state import new_labelling_state
from planner_gui.solver.kernels.neighbour_columns import neighbour_columns
from planner_gui.solver.kernels.records import INT, LONG, ROUTE, Array, ProblemData, new_scratch
from planner_gui.solver.kernels.search_state import new_search_state

WarmUpCall = Callable[[], object]


def empty(dimensions: int, kind: Any = np.float64) -> Array:
    return np.zeros((0,) * dimensions, kind)


def search_calls(data: Any) -> list[WarmUpCall]:
    """The calls that compile ruin and recreate, for a ProblemData or a MilkRunData with no loads."""
    scratch = new_scratch(0)
    state = new_search_state(data, singleton_costs=empty(2), alternatives=())
    return [
        partial(evaluate_routes, data, empty(1, ROUTE), scratch, False),
        partial(ruin_recreate.search, data, state, NO_DOORS, scratch, 0),
        partial(reserve_doors, NO_DOORS, np.zeros(1, INT)),
    ]


def _empty_problem() -> ProblemData:
    return ProblemData(
        time=np.zeros((2, 1, 1), INT),
        miles=empty(3),
        turns=np.zeros((1, 2, 4), INT),
        loads=empty(1, records.LOAD),
        depots=np.zeros(1, records.DEPOT),
        breaks=np.zeros((1, 4), records.BREAK),
        rates=empty(2),
        nearest_depots=empty(3, np.int16),
        compatible=empty(2, np.uint8),
        capacity=2,
        rig_kinds=empty(2, INT),
        blocked=empty(3, INT),
        law=np.zeros(1, records.LAW),
    )


@cache
def drivers_calls() -> list[WarmUpCall]:
    """The calls that compile all that the drivers' planner uses."""
    data = _empty_problem()
    scratch = new_scratch(0)
    routes = empty(1, ROUTE)
    floats = empty(1)
    indexes = empty(1, LONG)
    no_paths = empty(1, shortest_paths.PATH)
    graph = shortest_paths.Graph(indexes, no_paths, no_paths, no_paths)
    pool = column_pool.new_pool_arrays(max_columns=0, max_events=0)
    labelling = new_labelling_state(data, max_labels=8, max_bound_rows=8)
    scores = empty(1, clusters.SCORE)
    return [
        partial(column_pool.store, pool, routes),
        partial(column_pool.fill_reduced_costs, pool, floats, floats, floats),
        partial(column_pool.fetch, pool, indexes, empty(1, INT), routes),
        partial(shortest_paths.quickest_paths, graph, 0, 0, empty(2, INT), empty(2)),
        partial(fill_compatible, data, empty(2, INT), indexes, 0, 0),
        *search_calls(data),
        partial(clusters.grow_cluster, data, np.zeros(1, ROUTE), scratch, 0, empty(2, LONG), routes, scores),
        partial(clusters.build_around, data, routes, floats, floats, routes, scratch),
        partial(neighbour_columns, data, routes, floats, floats, 0.0, scratch, empty(1, INSERTION), routes),
        lambda: solve_pricing(data, new_labelling_state(data, max_labels=8), routes),
        partial(fill_completion_bounds, data, labelling),
    ]


class _CompileListener(event.Listener):
    """Is told by Numba whenever it begins to compile."""

    def __init__(self, announce: Callable[[], None]) -> None:
        self.announce = announce

    def on_start(self, _: object) -> None:
        self.announce()

    def on_end(self, _: object) -> None:
        pass


def warm_up(compiling: Callable[[float], None], calls: Sequence[WarmUpCall]) -> None:
    """Calls `compiling`, with the share that is done, whenever a kernel is not in the cache."""
    for done, call in enumerate(calls):
        with event.install_listener("numba:compile", _CompileListener(partial(compiling, done / len(calls)))):
            call()
