"""Which formulas an added row takes over from its neighbours."""

from planner_gui.files.patching.cells import Worksheet
from planner_gui.files.patching.edits import NewRow
from planner_gui.files.patching.following import is_filled_down
from planner_gui.files.patching.references import Corner, Reference, copied, references_in, rewritten
from planner_gui.files.patching.row_moves import RowMoves


class Filler:
    """A formula is taken over only where it is sure to mean the same. Otherwise the cell stays blank, as in Excel."""

    def __init__(self, sheet: Worksheet, moves: RowMoves) -> None:
        self._sheet = sheet
        self._moves = moves
        self._is_shared: dict[tuple[int, int, bool], bool] = {}

    def model_row(self, new: NewRow, position: int, starts_a_day: bool) -> int | None:
        """The row whose formula in this column the new row gets."""
        row = self._filled_row(new, position, starts_a_day)
        if row is None or any(map(self._is_of_a_parallel_sheet, references_in(self._formula(row, position)))):
            return None
        is_new_driver = new.driver is not None and not self._moves.rows_of(new.driver)
        if not is_new_driver or self._do_all_have(row, position, is_anchored=False):
            return row
        return row if self._do_all_have(row, position, is_anchored=True) else None

    def anchor_of(self, row: int, position: int) -> int | None:
        """The first row of the day, where each driver's formula is fixed on its own, as in `=F17-E$16`."""
        own = self._moves.rows_of(self._moves.drivers.get(row))
        return own[0] if own and not self._do_all_have(row, position, is_anchored=False) else None

    def _filled_row(self, new: NewRow, position: int, starts_a_day: bool) -> int | None:
        """The first row of a day often has a value, or a formula of its own, where the others are filled down."""
        own = self._moves.rows_of(self._moves.drivers.get(new.like))
        if starts_a_day and own:
            first = self._formula(own[0], position)
            is_of_its_row = all(len(each.rows) == 1 for each in references_in(first))
            if first and is_of_its_row and is_filled_down(self._sheet, own[0] + 1, position):
                return own[0]
            return own[0] if is_filled_down(self._sheet, own[0], position) else None
        candidates = [new.like]
        if len(own) > 1 and own[0] == new.like:
            candidates.append(own[1])
        return next((row for row in candidates if is_filled_down(self._sheet, row, position)), None)

    def _formula(self, row: int, position: int) -> str:
        cell = self._sheet.cell(row, position)
        return (cell.formula if cell else None) or ""

    def _is_of_a_parallel_sheet(self, reference: Reference) -> bool:
        """That sheet gets no row to match the new one."""
        ends = (reference.first, reference.last)
        return not reference.is_on(self._sheet.name) and any(end.row and not end.is_row_fixed for end in ends)

    def _do_all_have(self, row: int, position: int, is_anchored: bool) -> bool:
        """Whether every driver with formulas in this column has this one, as it is or fixed on the driver's own day."""
        key = row, position, is_anchored
        if key not in self._is_shared:
            own = self._moves.rows_of(self._moves.drivers.get(row))
            others = [rows for rows in self._moves.days if rows is not own]
            formula = self._formula(row, position)
            if own and not others:  # a row that is fixed in the only day could be that day's or the sheet's
                self._is_shared[key] = anchored(formula, self._sheet.name, own[0], own[0] + 1) == formula
            else:
                self._is_shared[key] = all(self._has(rows, row, position, is_anchored) for rows in others)
        return self._is_shared[key]

    def _has(self, rows: list[int], model: int, position: int, is_anchored: bool) -> bool:
        formula = self._formula(model, position)
        if is_anchored and (own := self._moves.rows_of(self._moves.drivers.get(model))):
            formula = anchored(formula, self._sheet.name, own[0], rows[0])
        having = [row for row in rows if self._formula(row, position)]
        return not having or any(self._formula(row, position) == copied(formula, row - model) for row in having)


def anchored(formula: str, sheet: str, old_row: int, new_row: int) -> str:
    """With what is fixed on one row of the sheet fixed on another."""

    def moved(corner: Corner) -> Corner:
        return corner._replace(row=new_row) if corner.is_row_fixed and corner.row == old_row else corner

    def change(old: Reference) -> Reference:
        return old._replace(first=moved(old.first), last=moved(old.last)) if old.is_on(sheet) else old

    return rewritten(formula, change)
