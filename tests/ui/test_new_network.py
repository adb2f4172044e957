import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from planner_gui.model.clock import HOUR
from planner_gui.project.opening import open_files
from planner_gui.ui.common.dialogs import TableDialog
from planner_gui.ui.plan.dialog import PlanDialog
from planner_gui.ui.tables.assumed_tab import SettingDialog
from tests.support.window import CTRL, LEFT, click_row, click_tab, settle, type_cell

PLACES = [
    ("Hub", "39.3", "-76.6"),
    ("North", "40.3", "-76.9"),
    ("West", "39.6", "-77.7"),
    ("East", "39.7", "-75.6"),
    ("South", "38.3", "-77.5"),
]
LOADS = [
    *(("Hub", place, "22:00", "4:00") for place, *_ in PLACES[1:]),
    *((place, "Hub", "17:00", "22:00") for place, *_ in PLACES[1:]),
    ("North", "West", "20:00", "3:00"),
    ("West", "North", "20:00", "3:00"),
]


@pytest.fixture
def new(qtbot, window):
    """The view of a network with nothing in it."""
    qtbot.mouseClick(window.start_page.cards["new"], LEFT)
    qtbot.wait(20)
    return window.view


def go_to(qtbot, view, title):
    """Clicks a line of the list of what a plan needs."""
    needs = view.ready.list
    item = next(needs.item(row) for row in range(needs.count()) if needs.item(row).text().startswith(title))
    qtbot.mouseClick(needs.viewport(), LEFT, pos=needs.visualItemRect(item).center())


def paste(qtbot, view, rows):
    QApplication.clipboard().setText("".join("\t".join(row) + "\n" for row in rows))
    qtbot.keyClick(view.tabs.data.grid, Qt.Key.Key_V, CTRL)
    qtbot.wait(20)


@pytest.fixture
def filled(qtbot, new):
    """The same view, with the places and the loads pasted in."""
    paste(qtbot, new, PLACES)
    go_to(qtbot, new, "Loads")
    paste(qtbot, new, LOADS)
    return new


def test_a_first_plan_from_nothing_takes_55_typed_cells(qtbot, window, new):
    typed = 0
    for title, rows in (("Places", PLACES), ("Loads", LOADS)):
        assert not new.ready.plan.isEnabled()
        go_to(qtbot, new, title)
        for row in rows:
            for position, text in enumerate(row, 1):
                closing_key = Qt.Key.Key_Tab if position < len(row) else Qt.Key.Key_Return
                type_cell(qtbot, new.tabs.data.grid, text, closing_key)
                typed += 1
    assert (typed, window.findChild(TableDialog), new.ready.heading.text()) == (55, None, "Ready to plan")
    qtbot.mouseClick(new.ready.plan, LEFT)
    dialog = window.findChild(PlanDialog)
    dialog.seconds.setValue(1)
    qtbot.mouseClick(dialog.go, LEFT)
    qtbot.waitUntil(lambda: len(window.views) == 2, timeout=300_000)
    verdict = window.view.document.verdict
    assert (verdict.errors, len(verdict.handled), window.view.totals.verdict.text()) == (0, 10, "No errors found")


def test_an_unfinished_row_holds_up_the_plan_and_is_gone_to(qtbot, window, filled):
    qtbot.mouseClick(filled.tabs.data.add_row, LEFT)
    type_cell(qtbot, filled.tabs.data.grid, "Hub", Qt.Key.Key_Return)
    assert "Row 12 is not finished" in filled.ready.list.item(1).text()
    assert not window.menus.actions["plan"].isEnabled()
    go_to(qtbot, filled, "Places")
    go_to(qtbot, filled, "Loads")
    qtbot.mouseClick(filled.tabs.data.delete_rows, LEFT)
    assert window.menus.actions["plan"].isEnabled()
    assert len(filled.document.verdict.network.loads) == 10


def test_a_place_that_loads_need_cannot_be_deleted(qtbot, window, filled):
    go_to(qtbot, filled, "Places")
    click_row(qtbot, filled.tabs.data.grid, "East", 1)
    qtbot.mouseClick(filled.tabs.data.delete_rows, LEFT)
    assert "East is unknown" in window.findChild(TableDialog).grid.rows.text(0, 2)
    assert len(filled.document.verdict.network.locations) == 5


def test_a_paste_with_titles_is_added_under_the_right_columns(qtbot, filled):
    go_to(qtbot, filled, "Roads")
    paste(qtbot, filled, [("Minutes", "Destination", "Origin"), ("90", "North", "Hub")])
    click_row(qtbot, filled.tabs.data.grid, "Hub", 1)
    paste(qtbot, filled, [("From", "To", "Drive time (h)"), ("Hub", "West", "2")])
    arcs = filled.document.verdict.network.arcs
    assert [(arc.origin, arc.destination, arc.time / HOUR) for arc in arcs[:2]] == [
        ("Hub", "North", 1.5),
        ("Hub", "West", 2),
    ]
    assert "None leads to East and South" in filled.ready.list.item(2).text()


def test_a_plain_number_for_a_time_is_not_guessed_at(qtbot, window, filled):
    go_to(qtbot, filled, "Roads")
    paste(qtbot, filled, [("Hub", "North", "120")])
    assert "1:30 or 90 min" in window.findChild(TableDialog).grid.rows.text(0, 2)


def test_a_default_is_changed_in_the_list_of_assumptions_and_saved(qtbot, window, filled, choosing, tmp_path):
    click_tab(qtbot, filled, "Assumed")
    click_row(qtbot, filled.tabs.assumed.grid, "Longest day")
    qtbot.mouseClick(filled.tabs.assumed.change, LEFT)
    dialog = window.findChild(SettingDialog)
    qtbot.keyClicks(dialog.value, "10:30")
    qtbot.mouseClick(dialog.go, LEFT)
    choosing(tmp_path / "mine.xlsx")
    window.menus.actions["save"].trigger()
    settle(qtbot, window)
    network = open_files([tmp_path / "mine.xlsx"]).verdict.network
    assert (network.domiciles["Hub"].max_day, len(network.loads)) == (10.5 * HOUR, 10)
    assert not network.sources["Arcs"].rows and network.arcs  # still estimated, so that they follow new places
