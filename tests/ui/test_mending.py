import re
import shutil

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QApplication, QInputDialog, QLabel

import planner_gui
from planner_gui import bundled
from planner_gui.checker.analysis.scenarios import effect_of
from planner_gui.files.drivers.write import write_workbook
from planner_gui.model.scenario import Scenario
from planner_gui.model.schedule import Schedule
from planner_gui.ui.commands import file
from planner_gui.ui.common.dialogs import TableDialog
from planner_gui.ui.drivers.fix_list import TrialDialog
from tests.support.nights import H, change_cells, day, home, load, night, pattern
from tests.support.window import CTRL, LEFT, click_row, click_tab, point_of, settle

Key = Qt.Key
LEGAL = "SW 20, TA 12, F>B 100 {}, TA 10, B1 25, TA 6, TO>A 100, TA 5, FW 10"


@pytest.fixture
def path(tmp_path):
    loads = (
        load("1", "A", "B", 1000, 1700),
        load("2", "A", "B", 1000, 1700),
        load("3", "B", "A", 1100, 1500),
        load("far", "A", "B", 3000, 3200),
    )
    network = night(*loads, homes=[home(), home("B")], patterns=[pattern(("B1", 50, 250, 25))])
    days = day(LEGAL.format(1)), day(LEGAL.format(2), "2"), day(LEGAL.format("far"), "3", 3000)
    write_workbook(tmp_path / "night.xlsx", network, Schedule(days))
    return tmp_path / "night.xlsx"


@pytest.fixture
def small(open_in, path):
    return open_in(path)


@pytest.fixture
def answers(monkeypatch):
    """What the user will answer; each question is noted in its place."""
    given = []

    def ask(_parent, question, _detail, choices):
        answer = given[-1]
        given[-1] = question
        assert answer in choices
        return answer

    monkeypatch.setattr(file, "ask", ask)
    return given


def drivers_of(view, name):
    return [handling.driver for handling in view.document.verdict.handled.get(name, ())]


def drag(qtbot, widget, start, end, drop=True):
    qtbot.mousePress(widget, LEFT, pos=start)
    qtbot.mouseMove(widget, (start + end) / 2 + QPoint(0, 7))
    qtbot.mouseMove(widget, end)
    if drop:
        qtbot.mouseRelease(widget, LEFT, pos=end)


def name_of(board, driver):
    """A point on the driver's name."""
    return QPoint(40, board.scene.y_of(driver) + 12)


def test_dragging_a_load_lights_up_the_drivers_and_undo_is_labelled(qtbot, window, small):
    board = small.board
    drag(qtbot, board.viewport(), point_of(board, "2", lambda row: row.load).toPoint(), name_of(board, "1"), drop=False)
    qtbot.waitUntil(lambda: len(board.drag.hints) == 3)
    assert board.drag.hints["1"] == 130
    assert board.drag.hints["3"] == "day.too-long"
    qtbot.mouseRelease(board.viewport(), LEFT, pos=name_of(board, "1"))
    assert drivers_of(small, "2") == ["1"]
    assert small.totals.values["Doubles"].text() != "0%"
    assert window.menus.actions["undo"].text() == "&Undo: Give load 2 to driver 1"
    qtbot.keyClick(window, Key.Key_Z, CTRL)
    assert drivers_of(small, "2") == ["2"]
    assert not small.document.unsaved
    qtbot.keyClick(window, Key.Key_Y, CTRL)
    assert drivers_of(small, "2") == ["1"]


def test_dropping_on_a_position_insists_and_escape_cancels(qtbot, small):
    board = small.board
    start = point_of(board, "2", lambda row: row.load).toPoint()
    end = point_of(board, "3", lambda row: row.code == "TO").toPoint()
    drag(qtbot, board.viewport(), start, end, drop=False)
    qtbot.keyClick(board, Key.Key_Escape)
    qtbot.mouseRelease(board.viewport(), LEFT, pos=end)
    assert not small.document.unsaved
    drag(qtbot, board.viewport(), start, end)
    assert [row.load for row in small.document.verdict.day_of["3"].day.activities if row.load][-1] == "2"
    assert "window.late" in [finding.rule for finding in small.document.verdict.by_driver["3"]]


