import sys
import threading

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLabel, QPushButton

from planner_gui import bundled, log
from planner_gui.project.opening import open_files
from planner_gui.reports.bars import LOOKS
from planner_gui.solver.options import Options
from planner_gui.ui.app import UncaughtErrors
from planner_gui.ui.common.dialogs import TableDialog
from planner_gui.ui.importing.assistant import ImportAssistant
from planner_gui.ui.manual import Manual
from tests.support.carrier_files import DUTIES
from tests.support.nights import change_cells, workbook
from tests.support.own_files import LEGS, THE_LEGS, assumed, csv_file, data, legs_of
from tests.support.window import CTRL, LEFT, click_row, click_tab, point_of, settle, type_cell


def wait_for_trial(qtbot, assistant):
    qtbot.waitUntil(lambda: not assistant.jobs.names)


def pick(qtbot, assistant, box, text):
    qtbot.keyClicks(box, text)
    wait_for_trial(qtbot, assistant)


def finish(qtbot, window, assistant):
    qtbot.mouseClick(assistant.go, LEFT)
    settle(qtbot, window)
    return window.view.document.verdict


def test_a_confident_guess_opens_at_once_with_inferred_bars_drawn_hollow(qtbot, window, open_in, tmp_path):
    view = open_in(csv_file(tmp_path, LEGS), data(tmp_path))
    assert window.findChild(ImportAssistant) is None
    assert view.totals.verdict.text() == "Legal as inferred"
    picture = view.board.viewport().grab().toImage()
    start = picture.pixelColor(point_of(view.board, "D1", lambda row: row.code == "SW").toPoint())
    assert start.lightness() > QColor(LOOKS["sign"].light).lightness() + 50


def test_only_the_doubt_is_asked_and_the_preview_follows_the_answer(qtbot, window, open_in, tmp_path):
    roads = "From,To,Time,Miles\nA,B,120,60\nB,A,120,60\n"
    assert open_in(csv_file(tmp_path, roads, "monday.csv")) is None
    assistant = window.findChild(ImportAssistant)
    assert [*assistant.answers] == ["Arcs.travelTime"]
    assert not assistant.form.isVisible()
    assert not assistant.go.isEnabled()
    pick(qtbot, assistant, assistant.answers["Arcs.travelTime"], "hundredths")
    assert assistant.preview.rows.text(0, 3) == "1:12"
    assert finish(qtbot, window, assistant).network.arcs[0].time == 4320
    assert open_in(csv_file(tmp_path, roads, "tuesday.csv")).document.verdict.network.arcs[0].time == 4320


def test_an_answer_about_our_own_titles_holds_for_that_file_alone(qtbot, window, open_in, tmp_path):
    path = change_cells(data(tmp_path), Arcs={"D2": 120})
    open_in(path)
    assistant = window.findChild(ImportAssistant)
    pick(qtbot, assistant, assistant.answers["Arcs.travelTime"], "minutes")
    assert finish(qtbot, window, assistant).network.arcs[0].time == 7200
    sample_in_window = open_in(bundled.SAMPLE[0]).document.verdict.network
    assert sample_in_window.arcs == open_files(bundled.SAMPLE[:1]).verdict.network.arcs
    window.close_view(window.views[0])
    assert open_in(path).document.verdict.network.arcs[0].time == 7200


def test_a_sheet_that_is_like_nothing_is_matched_by_hand(qtbot, window, open_in, tmp_path):
    assert open_in(csv_file(tmp_path, "Kuka,Mista,Minne,Lahto,Tulo,Kuorma\n" + LEGS.split("\n", 1)[1])) is None
    assistant = window.findChild(ImportAssistant)
    assert assistant.form.isVisible()
    assert not assistant.go.isEnabled()
    pick(qtbot, assistant, assistant.form.kind, "Legs")
    first_letters = {"ID": "Kuk", "origin": "Mis", "destIn": "Min", "start": "L", "end": "T"}
    for name, title in first_letters.items():
        pick(qtbot, assistant, assistant.form.columns[name], title)
    assert [leg[:4] for leg in legs_of(finish(qtbot, window, assistant))] == [leg[:4] for leg in THE_LEGS]


def test_a_guess_is_changed_from_the_list_of_assumptions(qtbot, window, open_in, tmp_path):
    view = open_in(workbook(tmp_path / "duties.xlsx", Sheet1=[*DUTIES, ["A", "A", "22:00", "22:30", "paperwork", 8]]))
    qtbot.mouseClick(view.review, LEFT)
    click_row(qtbot, view.tabs.assumed.grid, "Activities read")
    qtbot.mouseClick(view.tabs.assumed.change, LEFT)
    settle(qtbot, window)
    assistant = window.findChild(ImportAssistant)
    pick(qtbot, assistant, assistant.form.codes["paperwork"], "Meal")
    verdict = finish(qtbot, window, assistant)
    assert len(window.views) == 1
    assert "M" in [row.code for row in verdict.day_of["8"].day.activities]


