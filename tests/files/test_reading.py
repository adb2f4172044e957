import datetime as dt
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import planner_gui
from planner_gui.files.drivers.write import write_workbook
from planner_gui.files.values import cell_values
from planner_gui.model.clock import HOUR, Unit
from planner_gui.model.network import Settings
from planner_gui.model.schedule import Schedule
from planner_gui.model.wrapping import guess_day_start
from planner_gui.project.opening import open_files
from tests.support.carrier_files import as_carrier
from tests.support.nights import H, change_cells, day, load, night, workbook


@pytest.fixture
def data(tmp_path):
    """Writes a workbook with these loads and no schedule."""

    def write(*loads, **changes):
        write_workbook(tmp_path / "data.xlsx", night(*loads, **changes), None)
        return tmp_path / "data.xlsx"

    return write


def problems(*files):
    """Why these files are refused."""
    with pytest.raises(planner_gui.InputError) as refusal:
        planner_gui.read(*files)
    return refusal.value.problems


@pytest.mark.parametrize(
    ("cell", "unit", "seconds"),
    [
        (2048, Unit.HUNDREDTHS, 73728),
        ("2048", Unit.HUNDREDTHS, 73728),
        (90, Unit.MINUTES, 5400),
        (2029, Unit.HHMM, 73740),
        ("20:29", Unit.HUNDREDTHS, 73740),
        ("8:29 PM", Unit.MINUTES, 73740),
        ("12:05 am", Unit.MINUTES, 300),
        (dt.time(20, 29), Unit.HUNDREDTHS, 73740),
        (dt.timedelta(hours=25.5), Unit.HUNDREDTHS, 91800),
        (dt.datetime(1900, 1, 1, 1, 30), Unit.HUNDREDTHS, 91800),
    ],
)
def test_times(cell, unit, seconds):
    assert cell_values.time(cell, unit) == seconds


@given(
    st.one_of(st.text(), st.floats(), st.integers(-(10**15), 10**15), st.booleans(), st.datetimes(), st.times()),
    st.sampled_from(Unit),
)
def test_any_cell_is_a_time_or_a_clear_error(cell, unit):
    try:
        assert 0 <= cell_values.time(cell, unit) <= cell_values.LATEST_TIME
    except ValueError as error:
        assert str(error)


@given(st.integers(0, 5 * 86400), st.sampled_from(Unit))
def test_every_second_survives_every_unit(seconds, unit):
    assert unit.to_seconds(unit.to_number(seconds)) == seconds


def test_day_start_is_the_latest_hour_inside_the_fewest_windows():
    assert guess_day_start([(20 * HOUR, 6 * HOUR), (15 * HOUR, 22 * HOUR)]) == 15 * HOUR
    assert guess_day_start([(20 * HOUR, 30 * HOUR), (15 * HOUR, 14 * HOUR)]) == 0
    assert guess_day_start([(2 * HOUR, 6 * HOUR)]) == 0