def test_loads_go_from_the_tray_to_the_board_and_back(qtbot, small):
    board = small.board
    chips = small.tray.chips
    target = chips.viewport().mapFromGlobal(board.viewport().mapToGlobal(name_of(board, "1")))
    drag(qtbot, chips.viewport(), chips.visualItemRect(chips.item(0)).center(), target)
    assert drivers_of(small, "3") == ["1"]
    assert small.totals.verdict.text() == "Legal"
    assert not small.tray.isVisible()
    drag(qtbot, board.viewport(), point_of(board, "2", lambda row: row.load).toPoint(), QPoint(300, 200), drop=False)
    qtbot.wait(20)
    in_tray = board.viewport().mapFromGlobal(small.tray.mapToGlobal(QPoint(300, 8)))
    qtbot.mouseRelease(board.viewport(), LEFT, pos=in_tray)
    assert drivers_of(small, "2") == []
    assert chips.count() == 1


def test_the_trays_times_follow_the_chosen_style(window, small):
    assert small.tray.chips.item(0).text() == "3  ·  11:00"
    window.menus.actions["hundredths"].trigger()
    assert small.tray.chips.item(0).text() == "3  ·  1100"


def test_nothing_is_dragged_from_the_tray_while_a_scenario_is_previewed(qtbot, small):
    chips = small.tray.chips
    small.document.scenario_preview = effect_of(Scenario("As it is", ()), small.document.verdict)
    target = chips.viewport().mapFromGlobal(small.board.viewport().mapToGlobal(name_of(small.board, "1")))
    drag(qtbot, chips.viewport(), chips.visualItemRect(chips.item(0)).center(), target)
    assert drivers_of(small, "3") == []


def drag_later(qtbot, view, code, seconds):
    """Drags the first driver's bar with this code, and gives the day before and after."""
    board = view.board
    start = point_of(board, "1", lambda row: row.code == code).toPoint()
    before = view.document.verdict.day_of["1"]
    drag(qtbot, board.viewport(), start, start + QPoint(round(seconds * board.scene.scale), 0))
    return before, view.document.verdict.day_of["1"]


def start_of_break(checked):
    return next(row.start for row in checked.day.activities if row.code == "B1")


def test_dragging_a_day(qtbot, small):
    before, after = drag_later(qtbot, small, "TO", 50 * H)
    assert after.start - before.start == 50 * H


def test_dragging_a_break(qtbot, small):
    before, after = drag_later(qtbot, small, "B1", 50 * H)
    assert after.start == before.start
    assert start_of_break(after) - start_of_break(before) == 50 * H


def choose(qtbot, window, text):
    dialog = window.findChildren(TrialDialog)[-1]
    qtbot.waitUntil(lambda: dialog.list.count() > 0)
    qtbot.keyClicks(dialog.search, text)
    assert window.view.document.preview is not None
    qtbot.keyClick(dialog.search, Key.Key_Return)
    back_to(qtbot, window)


def back_to(qtbot, window):
    window.activateWindow()
    qtbot.waitUntil(lambda: QApplication.activeWindow() is window)


def test_the_keyboard_can_do_all_that_the_mouse_can(qtbot, window, small):
    document = small.document

    def press(key, modifier=CTRL):
        qtbot.keyClick(window, key, modifier)

    document.select_load("2")
    press(Key.Key_G)
    choose(qtbot, window, "driver 1")
    press(Key.Key_U)
    assert drivers_of(small, "2") == ["1"]
    assert document.verdict.total.miles_double == 0
    press(Key.Key_D)
    choose(qtbot, window, "Pair load 1")
    assert document.verdict.total.miles_double == 50
    press(Key.Key_M)
    choose(qtbot, window, "and 3")
    assert (drivers_of(small, "2"), drivers_of(small, "3")) == ([], ["1"])
    press(Key.Key_Insert, Qt.KeyboardModifier.NoModifier)
    choose(qtbot, window, "Town B")
    start = document.verdict.day_of["4"].start
    press(Key.Key_Right)
    assert document.verdict.day_of["4"].start == start + 360
    press(Key.Key_H)
    choose(qtbot, window, "Town A")
    press(Key.Key_Delete, Qt.KeyboardModifier.NoModifier)
    assert document.verdict.day_of["4"].home == "A"
    assert drivers_of(small, "2") == []
    press(Key.Key_Delete, Qt.KeyboardModifier.ShiftModifier)
    assert "4" not in document.verdict.day_of


