"""What the window says and offers around a save into the user's own file."""

from functools import partial

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from planner_gui.editing import edits
from planner_gui.files.backups import write_over
from planner_gui.files.drivers.write import write_workbook
from planner_gui.model.schedule import Schedule
from planner_gui.ui.backup_dialog import BackupDialog
from planner_gui.ui.common.dialogs import TableDialog
from tests.support.nights import change_cells, day, load, night
from tests.support.window import CTRL, LEFT, settle


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "mine.xlsx"
    second = day("SW 20, TA 12, F>B 100 2, TA 16, TO>A 100, TA 5, FW 10", "2")
    write_workbook(path, night(load("1", "A", "B"), load("2", "A", "B")), Schedule((day(), second)))
    return path


def remove_driver_2_and_save(qtbot, window, view):
    view.document.edit(partial(edits.remove_driver, driver="2"))
    qtbot.keyClick(view.board, Qt.Key.Key_S, CTRL)
    settle(qtbot, window)


def restore_newest(qtbot, window):
    window.menus.actions["restore"].trigger()
    qtbot.mouseClick(window.findChild(BackupDialog).go, LEFT)
    settle(qtbot, window)
    settle(qtbot, window)


def test_the_file_as_it_was_comes_back(qtbot, window, open_in, path):
    before = path.read_bytes()
    view = open_in(path)
    remove_driver_2_and_save(qtbot, window, view)
    assert path.read_bytes() != before
    restore_newest(qtbot, window)
    assert path.read_bytes() == before
    assert [*view.document.verdict.day_of] == ["1", "2"]


def test_a_file_that_no_longer_opens_comes_back_too(qtbot, window, choosing, path):
    write_over(path, b"damaged")
    choosing(path)
    restore_newest(qtbot, window)
    assert [*window.view.document.verdict.day_of] == ["1", "2"]


def test_formulas_that_a_save_broke_are_listed(qtbot, window, open_in, path):
    book = openpyxl.load_workbook(path)
    book.create_sheet("Payroll")["B3"] = "=Schedule!F15"
    book.save(path)
    remove_driver_2_and_save(qtbot, window, open_in(path))
    rows = window.findChild(TableDialog).grid.rows
    assert [rows.text(0, 0), rows.text(0, 1)] == ["Payroll", "B3"]


def test_a_refusal_names_the_cell_and_offers_a_copy(qtbot, window, open_in, path, choosing, monkeypatch):
    before = change_cells(path, Schedule={"Z12": "a rate"}).read_bytes()
    asked = []

    def take_first_choice(_parent, _question, detail, choices):
        asked.append(detail)
        return choices[0]

    monkeypatch.setattr("planner_gui.ui.commands.file.ask", take_first_choice)
    choosing(path.with_name("copy.xlsx"))
    remove_driver_2_and_save(qtbot, window, open_in(path))
    settle(qtbot, window)
    assert "Schedule!Z12" in asked[0]
    assert path.read_bytes() == before
    assert path.with_name("copy.xlsx").exists()


def test_a_suggested_name_is_one_that_windows_allows(window, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda _, title, name, kinds: (name, ""))
    assert window.files.target("Save", "Longest day: 10.5 h / A?", (".xlsx",)).name == "Longest day- 10.5 h - A-.xlsx"
