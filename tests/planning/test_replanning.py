import random
from dataclasses import replace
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


def rows_before(checked, time):
    """Who does what, where, when and with which load, in the rows that start before this time."""
    rows = [(each.driver, row) for each in checked.schedule.days for row in each.activities if row.start < time]
    return {(driver, row.code, row.places_and_times, row.load) for driver, row in rows}


@pytest.mark.parametrize("method", ["best", "columns", "search", "clusters"])
def test_from_a_legal_schedule_the_result_is_better_and_keeps_its_ids(capital, method):
    result = planned(capital.network, capital.schedule, method=method, iterations=6000).verdict
    assert rank(result) <= rank(capital)
    if method != "clusters":
        assert rank(result) < rank(capital)
    assert result.day_of.keys() <= capital.day_of.keys()


@pytest.mark.parametrize("most", [0, 1, 3])
def test_no_more_days_change_than_allowed(capital, most):
    outcome = planned(capital.network, capital.schedule, max_changes=most, iterations=8000)
    same = [old for old in capital.schedule.days if old in outcome.verdict.schedule.days]
    assert len(capital.days) - len(same) == len(outcome.changed) <= most
    assert rank(outcome.verdict) <= rank(capital)
    if most >= 3:
        assert rank(outcome.verdict) < rank(capital)


def cheapest_routes(instance):
    """The cheapest legal route for each set of loads that has any."""
    dearest_first = sorted(legal_routes(instance), key=lambda route: -route.cost)
    return {frozenset(route.loads): route for route in dearest_first}


def best_cover(loads, cheapest):
    """The fewest drivers, and then the lowest price, for exactly these loads."""
    covers = []
    for first, route in cheapest.items():
        if first <= loads and min(loads) in first:
            drivers, cost = best_cover(loads - first, cheapest)
            covers.append((drivers + 1, cost + route.cost))
    return min(covers, default=(0, 0.0))


@pytest.mark.parametrize("seed", range(8))
def test_few_changes_equal_brute_force(seed):
    """The start has a driver for each load, so a limit on changes is one on the loads that are planned anew."""
    loads = range(4)
    network = tiny_night(seed, len(loads))
    instance = instance_of(network)
    cheapest = cheapest_routes(instance)
    singletons = [cheapest.get(frozenset([number])) for number in loads]
    if None in singletons:  # there is no such start, but the same loads have to be left out
        assert planned(network, Schedule(()), max_changes=0).unplanned.keys() == planned(network).unplanned.keys()
        return

    for max_changes in (2, 3):
        plans = []
        for freed in combinations(loads, max_changes):
            drivers, cost = best_cover(frozenset(freed), cheapest)
            kept = [singletons[number] for number in loads if number not in freed]
            plans.append((drivers + len(kept), cost + sum(route.cost for route in kept)))
        start = schedule_of(instance, singletons)
        total = planned(network, start, max_changes=max_changes, iterations=12_000).verdict.total
        assert (total.drivers, total.cost) == pytest.approx(min(plans))


def test_pinned_days_come_back_row_for_row_and_pinned_loads_stay(capital):
    loads = {parts[0].load: parts[0].driver for parts in list(capital.handled.values())[::7]}
    result = planned(capital.network, pinned(capital, ["2", "5"], loads), method="best", iterations=6000)
    assert all(result.verdict.day_of[driver].day is capital.day_of[driver].day for driver in "25")
    assert {name: result.verdict.handled[name][0].driver for name in loads} == loads
    assert result.changed
    assert result.verdict.errors == 0
    assert result.bound is None


@pytest.mark.parametrize("share", [0.15, 0.3, 0.45, 0.6, 0.8])
def test_what_has_begun_is_frozen_and_nothing_new_starts_in_the_past(capital, share):
    first = min(each.start for each in capital.days)
    last = max(each.end for each in capital.days)
    freeze = round(first + share * (last - first))
    outcome = planned(capital.network, capital.schedule, freeze=freeze)
    assert rows_before(outcome.verdict, freeze) == rows_before(capital, freeze)
    assert rank(outcome.verdict) <= rank(capital)
    assert outcome.changed or share > 0.3


def test_a_driver_who_has_begun_takes_a_new_load_on_the_way_home():
    old = verdict(night(load("1", "A", "B")), day())
    network = night(load("1", "A", "B"), load("2", "B", "A", 1100, 1400))
    result = planned(network, old.schedule, freeze=1100 * H).verdict
    assert result.errors == 0
    assert [part.driver for part in result.handled["2"]] == ["1"]
    late = planned(network, old.schedule, freeze=1200 * H)
    assert "too late" in late.unplanned["2"]
    assert not late.changed


