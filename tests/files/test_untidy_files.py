import datetime as dt
import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from planner_gui.files.drivers.write import write_workbook
from planner_gui.files.formats import cells
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.files.tables import grids
from planner_gui.files.values import cell_values
from planner_gui.model.clock import Unit
from planner_gui.model.network import DataSheet
from planner_gui.model.problems import InputError
from planner_gui.model.schedule import Schedule
from planner_gui.project.data_edits import edit_data
from planner_gui.project.opening import open_files
from planner_gui.project.saving import with_edits
from tests.support import formats
from tests.support.nights import H, change_cells, day, load, night, workbook

WRITERS = [formats.xlsx, formats.xls, formats.xlsb, formats.ods, formats.folder]
SECOND_DAY = "SW 20, TA 12, F>B 100 2, TA 16, TO>A 100, TA 5, FW 10"


@pytest.fixture
def clean(tmp_path):
    """A workbook as we write it, with two loads and two drivers."""
    network = night(load("1", "A", "B", 900, 1525), load("2", "A", "B", 1000, 1800))
    places = network.locations | {"B": replace(network.locations["B"], name="Köln Süd", lat=50.9375)}
    schedule = Schedule((day(), day(SECOND_DAY, "2")))
    write_workbook(tmp_path / "clean.xlsx", replace(network, locations=places), schedule)
    return tmp_path / "clean.xlsx"


@pytest.fixture
def sheets(clean):
    return formats.sheets_of(clean)


def gist(*paths):
    """What is read from the files, without the numbers of the rows that it stands in."""
    verdict = open_files(paths).verdict
    network = verdict.network
    parts = network.locations, network.arcs, network.loads, network.domiciles, network.costs
    return re.sub(r"row=\d+", "", repr((parts, [each.day for each in verdict.days], verdict.total, verdict.errors)))


def refusal(*paths):
    with pytest.raises(InputError) as error:
        open_files(paths)
    return error.value.problems[0]


def notices(path):
    return " ".join(map(str, open_files([path]).notices))


@pytest.mark.parametrize("write", WRITERS)
def test_every_format_gives_the_same_night_whatever_its_name(write, clean, sheets, tmp_path):
    sheets["Requirements"][1][3:5] = dt.time(9), dt.time(15, 15)
    assert gist(write(tmp_path / "night.dat", sheets)) == gist(clean)


@pytest.mark.parametrize("write", WRITERS)
def test_an_error_cell_is_never_a_blank(write, sheets, tmp_path):
    sheets["Arcs"][2][5] = formats.ERROR
    problem = refusal(write(tmp_path / "night.dat", sheets))
    assert problem.cell == "F3"
    assert "#DIV/0!" in problem.cause


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_csv_in_any_encoding_and_separator(encoding, separator, clean, sheets, tmp_path):
    folder = formats.folder(tmp_path / "night", sheets, encoding, separator)
    files = sorted(folder.iterdir())
    assert gist(folder) == gist(*files) == gist(clean)


def test_titles_totals_notes_and_blank_rows_are_passed_over(clean, sheets, tmp_path):
    for name, (header, first, *rest) in sheets.items():
        rows = [["Week 12"], [], [title.upper() for title in header], first, [], *rest]
        if name not in ("Costs", "Settings"):
            rows += [[], ["Total", 12], [], ["Source: the night office"]]
        from_column_c = [[None, None, *row] for row in rows]
        sheets[name] = [[], *from_column_c]
    header = sheets["Schedule"][3]
    sheets["Schedule"].insert(13, header)
    path = workbook(tmp_path / "night.xlsx", **sheets, Phones=[["Name", "Number"], ["Office", 12]])
    assert gist(path) == gist(clean)
    assert "taken for totals" in notices(path) and "taken for a note" in notices(path)


def test_a_row_that_is_merely_incomplete_is_an_error(sheets, tmp_path):
    sheets["Requirements"].append([3])
    assert refusal(workbook(tmp_path / "night.xlsx", **sheets)).cell == "B4"


def test_a_new_row_goes_below_the_totals(sheets, tmp_path):
    sheets["Trailers"].append(["Total"])
    project = open_files([workbook(tmp_path / "night.xlsx", **sheets)])
    verdict = edit_data(project.verdict, DataSheet.TRAILERS, [(4, 0, "tank"), (4, 1, "N")])
    source = with_edits(replace(project, verdict=verdict)).verdict.network.sources[DataSheet.TRAILERS]
    assert (source.skipped, source.rows[5][0]) == ((4,), "tank")


