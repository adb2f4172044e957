from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from planner_gui.project.opening import open_files
from tests.support.freight import (
    MILK_RUN_PLAN,
    SHUTTLE_PLAN,
    saved,
)
from tests.support.window import CTRL, LEFT, click_row, click_tab, point_of, settle


def answer(qtbot, view, label):
    qtbot.waitUntil(lambda: QApplication.activeModalWidget() is not None)
    qtbot.mouseClick(QApplication.activeModalWidget().go, LEFT)
    qtbot.waitUntil(lambda: (view.document.undo_label or "").startswith(label), timeout=240_000)
    view.window().activateWindow()
    qtbot.waitUntil(view.window().isActiveWindow)


def test_the_consolidation_sample_is_planned_varied_and_compared(qtbot, window, choosing, tmp_path):
    qtbot.mouseClick(window.start_page.cards["sample consolidate"], LEFT)
    settle(qtbot, window)
    view = window.view
    assert view.totals.verdict.text() == "No plan" and not window.menus.actions["sweep"].isEnabled()
    qtbot.keyClick(window, Qt.Key.Key_R, CTRL)
    answer(qtbot, view, "Plan")
    assert view.totals.values["Cost"].text() == "€50,577.08" and "proven" in view.notice.text()
    qtbot.waitUntil(lambda: view.flows.image is not None, timeout=30_000)
    qtbot.keyClick(window, Qt.Key.Key_E, CTRL)
    QApplication.activeModalWidget().kind.setCurrentIndex(2)
    answer(qtbot, view, "Change the scenario")
    qtbot.mouseClick(view.scenarios.buttons["plan"], LEFT)
    answer(qtbot, view, "Plan the scenario")
    choosing(tmp_path / "mine.xlsx")
    qtbot.keyClick(window, Qt.Key.Key_S, CTRL)
    settle(qtbot, window)
    assert "Scenario plans" in open_files([tmp_path / "mine.xlsx"]).book.sources
    qtbot.mouseClick(view.scenarios.buttons["compare"], LEFT)
    qtbot.waitUntil(lambda: window.documents.count() == 2)
    assert window.documents.currentWidget().totals.rows.text(1, 3).startswith("-")


def test_a_typed_cell_is_checked_at_once_and_can_be_undone(qtbot, window, open_in, tmp_path):
    view = open_in(saved(tmp_path, "shuttle", **SHUTTLE_PLAN))
    click_tab(qtbot, view, "Data")
    grid = view.tabs.data.grid
    click_row(qtbot, grid, "100", 4)
    qtbot.keyClick(grid, Qt.Key.Key_F2)
    qtbot.keyClicks(QApplication.focusWidget(), "101")
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: view.totals.verdict.text() == "Not legal")
    qtbot.keyClick(window, Qt.Key.Key_Z, CTRL)
    assert view.totals.verdict.text() == "Legal"


def test_stowage_follows_the_board_and_a_shipment_goes_off_and_on(qtbot, window, open_in, tmp_path):
    view = open_in(saved(tmp_path, "milkrun", **MILK_RUN_PLAN))
    qtbot.mouseClick(view.board.viewport(), LEFT, pos=point_of(view.board, "1", lambda row: row.load == "a").toPoint())
    assert view.stowage.heading.text() == "Load at S"
    qtbot.mouseClick(view.stowage.next_button, LEFT)
    assert (view.stowage.heading.text(), view.document.selection.load) == ("Load at T", "b")
    qtbot.waitUntil(lambda: view.stowage.drawing.image is not None, timeout=30_000)
    qtbot.keyClick(view.board, Qt.Key.Key_Delete)
    qtbot.waitUntil(lambda: view.document.verdict.errors == 1)
    qtbot.mouseClick(view.move_button, LEFT)
    answer(qtbot, view, "Move shipment b")
    assert view.document.verdict.errors == 0
    qtbot.mouseClick(view.rush, LEFT)
    answer(qtbot, view, "Add shipment")
    assert view.document.verdict.errors == 1 and "Rush 1" in view.document.unplanned
