"""Finds a square table of times or distances, with the same places down and across, and says which it is."""

from itertools import islice
from pathlib import Path

from planner_gui.files.guessing.parameters import SQUARE_TABLE
from planner_gui.files.guessing.samples import Holds, is_empty, look_of, meaning_of
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.values.titles import HEADER_ROWS, distinct_titles, plain
from planner_gui.files.values.units import Quantity, unit_in_title


def header_row(grid: CellGrid) -> int | None:
    """The header of a square table: it names the places that stand at the start of the rows below it."""
    for number, header in islice(grid.rows.items(), HEADER_ROWS):
        below = list(islice(grid.rows_below(number), SQUARE_TABLE.places))
        if len(below) < 2:
            return None
        corner = place_column(grid, number)
        places_across = {plain(title) for title in distinct_titles(header)[corner:] if title}
        if _is_square(places_across, below, corner):
            return number
        num_filled = sum(not is_empty(cell) for cell in below[0])
        if len(places_across) >= max(2, num_filled):
            return None  # this is the header of a list
    return None


def place_column(grid: CellGrid, row: int) -> int:
    """The position of the column that names each row's place: the first that is filled under the header `row`."""
    cells = next(grid.rows_below(row), [])
    return next((index for index, cell in enumerate(cells) if not is_empty(cell)), 0)


def _is_square(places_across: set[str], rows: list[list[object]], corner: int) -> bool:
    places_down = []
    for cells in rows:
        if corner < len(cells):
            (title,) = distinct_titles([cells[corner]])
            places_down.append(plain(title))
    num_shared = sum(place in places_across for place in places_down)
    if num_shared < max(2, SQUARE_TABLE.least_shared * len(places_down)):
        return False
    if len(set(places_down)) < len(places_down):
        return False
    first_rows = rows[: SQUARE_TABLE.rows_without_text]
    inside = (cell for cells in first_rows for cell in cells[corner + 1 : corner + SQUARE_TABLE.places])
    return all(look_of(cell) is not Holds.TEXT for cell in inside)


def possible_kinds(grid: CellGrid, row: int, with_file_name: bool) -> list[SheetSchema]:
    """Times, distances, or both if nothing says which."""
    first_rows = islice(grid.rows_below(row), SQUARE_TABLE.rows_for_times)
    if any(look_of(cell) is Holds.TIMES for cells in first_rows for cell in cells):
        return [layouts.TRAVEL_TIMES]
    for label in labels(grid, row, with_file_name):
        concepts = meaning_of(label).concepts
        says_time = "time" in concepts or "duration" in concepts or unit_in_title(label, Quantity.TIME)
        says_distance = "distance" in concepts or unit_in_title(label, Quantity.DISTANCE)
        if says_time and not says_distance:
            return [layouts.TRAVEL_TIMES]
        if says_distance and not says_time:
            return [layouts.DISTANCES]
    return [layouts.TRAVEL_TIMES, layouts.DISTANCES]


def labels(grid: CellGrid, row: int, with_file_name: bool = True) -> list[str]:
    """What may say the table's unit, the nearest first: its corner, the lines above it, the names of sheet and file."""
    header = grid.rows.get(row, [])
    corner = place_column(grid, row)
    above = [cell for number, cells in islice(grid.rows.items(), HEADER_ROWS) if number < row for cell in cells]
    found = [header[corner]] if corner < len(header) else []
    found += reversed(above)
    found.append(grid.name)
    if with_file_name:
        found.append(Path(grid.file).stem)
    return [label for label in found if isinstance(label, str) and label.strip()]
