import itertools
import math
import random
from collections import defaultdict

import pytest

from benchmarks.shipments import shipments
from planner_gui import bundled
from planner_gui.freight.consolidation import CONSOLIDATE, hand_over, mip, planner, scenarios
from planner_gui.freight.consolidation.scenarios import Change
from planner_gui.freight.workbook import book_of, source_of
from planner_gui.model.problems import InputError
from planner_gui.project.opening import open_files
from tests.support.freight import CONSOLIDATION_DATA, CONSOLIDATION_PLAN, altered, book, planned, rules

SPAIN = bundled.SAMPLES / "spain-30.xlsx"


def test_a_plan_at_every_limit_is_legal_and_priced():
    result = book(CONSOLIDATE, CONSOLIDATION_PLAN)
    assert rules(result) == [] and result.result.cost == pytest.approx(100 + 10 + 300 + 110 + 50)
    assert result.result.totals["co2_kg"] == 84 and result.result.totals["saving"] == 900 + 900 + 50 - 570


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
    assert tariff.price(kg) == pytest.approx(price) and tariff.price(1000.1) is None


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
    opened = open_files([SPAIN, shared / "cases" / "spain-30" / "published_plan.csv"])
    assert rules(opened.book) == [] and round(opened.book.result.cost, 2) == 50_577.08


def test_the_sample_is_solved_with_proof():
    result = planned(open_files([SPAIN]).book, 100_000)
    assert round(result.result.cost, 2) == result.bound == 50_577.08


def test_what_cannot_be_sent_has_its_reason():
    more = "\nd|1001|1||F|C|Z\ne|5|1|1|F|C|Z\nf|5|1||X|C|Z"
    result = planned(book(CONSOLIDATE, CONSOLIDATION_DATA, Shipments=CONSOLIDATION_DATA["Shipments"] + more))
    assert [why.split()[0] for why in result.unplanned.values()] == ["At", "It", "No"] and result.bound is None


def partitions(items):
    if not items:
        yield []
        return
    for rest in partitions(items[1:]):
        yield [[items[0]], *rest]
        yield from ([*rest[:n], [items[0], *rest[n]], *rest[n + 1 :]] for n in range(len(rest)))


def brute_force(case):
    def ways(block):
        first, kg = block[0], sum(s.kg for s in block)
        for day in range(max(s.ready for s in block), min(s.ready for s in block) + 2):
            for via in ("", "H", "O", "OH"):
                for later in (1, 2) if "O" in via else (0,):
                    legs = [(a, b, day + later * (a == "O")) for a, b in itertools.pairwise([first.factory, *via])]
                    last, fee = via[-1:] or first.factory, 0.05 * kg * ("O" in via)
                    if last != "O" and (price := case.tariffs[last, "Z"].price(kg)) is not None:
                        yield kg, legs, fee + price
                    if last != "H":
                        yield kg, [*legs, (last, first.customer, day + later)], fee

    best = math.inf
    for blocks in partitions([*case.shipments.values()]):
        for choice in (
            itertools.product(*map(ways, blocks)) if all(len({s[4:6] for s in b}) == 1 for b in blocks) else ()
        ):
            aboard, cost = defaultdict(list), sum(way[2] for way in choice)
            for kg, leg in ((way[0], leg) for way in choice for leg in way[1]):
                aboard[leg].append(kg)
            for (a, b, _), weights in aboard.items() if cost < best else ():
                trucks = min((len(p) for p in partitions(weights) if max(map(sum, p)) <= 1000), default=math.inf)
                cost += trucks * case.rates[a, b if b in "OH" else "Z"].price
            best = min(best, cost)
    return best


