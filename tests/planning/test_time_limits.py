"""Work that is cut off, wherever that happens, leaves only legal days and says so. Speed is for the benchmarks."""

import itertools
import threading
from contextlib import suppress
from dataclasses import replace

import pytest

from benchmarks import extremes
from benchmarks.bottler import bottler
from benchmarks.parts import parts
from benchmarks.synthetic import synthetic_network
from planner_gui.checker.verdict import check
from planner_gui.editing.fix_all import fix_all
from planner_gui.freight.milkruns import MILKRUN
from planner_gui.freight.shuttles import SHUTTLE
from planner_gui.freight.workbook import book_of, source_of
from planner_gui.model.clock import HOUR
from planner_gui.model.time_limit import OutOfTime, is_out_of_time, no_time_limit, require_time, time_limit
from planner_gui.planning import plan_run
from planner_gui.planning.outcome import NO_REASON, judge
from planner_gui.planning.run import run
from planner_gui.project.advice import explained
from planner_gui.solver.deadlines import Deadlines
from planner_gui.solver.options import CUT_SHORT, NO_TURN, Options
from planner_gui.solver.threads import Threads
from tests.support.freight import planned
from tests.support.nights import home, load, night

EVER_MORE_LOOKS = (*range(20), 30, 60, 120, 250)
USUAL = synthetic_network("usual", 40)


def at_look(number):
    """A limit that is over from this look at the clock on."""
    looks = itertools.count()
    return lambda: next(looks) >= number


@pytest.fixture
def cut_off(monkeypatch):
    """Puts a count of looks in the place of the clock."""

    def at(number):
        def keep(self, work, *_):
            with suppress(OutOfTime), time_limit(at_look(number)):
                work()

        monkeypatch.setattr(Deadlines, "keep", keep)

    return at


def plan(network, start=None, stop=lambda: False, **options):
    options = Options(**{"method": "search", "iterations": 600} | options)
    return judge(network, run(network, options, lambda _: None, stop, start=start), start, options)


@pytest.mark.parametrize("relays", [False, True])
@pytest.mark.parametrize("network", [USUAL, extremes.with_one_door(USUAL)], ids=["usual", "one door"])
def test_a_plan_that_is_cut_off_anywhere_is_legal_and_says_so(network, relays, cut_off):
    states = set()  # whether it was cut short, and whether it has any day
    for looks in EVER_MORE_LOOKS:
        cut_off(looks)
        outcome = plan(network, relays=relays)
        assert {finding.rule for finding in outcome.verdict.findings} <= {"load.missing"}
        assert "failed the check" not in str(outcome.unplanned)
        assert (CUT_SHORT in outcome.remarks) == outcome.is_cut_short == outcome.to_json()["cut_short"]
        assert all((reason == NO_TURN) == outcome.is_cut_short for reason in outcome.unplanned.values())
        states.add((outcome.is_cut_short, bool(outcome.verdict.days)))
    assert states == {(True, False), (True, True), (False, True)}


def test_a_replanning_that_is_cut_off_leaves_the_schedule_as_it_is(cut_off):
    start = plan(USUAL).verdict.schedule
    start = replace(start, days=start.days[1:])
    for looks in (0, 3, 6):
        cut_off(looks)
        outcome = plan(USUAL, start)
        assert outcome.is_cut_short
        assert outcome.verdict.schedule.days == start.days


@pytest.mark.parametrize(("spec", "sheets"), [(MILKRUN, parts(30, 8, 2, 6)), (SHUTTLE, bottler(0, 20, 60, 25))])
def test_a_freight_plan_that_is_cut_off_anywhere_lacks_only_freight(spec, sheets, cut_off):
    book = book_of(spec, {sheet.name: source_of(sheet) for sheet in sheets})
    states = set()
    for looks in (*EVER_MORE_LOOKS, 10**9):
        cut_off(looks)
        result = planned(book, iterations=300)
        assert {finding.rule for finding in result.verdict.findings} <= {"shipment.missing", "demand.short"}
        assert (CUT_SHORT in result.remarks) == result.draft.is_cut_short
        states.add(result.draft.is_cut_short)
    assert states == {True, False}


@pytest.mark.parametrize("how", [{"iterations": None, "seconds": 1}, {"stop": lambda: True}], ids=["time", "stop"])
def test_a_solver_that_never_comes_back_is_not_waited_for(how, monkeypatch):
    released = threading.Event()
    has_come_back = []
    monkeypatch.setattr(plan_run, "solve", lambda *_: has_come_back.append(released.wait(120)))
    outcome = plan(night(load("1", "A", "B")), **how)
    assert has_come_back == []
    released.set()
    assert outcome.verdict.total.drivers == 1


def test_explanations_give_way_to_the_time():
    network = night(load("1", "A", "B", 1000, 1010))
    draft = run(network, Options(iterations=10), lambda _: None, lambda: False)
    assert "No driver can serve it" in judge(network, draft).unplanned["1"]
    outcome = judge(network, replace(draft, seconds_left=0.0))
    assert outcome.unplanned == {"1": NO_REASON}
    assert not explained(outcome.verdict, seconds=0)[0].remedies
    assert explained(outcome.verdict, seconds=600)[0].remedies


def test_a_fix_that_is_cut_off_anywhere_keeps_whole_steps():
    schedule = plan(USUAL).verdict.schedule
    tighter = extremes.with_homes(USUAL, max_day=8 * HOUR)
    before = check(tighter, schedule)
    steps = set()
    for looks in (0, 1000, 2000, 3000, 4000, 6000, 10_000):
        mended = fix_all(before, stop=at_look(looks))
        assert mended.verdict is (mended.steps[-1].verdict if mended.steps else before)
        assert len(mended.unmended) == mended.verdict.errors
        steps.add(len(mended.steps))
    assert len(steps) > 2


def test_a_fix_with_no_time_says_so():
    mended = fix_all(check(night(load("1", "A", "B"), homes=[home()]), plan(night()).verdict.schedule), seconds=0)
    assert mended.is_cut_short
    assert mended.unplanned == {"1": "The time ran out before its turn. Allow more."}


def test_limits_add_up_pass_to_threads_and_can_be_lifted():
    with time_limit(lambda: True), time_limit(lambda: False), Threads(1) as threads:
        assert threads.submit(is_out_of_time).result()
        with no_time_limit():
            require_time()
        with pytest.raises(OutOfTime):
            require_time()
    assert not is_out_of_time()
