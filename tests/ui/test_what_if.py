import pytest
from PySide6.QtCore import QPoint, Qt

from planner_gui.checker.analysis.comparison import ScheduleComparison
from planner_gui.editing.fix_all import fix_all
from planner_gui.model.clock import HOUR
from planner_gui.model.scenario import Amendment, Scenario
from planner_gui.reports.export import save_schedule
from planner_gui.ui.commands.plan import AdviceDialog
from planner_gui.ui.common.dialogs import TableDialog
from planner_gui.ui.plan.dialog import PlanDialog
from planner_gui.ui.what_if.change_dialog import ChangeDialog, SweepDialog
from planner_gui.ui.what_if.compare_dialog import CompareDialog
from tests.support.comparisons import with_a_day_that_moved
from tests.support.nights import day, home, load, night, verdict
from tests.support.window import CTRL, LEFT, click_row, click_tab, point_of, settle


@pytest.fixture
def small(open_in, capital, tmp_path):
    save_schedule(tmp_path / "night.xlsx", capital, {})
    return open_in(tmp_path / "night.xlsx")


def fill(qtbot, window, kind, **texts):
    """Types into the fields of the open dialog of this class, and gives the dialog."""
    dialog = [each for each in window.findChildren(kind) if each.isVisible()][-1]
    for name, text in texts.items():
        getattr(dialog, name).selectAll()
        qtbot.keyClicks(getattr(dialog, name), text)
    return dialog


def accept(qtbot, window, dialog):
    qtbot.mouseClick(dialog.go, LEFT)
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)


def finish(qtbot, window):
    qtbot.waitUntil(lambda: not window.planning.run, timeout=180_000)


def test_a_change_shows_who_becomes_illegal_and_leaves_the_data_alone(qtbot, window, small):
    document = small.document
    tab = small.tabs.scenarios
    qtbot.keyClick(small.board, Qt.Key.Key_E, CTRL)
    dialog = fill(qtbot, window, ChangeDialog, value="soon")
    assert not dialog.go.isEnabled()
    assert "not a time" in dialog.note.text()
    accept(qtbot, window, fill(qtbot, window, ChangeDialog, value="9 h"))
    qtbot.waitUntil(lambda: document.scenario_preview is not None)
    long_days = [each.day.driver for each in document.verdict.days if each.figures.day > 9 * HOUR]
    assert long_days
    assert sorted(document.scenario_preview.newly_illegal) == sorted(long_days)
    assert document.verdict.errors == 0
    assert "no longer be legal" in small.notice.text()
    assert tab.faults.rows.rowCount() == len(long_days)
    click_tab(qtbot, small, "Drivers")
    assert document.shown is document.verdict
    qtbot.keyClick(small.board, Qt.Key.Key_Z, CTRL)
    assert document.project.scenarios == ()
    assert not document.unsaved


def test_a_sweep_queues_is_charted_saved_opened_and_compared(qtbot, window, small, choosing, tmp_path):
    tab = small.tabs.scenarios
    click_tab(qtbot, small, "What if")
    qtbot.waitUntil(tab.buttons["sweep"].isEnabled)
    qtbot.mouseClick(tab.buttons["sweep"], LEFT)
    qtbot.mouseClick(fill(qtbot, window, ChangeDialog, value="11:00", last="12:00", step="1:00").go, LEFT)
    accept(qtbot, window, fill(qtbot, window, PlanDialog, seconds="1"))
    assert len(window.planning.titles(small.document)) == 3
    qtbot.waitUntil(
        lambda: len(tab.effects) == 3 and all(each.planned for each in tab.effects) and tab.chart.image is not None,
        timeout=180_000,
    )
    qtbot.keyClick(small.board, Qt.Key.Key_S, CTRL)
    settle(qtbot, window)
    assert not small.document.unsaved
    assert all(each.plan for each in small.document.project.scenarios_as_read)
    click_row(qtbot, tab.list, "Longest day: 11 h")
    qtbot.mouseClick(tab.buttons["open"], LEFT)
    settle(qtbot, window)
    assert {home.max_day for home in window.view.document.verdict.network.domiciles.values()} == {11 * HOUR}
    window.menus.actions["compare"].trigger()
    dialog = fill(qtbot, window, CompareDialog)
    dialog.old.setCurrentText("night.xlsx")
    accept(qtbot, window, dialog)
    settle(qtbot, window)
    page = window.documents.currentWidget()
    choosing(tmp_path / "compared.xlsx")
    qtbot.mouseClick(page.export, LEFT)
    settle(qtbot, window)
    assert page.comparison.old_title == "night.xlsx"
    assert (tmp_path / "compared.xlsx").exists()


