from itertools import combinations

import numpy as np
import pytest

from benchmarks.synthetic import synthetic_network
from planner_gui.planning.clusters.enumeration import grow_clusters, partition
from planner_gui.planning.instance import instance_of
from planner_gui.solver.budget import Budget
from planner_gui.solver.kernels.clusters import visit_vectors
from planner_gui.solver.kernels.records import NEVER, new_scratch
from planner_gui.solver.solution import evaluated
from tests.support.nights import load, night


def unlimited():
    return Budget(0, 10**9, lambda: False)


def clusters_of(network):
    instance = instance_of(network)
    return instance, [cluster.route for cluster in grow_clusters(instance.data, new_scratch(0), unlimited(), 1.0)]


def test_visit_vectors_of_the_thesis():
    """Tables 4.2 and 4.3 of Tardy's thesis: a load from A to B, between 0 and 100."""
    times = np.array([[0, 55, 25, 97], [57, 0, 52, 38], [23, 65, 0, 15], [85, 42, 17, 0]], np.int32)
    visits = np.zeros((2, 4), np.int64)
    visit_vectors(times, 0, 1, 0, 100, visits)
    assert visits.tolist() == [[0, 55, 25, NEVER], [45, 100, 35, 0]]


def test_both_kinds_of_addition():
    _, inside = clusters_of(night(load("long way", "A", "C"), load("short way", "A", "B", 100, 400)))
    assert [route.events for route in inside] == [(0, 2, 3, 1)]
    _, beyond = clusters_of(night(load("first", "A", "B", 0, 300), load("second", "A", "C", 100, 600)))
    assert [route.events for route in beyond] == [(0, 2, 1, 3)]


def test_clusters_are_legal_days_of_up_to_five_short_loads():
    instance, routes = clusters_of(synthetic_network("wide", 60))
    assert {len(route.loads) for route in routes} == {2, 3, 4, 5}
    assert all(instance.network.can_double(instance.loads[n]) for route in routes for n in route.loads)
    assert len(evaluated(instance.data, routes, new_scratch(0))) == len(routes)


@pytest.mark.parametrize("seed", range(5))
def test_partition_matches_brute_force(seed):
    random = np.random.default_rng(seed)
    clusters = [[n] for n in range(5)] + [
        random.choice(5, random.integers(2, 4), replace=False).tolist() for _ in range(4)
    ]
    times = [float(len(loads) ** 0.6 * random.uniform(0.8, 1.2)) for loads in clusters]
    whole = [
        c
        for k in range(1, 6)
        for c in combinations(range(9), k)
        if sorted(n for i in c for n in clusters[i]) == [*range(5)]
    ]
    chosen = tuple(partition(clusters, times, unlimited(), 1.0))
    assert chosen in whole
    assert sum(times[i] for i in chosen) <= 1.01 * min(sum(times[i] for i in choice) for choice in whole)
