import random
from dataclasses import replace

import pytest

from planner_gui.checker.analysis.load_feasibility import obstacle
from planner_gui.checker.verdict import check
from planner_gui.duties.timing import Timing, Wish, legal_timing
from planner_gui.editing.changes import day_of
from planner_gui.editing.fix_all import fix_all
from planner_gui.model.hours import Docks
from planner_gui.model.schedule import Schedule
from planner_gui.planning.instance import instance_of
from planner_gui.planning.outcome import judge
from planner_gui.planning.run import run
from planner_gui.planning.to_schedule import duty_of, schedule_of
from planner_gui.solver.kernels.records import new_scratch
from planner_gui.solver.options import METHODS, Options
from planner_gui.solver.solution import Route, evaluated
from tests.support import brute
from tests.support.nights import load, night


def planned(network, start=None, **options):
    options = Options(**{"iterations": 2500} | options)
    return judge(network, run(network, options, lambda _: None, lambda: False, None, start), start, options)


def faults(network, schedule):
    return [f.sentence.text() for f in check(network, schedule).findings if f.rule != "load.missing"]


@pytest.mark.parametrize("seed", range(14))
def test_timing_under_hours_and_closures_equals_brute_force(seed):
    instance = instance_of(brute.with_site_rules(brute.tiny_night(seed, 2), seed))
    orders = [order for loads in ([0], [1], [0, 1]) for order in brute.event_orders(instance.data.loads["size"], loads)]
    for route in (Route(home, order) for home in range(2) for order in orders):
        best, found = brute.cheapest_timing(instance, route), evaluated(instance.data, [route], new_scratch(0))
        assert [each.cost for each in found] == pytest.approx([best] if best is not None else [])


@pytest.mark.parametrize("seed", range(40))
def test_every_day_that_is_timed_passes_the_checker(seed):
    network = brute.with_site_rules(brute.tiny_night(seed, 4), seed, law=seed % 4 > 0, docks=seed % 2)
    routes = brute.legal_routes(instance := instance_of(network))
    for route in random.Random(0).sample(routes, min(25, len(routes))):
        assert faults(network, schedule_of(instance, [route])) == []
        timing = legal_timing(duty := duty_of(instance, route), network, Wish())
        assert network.settings.law.applies or timing.cost == pytest.approx(route.cost)
        if isinstance(timing, Timing):
            assert faults(network, Schedule((day_of("1", duty, timing, network),))) == []
    for route in (route for route in routes if len(route.loads) == 1):
        assert obstacle(instance.loads[route.loads[0]], network) is None


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(3))
def test_every_method_keeps_every_rule(seed, method):
    network = brute.with_site_rules(brute.tiny_night(seed, 12), seed, law=seed == 1, docks=True)
    outcome = planned(network, method=method, relays=seed == 2)
    assert outcome.verdict.days and faults(network, outcome.verdict.schedule) == []
    assert not any("failed the check" in reason for reason in outcome.unplanned.values())


@pytest.mark.parametrize("seed", range(6))
def test_tiny_plans_under_hours_equal_brute_force(seed):
    network = brute.with_site_rules(brute.tiny_night(seed, 4), seed)
    outcome, (left_out, drivers, cost) = planned(network), brute.best_plan(instance_of(network))
    assert (len(outcome.unplanned), outcome.verdict.total.drivers) == (left_out, drivers)
    assert outcome.verdict.total.cost == pytest.approx(cost)


def with_one_door(count, larr):
    network = night(*(load(str(n), "A", "B", 1000, larr, "long") for n in range(count)))
    return network, replace(
        network, locations=network.locations | {"A": replace(network.locations["A"], docks=Docks(1))}
    )


def test_as_many_leave_as_the_door_lets_and_one_more_door_is_worth_the_rest():
    outcome = planned(with_one_door(4, 1122 + 2 * 12)[1])  # 12 at the door, and 110 on to the drop
    assert [*outcome.unplanned.values()] == [
        "It fits into no planned day, and a day of its own would find no free door."
    ]
    assert outcome.verdict.errors == 1 and outcome.bottlenecks[0].saves[0] == 1


@pytest.mark.parametrize("how", ["fix", {}, {"max_changes": 2}, {"freeze": 990 * 36}])
def test_a_crowded_schedule_is_staggered(how):
    free, network = with_one_door(3, 1200)
    start = planned(free).verdict.schedule
    assert check(network, start).crowded == 4
    verdict = fix_all(check(network, start)).verdict if how == "fix" else planned(network, start, **how).verdict
    assert verdict.total.drivers == 3 and (verdict.errors == 0 or "freeze" in how)
