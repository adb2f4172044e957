import itertools
import math
import random
from collections import defaultdict
from typing import NamedTuple

import pytest

from benchmarks.shipments import shipments
from planner_gui import bundled
from planner_gui.freight.consolidation import CONSOLIDATE, hand_over, planner, scenarios
from planner_gui.freight.consolidation.bin_packing import packed
from planner_gui.freight.consolidation.changes import FreightChange
from planner_gui.freight.workbook import book_of, source_of
from planner_gui.model.problems import InputError
from planner_gui.project.opening import open_files
from tests.support.freight import CONSOLIDATION_DATA, CONSOLIDATION_PLAN, altered, book, planned, rules

SPAIN = bundled.SAMPLES / "spain-30.xlsx"


def test_a_plan_at_every_limit_is_legal_and_priced():
    checked = book(CONSOLIDATE, CONSOLIDATION_PLAN)
    assert rules(checked) == []
    assert checked.result.cost == pytest.approx(100 + 10 + 300 + 110 + 50)
    assert checked.result.totals["co2_kg"] == 84
    assert checked.result.totals["saving"] == 900 + 900 + 50 - 570


@pytest.mark.parametrize(
    ("sheet", "old", "new", "found"),
    [
        ("Settings", "1000", "999.9", ["truck.overweight"] * 2),
        ("Settings", "Wait|1", "Wait|0", ["shipment.wait"]),
        ("Hubs", "0.01|1", "0.01|0", ["shipment.wait"] * 2),
        ("Hubs", "|N", "|Y", ["lane.none"] * 2),
        ("Shipments", "1|6", "1|5", ["shipment.late"]),
        ("Shipments", "400|2", "400|3", ["shipment.early"]),
        ("LTL_rates", "H|Z|1000", "H|Z|999", ["lane.none"]),
        ("Truck_rates", "F|O", "G|O", ["lane.none"]),
        ("Movements", "\nLTL|G|C|3|c", "", ["shipment.missing"]),
        ("Movements", "C||a b", "C||a", ["shipment.missing"]),
        ("Movements", "3|c", "3|c\nLTL|G|C|3|c", ["shipment.broken"]),
        ("Movements", "2|a b", "2|a\nFTL|F|O|2|b", ["waybill.mixed"]),
    ],
)
def test_one_past_a_limit(sheet, old, new, found):
    assert rules(book(CONSOLIDATE, altered(CONSOLIDATION_PLAN, sheet, old, new))) == found


@pytest.mark.parametrize(
    ("kg", "price"), [(5, 20), (50, 50), (79, 79), (90, 80), (100, 80), (200, 160), (400, 250), (900, 400)]
)
def test_weight_bands(kg, price):
    bands = "from|zone|kg|perKg|minCharge|maxCharge\nG|Z|0|1|20|400\n||100|0.8\n||500|0.5"
    tariff = book(CONSOLIDATE, CONSOLIDATION_DATA, LTL_rates=bands).case.tariffs["G", "Z"]
    assert tariff.price(kg) == pytest.approx(price)
    assert tariff.price(1000.1) is None


@pytest.mark.parametrize(
    ("sheet", "old", "new", "cause"),
    [
        ("Shipments", "G|C|Z", "G|C|Y", "C is in zone Z in row 2"),
        ("LTL_rates", "1000|110", "1000|9", "price is lower"),
        ("Hubs", "H|hub", "H|depot", "neither hub nor consolidation"),
        ("Movements", "3|c", "3|d", "Shipment d is unknown"),
        ("Settings", "truckKg|1000", "truckKg|", "truckKg"),
    ],
)
def test_bad_data_is_refused(sheet, old, new, cause):
    with pytest.raises(InputError, match=cause):
        book(CONSOLIDATE, altered(CONSOLIDATION_PLAN, sheet, old, new))


def test_the_published_plan_has_the_published_price(shared):
    published = open_files([SPAIN, shared / "cases" / "spain-30" / "published_plan.csv"]).book
    assert rules(published) == []
    assert round(published.result.cost, 2) == 50_577.08


