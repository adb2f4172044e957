"""Clusters: short loads that ride together, with never an empty moment between the first and the last."""

from typing import NamedTuple

import numpy as np

from planner_gui.solver.budget import Budget
from planner_gui.solver.kernels.clusters import grow_cluster
from planner_gui.solver.kernels.records import ROUTE, ProblemData, Scratch
from planner_gui.solver.mip import partition
from planner_gui.solver.solution import Route, singleton_events, unpack

_BRANCHES = (8, 3, 2, 2)  # children followed at each depth, so clusters have up to five loads
_KEPT = 6  # of each size, for each first load
_PARTITIONS = (5, 2, 3, 2, 4, 3)  # the largest cluster in each: big ones are efficient, small ones fit anywhere


class Cluster(NamedTuple):
    route: Route
    time: float
    efficiency: float = 1.0


def single_clusters(night: ProblemData) -> list[Cluster]:
    loads = night.loads
    turns = night.turns
    times = turns[loads["origin"], 1, 1] + night.time[1, loads["origin"], loads["destination"]]
    times += turns[loads["destination"], 0, 1]
    return [Cluster(Route(0, singleton_events(night, load)), float(time)) for load, time in enumerate(times)]


def grow_clusters(night: ProblemData, bench: Scratch, effort: Budget, until: float) -> list[Cluster]:
    """Grows clusters depth-first from every short load, and keeps the most efficient of each size."""
    meal = int(night.breaks["length"].max())
    parent = np.zeros(1, ROUTE)
    grown = np.zeros(max(_BRANCHES), ROUTE)
    visits = np.zeros((2, night.time.shape[1]), np.int64)
    scores = np.zeros((max(_BRANCHES), 2))

    def grow(events: tuple[int, ...], by_size: list[list[Cluster]]) -> None:
        depth = len(events) // 2 - 1
        parent["count"] = len(events)
        parent["events"][0, : len(events)] = events
        count = grow_cluster(night, parent, bench, meal, visits, grown[: _BRANCHES[depth]], scores)
        children = [
            Cluster(r, time, merit) for r, (merit, time) in zip(unpack(grown[:count]), scores.tolist(), strict=False)
        ]
        by_size[depth] += children
        for child in children[:4] if depth + 1 < len(_BRANCHES) else ():
            grow(child.route.events, by_size)

    best: dict[frozenset[int], Cluster] = {}
    for load in np.flatnonzero(night.loads["size"] == 1).tolist():
        if effort.over(until):
            break
        by_size: list[list[Cluster]] = [[] for _ in _BRANCHES]
        grow(singleton_events(night, load), by_size)
        effort.spend(30)
        for clusters in by_size:
            for cluster in sorted(clusters, key=lambda cluster: -cluster.efficiency)[:_KEPT]:
                key = frozenset(cluster.route.loads)
                if key not in best or cluster.time < best[key].time:
                    best[key] = cluster
    return list(best.values())


def choose_clusters(night: ProblemData, grown: list[Cluster], effort: Budget, until: float) -> list[Route]:
    """The clusters of several partitions of the loads, since one alone costs too many drivers."""
    singles = single_clusters(night)
    short = [cluster for cluster, size in zip(singles, night.loads["size"], strict=True) if size == 1]
    chosen: dict[Cluster, None] = {}
    for number, largest in enumerate(_PARTITIONS):
        offered = [cluster for cluster in grown if len(cluster.route.events) <= 2 * largest and cluster not in chosen]
        if effort.over(until) or not offered:
            continue
        offered += short
        limit = effort.share + (until - effort.share) / min(3, len(_PARTITIONS) - number)
        picks = partition([cluster.route.loads for cluster in offered], [c.time / 3600 for c in offered], effort, limit)
        chosen |= dict.fromkeys(offered[index] for index in picks)
    return [cluster.route for cluster in {**chosen, **dict.fromkeys(singles)}]
