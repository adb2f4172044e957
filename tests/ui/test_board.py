from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QWheelEvent
from PySide6.QtWidgets import QApplication

from planner_gui.files.drivers.write import write_workbook
from planner_gui.model.clock import HOUR
from planner_gui.model.schedule import Schedule
from planner_gui.ui.board.scene import AXIS_HEIGHT
from tests.support.nights import day, load, night
from tests.support.window import CTRL, LEFT, click_row, click_tab, current_text, point_of


def test_a_click_on_a_finding_goes_to_its_bar_and_its_row(qtbot, view):
    click_row(qtbot, view.tabs.diagnostic.grid, "Arrives too late")
    scene = view.board.scene
    assert 0 < scene.y_of("105") < view.board.viewport().height()
    assert current_text(view.day_panel.grid, 3) == "255"
    assert "9 min after" in view.day_panel.fault.text()
    click_tab(qtbot, view, "Data")
    qtbot.waitUntil(lambda: view.tabs.data.grid.currentIndex().isValid())
    assert current_text(view.tabs.data.grid) == "2,309"


def test_a_missing_load_goes_to_its_row_of_requirements(qtbot, view):
    click_row(qtbot, view.tabs.diagnostic.grid, "Load not carried")
    click_tab(qtbot, view, "Data")
    assert view.tabs.sheet.currentText() == "Requirements"
    assert current_text(view.tabs.data.grid, 1) == "67"


def test_a_click_on_a_bar_goes_back_to_its_finding(qtbot, view):
    click_tab(qtbot, view, "Drivers")
    point = point_of(view.board, "37", lambda row: row.load == "180")
    qtbot.mouseClick(view.board.viewport(), LEFT, pos=point.toPoint())
    assert view.tabs.diagnostic.isVisible()
    assert current_text(view.tabs.diagnostic.grid) == "Yard work short"
    assert "6 min less" in view.board.details(point)


def test_selecting_a_load_shows_its_window(qtbot, view):
    click_tab(qtbot, view, "Loads")
    scene = view.board.scene
    wanted = view.document.verdict.network.loads["67"]
    inside = QPoint(round(scene.x((wanted.eavl + wanted.larr) / 2)), AXIS_HEIGHT - 1)
    outside = QPoint(round(scene.x(wanted.larr + HOUR)), AXIS_HEIGHT - 1)
    click_row(qtbot, view.tabs.loads.grid, "67")
    picture = view.board.viewport().grab().toImage()
    accent = QColor(view.preferences.theme.accent)
    assert picture.pixelColor(inside) == accent
    assert picture.pixelColor(outside) != accent


def test_zoom_pan_and_fit(qtbot, window, view):
    board = view.board
    point = QPointF(500, 150)
    scale = board.scene.scale
    time = board.scene.time(500)
    four_notches = QPoint(0, 480)
    turn = QWheelEvent(
        point, point, QPoint(), four_notches, Qt.MouseButton.NoButton, CTRL, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(board.viewport(), turn)
    assert board.scene.scale > 2 * scale
    assert board.scene.time(500) == pytest.approx(time, abs=30)
    qtbot.mousePress(board.viewport(), LEFT, pos=QPoint(500, 48))
    qtbot.mouseMove(board.viewport(), QPoint(400, 48))
    qtbot.mouseRelease(board.viewport(), LEFT, pos=QPoint(400, 48))
    assert board.scene.time(400) == pytest.approx(time, abs=30)
    qtbot.keyClick(window, Qt.Key.Key_0, CTRL)
    assert board.scene.scale == pytest.approx(scale)


def test_the_keyboard_walks_drivers_bars_and_findings(qtbot, window, view):
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_End):
        qtbot.keyClick(view.board, key)
    assert (view.document.selection.driver, view.document.selected_row.code) == ("49", "FW")
    assert "finish of work" in window.statusBar().currentMessage()
    qtbot.keyClick(window, Qt.Key.Key_F8)
    qtbot.keyClick(window, Qt.Key.Key_F8)
    assert view.document.selection.finding.rule == "window.late"
    qtbot.keyClick(window, Qt.Key.Key_L, CTRL)
    assert len(view.board.scene.line_of) == 16


def test_users_text_is_not_markup(tmp_path, open_in):
    network = night(load("1", "A", "B"))
    with_markup = replace(network.locations["B"], name="<img src=x>")
    network = replace(network, locations={**network.locations, "B": with_markup})
    write_workbook(tmp_path / "n.xlsx", network, Schedule((day(),)))
    board = open_in(tmp_path / "n.xlsx").board
    assert "&lt;img src=x&gt;" in board.details(point_of(board, "1", lambda row: row.load))
