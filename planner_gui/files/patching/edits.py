"""What a save is to change in one sheet, whatever the format of its file."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

Cells = dict[int, object]  # by position


class CannotKeep(Exception):
    """Its text names the part of the workbook that a save would damage, and goes on from "It has"."""


class NewRow(NamedTuple):
    """A row that a save adds."""

    like: int  # the row whose look and filled-down formulas it takes
    cells: Cells
    driver: str | None = None
    taken_from: int = 0  # the row that had its load before


class TableExtent(NamedTuple):
    """The cells of a sheet that the program reads."""

    header_row: int = 0
    rows: Collection[int] = ()
    columns: frozenset[int] = frozenset()  # a changed value here changes the schedule or the data
    derived: frozenset[int] = frozenset()  # ours to fill, but no verdict rests on them
    span: range = range(0)  # the table's columns, with the user's further ones; all else stands beside it
    times: tuple[int, ...] = ()  # the columns of a schedule's start and end
    drivers: Mapping[int, str] = {}  # by row, in a schedule


@dataclass(slots=True)
class SheetEdit:
    """Rows are numbered as they were read."""

    cells: dict[int, Cells] = field(default_factory=dict)
    deleted: set[int] = field(default_factory=set)
    inserted: dict[int, list[NewRow]] = field(default_factory=dict)  # after a row
    layout: TableExtent = field(default_factory=TableExtent)
    edited_rows: set[int] = field(default_factory=set)  # of the edited days, whether their cells change or not

    def __bool__(self) -> bool:
        return bool(self.cells or self.deleted or self.inserted)
