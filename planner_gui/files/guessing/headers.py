"""Gives titles to a sheet that has none, from the look of its cells."""

from dataclasses import replace
from itertools import islice

from planner_gui.files.guessing.parameters import HEADER
from planner_gui.files.guessing.samples import NO_ROW, Holds, look_of
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.values import cell_values
from planner_gui.model.source import column_letters

_LETTERS = {Holds.TEXT: "t", Holds.NUMBERS: "n", Holds.TIMES: "c"}
_TITLES = {  # by the look of the first cells: text, a number or a clock time
    "tttcc": ("Driver", "From", "To", "Departure", "Arrival"),
    "nttcc": ("Driver", "From", "To", "Departure", "Arrival"),
    "ttcc": ("From", "To", "Available", "Due"),
    "ttn": ("From", "To"),
    "ttc": ("From", "To", "Time"),
    "tnn": ("Place", "Latitude", "Longitude"),
}


def with_titles(grid: CellGrid) -> CellGrid:
    """A sheet has no titles if its first row has numbers or times just where the rows below do."""
    rows = list(islice(grid.rows.values(), HEADER.untitled_rows))
    looks = set(map(_look_of_row, rows))
    if len(rows) < HEADER.untitled_rows or len(looks) > 1:
        return grid
    look = looks.pop()
    first_row = rows[0]
    known = next((titles for start, titles in _TITLES.items() if look.startswith(start)), None)
    if known is None:
        return grid
    if "Latitude" in known and not _are_degrees(first_row[1], first_row[2]):
        return grid
    others = (f"Column {column_letters(index)}" for index in range(len(known), len(first_row)))
    return replace(grid, rows={NO_ROW: [*known, *others], **grid.rows})


def _look_of_row(cells: list[object]) -> str:
    return "".join(_LETTERS.get(look_of(cell), "?") for cell in cells[: HEADER.untitled_columns])


def _are_degrees(first_cell: object, second_cell: object) -> bool:
    latitude = cell_values.plain_number(first_cell) or 0
    longitude = cell_values.plain_number(second_cell) or 0
    has_decimals = latitude % 1 != 0 or longitude % 1 != 0
    return abs(latitude) <= 90 and abs(longitude) <= 180 and has_decimals
