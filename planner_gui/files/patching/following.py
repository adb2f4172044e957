"""Rewrites formulas so that they refer to the same cells after rows were added and deleted."""

from collections.abc import Mapping, Sequence

from planner_gui.files.patching.cells import Worksheet
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.files.patching.references import Corner, Reference, copied, references_in, rewritten
from planner_gui.files.patching.row_moves import Growth, NotCertain, RowMoves


def is_filled_down(sheet: Worksheet, row: int, position: int) -> bool:
    """Whether the cell above or below has the same formula."""
    return any(_is_same_formula(sheet, row, other, position) for other in (row - 1, row + 1))


def _is_same_formula(sheet: Worksheet, row: int, other_row: int, position: int) -> bool:
    cell = sheet.cell(row, position)
    other = sheet.cell(other_row, position)
    return bool(cell and other and cell.formula and other.formula == copied(cell.formula, other_row - row))


def _is_relative(corner: Corner) -> bool:
    return corner.row is not None and not corner.is_row_fixed


class Follower:
    """The moves of all the sheets of a workbook. Each method raises CannotKeep, and names the place `where`."""

    def __init__(self, moves: Mapping[str, RowMoves], sheets: Sequence[str]) -> None:
        self._moves = {name.casefold(): each for name, each in moves.items() if each}
        self._order = [name.casefold() for name in sheets]

    def __bool__(self) -> bool:
        return bool(self._moves)

    def moves_of(self, sheet: str) -> RowMoves | None:
        return self._moves.get(sheet.casefold())

    def reference(self, old: Reference, sheet: str, where: str, growth: Growth = Growth.FORMULA) -> Reference | None:
        """Where the cells are afterwards, or None if all their rows are gone."""
        self._require_one_sheet(old, where)
        moves = self.moves_of(old.sheet or sheet)
        if moves is None or old.first.row is None:
            return old
        if not old.is_range:
            row = moves.row(old.first.row)
            return None if row is None else old.on_rows(row, row)
        runs_along_a_row = len(old.rows) == 1 and len(old.columns) > 1 and growth is not Growth.FORMAT
        try:
            span = moves.span(old.rows, Growth.NONE if runs_along_a_row else growth)
        except NotCertain as doubt:
            raise CannotKeep(f"a range in {where} that {doubt}") from None
        return old.on_rows(*span) if span else None

    def _require_one_sheet(self, reference: Reference, where: str) -> None:
        """A reference through a run of sheets has the same rows on each."""
        ends = reference.sheet.casefold().split(":")
        if len(ends) == 1 or not set(ends) <= set(self._order):
            return
        first, last = sorted(map(self._order.index, ends))
        for moves in filter(None, map(self._moves.get, self._order[first : last + 1])):
            if reference.first.row and not moves.are_rigid(range(1, reference.rows.stop)):
                raise CannotKeep(f"a formula in {where} that adds up the same rows of several sheets")

    def formula(self, text: str, sheet: str, where: str, growth: Growth = Growth.FORMULA) -> str:
        return rewritten(text, lambda old: self._beside_others(old, text, sheet, where, growth))

    def _beside_others(self, old: Reference, text: str, sheet: str, where: str, growth: Growth) -> Reference | None:
        """Two ranges that set each row against the next, as in `A2:A7<>A1:A6`, move as one and stay one row apart."""
        alike = (each for each in references_in(text) if each.sheet == old.sheet and len(each.rows) == len(old.rows))
        shifts = {each.rows.start - old.rows.start for each in alike} if len(old.rows) > 1 else set()
        above = 1 if -1 in shifts else 0  # how far the other range reaches past this one
        below = 1 if 1 in shifts else 0
        if not (above or below):
            return self.reference(old, sheet, where, growth)
        both = self.reference(old.on_rows(old.rows[0] - above, old.rows[-1] + below), sheet, where, growth)
        if both is None or len(both.rows) <= above + below:
            return None
        return old.on_rows(both.rows[0] + above, both.rows[-1] - below)

    def is_resized(self, old: Reference, sheet: str) -> bool:
        """Whether rows come or go within it."""
        moves = self.moves_of(old.sheet or sheet)
        return moves is not None and not moves.are_rigid(old.rows)

    def in_cell(self, sheet: Worksheet, row: int, position: int) -> tuple[str, bool]:
        """The cell's new formula, and whether it now covers other cells."""
        cell = sheet.rows[row].cells[position]
        where = sheet.address(row, position)
        moves = self.moves_of(sheet.name)
        has_other_cells = False

        def change(old: Reference) -> Reference | None:
            nonlocal has_other_cells
            is_here = old.is_on(sheet.name)
            if moves and is_here and old.rows == range(row, row + 1):
                return old.on_rows(moves.position(row), moves.position(row))
            if moves and is_here and self._follows_its_neighbour(sheet, row, position, old, moves):
                near = range(min(row, old.rows[0]), max(row, old.rows[-1]) + 1)
                new = self._kept_relative(old, sheet.name, where, moves.position(row) - row)
                has_other_cells |= not moves.are_rigid(near)
            else:
                is_total_row = moves and is_here and old.rows.stop == row and row not in moves.edit.layout.rows
                growth = Growth.TOTAL if is_total_row else Growth.FORMULA
                new = self._beside_others(old, cell.formula or "", sheet.name, where, growth)
                has_other_cells |= self.is_resized(old, sheet.name)
            has_other_cells |= new is None or len(new.rows) != len(old.rows)
            return new

        return rewritten(cell.formula or "", change), has_other_cells

    def _follows_its_neighbour(
        self, sheet: Worksheet, row: int, position: int, reference: Reference, moves: RowMoves
    ) -> bool:
        """Whether it means "the row above" or "this row", as in a chain of times or a running total."""
        offsets = [(end.row or 0) - row for end in (reference.first, reference.last) if _is_relative(end)]
        if not offsets or max(map(abs, offsets)) > 1 or row not in moves.edit.layout.rows:
            return False
        if not is_filled_down(sheet, row, position):
            return False
        to_neighbours = [offset for offset in offsets if offset != 0]
        for offset in to_neighbours:
            edge = moves.edge_at(row, offset)
            if edge is not None and not _is_same_formula(sheet, row, edge, position):
                return False  # it would reach out of the table, which the row that stood here did not
        driver = moves.drivers.get(row)
        own = moves.rows_of(driver)
        if not own:
            return True
        for offset in to_neighbours:
            edge = own[0] if offset < 0 else own[-1]
            if not moves.has_neighbour(row, offset) and not _is_same_formula(sheet, row, edge, position):
                return False  # it starts afresh with each driver, so it must not reach into another's rows
        return True

    def in_copy(self, text: str, sheet: str, where: str, rows_down: int) -> str:
        """A filled-down formula, for a place so many rows below its old one."""
        return rewritten(text, lambda old: self._kept_relative(old, sheet, where, rows_down))

    def _kept_relative(self, old: Reference, sheet: str, where: str, rows_down: int) -> Reference | None:
        if not (_is_relative(old.first) or _is_relative(old.last)):
            return self.reference(old, sheet, where)
        moves = self.moves_of(old.sheet or sheet)
        top = old.first.copied(rows_down, 0).row or 0
        bottom = old.last.copied(rows_down, 0).row or 0
        if moves and old.first.is_row_fixed:
            top = moves.top_of(top)
        if moves and old.last.is_row_fixed:
            bottom = moves.bottom_of(bottom)
        return old.on_rows(top, bottom)

    def in_rule(self, text: str, sheet: str, where: str, rows: range, new_top: int) -> str:
        """The formula of a format or a validation, which is written for the first of the `rows` that it is on."""
        own = self.moves_of(sheet)

        def change(old: Reference) -> Reference | None:
            relative = [end.row or 0 for end in (old.first, old.last) if _is_relative(end)]
            is_here = old.is_on(sheet)
            if not relative:
                return self.reference(old, sheet, where, Growth.FORMAT)
            if is_here and all(abs(row - rows.start) <= 1 for row in relative):
                return self._kept_relative(old, sheet, where, new_top - rows.start)
            reached = old.on_rows(min(relative), max(relative) + len(rows) - 1)
            if len(rows) > 1 and (self.is_resized(reached, sheet) or (own and not own.are_rigid(rows))):
                raise CannotKeep(f"a format or a validation on {where} that looks at other rows")
            return self.reference(old, sheet, where, Growth.NONE)

        return rewritten(text, change)

    def in_name(self, text: str, where: str, growth: Growth) -> str:
        """A name's relative rows count from wherever it is used, so they stay."""

        def change(old: Reference) -> Reference | None:
            is_relative = _is_relative(old.first) or _is_relative(old.last)
            return old if is_relative else self.reference(old, "", where, growth)

        return rewritten(text, change)