def test_the_sample_is_solved_with_proof():
    result = planned(open_files([SPAIN]).book, 100_000)
    assert round(result.result.cost, 2) == result.bound == 50_577.08


def test_what_cannot_be_sent_has_its_reason():
    more = "\nd|1001|1||F|C|Z\ne|5|1|1|F|C|Z\nf|5|1||X|C|Z"
    result = planned(book(CONSOLIDATE, CONSOLIDATION_DATA, Shipments=CONSOLIDATION_DATA["Shipments"] + more))
    assert [why.split()[0] for why in result.unplanned.values()] == ["At", "It", "No"]
    assert result.bound is None


def partitions(items):
    """Every way to split the items into groups."""
    if not items:
        yield []
        return
    first, *others = items
    for groups in partitions(others):
        yield [[first], *groups]
        for index, group in enumerate(groups):
            yield [*groups[:index], [first, *group], *groups[index + 1 :]]


def fewest_trucks(weights, capacity):
    fitting = [trucks for trucks in partitions(weights) if all(sum(truck) <= capacity for truck in trucks)]
    return min(map(len, fitting), default=math.inf)


class GroupPath(NamedTuple):
    """One way for shipments that stay together to reach their customer."""

    kg: float
    trucks: list  # the origin, destination and day of each
    cost: float  # without the trucks


def paths_of_group(case, group):
    """In a `tiny_case`, where all may wait a day at the factory and at O, and every lane takes a day."""
    factory = group[0].factory
    kg = sum(shipment.kg for shipment in group)
    ready_days = [shipment.ready for shipment in group]
    for day in range(max(ready_days), min(ready_days) + 2):
        if (price := case.tariffs[factory, "Z"].price(kg)) is not None:
            yield GroupPath(kg, [], price)
        last_origins = [(factory, day, [], 0.0)]
        last_origins += [("O", day + later, [(factory, "O", day)], kg * case.hubs["O"].handling) for later in (1, 2)]
        for origin, leaves, trucks, handling in last_origins:
            yield GroupPath(kg, [*trucks, (origin, group[0].customer, leaves)], handling)
            if (price := case.tariffs["H", "Z"].price(kg)) is not None:
                yield GroupPath(kg, [*trucks, (origin, "H", leaves)], handling + price)


def truck_cost(case, paths):
    weights_by_service = defaultdict(list)
    for path in paths:
        for service in path.trucks:
            weights_by_service[service].append(path.kg)
    cost = 0
    for (origin, destination, _), weights in weights_by_service.items():
        rate = case.rates[origin, destination if destination in case.hubs else "Z"]
        cost += fewest_trucks(weights, case.truck_kg) * rate.price
    return cost


def brute_force(case):
    best = math.inf
    for groups in partitions(list(case.shipments.values())):
        if any(len({(shipment.factory, shipment.customer) for shipment in group}) > 1 for group in groups):
            continue
        for paths in itertools.product(*(paths_of_group(case, group) for group in groups)):
            cost = sum(path.cost for path in paths)
            if cost < best:
                best = min(best, cost + truck_cost(case, paths))
    return best


def tiny_case(seed):
    """Four shipments from factories F and G to customers C and D, with a consolidation point O and a hub H."""
    rng = random.Random(seed)
    shipment_rows = [
        f"{number}|{rng.randint(50, 700)}|{rng.randint(1, 2)}|{rng.choice('FFG')}|{rng.choice('CCD')}|Z"
        for number in range(4)
    ]
    top_prices = {"F|O": 80, "G|O": 80, "F|H": 300, "G|H": 300, "O|H": 250, "O|Z": 400, "F|Z": 450, "G|Z": 450}
    rate_rows = [f"{lane}|{rng.randint(top // 2, top)}|1" for lane, top in top_prices.items()]
    tariff_rows = [
        f"{origin}|Z|0|20\n||300|{rng.randint(20, top)}\n||{rng.randint(600, 1100)}|{top * 2}"
        for origin, top in (("F", 400), ("G", 400), ("H", 90))
    ]
    return book(
        CONSOLIDATE,
        CONSOLIDATION_DATA,
        Shipments="shipID|kg|readyDay|factory|customer|zone\n" + "\n".join(shipment_rows),
        Truck_rates="from|to|perTruck|days\n" + "\n".join(rate_rows),
        LTL_rates="from|zone|kg|price\n" + "\n".join(tariff_rows),
        Hubs="hubID|kind|handlingPerKg|maxWait\nO|consolidation|0.05|1\nH|hub",
    )


