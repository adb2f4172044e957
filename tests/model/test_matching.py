"""Loads for trailers and for legs, and partners for drivers, against every permutation."""

import random
from dataclasses import replace
from itertools import permutations, product

import pytest

from planner_gui.model.leg_matching import put_loads_on_legs
from planner_gui.model.matching import match_loads
from planner_gui.model.pairing import best_pairs, shared_work
from tests.support.nights import H, day, load, night


def loads_of(days):
    """Of each day, the load on each row that moves or is yard work."""
    return [[row.load for row in each.activities if row.is_move or row.is_yard_work] for each in days]


def random_lane(seed, count):
    """Loads from A to B with windows that overlap, and the departures of as many legs, each 100 long."""
    rng = random.Random(seed)
    opening_times = [rng.randrange(900, 1100, 10) for _ in range(count)]
    loads = [load(str(n), "A", "B", eavl, eavl + rng.randrange(150, 350, 10)) for n, eavl in enumerate(opening_times)]
    return loads, [rng.randrange(1000, 1200, 10) for _ in range(count)]


def count_missed(loads, starts, turn_out=0, turn_in=0):
    return sum(
        (start - turn_out) * H < each.eavl or (start + 100 + turn_in) * H > each.larr
        for each, start in zip(loads, starts, strict=True)
    )


@pytest.mark.parametrize("seed", range(30))
def test_twin_loads_are_shared_out_so_that_the_fewest_windows_are_missed(seed):
    loads, starts = random_lane(seed, 5)
    network = night(*loads)
    days = [day("F>B 100", str(number), start) for number, start in enumerate(starts)]
    matched = [network.loads[name] for (name,) in loads_of(match_loads(days, network))]
    assert set(matched) == set(loads)
    assert count_missed(matched, starts) == min(count_missed(order, starts) for order in permutations(loads))


def test_a_named_load_stays_and_a_trailer_that_matches_nothing_has_none():
    network = night(load("1", "A", "B"), load("2", "A", "B"))
    days = [day("F>B 100, F>C 100 9"), day("F>B 100 1", "2"), day("F>C 150", "3")]
    assert loads_of(match_loads(days, network)) == [["2", "9"], ["1"], [None]]


def test_a_double_gets_the_trailers_that_pair():
    network = night(load("long", "A", "B", trailer="long"), load("1", "A", "B"), load("2", "A", "B"))
    single = day("F>B 100", "2")
    double = replace(single, driver="1", activities=day("F>B 100").activities + day("F>B 100").activities)
    assert loads_of(match_loads([double, single], network)) == [["1", "2"], ["long"]]


def test_a_relay_is_one_load_and_two_loads_in_a_row_are_two():
    relay = [day("F>B 100"), day("F>C 100", "2", 1200, "B")]
    assert loads_of(match_loads(relay, night(load("1", "A", "C")))) == [["1"], ["1"]]
    in_a_row = [day("F>B 100, F>C 100")]
    assert loads_of(match_loads(in_a_row, night(load("1", "A", "B"), load("2", "B", "C")))) == [["1", "2"]]


def test_yard_work_goes_to_the_load_that_needs_as_long():
    network = night(load("short", "A", "A", override=30), load("long", "A", "A", override=50))
    assert loads_of(match_loads([day("OV 50, WD 10, OV 30")], network)) == [["long", "short"]]


@pytest.mark.parametrize(
    ("has_spare_empties", "larr", "expected"), [(True, 1100, "1"), (True, 1099, None), (False, 1099, "1")]
)
def test_an_empty_trailer_that_may_be_spare_is_a_load_only_if_it_fits(has_spare_empties, larr, expected):
    network = night(load("1", "A", "B", 0, larr))
    assert loads_of(match_loads([day("MT>B 100")], network, has_spare_empties)) == [[expected]]


def test_an_empty_trailer_leaves_the_load_to_a_full_one():
    days = [day("MT>B 100"), day("F>B 100", "2")]
    assert loads_of(match_loads(days, night(load("1", "A", "B")), has_spare_empties=True)) == [[None], ["1"]]


def test_legs_get_their_loads_in_time_wherever_some_order_does_that():
    solvable = 0
    for seed in range(100):
        loads, starts = random_lane(seed, 4)
        if all(count_missed(order, starts, turn_out=12, turn_in=10) for order in permutations(loads)):
            continue
        solvable += 1
        network = night(*(replace(each, trailer="long") for each in loads))
        days = [day("F>B 100", str(number), start) for number, start in enumerate(starts)]
        filled = put_loads_on_legs(days, network, may_move=False, has_codes=False)
        carried = [network.loads[name] for (name,) in loads_of(filled)]
        assert len(set(carried)) == len(loads)
        assert count_missed(carried, starts, turn_out=12, turn_in=10) == 0
    assert solvable > 10


@pytest.mark.parametrize(("trailer", "aboard"), [("short", 2), ("long", 1)])
def test_a_leg_takes_two_loads_only_if_they_pair(trailer, aboard):
    network = night(load("1", "A", "B"), load("2", "A", "B", trailer=trailer))
    (filled,) = put_loads_on_legs([day("F>B 100")], network, may_move=False, has_codes=False)
    assert len(filled.activities) == aboard


@pytest.mark.parametrize(("larr", "code", "name"), [(800, "F", "1"), (799, "TO", None)])
def test_a_leg_over_three_hours_late_runs_empty(larr, code, name):
    network = night(load("1", "A", "B", 0, larr))
    (filled,) = put_loads_on_legs([day("F>B 100")], network, may_move=False, has_codes=False)
    assert [(row.code, row.load) for row in filled.activities] == [(code, name)]


def test_no_load_goes_on_a_leg_that_the_list_calls_tractor_only():
    filled = put_loads_on_legs([day("TO>B 100")], night(load("1", "A", "B")), may_move=False, has_codes=True)
    assert loads_of(filled) == [[None]]


@pytest.mark.parametrize(("may_move", "start"), [(True, 2500), (False, 100)])
def test_legs_move_to_the_day_of_their_loads_where_they_may(may_move, start):
    network = night(load("1", "A", "B", 2400, 2700))
    (filled,) = put_loads_on_legs([day("F>B 100", start=100)], network, may_move, has_codes=False)
    assert filled.activities[0].start == start * H


@pytest.mark.parametrize("seed", range(20))
def test_the_best_pairs_weigh_as_much_as_any_pairing(seed):
    rng = random.Random(seed)
    drivers = range(5)  # the same names on both sides
    weights = {pair: rng.randint(1, 20) for pair in product(drivers, drivers) if rng.random() < 0.4}
    pairs = best_pairs(weights)
    heaviest = max(sum(weights.get(pair, 0) for pair in enumerate(order)) for order in permutations(drivers))
    assert len(set(pairs.values())) == len(pairs)
    assert sum(weights[pair] for pair in pairs.items()) == heaviest


def test_more_loads_in_common_count_first_and_then_a_larger_share():
    weights = shared_work({"old": "ab"}, {"both": "abcdefghij", "all of it": "a", "half of it": "az", "none": "z"})
    assert weights["old", "both"] > weights["old", "all of it"] > weights["old", "half of it"]
    assert ("old", "none") not in weights
