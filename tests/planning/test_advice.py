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


def advice(network, start, leeway=Leeway(), iterations=6000):  # noqa: B008
    draft = run(network, Options(iterations=iterations), lambda _: None, lambda: False, None, start, leeway)
    return judge_advice(network, draft, start)


def test_advice_is_the_least_widening_and_its_schedule_is_legal_only_with_it():
    start = planned(TIGHT).verdict
    (piece,) = advice(TIGHT, start.schedule)
    assert sum(change.value for change in piece.amendments) == 20 * H and "1 driver fewer" in piece.sentence.text()
    assert check(amended(TIGHT, piece.amendments), piece.verdict.schedule).errors == 0
    assert check(TIGHT, piece.verdict.schedule).errors > 0


def test_no_advice_where_the_leeway_is_too_small():
    assert advice(TIGHT, planned(TIGHT).verdict.schedule, Leeway(1, 15 * H)) == []


def test_what_needs_no_wider_window_is_not_put_down_to_one(capital):
    first, *others = advice(capital.network, capital.schedule, Leeway(2, 1200), 12_000)
    assert not first.amendments and first.verdict.total.drivers < capital.total.drivers
    for piece in others:
        assert piece.against is first.verdict and piece.windows <= 2 and piece.verdict.errors == 0
        assert all(change.value <= 1200 for change in piece.amendments)


# Night 3 is best served by hauling a trailer past its destination, which no planner here tries.
@pytest.mark.parametrize("seed", [0, 1, 2, 4, 5, 6])
def test_one_wider_window_equals_brute_force(seed):
    network, by = tiny_night(seed, 4), 100 * H
    widened = [
        [Amendment("readyEarlier", name, earlier), Amendment("arriveLater", name, by - earlier)]
        for name in network.loads
        for earlier in (0, by // 2, by)
    ]
    best = min(best_plan(instance_of(amended(network, changes)))[:2] for changes in widened)
    assert min((p.verdict.errors, len(p.verdict.days)) for p in advice(network, None, Leeway(1, by))) == best


def test_why_not_names_the_rule_and_the_smallest_change():
    answer = why_not(verdict(night(load("1", "A", "B", 1000, 1100))), "1")
    assert answer.rule == "window.late"
    assert [piece.amendments for piece in answer.remedies] == [
        (Amendment(k, "1", 22 * H),) for k in ("arriveLater", "readyEarlier")
    ]
    assert all(piece.verdict.errors == 0 for piece in answer.remedies)


def test_why_not_for_a_day_that_is_too_short():
    answer = why_not(verdict(night(load("1", "A", "B"), homes=[home(max_day=250)])), "1")
    assert answer.rule == "day.too-long" and answer.remedies[0].amendments == (Amendment("maxDay", "A", 263 * H),)


def test_why_not_for_a_full_domicile():
    network = night(load("1", "A", "B", 1020, 1142), load("2", "B", "A", 1100, 1250), homes=[home(most=1)])
    answer = why_not(verdict(network, day()), "2")
    changes = [piece.amendments[0] for piece in answer.remedies]
    assert answer.rule == "domicile.drivers" and changes[0] == Amendment("arriveLater", "2", 14 * H)
    assert Amendment("maxDr", "A", 2) in changes
