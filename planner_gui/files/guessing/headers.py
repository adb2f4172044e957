"""Gives titles to a sheet that has none, from the look of its cells."""

from dataclasses import replace

from planner_gui.files.guessing.samples import Holds, look_of
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.values import cell_values
from planner_gui.model.source import column_letters

NO_ROW = 0  # where the titles are put, above the first row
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
    """A sheet has none if its first row has numbers or times just where the rows below do."""
    numbers = list(grid.rows)[:3]
    looks = {"".join(_LETTERS.get(look_of(cell), "?") for cell in grid.rows[number][:40]) for number in numbers}
    if len(numbers) < 3 or len(looks) > 1:
        return grid
    look = looks.pop()
    first = grid.rows[numbers[0]]
    known = next((titles for start, titles in _TITLES.items() if look.startswith(start)), None)
    if known is None or ("Latitude" in known and not _are_degrees(first[1], first[2])):
        return grid
    others = (f"Column {column_letters(index)}" for index in range(len(known), len(first)))
    return replace(grid, rows={NO_ROW: [*known, *others], **grid.rows})


def _are_degrees(latitude: object, longitude: object) -> bool:
    numbers = cell_values.plain_number(latitude) or 0, cell_values.plain_number(longitude) or 0
    return abs(numbers[0]) <= 90 and abs(numbers[1]) <= 180 and not all(number % 1 == 0 for number in numbers)
