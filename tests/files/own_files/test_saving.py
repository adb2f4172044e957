"""A list of legs stays one, and data that is derived says so."""

import json
import zipfile
from dataclasses import replace

import openpyxl
import pytest

import planner_gui
from planner_gui import bundled
from planner_gui.editing import edits
from planner_gui.editing.changes import CannotEdit, apply
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.model.clock import Unit
from planner_gui.model.network import DataSheet
from planner_gui.project import recovery
from planner_gui.project.cell_edits import edit_rows
from planner_gui.project.data_edits import edit_data, new_network
from planner_gui.project.deriving import filled_in
from planner_gui.project.saving import with_edits
from tests.support.carrier_files import ACTIVITIES, SAME_NIGHT
from tests.support.nights import workbook
from tests.support.own_files import (
    LEGS,
    THE_LEGS,
    as_json,
    assumed,
    at,
    csv_file,
    data,
    data_sheets,
    legs_of,
    linehaul,
    opened,
    plan,
)

TOO_FAST = LEGS.replace("01:30,04:00", "01:15,03:40")  # the stop before it has no minute to spare
MENDED = [*THE_LEGS[:2], ("C", "A", at(25, 15), at(27, 45), "L3")]


def saved_text(state, verdict, path):
    return with_edits(replace(state, verdict=verdict)).contents[path].decode()


def test_fix_changes_one_cell_of_the_users_csv_file(tmp_path):
    text = "\ufeff" + TOO_FAST.replace(",", ";").replace("\n", "\r\n")
    path = csv_file(tmp_path, text)
    assert linehaul("fix", path, data(tmp_path), "-o", path).exit_code == 0
    assert path.read_bytes().decode() == text.replace("03:40", "03:45")


def test_fix_into_a_new_workbook_gives_legs_with_the_users_further_columns(tmp_path):
    text = TOO_FAST.replace("Load\n", "Load,Seal\n").replace("L3", "L3,s-17")
    assert linehaul("fix", csv_file(tmp_path, text), data(tmp_path), "-o", tmp_path / "fixed.xlsx").exit_code == 0
    book = openpyxl.load_workbook(tmp_path / "fixed.xlsx")
    assert (book["Schedule"].max_row, [*book["Schedule"].values][3][-1]) == (4, "s-17")
    assert legs_of(opened(tmp_path / "fixed.xlsx").verdict) == MENDED
    assert ("formatVersion", 2) in book["Settings"].values


@pytest.mark.parametrize("name", [name for name in SAME_NIGHT if not name.startswith(("stops", "a run"))])
def test_an_edited_day_is_saved_in_the_lists_own_form(name, tmp_path):
    path = csv_file(tmp_path, SAME_NIGHT[name])
    answers = {"Schedule__times": "hhmm"} if name == "hhmm" else {}
    state = opened(path, data(tmp_path), **answers)
    verdict = apply(state.verdict, edits.unplan(state.verdict, "L3"))
    verdict = apply(verdict, edits.add_driver(verdict, "A", "L3"))
    if name == "no loads":  # two drivers now go from C to A
        with pytest.raises(CannotKeep, match="which load is on which leg"):
            with_edits(replace(state, verdict=verdict))
        return
    saved = with_edits(replace(state, verdict=verdict))
    assert sorted(legs_of(saved.verdict), key=str) == sorted(legs_of(verdict), key=str)
    lines = saved.contents[path].decode().splitlines()
    assert (len(lines), lines[0]) == (6, SAME_NIGHT[name].splitlines()[0])


def test_a_double_is_saved_in_one_row(tmp_path):
    loads = data_sheets()["Requirements"]
    path = csv_file(tmp_path, LEGS)
    state = opened(path, data(tmp_path, Requirements=[*loads, ["L4", *loads[1][1:]]]))
    verdict = edit_rows(state.verdict, [("D1", 2, "loadID", "L1 + L4")], Unit.HUNDREDTHS)
    assert verdict.errors == 0 and saved_text(state, verdict, path) == LEGS.replace("L1", "L1 + L4")


def test_what_is_inferred_follows_a_typed_time_and_cannot_be_typed_in(tmp_path):
    verdict = opened(csv_file(tmp_path, LEGS), data(tmp_path)).verdict
    later = edit_rows(verdict, [("D1", 2, "start", "20:40"), ("D1", 2, "end", "22:40")], Unit.HUNDREDTHS)
    assert (later.findings, later.days[0].start - verdict.days[0].start) == ((), 600)
    with pytest.raises(CannotEdit, match="inferred"):
        edit_rows(verdict, [("D1", verdict.days[0].day.activities[0].row, "start", "19:00")], Unit.HUNDREDTHS)


def test_what_is_inferred_follows_the_data(tmp_path):
    verdict = opened(csv_file(tmp_path, LEGS), data(tmp_path)).verdict
    quicker = edit_data(verdict, DataSheet.LOCATIONS, [(2, 4, "0:05")])
    assert (quicker.findings, quicker.days[0].start - verdict.days[0].start) == ((), 600)


def test_inferred_rows_are_not_saved_among_the_users_activities(tmp_path):
    path = csv_file(tmp_path, ACTIVITIES)
    state = opened(path, data(tmp_path))
    verdict = edit_rows(state.verdict, [("7", 6, "start", "01:40"), ("7", 6, "end", "04:10")], Unit.HUNDREDTHS)
    assert saved_text(state, verdict, path) == ACTIVITIES.replace("01:30,04:00", "01:40,04:10")