@pytest.mark.parametrize("seed", range(12))
def test_tiny_cases_equal_brute_force(seed, monkeypatch):
    data = tiny_case(seed)
    best = brute_force(data.case)
    solved = planned(data, 100_000)
    assert rules(solved) == []
    assert solved.result.cost == pytest.approx(best) == solved.draft.bound

    monkeypatch.setattr(planner, "columns_of", lambda _: None)  # as if it were too large for the exact model
    searched = planned(data, 10_000)
    assert rules(searched) == []
    assert searched.result.cost == pytest.approx(best, rel=0.01)
    assert 0 < searched.draft.bound <= best + 1e-4


def test_trucks_are_packed_exactly():
    rng = random.Random(1)
    for _ in range(40):
        weights = [rng.randint(15, 60) for _ in range(7)]
        packing = packed(weights, 100)
        kg_by_truck = defaultdict(int)
        for kg, truck in zip(weights, packing.trucks, strict=True):
            kg_by_truck[truck] += kg
        assert max(kg_by_truck.values()) <= 100
        assert packing.is_optimal
        assert packing.num_trucks == fewest_trucks(weights, 100)


def test_a_larger_case_is_legal_and_near_its_bound():
    sheets = shipments(count=1500, factories=10, customers=200, days=5)
    solved = planned(book_of(CONSOLIDATE, {sheet.name: source_of(sheet) for sheet in sheets}), 60_000)
    assert rules(solved) == []
    assert 0 < solved.gap < 0.12
    assert solved.result.totals["saving"] > 0


def test_scenarios_leave_the_data_as_it_is():
    base = book(CONSOLIDATE, CONSOLIDATION_PLAN)
    for change, cost in (
        (FreightChange("truckRate", "O,H", "+10%"), 600),
        (FreightChange("ltlRate", "H", "-50%"), 515),
    ):
        assert scenarios.changed(base, [change]).result.cost == pytest.approx(cost)
    waiting = scenarios.changed(base, [FreightChange("moreWait")]).case
    assert (waiting.factory_wait, waiting.hubs["O"].wait) == (2, 2)
    shut = [FreightChange("closeHub", "H")]
    kept = scenarios.with_scenario(base, "Shut", shut, planned(scenarios.changed(base, shut)))
    assert kept.result.cost == base.result.cost
    assert scenarios.under(kept, "Shut").result.cost == 950
    assert scenarios.scenarios_table(kept).rows[0][2:5] == ["Legal", 950, pytest.approx(380)]
    with pytest.raises(InputError, match="closeHub:X: Hubs has no such row"):
        scenarios.changed(base, [FreightChange("closeHub", "X")])


def test_a_scenario_is_judged_by_its_own_plan_if_it_has_one():
    base = book(CONSOLIDATE, CONSOLIDATION_PLAN)
    shut = [FreightChange("closeHub", "H")]
    kept = scenarios.with_scenario(base, "Not planned", shut)
    kept = scenarios.with_scenario(kept, "Planned", shut, planned(scenarios.changed(base, shut)))
    kept = scenarios.with_scenario(kept, "Harmless", [FreightChange("moreWait")])
    assert [result.has_errors for result in scenarios.results_of(kept)] == [True, False, False]


def test_a_days_trucks_become_loads():
    result = book(CONSOLIDATE, CONSOLIDATION_PLAN, Sites="site|locID|eavl|larr|trlrTypeID\nF|1|18:00||2\nO|7||6:00")
    sheet, missing = hand_over.requirements(result, 2)
    assert [str(cell) for cell in sheet.rows[0][1:5]] == ["1", "7", "18:00:00", "1 day, 6:00:00"]
    assert not missing
    assert hand_over.requirements(result, 4)[1] == [
        "Sites has no locID, larr for H.",
        "Sites has no eavl, trlrTypeID for O.",
    ]
