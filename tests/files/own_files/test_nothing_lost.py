"""A carrier's trailer numbers, notes, formulas and empty trailers outlast edits, saves and a crash."""

import csv
import io
import shutil
from dataclasses import replace

import openpyxl
import pytest

from planner_gui import bundled
from planner_gui.editing import edits
from planner_gui.editing.changes import apply
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.model.clock import HOUR, MINUTE
from planner_gui.model.driving_law import NO_LAW, PRESETS
from planner_gui.model.network import DataSheet
from planner_gui.project import recovery, what_if
from planner_gui.project.data_edits import edit_data
from planner_gui.project.deriving import filled_in
from planner_gui.project.exporting import save_copy
from planner_gui.project.replan_request import freeze_time
from planner_gui.project.saving import with_edits
from tests.support.nights import workbook
from tests.support.own_files import LEGS, as_json, at, csv_file, data, legs_of, linehaul, opened, rules_of

WITH_EMPTIES = LEGS + "D2,A,B,20:30,22:30,empty\nD2,B,A,23:00,01:00,empty\n"
ONE_TRAILER = LEGS.replace("Load", "Trailer").replace("L1", "T1").replace("L2", "T1").replace("L3", "T1")


def as_workbook(folder, text):
    return workbook(
        folder / "list.xlsx", Legs=[[cell or None for cell in row] for row in csv.reader(io.StringIO(text))]
    )


def derived(*paths, **answers):
    state = opened(*paths, **answers)
    return state.with_verdict(filled_in(state.verdict))


def copied(folder, state):
    save_copy(folder / "copy.xlsx", state, {})
    return opened(folder / "copy.xlsx").verdict


def test_a_load_that_fix_moves_keeps_its_trailer_and_note_and_the_formulas_follow(tmp_path):
    path = workbook(
        tmp_path / "board.xlsx",
        Board=[
            ["Driver", "From", "To", "Depart", "Arrive", "Trailer", "Miles", "Pay", "Notes"],
            ["D1", "A", "B", "20:00", "23:55", "T1", 240, "=G2*0.6", "hazmat"],
            ["D1", "B", "A", "23:40", "03:40", "T2", 240, "=G3*0.6", "seal 44"],
            ["Total", *[None] * 5, "=SUM(G2:G3)"],
        ],
    )
    assert linehaul("fix", path, "-o", path, "--answer", "derive=yes").exit_code == 0
    _, *rows, total = openpyxl.load_workbook(path)["Board"].values
    assert {row[5]: row[8] for row in rows} == {"T1": "hazmat", "T2": "seal 44", None: None}
    assert [row[7] for row in rows] == [f"=G{number}*0.6" for number in range(2, 6)] and total[6] == "=SUM(G2:G5)"


def test_a_moved_day_keeps_its_empty_trailers(tmp_path):
    verdict = opened(csv_file(tmp_path, WITH_EMPTIES), data(tmp_path)).verdict
    moved = apply(verdict, edits.start_at(verdict, "D2", verdict.day_of["D2"].start + HOUR))
    assert legs_of(moved)[3:] == [("A", "B", at(21, 30), at(23, 30), None), ("B", "A", at(24), at(26), None)]


def test_a_replan_and_a_scenario_keep_the_empty_trailers(tmp_path):
    path = csv_file(tmp_path, WITH_EMPTIES)
    out = tmp_path / "plan.xlsx"
    as_json("plan", data(tmp_path), "--from", path, "-o", out, "--iterations", 100)
    state = opened(path, data(tmp_path))
    for verdict in (opened(out).verdict, what_if.on_its_own(state, "Scenario").verdict):
        assert (verdict.errors, legs_of(verdict)[3:]) == (0, legs_of(state.verdict)[3:])


def test_a_copy_keeps_the_trailer_numbers(tmp_path):
    verdict = copied(tmp_path, derived(csv_file(tmp_path, ONE_TRAILER)))
    rows = [row for row in verdict.schedule.days[0].activities if row.is_move]
    assert [(row.load, row.label[0]) for row in rows] == [("T1-1", "T1"), ("T1-2", "T1"), ("T1-3", "T1")]


def test_a_copy_of_a_list_with_guessed_loads_still_says_so(tmp_path):
    text = "\n".join(line.rsplit(",", 1)[0] for line in LEGS.splitlines())
    assert copied(tmp_path, opened(csv_file(tmp_path, text), data(tmp_path))).guesses == 1


def test_an_accepted_finding_is_saved_into_a_workbook_of_clock_times(tmp_path):
    state = opened(as_workbook(tmp_path, LEGS.replace("23:15,00:45", "22:50,00:20")), data(tmp_path))
    verdict = apply(state.verdict, edits.accept(state.verdict, state.verdict.findings[0], "Agreed"))
    assert with_edits(state.with_verdict(verdict)).verdict.schedule.accepted == verdict.schedule.accepted != ()


def test_a_save_that_an_earlier_answer_would_undo_is_refused(tmp_path):
    state = opened(as_workbook(tmp_path, LEGS), data(tmp_path), dayStart="12:00")
    with pytest.raises(CannotKeep, match="earlier answer"):
        with_edits(state.with_verdict(edit_data(state.verdict, DataSheet.SETTINGS, [(2, 1, "16:00")])))


@pytest.mark.parametrize("trailer", [None, "T1"])
def test_loads_that_were_given_names_outlast_a_crash_and_a_save(trailer, tmp_path):
    path = shutil.copy(bundled.SAMPLE[1], tmp_path / "draft.xlsx")
    book = openpyxl.load_workbook(path)
    header, *rows = book["Schedule"].rows
    column = [cell.value for cell in header].index("loadID")
    book["Schedule"].delete_rows(100, len(rows))
    for row in rows[:98]:
        row[column].value = row[column].value and trailer
    book.save(path)
    state = derived(path)
    recovery.keep(tmp_path / "work.zip", state, "Draft")
    recovered = recovery.recover(tmp_path / "work.zip")[0]
    assert legs_of(recovered.verdict) == legs_of(state.verdict)
    assert with_edits(replace(recovered, paths=state.paths)).verdict.errors == state.verdict.errors


def test_on_derived_data_a_time_after_midnight_is_in_the_same_night(tmp_path):
    network = derived(csv_file(tmp_path, LEGS)).verdict.network
    assert [freeze_time(time, network) for time in ("17:00", "01:00")] == [at(17), at(25)]


@pytest.mark.parametrize(("back", "law"), [("17:30", PRESETS["US"]), ("17:31", NO_LAW)])
def test_derived_data_has_the_usual_law_if_the_schedule_keeps_to_it(back, law, tmp_path):
    text = f"Driver,From,To,Depart,Arrive\nD1,A,B,06:00,11:30\nD1,B,A,12:00,{back}\n"
    verdict = derived(csv_file(tmp_path, text)).verdict
    assert (verdict.network.settings.law, verdict.errors) == (law, 0)
    assert "Driving-time law" in [each.what for each in verdict.assumed if each.limits_verdict]


@pytest.mark.parametrize(("longest", "errors"), [("8:30", []), ("8:29", [("day.too-long", 4)])])
def test_derived_rules_keep_a_longest_day_that_was_given(longest, errors, tmp_path):
    verdict = derived(csv_file(tmp_path, LEGS), defaultMaxDay=longest).verdict
    assert verdict.days[0].end - verdict.days[0].start == 510 * MINUTE and rules_of(verdict) == errors
