"""How references move, and what the formulas give that a save works out itself."""

from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula

from planner_gui.files.patching.cells import Worksheet
from planner_gui.files.patching.edits import CannotKeep, NewRow, SheetEdit, TableExtent
from planner_gui.files.patching.following import Follower
from planner_gui.files.patching.row_moves import RowMoves
from planner_gui.files.patching.workbook import patch
from tests.support.office import recalculated

# Driver 1 has rows 2 to 5, and driver 2 rows 6 to 9.
DRIVERS = {row: "1" if row <= 5 else "2" for row in range(2, 10)}
LAYOUT = TableExtent(header_row=1, rows=range(2, 10), columns=frozenset({0, 1}), span=range(3), drivers=DRIVERS)


def moved(formula, deleted=(), inserted=None):
    rows = {row: [NewRow(row, {}, driver) for driver in drivers] for row, drivers in (inserted or {}).items()}
    moves = RowMoves(SheetEdit(deleted=set(deleted), inserted=rows, layout=LAYOUT))
    return Follower({"My sheet": moves}, ["My sheet", "Other"]).formula(formula, "My sheet", "My sheet!Z1")


@pytest.mark.parametrize(
    ("formula", "after"),
    [
        ("A4+$B$6+LOG10(C9)", "A4+$B$8+LOG10(C10)"),
        ("SUM(A2:A5,5:9,A:A,A1:A1048576)", "SUM(A2:A7,5:10,A:A,A1:A1048576)"),
        ("Other!A9+'My sheet'!A9+[1]Other!A9+Rows[Q9]*A9", "Other!A9+'My sheet'!A10+[1]Other!A9+Rows[Q9]*A10"),
        ("'My sheet'!A8&\"A9\"", '#REF!&"A9"'),
    ],
)
def test_references_move_as_in_excel(formula, after):
    assert moved(formula, deleted={8}, inserted={5: "11"}) == after


def test_a_new_driver_joins_the_total_and_no_drivers_range():
    assert moved("SUM(A2:A9)-SUM(A6:A9)", inserted={9: "33"}) == "SUM(A2:A11)-SUM(A6:A9)"


def test_a_range_that_cannot_leave_out_a_new_driver_is_refused():
    with pytest.raises(CannotKeep, match="My sheet!Z1 that is driver 2's"):
        moved("SUM(A6:A20)", inserted={9: "3"})


def test_the_same_rows_of_several_sheets_are_refused():
    with pytest.raises(CannotKeep, match="My sheet!Z1 that adds up"):
        moved("SUM('My sheet:Other'!A9)", deleted={3})


def test_filled_down_formulas_are_read_for_each_row():
    first = '<row r="2"><c r="B2"><f t="shared" ref="B2:B3" si="0">A2&amp;"x"</f></c></row>'
    second = '<row r="3"><c r="B3"><f t="shared" si="0"/><v>1</v></c></row>'
    sheet = Worksheet("Sheet", f"<worksheet><sheetData>{first}{second}</sheetData></worksheet>")
    assert sheet.cell(3, 1).formula == 'A3&"x"'


def small_workbook(**cells):
    book = openpyxl.Workbook()
    book.active.append(["ID", "value", "mine"])
    for row, driver in DRIVERS.items():
        book.active.append([int(driver), 10 * row])
    for cell, value in cells.items():
        book.active[cell] = value
    content = BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    ("cells", "edit", "named"),
    [
        ({"F3": "a rate"}, SheetEdit(deleted={3}), "Sheet!F3"),
        ({"B4": "=B3+10"}, SheetEdit(cells={3: {1: 35}}), "Sheet!B4"),
        ({"B4": "=SQRT(B3)"}, SheetEdit(cells={3: {1: 35}}), "Sheet!B4"),
        ({"B2": ArrayFormula("B2:B9", "=A2:A9*10")}, SheetEdit(cells={3: {1: 35}}), "Sheet!B"),
    ],
)
def test_what_is_not_certain_is_refused_with_its_cell(cells, edit, named):
    edit.layout = LAYOUT
    with pytest.raises(CannotKeep, match=named):
        patch(small_workbook(**cells), {"Sheet": edit})


def saved(cells, edit, layout=LAYOUT):
    edit.layout = layout
    return openpyxl.load_workbook(BytesIO(patch(small_workbook(**cells), {"Sheet": edit}).content)).active


def for_each_driver(formula):
    return {f"C{row}": formula.format(row=row, first=2 if row <= 5 else 6, driver=DRIVERS[row]) for row in DRIVERS}


