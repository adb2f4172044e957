"""Generated workbooks and edits: once LibreOffice has calculated the saved file, every cell means what it did."""

import datetime as dt
import random
from contextlib import suppress
from dataclasses import replace
from types import SimpleNamespace

import openpyxl
import pytest
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.table import Table

from planner_gui.editing import edits
from planner_gui.editing.changes import CannotEdit, apply
from planner_gui.files.drivers.write import write_workbook
from planner_gui.model.clock import HOUR
from planner_gui.model.network import Settings
from planner_gui.model.schedule import Schedule
from planner_gui.project.opening import open_files
from planner_gui.project.saving import save_in_place
from tests.support.nights import H, day, load, night
from tests.support.office import recalculated, rows_of_drivers

WORKBOOKS = 60
DATE = dt.datetime(2026, 3, 2)
LOADS = [load(str(number), *ends) for number, ends in enumerate(["AB"] * 4 + ["BC", "CA", "BA"], 1)]
TITLES = {"O": "length", "P": "hours", "Q": "running", "R": "of the day", "S": "day", "T": "tractor", "U": "array"}
CHAINS = {
    "values": None,
    "above": "=F{above}",
    "offset": "=OFFSET(F{row},-1,0)",
    "whole column": "=IF(A{row}=A{above},F{above},N{row})",
}


def write_kept_workbook(path, rng):
    """As someone keeps it, with a random choice of habits. Each driver has seven rows."""
    habits = SimpleNamespace(
        drivers=rng.randint(2, 4),
        chain=rng.choice([*CHAINS]),
        has_clock=rng.random() < 0.5,
        has_table=rng.random() < 0.3,
        has_one_array=rng.random() < 0.5,
    )
    text = "SW 20, TA 12, F>B 100 {}, TA 16, TO>A 100, TA 5, FW 10"
    days = [day(text.format(n), str(n), start=900 + 50 * n) for n in range(1, habits.drivers + 1)]
    write_workbook(path, night(*LOADS, settings=Settings(clock_cells=habits.has_clock)), Schedule(tuple(days)))
    book = openpyxl.load_workbook(path)
    if rng.random() < 0.3:
        book.epoch = CALENDAR_MAC_1904
    _add_columns(book["Schedule"], days, habits)
    _add_payroll(book, habits)
    book.save(path)
    return habits


def _add_columns(sheet, days, habits):
    last = 1 + 7 * habits.drivers
    to_hours, to_time = ("*24", "/1440") if habits.has_clock else ("/100", "*100/60")
    for letter, title in TITLES.items():
        sheet[f"{letter}1"] = title
    for row, activity in enumerate((activity for each in days for activity in each.activities), 2):
        is_first = activity.code == "SW"
        if habits.chain != "values":
            if not is_first or habits.chain == "whole column":
                sheet[f"E{row}"] = CHAINS[habits.chain].format(row=row, above=row - 1)
            sheet[f"F{row}"] = f"=E{row}+O{row}{to_time}"
            sheet[f"O{row}"] = (activity.end - activity.start) / 60
        sheet[f"P{row}"] = f"=(F{row}-E{row}){to_hours}"
        sheet[f"Q{row}"] = f"=N(Q{row - 1})+P{row}" if habits.has_clock else f"=SUM(P$2:P{row})"
        sheet[f"R{row}"] = f"=P{row}" if is_first else f"=R{row - 1}+P{row}"
        sheet[f"S{row}"] = DATE
        if not habits.has_one_array:
            sheet[f"U{row}"] = ArrayFormula(f"U{row}", f"=SUM((F{row}:F{row}-E{row}:E{row}){to_hours})")
        if is_first and not habits.has_table:
            sheet[f"T{row}"] = f"T-{sheet[f'A{row}'].value}"
            sheet.merge_cells(f"T{row}:T{row + 6}")
        if is_first and row > 2:
            sheet.row_breaks.append(Break(row - 1))
    if habits.has_one_array:
        sheet["U2"] = ArrayFormula(f"U2:U{last}", f"=(F2:F{last}-E2:E{last}){to_hours}")
    if habits.has_table:
        sheet.auto_filter.ref = None
        sheet.add_table(Table(displayName="Duty", ref=f"A1:T{last}"))
    sheet.conditional_formatting.add(f"B2:C{last}", FormulaRule(formula=['$G2="TO"'], font=Font(bold=True)))
    sheet[f"X{last + 4}"] = 25


def _add_payroll(book, habits):
    last = 1 + 7 * habits.drivers
    sheet = book.create_sheet("Pay roll")
    book.defined_names["Rate"] = DefinedName("Rate", attr_text=f"Schedule!$X${last + 4}")
    hours = "Duty[hours]" if habits.has_table else f"Schedule!P2:P{last}"
    sheet["A1"] = f"=SUM({hours})*Schedule!$X${last + 4}/Rate"
    sheet["B1"] = f"=SUMPRODUCT((Schedule!S2:S{last}=DATE(2026,3,2))*Schedule!P2:P{last})"
    for driver in range(1, habits.drivers + 1):
        first = 7 * driver - 5
        sheet[f"A{driver + 1}"] = f"=SUM(Schedule!P{first}:P{first + 6})"
        sheet[f"B{driver + 1}"] = f"=Schedule!A{first + 6}"
        sheet[f"C{driver + 1}"] = "go"
        sheet[f"C{driver + 1}"].hyperlink = Hyperlink(f"C{driver + 1}", location=f"Schedule!A{first}")


