import itertools
import math
import random

import pytest

from benchmarks.parts import parts
from planner_gui.freight.milkruns import MILKRUN, editing, li_lim, reinsertion
from planner_gui.freight.milkruns.construction import instance_of
from planner_gui.freight.milkruns.hubs import hub_journeys, without_half_journeys
from planner_gui.freight.milkruns.occupancy import MilkRunOccupancy
from planner_gui.freight.milkruns.problem import MilkRunInstance
from planner_gui.freight.workbook import book_of, source_of, with_rows
from planner_gui.model.problems import InputError
from planner_gui.project.opening import open_files
from planner_gui.solver.kernels.events import drop_of, take_of
from planner_gui.solver.kernels.records import new_scratch
from planner_gui.solver.options import Options
from planner_gui.solver.solution import Route
from tests.support.freight import MILK_RUN_DATA, MILK_RUN_PLAN, altered, book, planned, rules

PLAIN = {"Trucks": "modelID|locID|count|payload|perMile\nM|Y||10|1", "Settings": "setting|value\nspeed|60"}


def test_a_plan_at_every_limit_is_legal():
    result = book(MILKRUN, MILK_RUN_PLAN)
    assert rules(result) == []
    assert result.result.cost == 50 + 2 * 240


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


def test_a_stack_cannot_pass_another_on_its_way_from_the_rear():
    rear = altered(MILK_RUN_PLAN, "Trucks", "sides", "rear")
    assert rules(book(MILKRUN, altered(rear, "Stowage", "a|2|2|0", "a|2|2|1"))) == ["stow.blocked"]


def test_trucks_queue_at_a_door():
    sheets = PLAIN | {
        "Shipments": "shipID|ptA|ptB|quantity|loadTime\na|S|Y|1|0:20\nb|S|Y|1|0:20",
        "Sites": "locID|x|y|maxDocks\nY|0|0\nS|60|0|1",
        "Stops": "truckID|modelID|action|shipID\n1|M|load|a\n||unload|a\n2||load|b\n||unload|b",
    }
    result = book(MILKRUN, sheets)
    assert rules(result) == []
    assert [run.stops[0].start for run in result.result.detail.driven.values()] == [3600, 4800]


def test_small_bins_go_on_pallets_and_a_large_shipment_is_split():
    sheets = MILK_RUN_DATA | {
        "Shipments": "shipID|ptA|ptB|binID|bins\na|T|W|B|70",
        "Bins": "binID|length|width|height|maxStack|needsPallet\nB|0.5|1|0.5|9|Y",
        "Trucks": "modelID|count|payload|length|width|height|perMile\nM||1|4|2|2|1",
        "Settings": "setting|value\nspeed|60\npalletLength|2\npalletWidth|1\npalletHeight|0.2",
    }
    result = planned(book(MILKRUN, sheets))
    assert rules(result) == []
    assert sorted(stack.bins for stack in result.case.stacks) == [10, 12, 12, 12, 12, 12]
    assert sorted(stops[0].amount for stops in result.case.stops.values()) == [22, 48]


def test_a_hub_merges_what_may_not_share_a_truck():
    sheets = {
        "Shipments": "shipID|ptA|ptB|quantity|dropTo\na|S|W|1|20:00\nb|T|W|1|20:00",
        "Sites": "locID|x|y|city|isHub\nS|0|9|A\nT|0|-9|B\nH|5|0||Y\nW|300|0",
        "Trucks": "modelID|count|payload|perMile\nM||10|1",
        "Settings": MILK_RUN_PLAN["Settings"],
    }
    result = planned(book(MILKRUN, sheets), 20_000)
    assert rules(result) == []
    assert result.result.totals["through_hub"]
    assert result.result.cost < 320
    hub_row = 4
    sites = result.sources["Sites"]
    no_hub = result.changed({"Sites": sites.edited(hub_row, sites.columns["isHub"], "N")})
    assert "shipment.broken" in rules(no_hub)


def test_what_cannot_be_on_time_has_its_reason():
    result = planned(book(MILKRUN, altered(MILK_RUN_DATA, "Shipments", "9:40", "7:00")))
    assert rules(result) == ["shipment.missing"]
    assert "cannot be on time" in result.unplanned["b"]


def three_random_shipments(seed):
    """The sheets for shipments 1, 2 and 3, each between two sites of its own."""
    rng = random.Random(seed)
    shipments = ["shipID|ptA|ptB|quantity|pickFrom|dropTo|loadTime"]
    for name in "123":
        quantity = rng.randint(3, 7)
        ready = rng.randint(0, 3)
        due = rng.randint(6, 8)
        shipments.append(f"{name}|{name}a|{name}b|{quantity}|{ready}:00|{due}:00|0:20")
    sites = ["locID|x|y|handlingTime"]
    for name in ("Y", "1a", "1b", "2a", "2b", "3a", "3b"):
        sites.append(f"{name}|{rng.randint(0, 80)}|{rng.randint(0, 80)}|0:10")
    return PLAIN | {"Shipments": "\n".join(shipments), "Sites": "\n".join(sites)}


