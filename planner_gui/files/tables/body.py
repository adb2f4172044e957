"""The rows of a table, without the totals, notes and repeated headers that people keep among them."""

import re
from collections import defaultdict
from collections.abc import Mapping
from enum import Enum

from planner_gui.files.schema import ColumnKind, SheetSchema
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.tables.reader import Remarks
from planner_gui.model.source import column_letters

_TOTAL_ALONE = re.compile(r"(grand )?totals?:?", re.IGNORECASE)
_ANY_TOTAL = re.compile(r"(sub)?tota(ls?|al|le)\b|(sum|summe|gesamt|average)\b|.* total:?$", re.IGNORECASE)


class _Aside(Enum):
    """What a row is that holds no record. The value says it in a notice."""

    REPEATED_HEADER = "a repeated header"
    TOTALS = "totals"
    NOTE = "a note"


def body_of(
    sheet: SheetSchema, grid: CellGrid, header_row: int, columns: Mapping[str, int], remarks: Remarks
) -> tuple[dict[int, list[object]], tuple[int, ...]]:
    """The rows, and the numbers of those that are passed over.

    A row with every needed cell is passed over only if it ends a block of rows and is called "Total".
    """
    header = grid.rows[header_row]
    positions = sorted(columns.values())
    needed = [columns[each.name] for each in sheet.columns if not (each.optional or each.blank or each.as_above)]
    of_text = {columns[each.name] for each in sheet.columns if each.kind is ColumnKind.TEXT and each.name in columns}
    first = positions[0]
    width = positions[-1] + 1
    last_row = next(reversed(grid.rows))
    rows = {}
    skipped: dict[_Aside, list[int]] = defaultdict(list)
    for number, cells in grid.rows.items():
        if number <= header_row:
            continue
        # The very last row, or one with a blank row on either side.
        is_last = number + 1 not in grid.rows and (number - 1 not in grid.rows or number == last_row)
        padded = cells if len(cells) >= width else cells + [""] * (width - len(cells))
        if grid.separator and any(cells[len(header) :]):
            cause = f'This row has more cells than the header. A cell with a "{grid.separator}" needs quotes.'
            remarks.errors.append(grid.problem(cause, f"{column_letters(len(header))}{number}"))
        elif padded[first] == header[first] and all(padded[index] == header[index] for index in positions):
            skipped[_Aside.REPEATED_HEADER].append(number)
        elif not any(str(padded[index]).strip() for index in positions):
            continue
        elif _is_complete(padded, needed, positions) and not (is_last and _is_called_total(padded, first, of_text)):
            rows[number] = cells
        else:
            # Where a row needs few cells, one alone may be a record that is not finished.
            may_be_note = len(needed) > 2 or number - 1 not in grid.rows
            if aside := _aside_of(cells, of_text, may_be_note, is_last):
                skipped[aside].append(number)
            else:
                rows[number] = cells
    _note_skipped(grid, skipped, first, remarks)
    return rows, tuple(number for numbers in skipped.values() for number in numbers)


def _is_complete(cells: list[object], needed: list[int], positions: list[int]) -> bool:
    """Where one cell is all that a row needs, a note would pass for a row, so a second must be filled."""
    has_enough = len(needed) > 1 or len(positions) == 1 or sum(cells[index] != "" for index in positions) > 1
    return has_enough and all(cells[index] != "" for index in needed)


def _is_called_total(cells: list[object], first: int, of_text: set[int]) -> bool:
    """A load may be called TOTAL, but then it has places too."""
    return bool(_TOTAL_ALONE.fullmatch(str(cells[first]))) and all(cells[index] == "" for index in of_text - {first})


def _aside_of(cells: list[object], of_text: set[int], may_be_note: bool, is_last: bool) -> _Aside | None:
    """`of_text` are the positions of the columns of text, which a row of sums leaves blank."""
    texts = (str(cell).strip() for cell in cells)
    filled = {index: text for index, text in enumerate(texts) if text}
    opening = next(iter(filled.values()))
    has_only_figures = len(of_text) > 1 and of_text.isdisjoint(filled)
    if _ANY_TOTAL.match(opening) or (is_last and has_only_figures):
        return _Aside.TOTALS
    if may_be_note and len(filled) == 1 and " " in opening:
        return _Aside.NOTE
    return None


def _note_skipped(grid: CellGrid, skipped: Mapping[_Aside, list[int]], column: int, remarks: Remarks) -> None:
    for aside, numbers in skipped.items():
        if aside is _Aside.REPEATED_HEADER:
            continue
        cause = f"Not read: this row is taken for {aside.value}"
        if len(numbers) > 1:
            cause += f", like {len(numbers) - 1:,} more"
        remarks.notices.append(grid.problem(f"{cause}.", f"{column_letters(column)}{numbers[0]}"))
