"""Single edits, and properties of any sequence of them."""

import random
from dataclasses import replace
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.synthetic import synthetic_network
from planner_gui.checker.verdict import check
from planner_gui.duties.duty import Duty, events_of
from planner_gui.duties.timing import Wish, legal_timing
from planner_gui.editing import edits
from planner_gui.editing.changes import CannotEdit, apply
from planner_gui.editing.fix_all import fix_all
from planner_gui.editing.fixes import fixes_for
from planner_gui.editing.insertion import hint_for
from planner_gui.files.drivers.write import write_workbook
from planner_gui.model.clock import Unit
from planner_gui.planning.instance import instance_of
from planner_gui.project import recovery
from planner_gui.project.cell_edits import edit_rows
from planner_gui.project.opening import open_files
from planner_gui.project.saving import with_edits
from planner_gui.reports.export import save_schedule
from planner_gui.solver.kernels.records import new_scratch
from planner_gui.solver.solution import Route, evaluated
from planner_gui.ui.document import Document
from tests.support.brute import event_orders, tiny_night
from tests.support.nights import H, day, home, load, night, pattern, verdict
from tests.support.planning import plan

TWO = night(load("1", "A", "B", 1020, 1600), load("2", "A", "B", 1020, 1600), homes=[home(), home("B")])


def two_drivers(network=TWO):
    return verdict(network, day(), day("SW 20, TA 12, F>B 100 2, TA 16, TO>A 100, TA 5, FW 10", "2"))


def after(before, edit, *arguments):
    return apply(before, edit(before, *arguments))


