"""Where a sheet's records came from, and the cells as the user wrote them."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from planner_gui.model.assumptions import Assumption
from planner_gui.model.problems import Problem

_OF_STOPS = ("place", "stop", "arrive", "depart", "loadID")  # what these columns hold is written as legs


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
class SourceSheet:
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
    layout: str | None = None  # the name of the carrier's layout that it has; None where it has all our columns
    counts_hundredths: bool = True  # plain numbers are hundredths, unless something says otherwise
    answers: Mapping[str, str] = field(default_factory=dict)  # units and the like, by our name in lower case
    assumed: tuple[Assumption, ...] = ()
    is_added: bool = False  # no file holds this sheet yet, so all its cells are edits

    def title(self, column: str) -> str:
        """The user's own title for one of our columns."""
        return self.header[self.columns[column]] if column in self.columns else column

    @property
    def has_our_codes(self) -> bool:
        return all(theirs.upper() == ours for theirs, ours in self.codes.items())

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

    def further_columns(self, written: Iterable[str], titles: Iterable[str]) -> dict[int, str]:
        """Titles by position, of the columns to copy behind ours. One that would be taken for ours is renamed."""
        of_legs = (name for name in self.columns if name.endswith("Date") or name.rstrip("0123456789") in _OF_STOPS)
        taken = {title.casefold() for title in titles}
        further = {index: self.header[index] for index in self.other_columns((*written, *of_legs))}
        return {index: f"Your {title}" if title.casefold() in taken else title for index, title in further.items()}

    def passing_over(self, rows: Collection[int]) -> "SourceSheet":
        """They are not read, and stay in the sheet."""
        kept = {row: cells for row, cells in self.rows.items() if row not in rows}
        return replace(self, rows=kept, skipped=(*self.skipped, *sorted(rows)))

    def edited(self, row: int, index: int, value: object) -> "SourceSheet":
        return self.with_edits({(row, index): value})

    def with_edits(self, edits: Mapping[tuple[int, int], object]) -> "SourceSheet":
        """By row and position. A row with nothing left in it is gone."""
        rows = dict(self.rows)
        for (row, index), value in edits.items():
            if row == self.header_row:
                continue
            cells = list(rows.get(row, ()))
            cells += [""] * (index + 1 - len(cells))
            cells[index] = "" if value is None else value
            rows[row] = cells
            if all(cell == "" for cell in cells):
                del rows[row]
        return replace(self, rows=dict(sorted(rows.items())), edits={**self.edits, **edits})

    def is_typed_in(self, row: int) -> bool:
        """Whether all that the row holds was entered since the file was read."""
        return all(cell == "" or (row, index) in self.edits for index, cell in enumerate(self.rows[row]))

    def value(self, row: int, index: int) -> object:
        cells = self.rows.get(row, ())
        return cells[index] if index < len(cells) and cells[index] != "" else None
