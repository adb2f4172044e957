"""The old Excel format, by xlrd: unlike calamine, it tells an error cell from a blank."""

from __future__ import annotations

import io
from functools import cache

import xlrd
from openpyxl.styles.numbers import is_timedelta_format

from planner_gui.files.formats.cells import (
    ERRORS,
    PASSWORD,
    MergedRange,
    RawSheet,
    Refusal,
    SizeBudget,
    Unreadable,
    from_serial,
)


def read(content: bytes, budget: SizeBudget) -> list[RawSheet]:
    workbook = _open(content)

    @cache
    def is_length(style: int) -> bool:
        number_format = workbook.format_map[workbook.xf_list[style].format_key]
        return bool(is_timedelta_format(number_format.format_str))

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return from_serial(cell.value, bool(workbook.datemode), is_length(cell.xf_index))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Unreadable(ERRORS.get(cell.value, "#ERROR"))
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    sheets = []
    for index in range(workbook.nsheets):
        stored = workbook.sheet_by_index(index)
        sheet = RawSheet(stored.name, hidden=bool(stored.visibility))
        # xlrd counts rows from 0, and a range stops before its end.
        sheet.merged = [MergedRange(first + 1, end, column) for first, end, column, _ in stored.merged_cells]
        for row in range(stored.nrows):
            width = stored.row_len(row)
            if stored.row_values(row).count("") < width:
                budget.spend(rows=1, cells=width)
                sheet.rows[row + 1] = [value(cell) for cell in stored.row(row)]
        workbook.unload_sheet(index)
        sheets.append(sheet)
    return sheets


def _open(content: bytes) -> xlrd.Book:
    try:
        return xlrd.open_workbook(
            file_contents=content, logfile=io.StringIO(), formatting_info=True, ragged_rows=True, on_demand=True
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):  # xlrd has one type for all its errors
            raise Refusal(PASSWORD) from None
        raise Refusal("This is not a workbook that can be read. Save it from Excel as .xlsx.") from None
