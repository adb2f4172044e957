"""What a release stored still opens whole, and a program written against it still runs.

Each folder here is named after a released commit. That commit wrote its files, from synthetic data, and
`program.py` recorded `results.json` with it. None of them is ever written again.
"""

import json

import openpyxl
import pytest

import planner_gui
from planner_gui.project import exporting, recovery
from tests.releases import program
from tests.releases.program import COMMANDS, FILES, STORED

RECORDED = json.loads((FILES / "results.json").read_text(encoding="utf-8"))
OF_THE_RUN = ("Summary", "Unplanned", "Results", "Conflicts")  # sheets that only a planner writes


def cells_of(path):
    """By sheet, row and column title, so that a later release may add sheets and columns."""
    cells = {}
    for sheet in openpyxl.load_workbook(path):
        header, *rows = sheet.values
        for number, row in enumerate(rows if sheet.title not in OF_THE_RUN else ()):
            cells |= {(sheet.title, number, title): value for title, value in zip(header, row, strict=True)}
    return {key: value for key, value in cells.items() if value is not None}


def assert_holds_all_of(path, stored):
    now = cells_of(path)
    then = cells_of(stored)
    assert len(then) > 30
    assert {key: now.get(key) for key in then} == then


@pytest.mark.parametrize("name", STORED)
def test_a_stored_workbook_opens_whole(name, tmp_path):
    planner_gui.write(planner_gui.read(FILES / name), tmp_path / name)
    assert_holds_all_of(tmp_path / name, FILES / name)


@pytest.mark.parametrize("name", ["night", "milkrun"])
def test_unsaved_work_is_recovered_whole(name, tmp_path):
    opened, title = recovery.recover(FILES / f"{name}.unsaved")
    exporting.save_copy(tmp_path / title, opened, {})
    assert_holds_all_of(tmp_path / title, FILES / f"{name}-once-saved.xlsx")


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_gives_what_it_gave(command, tmp_path, monkeypatch):
    monkeypatch.setattr("planner_gui.cli.open_window.why_no_window", lambda: "This is a test.")
    result = program.run_command(command, tmp_path)
    assert result["status"] == RECORDED["status"][command]
    assert set(RECORDED["keys"][command].split(" | ")) - program.keys_of(result["json"]) == set()
    if command in RECORDED["facts"]:
        assert program.facts_of(result["json"]) == RECORDED["facts"][command]


def test_the_functions_give_what_they_gave(tmp_path):
    assert set(RECORDED["functions"].split(" | ")) - program.keys_of(program.use_functions(tmp_path)) == set()
