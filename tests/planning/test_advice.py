import pytest

from planner_gui.checker.verdict import check
from planner_gui.model.amendment_kinds import amended
from planner_gui.model.scenario import Amendment
from planner_gui.planning.advice.run import run
from planner_gui.planning.advice.suggestions import Leeway, judge_advice
from planner_gui.planning.advice.why_not import why_not
from planner_gui.planning.instance import instance_of
from planner_gui.solver.options import Options
from tests.support.brute import best_plan, tiny_night
from tests.support.nights import H, day, home, load, night, verdict
from tests.support.planning import planned

# The second load is dropped at 1244 at the earliest if the first one's driver takes it.
TIGHT = night(load("1", "A", "B", 1000, 1122), load("2", "B", "A", 1100, 1224))
USUAL_LEEWAY = Leeway()


def advice(network, start, leeway=USUAL_LEEWAY, iterations=6000):
    draft = run(network, Options(iterations=iterations), lambda _: None, lambda: False, start=start, leeway=leeway)
    return judge_advice(network, draft, start)


def test_advice_is_the_least_widening_and_its_schedule_is_legal_only_with_it():
    start = planned(TIGHT).verdict
    (suggestion,) = advice(TIGHT, start.schedule)
    assert sum(change.value for change in suggestion.amendments) == 20 * H
    assert "1 driver fewer" in suggestion.sentence.text()
    assert check(amended(TIGHT, suggestion.amendments), suggestion.verdict.schedule).errors == 0
    assert check(TIGHT, suggestion.verdict.schedule).errors > 0


def test_no_advice_where_the_leeway_is_too_small():
    assert advice(TIGHT, planned(TIGHT).verdict.schedule, Leeway(windows=1, length=15 * H)) == []


def test_what_needs_no_wider_window_is_not_put_down_to_one(capital):
    first, *others = advice(capital.network, capital.schedule, Leeway(windows=2, length=1200), iterations=12_000)
    assert not first.amendments
    assert first.verdict.total.drivers < capital.total.drivers
    for suggestion in others:
        assert suggestion.against is first.verdict
        assert suggestion.windows <= 2
        assert suggestion.verdict.errors == 0
        assert all(change.value <= 1200 for change in suggestion.amendments)


# Night 3 is best served by hauling a trailer past its destination, which no planner here tries.
@pytest.mark.parametrize("seed", [0, 1, 2, 4, 5, 6])
def test_one_wider_window_equals_brute_force(seed):
    network = tiny_night(seed, 4)
    length = 100 * H
    widened = [
        [Amendment("readyEarlier", name, earlier), Amendment("arriveLater", name, length - earlier)]
        for name in network.loads
        for earlier in (0, length // 2, length)
    ]
    best = min(best_plan(instance_of(amended(network, changes)))[:2] for changes in widened)
    verdicts = [suggestion.verdict for suggestion in advice(network, None, Leeway(windows=1, length=length))]
    assert min((each.errors, len(each.days)) for each in verdicts) == best


def test_why_not_names_the_rule_and_the_smallest_change():
    answer = why_not(verdict(night(load("1", "A", "B", 1000, 1100))), "1")
    assert answer.rule == "window.late"
    later, earlier = answer.remedies
    assert later.amendments == (Amendment("arriveLater", "1", 22 * H),)
    assert earlier.amendments == (Amendment("readyEarlier", "1", 22 * H),)
    assert all(suggestion.verdict.errors == 0 for suggestion in answer.remedies)


def test_why_not_for_a_day_that_is_too_short():
    answer = why_not(verdict(night(load("1", "A", "B"), homes=[home(max_day=250)])), "1")
    assert answer.rule == "day.too-long"
    assert answer.remedies[0].amendments == (Amendment("maxDay", "A", 263 * H),)


def test_why_not_for_a_full_domicile():
    network = night(load("1", "A", "B", 1020, 1142), load("2", "B", "A", 1100, 1250), homes=[home(most=1)])
    answer = why_not(verdict(network, day()), "2")
    changes = [suggestion.amendments[0] for suggestion in answer.remedies]
    assert answer.rule == "domicile.drivers"
    assert changes[0] == Amendment("arriveLater", "2", 14 * H)
    assert Amendment("maxDr", "A", 2) in changes