@pytest.mark.parametrize("mark", [None, '"', "merged"])
def test_driver_ids_that_mean_as_above(mark, clean, sheets, tmp_path):
    header, *rows = sheets["Schedule"]
    for row in rows:
        if row[header.index("code")] != "SW":
            row[header.index("ID")] = None if mark == "merged" else mark
    path = workbook(tmp_path / "night.xlsx", **sheets)
    if mark == "merged":
        book = openpyxl.load_workbook(path)
        book["Schedule"].merge_cells("A2:A8")
        book.save(path)
    assert gist(path) == gist(clean)
    assert refusal(change_cells(path, Schedule={"A9": None})).cell == "A9"


def test_a_hidden_copy_loses_to_the_sheet_that_is_seen(clean, sheets, tmp_path):
    schedule = sheets.pop("Schedule")
    data = workbook(tmp_path / "data.xlsx", Old=schedule[:3], **sheets)
    book = openpyxl.load_workbook(data)
    book["Old"].sheet_state = "hidden"
    book.save(data)
    assert gist(data, workbook(tmp_path / "schedule.xlsx", Schedule=schedule)) == gist(clean)


@pytest.mark.parametrize(
    ("written", "value"),
    [("12,5", 12.5), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1\xa0234", 1234), ("1'234.5", 1234.5),
     ("$1,234,567", 1234567), ("12,50 €", 12.5), ("−3", -3), ("(4.5)", -4.5), ("0,125", 0.125), ("１２", 12)],
)  # fmt: skip
def test_numbers_as_text(written, value):
    assert cell_values.number(written) == value


@pytest.mark.parametrize("written", ["1,234", "1,2,3", "12 5", "1.2.3", "--3", "about 5", "inf", "1e999"])
def test_what_is_no_certain_number(written):
    with pytest.raises(ValueError, match=r"could be|not a number|too large"):
        cell_values.number(written)


@pytest.mark.parametrize(("other", "miles"), [("60,5", 1.234), ("60.5", 1234), (60, None)])
def test_a_comma_is_read_as_the_rest_of_the_column_uses_it(other, miles, clean):
    change_cells(clean, Arcs={"E2": "1,234", "E3": other})
    if miles:
        assert open_files([clean]).verdict.network.arcs[0].miles == miles
    else:
        problem = refusal(clean)
        assert problem.cell == "E2"
        assert "could be 1.234 or 1234" in problem.cause


@pytest.mark.parametrize(
    "written",
    ["20:30", "20:30:00.000", "8:30 PM", "8:30pm", "8.30 p.m.", "830p", "2030 hrs", "20h30", "20.30 Uhr", "PT20H30M",
     "20 h 30 min", "20,5 h", "2050", "2026-03-31 20:30", "2026-03-31T20:30:00Z", "31/03/2026 20:30", "31.03.26 20:30",
     "3/31/2026 8:30 PM", "31-Mar-2026 20:30", "Tue, March 31, 2026 8:30 pm", dt.datetime(2026, 3, 31, 20, 30)],
)  # fmt: skip
def test_ways_to_write_half_past_eight(written):
    assert cell_values.time(written, Unit.HUNDREDTHS, dt.date(2026, 3, 31)) == 2050 * H


@pytest.mark.parametrize(
    "written",
    ["26:30", "02:30 +1", "2:30 AM (+1)", "1 day, 2:30:00", "1.02:30:00", "2:30 next day",
     dt.datetime(1900, 1, 1, 2, 30), dt.datetime(1904, 1, 2, 2, 30), dt.timedelta(hours=26.5),
     "1900-01-01 02:30:00"],
)  # fmt: skip
def test_ways_to_write_the_next_morning(written):
    assert cell_values.time(written, Unit.MINUTES) == 2650 * H


@pytest.mark.parametrize("epoch", [openpyxl.utils.datetime.WINDOWS_EPOCH, openpyxl.utils.datetime.MAC_EPOCH])
@pytest.mark.parametrize("form", [None, "%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p"])
def test_dates_say_the_day_without_a_setting(form, epoch, clean):
    book = openpyxl.load_workbook(clean)
    book.epoch = epoch
    for cell, hours in {"D2": 9, "E2": 15.25, "D3": 10, "E3": 42}.items():
        when = dt.datetime(2026, 2, 1) + dt.timedelta(hours=hours)
        book["Requirements"][cell] = when.strftime(form) if form else when
    book.save(clean)
    network = open_files([clean]).verdict.network
    assert network.settings.date == "2026-02-01"
    assert network.loads["2"].eavl == 1000 * H
    assert network.loads["2"].larr == 4200 * H
    assert "1 February 2026" in notices(clean)


@pytest.mark.parametrize(("step", "doubted"), [(107, True), (109, False)])
def test_times_that_look_like_hours_and_minutes_get_a_notice(step, doubted, sheets, tmp_path):
    sheets["Requirements"] += [[n + 3, "A", "B", 100 + n * step, 2400, "N", None, "short"] for n in range(9)]
    assert ("set timeUnit to hhmm" in notices(workbook(tmp_path / "night.xlsx", **sheets))) == doubted


