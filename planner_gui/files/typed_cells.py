"""Text that is typed or pasted into a sheet of data, as its cells."""

import datetime as dt
from collections.abc import Iterable

from planner_gui.files.values import cell_values
from planner_gui.model.clock import Unit
from planner_gui.model.source import SourceSheet

TypedText = tuple[int, int, str]  # row, position and text


def as_cell(text: str, old: object) -> object:
    """A number where the text is one and reads back the same, and a time where the cell held one."""
    text = text.strip()
    try:
        if cell_values.is_clock(old) and not isinstance(old, str) and ":" in text:
            return dt.timedelta(seconds=cell_values.time(text, Unit.MINUTES))
        number = cell_values.number(text)
    except ValueError:
        return text or None
    return number if cell_values.text(number) == text or "." in text else text


def typed_into(source: SourceSheet, cells: Iterable[TypedText]) -> SourceSheet:
    last_read = max(source.rows, default=source.header_row)
    unread_below = source.last_row - last_read
    edits = {}
    for row, position, text in cells:
        if row > last_read:  # new rows go below a row of totals
            row += unread_below
        edits[row, position] = as_cell(text, source.value(row, position))
    return source.with_edits(edits)
