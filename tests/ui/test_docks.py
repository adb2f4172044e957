from PySide6.QtCore import QPoint, Qt

from planner_gui.files.drivers.write import write_workbook
from planner_gui.model.schedule import Schedule
from planner_gui.ui.plan.dialog import PlanDialog
from tests.support.nights import H, day
from tests.support.sites import SECOND, under
from tests.support.window import LEFT, click_tab


def test_the_docks_tab_leads_to_the_drivers_and_to_a_scenario(qtbot, open_in, tmp_path):
    write_workbook(tmp_path / "n.xlsx", under("maxDocks:B=1", loads=2), Schedule((day(), day(SECOND, "2", 1005))))
    view = open_in(tmp_path / "n.xlsx")
    click_tab(qtbot, view, "Docks")
    docks = view.tabs.docks
    qtbot.waitUntil(lambda: bool(docks.uses))
    assert (docks.place, docks.uses[0].peak, docks.uses[0].over) == ("B", 2, 11 * H)
    for driver in "121":
        qtbot.mouseClick(docks.viewport(), LEFT, pos=QPoint(round(view.board.scene.x(1140 * H)), 45))
        assert view.document.selection.driver == driver
    qtbot.mouseClick(docks.more, LEFT)
    qtbot.waitUntil(lambda: view.document.scenario_preview is not None)
    assert (view.document.verdict.errors, view.document.scenario_preview.now.errors) == (1, 0)


def test_return_starts_the_plan(qtbot, window, view):
    dialog = PlanDialog(window, window.preferences, view.document.verdict)
    dialog.open()
    with qtbot.waitSignal(dialog.accepted):
        qtbot.keyClick(dialog.seconds, Qt.Key.Key_Return)
