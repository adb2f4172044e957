from dataclasses import replace

import pytest

from planner_gui.checker.analysis.slack import slack_of
from planner_gui.editing.fix_all import fix_all
from planner_gui.model.schedule import Pins
from planner_gui.planning.advice.why_not import why_not
from tests.support.nights import H, broken, day, home, load, night, pattern, verdict
from tests.support.planning import long_lane, planned, with_margin

NIGHT = night(load("1", "A", "C", 1000, 1400), homes=[home(), home("B")])
FIRST = day()  # drops the load at B at 1142


def onward(taken):
    """The day that takes the load on from B at this time."""
    return day("SW 20, TA 12, F>C 100 1, WA 7, TA 16, TO>B 100, TA 5, FW 10", "2", taken - 20, "B")


def without_relays_at(network, place):
    return replace(network, locations=network.locations | {place: replace(network.locations[place], no_relay=True)})


@pytest.mark.parametrize(
    ("taken", "rules"), [(1172, []), (1171, ["relay.margin"]), (1142, ["relay.margin"]), (1141, ["load.handover"])]
)
def test_the_margin_of_a_relay(taken, rules):
    assert broken(with_margin(NIGHT, 30), FIRST, onward(taken)) == rules


def test_a_location_may_forbid_relays_but_not_its_own_loads():
    assert broken(without_relays_at(NIGHT, "B"), FIRST, onward(1142)) == ["relay.forbidden"]
    assert broken(without_relays_at(without_relays_at(NIGHT, "A"), "C"), FIRST, onward(1142)) == []


@pytest.mark.parametrize("network", [without_relays_at(NIGHT, "B"), with_margin(NIGHT, 30)])
def test_fix_all_mends_a_bad_relay(network):
    assert fix_all(verdict(network, FIRST, onward(1150))).verdict.errors == 0


def test_a_lane_of_seven_hours_is_planned_with_relays_and_explained_without():
    network = with_margin(long_lane(break_patterns=(pattern(("M", 300, 600, 50)),)), 25)
    alone = planned(network)
    assert "longer than the longest day" in alone.unplanned["1"]
    assert "A relay at Town X" in alone.unplanned["1"]
    answer = why_not(alone.verdict, "1")
    assert answer.rule == "day.too-long"
    assert "Relay it at Town X" in [remedy.what.text() for remedy in answer.remedies]
    relayed = planned(network, relays=True)
    assert relayed.verdict.errors == 0
    assert relayed.bound is None
    assert len(relayed.verdict.hand_overs) == 1
    assert "1 load more" in relayed.remarks[0]
    assert planned(without_relays_at(network, "X"), relays=True).unplanned.keys() == {"1"}


def test_a_longer_lane_takes_several_relays():
    result = planned(long_lane("AXBYC", larr=3400), relays=True).verdict
    assert result.errors == 0
    assert len(result.hand_overs) == 3


def test_a_relay_saves_a_driver_where_two_meet_half_way():
    """No one driver can do both loads, or either and get home; two can swap them."""
    network = long_lane()
    network = replace(network, loads=network.loads | {"2": load("2", "B", "A", 1000, 2600)})
    result = planned(network, relays=True, iterations=20_000).verdict
    assert (result.errors, len(result.days), result.total.miles_tractor_only) == (0, 2, 0)


def test_replanning_keeps_a_relay_that_it_starts_from():
    first = planned(long_lane(), relays=True).verdict
    for pins in (Pins(), Pins(frozenset("1"))):
        again = planned(first.network, replace(first.schedule, pins=pins)).verdict
        assert again.errors == 0
        assert len(again.hand_overs) == 1


@pytest.mark.parametrize("max_changes", [None, 2])
def test_relays_are_never_worse_and_keep_to_the_limit(capital, max_changes):
    outcome = planned(capital.network, capital.schedule, relays=True, max_changes=max_changes, iterations=10_000)
    after = outcome.verdict.total
    before = outcome.before_relays.total
    assert outcome.verdict.errors == 0
    assert (after.drivers, after.cost) <= (before.drivers, before.cost)
    if max_changes is not None:
        assert len(outcome.changed) <= max_changes


def test_slack_is_the_time_to_spare_plus_the_waits():
    text = "SW 20, TA 12, F>B 100 1, TA 10, WD 30, TA 12, F>A 100 2, TA 10, FW 10"
    network = night(load("1", "A", "B", larr=1200), load("2", "B", "A", 1172, 1304))
    (slack,) = slack_of(verdict(network, day(text)))
    assert [(stop.place, stop.limit[:2]) for stop in slack.departures] == [("A", (40 * H, "2")), ("B", (10 * H, "2"))]
    assert slack.tightest.place == "B"
    assert slack.to_longest_day == 796 * H


def test_a_delay_passes_through_a_relay():
    slack = slack_of(verdict(with_margin(NIGHT, 10), FIRST, onward(1200)))[0].tightest.limit
    assert slack == ((48 + 71) * H, "1", ("2",))
    for delay, rules in ((119, []), (120, ["window.late"])):
        assert broken(with_margin(NIGHT, 10), day(start=1000 + delay), onward(1152 + delay)) == rules
