import random
from dataclasses import replace
from functools import cache
from itertools import combinations

import pytest

from planner_gui.checker.verdict import check
from planner_gui.model.amendment_kinds import amended
from planner_gui.model.scenario import Amendment
from planner_gui.model.schedule import Pins, Schedule
from planner_gui.planning.instance import instance_of
from planner_gui.planning.run import run
from planner_gui.planning.to_schedule import schedule_of
from planner_gui.solver.options import Options
from tests.support.brute import legal_routes, tiny_night
from tests.support.nights import OUT_AND_BACK, H, day, home, load, night, verdict
from tests.support.planning import planned, with_margin


def rank(checked):
    return checked.errors, checked.total.drivers, round(checked.total.cost, 2)


def pinned(checked, drivers=(), loads=()):
    return replace(checked.schedule, pins=Pins(frozenset(drivers), frozenset(loads)))


@pytest.mark.parametrize("method", ["best", "columns", "search", "clusters"])
def test_from_a_legal_schedule_the_result_is_better_and_keeps_its_ids(capital, method):
    result = planned(capital.network, capital.schedule, method=method, iterations=6000).verdict
    assert rank(result) <= rank(capital) and (method == "clusters" or rank(result) < rank(capital))
    assert result.day_of.keys() <= capital.day_of.keys()


@pytest.mark.parametrize("most", [0, 1, 3])
def test_no_more_days_change_than_allowed(capital, most):
    outcome = planned(capital.network, capital.schedule, max_changes=most, iterations=8000)
    same = [old for old in capital.schedule.days if old in outcome.verdict.schedule.days]
    assert len(capital.days) - len(same) == len(outcome.changed) <= most
    assert rank(outcome.verdict) <= rank(capital) and (most < 3 or rank(outcome.verdict) < rank(capital))


@pytest.mark.parametrize("seed", range(8))
def test_few_changes_equal_brute_force(seed):
    instance = instance_of(network := tiny_night(seed, 4))
    cheapest = {}
    for route in sorted(legal_routes(instance), key=lambda route: -route.cost):
        cheapest[frozenset(route.loads)] = route
    if any(frozenset([n]) not in cheapest for n in range(4)):
        return assert_leaves_out_the_same(network)
    alone = [cheapest[frozenset([n])] for n in range(4)]

    @cache
    def cover(loads):
        ways = [(cheapest[key].cost, cover(loads - key)) for key in cheapest if key <= loads and min(loads) in key]
        return min(((1 + drivers, cost + rest) for cost, (drivers, rest) in ways), default=(0, 0.0))

    for most in (2, 3):
        best = min(
            (
                4 - most + cover(frozenset(freed))[0],
                cover(frozenset(freed))[1] + sum(alone[n].cost for n in range(4) if n not in freed),
            )
            for freed in combinations(range(4), most)
        )
        total = planned(network, schedule_of(instance, alone), max_changes=most, iterations=12_000).verdict.total
        assert (total.drivers, total.cost) == pytest.approx(best)


def assert_leaves_out_the_same(network):
    fresh = planned(network)
    assert planned(network, Schedule(()), max_changes=0).unplanned.keys() == fresh.unplanned.keys()


def test_pinned_days_come_back_row_for_row_and_pinned_loads_stay(capital):
    loads = {parts[0].load: parts[0].driver for parts in list(capital.handled.values())[::7]}
    result = planned(capital.network, pinned(capital, ["2", "5"], loads), method="best", iterations=6000)
    assert all(result.verdict.day_of[driver].day is capital.day_of[driver].day for driver in "25")
    assert {name: result.verdict.handled[name][0].driver for name in loads} == loads
    assert result.changed and result.verdict.errors == 0 and result.bound is None


@pytest.mark.parametrize("share", [0.15, 0.3, 0.45, 0.6, 0.8])
def test_what_has_begun_is_frozen_and_nothing_new_starts_in_the_past(capital, share):
    first, last = min(d.start for d in capital.days), max(d.end for d in capital.days)
    time = round(first + share * (last - first))
    outcome = planned(capital.network, capital.schedule, freeze=time)

    def past(checked):
        return {(d.day.driver, row[:6]) for d in checked.days for row in d.day.activities if row.start < time}

    assert past(outcome.verdict) == past(capital) and rank(outcome.verdict) <= rank(capital)
    assert outcome.changed or share > 0.3


def test_a_driver_who_has_begun_takes_a_new_load_on_the_way_home():
    old = verdict(night(load("1", "A", "B")), day())
    network = night(load("1", "A", "B"), load("2", "B", "A", 1100, 1400))
    result = planned(network, old.schedule, freeze=1100 * H).verdict
    assert result.errors == 0 and [part.driver for part in result.handled["2"]] == ["1"]
    late = planned(network, old.schedule, freeze=1200 * H)
    assert "too late" in late.unplanned["2"] and not late.changed


