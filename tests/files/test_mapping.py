import json
from dataclasses import replace

import pytest
from typer.testing import CliRunner

from planner_gui.cell_edits import edit_rows
from planner_gui.cli import app
from planner_gui.model.clock import Unit
from planner_gui.opening import open_files
from planner_gui.storing import with_edits
from tests.nights import workbook

DUTIES = [
    ["From", "To", "Begin", "Finish", "Task", "Duty"],
    ["B", "A", "00:10:00", "00:40:00", "deadhead", 7],
    ["A", "A", "21:00:00", "22:00:00", "Idle", 8],
    ["A", "B", "22:00:00", "23:00:00", "service trip", 7],
    ["B", "B", "23:00:00", "00:05:00", "idle", 7],
]


def run(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments])


@pytest.fixture
def files(tmp_path):
    duties, mapping = workbook(tmp_path / "duties.xlsx", Sheet1=DUTIES), tmp_path / "mapping.json"
    assert run("mapping", duties, "-o", mapping).exit_code == 0
    return duties, mapping


def test_a_guessed_mapping_gets_continuity_checked(files):
    assert run("check", files[0]).exit_code == 2
    result = json.loads(run("check", files[0], "--mapping", files[1], "--json").stdout)
    assert [(f["rule"], f["driver"], f["row"]) for f in result["findings"]] == [("driver.gap", "7", 2)]
    assert "day.sign-on-off" in [rule["rule"] for rule in result["skipped"]]


def test_an_edit_is_saved_in_the_users_own_words(files):
    opened = open_files(files)
    verdict = edit_rows(opened.verdict, [("7", 5, "end", "00:10"), ("7", 2, "code", "F")], Unit.HUNDREDTHS)
    saved = with_edits(replace(opened, verdict=verdict)).verdict
    assert (saved.errors, saved.schedule.source.rows[2][4]) == (0, "service trip")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"origin"', '"orign"', "meant to be origin"),
        ('"To"', '"From"', "used twice"),
        ('"To"', "null", "needs a column for destIn"),
        ('"TO"', '"XX"', "needs one of the codes"),
        ('"deadhead"', '"other"', "cell E2"),
        ('"Begin"', '"Began"', "No sheet has all the columns"),
        ('"sheets"', '"pages"', 'a list "sheets"'),
        (": 1,", ": 2,", "newer"),
        (": 1,", ": 1", "not valid JSON"),
    ],
)
def test_a_faulty_mapping_says_why(old, new, cause, files):
    files[1].write_text(files[1].read_text().replace(old, new))
    result = run("check", files[0], "--mapping", files[1])
    assert result.exit_code == 2 and cause in result.stderr


def test_the_public_bus_plan(shared, tmp_path):
    plan = shared / "public" / "bus_plan" / "plan.xlsx"
    run("mapping", plan, "-o", tmp_path / "bus.json")
    verdict = open_files([plan, tmp_path / "bus.json"]).verdict
    assert (len(verdict.days), verdict.errors, {f.rule for f in verdict.findings}) == (20, 171, {"driver.gap"})
