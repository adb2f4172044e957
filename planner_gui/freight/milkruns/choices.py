"""Reads a cell that must be one of a few words."""

from collections.abc import Sequence

from planner_gui.files.tables.reader import RowValues, SheetReader
from planner_gui.files.values.titles import plain


def choice(table: SheetReader, record: RowValues, column: str, choices: Sequence[str]) -> str | None:
    """The choice that the cell names. None if it is blank, or names none, which is an error."""
    chosen = plain(record[column]) if record[column] else None
    if chosen in choices:
        return chosen
    if chosen:
        table.error(record["row"], column, f'{column}: "{record[column]}" is none of {", ".join(choices)}.')
    return None
