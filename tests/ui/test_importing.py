import sys
import threading

from planner_gui.ui.import_dialog import ImportDialog
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton

from planner_gui import log
from planner_gui.ui.app import Mishaps
from planner_gui.ui.dialogs import TableDialog
from planner_gui.ui.manual import Manual
from tests.files.test_mapping import DUTIES
from tests.nights import workbook
from tests.ui.conftest import LEFT, settle


def test_a_strange_sheet_is_guessed_previewed_and_remembered(qtbot, window, open_in, tmp_path):
    rows = [*DUTIES, ["A", "A", "22:00", "22:30", "paperwork", 8]]
    assert open_in(workbook(tmp_path / "monday.xlsx", Sheet1=rows)) is None
    dialog = window.findChild(ImportDialog)
    assert dialog.columns["ID"].currentText() == "Duty" and dialog.preview.rows.text(0, 6) == "tractor-only move"
    assert not dialog.go.isEnabled() and "paperwork" in dialog.note.text()
    qtbot.keyClicks(dialog.codes["paperwork"], "Wai")
    qtbot.mouseClick(dialog.go, LEFT)
    settle(qtbot, window)
    assert [finding.rule for finding in window.view.document.verdict.findings] == ["driver.gap"]
    assert [*open_in(workbook(tmp_path / "tuesday.xlsx", Any=DUTIES[:1] + DUTIES[2:3])).board.scene.line_of] == ["8"]


def test_other_codes_under_our_columns_are_offered_the_dialog(qtbot, window, open_in, tmp_path):
    open_in(workbook(tmp_path / "a.xlsx", Schedule=[["origin", "destIn", "start", "end", "code", "ID"], *DUTIES[1:]]))
    buttons = window.findChild(TableDialog).findChildren(QPushButton)
    qtbot.mouseClick(next(button for button in buttons if button.text().startswith("Match")), LEFT)
    qtbot.mouseClick(window.findChild(ImportDialog).go, LEFT)
    settle(qtbot, window)
    assert len(window.view.document.verdict.days) == 2


def test_an_unexpected_error_is_shown_and_logged_and_the_work_stays(qtbot, window, view, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    Mishaps(window).watch()
    threading.Thread(target=lambda: {}["a lost key"]).start()
    qtbot.waitUntil(lambda: window.findChild(TableDialog) is not None)
    assert any(str(log.log_file()) in each.text() for each in window.findChild(TableDialog).findChildren(QLabel))
    assert "KeyError: 'a lost key'" in log.log_file().read_text() and window.view is view


def test_every_page_of_the_manual_opens(qtbot, window):
    window.menus.actions["index"].trigger()
    manual, seen = window.findChild(Manual), set()
    for _ in range(manual.contents.count()):
        seen.add(manual.text.toPlainText())
        qtbot.keyClick(manual.contents, Qt.Key.Key_Down)
    assert len(seen) == manual.contents.count() > 8 and all(seen)
