"""Deletes and adds the rows of one worksheet, and writes the edited cells."""

from collections.abc import Iterator
from typing import NamedTuple

from planner_gui.files.patching.blocks import Block, blocks_of, put_back, require_free
from planner_gui.files.patching.cells import Cell, Row, Value, Worksheet
from planner_gui.files.patching.edits import CannotKeep, Cells, NewRow, SheetEdit
from planner_gui.files.patching.filling import Filler, anchored
from planner_gui.files.patching.following import Follower, is_filled_down
from planner_gui.files.patching.references import BROKEN, references_in
from planner_gui.files.patching.row_moves import RowMoves
from planner_gui.files.patching.styles import Styles
from planner_gui.model.source import column_letters

Written = dict[Cell, Value]  # the value that each edited cell is to have
_SAMPLED_ROWS = 50  # for the usual format of a column


class PatchedSheet(NamedTuple):
    """A sheet after its edit. A written cell still has its formula, since that may give the very value."""

    written: Written
    broken: list[Cell]  # those with a formula that referred to a deleted row


def patch_sheet(sheet: Worksheet, edit: SheetEdit, follower: Follower, styles: Styles) -> PatchedSheet:
    """Also for a sheet with no edit of its own, whose formulas follow the others. Raises CannotKeep."""
    return _SheetPatcher(sheet, edit, follower, styles).run()


