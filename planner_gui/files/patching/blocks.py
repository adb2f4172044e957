"""Merged cells and array formulas: several cells, of which the first holds what all of them show."""

import re
from typing import NamedTuple

from planner_gui.files.patching.cells import Cell, Worksheet
from planner_gui.files.patching.edits import CannotKeep, SheetEdit
from planner_gui.files.patching.following import Follower
from planner_gui.files.patching.references import Reference, references_in
from planner_gui.files.patching.row_moves import Growth

MERGE = re.compile(r"""<(?:\w+:)?mergeCell\s[^>]*?ref=["']([^"']*)[^>]*/>""")
_NOT_WRITTEN = object()  # unlike None, which blanks a cell


class Block(NamedTuple):
    """Merged cells, or those of an array formula, before and after the edit."""

    old: Reference
    new: Reference | None  # None if all its rows are gone
    first: Cell
    is_array: bool

    def holds(self, row: int, position: int) -> bool:
        return row in self.old.rows and position in self.old.columns


def blocks_of(sheet: Worksheet, follower: Follower) -> list[Block]:
    """Raises CannotKeep."""
    blocks = []
    for area in MERGE.findall(sheet.tail):
        old = Reference.of(area)
        new = follower.reference(old, sheet.name, f"{sheet.name}!{old}", Growth.OWN_DRIVERS)
        first = sheet.cell(old.rows[0], old.columns[0]) or Cell()
        blocks.append(Block(old=old, new=new, first=first, is_array=False))
    for row, position, cell in sheet.formulas():
        where = sheet.address(row, position)
        if cell.formula_attributes.get("t") == "dataTable" and follower.moves_of(sheet.name):
            raise CannotKeep(f"a what-if data table in {where}")
        old = Reference.of(cell.formula_attributes.get("ref", "A1"))
        if cell.is_array and len(old.rows) * len(old.columns) > 1:
            new = follower.reference(old, sheet.name, where)
            _require_same_shape(cell, old, new, sheet.name, where, follower)
            blocks.append(Block(old=old, new=new, first=cell, is_array=True))
    return blocks


def _require_same_shape(
    cell: Cell, old: Reference, new: Reference | None, sheet: str, where: str, follower: Follower
) -> None:
    """An array may gain and lose rows only together with the ranges that it is worked out from, row for row."""
    if new is None or not (follower.is_resized(old, sheet) or len(new.rows) != len(old.rows)):
        return
    as_high = [each for each in references_in(cell.formula or "") if len(each.rows) == len(old.rows)]
    if not as_high or any(each.rows != old.rows or each.sheet not in ("", sheet) for each in as_high):
        raise CannotKeep(f"the array formula in {where}")


def require_free(sheet: Worksheet, edit: SheetEdit, blocks: list[Block]) -> None:
    """No cell may be written that shows another's value, and no block may be split."""
    for block in blocks:
        kept = [row for row in block.old.rows if row not in edit.deleted]
        values = [
            edit.cells[row][position]
            for row in kept
            for position in edit.cells.get(row, ())
            if position in block.old.columns
        ]
        if not values:
            continue
        if block.is_array:
            raise CannotKeep(f"the array formula in {sheet.name}!{block.old}")
        first_column = [edit.cells.get(row, {}).get(block.old.columns[0], _NOT_WRITTEN) for row in kept]
        if len(values) != len(kept) or any(value != values[0] for value in first_column):
            raise CannotKeep(f"the merged cells {sheet.name}!{block.old}")


def put_back(sheet: Worksheet, block: Block) -> None:
    """Once the rows have moved: the first cell goes to the block's new top, and new rows in it are blank."""
    if block.new is None:
        return
    top = block.new.rows[0]
    left = block.new.columns[0]
    for number in block.new.rows:
        row = sheet.rows.get(number)
        if row is None:
            continue
        for position in block.new.columns:
            if row.as_read == 0 or row.cells.get(position) is block.first:
                row.cells[position] = Cell({"s": str(row.cell(position).style)})
    if top in sheet.rows:
        sheet.rows[top].cells[left] = block.first
    if block.is_array:
        block.first.formula_attributes["ref"] = str(block.new)