def test_an_illegal_schedule_is_mended(sample):
    outcome = planned(sample.verdict.network, sample.verdict.schedule, max_changes=20, iterations=1)
    assert outcome.verdict.errors == 0 and len(outcome.changed) <= 20


def test_the_limit_holds_where_more_days_are_illegal_than_may_change(sample):
    outcome = planned(sample.verdict.network, sample.verdict.schedule, max_changes=3, iterations=1)
    assert len(outcome.changed) == 3 and 0 < outcome.verdict.errors < sample.verdict.errors
    assert "Left as they were" in outcome.remarks[-1]


@pytest.mark.parametrize(
    "change",
    [
        Amendment("maxDay", None, 1000 * H),
        Amendment("banDoubles"),
        Amendment("travelTime", None, 5),
        Amendment("cancelLoad", "7"),
        Amendment("MDura", None, 0),
    ],
)
def test_after_a_change_every_day_is_legal_again(capital, change):
    outcome = planned(amended(capital.network, [change]), capital.schedule, iterations=1000)
    assert {finding.rule for finding in outcome.verdict.findings if finding.is_error} <= {"load.missing"}
    assert all(reason.startswith("No driver can") for reason in outcome.unplanned.values())


def test_a_closed_or_capped_domicile_loses_its_drivers_but_a_named_one_is_not_moved():
    days = [replace(day(OUT_AND_BACK.replace(" 1,", f" {n},"), n, dom="A"), name=f"Name {n}") for n in "12"]
    loads = load("1", "A", "B", 1000, 1150), load("2", "A", "B", 1000, 1150, "long")
    old = verdict(night(*loads, homes=[home(), home("B")]), *days)
    for change, left in ((Amendment("closeDomicile", "A"), 0), (Amendment("maxDr", "A", 1), 1)):
        result = planned(amended(old.network, [change]), old.schedule, max_changes=2).verdict
        assert result.errors == 0 and len(result.by_home.get("A", ())) <= left
        assert all(each.day.name is None and each.day.driver not in "12" for each in result.by_home["B"])


def test_a_duplicate_is_dropped_and_an_idle_driver_kept_for_the_minimum():
    network = night(load("1", "A", "B"), homes=[home(least=2)])
    old = verdict(network, day(), day(driver="2"), day("SW 20, FW 10", "3"))
    result = planned(network, old.schedule, max_changes=2).verdict
    assert result.errors == 0 and len(result.days) == 2 and "1" in result.day_of


def test_a_day_with_an_accepted_finding_is_left_alone():
    network = night(load("1", "A", "B", larr=1100))
    old = verdict(network, day())
    start = replace(old.schedule, accepted=(old.findings[0].acceptance("Agreed"),))
    assert check(network, start).errors == 0 and not planned(network, start).changed


@pytest.mark.parametrize("seed", range(30))
def test_drafts_are_legal_and_keep_their_promises_before_any_safety_net(seed):
    dice = random.Random(seed)
    network = with_margin(tiny_night(seed, 14), dice.choice((0, 20)))
    old = planned(network, iterations=dice.choice((1, 2000)), relays=dice.random() < 0.5).verdict
    loads = dice.sample(sorted(old.handled), 2)
    changes = [
        Amendment("cancelLoad", loads.pop()),
        Amendment("addLoad", "new", None, "B", "A", 1300 * H, 2200 * H, "short"),
    ]
    start = pinned(old, dice.sample(sorted(old.day_of), dice.randint(0, 1)), loads[: dice.randint(0, 1)])
    network = amended(network, changes[dice.randint(0, 2) :])
    freeze, most = dice.choice((None, dice.randint(1000, 1800) * H)), dice.choice((None, 1, 3))
    options = Options("search", iterations=1500, relays=dice.random() < 0.5, max_changes=most, freeze=freeze)
    new = check(network, run(network, options, lambda _: None, lambda: False, None, start).schedule)
    same = {each.driver for each in start.days if each in new.schedule.days}
    assert {f.driver for f in new.findings if f.is_error} <= {None, *same} and same >= start.pins.drivers
    assert len(start.days) - len(same) <= (99 if most is None else most)
    assert new.errors <= check(network, start).errors
    for name in start.pins.loads:
        assert [part.driver for part in new.handled[name]] == [part.driver for part in old.handled[name]]
    before, after = (
        {(d.day.driver, row[:6]) for d in each.days for row in d.day.activities if row.start < (freeze or 0)}
        for each in (old, new)
    )
    assert before == after
