"""The cells of one column, with what people abbreviate or split written out, ready to be read one by one."""

from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables.layouts import DATE_SUFFIX
from planner_gui.files.values.cell_values import Dated, is_blank
from planner_gui.files.values.moments import ends_of_range
from planner_gui.model.source import SourceSheet

_DITTO = {'"', "''", "”", "〃", "ditto", "as above"}
_END_OF_RANGE = {"eavl": 0, "earl": 0, "openFrom": 0, "larr": 1, "openTo": 1}  # which is read, of 8:00-10:00


def column_cells(sheet: SheetSchema, source: SourceSheet, name: str) -> list[object]:
    """With ditto marks written out, one end of a range, and the date where that has a column of its own."""
    cells = _filled_down(sheet, source, name)
    if name in _END_OF_RANGE:
        cells = _with_one_end(cells, _END_OF_RANGE[name])
    if name + DATE_SUFFIX not in source.columns:
        return cells
    dates = _filled_down(sheet, source, name + DATE_SUFFIX)
    pairs = zip(dates, cells, strict=True)
    return [cell if is_blank(date) or is_blank(cell) else Dated(date, cell) for date, cell in pairs]


def _filled_down(sheet: SheetSchema, source: SourceSheet, name: str) -> list[object]:
    """With the cell above in place of a ditto mark, and of a blank in a column where that means the same."""
    position = source.columns.get(name)
    if position is None:
        return [""] * len(source.rows)
    cells = [row[position] if position < len(row) else "" for row in source.rows.values()]
    distinct = set(cells)
    as_above: set[object] = {cell for cell in distinct if isinstance(cell, str) and cell.strip().lower() in _DITTO}
    if any(column.as_above and column.name == name for column in sheet.columns):
        as_above.update(filter(is_blank, distinct))
    if as_above:
        for index in range(1, len(cells)):
            if cells[index] in as_above:
                cells[index] = cells[index - 1]
    return cells


def _with_one_end(cells: list[object], end: int) -> list[object]:
    chosen: dict[object, object] = {}
    for cell in set(cells):
        if isinstance(cell, str) and (ends := ends_of_range(cell)):
            chosen[cell] = ends[end]
    if not chosen:
        return cells
    return [chosen.get(cell, cell) for cell in cells]
