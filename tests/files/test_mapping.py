import json
from dataclasses import replace

import pytest
from typer.testing import CliRunner

from planner_gui.cli import app
from planner_gui.model.clock import HOUR, Unit
from planner_gui.project.cell_edits import edit_rows
from planner_gui.project.opening import open_files
from planner_gui.project.saving import with_edits
from tests.support.carrier_files import DUTIES
from tests.support.commands import linehaul
from tests.support.nights import workbook


def run(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments])


@pytest.fixture
def files(tmp_path):
    """A carrier's own schedule, and the mapping that is guessed for it."""
    duties = workbook(tmp_path / "duties.xlsx", Sheet1=DUTIES)
    mapping = tmp_path / "mapping.json"
    assert run("mapping", duties, "-o", mapping).exit_code == 0
    return duties, mapping


def test_a_confident_guess_needs_no_mapping_and_is_reported(files):
    duties, mapping = files
    guessed = run("check", duties, "--json")
    mapped = run("check", duties, "--mapping", mapping, "--json")
    result = json.loads(guessed.stdout)
    assert result == json.loads(mapped.stdout)
    assert result["findings"] == []
    assert '"Duty" as Driver' in guessed.stderr
    assert "day.sign-on-off" in [rule["rule"] for rule in result["skipped"]]


def test_a_mapping_of_format_1_reads_plain_numbers_as_hundredths(tmp_path):
    columns = dict(zip(("origin", "destIn", "start", "end", "code", "ID"), DUTIES[0], strict=True))
    entry = {"sheet": "Schedule", "columns": columns, "codes": {"trip": "F", "idle": "WD"}, "orderByTime": False}
    (tmp_path / "old.json").write_text(json.dumps({"formatVersion": 1, "sheets": [entry]}))
    path = workbook(tmp_path / "duties.xlsx", Sheet1=[DUTIES[0], ["A", "A", 850, 950, "idle", 7]])
    assert open_files([path, tmp_path / "old.json"]).verdict.days[0].start == 8.5 * HOUR


def test_open_questions_are_written_to_be_answered(tmp_path):
    roads = workbook(tmp_path / "roads.xlsx", Sheet1=[["From", "To", "Time", "Miles"], ["A", "B", 120, 60]])
    assert run("mapping", roads, "-o", tmp_path / "m.json").exit_code == 1
    text = (tmp_path / "m.json").read_text()
    assert "minutes" in json.loads(text)["possibleAnswers"]["Arcs.travelTime"]
    (tmp_path / "m.json").write_text(text.replace('"Arcs.travelTime": null', '"Arcs.travelTime": "minutes"'))
    assert open_files([roads, tmp_path / "m.json"]).verdict.network.arcs[0].time == 2 * HOUR


@pytest.mark.parametrize("rows", [[["x", "y"], ["a", "b"]], [["trlrTypeID", "doubleable"], ["van", "N"]]])
def test_a_file_to_start_from_is_always_written(rows, tmp_path):
    assert run("mapping", workbook(tmp_path / "any.xlsx", Sheet1=rows), "-o", tmp_path / "m.json").exit_code < 2
    assert "sheets" in json.loads((tmp_path / "m.json").read_text())


def test_an_edit_is_saved_in_the_users_own_words(files):
    project = open_files(files)
    verdict = edit_rows(project.verdict, [("7", 5, "end", "00:10"), ("7", 2, "code", "F")], Unit.HUNDREDTHS)
    saved = with_edits(replace(project, verdict=verdict)).verdict
    assert saved.errors == 0
    assert saved.schedule.source.rows[2][4] == "service trip"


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
        (": 2,", ": 3,", "newer"),
        (": 2,", ": 2", "not valid JSON"),
    ],
)
def test_a_faulty_mapping_says_why(old, new, cause, files):
    duties, mapping = files
    mapping.write_text(mapping.read_text().replace(old, new))
    result = run("check", duties, "--mapping", mapping)
    assert result.exit_code == 2
    assert cause in result.stderr


def test_a_sheet_that_is_named_as_one_with_none_of_its_columns_is_refused(tmp_path):
    (tmp_path / "T.csv").write_text("a,b\n1,2\n")
    result = linehaul("check", tmp_path / "T.csv", "--answer", "T.sheet=Breaks")
    assert result.exit_code == 2
    assert "T.csv, sheet T, cell A1: This sheet is to be read as Breaks, but has none of its columns" in result.stderr
