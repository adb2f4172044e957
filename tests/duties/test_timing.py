import random
from dataclasses import replace

import pytest

from planner_gui.checker.verdict import check
from planner_gui.planning.instance import instance_of
from planner_gui.planning.to_schedule import schedule_of
from planner_gui.solver.kernels.records import new_scratch
from planner_gui.solver.solution import Route, evaluated
from tests.support.brute import cheapest_timing, event_orders, legal_routes, tiny_night
from tests.support.nights import home, load, night, pattern


@pytest.mark.parametrize("seed", range(40))
def test_day_timing_matches_brute_force(seed):
    instance, dice = instance_of(tiny_night(seed, 3)), random.Random(seed)
    orders = [
        order
        for loads in ([0], [0, 1], [1, 2], [0, 1, 2])
        for order in event_orders(instance.data.loads["size"], loads)
    ]
    legal = legal_routes(instance)
    for route in [Route(dice.randrange(2), dice.choice(orders)) for _ in range(6)] + dice.sample(
        legal, min(6, len(legal))
    ):
        found = evaluated(instance.data, [route], new_scratch(0))
        assert (found[0].cost if found else None) == pytest.approx(cheapest_timing(instance, route))


@pytest.mark.parametrize("seed", range(60))
def test_every_route_that_is_timed_passes_the_checker_at_its_price(seed):
    instance = instance_of(tiny_night(seed, 3))
    for route in legal_routes(instance):
        only = replace(instance.network, loads={instance.loads[n].id: instance.loads[n] for n in route.loads})
        verdict = check(only, schedule_of(instance, [route]))
        assert [finding.sentence.text() for finding in verdict.findings] == []
        assert verdict.total.cost == pytest.approx(route.cost)


@pytest.mark.parametrize("seed", range(40))
def test_loads_that_share_a_legal_day_are_never_ruled_out_as_a_pair(seed):
    instance = instance_of(tiny_night(seed, 4))
    for route in legal_routes(instance):
        assert all(instance.data.compatible[a, b] for a in route.loads for b in route.loads if a != b)


@pytest.mark.parametrize(("window", "place"), [((100, 200), "B"), ((60, 110), "ROAD")])
def test_a_break_is_at_a_stop_wherever_that_is_legal(window, place):
    instance = instance_of(
        night(load("1", "A", "B", 1000), homes=[home(max_day=288)], patterns=[pattern(("B1", *window, 25))])
    )
    (planned,) = schedule_of(instance, [Route(0, (0, 1))]).days
    assert [row.origin for row in planned.activities if row.code == "B1"] == [place]
    assert all(row.end > row.start and row.code != "WD" for row in planned.activities)
