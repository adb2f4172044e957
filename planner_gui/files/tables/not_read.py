"""Names the rows, columns and limits of a sheet that are not read."""

from dataclasses import replace
from itertools import islice

from planner_gui.files import schema
from planner_gui.files.guessing.codes import is_cancelled
from planner_gui.files.guessing.samples import Holds, look_of
from planner_gui.files.guessing.vocabulary import understood
from planner_gui.files.tables.reader import SheetReader
from planner_gui.files.values.moments import ends_of_range
from planner_gui.files.values.titles import near_miss
from planner_gui.model.network import Part
from planner_gui.model.problems import Problem
from planner_gui.model.source import SourceSheet, column_letters
from planner_gui.model.wording import listed, row_ranges

COLUMN_NOT_READ = "Column not read"

_WITH_LIMITS = (Part.REQUIREMENTS, Part.LOCATIONS)
_OF_LIMITS = ("early", "late", "ready", "due", "window", "open", "close")
_SAMPLED_ROWS = 50


def pass_over_cancelled(table: SheetReader) -> None:
    source = table.source
    states = [index for index, title in enumerate(source.header) if "activity" in understood(title).concepts]
    words = set(filter(is_cancelled, {source.value(row, index) for index in states for row in source.rows}))
    if words:
        rows = {row for row in source.rows if any(source.value(row, index) in words for index in states)}
        table.source = source.passing_over(rows)
        table.assume("Cancelled rows are not read", row_ranges(rows))


def note_ranges(table: SheetReader) -> None:
    """Of a cell such as 8:00-10:00, opening hours take both ends, and a load's window only one."""
    source = table.source
    for name in ("eavl", "earl", "larr", "openFrom"):
        cells = {source.value(row, source.columns[name]) for row in source.rows} if name in source.columns else ()
        if not any(isinstance(cell, str) and ends_of_range(cell) for cell in cells):
            continue
        if name == "openFrom":
            table.source = replace(table.source, columns={"openTo": source.columns[name], **source.columns})
        else:
            _note_limit_not_kept(table, source.columns[name], f"The {'start' if name == 'larr' else 'end'} of")


def _note_limit_not_kept(table: SheetReader, index: int, part: str) -> None:
    source = table.source
    title = table.source.header[index]
    cause = f'{part} "{title}" is not read, so that limit is neither checked nor kept to.'
    if table.sheet.name == Part.REQUIREMENTS:
        cause += " A load has one time from which it is available, and one by which it is due."
    cell = f"{column_letters(index)}{max(1, source.header_row)}"
    table.remarks.notices.append(Problem(cause, source.file, source.sheet, cell))
    table.assume("Limit not read", "neither checked nor kept to", title, limits_verdict=True, has_notice=True)


def _is_limit(source: SourceSheet, index: int) -> bool:
    """Such as "Latest pickup" or "Doors"."""
    concepts = understood(source.header[index][:80]).concepts
    if concepts - {"max", "count"} == {"door"} and "locID" in source.columns:
        return True
    is_of_one_end = {"time"} < concepts and not concepts.isdisjoint(("from", "to"))
    if "other" in concepts or (concepts.isdisjoint(_OF_LIMITS) and not is_of_one_end):
        return False
    return any(look_of(source.value(row, index)) is Holds.TIMES for row in islice(source.rows, _SAMPLED_ROWS))


def note_unread_columns(table: SheetReader) -> None:
    source = table.source
    absent = [name for name in table.sheet.names if name not in source.columns]
    unread = source.other_columns(tuple(source.columns))
    unread = [index for index in unread if any(source.value(row, index) is not None for row in source.rows)]
    noted = {each.column for each in source.assumed}
    unread = [index for index in unread if source.header[index] not in noted]
    limits = [index for index in unread if table.sheet.name in _WITH_LIMITS and _is_limit(source, index)]
    for index in limits:
        _note_limit_not_kept(table, index, "The column")
    unread = [index for index in unread if index not in limits]
    for index in unread:
        title = source.header[index]
        is_misspelt = title not in schema.CARRIER_COLUMNS and near_miss(title, absent) is not None
        table.assume(COLUMN_NOT_READ, "shown and kept", title, limits_verdict=is_misspelt, has_notice=True)
    strange = [index for index in unread if source.header[index] not in schema.CARRIER_COLUMNS]
    if strange:
        titles = listed([f'"{source.header[index]}"' for index in strange])
        cause = f"The column {titles} is not read." if len(strange) == 1 else f"The columns {titles} are not read."
        cell = f"{column_letters(strange[0])}{max(1, source.header_row)}"
        table.remarks.notices.append(Problem(cause, source.file, source.sheet, cell))