@pytest.mark.parametrize("seed", range(12))
def test_tiny_cases_equal_brute_force(seed, monkeypatch):
    dice = random.Random(seed)
    rows = (
        f"{n}|{dice.randint(50, 700)}|{dice.randint(1, 2)}|{dice.choice('FFG')}|{dice.choice('CCD')}|Z"
        for n in range(4)
    )
    lanes = {"F|O": 80, "G|O": 80, "F|H": 300, "G|H": 300, "O|H": 250, "O|Z": 400, "F|Z": 450, "G|Z": 450}
    tariffs = (
        f"{a}|Z|0|20\n||300|{dice.randint(20, top)}\n||{dice.randint(600, 1100)}|{top * 2}"
        for a, top in (("F", 400), ("G", 400), ("H", 90))
    )
    data = book(
        CONSOLIDATE,
        CONSOLIDATION_DATA,
        Shipments="shipID|kg|readyDay|factory|customer|zone\n" + "\n".join(rows),
        Truck_rates="from|to|perTruck|days\n"
        + "\n".join(f"{lane}|{dice.randint(p // 2, p)}|1" for lane, p in lanes.items()),
        LTL_rates="from|zone|kg|price\n" + "\n".join(tariffs),
        Hubs="hubID|kind|handlingPerKg|maxWait\nO|consolidation|0.05|1\nH|hub",
    )
    best, solved = brute_force(data.case), planned(data, 100_000)
    assert rules(solved) == [] and solved.result.cost == pytest.approx(best) == solved.draft.bound
    monkeypatch.setattr(planner, "columns_of", lambda _: None)
    searched = planned(data, 10_000)
    assert rules(searched) == [] and searched.result.cost == pytest.approx(best, rel=0.01)
    assert 0 < searched.draft.bound <= best + 1e-4


def test_trucks_are_packed_exactly():
    dice = random.Random(1)
    for weights in ([dice.randint(15, 60) for _ in range(7)] for _ in range(40)):
        trucks, is_least = mip.packed(weights, 100)
        assert all(sum(w for w, t in zip(weights, trucks, strict=True) if t == truck) <= 100 for truck in trucks)
        assert is_least and max(trucks) + 1 == min(len(p) for p in partitions(weights) if max(map(sum, p)) <= 100)


def test_a_larger_case_is_legal_and_near_its_bound():
    result = planned(book_of(CONSOLIDATE, {page.name: source_of(page) for page in shipments(1500, 10, 200, 5)}), 60_000)
    assert rules(result) == [] and 0 < result.gap < 0.12 and result.result.totals["saving"] > 0


def test_scenarios_leave_the_data_as_it_is():
    base = book(CONSOLIDATE, CONSOLIDATION_PLAN)
    for change, cost in ((Change("truckRate", "O,H", "+10%"), 600), (Change("ltlRate", "H", "-50%"), 515)):
        assert scenarios.changed(base, [change]).result.cost == pytest.approx(cost)
    waiting = scenarios.changed(base, [Change("moreWait")]).case
    assert (waiting.factory_wait, waiting.hubs["O"].wait) == (2, 2)
    shut = [Change("closeHub", "H")]
    kept = scenarios.with_scenario(base, "Shut", shut, planned(scenarios.changed(base, shut)))
    assert kept.result.cost == base.result.cost and scenarios.under(kept, "Shut").result.cost == 950
    assert scenarios.scenarios_table(kept).rows[0][2:5] == ["Legal", 950, pytest.approx(380)]
    with pytest.raises(InputError, match="closeHub:X: Hubs has no such row"):
        scenarios.changed(base, [Change("closeHub", "X")])


def test_a_days_trucks_become_loads():
    result = book(CONSOLIDATE, CONSOLIDATION_PLAN, Sites="site|locID|eavl|larr|trlrTypeID\nF|1|18:00||2\nO|7||6:00")
    page, missing = hand_over.requirements(result, 2)
    assert [str(cell) for cell in page.rows[0][1:5]] == ["1", "7", "18:00:00", "1 day, 6:00:00"] and not missing
    assert hand_over.requirements(result, 4)[1] == [
        "Sites has no locID, larr for H.",
        "Sites has no eavl, trlrTypeID for O.",
    ]
