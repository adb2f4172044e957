"""Clusters: short loads that ride together, with never an empty moment between the first and the last."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pulp

from planner_gui.model.clock import HOUR
from planner_gui.planning.clusters.params import GROWTH
from planner_gui.solver.budget import Budget
from planner_gui.solver.kernels.clusters import SCORE, grow_cluster
from planner_gui.solver.kernels.records import QUICKEST, ROUTE, TURN_IN, TURN_OUT, ProblemData, Scratch
from planner_gui.solver.mip import IS_CHOSEN, MipSolver, set_variables
from planner_gui.solver.solution import Route, singleton_events, unpack

_SHORT = 1  # the size of a trailer that can be part of a double


class Cluster(NamedTuple):
    """Loads in the order in which one tractor serves them."""

    route: Route
    time: float  # from its first turn out to its last turn in
    efficiency: float = 1.0  # the driving that its loads would take alone, over its own


def single_clusters(data: ProblemData) -> list[Cluster]:
    origins = data.loads["origin"]
    destinations = data.loads["destination"]
    turns = data.turns[origins, TURN_OUT, 1] + data.turns[destinations, TURN_IN, 1]
    times = turns + data.time[QUICKEST, origins, destinations]
    return [Cluster(Route(0, singleton_events(data, load)), float(time)) for load, time in enumerate(times)]


def grow_clusters(data: ProblemData, scratch: Scratch, budget: Budget, until: float) -> list[Cluster]:
    """Grows clusters depth-first from every short load, and keeps the most efficient of each size."""
    longest_break = int(data.breaks["length"].max())
    parent = np.zeros(1, ROUTE)
    grown = np.zeros(max(GROWTH.children), ROUTE)
    scores = np.zeros(max(GROWTH.children), SCORE)
    visits = np.zeros((2, data.time.shape[1]), np.int64)

    def grow(events: tuple[int, ...], by_depth: list[list[Cluster]], depth: int) -> None:
        parent["count"] = len(events)
        parent["events"][0, : len(events)] = events
        count = grow_cluster(data, parent, scratch, longest_break, visits, grown[: GROWTH.children[depth]], scores)
        found = zip(unpack(grown[:count]), scores[:count].tolist(), strict=True)
        children = [Cluster(route, work, efficiency) for route, (efficiency, work) in found]
        by_depth[depth] += children
        if depth + 1 < len(by_depth):
            for child in children[: GROWTH.max_followed]:
                grow(child.route.events, by_depth, depth + 1)

    quickest: dict[frozenset[int], Cluster] = {}
    for load in np.flatnonzero(data.loads["size"] == _SHORT).tolist():
        if budget.is_over(until):
            break
        by_depth: list[list[Cluster]] = [[] for _ in GROWTH.children]
        grow(singleton_events(data, load), by_depth, 0)
        budget.spend(GROWTH.work_per_load)
        for clusters in by_depth:
            clusters.sort(key=lambda cluster: -cluster.efficiency)
            for cluster in clusters[: GROWTH.kept_per_size]:
                loads = frozenset(cluster.route.loads)
                if loads not in quickest or cluster.time < quickest[loads].time:
                    quickest[loads] = cluster
    return list(quickest.values())


def choose_clusters(data: ProblemData, grown: list[Cluster], budget: Budget, until: float) -> list[Route]:
    """The clusters of several partitions of the loads, since one alone costs too many drivers."""
    singles = single_clusters(data)
    short_singles = [cluster for cluster, size in zip(singles, data.loads["size"], strict=True) if size == _SHORT]
    chosen: dict[Cluster, None] = {}
    for number, largest in enumerate(GROWTH.largest_sizes):
        offered = [cluster for cluster in grown if len(cluster.route.loads) <= largest and cluster not in chosen]
        if budget.is_over(until) or not offered:
            continue
        offered += short_singles
        divisor = min(GROWTH.budget_divisor, len(GROWTH.largest_sizes) - number)
        limit = budget.fraction_used + (until - budget.fraction_used) / divisor
        hours = [cluster.time / HOUR for cluster in offered]
        for index in partition([cluster.route.loads for cluster in offered], hours, budget, limit):
            chosen[offered[index]] = None
    chosen |= dict.fromkeys(singles)
    return [cluster.route for cluster in chosen]


def partition(clusters: Sequence[Sequence[int]], times: Sequence[float], budget: Budget, until: float) -> list[int]:
    """The clusters that hold each load once in the least time. Every load must also be a cluster of its own."""
    singles = [index for index, loads in enumerate(clusters) if len(loads) == 1]
    fractional = _solve_partition(clusters, times, MipSolver(budget, until, GROWTH.gap, {}, mip=False))
    if fractional is None:
        return singles

    # The relaxation names the few clusters that the integer program has to choose among.
    ranked = sorted(range(len(clusters)), key=lambda index: fractional[index].dj - fractional[index].varValue)
    num_loads = len({load for loads in clusters for load in loads})
    shortlist = sorted({*ranked[: int(GROWTH.shortlist_per_load * num_loads)], *singles})
    solver = MipSolver(budget, until, GROWTH.gap, {})
    whole = _solve_partition([clusters[index] for index in shortlist], [times[index] for index in shortlist], solver)
    if whole is None:
        return singles
    return [index for index, variable in zip(shortlist, whole, strict=True) if variable.varValue > IS_CHOSEN]


def _solve_partition(clusters: Sequence[Sequence[int]], times: Sequence[float], solver: MipSolver) -> list[Any] | None:
    """The clusters' variables with their values; None if no solution was found."""
    problem = pulp.LpProblem("partition")
    variables, covering = set_variables(problem, clusters)
    problem += pulp.LpAffineExpression(zip(variables, times, strict=True))
    for ways in covering.values():
        problem += pulp.lpSum(ways) == 1
    problem.solve(solver)
    return variables if solver.found else None
