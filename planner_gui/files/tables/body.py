"""The rows of a table, without the totals, notes and repeated headers that people keep among them."""

import re
from collections.abc import Mapping

from planner_gui.files.schema import ColumnKind, SheetSchema
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.tables.reader import Remarks
from planner_gui.model.problems import Problem
from planner_gui.model.source import column_letters

_LABEL = re.compile(r"(grand )?totals?:?", re.IGNORECASE)
_TOTAL = re.compile(r"(sub)?tota(ls?|al|le)\b|(sum|summe|gesamt|average)\b|.* total:?$", re.IGNORECASE)


def body_of(
    sheet: SheetSchema, grid: CellGrid, header_row: int, columns: Mapping[str, int], remarks: Remarks
) -> tuple[dict[int, list[object]], tuple[int, ...]]:
    """The rows, and the numbers of those that are passed over. A whole row is that only as a "Total" at the end."""
    header = grid.rows[header_row]
    positions = sorted(columns.values())
    needed = [columns[c.name] for c in sheet.columns if not (c.optional or c.blank or c.as_above)]
    names = {columns[c.name] for c in sheet.columns if c.kind is ColumnKind.TEXT and c.name in columns}
    rows = {}
    skipped = dict[str, list[int]]()
    first = positions[0]
    width = positions[-1] + 1
    for number, cells in grid.rows.items():
        if number <= header_row:
            continue
        is_last = number + 1 not in grid.rows and (number - 1 not in grid.rows or number == next(reversed(grid.rows)))
        full = cells if len(cells) >= width else cells + [""] * (width - len(cells))
        if grid.separator and any(cells[len(header) :]):
            cause = f'This row has more cells than the header. A cell with a "{grid.separator}" needs quotes.'
            remarks.errors.append(Problem(cause, grid.file, grid.name, f"{column_letters(len(header))}{number}"))
        elif full[first] == header[first] and all(full[index] == header[index] for index in positions):
            skipped.setdefault("", []).append(number)
        elif not any(str(full[index]).strip() for index in positions):
            continue
        elif _is_whole(full, needed, positions) and not (is_last and _is_total(full, first, names)):
            rows[number] = cells
        elif what := _aside(cells, names, len(needed) > 2 or number - 1 not in grid.rows, is_last):
            skipped.setdefault(what, []).append(number)
        else:
            rows[number] = cells
    for what, numbers in skipped.items():
        if what:
            cause = f"Not read: this row is taken for {what}"
            if len(numbers) > 1:
                cause += f", like {len(numbers) - 1:,} more"
            remarks.notices.append(Problem(f"{cause}.", grid.file, grid.name, f"{column_letters(first)}{numbers[0]}"))
    return rows, tuple(number for numbers in skipped.values() for number in numbers)


def _is_whole(cells: list[object], needed: list[int], positions: list[int]) -> bool:
    """Where one cell is all that a row needs, a note would pass for a row."""
    has_more = len(needed) > 1 or len(positions) == 1 or sum(cells[index] != "" for index in positions) > 1
    return has_more and all(cells[index] != "" for index in needed)


def _is_total(cells: list[object], first: int, names: set[int]) -> bool:
    """A load may be called TOTAL, but then it has places too."""
    return bool(_LABEL.fullmatch(str(cells[first]))) and all(cells[index] == "" for index in names - {first})


def _aside(cells: list[object], names: set[int], stands_apart: bool, is_last: bool) -> str | None:
    filled = {index: text for index, cell in enumerate(cells) if (text := str(cell).strip())}
    opening = next(iter(filled.values()))
    if _TOTAL.match(opening) or (is_last and len(names) > 1 and not names & filled.keys()):
        return "totals"
    return "a note" if len(filled) == 1 and " " in opening and stands_apart else None
