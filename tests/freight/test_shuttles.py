import itertools
import math
import random

import pytest

from planner_gui import bundled
from planner_gui.freight.shuttles import SHUTTLE
from planner_gui.project.opening import open_files
from tests.support.freight import SHUTTLE_DATA, SHUTTLE_PLAN, altered, book, planned, rules


def test_a_plan_at_every_limit_is_legal():
    result = book(SHUTTLE, SHUTTLE_PLAN)
    assert rules(result) == [] and result.result.cost == 130
    assert (result.result.totals["empty_miles"], result.result.totals["empty_miles_out_and_back"]) == (0, 100)


@pytest.mark.parametrize(
    ("sheet", "old", "new", "found"),
    [
        ("Demand", "cola|100", "cola|101", ["demand.short"]),
        ("Demand", "cola|100", "cola|99", ["demand.excess"]),
        ("Products", "cola|10", "cola|9.99", ["trip.overfull"]),
        ("Vehicles", "6:00|10:00", "6:00|9:59", ["vehicle.hours"]),
        ("Vehicles", "6:00|10:00", "6:01|10:00", ["vehicle.hours"]),
        ("Vehicles", "10:00|", "10:00|D", ["trip.barred"]),
        ("Sites", "P|6:00", "P|6:01", ["site.closed"]),
        ("Sites", "8:30|1", "8:30|0", ["dock.capacity"]),
        ("Trips", "6:00|6:30", "6:00|6:29", ["trip.early"]),
    ],
)
def test_one_past_a_limit(sheet, old, new, found):
    assert rules(book(SHUTTLE, altered(SHUTTLE_PLAN, sheet, old, new))) == found


def test_a_vehicle_must_come_home_and_be_hooked_at_home():
    one_way = book(SHUTTLE, SHUTTLE_PLAN, Trips="tripID|vehID|hookedID|ptA|ptB\n1|1|2|P|D", Manifest=None)
    assert {"trip.jump", "vehicle.hooking"} <= set(rules(one_way))


def test_what_cannot_be_moved_has_its_reason():
    result = planned(book(SHUTTLE, altered(SHUTTLE_DATA, "Sites", "7:30|8:30", "7:30|7:45")))
    assert set(rules(result)) == {"demand.short"}
    assert set(result.unplanned.values()) == {
        "The sites are closed, or have no door, whenever a vehicle could be there."
    }


def test_two_vehicles_take_turns_at_one_door():
    sheets = SHUTTLE_DATA | {
        "Demand": "ptA|ptB|productID|cases\nP|D|cola|200",
        "Vehicles": "vehID|locID|volume|loadTime|unloadTime|workTo|doubleable\n"
        "1|P|10|0:30|0:30|4:00|N\n2|P|10|0:30|0:30|4:00|N",
        "Sites": "locID|maxDocks\nP|1\nD|",
    }
    result = planned(book(SHUTTLE, sheets))
    assert rules(result) == [] and result.draft.conflicts == {"P": 1}


@pytest.mark.parametrize("seed", range(12))
def test_tiny_cases_equal_brute_force(seed):
    dice = random.Random(seed)
    places = {name: (dice.randint(0, 60), dice.randint(0, 60)) for name in "PQR"}
    far = {(a, b): (math.ceil(math.dist(places[a], places[b])) + 5) * (a != b) for a in places for b in places}
    lanes, hours = dice.sample([lane for lane in far if far[lane]], 2), dice.randint(7, 10)
    demand = {lane: dice.randint(20, 200) for lane in lanes}

    def days(size):
        for order in (order for count in range(5) for order in itertools.product(lanes, repeat=count)):
            minutes = sum(map(far.get, itertools.pairwise(["P", *itertools.chain(*order), "P"])))
            if minutes + 60 * size * len(order) <= 60 * hours:
                yield minutes * (1.5 if size == 2 else 1), [100 * size * order.count(lane) for lane in lanes]

    plans = [*itertools.product(days(1), repeat=2), *((day,) for day in days(2))]
    enough = (
        plan for plan in plans if all(sum(day[1][n] for day in plan) >= demand[lane] for n, lane in enumerate(lanes))
    )
    sheets = SHUTTLE_DATA | {
        "Demand": "ptA|ptB|productID|cases\n" + "\n".join(f"{a}|{b}|cola|{cases}" for (a, b), cases in demand.items()),
        "Vehicles": "vehID|locID|volume|loadTime|unloadTime|workTo"
        + "".join(f"\n{n}|P|10|0:30|0:30|{hours}:00" for n in "12"),
        "Sites": "locID\nP\nQ\nR",
        "Arcs": "ptA|ptB|miles|travelTime|singleCost|doubleCost\n"
        + "\n".join(f"{a}|{b}|{m}|{m // 60}:{m % 60:02}|{m}|{1.5 * m}" for (a, b), m in far.items() if m),
    }
    result, best = planned(book(SHUTTLE, sheets), 20_000), min(sum(day[0] for day in plan) for plan in enough)
    assert rules(result) == [] and result.result.cost == best and result.draft.bound <= best + 1e-6


def test_with_no_time_the_sample_is_still_moved():
    result = planned(open_files([bundled.SAMPLES / "bottler.xlsx"]).book, 1)
    assert set(rules(result)) <= {"demand.short"} and len(result.unplanned) < 25


def test_bulky_cases_get_no_empty_trips():
    sheets = {
        "Demand": "ptA|ptB|productID|cases\nP|D|tank|4\nP|D|drum|7",
        "Products": "productID|casesPerM3\ntank|0.3\ndrum|0.7",
        "Vehicles": "vehID|locID|volume|loadTime|unloadTime\n1|P|5|0:10|0:10",
        "Sites": "locID\nP\nD",
    }
    result = planned(book(SHUTTLE, SHUTTLE_DATA | sheets))
    assert rules(result) == [] and result.result.totals["miles"] == 100 * result.result.totals["trips"]
