import itertools
import math
import random
from typing import NamedTuple

import pytest

from planner_gui import bundled
from planner_gui.freight.shuttles import SHUTTLE
from planner_gui.project.opening import open_files
from tests.support.freight import SHUTTLE_DATA, SHUTTLE_PLAN, altered, book, planned, rules


def test_a_plan_at_every_limit_is_legal():
    workbook = book(SHUTTLE, SHUTTLE_PLAN)
    assert rules(workbook) == []
    assert workbook.result.cost == 130
    assert workbook.result.totals["empty_miles"] == 0
    assert workbook.result.totals["empty_miles_out_and_back"] == 100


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
    workbook = planned(book(SHUTTLE, altered(SHUTTLE_DATA, "Sites", "7:30|8:30", "7:30|7:45")))
    assert set(rules(workbook)) == {"demand.short"}
    assert set(workbook.unplanned.values()) == {
        "The sites are closed, or have no door, whenever a vehicle could be there."
    }


def test_two_vehicles_take_turns_at_one_door():
    sheets = SHUTTLE_DATA | {
        "Demand": "ptA|ptB|productID|cases\nP|D|cola|200",
        "Vehicles": "vehID|locID|volume|loadTime|unloadTime|workTo|doubleable\n"
        "1|P|10|0:30|0:30|4:00|N\n2|P|10|0:30|0:30|4:00|N",
        "Sites": "locID|maxDocks\nP|1\nD|",
    }
    workbook = planned(book(SHUTTLE, sheets))
    assert rules(workbook) == []
    assert workbook.draft.conflicts == {"P": 1}


# The tiny cases have two equal vehicles at P. A single costs 1 for each minute of driving.
CASES_ON_A_SINGLE = 100
MINUTES_AT_DOORS = 60  # for one trip of a single
DOUBLE_COST_FACTOR = 1.5
MOST_TRIPS = 4  # in a day that brute force tries


class TinyCase(NamedTuple):
    """Three sites, and demand on two lanes."""

    minutes: dict  # of driving, by lane
    demand: dict  # cases, by lane
    hours: int  # that the vehicles work


def tiny_case(seed):
    rng = random.Random(seed)
    points = {name: (rng.randint(0, 60), rng.randint(0, 60)) for name in "PQR"}
    minutes = {
        (origin, destination): math.ceil(math.dist(points[origin], points[destination])) + 5
        for origin, destination in itertools.permutations(points, 2)
    }
    lanes = rng.sample(list(minutes), 2)
    hours = rng.randint(7, 10)
    return TinyCase(minutes, {lane: rng.randint(20, 200) for lane in lanes}, hours)


def sheets_of(case):
    demand = ["ptA|ptB|productID|cases"]
    for (origin, destination), cases in case.demand.items():
        demand.append(f"{origin}|{destination}|cola|{cases}")
    vehicles = ["vehID|locID|volume|loadTime|unloadTime|workTo"]
    for name in "12":
        vehicles.append(f"{name}|P|10|0:30|0:30|{case.hours}:00")
    arcs = ["ptA|ptB|miles|travelTime|singleCost|doubleCost"]
    for (origin, destination), minutes in case.minutes.items():
        time = f"{minutes // 60}:{minutes % 60:02}"
        arcs.append(f"{origin}|{destination}|{minutes}|{time}|{minutes}|{DOUBLE_COST_FACTOR * minutes}")
    return SHUTTLE_DATA | {
        "Demand": "\n".join(demand),
        "Vehicles": "\n".join(vehicles),
        "Sites": "locID\nP\nQ\nR",
        "Arcs": "\n".join(arcs),
    }


def every_day(case, num_vehicles):
    """The cost of each day that a single or a double can drive, and the cases that it has room for, by lane."""
    cost_factor = DOUBLE_COST_FACTOR if num_vehicles == 2 else 1
    for num_trips in range(MOST_TRIPS + 1):
        for trips in itertools.product(case.demand, repeat=num_trips):
            places = ["P", *itertools.chain.from_iterable(trips), "P"]
            driving = sum(case.minutes.get(leg, 0) for leg in itertools.pairwise(places))
            if driving + MINUTES_AT_DOORS * num_vehicles * num_trips <= 60 * case.hours:
                room = {lane: CASES_ON_A_SINGLE * num_vehicles * trips.count(lane) for lane in case.demand}
                yield driving * cost_factor, room


def least_cost_by_brute_force(case):
    two_singles = itertools.product(every_day(case, num_vehicles=1), repeat=2)
    one_double = ([day] for day in every_day(case, num_vehicles=2))
    costs = []
    for days in itertools.chain(two_singles, one_double):
        moved = {lane: sum(room[lane] for _, room in days) for lane in case.demand}
        if all(moved[lane] >= cases for lane, cases in case.demand.items()):
            costs.append(sum(cost for cost, _ in days))
    return min(costs)


@pytest.mark.parametrize("seed", range(12))
def test_tiny_cases_equal_brute_force(seed):
    case = tiny_case(seed)
    least_cost = least_cost_by_brute_force(case)
    workbook = planned(book(SHUTTLE, sheets_of(case)), iterations=20_000)
    assert rules(workbook) == []
    assert workbook.result.cost == least_cost
    assert workbook.draft.bound <= least_cost + 1e-6


def test_with_no_time_the_sample_is_still_moved():
    workbook = planned(open_files([bundled.SAMPLES / "bottler.xlsx"]).book, iterations=1)
    assert set(rules(workbook)) <= {"demand.short"}
    assert len(workbook.unplanned) < 25


def test_bulky_cases_get_no_empty_trips():
    sheets = {
        "Demand": "ptA|ptB|productID|cases\nP|D|tank|4\nP|D|drum|7",
        "Products": "productID|casesPerM3\ntank|0.3\ndrum|0.7",
        "Vehicles": "vehID|locID|volume|loadTime|unloadTime\n1|P|5|0:10|0:10",
        "Sites": "locID\nP\nD",
    }
    workbook = planned(book(SHUTTLE, SHUTTLE_DATA | sheets))
    assert rules(workbook) == []
    assert workbook.result.totals["miles"] == 100 * workbook.result.totals["trips"]


def test_no_bound_comes_from_listing_tours_that_are_cut_short():
    """One vehicle can make all 50 trips, which is more than the longest tour that is listed."""
    sheets = {
        "Demand": "ptA|ptB|productID|cases\nP|D|cola|5000",
        "Sites": "locID\nP\nD\nH",
        "Products": "productID|casesPerM3\ncola|10",
        "Vehicles": "vehID|locID|volume|loadTime|unloadTime|doubleable\n1|H|10|0:00|0:00|N\n2|H|10|0:00|0:00|N",
        "Arcs": "ptA|ptB|miles|travelTime|singleCost|doubleCost\nP|D|1|0:05|1|1\nD|P|1|0:05|1|1\n"
        "H|P|50|1:00|100|100\nP|H|50|1:00|100|100\nH|D|50|1:00|100|100\nD|H|50|1:00|100|100",
    }
    one_vehicles_cost = 100 + 50 + 49 + 100
    assert (planned(book(SHUTTLE, sheets), iterations=30).draft.bound or 0) <= one_vehicles_cost
