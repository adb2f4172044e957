"""The user's own columns in Pins, Accepted and Scenarios stay with their rows."""

from dataclasses import replace

import openpyxl
import pytest

from planner_gui.editing import edits
from planner_gui.model.clock import HOUR
from planner_gui.model.scenario import Amendment, Scenario
from planner_gui.project.opening import open_files
from planner_gui.project.saving import save_in_place
from planner_gui.reports.export import save_schedule
from tests.support.edits import edit
from tests.support.nights import day, load, night, verdict

LATE = [load(name, "A", "B", larr=1100) for name in "123"]
SCENARIOS = tuple(Scenario(f"{hours} h", (Amendment("maxDay", value=hours * HOUR),)) for hours in (9, 10))


@pytest.fixture
def opened(tmp_path):
    """Drivers 1 and 2 are pinned and their late loads accepted. Each row has the user's remark on it."""
    days = [day(f"SW 20, TA 12, F>B 100 {name}, TA 16, TO>A 100, TA 5, FW 10", name) for name in "123"]
    path = tmp_path / "mine.xlsx"
    save_schedule(path, verdict(night(*LATE), *days), {}, SCENARIOS)
    state = open_files([path])
    for number, driver in enumerate("12"):
        state = edit(state, edits.pin_driver, driver)
        state = edit(state, edits.accept, state.verdict.findings[number], "agreed")
    save_in_place(state, state.contents)
    book = openpyxl.load_workbook(path)
    for name in ("Pins", "Accepted", "Scenarios"):
        column = book[name].max_column + 1
        for row, text in enumerate(["why", "first", "second"], 1):
            book[name].cell(row, column, text)
    book.save(path)
    return open_files([path])


def remarks(state, sheet, key):
    save_in_place(state, state.contents)
    header, *rows = openpyxl.load_workbook(state.paths[0])[sheet].values
    return [(row[header.index(key)], row[header.index("why")]) for row in rows]


def test_a_remark_stays_with_its_pin(opened):
    state = edit(edit(opened, edits.pin_driver, "1"), edits.pin_driver, "3")
    assert remarks(state, "Pins", "ID") == [(2, "second"), (3, None)]


def test_a_remark_stays_with_its_accepted_finding(opened):
    first, _, third = opened.verdict.findings
    state = edit(edit(opened, edits.accept, first, None), edits.accept, third, "agreed")
    assert remarks(state, "Accepted", "ID") == [(2, "second"), (3, None)]


def test_scenarios_that_are_renamed_added_and_deleted(opened):
    added = Scenario("12 h", (Amendment("maxDay", value=12 * HOUR),))
    state = replace(opened, scenarios=(replace(SCENARIOS[1], name="Ten"), added))
    assert remarks(state, "Scenarios", "scenario") == [("Ten", "second"), ("12 h", None)]
    assert open_files(state.paths).scenarios == state.scenarios