def test_a_hand_edit_pins_its_day_and_replanning_keeps_it(qtbot, window, small):
    document = small.document
    board = small.board
    qtbot.mouseClick(board.viewport(), LEFT, pos=point_of(board, "3", lambda row: row.code == "SW").toPoint())
    qtbot.keyClick(board, Qt.Key.Key_Left, CTRL)
    edited = document.verdict.day_of["3"].day
    assert document.verdict.pins.drivers == {"3"}
    qtbot.keyClick(board, Qt.Key.Key_R, CTRL)
    dialog = fill(qtbot, window, PlanDialog, seconds="2")
    assert dialog.replans
    assert "Pinned: 1 driver" in dialog.note.text()
    accept(qtbot, window, dialog)
    finish(qtbot, window)
    assert document.undo_label == "Replan"
    assert document.verdict.day_of["3"].day is edited
    qtbot.keyClick(board, Qt.Key.Key_I, CTRL)
    assert not document.verdict.pins.drivers
    document.undo()
    qtbot.mouseClick(small.compare, LEFT)
    settle(qtbot, window)
    assert window.documents.currentWidget().comparison.count("unchanged") >= 1


def test_the_two_boards_scroll_zoom_and_select_together(qtbot, window, view):
    window.compare(lambda: ScheduleComparison(view.document.verdict, fix_all(view.document.verdict).verdict))
    settle(qtbot, window)
    page = window.documents.currentWidget()
    old, new = page.boards
    qtbot.mouseClick(page.differing, LEFT, pos=QPoint(6, page.differing.height() // 2))
    for key in (Qt.Key.Key_Down, Qt.Key.Key_PageDown, Qt.Key.Key_PageDown, Qt.Key.Key_PageDown):
        qtbot.keyClick(old, key)
    new.zoom(3)
    assert old.scene.top == new.scene.top > 0
    assert (old.scene.scale, old.scene.left) == pytest.approx((new.scene.scale, new.scene.left))
    assert old.scene.line_of[old.document.selection.driver] == new.scene.line_of[new.document.selection.driver]
    move = page.comparison.moves[0]
    click_row(qtbot, page.moves, move.load)
    assert old.document.selection.load == new.document.selection.load == move.load
    window.menus.actions["close"].trigger()
    assert window.view is view


def test_advice_becomes_a_scenario_with_one_click(qtbot, window, open_in, tmp_path):
    loads = load("1", "A", "B", 1020, 1142), load("2", "B", "A", 1120, 1244), load("3", "A", "B", 3000, 3100)
    second = day("SW 20, TA 6, TO>B 100, TA 17, F>A 100 2, TA 10, FW 10", "2", 990)
    save_schedule(tmp_path / "tight.xlsx", verdict(night(*loads), day(), second), {})
    view = open_in(tmp_path / "tight.xlsx")
    tab = view.tabs.advice
    click_tab(qtbot, view, "Advice")
    qtbot.waitUntil(lambda: tab.suggestion is not None)
    assert tab.suggestion.what.text() == "Let load 3 arrive 13.2 min later"
    qtbot.mouseClick(tab.look, LEFT)
    accept(qtbot, window, fill(qtbot, window, AdviceDialog, seconds="3"))
    finish(qtbot, window)
    suggestion = view.document.advice.suggestions[-1]
    click_row(qtbot, tab.grid, suggestion.what.text(), 2)
    qtbot.mouseClick(tab.keep, LEFT)
    qtbot.waitUntil(lambda: view.tabs.scenarios.effect is not None)
    assert view.tabs.scenarios.effect.planned.errors == 0
    assert view.tabs.scenarios.effect.scenario.amendments == suggestion.amendments


@pytest.mark.parametrize("is_stacked", [False, True])
def test_a_sweep_is_on_top_of_a_scenario_only_if_that_is_chosen(qtbot, window, small, is_stacked):
    tab = small.tabs.scenarios
    click_tab(qtbot, small, "What if")
    slower = Amendment("travelTime", value=10)
    tab.put("Add a scenario", Scenario("Snow", (slower,)))
    qtbot.waitUntil(lambda: tab.effect is not None)
    qtbot.mouseClick(tab.buttons["sweep"], LEFT)
    dialog = fill(qtbot, window, SweepDialog, value="11:00", last="12:00", step="1:00")
    assert dialog.base.currentText() == "The data as it is"
    if is_stacked:
        qtbot.keyClick(dialog.base, Qt.Key.Key_Down)
    qtbot.mouseClick(dialog.go, LEFT)
    made = small.document.project.scenarios[1:]
    assert [each.amendments[-1].value for each in made] == [11 * HOUR, 12 * HOUR]
    assert [slower in each.amendments for each in made] == [is_stacked] * 2


def names_on(board):
    """The domicile or the driver of each line."""
    return [line if isinstance(line, str) else line.day.driver for line in board.scene.lines]


def test_each_compared_day_stands_under_its_own_domicile(qtbot, window):
    window.compare(with_a_day_that_moved)
    settle(qtbot, window)
    old, new = window.documents.currentWidget().boards
    assert names_on(old) == ["B", "2", "A", "1"]
    assert names_on(new) == ["B", "2", "B", "1"]


def test_a_night_past_the_limits_is_refused_before_a_run_begins(qtbot, window, open_in, tmp_path):
    save_schedule(tmp_path / "many.xlsx", verdict(night(load("1", "A", "B"), homes=[home(least=100_000)]), day()), {})
    open_in(tmp_path / "many.xlsx")
    window.menus.actions["plan"].trigger()
    accept(qtbot, window, fill(qtbot, window, PlanDialog))
    assert window.planning.run is None
    assert "minDr asks for 100,000 drivers" in window.findChild(TableDialog).grid.rows.text(0, 3)