class _SheetPatcher:
    """Applies one edit to one worksheet."""

    def __init__(self, sheet: Worksheet, edit: SheetEdit, follower: Follower, styles: Styles) -> None:
        self.sheet = sheet
        self.edit = edit
        self.layout = edit.layout
        self.follower = follower
        self.styles = styles
        self.moves = follower.moves_of(sheet.name) or RowMoves(edit)
        self.filler = Filler(sheet, self.moves)
        self.written: Written = {}
        self._new_days: dict[str | None, int] = {}  # the first row of each new driver

    def run(self) -> PatchedSheet:
        sheet = self.sheet
        blocks = blocks_of(sheet, self.follower)
        require_free(sheet, self.edit, blocks)
        self._require_nothing_lost(blocks)
        added = dict(self._new_rows())  # from the formulas as they were read
        broken = self._follow(blocks) if self.follower else []
        for number, cells in self.edit.cells.items():
            self._write(sheet.rows.setdefault(number, Row({}, as_read=number)), cells)
        self._write_merged(blocks)
        kept = {self.moves.position(old): row for old, row in sheet.rows.items() if old not in self.edit.deleted}
        sheet.rows = dict(sorted((kept | added).items()))
        for number, position, cell in sheet.formulas():
            if cell.is_array and self.moves:
                cell.formula_attributes["ref"] = f"{column_letters(position)}{number}"
        if self.edit:
            for block in blocks:
                put_back(sheet, block)
            sheet.is_changed = True
        return PatchedSheet(self.written, broken)

    def _require_nothing_lost(self, blocks: list[Block]) -> None:
        """A deleted row takes only its own cells with it."""
        firsts = {block.first for block in blocks if block.new}
        for number in sorted(self.edit.deleted & self.sheet.rows.keys()):
            own = self.moves.rows_of(self.layout.drivers.get(number))
            does_day_stay = not self.edit.deleted.issuperset(own)
            for position, cell in self.sheet.rows[number].cells.items():
                if cell.is_blank or cell in firsts or is_filled_down(self.sheet, number, position):
                    continue
                where = self.sheet.address(number, position)
                if position not in self.layout.span:
                    raise CannotKeep(f"the cell {where} beside a row that is gone")
                is_ours = position in self.layout.columns | self.layout.derived
                is_a_total = any(len(each.rows) > 1 for each in references_in(cell.formula or ""))
                if is_a_total and does_day_stay and not is_ours:
                    raise CannotKeep(f"a total in {where}, on a row that is gone")

    def _follow(self, blocks: list[Block]) -> list[Cell]:
        """Rewrites the formulas for the rows' new places, and gives the cells whose formulas break."""
        firsts = {block.first for block in blocks if block.new}
        changes: dict[Cell, tuple[str, bool]] = {}
        for number, position, cell in self.sheet.formulas():
            if cell in firsts:
                where = self.sheet.address(number, position)
                formula = self.follower.formula(cell.formula or "", self.sheet.name, where)
                references = references_in(cell.formula or "")
                is_resized = any(self.follower.is_resized(each, self.sheet.name) for each in references)
                changes[cell] = formula, is_resized or formula != cell.formula
            elif number not in self.edit.deleted:
                changes[cell] = self.follower.in_cell(self.sheet, number, position)
        broken = []
        for cell, (formula, has_other_cells) in changes.items():
            if formula.count(BROKEN) > (cell.formula or "").count(BROKEN):
                broken.append(cell)
            self.sheet.is_changed |= formula != cell.formula
            cell.formula = formula
            cell.is_stale = has_other_cells
        return broken

    def _new_rows(self) -> Iterator[tuple[int, Row]]:
        for anchor, rows in self.edit.inserted.items():
            above = self.layout.drivers.get(anchor) if anchor not in self.edit.deleted else None
            for number, new in enumerate(rows, self.moves.first_added(anchor)):
                if new.driver is not None and not self.moves.rows_of(new.driver):
                    self._new_days.setdefault(new.driver, number)
                yield number, self._new_row(new, number, starts_a_day=new.driver not in (None, above))
                above = new.driver

    def _new_row(self, new: NewRow, number: int, starts_a_day: bool) -> Row:
        """With the look of its model, and the formulas that are filled down there."""
        like = self.sheet.rows.get(new.like) or Row({})
        row = Row({name: value for name, value in like.attributes.items() if name not in ("hidden", "collapsed")})
        for position, model in like.cells.items():
            origin = self.filler.model_row(new, position, starts_a_day)
            if origin is None and position not in self.layout.span:
                continue
            cell = row.cell(position)
            if model.style:
                cell.attributes["s"] = str(model.style)
            if origin is not None:
                self._copy_formula(cell, origin, position, number, new.driver)
        ours = self.layout.columns | self.layout.derived
        with_formula = {position for position, _ in row.formulas}
        values = dict.fromkeys(with_formula & self.layout.columns) | new.cells
        users_formulas = with_formula - ours
        written = [position for position in values if position in self.layout.span and position not in users_formulas]
        self._write(row, {position: values[position] for position in written})
        return row

    def _copy_formula(self, cell: Cell, origin: int, position: int, number: int, driver: str | None) -> None:
        model = self.sheet.rows[origin].cells[position]
        where = self.sheet.address(origin, position)
        cell.formula = self.follower.in_copy(model.formula or "", self.sheet.name, where, number - origin)
        if driver in self._new_days and (anchor := self.filler.anchor_of(origin, position)):
            for moved in {self.moves.position(anchor), self.moves.top_of(anchor)}:
                cell.formula = anchored(cell.formula, self.sheet.name, moved, self._new_days[driver])
        cell.formula_attributes = dict(model.formula_attributes)
        cell.is_stale = True
        if "cm" in model.attributes:
            cell.attributes["cm"] = model.attributes["cm"]

    def _write(self, row: Row, cells: Cells) -> None:
        for position, value in cells.items():
            cell = row.cell(position)
            style = self.styles.fitting(value, cell.style, self._styles_in(position))
            if style != cell.style:
                cell.attributes["s"] = str(style)
            self.written[cell] = self.styles.value_of(value)
            cell.store(self.written[cell], self.sheet.prefix)

    def _write_merged(self, blocks: list[Block]) -> None:
        """What is written to all rows of merged cells stands in the first alone."""
        for block in blocks:
            left = block.old.columns[0]
            for cell in (self.sheet.cell(row, left) for row in block.old.rows):
                if cell in self.written and cell is not block.first:
                    self.written[block.first] = self.written.pop(cell)
                    block.first.store(self.written[block.first], self.sheet.prefix)
                    cell.store(None, self.sheet.prefix)

    def _styles_in(self, position: int) -> Iterator[int]:
        first = self.layout.header_row + 1
        cells = (self.sheet.cell(row, position) for row in range(first, first + _SAMPLED_ROWS))
        return (cell.style for cell in cells if cell)
