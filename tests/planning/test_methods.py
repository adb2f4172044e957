from dataclasses import replace

import pytest

from benchmarks.synthetic import KINDS, synthetic_network
from planner_gui.model.schedule import Schedule
from planner_gui.planning import decomposed, portfolio
from planner_gui.planning.draft import Draft
from planner_gui.planning.instance import instance_of
from planner_gui.planning.outcome import judge
from planner_gui.solver.options import METHODS
from tests.support.brute import best_plan, tiny_night
from tests.support.nights import day, edited, home, load, night
from tests.support.planning import plan


@pytest.mark.parametrize("objective", ["drivers", "cost"])
@pytest.mark.parametrize("method", ["best", "search", "columns"])
@pytest.mark.parametrize("seed", range(6))
def test_tiny_nights_are_solved_to_the_optimum(seed, method, objective):
    network = tiny_night(seed, 5)
    left_out, drivers, cost = best_plan(instance_of(network), objective == "drivers")
    outcome = plan(network, method, objective=objective)
    assert (len(outcome.unplanned), outcome.verdict.total.cost) == (left_out, pytest.approx(cost))
    assert objective == "cost" or outcome.verdict.total.drivers == drivers


@pytest.mark.parametrize("seed", range(6))
def test_clusters_come_within_one_driver_of_the_optimum(seed):
    network = tiny_night(seed, 5)
    left_out, drivers, _ = best_plan(instance_of(network))
    outcome = plan(network, "clusters")
    assert len(outcome.unplanned) == left_out and drivers <= outcome.verdict.total.drivers <= drivers + 1


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("kind", KINDS)
def test_every_method_gives_a_legal_plan_on_every_kind_of_network(kind, method):
    outcome = plan(synthetic_network(kind, 40), method, 4000)
    assert all(reason.startswith("No driver can serve it") for reason in outcome.unplanned.values())
    assert outcome.bound is None or 0 < outcome.bound <= outcome.verdict.total.drivers


@pytest.mark.parametrize("method", METHODS)
def test_the_same_seed_and_work_give_the_same_plan(method):
    network = synthetic_network("usual", 70)
    first, second = (plan(network, method, 12_000, seed=3, threads=threads).verdict.schedule for threads in (1, 2))
    assert first == second


@pytest.mark.parametrize("method", METHODS)
def test_a_large_night_is_planned_in_regions_on_several_threads(method, monkeypatch):
    monkeypatch.setattr(portfolio, "PARAMS", replace(portfolio.PARAMS, largest_whole=50))
    monkeypatch.setattr(decomposed, "PARAMS", replace(decomposed.PARAMS, region_size=30))
    network, stages = synthetic_network("usual", 120), set()
    network = replace(
        network, domiciles={k: replace(h, min_drivers=2, max_drivers=14) for k, h in network.domiciles.items()}
    )
    outcome = plan(network, method, None, lambda now: stages.add(now.stage), seconds=2, threads=2)
    assert outcome.verdict.total.drivers >= 4 and any("region" in stage for stage in stages)


@pytest.mark.parametrize("method", METHODS)
def test_a_domicile_gets_its_minimum_even_with_idle_days(method):
    outcome = plan(night(load("1", "A", "B"), homes=[home(least=2), home("C", least=1)]), method, 500)
    assert {place: len(days) for place, days in outcome.verdict.by_home.items()} == {"A": 2, "C": 1}


@pytest.mark.parametrize("method", METHODS)
def test_with_too_few_drivers_the_most_loads_are_planned(method):
    far_apart = load("late", "A", "C", 4000, 4300), load("1", "A", "B", 1000, 1300), load("2", "B", "A", 1200, 1600)
    outcome = plan(night(*far_apart, homes=[home(most=1)]), method)
    assert list(outcome.unplanned) == ["late"] and "maxDr: Town A (1)" in outcome.unplanned["late"]
    assert outcome.bound is None


@pytest.mark.parametrize("method", METHODS)
def test_a_load_that_cannot_be_served_is_listed_and_the_rest_is_planned(method):
    outcome = plan(night(load("1", "A", "B"), load("rush", "A", "B", 1000, 1050)), method, 500)
    assert outcome.verdict.total.drivers == 1 and "its window is 30 min long" in outcome.unplanned["rush"]


@pytest.mark.parametrize("method", METHODS)
def test_loads_that_can_only_be_served_together(method):
    """Nothing leads back from C for a bare tractor, nor to it."""
    network = night(load("there", "A", "C"), load("back", "C", "A"))
    network = replace(network, arcs=tuple(arc for arc in network.arcs if "B" not in arc.id))
    assert plan(network, method, 2000).unplanned == {}


@pytest.mark.parametrize("network", [night(), night(load("1", "A", "B"), homes=[home(most=0)])])
def test_nothing_to_plan(network):
    assert plan(network).verdict.days == ()


def test_stop_keeps_the_best_plan_so_far():
    seen = []
    outcome = plan(synthetic_network("usual", 150), "best", None, seen.append, lambda: len(seen) > 5, seconds=3600)
    assert not outcome.unplanned and outcome.verdict.total.drivers <= seen[-1].drivers


def test_the_curve_trades_drivers_against_price():
    outcome = plan(synthetic_network("usual", 150), iterations=60_000)
    drivers, costs = zip(*((point.drivers, point.cost) for point in outcome.curve), strict=True)
    assert len(drivers) > 1 and [*drivers] == sorted({*drivers}) and [*costs] == sorted(costs, reverse=True)
    other = outcome.choose(drivers[-1]).verdict
    assert (other.errors, other.total.drivers, other.total.cost) == (0, drivers[-1], pytest.approx(costs[-1], abs=0.01))


def test_a_day_that_fails_the_check_is_never_shown():
    faulty = Schedule((edited(day(), 3, start=1133),)).renumbered()
    outcome = judge(night(load("1", "A", "B")), Draft(faulty, 1, 0.0))
    assert outcome.verdict.days == () and list(outcome.unplanned) == ["1"] and outcome.bound is None
