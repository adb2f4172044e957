"""Chooses between the sheets of one kind, where several files are opened together."""

from collections.abc import Sequence

from planner_gui.files import schema
from planner_gui.files.drivers.parameters import read_settings
from planner_gui.files.tables.reader import Remarks, SheetReader
from planner_gui.model.network import DataSheet
from planner_gui.model.problems import Problem
from planner_gui.model.source import SourceSheet

Tables = dict[str, SheetReader]  # by our name for the sheet


def merged_tables(files: Sequence[Tables], remarks: Remarks) -> Tables:
    """A file of data alone wins over the copy of the data that a saved plan carries."""

    def doubt(table: SheetReader) -> tuple[bool, bool]:
        """Sorts the sheet first that is more surely meant."""
        is_guess = bool(table.mapping and table.mapping.is_guess)
        return table.hidden, is_guess and _is_one_of_many(table, files)

    merged: Tables = {}
    for tables in sorted(files, key=lambda tables: schema.SCHEDULE.name in tables):
        has_schedule = schema.SCHEDULE.name in tables
        for name, table in tables.items():
            first = merged.setdefault(name, table)
            if first is table:
                continue
            is_copy = has_schedule and name != schema.SCHEDULE.name
            if table.hidden != first.hidden or (doubt(table) != doubt(first) and not is_copy):
                used, unread = sorted((table, first), key=doubt)
                merged[name] = used
                why = "it is hidden, and " if unread.hidden else ""
                remarks.notices.append(_about(unread, f"Not read: {why}{used.source.file} has a {name} sheet too."))
            elif not is_copy:
                cause = f"{first.source.file} has a {name} sheet too. Open one of them at a time."
                remarks.errors.append(_about(table, cause))
            elif not _have_same_cells(table.source, first.source):
                remarks.notices.append(_about(table, f"Not read: the {name} sheet of {first.source.file} is used."))
                if name == DataSheet.SETTINGS:
                    _require_same_unit(first, table)
    return merged


def _about(table: SheetReader, cause: str) -> Problem:
    return Problem(cause, table.source.file, table.source.sheet)


def _have_same_cells(one: SourceSheet, other: SourceSheet) -> bool:
    return one.header == other.header and list(one.rows.values()) == list(other.rows.values())


def _is_one_of_many(table: SheetReader, files: Sequence[Tables]) -> bool:
    """A file that was opened for this sheet alone is meant to be read."""
    return any(each is table for tables in files if len(tables) > 1 for each in tables.values())


def _require_same_unit(used: SheetReader, unread: SheetReader) -> None:
    """The schedule's numbers would be misread in the other file's unit."""
    used_unit = read_settings(used.quietly()).unit
    own_unit = read_settings(unread.quietly()).unit
    if own_unit is not used_unit:
        cause = f"Times here are in {own_unit}, but those of {used.source.file} are in {used_unit}. Use one timeUnit."
        unread.remarks.errors.append(_about(unread, cause))