def test_typing_and_pasting(qtbot, window, small):
    small.document.select_driver("1")
    grid = small.day_panel.grid
    click_row(qtbot, grid, "10:19", 1)
    qtbot.keyClick(grid, Key.Key_F2)
    qtbot.keyClicks(grid.focusWidget(), "10:30")
    qtbot.keyClick(grid.focusWidget(), Key.Key_Return)
    qtbot.waitUntil(lambda: [each.rule for each in small.document.verdict.by_driver.get("1", ())] == ["driver.gap"])
    click_tab(qtbot, small, "Data")
    small.tabs.sheet.setCurrentText("Requirements")
    click_row(qtbot, small.tabs.data.grid, "far", 1)
    QGuiApplication.clipboard().setText("far\tA\tB\t3000\t3100\r\nnew\tB\tC\t900\t2000\tN\t\tshort\r\n")
    qtbot.keyClick(small.tabs.data.grid, Key.Key_V, CTRL)
    qtbot.waitUntil(lambda: "new" in small.document.verdict.network.loads)
    assert small.document.verdict.by_driver["3"][0].rule == "window.late"
    click_row(qtbot, small.tabs.data.grid, "C", 3)
    QGuiApplication.clipboard().setText("Nowhere")
    qtbot.keyClick(small.tabs.data.grid, Key.Key_V, CTRL)
    qtbot.waitUntil(lambda: window.findChild(TableDialog) is not None)
    assert window.findChild(TableDialog).grid.rows.text(0, 2) == "C6"
    assert small.document.undo_label == "Paste 8 cells"


def test_a_fix_is_previewed_and_then_applied(qtbot, view):
    click_row(qtbot, view.tabs.diagnostic.grid, "Taken too early")
    fixes = view.day_panel.fixes
    qtbot.waitUntil(lambda: fixes.count() > 1, timeout=30_000)
    qtbot.mouseClick(fixes.viewport(), LEFT, pos=fixes.visualItemRect(fixes.item(0)).center())
    assert (view.document.shown.errors, view.document.verdict.errors) == (15, 16)
    assert "$" in fixes.item(0).text()
    qtbot.mouseClick(view.day_panel.apply, LEFT)
    assert view.totals.counts.text() == "15 errors, 2 warnings"


def test_fix_all_lists_its_changes_and_is_one_step(qtbot, window, view):
    qtbot.mouseClick(window.menus.toolbar.widgetForAction(window.menus.actions["fix_all"]), LEFT)
    qtbot.waitUntil(lambda: window.findChild(TableDialog) is not None, timeout=60_000)
    assert view.totals.verdict.text() == "Legal"
    assert window.findChild(TableDialog).grid.rows.rowCount() >= 15
    view.document.undo()
    assert view.document.verdict.errors == 16


def test_an_accepted_finding_is_saved_in_the_users_file(qtbot, window, small, path):
    qtbot.keyClick(window, Key.Key_F8)
    qtbot.mouseClick(small.day_panel.accept, LEFT)
    qtbot.keyClicks(window.findChild(QInputDialog).focusWidget(), "Goes tomorrow")
    qtbot.keyClick(window.findChild(QInputDialog), Key.Key_Return)
    assert small.totals.counts.text() == "0 errors, 0 warnings, 1 accepted"
    back_to(qtbot, window)
    qtbot.keyClick(window, Key.Key_S, CTRL)
    settle(qtbot, window)
    (finding,) = planner_gui.check(planner_gui.read(path)).findings
    assert (finding.accepted, finding.note, small.document.unsaved) == (True, "Goes tomorrow", False)
    small.document.undo()
    qtbot.keyClick(window, Key.Key_S, CTRL)
    settle(qtbot, window)
    assert planner_gui.check(planner_gui.read(path)).errors == 1