def test_a_remembered_weekday_is_changed_from_the_list_of_assumptions(qtbot, window, open_in, tmp_path):
    open_in(csv_file(tmp_path, "Driver,Day,From,To,Depart,Arrive\nD1,Mon,A,B,8:00,9:00\nD2,Tue,A,B,8:00,9:00\n"))
    assistant = window.findChild(ImportAssistant)
    pick(qtbot, assistant, assistant.answers["Schedule.weekday"], "Mon")
    assert [*finish(qtbot, window, assistant).day_of] == ["D1"]
    qtbot.mouseClick(window.view.review, LEFT)
    click_row(qtbot, window.view.tabs.assumed.grid, "Only the rows are read that run on")
    qtbot.mouseClick(window.view.tabs.assumed.change, LEFT)
    settle(qtbot, window)
    assistant = window.findChildren(ImportAssistant)[-1]
    assert assistant.answers["Schedule.weekday"].currentText() == "Monday"
    pick(qtbot, assistant, assistant.answers["Schedule.weekday"], "Tue")
    assert [*finish(qtbot, window, assistant).day_of] == ["D2"]


def test_a_bad_cell_is_listed_with_the_way_to_the_assistant(qtbot, window, open_in, tmp_path):
    open_in(csv_file(tmp_path, LEGS.replace("23:15", "soon")))
    problems = window.findChild(TableDialog)
    assert problems.grid.rows.text(0, 2) == "D3"
    offer = next(button for button in problems.findChildren(QPushButton) if button.text().startswith("Match"))
    qtbot.mouseClick(offer, LEFT)
    assert window.findChild(ImportAssistant).preview.rows.text(1, 4) == "?"


def test_a_list_alone_is_checked_derived_planned_and_saved(qtbot, window, open_in, choosing, tmp_path):
    view = open_in(csv_file(tmp_path, LEGS))
    assert view.totals.verdict.text() == "No errors found"
    qtbot.mouseClick(view.derive_button, LEFT)
    assert len(view.document.verdict.network.loads) == 3
    assert window.menus.actions["plan"].isEnabled()
    window.plans.plan(view.document, Options(iterations=100))
    qtbot.waitUntil(lambda: len(window.views) == 2, timeout=300_000)
    choosing(tmp_path / "plan.xlsx")
    qtbot.keyClick(window, Qt.Key.Key_S, CTRL)
    settle(qtbot, window)
    assert (window.view.document.unsaved, window.view.document.verdict.errors) == (False, 0)
    assert "derived from the schedule" in assumed(open_files([tmp_path / "plan.xlsx"]).verdict)


def test_a_time_typed_into_a_list_is_saved_into_its_csv_file(qtbot, window, open_in, tmp_path):
    path = csv_file(tmp_path, LEGS.replace("04:00", "03:50"))
    view = open_in(path, data(tmp_path))
    click_tab(qtbot, view, "Data")
    grid = view.tabs.data.grid
    assert grid.rows.headerData(4, Qt.Orientation.Horizontal) == "Starts"
    assert "Depart" in grid.rows.headerData(4, Qt.Orientation.Horizontal, Qt.ItemDataRole.ToolTipRole)
    click_row(qtbot, grid, "03:50", 5)
    type_cell(qtbot, grid, "04:00", Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: view.document.unsaved)
    qtbot.keyClick(window, Qt.Key.Key_S, CTRL)
    settle(qtbot, window)
    assert path.read_text() == LEGS


def test_an_unexpected_error_is_shown_and_logged_and_the_work_stays(qtbot, window, view, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    UncaughtErrors(window).watch()
    threading.Thread(target=lambda: {}["a lost key"]).start()
    qtbot.waitUntil(lambda: window.findChild(TableDialog) is not None)
    assert any(str(log.log_file()) in each.text() for each in window.findChild(TableDialog).findChildren(QLabel))
    assert "KeyError: 'a lost key'" in log.log_file().read_text()
    assert window.view is view


def test_every_page_of_the_manual_opens(qtbot, window):
    window.menus.actions["index"].trigger()
    manual = window.findChild(Manual)
    seen = set()
    for _ in range(manual.contents.count()):
        seen.add(manual.text.toPlainText())
        qtbot.keyClick(manual.contents, Qt.Key.Key_Down)
    assert len(seen) == manual.contents.count() > 8
    assert all(seen)
