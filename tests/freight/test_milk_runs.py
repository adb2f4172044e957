import itertools
import math
import random

import pytest

from benchmarks.parts import parts
from planner_gui.freight.milkruns import MILKRUN, editing, li_lim, planner, reinsertion
from planner_gui.freight.milkruns.bundles import through_hubs
from planner_gui.freight.milkruns.construction import task_of
from planner_gui.freight.milkruns.problem import MilkRunInstance, MilkRunOccupancy
from planner_gui.freight.workbook import book_of, source_of, with_rows
from planner_gui.model.problems import InputError
from planner_gui.project.opening import open_files
from planner_gui.solver.kernels.records import new_scratch
from planner_gui.solver.options import Options
from planner_gui.solver.solution import Route
from tests.support.freight import MILK_RUN_DATA, MILK_RUN_PLAN, altered, book, planned, rules

PLAIN = {"Trucks": "modelID|locID|count|payload|perMile\nM|Y||10|1", "Settings": "setting|value\nspeed|60"}


def test_a_plan_at_every_limit_is_legal():
    result = book(MILKRUN, MILK_RUN_PLAN)
    assert rules(result) == [] and result.result.cost == 50 + 2 * 240


@pytest.mark.parametrize(
    ("sheet", "old", "new", "found"),
    [
        ("Shipments", "7:00|7:00", "7:01|7:01", ["shipment.early"]),
        ("Shipments", "7:00|7:00", "6:59|6:59", ["shipment.late"]),
        ("Shipments", "9:40", "9:39", ["shipment.late"]),
        ("Trucks", "600", "599", ["truck.overweight"]),
        ("Trucks", "M|Y|1", "M|Y|0", ["truck.fleet"]),
        ("Trucks", "10:40", "10:39", ["truck.hours"]),
        ("Trucks", "6:00", "6:01", ["stop.unreachable"]),
        ("Trucks", "4|2|2", "3.99|2|2", ["stow.outside"]),
        ("Trucks", "4|2|2", "4|2|1.99", ["stow.stack"] * 3),
        ("Trucks", "sides", "left", ["stow.blocked"]),
        ("Trucks", "sides", "right", []),
        ("Trucks", "sides", "rear", []),
        ("Bins", "100|2", "100|1", ["stow.stack"] * 3),
        ("Sites", "A|4|1", "A|3.99|1", ["truck.too-long"]),
        ("Sites", "4|1|first", "4|0|first", ["stop.visits"]),
        ("Sites", "first|1", "last|1", ["stop.order"]),
        ("Sites", "first|1", "first|0", ["dock.capacity"]),
        ("Sites", "7:40", "7:39", ["site.closed"]),
        ("Sites", "60||A", "60||B", ["truck.cities"]),
        ("Stowage", "b|2|0|1", "b|2|0|0.99", ["stow.overlap"]),
        ("Stowage", "b|2|0|1", "b|1|0|1", ["stow.bins"]),
        ("Stops", "\n||unload|b", "", ["shipment.missing"]),
        ("Stops", "unload|b", "unload|b\n||unload|b", ["shipment.broken"]),
    ],
)
def test_one_past_a_limit(sheet, old, new, found):
    assert rules(book(MILKRUN, altered(MILK_RUN_PLAN, sheet, old, new))) == found


def test_a_column_cannot_pass_another_on_its_way_from_the_rear():
    rear = altered(MILK_RUN_PLAN, "Trucks", "sides", "rear")
    assert rules(book(MILKRUN, altered(rear, "Stowage", "a|2|2|0", "a|2|2|1"))) == ["stow.blocked"]


def test_trucks_queue_at_a_door():
    sheets = PLAIN | {
        "Shipments": "shipID|ptA|ptB|quantity|loadTime\na|S|Y|1|0:20\nb|S|Y|1|0:20",
        "Sites": "locID|x|y|maxDocks\nY|0|0\nS|60|0|1",
        "Stops": "truckID|modelID|action|shipID\n1|M|load|a\n||unload|a\n2||load|b\n||unload|b",
    }
    result = book(MILKRUN, sheets)
    assert rules(result) == [] and [own.times[0].start for own in result.result.detail.driven.values()] == [3600, 4800]


def test_small_bins_go_on_pallets_and_a_large_shipment_is_split():
    sheets = MILK_RUN_DATA | {
        "Shipments": "shipID|ptA|ptB|binID|bins\na|T|W|B|70",
        "Bins": "binID|length|width|height|maxStack|needsPallet\nB|0.5|1|0.5|9|Y",
        "Trucks": "modelID|count|payload|length|width|height|perMile\nM||1|4|2|2|1",
        "Settings": "setting|value\nspeed|60\npalletLength|2\npalletWidth|1\npalletHeight|0.2",
    }
    result = planned(book(MILKRUN, sheets))
    assert rules(result) == [] and sorted(column.bins for column in result.case.columns) == [10, 12, 12, 12, 12, 12]
    assert sorted(stops[0].amount for stops in result.case.stops.values()) == [22, 48]


def test_a_hub_merges_what_may_not_share_a_truck():
    sheets = {
        "Shipments": "shipID|ptA|ptB|quantity|dropTo\na|S|W|1|20:00\nb|T|W|1|20:00",
        "Sites": "locID|x|y|city|isHub\nS|0|9|A\nT|0|-9|B\nH|5|0||Y\nW|300|0",
        "Trucks": "modelID|count|payload|perMile\nM||10|1",
        "Settings": MILK_RUN_PLAN["Settings"],
    }
    result = planned(book(MILKRUN, sheets), 20_000)
    assert rules(result) == [] and result.result.totals["through_hub"] and result.result.cost < 320
    no_hub = result.changed({"Sites": result.sources["Sites"].edited(4, 4, "N")})
    assert "shipment.broken" in rules(no_hub)


