import datetime as dt
import zipfile
from dataclasses import replace
from io import BytesIO

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.worksheet.table import Table

from planner_gui.editing import edits
from planner_gui.files.drivers.write import write_workbook
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.model.clock import HOUR
from planner_gui.model.network import DataSheet, Settings
from planner_gui.model.schedule import Schedule
from planner_gui.project.data_edits import edit_data
from planner_gui.project.opening import open_files
from planner_gui.project.saving import save_in_place, with_edits
from tests.support.carrier_files import as_carrier
from tests.support.edits import edit
from tests.support.nights import H, day, load, night, pattern

LOADS = load("1", "A", "B"), load("2", "A", "B"), load("3", "B", "C")


@pytest.fixture
def kept(tmp_path):
    """A workbook as someone keeps it. Driver 1 has rows 2 to 8, and driver 2 rows 9 to 15."""
    path = tmp_path / "mine.xlsx"
    second = day("SW 20, TA 12, F>B 100 2, TA 16, TO>A 100, TA 5, FW 10", "2")
    write_workbook(path, night(*LOADS), Schedule((day(), second)))
    book = openpyxl.load_workbook(path)
    sheet = book["Schedule"]
    notes = book.create_sheet("My notes")
    sheet["O1"] = "hours"
    sheet["P1"] = "seal"
    sheet["P4"] = "S-77"
    for row in range(2, 16):
        sheet[f"O{row}"] = f"=(F{row}-E{row})/100"
        sheet[f"E{row}"].font = Font(bold=True)
    sheet["G11"].comment = Comment("Ring first", "dispatch")
    sheet.auto_filter.ref = None
    sheet.add_table(Table(displayName="Rows", ref="A1:P15"))
    notes["A1"] = "=SUM(Schedule!O2:O15)"
    notes["A2"] = '=Schedule!E9&"Schedule!E9"'
    chart = BarChart()
    chart.add_data(Reference(sheet, min_col=15, min_row=9, max_col=15, max_row=15))
    notes.add_chart(chart)
    book.save(path)
    return open_files([path])


def test_sheets_columns_formulas_and_formatting_are_kept(kept):
    saved = save_in_place(edit(kept, edits.give, "3", "1"), kept.contents)
    added = len(saved.verdict.day_of["1"].day.activities) - 7
    book = openpyxl.load_workbook(kept.paths[0])
    sheet = book["Schedule"]
    last = 15 + added
    assert added > 0 and saved.verdict.errors == 0 and sheet.max_row == last
    assert all(
        sheet[f"O{row}"].value == f"=(F{row}-E{row})/100" and sheet[f"E{row}"].font.b for row in range(2, last + 1)
    )
    assert [row[1] for row in sheet.values if row[0] == 1] == list(range(1, 8 + added))
    assert sheet["P4"].value == "S-77"
    assert sheet[f"G{11 + added}"].comment.text == "Ring first"
    assert sheet.tables["Rows"].ref == f"A1:P{last}"
    assert [cell.value for cell in book["My notes"]["A"]] == [
        f"=SUM(Schedule!O2:O{last})",
        f'=Schedule!E{9 + added}&"Schedule!E9"',
    ]
    assert f"$O${9 + added}:$O${last}".encode() in zipfile.ZipFile(kept.paths[0]).read("xl/charts/chart1.xml")


def test_parts_that_are_not_touched_keep_their_bytes(kept):
    moved = with_edits(edit(kept, edits.start_at, "1", 1100 * H))
    old, new = (zipfile.ZipFile(BytesIO(each.contents[kept.paths[0]])) for each in (kept, moved))
    assert {name for name in old.namelist() if old.read(name) != new.read(name)} <= {
        "xl/worksheets/sheet1.xml",
        "xl/worksheets/sheet9.xml",  # with the new values of its formulas
        "xl/workbook.xml",
    }
    assert with_edits(kept).contents == kept.contents


def test_a_loads_own_cells_go_with_it_to_another_driver(kept):
    book = openpyxl.load_workbook(BytesIO(with_edits(edit(kept, edits.give, "1", "2")).contents[kept.paths[0]]))
    assert [(row[0], row[7]) for row in book["Schedule"].values if row[15] == "S-77"] == [(2, 1)]


def test_what_cannot_be_kept_is_named_and_nothing_is_written(kept):
    with pytest.raises(CannotKeep, match="a comment in Schedule!G11"):
        save_in_place(edit(kept, edits.remove_driver, "2"), kept.contents)
    assert kept.paths[0].read_bytes() == kept.contents[kept.paths[0]]


def test_data_cells_and_accepted_findings_are_saved(kept):
    state = replace(kept, verdict=edit_data(kept.verdict, DataSheet.REQUIREMENTS, [(2, 4, "1100")]))
    late = next(finding for finding in state.verdict.findings if finding.rule == "window.late")
    saved = save_in_place(edit(state, edits.accept, late, "=agreed"), kept.contents)
    again = open_files(kept.paths).verdict
    assert again.network.loads["1"].larr == 1100 * H and [each.note for each in again.findings] == ["=agreed", None]
    assert openpyxl.load_workbook(kept.paths[0])["Accepted"]["F2"].data_type == "s"
    withdrawn = edit(saved, edits.accept, saved.verdict.findings[0], None)
    assert save_in_place(withdrawn, saved.contents).verdict.accepted == 0


def test_the_carriers_layout_and_clock_are_kept(tmp_path):
    network = night(
        load("1", "A", "B", 2320, 2900), patterns=[pattern(("B1", 50, 200, 25))], settings=Settings(14 * HOUR)
    )
    write_workbook(tmp_path / "data.xlsx", network, None)
    opened = open_files([tmp_path / "data.xlsx", as_carrier(tmp_path / "s.xlsx", network, day(start=2300))])
    assert save_in_place(edit(opened, edits.move_break, "1", "B1", 2410 * H), opened.contents).verdict.errors == 0
    rows = [row[3:] for row in openpyxl.load_workbook(tmp_path / "s.xlsx").active.values]
    assert rows[3:6] == [(2332, 10, "F", 2320, 500, "S"), (10, 35, "B1", 0, 0, "X"), (35, 57, "F", 2320, 500, "S")]
    assert (tmp_path / "data.xlsx").read_bytes() == opened.contents[tmp_path / "data.xlsx"]


def test_time_cells_stay_time_cells(tmp_path):
    write_workbook(tmp_path / "c.xlsx", night(LOADS[0], settings=Settings(clock_cells=True)), Schedule((day(),)))
    opened = open_files([tmp_path / "c.xlsx"])
    save_in_place(edit(opened, edits.start_at, "1", 25 * HOUR), opened.contents)
    assert openpyxl.load_workbook(tmp_path / "c.xlsx")["Schedule"]["E2"].value == dt.timedelta(hours=25)