@pytest.mark.parametrize(("max_day", "errors"), [(263, []), (256, []), (255, ["day.too-long"])])
def test_a_driver_who_has_begun_keeps_the_past_even_with_no_legal_way_home(max_day, errors):
    """The day lasts 263, and could be cut to 256 after the drop."""
    old = verdict(night(load("1", "A", "B")), day("SW 20, TA 12, F>B 100 1, TA 10, WD 7, TA 6, TO>A 93, TA 5, FW 10"))
    arcs = tuple(replace(arc, time=93 * H) if arc.id == "BA" else arc for arc in old.network.arcs)
    network = night(load("1", "A", "B", 1020), homes=[home(max_day=max_day)], arcs=arcs)
    result = planned(network, old.schedule, freeze=1100 * H).verdict
    assert rows_before(result, 1100 * H) == rows_before(old, 1100 * H)
    assert [finding.rule for finding in result.findings] == errors


def test_an_illegal_schedule_is_mended(sample):
    outcome = planned(sample.verdict.network, sample.verdict.schedule, max_changes=20, iterations=1)
    assert outcome.verdict.errors == 0
    assert len(outcome.changed) <= 20


def test_the_limit_holds_where_more_days_are_illegal_than_may_change(sample):
    outcome = planned(sample.verdict.network, sample.verdict.schedule, max_changes=3, iterations=1)
    assert len(outcome.changed) == 3
    assert 0 < outcome.verdict.errors < sample.verdict.errors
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
    days = [replace(day(OUT_AND_BACK.replace(" 1,", f" {name},"), name, dom="A"), name=f"Name {name}") for name in "12"]
    loads = load("1", "A", "B", 1000, 1150), load("2", "A", "B", 1000, 1150, "long")
    old = verdict(night(*loads, homes=[home(), home("B")]), *days)
    for change, left in ((Amendment("closeDomicile", "A"), 0), (Amendment("maxDr", "A", 1), 1)):
        result = planned(amended(old.network, [change]), old.schedule, max_changes=2).verdict
        assert result.errors == 0
        assert len(result.by_home.get("A", ())) <= left
        assert all(each.day.name is None and each.day.driver not in "12" for each in result.by_home["B"])


def test_a_duplicate_is_dropped_and_an_idle_driver_kept_for_the_minimum():
    network = night(load("1", "A", "B"), homes=[home(least=2)])
    old = verdict(network, day(), day(driver="2"), day("SW 20, FW 10", "3"))
    result = planned(network, old.schedule, max_changes=2).verdict
    assert result.errors == 0
    assert len(result.days) == 2
    assert "1" in result.day_of


def test_a_day_with_an_accepted_finding_is_left_alone():
    network = night(load("1", "A", "B", larr=1100))
    old = verdict(network, day())
    start = replace(old.schedule, accepted=(old.findings[0].acceptance("Agreed"),))
    assert check(network, start).errors == 0
    assert not planned(network, start).changed


def random_replanning(seed):
    """A plan, and the changed network, the start with pins and the options to replan it by."""
    rng = random.Random(seed)
    network = with_margin(tiny_night(seed, 14), rng.choice((0, 20)))
    old = planned(network, iterations=rng.choice((1, 2000)), relays=rng.random() < 0.5).verdict
    pinnable, cancelled = rng.sample(sorted(old.handled), 2)
    pinned_drivers = rng.sample(sorted(old.day_of), rng.randint(0, 1))
    pinned_loads = [pinnable] if rng.randint(0, 1) else []
    changes = [
        Amendment("cancelLoad", cancelled),
        Amendment("addLoad", "new", origin="B", destination="A", eavl=1300 * H, larr=2200 * H, trailer="short"),
    ]
    num_skipped = rng.randint(0, len(changes))
    freeze = rng.choice((None, rng.randint(1000, 1800) * H))
    max_changes = rng.choice((None, 1, 3))
    options = Options("search", iterations=1500, relays=rng.random() < 0.5, max_changes=max_changes, freeze=freeze)
    return old, amended(network, changes[num_skipped:]), pinned(old, pinned_drivers, pinned_loads), options


@pytest.mark.parametrize("seed", range(30))
def test_drafts_are_legal_and_keep_their_promises_before_any_safety_net(seed):
    old, network, start, options = random_replanning(seed)
    draft = run(network, options, lambda _: None, lambda: False, start=start)
    new = check(network, draft.schedule)
    unchanged = {each.driver for each in start.days if each in new.schedule.days}
    assert {finding.driver for finding in new.findings if finding.is_error} <= {None, *unchanged}
    assert new.errors <= check(network, start).errors
    assert unchanged >= start.pins.drivers
    for name in start.pins.loads:
        assert [part.driver for part in new.handled[name]] == [part.driver for part in old.handled[name]]
    if options.max_changes is not None:
        assert len(start.days) - len(unchanged) <= options.max_changes
    assert rows_before(new, options.freeze or 0) == rows_before(old, options.freeze or 0)