def legs(checked, driver="1"):
    return [(row.load, row.start // H) for row in checked.day_of[driver].day.activities if row.load]


def rules(checked):
    return [finding.rule for finding in checked.findings]


@pytest.mark.parametrize("seed", range(25))
def test_the_editors_timing_agrees_with_the_kernel(seed):
    task = instance_of(tiny_night(seed, 3))
    own = [events_of(each, task.network) for each in task.loads]
    for order in (
        order for loads in ([0], [0, 1], [0, 1, 2]) for order in event_orders(task.night.loads["size"], loads)
    ):
        events = [e for event in order for e in own[event >> 1] if e.is_drop == bool(event & 1)]
        timing = legal_timing(Duty(task.homes[0], tuple(events)), task.network, Wish())
        expected = [route.cost for route in evaluated(task.night, [Route(0, order)], new_scratch(0))]
        assert ([] if isinstance(timing, str) else [timing.cost]) == pytest.approx(expected)


def test_a_load_goes_to_its_best_position_or_where_it_is_put():
    before = two_drivers()
    best = after(before, edits.give, "2", "1")
    assert sorted(legs(best)) == [("1", 1044), ("2", 1044)] and not best.findings
    assert hint_for(before, before.day_of["1"], "2") == best.day_of["1"].figures.cost - before.day_of["1"].figures.cost
    assert [name for name, _ in legs(after(before, edits.give, "2", "1", 1250 * H))] == ["1", "2"]
    assert legs(after(before, edits.give, "2", "1", 1001 * H))[0][0] == "2"


def test_an_illegal_edit_is_allowed_and_marked_and_the_hint_names_its_rule():
    before = two_drivers(night(load("1", "A", "B", 1020, 1150), load("2", "A", "B", 1020, 1150, "long")))
    assert hint_for(before, before.day_of["1"], "2") == "window.late"
    assert rules(after(before, edits.give, "2", "1")) == ["window.late"]
    assert "trailer.combination" in rules(after(before, edits.pair, "1", "2"))


def test_pair_unpair_and_swap():
    paired = after(two_drivers(), edits.pair, "1", "2")
    single = after(paired, edits.unpair, "2")
    assert (paired.total.miles_double, single.total.miles_double, len(legs(single))) == (50, 0, 2)
    assert [name for name, _ in legs(after(single, edits.swap, "1", "2"))] == [name for name, _ in legs(single)][::-1]
    assert legs(after(two_drivers(), edits.swap, "1", "2")) == [("2", 1032)]
    with pytest.raises(CannotEdit, match="no double"):
        edits.unpair(single, "2")


@pytest.mark.parametrize(("start", "found", "waits"), [(1458, [], 0), (1459, ["window.late"], 0), (900, [], 100)])
def test_a_day_starts_where_it_is_dragged(start, found, waits):
    moved = after(two_drivers(), edits.start_at, "1", start * H)
    assert (moved.day_of["1"].start, rules(moved), moved.total.waiting) == (start * H, found, waits * H)


@pytest.mark.parametrize(("time", "found"), [(1080, []), (1200, []), (1210, ["break.window"])])
def test_a_break_goes_where_it_is_dragged(time, found):
    network = night(load("1", "A", "B"), patterns=[pattern(("B1", 50, 200, 25))])
    moved = after(verdict(network, day()), edits.move_break, "1", "B1", time * H)
    assert [row.start for row in moved.days[0].day.activities if row.code == "B1"] == [time * H] and rules(
        moved
    ) == found


def test_domiciles_and_drivers():
    before = two_drivers()
    assert after(before, edits.change_domicile, "1", "B").day_of["1"].home == "B"
    removed = after(before, edits.remove_driver, "2")
    assert rules(removed) == ["load.missing"] and not after(removed, edits.add_driver, "B", "2").findings
    assert rules(after(before, edits.unplan, "2")) == ["load.missing"]


def test_an_accepted_finding_is_counted_apart_until_it_gets_worse():
    late = after(two_drivers(), edits.start_at, "1", 1470 * H)
    accepted = after(late, edits.accept, late.findings[0], "The customer agreed.")
    assert (accepted.errors, accepted.warnings, accepted.accepted, accepted.findings[0].note) == (
        0,
        0,
        1,
        "The customer agreed.",
    )
    assert fix_all(accepted).steps == []
    assert after(accepted, edits.start_at, "1", 1471 * H).errors == 1
    assert after(accepted, edits.accept, accepted.findings[0], None).errors == 1


@cache
def planned():
    network = synthetic_network("usual", 24, seed=2)
    return plan(network, "search", 600).verdict


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    path = tmp_path_factory.mktemp("mending") / "plan.xlsx"
    write_workbook(path, planned().network, planned().schedule)
    return open_files([path])


def random_edit(checked, dice):
    loads, homes, one = list(checked.network.loads), list(checked.network.domiciles), dice.choice(checked.days)
    driver, time, row = one.day.driver, one.start + dice.randrange(-200, 900) * H, dice.choice(one.day.activities)
    typed = dice.choice(
        [
            ("start", str(max(0, time // H))),
            ("end", str(max(0, time // H))),
            ("destIn", dice.choice(homes)),
            ("loadID", dice.choice([*loads, "x"])),
        ]
    )
    return dice.choice(
        [
            lambda: after(checked, edits.give, dice.choice(loads), driver, dice.choice([None, time])),
            lambda: after(checked, dice.choice([edits.unplan, edits.unpair]), dice.choice(loads)),
            lambda: after(checked, dice.choice([edits.pair, edits.swap]), *dice.sample(loads, 2)),
            lambda: after(checked, edits.start_at, driver, time),
            lambda: after(checked, edits.move_break, driver, dice.choice(["B1", "M", "B2"]), time),
            lambda: after(checked, edits.change_domicile, driver, dice.choice(homes)),
            lambda: after(checked, edits.add_driver, dice.choice(homes), dice.choice([None, *loads])),
            lambda: after(checked, edits.remove_driver, driver) if len(checked.days) > 2 else checked,
            lambda: (
                after(checked, edits.accept, dice.choice(checked.findings), "fine") if checked.findings else checked
            ),
            lambda: edit_rows(checked, [(driver, row.row, *typed)], Unit.HUNDREDTHS),
        ]
    )()


def edited_document(opened, seed, count):
    document, dice = Document(opened, "plan"), random.Random(seed)
    for _ in range(count):
        try:
            document.push("edit", random_edit(document.verdict, dice))
        except CannotEdit:
            continue
    return document


def said(checked, with_rows=True):
    return sorted((f.rule, f.words(), f.standing, (f.row or 0) * with_rows) for f in checked.findings)


def rows_of(checked):
    return {each.day.driver: [row[:6] for row in each.day.activities] for each in checked.days}


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.integers(1, 12))
def test_after_any_edits_the_findings_are_those_of_a_fresh_check_and_undo_restores_all(opened, seed, count):
    document = edited_document(opened, seed, count)
    last, fresh = document.verdict, check(document.verdict.network, document.verdict.schedule)
    assert said(last) == said(fresh) and last.total == fresh.total
    while document.undo_label:
        document.undo()
    assert document.verdict.schedule == opened.verdict.schedule and not document.unsaved
    while document.redo_label:
        document.redo()
    assert document.verdict is last


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.integers(1, 8))
def test_after_any_edits_saving_and_reopening_loses_nothing(opened, tmp_path_factory, seed, count):
    state, folder = edited_document(opened, seed, count).opened, tmp_path_factory.mktemp("saved")
    save_schedule(folder / "copy.xlsx", state.verdict, {})
    recovery.keep(folder / "work.unsaved", state, "plan")
    for again in (with_edits(state), open_files([folder / "copy.xlsx"]), recovery.recover(folder / "work.unsaved")[0]):
        assert rows_of(again.verdict) == rows_of(state.verdict)
        assert said(again.verdict, False) == said(state.verdict, False)


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(1, 12))
def test_after_any_edits_fix_all_leaves_no_error_and_every_fix_does_what_it_says(opened, seed, count):
    broken = edited_document(opened, seed, count).verdict
    broken = check(broken.network, replace(broken.schedule, accepted=()))
    mended = fix_all(broken)
    assert [finding.words() for finding in mended.verdict.findings if finding.is_error] == []
    for finding in broken.findings[:2]:
        for fix in fixes_for(broken, finding):
            assert fix.verdict.errors - broken.errors == fix.errors <= 0
