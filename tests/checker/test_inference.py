"""A list of legs is legal if some way of filling its gaps is."""

import random
from dataclasses import replace
from itertools import groupby, product

import pytest

from benchmarks.cut_plans import CONDITIONS, cut_down, planned, without_loads
from benchmarks.synthetic import KINDS, synthetic_network
from planner_gui.checker.verdict import check
from planner_gui.model.clock import MINUTE
from planner_gui.model.driving_law import Law
from planner_gui.model.hours import Docks, Hours
from planner_gui.model.listed import as_listed
from planner_gui.model.network import Location, Settings
from planner_gui.model.schedule import ALL_BUT_LEGS, ROAD, Activity, Day, Schedule
from tests.support.nights import H, home, load, night, pattern

TICK = 10  # hundredths; every figure of the tiny days is a multiple


def leg(origin, destination, start, end, carried=None, row=2):
    return Activity("F" if carried else "TO", origin, destination, start * H, end * H, carried, row=row)


def checked(network, *days):
    listed = tuple(Day(str(number), tuple(legs)) for number, legs in enumerate(days, 1))
    return check(network, Schedule(listed, unlisted=ALL_BUT_LEGS, is_list_of_legs=True))


def errors(network, *days):
    return [finding.rule for finding in checked(network, *days).findings if finding.is_error]


def out_and_back(stop=16, back=100):
    """The turns at B take 16."""
    return [leg("A", "B", 1000, 1100, "1"), leg("B", "A", 1100 + stop, 1100 + stop + back, row=3)]


@pytest.mark.parametrize(
    ("stop", "back", "is_legal"), [(46, 100, True), (45, 100, False), (16, 130, True), (31, 115, False)]
)
def test_a_break_needs_room_at_a_stop_or_on_a_road(stop, back, is_legal):
    network = night(load("1", "A", "B"), patterns=[pattern(("M", 100, 200, 30))], homes=[home(max_day=300)])
    assert errors(network, out_and_back(stop, back)) == ([] if is_legal else ["break.missing"])


def test_the_day_starts_earlier_where_only_that_lets_a_break_in():
    network = night(load("1", "A", "B"), patterns=[pattern(("M", 200, 210, 30))])
    verdict = checked(network, out_and_back(46))
    assert (verdict.errors, verdict.days[0].start) == (0, 916 * H)


@pytest.mark.parametrize(("due", "is_legal"), [(1140, True), (1139, False)])
def test_a_break_may_delay_a_drop_as_far_as_its_window_allows(due, is_legal):
    rests = [pattern(("M", 132, 132, 30))]
    network = night(load("1", "A", "B", 0, due), patterns=rests, homes=[home(max_day=293)])
    assert (errors(network, out_and_back(46)) == []) == is_legal


@pytest.mark.parametrize(("stop", "is_legal"), [(66, True), (65, False)])
def test_yard_work_that_no_row_lists_needs_room(stop, is_legal):
    network = night(load("1", "A", "B"), load("2", "B", "B", 1000, 1300, override=50))
    assert errors(network, out_and_back(stop)) == ([] if is_legal else ["load.missing"])


@pytest.mark.parametrize(("opens", "is_legal"), [(1130, True), (1131, False)])
def test_turns_wait_for_a_site_to_open(opens, is_legal):
    network = night(load("1", "A", "B"))
    late = replace(network.locations["B"], hours=Hours(opens * H, 500 * H))
    network = replace(network, locations={**network.locations, "B": late})
    assert errors(network, out_and_back(46)) == ([] if is_legal else ["site.closed"])


@pytest.mark.parametrize(("stop", "is_legal"), [(32, True), (31, False)])
def test_two_drivers_take_turns_at_one_door(stop, is_legal):
    network = night(load("1", "A", "B"), load("2", "A", "B"))
    network = replace(network, locations={**network.locations, "B": replace(network.locations["B"], docks=Docks(1))})
    second = [leg("A", "B", 1000, 1100, "2"), out_and_back(stop)[1]]
    assert (errors(network, out_and_back(stop), second) == []) == is_legal


@pytest.mark.parametrize(
    ("stop", "back", "is_legal"), [(66, 100, True), (16, 150, True), (36, 130, True), (35, 130, False)]
)
def test_the_laws_breaks_whole_or_split(stop, back, is_legal):
    law = Law(spell=150 * H, rest=50 * H, first_part=20 * H, second_part=30 * H)
    network = night(load("1", "A", "B"), settings=Settings(law=law))
    assert errors(network, out_and_back(stop, back)) == ([] if is_legal else ["driving.break"])


def tiny_case(seed):
    """A network with two loads and two breaks, and the legs out and back. Every turn takes one tick."""
    rng = random.Random(seed)

    def some(most):
        return TICK * rng.randint(0, most)

    first_arrival = 1100 + some(rng.choice((0, 3)))
    second_departure = first_arrival + 20 + some(5)
    legs = [
        leg("A", "B", 1000, first_arrival, "1"),
        leg("B", "A", second_departure, second_departure + 100 + some(2), "2", 3),
    ]
    loads = (
        load("1", "A", "B", 990 - some(3), first_arrival + 10 + some(3)),
        load("2", "B", "A", second_departure - 10 - some(3)),
    )
    first_early = 20 + some(12)
    meal_early = 120 + some(12)
    first_break = "B1", first_early, first_early + some(3), 10 + some(1)
    meal = "M", meal_early, meal_early + some(8), 10 + some(2)
    network = night(*loads, patterns=[pattern(first_break, meal)], homes=[home(max_day=300 + some(12))])
    turns = (TICK * H,) * 3
    return replace(network, locations={place: Location(place, turns, turns) for place in "ABC"}), legs


