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
    instance = instance_of(tiny_night(seed, 3))
    events_of_load = [events_of(each, instance.network) for each in instance.loads]
    for loads in ([0], [0, 1], [0, 1, 2]):
        for order in event_orders(instance.data.loads["size"], loads):
            events = []
            for code in order:
                index, is_drop = divmod(code, 2)
                events += [event for event in events_of_load[index] if event.is_drop == is_drop]
            timing = legal_timing(Duty(instance.homes[0], tuple(events)), instance.network, Wish())
            costs = [] if isinstance(timing, str) else [timing.cost]
            routes = evaluated(instance.data, [Route(0, order)], new_scratch(0))
            assert costs == pytest.approx([route.cost for route in routes])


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
    assert [row.start for row in moved.days[0].day.activities if row.code == "B1"] == [time * H]
    assert rules(moved) == found


def test_domiciles_and_drivers():
    before = two_drivers()
    assert after(before, edits.change_domicile, "1", "B").day_of["1"].home == "B"
    removed = after(before, edits.remove_driver, "2")
    assert rules(removed) == ["load.missing"] and not after(removed, edits.add_driver, "B", "2").findings
    assert rules(after(before, edits.unplan, "2")) == ["load.missing"]


def test_an_accepted_finding_is_counted_apart_until_it_gets_worse():
    late = after(two_drivers(), edits.start_at, "1", 1470 * H)
    accepted = after(late, edits.accept, late.findings[0], "The customer agreed.")
    assert (accepted.errors, accepted.warnings, accepted.accepted) == (0, 0, 1)
    assert accepted.findings[0].note == "The customer agreed."
    assert fix_all(accepted).steps == []
    assert after(accepted, edits.start_at, "1", 1471 * H).errors == 1
    assert after(accepted, edits.accept, accepted.findings[0], None).errors == 1


@cache
def planned():
    network = synthetic_network("usual", 24, seed=2)
    return plan(network, "search", 600).verdict


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    path = tmp_path_factory.mktemp("mending") / "plan.xlsx"
    write_workbook(path, planned().network, planned().schedule)
    return open_files([path])


def random_edit(checked, rng):
    loads = list(checked.network.loads)
    homes = list(checked.network.domiciles)
    chosen = rng.choice(checked.days)
    driver = chosen.day.driver
    time = chosen.start + rng.randrange(-200, 900) * H
    row = rng.choice(chosen.day.activities)
    typed_time = str(max(0, time // H))
    cells = [
        ("start", typed_time),
        ("end", typed_time),
        ("destIn", rng.choice(homes)),
        ("loadID", rng.choice([*loads, "x"])),
    ]
    column, text = rng.choice(cells)

    def pair_or_swap():
        edit = rng.choice([edits.pair, edits.swap])
        one, other = rng.sample(loads, 2)
        return after(checked, edit, one, other)

    def accept():
        return after(checked, edits.accept, rng.choice(checked.findings), "fine") if checked.findings else checked

    makers = [
        lambda: after(checked, edits.give, rng.choice(loads), driver, rng.choice([None, time])),
        lambda: after(checked, rng.choice([edits.unplan, edits.unpair]), rng.choice(loads)),
        pair_or_swap,
        lambda: after(checked, edits.start_at, driver, time),
        lambda: after(checked, edits.move_break, driver, rng.choice(["B1", "M", "B2"]), time),
        lambda: after(checked, edits.change_domicile, driver, rng.choice(homes)),
        lambda: after(checked, edits.add_driver, rng.choice(homes), rng.choice([None, *loads])),
        lambda: after(checked, edits.remove_driver, driver) if len(checked.days) > 2 else checked,
        accept,
        lambda: edit_rows(checked, [(driver, row.row, column, text)], Unit.HUNDREDTHS),
    ]
    return rng.choice(makers)()


def edited_document(project, seed, count):
    document = Document(project, "plan")
    rng = random.Random(seed)
    for _ in range(count):
        try:
            document.push("edit", random_edit(document.verdict, rng))
        except CannotEdit:
            continue
    return document


def said(checked):
    return sorted((finding.rule, finding.words(), finding.standing) for finding in checked.findings)


def said_with_rows(checked):
    return sorted((finding.rule, finding.words(), finding.standing, finding.row or 0) for finding in checked.findings)


def rows_of(checked):
    return {each.day.driver: each.day.essentials for each in checked.days}


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.integers(1, 12))
def test_after_any_edits_the_findings_are_those_of_a_fresh_check_and_undo_restores_all(project, seed, count):
    document = edited_document(project, seed, count)
    last = document.verdict
    fresh = check(last.network, last.schedule)
    assert said_with_rows(last) == said_with_rows(fresh) and last.total == fresh.total
    while document.undo_label:
        document.undo()
    assert document.verdict.schedule == project.verdict.schedule and not document.unsaved
    while document.redo_label:
        document.redo()
    assert document.verdict is last


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.integers(1, 8))
def test_after_any_edits_saving_and_reopening_loses_nothing(project, tmp_path_factory, seed, count):
    state = edited_document(project, seed, count).project
    folder = tmp_path_factory.mktemp("saved")
    save_schedule(folder / "copy.xlsx", state.verdict, {})
    recovery.keep(folder / "work.unsaved", state, "plan")
    for again in (with_edits(state), open_files([folder / "copy.xlsx"]), recovery.recover(folder / "work.unsaved")[0]):
        assert rows_of(again.verdict) == rows_of(state.verdict)
        assert said(again.verdict) == said(state.verdict)


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(1, 12))
def test_after_any_edits_fix_all_leaves_no_error_and_every_fix_does_what_it_says(project, seed, count):
    broken = edited_document(project, seed, count).verdict
    broken = check(broken.network, replace(broken.schedule, accepted=()))
    mended = fix_all(broken)
    assert [finding.words() for finding in mended.verdict.findings if finding.is_error] == []
    for finding in broken.findings[:2]:
        for fix in fixes_for(broken, finding):
            assert fix.verdict.errors - broken.errors == fix.errors <= 0


def test_a_load_is_dropped_on_a_day_whose_spare_empty_rides_two_legs(tmp_path):
    network = night(load("1", "C", "B", 1000, 2400))
    write_workbook(tmp_path / "data.xlsx", network, None)
    legs = "Driver,From,To,Depart,Arrive,Activity\n7,A,B,10:00,11:00,Empty\n7,B,A,11:30,12:30,Empty\n"
    (tmp_path / "legs.csv").write_text(legs)
    before = open_files([tmp_path / "data.xlsx", tmp_path / "legs.csv"]).verdict
    [empty] = before.spare_empties(before.day_of["7"])
    assert empty.first_row is not empty.last_row
    given = apply(before, edits.give(before, "1", "7", at=1300 * H))
    assert [handling.driver for handling in given.handled["1"]] == ["7"]
