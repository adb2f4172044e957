"""Exact labelling against every order of every set of loads."""

from dataclasses import replace

import numpy as np
import pytest

from planner_gui.model.network import Costs
from planner_gui.planning.column_generation.subproblem import (
    StartInterval,
    bound_interval,
    label_interval,
    start_intervals,
)
from planner_gui.planning.instance import instance_of
from planner_gui.solver.kernels.dominance import MOST_REMEMBERED
from planner_gui.solver.kernels.labelling_state import new_labelling_state
from planner_gui.solver.kernels.records import INFEASIBLE, ROUTE
from planner_gui.solver.problem import relaxed
from planner_gui.solver.solution import unpack
from tests.support.brute import STEP, feasible_routes, tiny_night
from tests.support.nights import load, night

ONE_WAGE = Costs((1.0, 2.0, 3.0), (20.0, 20.0, 20.0), (30.0, 30.0, 30.0))  # labelling pays every duty as a single


def exact_state(data, duals, price_weight=0):
    state = new_labelling_state(data, max_labels=1 << 14, max_bound_rows=1 << 14)
    state.duals[:] = duals
    state.is_critical[:] = True
    state.subproblem["price_weight"] = price_weight
    state.subproblem["memory_size"] = MOST_REMEMBERED
    return state


def labelled(data, state, interval, threshold=INFEASIBLE):
    """The least cost, and the routes that were found."""
    found = np.zeros(50, ROUTE)
    state.subproblem["threshold"] = threshold
    label_interval(data, state, interval, found)
    subproblem = state.subproblem[0]
    assert not subproblem["overflowed"]
    return subproblem["least_cost"], unpack(found[: subproblem["num_found"]])


def least_by_depot(data, state, intervals):
    least = [INFEASIBLE] * len(data.depots)
    for interval in intervals:
        least[interval.depot] = min(least[interval.depot], labelled(data, state, interval)[0])
    return least


def brute_force_by_depot(data, duals, price_weight):
    least = [INFEASIBLE] * len(data.depots)
    for route in feasible_routes(data):
        least[route.depot] = min(least[route.depot], price_weight * route.cost - duals[route.loads].sum())
    return least


@pytest.mark.parametrize("price_weight", [0, 1])
@pytest.mark.parametrize("seed", range(25))
def test_without_breaks_the_least_reduced_cost_is_that_of_brute_force(seed, price_weight):
    data = relaxed(instance_of(replace(tiny_night(seed, 3), break_patterns=(), costs=ONE_WAGE)).data)
    duals = np.random.default_rng(seed).uniform(100, 500, 3)
    single_starts = [interval._replace(width=0) for interval in start_intervals(data, STEP)]
    least = least_by_depot(data, exact_state(data, duals, price_weight), single_starts)
    assert least == pytest.approx(brute_force_by_depot(data, duals, price_weight))


@pytest.mark.parametrize("width", [STEP, 7 * STEP])
@pytest.mark.parametrize("seed", range(25))
def test_with_breaks_and_wide_intervals_it_misses_no_legal_duty(seed, width):
    true_data = instance_of(tiny_night(seed, 4)).data
    data = relaxed(true_data)
    duals = np.random.default_rng(seed).uniform(0.1, 0.6, 4)
    least = least_by_depot(data, exact_state(data, duals), start_intervals(data, width))
    assert np.all(np.array(least) <= np.array(brute_force_by_depot(true_data, duals, 0)) + 1e-9)


@pytest.mark.parametrize("seed", range(25))
def test_completion_bounds_prune_nothing_that_is_below_the_threshold(seed):
    data = relaxed(instance_of(tiny_night(seed, 5)).data)
    duals = np.random.default_rng(seed).uniform(0.1, 0.6, 5)
    plain = exact_state(data, duals)
    bounded = exact_state(data, duals)
    for interval in start_intervals(data, 4 * STEP):
        least, _ = labelled(data, plain, interval)
        if least == INFEASIBLE:
            continue
        bound_interval(data, bounded, interval)
        assert bounded.subproblem[0]["has_bounds"]
        assert labelled(data, bounded, interval, threshold=least + 1e-3)[0] == pytest.approx(least)


@pytest.mark.parametrize("seed", range(10))
def test_each_route_that_is_traced_has_the_cost_of_its_label(seed):
    data = relaxed(instance_of(tiny_night(seed, 4)).data)
    duals = np.random.default_rng(seed).uniform(0.1, 0.6, 4)
    state = exact_state(data, duals)
    routes = [route for interval in start_intervals(data, 5 * STEP) for route in labelled(data, state, interval)[1]]
    assert routes
    assert [route.cost for route in routes] == pytest.approx([-duals[route.loads].sum() for route in routes])


@pytest.mark.parametrize(("is_critical", "times_served"), [(False, 4), (True, 1)])
def test_a_load_is_served_again_and_again_until_it_is_critical(is_critical, times_served):
    data = relaxed(instance_of(night(load("1", "A", "B"))).data)  # 233 there and back, in a day of 1100
    state = exact_state(data, [1.0])
    state.is_critical[:] = is_critical
    assert labelled(data, state, StartInterval(depot=0, start=0, width=0))[0] == -times_served
