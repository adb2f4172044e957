"""The restricted master's duals, on programs that can be solved by hand or checked by duality."""

import numpy as np
import pytest

from planner_gui.planning.column_generation.master import RestrictedMaster
from planner_gui.planning.instance import instance_of
from planner_gui.solver.objective import Objective
from planner_gui.solver.solution import Route
from tests.support.brute import feasible_routes, tiny_night
from tests.support.nights import home, load, night

OBJECTIVE = Objective(typical_price=100, driver_weight=1000, unassigned_penalty=20_000)


def route(depot, loads, cost):
    return Route(depot, tuple(event for number in loads for event in (2 * number, 2 * number + 1)), cost)


def solved(routes, homes=None, num_loads=3, **options):
    data = instance_of(night(*(load(str(number), "A", "B") for number in range(num_loads)), homes=homes)).data
    master = RestrictedMaster(data, OBJECTIVE, **options)
    master.add(routes)
    assert master.solve()
    return master


PAIRS = [route(0, (0, 1), 100), route(0, (1, 2), 140), route(0, (0, 2), 120)]
SINGLES = [route(depot, (number,), 100 + 50 * depot) for depot in range(2) for number in range(3)]


def test_three_pairs_are_each_used_by_half():
    master = solved(PAIRS)
    assert master.primal == pytest.approx([0.5, 0.5, 0.5])
    assert master.value == pytest.approx(1680)
    assert master.load_duals == pytest.approx([540, 560, 580])
    assert master.depot_costs == pytest.approx([1000])
    assert master.reduced_cost(route(0, (0, 1, 2), 300)) == pytest.approx(-380)


def test_a_load_on_no_route_has_its_penalty_as_its_dual():
    assert solved(PAIRS[:1]).load_duals[2] == pytest.approx(OBJECTIVE.unassigned_penalty)


def test_a_full_depot_costs_what_the_other_one_is_dearer_by():
    master = solved(SINGLES, homes=[home(most=2), home("C")])
    assert master.load_duals == pytest.approx([1150] * 3)
    assert master.depot_costs == pytest.approx([1050, 1000])


def test_a_depot_below_its_minimum_gives_back_an_idle_drivers_pay():
    master = solved(SINGLES, homes=[home(), home("C", least=4)])
    idle_pay = 8 * 10
    assert master.depot_costs[1] == pytest.approx(-idle_pay)
    assert master.load_duals == pytest.approx([150 - idle_pay] * 3)


def test_a_cap_on_the_fleet_makes_every_driver_dearer():
    routes = [*SINGLES[:3], route(0, (0, 1), 1500)]
    assert solved(routes).depot_costs == pytest.approx([1000])
    assert solved(routes, max_drivers=2.5).depot_costs == pytest.approx([1300])


def test_a_fixed_route_takes_its_loads_and_its_driver_out():
    master = solved(SINGLES, homes=[home(most=1), home("C")])
    master.fix(SINGLES[0])
    assert master.solve(after_fixing=True)
    assert master.is_open.tolist() == [False, True, True]
    assert master.has_room.tolist() == [False, True]
    assert master.load_duals == pytest.approx([0, 1150, 1150])


def test_a_known_route_is_added_again_only_if_it_is_cheaper():
    master = solved(PAIRS)
    assert master.add([route(0, (1, 0), 100)]) == 0
    assert master.add([route(0, (1, 0), 99)]) == 1


@pytest.mark.parametrize("interior", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_over_all_routes_the_duals_are_feasible_and_worth_the_optimum(seed, interior):
    data = instance_of(tiny_night(seed, 4)).data
    routes = feasible_routes(data)
    master = RestrictedMaster(data, OBJECTIVE)
    master.add(routes)
    assert master.solve_for_interior_duals(None) if interior else master.solve()
    assert all(master.reduced_cost(each) > -1e-3 for each in routes)
    assert master.load_duals.sum() == pytest.approx(master.value, rel=1e-6)
    in_use = [master.routes[index] for index in np.flatnonzero(master.primal > 1e-3)]
    assert [master.reduced_cost(each) for each in in_use] == pytest.approx([0] * len(in_use), abs=1e-2)