def test_stops_are_saved_as_a_copy_with_legs(tmp_path):
    files = csv_file(tmp_path, SAME_NIGHT["stops"].replace("04:00", "03:40").replace("01:30", "01:15")), data(tmp_path)
    result = linehaul("fix", *files, "-o", files[0])
    assert result.exit_code == 2 and "stops" in result.stderr
    assert linehaul("fix", *files, "-o", tmp_path / "fixed.xlsx").exit_code == 0
    assert legs_of(opened(tmp_path / "fixed.xlsx").verdict) == MENDED


def test_any_plan_can_be_exported_as_legs(tmp_path):
    planned = plan(tmp_path, bundled.SAMPLES / "capital.xlsx")
    assert linehaul("export", "legs", tmp_path / "plan.xlsx", "-o", tmp_path / "legs.xlsx").exit_code == 0
    again = as_json("check", tmp_path / "legs.xlsx")
    assert (again["errors"], again["notices"]) == (0, [])
    for total in ("drivers", "miles"):
        assert again["totals"][total] == planned["totals"][total]


def test_a_list_alone_is_planned_once_its_data_may_be_derived(tmp_path):
    path = csv_file(
        tmp_path,
        "Driver,From,To,Depart,Arrive\n1,A,B,8:00,9:00\n1,B,A,9:30,10:30\n2,A,C,11:00,12:00\n2,C,A,13:00,14:00",
    )
    refusal = linehaul("plan", path, "-o", tmp_path / "plan.xlsx")
    assert refusal.exit_code == 2 and '--answer "derive=yes"' in refusal.stderr
    result = plan(tmp_path, path, "--answer", "derive=yes")
    assert (result["errors"], result["totals"]["drivers"]) == (0, 1)
    assert "Loads: derived from the schedule" in assumed(opened(tmp_path / "plan.xlsx").verdict)


@pytest.mark.parametrize("text", [*SAME_NIGHT.values(), ACTIVITIES, LEGS.replace("L2", "L1").replace("L3", "L1")])
def test_a_schedule_is_legal_under_the_data_derived_from_it(text, tmp_path):
    verdict = filled_in(opened(csv_file(tmp_path, text)).verdict)
    assert (verdict.findings, len(verdict.network.loads), verdict.network.is_complete) == ((), 3, True)


def test_data_derived_from_a_whole_schedule_keeps_its_loads_and_its_faults():
    alone = opened(bundled.SAMPLE[1]).verdict
    derived = filled_in(alone)
    assert {finding.rule for finding in alone.findings} <= {finding.rule for finding in derived.findings}
    assert derived.errors <= alone.errors + 5 and len(derived.network.loads) > 350


def test_derived_sheets_are_saved_into_the_users_workbook(tmp_path):
    path = workbook(tmp_path / "legs.xlsx", Monday=[line.split(",") for line in LEGS.splitlines()])
    state = opened(path)
    saved = with_edits(replace(state, verdict=filled_in(state.verdict))).verdict
    assert (legs_of(saved), saved.errors, saved.network.is_complete) == (THE_LEGS, 0, True)
    assert "Roads: derived" in assumed(saved)


def test_a_csv_file_has_no_room_for_them(tmp_path):
    state = opened(csv_file(tmp_path, LEGS))
    with pytest.raises(CannotKeep, match="no room"):
        with_edits(replace(state, verdict=filled_in(state.verdict)))


def test_unsaved_derived_data_and_a_new_network_are_recovered(tmp_path):
    state = opened(csv_file(tmp_path, LEGS))
    blank = new_network()
    typed = edit_data(blank.verdict, DataSheet.REQUIREMENTS, [(2, 0, "Ash"), (2, 1, "Birch"), (3, 0, "Ash")])
    for work in (replace(state, verdict=filled_in(state.verdict)), replace(blank, verdict=typed)):
        recovery.keep(tmp_path / "work.unsaved", work, "Work")
        again = recovery.recover(tmp_path / "work.unsaved")[0].verdict
        assert again.network.loads == work.verdict.network.loads
        assert again.network.unfinished == work.verdict.network.unfinished
        assert (again.total, again.errors) == (work.verdict.total, 0)


def test_unsaved_work_of_format_1_is_recovered(tmp_path):
    rows = [
        [code, "A", "A", start, start + 900, None, None, None, [None, None], None, row, 0]
        for code, start, row in (("SW", 0, -1), ("FW", 900, -2))
    ]
    work = {
        "formatVersion": 1,
        "title": "Plan 1",
        "paths": [str(tmp_path / "data.xlsx")],
        "fromSheet": False,
        "days": [["1", "A", None, rows]],
        "accepted": [],
        "pins": [[], []],
        "scenarios": [],
        "scheduleCells": [],
        "dataCells": {name: [[2, 4, 99]] if name == "Arcs" else [] for name in data_sheets()},
        "freight": None,
    }
    with zipfile.ZipFile(tmp_path / "old.unsaved", "w") as archive:
        archive.writestr("work.json", json.dumps(work))
        archive.writestr("0.xlsx", data(tmp_path).read_bytes())
    verdict = recovery.recover(tmp_path / "old.unsaved")[0].verdict
    assert (verdict.days[0].end, verdict.network.arcs[0].miles) == (1800, 99)


def test_the_python_api_asks_and_takes_answers(tmp_path):
    path = csv_file(tmp_path, LEGS)
    with pytest.raises(planner_gui.InputError) as refusal:
        planner_gui.plan(planner_gui.read(path), iterations=100)
    question = refusal.value.problems[-1]
    assert isinstance(question, planner_gui.Question)
    book = planner_gui.read(path, answers={question.name: question.answers[0]})
    assert planner_gui.plan(book, iterations=100).report.drivers == 1