def test_all_problems_come_at_once_each_with_its_cell(data):
    path = data(load("1", "A", "B"), load("2", "A", "B"), load("3", "A", "B", 1000, 1001))
    change_cells(
        path,
        Requirements={"A3": 1},
        Arcs={"C2": "Z", "D3": -5, "E4": "#N/A", "F5": "=1=1"},
        Locations={"H2": "perhaps"},
    )
    found = {(problem.file, problem.sheet, problem.cell): problem.cause for problem in problems(path)}
    for sheet, cell, words in (
        ("Requirements", "A3", "duplicate"),
        ("Requirements", "A4", "even alone"),
        ("Arcs", "C2", "unknown"),
        ("Arcs", "D3", "negative"),
        ("Arcs", "E4", "#N/A"),
        ("Arcs", "F5", "never been calculated"),
        ("Locations", "H2", "neither Y nor N"),
    ):
        assert words in found["data.xlsx", sheet, cell]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "no such file"),
        (b"", "empty"),
        (b"a,b\n1,2", "No sheet has the columns"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_files_that_are_no_workbook(tmp_path, content, words):
    if content is not None:
        (tmp_path / "x.xlsx").write_bytes(content)
    (problem,) = problems(tmp_path / "x.xlsx")
    assert problem.file == "x.xlsx" and words in problem.cause


def test_a_misspelled_column_or_setting_is_pointed_out(data):
    path = change_cells(data(load("1", "A", "B")), Arcs={"D1": "travelTme"})
    problem = problems(path)[0]
    assert problem.cell == "D1"
    assert "travelTime" in problem.cause

    path = change_cells(data(load("1", "A", "B")), Settings={"A6": "curency"})
    report = planner_gui.check(planner_gui.read(path))
    assert "meant to be currency" in report.notices[0].cause


def test_a_newer_format_is_refused(data):
    assert "newer" in problems(change_cells(data(), Settings={"B2": 99}))[0].cause


def test_identifiers_are_text_and_drivers_may_be_interleaved(tmp_path):
    rows = [
        ["code", "end", "start", "destIn", "origin", "actID", "ID"],
        ["FW", 30, 20, 12, "12", 9, "007"],
        ["SW", 9, 0, 5, 5, 1, 7],
        ["SW", 20, 10, "12", 12.0, 2, "007"],
        ["FW", 19, 9, 5, 5, 2, "7"],
    ]
    verdict = open_files([workbook(tmp_path / "s.xlsx", Anything=rows)]).verdict
    assert [each.day.driver for each in verdict.days] == ["007", "7"] and not verdict.findings


@pytest.mark.parametrize("start", range(2150, 2500, 23))
def test_the_carriers_layout_wherever_midnight_falls(tmp_path, data, start):
    loads = load("1", "A", "B", start, start + 300), load("2", "A", "B", start, start + 300)
    settings = Settings(day_start=14 * HOUR)
    trip = day("SW 20, TA 24, F>ROAD 50 1+2, WD 25, F>B 50 1+2, TA 26, TO>A 100, TA 5, FW 10", start=start)
    schedule = as_carrier(tmp_path / "s.xlsx", night(*loads), trip)
    verdict = open_files([schedule, data(*loads, settings=settings)]).verdict
    assert not verdict.findings and verdict.days[0].start == start * H


def test_twins_are_matched_with_the_fewest_errors(tmp_path, data):
    loads = [
        load("1", "A", "B", 900, 1900, "long"),
        load("2", "A", "B", 900, 1900, "short"),
        load("3", "A", "B", 900, 1900, "short"),
    ]
    double = day("SW 20, TA 24, F>B 100 2+3, TA 26, TO>A 100, TA 5, FW 10", "2")
    verdict = open_files([data(*loads), as_carrier(tmp_path / "s.xlsx", night(*loads), double, day())]).verdict
    assert not verdict.findings and verdict.handled["1"][0].driver == "1"


def test_a_relay_and_an_unknown_trailer_without_load_ids(tmp_path, data):
    loads = [load("1", "A", "C", 900, 2300)]
    onward = day("SW 20, TA 6, TO>B 100, TA 17, F>C 100 1, WA 7, TA 16, TO>A 200, TA 5, FW 10", "2", 1100)
    relay = as_carrier(tmp_path / "s.xlsx", night(*loads), day(), onward)
    assert not open_files([data(*loads), relay]).verdict.findings

    stranger = as_carrier(tmp_path / "s.xlsx", night(load("1", "A", "B", 800, 2000)), day())
    findings = open_files([data(*loads), stranger]).verdict.findings
    assert [finding.rule for finding in findings] == ["load.missing", "load.unknown"]


def test_a_schedule_may_use_the_codes_of_locations(tmp_path):
    network = night(load("1", "A", "B"))
    coded = replace(network, locations={**network.locations, "B": replace(network.locations["B"], code="2206")})
    trip = day("SW 20, TA 12, F>2206 100 1, TA 16, TO>A 100, TA 5, FW 10")
    write_workbook(tmp_path / "both.xlsx", coded, Schedule((trip,)))
    assert not open_files([tmp_path / "both.xlsx"]).verdict.findings