def codes_by_tick(leg_times, start, breaks):
    """With in-turns as early and out-turns as late as can be. None if the work does not fit."""
    leaves, arrives, leaves_again, is_back = leg_times
    codes = {tick: code for code, first, length in breaks for tick in range(first, first + length, TICK)}

    def put(code, count, first, last, from_end=False):
        free = [tick for tick in range(first, last, TICK) if tick not in codes]
        chosen = free[-count:] if from_end else free[:count]
        codes.update(dict.fromkeys(chosen, code))
        return len(chosen) == count

    fits = (
        put("SW", 2, start, start + 20)
        and put("TA", 1, start, leaves, from_end=True)
        and put("F", 10, leaves, arrives)
        and put("TA", 1, arrives, leaves_again)
        and put("TA", 1, arrives, leaves_again, from_end=True)
        and put("F", 10, leaves_again, is_back)
        and put("TA", 1, is_back, 9999)
    )
    if not fits:
        return None
    codes[max(codes) + TICK] = "FW"
    return codes


def day_by_ticks(legs, start, breaks):
    """The whole day, with a row for each run of ticks that have one code and place. None if the work does not fit."""
    leg_times = [time // H for each in legs for time in (each.start, each.end)]
    codes = codes_by_tick(leg_times, start, breaks)
    if codes is None:
        return None

    def code_and_part(tick):
        return codes.get(tick, "WD"), sum(tick >= time for time in leg_times)

    rows = []
    for (code, part), run in groupby(range(start, max(codes) + TICK, TICK), code_and_part):
        ticks = list(run)
        place = ("A", ROAD, "B", ROAD, "A")[part]
        carried = legs[part // 2].load if code == "F" else None
        rows.append(Activity(code, place, place, ticks[0] * H, (ticks[-1] + TICK) * H, carried))
    for each in legs:  # a piece of no length leaves the place, and another reaches the next
        rows.append(each._replace(destination=ROAD, end=each.start))
        rows.append(each._replace(origin=ROAD, start=each.end))
    return Day("1", tuple(sorted(rows, key=lambda row: (row.start, row.end))))


def ways_to_take_breaks(network, start):
    """None, the first alone, or both, at every tick of their windows. Each is its code, start and length."""

    def options(rest):
        offsets = range(rest.early // H, rest.late // H + 1, TICK)
        return [(rest.code, start + offset, rest.length // H) for offset in offsets]

    first_breaks, meals = map(options, network.break_patterns[0].breaks)
    yield []
    for first_break in first_breaks:
        yield [first_break]
    for first_break, meal in product(first_breaks, meals):
        _, begins, length = first_break
        _, meal_begins, _ = meal
        if begins + length <= meal_begins:
            yield [first_break, meal]


def some_filling_is_legal(network, legs):
    for start in range(970, 800, -TICK):
        for breaks in ways_to_take_breaks(network, start):
            day = day_by_ticks(legs, start, breaks)
            if day and not check(network, Schedule((day,)).renumbered()).errors:
                return True
    return False


def test_the_search_agrees_with_brute_force():
    num_legal = 0
    for seed in range(60):
        network, legs = tiny_case(seed)
        is_legal = some_filling_is_legal(network, legs)
        assert (errors(network, legs) == []) == is_legal, seed
        num_legal += is_legal
    assert 10 < num_legal < 50


@pytest.mark.parametrize(("kind", "condition"), [*zip(KINDS, [*CONDITIONS, *CONDITIONS], strict=False)])
def test_any_legal_plan_cut_down_is_legal_and_a_leg_made_too_fast_is_found(kind, condition):
    whole = planned(CONDITIONS[condition](synthetic_network(kind, 30, 7)), relays=condition == "With relays")
    legs = cut_down(whole).renumbered()
    legs = replace(legs, unlisted=ALL_BUT_LEGS, is_list_of_legs=True)
    verdict = check(whole.network, legs)
    assert (whole.errors, verdict.errors, verdict.total.miles) == (0, 0, pytest.approx(whole.total.miles))
    assert [as_listed(day, ALL_BUT_LEGS).activities for day in verdict.schedule.days] == [
        day.activities for day in legs.days
    ]
    for day in legs.days:
        first = next(row for row in day.activities if row.is_move)
        quickest = whole.network.roads.quickest(first.origin, first.destination, 1).time
        too_soon = first.start + quickest - MINUTE
        rows = (
            row._replace(end=too_soon) if row.places_and_times == first.places_and_times else row
            for row in day.activities
        )
        hurried = replace(legs, days=(replace(day, activities=tuple(rows)),))
        assert ("arc.too-fast", first.row) in [(f.rule, f.sheet_row) for f in check(whole.network, hurried).findings]


@pytest.mark.parametrize("kind", KINDS)
def test_legs_that_name_no_load_get_loads_that_make_them_legal(kind):
    whole = planned(synthetic_network(kind, 40, 7))
    legs = without_loads(cut_down(whole), whole.network)
    verdict = check(whole.network, legs)
    assert (verdict.errors, set(verdict.handled)) == (0, set(whole.handled))
    fewer = without_loads(replace(legs, days=legs.days[: len(legs.days) // 2]), whole.network)
    assert "load.missing" in [finding.rule for finding in check(whole.network, fewer).findings]
