"""Duties of two loads that neither could have alone, since a bare tractor cannot get there, or back.

Insertion adds one load at a time, and so would never find them.
"""

from itertools import permutations

import numpy as np

from planner_gui.model.time_limit import require_time
from planner_gui.solver.kernels.records import INFEASIBLE, Array, ProblemData, Scratch
from planner_gui.solver.solution import Route, evaluated, singleton_events, within_reach

_MOST_STRANDED = 100  # loads; the work grows with their square


def inseparable_pairs(data: ProblemData, singleton_costs: Array, scratch: Scratch) -> list[Route]:
    """The cheapest such duties that share no load, within the depots' limits. Raises OutOfTime."""
    stranded = np.flatnonzero(singleton_costs.min(axis=1) >= INFEASIBLE)[:_MOST_STRANDED].tolist()
    if not stranded:
        return []
    has_table = len(data.compatible) > 0
    feasible: list[Route] = []
    for depot in range(len(data.depots)):
        require_time()
        near = np.intersect1d(stranded, within_reach(data, depot)).tolist()
        routes = [
            Route(depot, singleton_events(data, first) + singleton_events(data, second))
            for first, second in permutations(near, 2)
            if not has_table or data.compatible[first, second]
        ]
        feasible += evaluated(data, routes, scratch)

    chosen: list[Route] = []
    unassigned = set(stranded)
    free_drivers = data.depots["max_drivers"].copy()
    for route in sorted(feasible, key=lambda route: route.cost):
        if free_drivers[route.depot] > 0 and unassigned.issuperset(route.loads):
            chosen.append(route)
            unassigned.difference_update(route.loads)
            free_drivers[route.depot] -= 1
    return chosen
