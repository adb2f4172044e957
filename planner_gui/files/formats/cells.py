"""What all formats give, and the limits that they keep."""

from __future__ import annotations

import datetime as dt
import math
from dataclasses import dataclass, field
from typing import NamedTuple

# The limits of one file or folder.
MOST_BYTES = 100_000_000
MOST_UNPACKED = 400_000_000  # bytes
MOST_ROWS = 500_000
MOST_CELLS = 20_000_000  # with the blank ones before each row's last

# By their codes in the binary formats.
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
PASSWORD = "The workbook is protected by a password. Save a copy without one."

# Excel stores a date as a serial number of days. Its calendar has a 29 February 1900, which never was, so the dates
# before that count from a day later.
EXCEL_DAY_ZERO = dt.datetime(1899, 12, 30)
EARLY_DAY_ZERO = dt.datetime(1899, 12, 31)
DAY_ZERO_OF_1904 = dt.datetime(1904, 1, 1)  # of a workbook in the 1904 date system
_FALSE_LEAP_DAY = 60
_LARGEST_SERIAL = 2_900_000  # Python's calendar ends soon after, with the year 9999
_MILLISECONDS_PER_DAY = 86_400_000


class Unreadable(str):
    """A cell with no value to read: Excel's error text, or a formula that was never calculated."""


NOT_CALCULATED = Unreadable("=?")


class Formatted(float):
    """A number whose format shows a unit."""

    shown_unit: str

    @classmethod
    def of(cls, number: float, unit: str) -> Formatted:
        cell = cls(number)
        cell.shown_unit = unit
        return cell


class Refusal(Exception):
    """A file cannot be read at all. The text says why, in the user's words."""

    def __init__(self, cause: str, cell: str | None = None) -> None:
        super().__init__(cause)
        self.cell = cell


class SizeBudget:
    """Counts one file's rows and cells as they are read, and refuses the file once it passes a limit."""

    def __init__(self) -> None:
        self.rows = 0
        self.cells = 0

    def spend(self, rows: int = 0, cells: int = 0) -> None:
        self.rows += rows
        self.cells += cells
        if self.rows > MOST_ROWS:
            raise too_large(f"{MOST_ROWS:,} rows")
        if self.cells > MOST_CELLS:
            raise too_large(f"{MOST_CELLS:,} cells")


def refuse_if_too_large(rows: int = 0, cells: int = 0) -> None:
    """Tests an estimate ahead of the reading, without counting it against the file's budget."""
    SizeBudget().spend(rows, cells)


def too_large(limit: str) -> Refusal:
    return Refusal(f"It has more than {limit}, which is the limit. Save a copy with only the sheets that are needed.")


class MergedRange(NamedTuple):
    """Cells that are merged into one. Only the first of their columns matters."""

    first_row: int
    last_row: int
    column: int


@dataclass(slots=True)
class RawSheet:
    """The cells of one sheet, as the reader of a format collects them."""

    name: str
    hidden: bool = False
    rows: dict[int, list[object]] = field(default_factory=dict)  # by Excel's row number; a blank cell is ""
    merged: list[MergedRange] = field(default_factory=list)
    notices: list[tuple[str, str]] = field(default_factory=list)  # cell and cause
    separator: str | None = None  # of a CSV file

    def put(self, row: int, column: int, value: object, budget: SizeBudget) -> None:
        cells = self.rows.setdefault(row, [])
        if column >= len(cells):
            lacking = column + 1 - len(cells)
            budget.spend(cells=lacking)
            cells += [""] * lacking
        cells[column] = value


def from_serial(serial: float, is_1904: bool, is_length: bool) -> object:
    """The date, time or length of time that a number with such a format stands for, as calamine gives it."""
    if not math.isfinite(serial) or abs(serial) > _LARGEST_SERIAL:
        return serial
    length = dt.timedelta(milliseconds=round(serial * _MILLISECONDS_PER_DAY))
    if is_length or serial < 0:
        return length
    if is_1904:
        when = DAY_ZERO_OF_1904 + length
    elif serial < _FALSE_LEAP_DAY:
        when = EARLY_DAY_ZERO + length
    else:
        when = EXCEL_DAY_ZERO + length
    if not length.days:
        return when.time()
    return when.date() if when.time() == dt.time() else when
