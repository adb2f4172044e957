"""Drives the window by real clicks and keys."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from planner_gui.ui.board.scene import LINE_HEIGHT

LEFT = Qt.MouseButton.LeftButton
CTRL = Qt.KeyboardModifier.ControlModifier


def settle(qtbot, window):
    qtbot.waitUntil(lambda: not window.files.jobs.names, timeout=60_000)
    qtbot.wait(20)


def click_row(qtbot, grid, text, column=0):
    position = next(row for row in range(grid.rows.rowCount()) if grid.rows.text(row, column) == text)
    grid.scrollTo(grid.rows.index(position, column))
    qtbot.mouseClick(grid.viewport(), LEFT, pos=grid.visualRect(grid.rows.index(position, column)).center())


def click_tab(qtbot, view, name):
    bar = view.tabs.bar
    qtbot.mouseClick(bar, LEFT, pos=bar.tabRect(next(i for i in range(bar.count()) if bar.tabData(i) == name)).center())


def type_cell(qtbot, grid, text, key):
    """The first letter opens the editor, and `key` closes it."""
    qtbot.keyClicks(grid, text[0])
    qtbot.keyClicks(QApplication.focusWidget(), text[1:])
    qtbot.keyClick(QApplication.focusWidget(), key)
    QApplication.processEvents()  # the editor closes, and only then is the text handed on
    qtbot.wait(15)


def current_text(grid, column=0):
    return grid.rows.text(grid.currentIndex().row(), column)


def point_of(board, driver, wanted):
    """The middle of the driver's first bar for which `wanted` holds, scrolled into view."""
    scene = board.scene
    if not 40 < scene.y(scene.line_of[driver]) < board.viewport().height() - 30:
        board.verticalScrollBar().setValue(scene.line_of[driver] * LINE_HEIGHT - 60)
    bar = next(bar for bar in scene.bars(board.document.verdict.day_of[driver]) if wanted(bar.activity))
    return scene.box(bar, scene.y(scene.line_of[driver])).center()