def cheapest_on_one_truck(sheets, shipments):
    """The least cost among all orders of stops that the checker passes."""
    cheapest = math.inf
    for order in set(itertools.permutations(shipments * 2)):
        stops = ["truckID|modelID|action|shipID"]
        for position, name in enumerate(order):
            action = "unload" if name in order[:position] else "load"
            stops.append(f"1|M|{action}|{name}")
        trial = book(MILKRUN, sheets, Stops="\n".join(stops))
        if set(rules(trial)) <= {"shipment.missing"}:
            cheapest = min(cheapest, trial.result.cost)
    return cheapest


@pytest.mark.parametrize("seed", range(10))
def test_tiny_cases_equal_brute_force(seed):
    sheets = three_random_shipments(seed)
    partitions = (["123"], ["12", "3"], ["13", "2"], ["23", "1"], ["1", "2", "3"])
    costs = [sum(cheapest_on_one_truck(sheets, shipments) for shipments in partition) for partition in partitions]
    result = planned(book(MILKRUN, sheets))
    assert rules(result) == []
    assert result.result.cost == pytest.approx(min(costs))


def synthetic(seed, load_from="sides"):
    sheets = {sheet.name: sheet for sheet in parts(count=60, suppliers=12, warehouses=3, bin_types=12, seed=seed)}
    trucks = sheets["Trucks"]
    for row in trucks.rows:
        row[trucks.header.index("loadFrom")] = load_from
    return book_of(MILKRUN, {name: source_of(sheet) for name, sheet in sheets.items()})


@pytest.mark.parametrize(("seed", "load_from"), list(enumerate(("sides", "sides", "left", "right", "rear", "rear"))))
def test_the_checker_passes_every_floor_that_the_packer_lays(seed, load_from):
    result = planned(synthetic(seed, load_from), 1500)
    assert set(rules(result)) <= {"shipment.missing"}
    assert len(result.unplanned) < 3
    assert len(result.case.stacks) > 90


def fitted_in(workbook, wanted):
    """The workbook with these shipments in its plan, and the rework that put them there."""
    rework = reinsertion.run(workbook.case, wanted, Options(), lambda _: None, lambda: False)
    return editing.reworked(workbook, rework), rework


def test_a_rush_shipment_and_a_move_change_one_truck():
    plan = planned(synthetic(1), 1500)
    rush = {"shipID": "rush", "ptA": "S1", "ptB": "W1", "binID": "B2", "bins": 2}
    with_rush = plan.changed({"Shipments": with_rows(plan.sources["Shipments"], [rush])})
    fitted, rework = fitted_in(with_rush, {"rush": None})
    assert rules(fitted) == []
    assert len(rework.trucks) == 1
    for truck in plan.case.stops.keys() - rework.trucks:
        assert fitted.case.stops[truck] == plan.case.stops[truck]

    moved, _ = fitted_in(editing.taken_off(fitted, ["rush"]), {"rush": "spare"})
    assert rules(moved) == []
    assert moved.result.ways["rush"] == "spare"


@pytest.mark.parametrize(
    ("sheet", "old", "new", "refusal"),
    [
        ("Trucks", "600", "599", "Truck 1 has no room or no time for it."),
        ("Shipments", "9:40", "7:00", "Even a truck of its own cannot be on time"),
    ],
)
def test_a_refused_move_blames_the_truck_only_if_nothing_else_is_wrong(sheet, old, new, refusal):
    plan = book(MILKRUN, altered(MILK_RUN_PLAN, sheet, old, new))
    _, rework = fitted_in(editing.taken_off(plan, ["b"]), {"b": "1"})
    assert rework.refusals["b"].startswith(refusal)


def test_the_files_of_li_and_lim(tmp_path):
    instance = tmp_path / "a.txt"
    instance.write_text("2 10 1\n0 0 0 0 0 99 0 0 0\n1 3 4 5 0 5 2 0 2\n2 3 0 -5 0 11 0 1 0\n")
    result = planned(open_files([instance]).book)
    assert result.result.cost == 12
    assert li_lim.solution_text(result.case) == "Route 1 : 1 2\n"
    solution = tmp_path / "a.sol"
    solution.write_text("Solution\nRoute 1 : 1 2\n")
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
    assert rules(result) == []
    assert result.result.cost == 180


def test_half_a_journey_by_the_hub_is_not_kept():
    sheets = {"Shipments": "shipID|ptA|ptB|quantity\na|S|Y|1", "Sites": "locID|x|y|isHub\nY|0|0\nS|30|0\nH|9|0|Y"}
    case = book(MILKRUN, PLAIN | sheets).case
    direct, _ = instance_of(case)
    journey = next(hub_journeys(case, direct.loads[0]))
    instance = MilkRunInstance(case, [journey.to_hub, journey.from_hub])
    occupancy = MilkRunOccupancy(instance, new_scratch(0))
    to_hub, from_hub = (occupancy.schedule(Route(0, (take_of(load), drop_of(load)))) for load in range(2))
    whole = dict([to_hub, from_hub])
    assert without_half_journeys(instance, whole) == whole
    assert without_half_journeys(instance, dict([from_hub])) == {}


def test_li_and_lims_depot_may_not_name_a_missing_delivery(tmp_path):
    (tmp_path / "case.txt").write_text("1 10 1\n0 0 0 0 0 100 0 0 7\n")
    with pytest.raises(InputError, match="Task 0 has no partner"):
        open_files([tmp_path / "case.txt"])
