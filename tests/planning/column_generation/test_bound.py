from dataclasses import replace

import numpy as np
import pytest

from benchmarks.synthetic import synthetic_network
from planner_gui.planning.column_generation.params import PROOF
from planner_gui.planning.column_generation.proof import Proof
from planner_gui.planning.instance import instance_of
from planner_gui.solver.budget import Budget
from tests.support.brute import best_plan, legal_routes, tiny_night
from tests.support.nights import home, load, night
from tests.support.planning import plan


@pytest.mark.parametrize("seed", range(60))
def test_whatever_duals_it_is_given_the_proof_leaves_no_legal_duty_violated(seed):
    instance, random = instance_of(tiny_night(seed, 4)), np.random.default_rng(seed)
    proof = Proof(instance.data, random.uniform(0.2, 0.8, 4), np.ones(2), Budget(0, 10**9, lambda: False))
    bound = proof.prove(1.0, random)
    assert all(proof.duals[route.loads].sum() <= 1 + PROOF.tolerance + 1e-9 for route in legal_routes(instance))
    left_out, drivers, _ = best_plan(instance)
    assert left_out or bound <= drivers


def test_the_bound_is_never_above_the_optimum_and_mostly_meets_it():
    met = []
    for network in (tiny_night(seed, 5) for seed in range(10, 20)):
        left_out, drivers, _ = best_plan(instance_of(network))
        bound = plan(network, iterations=8000).bound
        assert bound is None if left_out else bound <= drivers
        met += [] if left_out else [bound == drivers]
    assert len(met) >= 5 and np.mean(met) >= 0.7


def test_the_bound_counts_a_domiciles_minimum():
    assert plan(night(load("1", "A", "B"), homes=[home(least=3)]), iterations=8000).bound == 3


def test_the_bound_knows_that_a_cap_costs_drivers():
    """From A one driver can do both loads; from C it takes two."""
    loads = load("1", "A", "B", 1000, 1200), load("2", "B", "A", 1500, 1700)
    assert plan(night(*loads, homes=[home(), home("C", max_day=700)]), iterations=8000).bound == 1
    assert plan(night(*loads, homes=[home(most=0), home("C", max_day=700)]), iterations=8000).bound == 2


def test_no_bound_is_given_without_a_finished_proof():
    instance = instance_of(replace(synthetic_network("usual", 60)))
    proof = Proof(instance.data, np.full(60, 0.2), np.ones(2), Budget(0, 50, lambda: False))
    assert proof.prove(1.0, np.random.default_rng(0)) is None


def test_duals_within_the_tolerance_do_not_lift_the_bound_above_a_domiciles_minimum():
    """Three drivers must be paid and three can do the work. Each duty is violated, but by less than the tolerance."""
    loads = [load(str(number), "A", "B", 1000, 1130, "long") for number in range(3)]
    data = instance_of(night(*loads, homes=[home(least=3)])).data
    proof = Proof(data, np.full(3, 0.5 + PROOF.tolerance / 2), np.full(1, 0.5), Budget(0, 10**9, lambda: False))
    assert proof.prove(1.0, np.random.default_rng(0)) == 3
