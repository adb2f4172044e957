"""The price and the totals of a day, and what is said of data that cannot be checked or served."""

from dataclasses import replace

import pytest

from planner_gui.checker.data_checks import data_problems
from planner_gui.checker.rules.work_rules import WorkDay
from planner_gui.checker.verdict import check
from planner_gui.model.itinerary import itinerary_of
from planner_gui.model.network import DataSheet, Network
from tests.support.nights import H, day, home, load, night, pattern, verdict


def test_a_short_day_is_paid_its_guarantee_at_the_rate_of_its_highest_configuration():
    total = verdict(night(load("1", "A", "B")), day()).total
    assert total.cost == 8 * 20 + 50 * 2 + 50 * 1
    assert (total.worked, total.paid, total.guaranteed, total.overtime) == (263 * H, 800 * H, 537 * H, 0)
    assert (total.driving, total.turning, total.empty_share) == (200 * H, 33 * H, 0.5)
    assert total.utilisation == pytest.approx(233 / 800)


def test_overtime_unpaid_breaks_and_the_fixed_cost():
    network = night(load("1", "A", "B"), load("2", "A", "B"))
    network = replace(network, costs=replace(network.costs, per_driver=7))
    total = verdict(network, day("SW 20, TA 24, F>B 100 1+2, TA 26, M 80, WD 585, TO>A 100, TA 5, FW 10")).total
    assert (total.day, total.paid, total.breaks, total.waiting) == (950 * H, 900 * H, 80 * H, 585 * H)
    assert total.cost == 8 * 30 + 1 * 45 + 50 * 3 + 50 * 1 + 7
    assert (total.miles, total.doubles_share) == (100, 0.5)


def test_the_totals_that_a_work_rule_can_ask_for():
    text = "SW 20, OV 30 3, TA 24, F>ROAD 40 1+2, M 50, F>B 60 1+2, TA 26, TO>A 100, TA 5, FW 10"
    work_day = WorkDay(itinerary_of(day(text)), "A", home(), night())
    assert (work_day.length, work_day.driving_time) == (365 * H, 200 * H)
    assert (work_day.miles, work_day.num_legs, work_day.num_loads) == (100, 2, 3)


def test_a_rule_that_lacks_its_data_is_skipped_and_never_passed():
    alone = verdict(Network(parts=frozenset()), day())
    assert not alone.findings and not alone.priced
    assert {"turn.short", "arc.none", "load.missing", "day.too-long", "break.missing", "window.late"} <= set(
        alone.skipped
    )
    assert not {"driver.gap", "day.sign-on-off", "domicile.return"} & set(alone.skipped)
    assert not verdict(night(load("1", "A", "B"), arcs=(), parts=frozenset(DataSheet) - {DataSheet.ARCS}), day()).priced
    no_breaks = night(load("1", "A", "B"), parts=frozenset(DataSheet) - {DataSheet.BREAKS})
    assert verdict(no_breaks, day()).skipped == {}


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (night(load("1", "A", "B", 1000, 1122)), None),
        (night(load("1", "A", "B", 1000, 1121)), "0.6 min less than"),
        (night(load("1", "A", "B"), homes=[home(max_day=263)]), None),
        (night(load("1", "A", "B"), homes=[home(max_day=262)]), "longer than the longest day"),
        (night(load("1", "A", "B"), homes=[home(max_day=288)], patterns=[pattern(("B1", 50, 90, 25))]), None),
        (night(load("1", "A", "B"), homes=[home(max_day=287)], patterns=[pattern(("B1", 50, 90, 25))]), "breaks"),
        (night(load("1", "A", "B"), homes=[home(most=0)]), "no domicile has any drivers"),
    ],
)
def test_a_load_that_nobody_could_serve_alone(network, words):
    causes = [problem.cause for problem in data_problems(check(network, None))]
    if words is None:
        assert causes == []
    else:
        (cause,) = causes
        assert words in cause


def test_unreachable_locations():
    network = night(load("1", "A", "C"))
    network = replace(network, arcs=tuple(arc for arc in network.arcs if arc.destination != "C"))
    first, second = data_problems(check(network, None))
    assert "Town C is unreachable" in first.cause
    assert "no road leads from Town A to Town C" in second.cause
