"""The saves of the shared cases of faults, each with its right result once LibreOffice has calculated it."""

import datetime as dt
import shutil
from dataclasses import replace

import openpyxl
import pytest
from typer.testing import CliRunner

from planner_gui.cli import app
from planner_gui.editing import edits
from planner_gui.editing.changes import apply
from planner_gui.project.opening import open_files
from planner_gui.project.saving import save_in_place
from tests.support.nights import H
from tests.support.office import recalculated, rows_of_drivers

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")
SAVED = (
    "formula-times",
    "range-swallows-new-driver",
    "deleted-row-refs",
    "first-row-replaced",
    "row-2-deleted",
    "added-row-cells",
    "table-ref-then-cell",
    "dates-1904",
    "array-column-refused",
)


def fix(shared, case, out):
    files = sorted((shared / "cases/faults" / case).glob("*.xlsx"))
    return CliRunner().invoke(app, ["fix", *map(str, files), "--keep-layout", "-o", str(out)])


@pytest.fixture(scope="module")
def folder(shared, tmp_path_factory):
    folder = tmp_path_factory.mktemp("faults")
    for case in SAVED:
        assert fix(shared, case, folder / f"{case}.xlsx").exit_code == 0
    recalculated(sorted(folder.glob("*.xlsx")), folder / "calculated")
    return folder


def formulas(folder, case):
    return openpyxl.load_workbook(folder / f"{case}.xlsx")


def results(folder, case):
    return openpyxl.load_workbook(folder / "calculated" / f"{case}.xlsx", data_only=True)


def hours_of(sheet, rows):
    return sum(sheet[f"F{row}"].value - sheet[f"E{row}"].value for row in rows) / 100


def test_each_is_legal_and_the_same_after_recalculation(shared, folder, subtests):
    for case in SAVED:
        with subtests.test(case):
            data = list((shared / "cases/faults" / case).glob("data.xlsx"))
            saved = open_files([*data, folder / f"{case}.xlsx"]).verdict
            calculated = open_files([*data, folder / "calculated" / f"{case}.xlsx"]).verdict
            assert calculated.errors == 0
            assert [each.day.essentials for each in calculated.days] == [each.day.essentials for each in saved.days]


def test_a_drivers_sum_and_merged_cell_leave_out_a_new_driver(folder):
    book = results(folder, "range-swallows-new-driver")
    rows = rows_of_drivers(book["Schedule"])
    assert len(rows) == 3
    assert book["Payroll"]["B3"].value == pytest.approx(2.63)
    assert max(merged.max_row for merged in book["Schedule"].merged_cells.ranges) == rows["2"][-1]


def test_references_to_a_removed_driver_break_and_the_others_follow(folder):
    book = results(folder, "deleted-row-refs")
    assert [book["Payroll"][cell].value for cell in ("B3", "C3", "B5")] == ["#REF!"] * 3
    rows = rows_of_drivers(book["Schedule"])["3"]
    assert book["Payroll"]["B4"].value == pytest.approx(hours_of(book["Schedule"], rows))


def test_a_new_first_row_looks_at_itself(folder):
    assert formulas(folder, "first-row-replaced")["Schedule"]["N2"].value == "=(F2-E2)/100"


def test_an_array_formula_and_a_format_outlive_their_first_row(folder):
    sheet = results(folder, "row-2-deleted")["Schedule"]
    assert sheet["N2"].value == pytest.approx(hours_of(sheet, [2]))
    formats = formulas(folder, "row-2-deleted")["Schedule"].conditional_formatting
    assert any("$G2" in rule.formula[0] for each in formats for rule in each.rules)


def test_added_rows_have_true_dates_and_times(folder):
    book = results(folder, "added-row-cells")
    rows = list(book["Schedule"].iter_rows(min_row=2, values_only=True))
    assert len(rows) > 21
    assert {type(row[13]) for row in rows} == {dt.datetime}
    assert not any(isinstance(row[16], str) for row in rows)
    assert book["Payroll"]["B2"].value == pytest.approx(book["Payroll"]["B1"].value)


def test_a_cell_after_a_tables_name_is_moved(folder):
    assert formulas(folder, "table-ref-then-cell")["Notes"]["A3"].value == "=Duty[[#Totals],[hours]]*Schedule!$M$36"


def test_a_table_beside_the_schedule_is_named_and_nothing_is_written(shared, tmp_path):
    result = fix(shared, "table-beside", tmp_path / "out.xlsx")
    assert result.exit_code == 2
    assert "beside rows that come or go" in result.output
    assert not (tmp_path / "out.xlsx").exists()


def test_pins_keep_their_own_columns(shared, tmp_path):
    path = shutil.copyfile(shared / "cases/faults/pins-own-columns/in.xlsx", tmp_path / "in.xlsx")
    opened = open_files([path])
    moved = apply(opened.verdict, edits.start_at(opened.verdict, "1", 1100 * H))
    save_in_place(replace(opened, verdict=edits.pinned_by_hand(opened.verdict, moved)), opened.contents)
    rows = list(openpyxl.load_workbook(path)["Pins"].values)
    assert rows == [("ID", "loadID", "why"), (2, None, "Union bid run, agreed with HR"), (1, None, None)]


def test_one_accepted_row_leaves_the_second_fault_an_error(shared):
    verdict = open_files([shared / "cases/faults/accepted-hides-another/in.xlsx"]).verdict
    assert [finding.standing for finding in verdict.findings if finding.rule == "arc.too-fast"].count("error") == 1
    assert verdict.accepted == 1
