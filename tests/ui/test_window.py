import multiprocessing
import shutil

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMessageBox

import planner_gui
from planner_gui import bundled
from planner_gui.files.drivers.write import write_workbook
from planner_gui.model.network import Costs
from planner_gui.ui.common.dialogs import TableDialog
from planner_gui.ui.manual import Manual
from planner_gui.ui.plan.dialog import PlanDialog
from tests.support.nights import change_cells, load, night
from tests.support.window import CTRL, LEFT, settle

CAPITAL = bundled.SAMPLES / "capital.xlsx"


def answering(text):
    def click():
        box = QApplication.activeModalWidget()
        assert isinstance(box, QMessageBox)
        next(button for button in box.buttons() if button.text() == text).click()

    QTimer.singleShot(0, click)


def start_planning(qtbot, window, seconds):
    qtbot.keyClick(window, Qt.Key.Key_R, CTRL)
    dialog = window.findChildren(PlanDialog)[-1]
    dialog.seconds.selectAll()
    qtbot.keyClicks(dialog.seconds, str(seconds))
    qtbot.mouseClick(dialog.go, LEFT)
    window.activateWindow()
    assert window.planning.isVisible()


def test_the_start_page_opens_the_sample(qtbot, window):
    qtbot.mouseClick(window.start_page.cards["sample"], LEFT)
    settle(qtbot, window)
    totals = window.view.totals
    assert (totals.verdict.text(), totals.counts.text()) == ("Not legal", "16 errors, 2 warnings")
    assert totals.values["Price"].text() == "$60,219.51" and window.size().toTuple() == (1366, 768)


def test_the_template_is_saved_from_the_start_page(qtbot, window, choosing, tmp_path):
    choosing(tmp_path / "blank")
    qtbot.mouseClick(window.start_page.cards["template"], LEFT)
    settle(qtbot, window)
    assert not planner_gui.read(tmp_path / "blank.xlsx").has_schedule


def test_dropped_files_open_and_are_remembered_with_the_look(qtbot, window, new_window, tmp_path):
    files = QMimeData()
    files.setUrls([QUrl.fromLocalFile(shutil.copy(CAPITAL, tmp_path))])
    how = Qt.DropAction.CopyAction, files, LEFT, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(window, QDragEnterEvent(QPoint(9, 9), *how))
    QApplication.sendEvent(window, QDropEvent(QPointF(9, 9), *how))
    settle(qtbot, window)
    assert window.view.totals.verdict.text() == "No schedule"
    window.menus.actions["dark"].trigger()
    window.close()
    again = new_window()
    recent = again.start_page.recent
    qtbot.mouseClick(recent.viewport(), LEFT, pos=recent.visualItemRect(recent.item(0)).center())
    settle(qtbot, again)
    assert again.view.document.title == "capital.xlsx" and again.preferences.theme.is_dark


def test_data_can_be_added_to_a_schedule_that_was_opened_alone(qtbot, window, open_in, choosing):
    view = open_in(bundled.SAMPLE[1])
    assert view.document.verdict.skipped and not window.menus.actions["plan"].isEnabled()
    choosing(bundled.SAMPLE[0])
    qtbot.mouseClick(view.add_file, LEFT)
    settle(qtbot, window)
    assert window.views == [view] and view.document.verdict.errors == 16 and not view.banner.isVisible()


def test_bad_files_give_a_list_of_cells(window, open_in, tmp_path):
    write_workbook(tmp_path / "bad.xlsx", night(load("1", "A", "B")), None)
    assert open_in(change_cells(tmp_path / "bad.xlsx", Arcs={"D2": -1, "E3": "far"})) is None
    rows = window.findChild(TableDialog).grid.rows
    assert [rows.text(0, column) for column in range(3)] == ["bad.xlsx", "Arcs", "D2"]
    assert [rows.text(1, column) for column in range(3)] == ["bad.xlsx", "Arcs", "E3"]


@pytest.mark.parametrize("page", ["guide", "rules", "workbook"])
def test_the_manual(window, page):
    window.menus.actions[page].trigger()
    assert len(window.findChild(Manual).text.toPlainText()) > 1000


def test_plan_stop_save_and_close(qtbot, window, view, choosing, tmp_path):
    start_planning(qtbot, window, 3600)
    qtbot.waitUntil(lambda: len(window.planning.chart.history) > 3, timeout=180_000)
    qtbot.mouseClick(window.planning.stop_button, LEFT)
    qtbot.waitUntil(lambda: len(window.views) == 2 and not window.planning.run, timeout=60_000)
    assert window.views[0] is view and window.view.totals.verdict.text() == "Legal"
    answering("Cancel")
    assert not window.close() and len(window.views) == 2
    choosing(tmp_path / "plan.xlsx")
    answering("Save")
    window.close()
    qtbot.waitUntil(lambda: not window.isVisible(), timeout=60_000)
    assert planner_gui.check(planner_gui.read(tmp_path / "plan.xlsx")).errors == 0


def test_another_plan_can_be_picked_from_the_curve(qtbot, window, open_in, tmp_path):
    dear_overtime = Costs((1, 1, 1), (10, 10, 10), (500, 500, 500))
    network = night(load("1", "A", "B", 1000, 1130), load("2", "A", "B", 1750, 1900), costs=dear_overtime)
    write_workbook(tmp_path / "n.xlsx", network, None)
    open_in(tmp_path / "n.xlsx")
    start_planning(qtbot, window, 5)
    qtbot.waitUntil(lambda: len(window.views) == 2, timeout=180_000)
    view = window.view
    fewest, cheaper = view.document.outcome.curve[:2]
    assert view.document.verdict.total.drivers == fewest.drivers
    qtbot.keyClick(view.curve, Qt.Key.Key_Down)
    qtbot.waitUntil(lambda: view.document.verdict.total.drivers == cheaper.drivers)
    assert view.totals.verdict.text() == "Legal" and view.document.verdict.total.cost < fewest.cost


def test_closing_while_planning_leaves_no_process(qtbot, window, view):
    start_planning(qtbot, window, 3600)
    qtbot.waitUntil(lambda: bool(multiprocessing.active_children()))
    assert window.close() and not multiprocessing.active_children()
