"""The old Excel format, by xlrd: unlike calamine, it tells an error cell from a blank."""

from __future__ import annotations

import io
from functools import cache

import xlrd
from openpyxl.styles.numbers import is_timedelta_format

from planner_gui.files.formats.cells import ERRORS, PASSWORD, Budget, RawSheet, Refusal, Unreadable, moment


def read(content: bytes, budget: Budget) -> list[RawSheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=content, logfile=io.StringIO(), formatting_info=True, ragged_rows=True, on_demand=True
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise Refusal(PASSWORD) from None
        raise Refusal("This is not a workbook that can be read. Save it from Excel as .xlsx.") from None

    @cache
    def is_length(style: int) -> bool:
        return bool(is_timedelta_format(book.format_map[book.xf_list[style].format_key].format_str))

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return moment(cell.value, bool(book.datemode), is_length(cell.xf_index))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Unreadable(ERRORS.get(cell.value, "#ERROR"))
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    tabs = []
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        tab = RawSheet(sheet.name, bool(sheet.visibility))
        tab.merged = [(first + 1, end, column) for first, end, column, _ in sheet.merged_cells]
        for row in range(sheet.nrows):
            if sheet.row_values(row).count("") < sheet.row_len(row):
                budget.spend(1, sheet.row_len(row))
                tab.rows[row + 1] = [value(cell) for cell in sheet.row(row)]
        book.unload_sheet(index)
        tabs.append(tab)
    return tabs