def test_a_unit_in_a_title_goes_before_the_workbooks(clean):
    assert open_files([change_cells(clean, Arcs={"D1": "travelTime (min)"})]).verdict.network.arcs[0].time == 6000


def test_a_csv_row_with_too_many_cells_is_refused(tmp_path):
    (tmp_path / "arcs.csv").write_text("arcID,ptA,ptB,travelTime,miles\n1,A,B,100,12,5\n")
    assert refusal(tmp_path / "arcs.csv").cell == "F2"


def test_other_formats_are_never_written_over(sheets, tmp_path):
    project = open_files([formats.ods(tmp_path / "night.ods", sheets)])
    with pytest.raises(CannotKeep, match="format"):
        with_edits(replace(project, verdict=edit_data(project.verdict, DataSheet.ARCS, [(2, 4, "51")])))


@pytest.mark.parametrize("write", WRITERS)
def test_the_limit_on_rows(write, tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "MOST_ROWS", 40)
    rows = [["trlrTypeID", "doubleable"], *([f"T{n}", "Y"] for n in range(40))]
    assert len(open_files([write(tmp_path / "at", {"Trailers": rows[:40]})]).verdict.network.trailers) == 39
    assert "more than 40 rows" in refusal(write(tmp_path / "past", {"Trailers": rows})).cause


def test_the_limits_on_size(clean, monkeypatch):
    unpacked = sum(part.file_size for part in zipfile.ZipFile(clean).infolist())
    for name, size in (("MOST_BYTES", clean.stat().st_size), ("MOST_UNPACKED", unpacked)):
        monkeypatch.setattr(grids, name, size - 1)
        assert "the limit" in refusal(clean).cause
        monkeypatch.setattr(grids, name, size)
        assert open_files([clean]).verdict.errors == 0


def test_a_stray_cell_in_the_last_row_and_column(clean):
    before = gist(clean)
    assert gist(change_cells(clean, Arcs={"XFD1048576": "x"})) == before
    assert grids.read_grids(clean, clean.read_bytes())[2].rows[1048576][16383] == "x"


CELLS = st.one_of(
    st.text(max_size=12),
    st.text("0123456789:.,-+/ hmdapTPe()$", max_size=22),
    st.floats(),
    st.booleans(),
    st.dates(),
    st.datetimes(),
    st.times(),
    st.timedeltas(),
    st.sampled_from([cells.NOT_CALCULATED, cells.Unreadable("#REF!")]),
)


@given(st.lists(CELLS, min_size=20, max_size=20), st.sampled_from(list(Unit)))
def test_any_cell_is_a_value_or_a_cause(row, unit):
    for cell in row:
        try:
            seconds = cell_values.time(cell, unit, dt.date(2026, 3, 31))
        except ValueError as error:
            assert re.search("is not|could be|too large|negative|a year|before day 1|formula|error", str(error))
        else:
            assert type(seconds) is int and 0 <= seconds <= cell_values.LATEST_TIME


@given(changes=st.lists(st.tuples(st.integers(0, 999), st.integers(0, 999), st.integers(0, 999), CELLS), max_size=4))
def test_any_sheet_is_a_verdict_or_a_problem_with_its_place(changes, clean):
    found = grids.read_grids(clean, clean.read_bytes())
    for sheet, row, column, cell in changes:
        rows = [*found[sheet % len(found)].rows.values()]
        rows[row % len(rows)][column % len(rows[0])] = cell
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("planner_gui.files.drivers.read.read_grids", lambda *_: found)
        try:
            assert open_files([clean]).verdict.total.cost >= 0
        except InputError as error:
            assert all(problem.file and problem.sheet and problem.cause for problem in error.problems)


@given(cut=st.integers(0, 9000), junk=st.binary(max_size=30))
def test_a_damaged_file_is_read_or_refused(cut, junk, clean):
    content = clean.read_bytes()
    try:
        assert grids.read_grids(clean, content[:cut] + junk + content[cut + len(junk) :]) is not None
    except InputError as error:
        assert error.problems[0].file == "clean.xlsx"


def test_public_spreadsheets_agree_with_calamine(shared):
    files = (shared / "public" / "spreadsheets").rglob("*")
    paths = [path for path in files if path.suffix in (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")]
    assert len(paths) > 50
    for path in paths:
        if "pass_protected" in path.name:
            assert "password" in refusal(path).cause
        elif path.name not in ("covered.ods", "date.ods"):
            assert_agrees_with_calamine(path)


def assert_agrees_with_calamine(path):
    book = CalamineWorkbook.from_path(path)
    for grid in grids.read_grids(path, path.read_bytes()):
        rows = book.get_sheet_by_name(grid.name).to_python(skip_empty_area=False)
        for number, row in enumerate(rows, 1):
            for column, cell in enumerate(row):
                assert cell in ("", "PT255H10M10S") or grid.rows[number][column] == cell, (path, number, column)
