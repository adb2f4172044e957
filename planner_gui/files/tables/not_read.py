"""Names the rows, columns and limits of a sheet that are not read."""

from dataclasses import replace
from itertools import islice

from planner_gui.files import schema
from planner_gui.files.guessing.codes import is_cancelled
from planner_gui.files.guessing.parameters import SAMPLING
from planner_gui.files.guessing.samples import Holds, look_of, meaning_of
from planner_gui.files.guessing.vocabulary import understood
from planner_gui.files.tables.reader import SheetReader
from planner_gui.files.values.moments import ends_of_range
from planner_gui.files.values.titles import near_miss
from planner_gui.model.network import DataSheet
from planner_gui.model.problems import Problem
from planner_gui.model.source import SourceSheet, column_letters
from planner_gui.model.wording import listed, row_ranges

COLUMN_NOT_READ = "Column not read"

_SHEETS_WITH_LIMITS = (DataSheet.REQUIREMENTS, DataSheet.LOCATIONS)
_CONCEPTS_OF_LIMITS = ("early", "late", "ready", "due", "window", "open", "close")
_UNREAD_END = {"eavl": "The end of", "earl": "The end of", "larr": "The start of"}  # of a range in these columns


def pass_over_cancelled(table: SheetReader) -> None:
    source = table.source
    of_status = [index for index, title in enumerate(source.header) if "activity" in understood(title).concepts]
    statuses = {source.value(row, index) for index in of_status for row in source.rows}
    cancelled = set(filter(is_cancelled, statuses))
    if cancelled:
        rows = {row for row in source.rows if any(source.value(row, index) in cancelled for index in of_status)}
        table.source = source.passing_over(rows)
        table.assume("Cancelled rows are not read", row_ranges(rows))


def note_ranges(table: SheetReader) -> None:
    """Of a cell such as 8:00-10:00, opening hours take both ends, and a load's window only one."""
    columns = table.source.columns
    for name, unread_end in _UNREAD_END.items():
        if _has_ranges(table.source, name):
            _note_limit_not_kept(table, columns[name], unread_end)
    if _has_ranges(table.source, "openFrom"):
        table.source = replace(table.source, columns={"openTo": columns["openFrom"], **columns})


def _has_ranges(source: SourceSheet, name: str) -> bool:
    if name not in source.columns:
        return False
    cells = {source.value(row, source.columns[name]) for row in source.rows}
    return any(isinstance(cell, str) and ends_of_range(cell) for cell in cells)


def note_unread_columns(table: SheetReader) -> None:
    source = table.source
    others = []
    for index in _unread_columns(source):
        if table.sheet.name in _SHEETS_WITH_LIMITS and _is_limit(source, index):
            _note_limit_not_kept(table, index, "The column")
        else:
            others.append(index)

    absent = [name for name in table.sheet.names if name not in source.columns]
    for index in others:
        title = source.header[index]
        is_misspelt = title not in schema.CARRIER_COLUMNS and near_miss(title, absent) is not None
        table.assume(COLUMN_NOT_READ, "shown and kept", title, limits_verdict=is_misspelt, has_notice=True)
    unexpected = [index for index in others if source.header[index] not in schema.CARRIER_COLUMNS]
    if unexpected:
        titles = listed([f'"{source.header[index]}"' for index in unexpected])
        cause = f"The column {titles} is not read." if len(unexpected) == 1 else f"The columns {titles} are not read."
        _notice_at_title(table, unexpected[0], cause)


def _unread_columns(source: SourceSheet) -> list[int]:
    """The positions of those that hold something, and that no assumption names yet."""
    noted = {assumption.column for assumption in source.assumed}
    unread = [index for index in source.other_columns(tuple(source.columns)) if source.header[index] not in noted]
    return [index for index in unread if any(source.value(row, index) is not None for row in source.rows)]


def _is_limit(source: SourceSheet, index: int) -> bool:
    """Whether a column is one such as "Latest pickup" or "Doors"."""
    concepts = meaning_of(source.header[index]).concepts
    if concepts - {"max", "count"} == {"door"} and "locID" in source.columns:
        return True
    is_time_at_one_end = "time" in concepts and not concepts.isdisjoint(("from", "to"))
    says_limit = is_time_at_one_end or not concepts.isdisjoint(_CONCEPTS_OF_LIMITS)
    if "other" in concepts or not says_limit:
        return False
    first_rows = islice(source.rows, SAMPLING.rows_for_limit)
    return any(look_of(source.value(row, index)) is Holds.TIMES for row in first_rows)


def _note_limit_not_kept(table: SheetReader, index: int, subject: str) -> None:
    """`subject` starts the sentence, before the title."""
    title = table.source.header[index]
    cause = f'{subject} "{title}" is not read, so that limit is neither checked nor kept to.'
    if table.sheet.name == DataSheet.REQUIREMENTS:
        cause += " A load has one time from which it is available, and one by which it is due."
    _notice_at_title(table, index, cause)
    table.assume("Limit not read", "neither checked nor kept to", title, limits_verdict=True, has_notice=True)


def _notice_at_title(table: SheetReader, index: int, cause: str) -> None:
    source = table.source
    row = max(1, source.header_row)  # titles that were made up stand in no row
    table.remarks.notices.append(Problem(cause, source.file, source.sheet, f"{column_letters(index)}{row}"))