def test_what_cannot_be_on_time_has_its_reason():
    result = planned(book(MILKRUN, altered(MILK_RUN_DATA, "Shipments", "9:40", "7:00")))
    assert rules(result) == ["shipment.missing"] and "cannot be on time" in result.unplanned["b"]


@pytest.mark.parametrize("seed", range(10))
def test_tiny_cases_equal_brute_force(seed):
    dice = random.Random(seed)
    rows = (f"{n}|{n}a|{n}b|{dice.randint(3, 7)}|{dice.randint(0, 3)}:00|{dice.randint(6, 8)}:00|0:20" for n in "123")
    places = (
        f"{name}|{dice.randint(0, 80)}|{dice.randint(0, 80)}|0:10" for name in ("Y", "1a", "1b", "2a", "2b", "3a", "3b")
    )
    sheets = PLAIN | {
        "Shipments": "shipID|ptA|ptB|quantity|pickFrom|dropTo|loadTime\n" + "\n".join(rows),
        "Sites": "locID|x|y|handlingTime\n" + "\n".join(places),
    }

    def cheapest(names):
        costs = [math.inf]
        for order in set(itertools.permutations(names * 2)):
            stops = "".join(f"\n1|M|{'un' * (name in order[:n])}load|{name}" for n, name in enumerate(order))
            trial = book(MILKRUN, sheets, Stops="truckID|modelID|action|shipID" + stops)
            costs += [trial.result.cost] * (set(rules(trial)) <= {"shipment.missing"})
        return min(costs)

    best = min(sum(map(cheapest, split.split())) for split in ("123", "12 3", "13 2", "23 1", "1 2 3"))
    result = planned(book(MILKRUN, sheets))
    assert rules(result) == [] and result.result.cost == pytest.approx(best)


def synthetic(seed, way_in="sides"):
    pages = parts(60, 12, 3, 12, seed)
    for row in pages[2].rows:
        row[-1] = way_in
    return book_of(MILKRUN, {page.name: source_of(page) for page in pages})


@pytest.mark.parametrize(("seed", "way_in"), [*enumerate(("sides", "sides", "left", "right", "rear", "rear"))])
def test_the_checker_passes_every_floor_that_the_packer_lays(seed, way_in):
    result = planned(synthetic(seed, way_in), 1500)
    assert set(rules(result)) <= {"shipment.missing"} and len(result.unplanned) < 3 and len(result.case.columns) > 90


def test_a_rush_shipment_and_a_move_change_one_truck():
    def fitted(source, wanted):
        rework = reinsertion.run(source.case, wanted, Options(), lambda _: None, lambda: False)
        return editing.reworked(source, rework), rework

    plan = planned(synthetic(1), 1500)
    rush = {"shipID": "rush", "ptA": "S1", "ptB": "W1", "binID": "B2", "bins": 2}
    more, rework = fitted(plan.changed({"Shipments": with_rows(plan.sources["Shipments"], [rush])}), {"rush": None})
    assert rules(more) == [] and len(rework.trucks) == 1
    assert all(
        more.case.stops[truck] == stops for truck, stops in plan.case.stops.items() if truck not in rework.trucks
    )
    moved, _ = fitted(editing.taken_off(more, ["rush"]), {"rush": "spare"})
    assert rules(moved) == [] and moved.result.ways["rush"] == "spare"


def test_the_files_of_li_and_lim(tmp_path):
    (instance := tmp_path / "a.txt").write_text("2 10 1\n0 0 0 0 0 99 0 0 0\n1 3 4 5 0 5 2 0 2\n2 3 0 -5 0 11 0 1 0\n")
    result = planned(open_files([instance]).book)
    assert result.result.cost == 12 and li_lim.solution_text(result.case) == "Route 1 : 1 2\n"
    (solution := tmp_path / "a.sol").write_text("Solution\nRoute 1 : 1 2\n")
    assert rules(open_files([instance, solution]).book) == []
    instance.write_text(instance.read_text().replace(" 11 ", " 10.99 "))
    assert rules(open_files([solution, instance]).book) == ["shipment.late"]
    instance.write_text(instance.read_text() + "3 x\n")
    with pytest.raises(InputError, match="Line 5"):
        open_files([instance])


def test_a_shipment_is_split_for_the_trucks_that_have_time():
    trucks = "modelID|locID|count|payload|perMile|workTo\nlarge|Y||30|1|0:10\nsmall|Y||10|1"
    sheets = {"Shipments": "shipID|ptA|ptB|quantity\na|S|Y|25", "Sites": "locID|x|y\nY|0|0\nS|30|0", "Trucks": trucks}
    result = planned(book(MILKRUN, PLAIN | sheets))
    assert rules(result) == [] and result.result.cost == 180


def test_half_a_journey_by_the_hub_is_not_kept():
    sheets = {"Shipments": "shipID|ptA|ptB|quantity\na|S|Y|1", "Sites": "locID|x|y|isHub\nY|0|0\nS|30|0\nH|9|0|Y"}
    case = book(MILKRUN, PLAIN | sheets).case
    task = MilkRunInstance(case, next(through_hubs(case, task_of(case)[0].loads[0])))
    legs = dict(MilkRunOccupancy(task, new_scratch(0)).schedule(Route(0, events)) for events in ((0, 1), (2, 3)))
    assert planner._with_whole_journeys(task, legs) == legs
    assert planner._with_whole_journeys(task, dict([*legs.items()][1:])) == {}
