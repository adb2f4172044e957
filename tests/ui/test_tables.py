from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication

from planner_gui.checker.catalogue import GROUPS
from planner_gui.ui.tables.clipboard import not_a_formula
from tests.support.window import CTRL, LEFT, click_row, click_tab


def column(grid, index):
    return [grid.rows.text(row, index) for row in range(grid.rows.rowCount())]


def test_the_diagnostic_is_grouped_as_the_rules_are(view):
    headings = [line.rsplit(" (")[0] for line in view.tabs.diagnostic.grid.rows.lines if isinstance(line, str)]
    assert headings == list(GROUPS)[:8]  # the draft has a fault of each kind but sites, the law and freight


def test_times_can_be_shown_in_hundredths(window, view):
    grid = view.tabs.diagnostic.grid
    assert (grid.rows.text(1, 2), grid.rows.text(1, 3)) == ("02:42 +1", "02:30 +1")
    window.menus.actions["hundredths"].trigger()
    assert (grid.rows.text(1, 2), grid.rows.text(1, 3)) == ("2670", "2650")


def test_sort_filter_search_and_copy(qtbot, window, view):
    click_tab(qtbot, view, "Drivers")
    pane = view.tabs.drivers
    header = pane.grid.horizontalHeader()
    for _ in range(2):
        qtbot.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(0) + 20, 8))
    assert column(pane.grid, 0)[:2] == ["109", "108"]
    qtbot.mouseClick(pane.faults_only, LEFT, pos=QPoint(8, pane.faults_only.height() // 2))
    assert pane.count.text() == "16 of 108"
    qtbot.keyClick(window, Qt.Key.Key_F, CTRL)
    qtbot.keyClicks(pane.search, "harris")
    assert column(pane.grid, 0) == ["71", "62"]
    click_row(qtbot, pane.grid, "62")
    qtbot.keyClick(pane.grid, Qt.Key.Key_C, CTRL)
    head, row = (line.split("\t") for line in QGuiApplication.clipboard().text().splitlines())
    assert (head[:2], row[:2]) == (["Driver", "Domicile"], ["62", "Harrisburg PA hub"])


def test_copied_text_is_no_formula():
    assert [not_a_formula(text) for text in ("=1+1", "-5.5", "@a", "a=b")] == ["'=1+1", "-5.5", "'@a", "a=b"]


def test_statistics_as_charts_and_as_figures(qtbot, view):
    click_tab(qtbot, view, "Statistics")
    qtbot.waitUntil(lambda: view.tabs.charts.image is not None, timeout=60_000)
    qtbot.keyClick(view.tabs.statistic, Qt.Key.Key_Down)
    assert [view.tabs.domiciles.grid.rows.text(6, index) for index in range(3)] == ["Total", "108", "60,219.51"]