@pytest.mark.parametrize(
    ("formula", "of_the_new_driver"),
    [
        ("=SUM(B$2:B{row})", "=SUM(B$2:B11)"),
        ("=SUM(B${first}:B{row})", "=SUM(B$10:B11)"),
        ("=B{row}-B${first}", "=B11-B$10"),
        ("=B{row}*Rates!$B${driver}", None),
        ("=Tolls!A{row}", None),
    ],
)
def test_a_new_driver_never_gets_anothers_figures(formula, of_the_new_driver):
    edit = SheetEdit(inserted={9: [NewRow(9, {0: 3, 1: 5}, "3")] * 2})
    assert saved(for_each_driver(formula), edit)["C11"].value == of_the_new_driver


def test_a_running_total_that_loses_its_start_breaks_and_is_listed():
    cells = {"C2": "=B2"} | {f"C{row}": f"=C{row - 1}+B{row}" for row in range(3, 10)}
    result = patch(small_workbook(**cells), {"Sheet": SheetEdit(deleted={2, 3, 4, 5}, layout=LAYOUT)})
    assert result.broken == (("Sheet", "C2"),)


@pytest.mark.parametrize(
    ("formula", "after"),
    [("A2:A9<>A1:A8", "A2:A11<>A1:A10"), ("A3:A9<>A2:A8", "A3:A11<>A2:A10"), ("A2:A9<>A3:A10", "A2:A11<>A3:A12")],
)
def test_ranges_that_are_one_row_apart_stay_so(formula, after):
    assert moved(formula, inserted={9: "33"}) == after


def test_a_range_over_all_drivers_reaches_past_the_last_subtotal():
    """Rows 5 and 9 hold subtotals."""
    layout = LAYOUT._replace(drivers={row: driver for row, driver in DRIVERS.items() if row not in (5, 9)})
    edit = SheetEdit(inserted={9: [NewRow(8, {0: 3}, "3")]})
    sheet = saved({"B9": "=SUBTOTAL(9,B6:B8)", "F1": "=SUBTOTAL(9,B2:B8)"}, edit, layout._replace(times=(2,)))
    assert [sheet["B9"].value, sheet["F1"].value] == ["=SUBTOTAL(9,B6:B8)", "=SUBTOTAL(9,B2:B10)"]


KNOWN = [
    "-2^2+B3*10%",
    "2^3^2-B3/4/2",
    "ROUND(B3/14,1)+ROUND(-2.5,0)+INT(-B3/10)+MOD(-B3,24)+ABS(-B3)",
    "IF(AND(B3>30,NOT(OR(A2=2,C2<>0))),B3,-1)",
    "SUM(B2:B9,1)+MAX(B1:B11)-MIN(B1:B4)+COUNT(A1:B4)",
    "TIME(25,B3,0)*1440",
    "OFFSET(B2,1,0)+INDEX(B1:B9,3)+ROW(B3)+N(B1)",
    "VLOOKUP(B3,B2:B9,1,FALSE)+IFERROR(B3,0)",
    "INDEX(B2:B9,MATCH(2,A:A,0))+MATCH(35,B2:B9,0)",
    'IF("ID"&B3="id35",1,2)+IF("a">B3,10,20)',
]
NOT_KNOWN = ["SQRT(B3)", "B3/0", "B1+B3", "TIME(0,B3/2,0)"]


def test_stored_values_are_those_of_libreoffice_or_are_dropped(tmp_path):
    cells = {f"B{row}": f"={formula}" for row, formula in enumerate([*KNOWN, *NOT_KNOWN], 12)}
    (tmp_path / "kept.xlsx").write_bytes(small_workbook(**cells))
    [kept] = recalculated([tmp_path / "kept.xlsx"], tmp_path / "before")
    content = patch(kept.read_bytes(), {"Sheet": SheetEdit({3: {1: 35}}, layout=LAYOUT)}).content
    assert b'fullCalcOnLoad="1"' in ZipFile(BytesIO(content)).read("xl/workbook.xml")
    kept.write_bytes(content)
    [calculated] = recalculated([kept], tmp_path / "after")

    def values(path):
        sheet = openpyxl.load_workbook(path, data_only=True).active
        return [sheet[cell].value for cell in cells]

    assert values(kept)[: len(KNOWN)] == pytest.approx(values(calculated)[: len(KNOWN)])
    assert values(kept)[len(KNOWN) :] == [None] * len(NOT_KNOWN)