def test_a_save_in_excel_is_checked_again_and_the_view_is_kept(qtbot, small, path):
    small.board.zoom(3)
    small.document.select_driver("2")
    view = small.board.scene.scale, small.board.scene.left
    change_cells(path, Requirements={"E2": 1100})
    qtbot.waitUntil(lambda: small.document.verdict.errors == 2, timeout=20_000)
    assert (small.board.scene.scale, small.board.scene.left) == view
    assert small.document.selection.driver == "2"


@pytest.mark.parametrize(("answer", "drivers"), [("Keep mine", 2), ("Load the file", 3)])
def test_with_changes_on_both_sides_it_asks(qtbot, window, small, path, answers, answer, drivers):
    small.document.select_driver("2")
    window.menus.actions["remove_driver"].trigger()
    answers.append(answer)
    change_cells(path, Requirements={"E2": 1100})
    qtbot.waitUntil(lambda: small.document.on_disk[path] == path.read_bytes(), timeout=20_000)
    assert "has changed" in answers[0]
    assert len(small.document.verdict.days) == drivers


def test_unsaved_work_survives_a_crash(qtbot, window, small, new_window, answers):
    small.document.select_driver("2")
    window.menus.actions["remove_driver"].trigger()
    qtbot.waitUntil(small.autosave.path.exists)
    again = new_window()
    again.files.offer_recovery()
    assert not again.files.jobs.names, "the work of a running window is not offered"
    shutil.copy(small.autosave.path, small.autosave.path.with_stem("crashed"))
    answers.append("Recover")
    again.files.offer_recovery()
    settle(qtbot, again)
    assert again.view.document.unsaved
    assert [*again.view.document.verdict.day_of] == ["1", "3"]


def test_the_sample_is_never_saved_over(qtbot, window, view, choosing, tmp_path):
    content = bundled.SAMPLE[1].read_bytes()
    choosing(tmp_path / "mine.xlsx")
    qtbot.keyClick(window, Key.Key_S, CTRL)
    settle(qtbot, window)
    assert view.document.title == "mine.xlsx"
    assert bundled.SAMPLE[1].read_bytes() == content


def test_the_map_keeps_in_step_with_the_board(qtbot, small):
    click_tab(qtbot, small, "Map")
    map_view = small.tabs.map
    qtbot.waitUntil(lambda: map_view.geography is not None, timeout=30_000)
    middle = (map_view.points()["A"] + map_view.points()["B"]) / 2
    assert "3 empty runs, 150 mi" in map_view.details(middle)
    qtbot.mouseClick(map_view, LEFT, pos=middle.toPoint())
    assert small.document.selection.driver == "1"
    assert [(leg.origin, leg.destination, leg.trailers) for leg in map_view.route()] == [("A", "B", 1), ("B", "A", 0)]


def test_export_and_print(qtbot, window, small, choosing, tmp_path, monkeypatch):
    choosing(tmp_path / "exported.pdf")

    def print_to_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        return QPrintDialog.DialogCode.Accepted.value

    monkeypatch.setattr(QPrintDialog, "exec", print_to_file)
    for command, name in (("export", "exported"), ("print", "printed")):
        window.menus.actions[f"{command} run-sheets"].trigger()
        settle(qtbot, window)
        assert len(re.findall(rb"/Type /Page\b", (tmp_path / f"{name}.pdf").read_bytes())) == 3


def test_fix_all_keeps_to_its_time_and_says_how_to_go_on(qtbot, window, view, monkeypatch):
    monkeypatch.setattr("planner_gui.ui.commands.edit.FIX_SECONDS", 0.0)
    window.menus.actions["fix_all"].trigger()
    qtbot.waitUntil(lambda: window.findChild(TableDialog) is not None)
    texts = [each.text() for each in window.findChild(TableDialog).findChildren(QLabel)]
    assert "Nothing was changed. It ended early: press Fix all again to go on." in texts
    assert view.document.verdict.errors == 16
