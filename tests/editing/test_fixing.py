"""The fixes of one finding, and Fix all."""

import json

import openpyxl
import pytest

import planner_gui
from planner_gui import bundled
from planner_gui.editing.fix_all import fix_all
from planner_gui.editing.fixes import fixes_for
from tests.support.commands import linehaul
from tests.support.nights import day, edited, home, load, night, verdict

BOTH = "SW 20, TA 12, F>B 100 1, TA 16, TO>A 100, TA 17, F>B 100 2, TA 16, TO>A 100, TA 5, FW 10"
CLASH = load("1", "A", "B", 1020, 1150, "long"), load("2", "A", "B", 1020, 1150, "long")


def labels(mended):
    return [step.change.label for step in mended.steps]


def test_every_finding_of_the_sample_has_a_fix_that_mends_it(sample):
    for finding in sample.verdict.findings:
        best = fixes_for(sample.verdict, finding)[0]
        assert not best.faults and len(best.verdict.findings) < len(sample.verdict.findings), finding.rule


def test_retiming_comes_first_and_legal_drivers_are_untouched():
    legal = day("SW 20, TA 13, F>B 100 2, TA 16, TO>A 100, TA 5, FW 10", "2")
    before = verdict(night(load("1", "A", "B"), load("2", "A", "B")), edited(day(), 3, start=1140), legal)
    mended = fix_all(before)
    assert labels(mended) == ["Correct the times of driver 1's turn"]
    assert mended.verdict.day_of["2"] is before.day_of["2"]
    assert mended.verdict.days[0].day.essentials == day().essentials


def test_a_load_moves_to_another_driver_before_one_is_added():
    spare = day("SW 20, TA 6, TO>B 100, TA 17, F>A 100 3, TA 10, FW 10", "2")
    moved = fix_all(verdict(night(*CLASH, load("3", "B", "A")), day(BOTH), spare))
    assert (moved.verdict.errors, moved.verdict.total.drivers) == (0, 2)
    added = fix_all(verdict(night(*CLASH), day(BOTH)))
    assert added.verdict.errors == 0 and labels(added)[-1].startswith("Add driver 2")


def test_what_cannot_be_mended_is_listed_with_the_reason():
    mended = fix_all(verdict(night(*CLASH, homes=[home(most=1)]), day(BOTH)))
    ((finding, reason),) = mended.unmended
    assert finding.rule == "load.missing" and "maxDr" in reason and not mended.verdict.by_driver.get("1")


@pytest.mark.parametrize(
    ("network", "days"),
    [
        (night(load("1", "A", "B")), [day(), day(driver="2")]),
        (night(load("7", "A", "B")), [day()]),
        (night(), [day()]),
        (night(load("1", "A", "C")), [day()]),
        (night(load("1", "A", "B", override=30)), [day()]),
        (night(load("1", "A", "B"), homes=[home("C")]), [day()]),
        (night(load("1", "A", "B"), homes=[home(most=0), home("B")]), [day()]),
        (night(load("1", "A", "B"), homes=[home(least=1), home("B", least=1)]), [day()]),
        (
            night(load("1", "A", "C"), homes=[home(), home("B")]),
            [day(), day("SW 20, TA 12, F>C 100 1, WA 7, TA 16, TO>B 100, TA 5, FW 10", "2", 1100, "B")],
        ),
    ],
    ids=["twice", "mistyped", "unknown", "broken", "no yard work", "no domicile", "too many", "too few", "handover"],
)
def test_every_kind_of_fault_is_mended(network, days):
    before = verdict(network, *days)
    assert before.errors and fixes_for(before, before.findings[-1]) and fix_all(before).verdict.errors == 0


@pytest.mark.parametrize(
    ("larr", "name", "done"),
    [
        (1260, "1", ["Move the day of driver 1 and 2 earlier"]),
        (1400, "11", ["Read driver 2's unknown trailer as load 1"]),
        (1100, "1", []),
    ],
)
def test_a_relay_that_no_single_driver_could_replace_is_never_taken_apart(larr, name, done):
    network = night(load("1", "A", "C", 900, larr), homes=[home(max_day=300), home("B", max_day=300)])
    second = day(f"SW 20, TA 12, F>C 100 {name}, WA 7, TA 16, TO>B 100, TA 5, FW 10", "2", 1160, "B")
    mended = fix_all(verdict(network, day(), second))
    assert labels(mended) == done and len(mended.verdict.handled["1"]) == 2 and bool(mended.unmended) == (not done)


def rows_by_driver(path):
    rows = {}
    for row in list(openpyxl.load_workbook(path, read_only=True).worksheets[0].values)[1:]:
        rows.setdefault(row[0], []).append(row)
    return rows


@pytest.mark.parametrize("layout", ["draft", "draft-carrier-layout"])
def test_the_draft_in_both_layouts(shared, tmp_path, layout):
    draft = shared / "cases" / "mid-atlantic" / f"{layout}.xlsx"
    data = shared / "instances" / "mid-atlantic.xlsx"
    result = linehaul("fix", data, draft, "-o", tmp_path / "own.xlsx", "--keep-layout", "--json")
    assert result.exit_code == 0 and json.loads(result.stdout)["totals"]["drivers"] <= 109
    assert linehaul("check", data, tmp_path / "own.xlsx").exit_code == 0
    before = rows_by_driver(draft)
    after = rows_by_driver(tmp_path / "own.xlsx")
    assert sum(after.get(driver) == rows for driver, rows in before.items()) >= 85


def test_the_command_lists_its_changes_and_its_file_stands_alone(tmp_path):
    result = json.loads(linehaul("fix", *bundled.SAMPLE, "-o", tmp_path / "f.xlsx", "--json").stdout)
    assert (result["errors"], result["unmended"], result["unplanned"]) == (0, [], []) and len(result["changes"]) >= 15
    assert planner_gui.check(planner_gui.read(tmp_path / "f.xlsx")).cost == result["totals"]["cost"]
    assert linehaul("fix", bundled.SAMPLE[1], "-o", tmp_path / "g.xlsx").exit_code == 2
    assert planner_gui.fix(planner_gui.read(tmp_path / "f.xlsx")).changes == ()
