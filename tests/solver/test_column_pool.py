import numpy as np
import pytest

from planner_gui.planning.instance import instance_of
from planner_gui.solver.column_pool import ColumnPool, Duals
from planner_gui.solver.solution import Route, pack
from tests.support.brute import feasible_routes, tiny_night

BY_ITSELF = [Route(0, (0, 1), 10.0), Route(1, (0, 1), 11.0), Route(0, (2, 3), 30.0)]
TOGETHER = Route(0, (0, 1, 2, 3), 35.0)
DUALS = Duals(np.array([20.0, 25.0]), np.zeros(2), is_open=np.ones(2, bool), has_room=np.ones(2, bool))


def pool_of(routes):
    pool = ColumnPool()
    pool.add(pack(routes))
    return pool


@pytest.mark.parametrize("seed", range(10))
def test_it_gives_the_cheapest_order_of_each_set_by_reduced_cost(seed):
    routes = feasible_routes(instance_of(tiny_night(seed, 4)).data)
    random = np.random.default_rng(seed)
    duals = Duals(random.uniform(100, 600, 4), random.uniform(0, 50, 2), np.ones(4, bool), np.ones(2, bool))

    def reduced_cost(route):
        return route.cost + duals.depot_costs[route.depot] - duals.loads[route.loads].sum()

    least = {}
    for route in sorted(routes, key=reduced_cost):
        least.setdefault((route.depot, frozenset(route.loads)), reduced_cost(route))
    found = pool_of(routes).best(duals, count=100, below=0.0, per_load=100)
    assert [reduced_cost(route) for route in found] == pytest.approx([cost for cost in least.values() if cost < 0])


def test_it_keeps_to_open_loads_depots_with_room_and_the_limit_for_each_load():
    pool = pool_of([*BY_ITSELF, TOGETHER])
    assert pool.best(DUALS, 9, 0.0, 9) == [BY_ITSELF[0], TOGETHER, BY_ITSELF[1]]
    assert pool.best(DUALS, 9, 0.0, 2) == [BY_ITSELF[0], TOGETHER]
    assert pool.best(DUALS._replace(is_open=np.array([True, False])), 9, 0.0, 9) == BY_ITSELF[:2]
    assert pool.best(DUALS._replace(has_room=np.array([False, True])), 9, 0.0, 9) == [BY_ITSELF[1]]
