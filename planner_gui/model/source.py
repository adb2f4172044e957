"""Where a sheet's records came from, and the cells as the user wrote them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from planner_gui.model.problems import Problem


def column_letters(index: int) -> str:
    letters = ""
    while index >= 0:
        index, digit = divmod(index, 26)
        letters = chr(ord("A") + digit) + letters
        index -= 1
    return letters


def column_index(reference: str) -> int:
    """Of a cell such as `AB12`, or of its letters alone."""
    index = 0
    for letter in reference.rstrip("0123456789"):
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


@dataclass(frozen=True, slots=True, eq=False)
class Source:
    file: str
    sheet: str
    header: tuple[str, ...]
    columns: Mapping[str, int]  # declared name to position
    rows: Mapping[int, list[object]]  # by the row number that Excel shows
    path: Path = Path()
    header_row: int = 1
    edits: Mapping[tuple[int, int], object] = field(default_factory=dict)  # by row and position; `rows` has them too
    separator: str | None = None  # of a CSV file
    skipped: tuple[int, ...] = ()  # the rows of totals, notes and repeated headers
    codes: Mapping[str, str] = field(default_factory=dict)  # the user's activity codes, and ours for each
    by_time: bool = False  # a driver's rows are in no order

    @property
    def last_row(self) -> int:
        return max((self.header_row, *self.rows, *self.skipped))

    def problem(self, row: int, column: str, cause: str) -> Problem:
        cell = f"{column_letters(self.columns.get(column, 0))}{row}"
        return Problem(cause, self.file, self.sheet, cell)

    def other_columns(self, known: tuple[str, ...]) -> list[int]:
        """Positions of the titled columns that are not among `known`."""
        taken = {self.columns[name] for name in known if name in self.columns}
        return [index for index, title in enumerate(self.header) if title and index not in taken]

    def edited(self, row: int, index: int, value: object) -> "Source":
        cells = list(self.rows.get(row, ()))
        cells += [""] * (index + 1 - len(cells))
        cells[index] = "" if value is None else value
        rows = {**self.rows, row: cells} if row in self.rows else dict(sorted({**self.rows, row: cells}.items()))
        if all(cell == "" for cell in cells):
            del rows[row]
        return replace(self, rows=rows, edits={**self.edits, (row, index): value})

    def value(self, row: int, index: int) -> object:
        cells = self.rows.get(row, ())
        return cells[index] if index < len(cells) and cells[index] != "" else None
