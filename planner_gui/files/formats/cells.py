"""What all formats give, and the limits that they keep."""

from __future__ import annotations

import datetime as dt
import math
from dataclasses import dataclass, field

MOST_BYTES = 100_000_000
MOST_UNPACKED = 400_000_000
MOST_ROWS = 500_000
MOST_CELLS = 20_000_000  # with the blank ones before each row's last

ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
PASSWORD = "The workbook is protected by a password. Save a copy without one."


class Unreadable(str):
    """A cell with no value to read: Excel's error text, or a formula that was never calculated."""


NOT_CALCULATED = Unreadable("=?")


EXCEL_DAY_ZERO = dt.datetime(1899, 12, 30)


class Formatted(float):
    """A number whose format shows a unit."""

    shown_unit: str

    @classmethod
    def of(cls, number: float, unit: str) -> Formatted:
        cell = cls(number)
        cell.shown_unit = unit
        return cell


class Refusal(Exception):
    """Its text says why the file cannot be read, in the user's words."""

    def __init__(self, cause: str, cell: str | None = None) -> None:
        super().__init__(cause)
        self.cell = cell


class Budget:
    """Counts one file's rows and cells."""

    def __init__(self) -> None:
        self.rows = self.cells = 0

    def spend(self, rows: int = 0, cells: int = 0) -> None:
        self.rows, self.cells = self.rows + rows, self.cells + cells
        if self.rows > MOST_ROWS:
            raise too_large(f"{MOST_ROWS:,} rows")
        if self.cells > MOST_CELLS:
            raise too_large(f"{MOST_CELLS:,} cells")


def too_large(limit: str) -> Refusal:
    return Refusal(f"It has more than {limit}, which is the limit. Save a copy with only the sheets that are needed.")


@dataclass(slots=True)
class RawSheet:
    name: str
    hidden: bool = False
    rows: dict[int, list[object]] = field(default_factory=dict)  # by Excel's row number; a blank cell is ""
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # first row, last row, first column
    notices: list[tuple[str, str]] = field(default_factory=list)  # cell and cause
    separator: str | None = None

    def put(self, row: int, column: int, value: object, budget: Budget) -> None:
        cells = self.rows.setdefault(row, [])
        if column >= len(cells):
            budget.spend(cells=column + 1 - len(cells))
            cells += [""] * (column + 1 - len(cells))
        cells[column] = value


def moment(serial: float, is_1904: bool, is_length: bool) -> object:
    """A number with a date or time format, as calamine gives it."""
    if not math.isfinite(serial) or abs(serial) > 2_900_000:
        return serial
    length = dt.timedelta(milliseconds=round(serial * 86_400_000))
    if is_length or serial < 0:
        return length
    # Excel's calendar has a 29 February 1900.
    origin = dt.datetime(1904, 1, 1) if is_1904 else dt.datetime(1899, 12, 31 if serial < 60 else 30)
    when = origin + length
    return when.time() if not length.days else when.date() if when.time() == dt.time() else when