def edited_at_random(opened, rng):
    verdict = opened.verdict
    for _ in range(rng.randint(1, 4)):
        driver = rng.choice(sorted(verdict.day_of))
        name = rng.choice(LOADS).id
        choices = [
            (edits.give, name, driver),
            (edits.give, name, driver),
            (edits.start_at, driver, rng.randrange(700, 1300) * H),
            (edits.add_driver, "A", name),
        ]
        if name in verdict.handled:
            choices.append((edits.unplan, name))
        if len(verdict.days) > 1:
            choices.append((edits.remove_driver, driver))
        make, *arguments = rng.choice(choices)
        with suppress(CannotEdit):
            verdict = edits.pinned_by_hand(verdict, apply(verdict, make(verdict, *arguments)))
    return replace(opened, verdict=verdict)


@pytest.fixture(scope="module")
def trials(tmp_path_factory):
    folder = tmp_path_factory.mktemp("recalculation")
    rngs = [random.Random(seed) for seed in range(WORKBOOKS)]
    drafts = [folder / f"{seed}.xlsx" for seed in range(WORKBOOKS)]
    habits = [write_kept_workbook(path, rng) for path, rng in zip(drafts, rngs, strict=True)]
    paths = recalculated(drafts, folder / "kept")
    shown = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("planner_gui.files.backups.backups_folder", lambda: folder / "backups")
        for path, rng in zip(paths, rngs, strict=True):
            opened = open_files([path])
            state = edited_at_random(opened, rng)
            save_in_place(state, opened.contents)
            shown.append(state.verdict)
    return list(zip(habits, shown, paths, recalculated(paths, folder / "saved"), strict=True))


def test_the_edits_are_of_every_kind(trials):
    counts = [(habits.drivers, len(shown.days), len(shown.days[0].day.activities)) for habits, shown, *_ in trials]
    assert sum(after > before for before, after, _ in counts) >= 5
    assert sum(after < before for before, after, _ in counts) >= 5
    assert sum(rows > 7 for *_, rows in counts) >= 5
    assert sum("1" not in shown.day_of for _, shown, *_ in trials) >= 2


def test_a_saved_workbook_means_what_it_meant(trials, subtests):
    for habits, shown, saved, calculated in trials:
        with subtests.test(saved.name, habits=habits):
            again = open_files([calculated]).verdict
            assert [each.day.essentials for each in again.days] == [each.day.essentials for each in shown.days]
            book = openpyxl.load_workbook(calculated, data_only=True)
            _check_rows(book["Schedule"], habits, shown)
            _check_payroll(book, habits, shown)
            _check_ranges(openpyxl.load_workbook(saved), habits)
            _check_stored_values(openpyxl.load_workbook(saved, data_only=True), book)


def _hours(shown):
    return {each.day.driver: [(row.end - row.start) / HOUR for row in each.day.activities] for each in shown.days}


def _number(cell):
    """LibreOffice gives a formula the format of its inputs."""
    value = cell.value
    if isinstance(value, dt.timedelta):
        return value / dt.timedelta(days=1)
    return value


def _check_rows(sheet, habits, shown):
    running = 0
    for driver, rows in rows_of_drivers(sheet).items():
        of_the_day = 0
        for row, hours in zip(rows, _hours(shown)[driver], strict=True):
            running += hours
            of_the_day += hours
            found = [_number(sheet[f"{letter}{row}"]) for letter in "PQRU"]
            assert found == pytest.approx([hours, running, of_the_day, hours], abs=1e-6)
            assert sheet[f"S{row}"].value == DATE
            if habits.chain != "values":
                assert sheet[f"O{row}"].value == pytest.approx(60 * hours)
            is_named = row == rows[0] and int(driver) <= habits.drivers and not habits.has_table
            assert sheet[f"T{row}"].value == (f"T-{driver}" if is_named else None)


def _check_payroll(book, habits, shown):
    sheet = book["Pay roll"]
    hours = {driver: sum(each) for driver, each in _hours(shown).items()}
    assert [_number(sheet["A1"]), _number(sheet["B1"])] == pytest.approx([sum(hours.values())] * 2)
    for driver in range(1, habits.drivers + 1):
        found = [_number(sheet[f"{letter}{driver + 1}"]) for letter in "AB"]
        assert found == (pytest.approx([hours[str(driver)], driver]) if str(driver) in hours else ["#REF!"] * 2)


def _check_ranges(book, habits):
    sheet = book["Schedule"]
    rows = rows_of_drivers(sheet)
    last = max(max(own) for own in rows.values())
    old = {driver: own for driver, own in rows.items() if int(driver) <= habits.drivers}
    formats = {str(each.sqref): each.rules[0].formula for each in sheet.conditional_formatting}
    assert formats[f"B2:C{last}"] == ['$G2="TO"']
    assert {each.id for each in sheet.row_breaks.brk} <= {1, *(max(own) for own in rows.values())}
    if habits.has_table:
        assert sheet.tables["Duty"].ref == f"A1:T{last}"
    else:
        assert {str(each) for each in sheet.merged_cells.ranges} == {f"T{own[0]}:T{own[-1]}" for own in old.values()}
    for driver, own in old.items():
        assert book["Pay roll"][f"C{int(driver) + 1}"].hyperlink.location == f"Schedule!A{own[0]}"
    if habits.chain != "values":
        assert all(str(sheet[f"F{row}"].value).startswith("=") for own in rows.values() for row in own)


def _check_stored_values(saved, calculated):
    """Those that we left in the file, for a viewer that does not calculate."""
    for name in ("Schedule", "Pay roll"):
        for cell in (cell for row in saved[name].iter_rows() for cell in row if cell.value is not None):
            is_in_an_array = cell.column_letter == "U"
            value = _number(cell)
            if isinstance(value, int | float) and not is_in_an_array:
                assert value == pytest.approx(_number(calculated[name][cell.coordinate]), abs=1e-6), cell
