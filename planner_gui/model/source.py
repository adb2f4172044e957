"""Where a sheet's records came from, and the cells as the user wrote them."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from planner_gui.model.assumptions import Assumption
from planner_gui.model.problems import Problem

_STOP_COLUMNS = ("place", "stop", "arrive", "depart", "loadID")  # of a list of stops; a number may follow each
_NUM_LETTERS = 26


def column_letters(index: int) -> str:
    """`A` for 0, and `AA` for 26."""
    letters = ""
    while index >= 0:
        index, digit = divmod(index, _NUM_LETTERS)
        letters = chr(ord("A") + digit) + letters
        index -= 1
    return letters


def column_index(reference: str) -> int:
    """The position from 0 of the column of a cell such as `AB12`, or of its letters alone."""
    index = 0
    for letter in reference.rstrip("0123456789"):
        index = index * _NUM_LETTERS + ord(letter) - ord("A") + 1
    return index - 1


def _is_written_as_legs(column: str) -> bool:
    """Whether what the column holds goes into the times and places of our own rows."""
    return column.endswith("Date") or column.rstrip("0123456789") in _STOP_COLUMNS


@dataclass(frozen=True, slots=True, eq=False)
class SourceSheet:
    """One sheet of a user's file: its cells, which of our columns stands where, and the edits since it was read."""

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
    by_time: bool = False  # a driver's rows are in no order, so they are read by their times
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

    def problem(self, row: int, column: str, cause: str, kind: type[Problem] = Problem) -> Problem:
        cell = f"{column_letters(self.columns.get(column, 0))}{row}"
        return kind(cause, self.file, self.sheet, cell)

    def other_columns(self, known: tuple[str, ...]) -> list[int]:
        """Positions of the titled columns that are not among `known`."""
        taken = {self.columns[name] for name in known if name in self.columns}
        return [index for index, title in enumerate(self.header) if title and index not in taken]

    def further_columns(self, written: Iterable[str], titles: Iterable[str]) -> dict[int, str]:
        """Titles by position, of the columns to copy behind ours. One that would be taken for ours is renamed."""
        covered = (*written, *filter(_is_written_as_legs, self.columns))
        our_titles = {title.casefold() for title in titles}
        further = {}
        for index in self.other_columns(covered):
            title = self.header[index]
            further[index] = f"Your {title}" if title.casefold() in our_titles else title
        return further

    def passing_over(self, rows: Collection[int]) -> "SourceSheet":
        """With these rows skipped: they are not read, but stay in the sheet."""
        kept = {row: cells for row, cells in self.rows.items() if row not in rows}
        return replace(self, rows=kept, skipped=(*self.skipped, *sorted(rows)))

    def edited(self, row: int, index: int, value: object) -> "SourceSheet":
        return self.with_edits({(row, index): value})

    def with_edits(self, edits: Mapping[tuple[int, int], object]) -> "SourceSheet":
        """With new values, by row and position. A row with nothing left in it is gone."""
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
        """What a cell holds, or None if it is blank."""
        cells = self.rows.get(row, ())
        return cells[index] if index < len(cells) and cells[index] != "" else None
