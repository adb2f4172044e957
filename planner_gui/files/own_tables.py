"""The table of a sheet that has been identified, with a record of all that was guessed and all that is not read."""

from dataclasses import replace
from itertools import islice

from planner_gui.files import layouts, sheets
from planner_gui.files.answers import Answers
from planner_gui.files.guessing.codes import is_cancelled
from planner_gui.files.guessing.headers import NO_ROW
from planner_gui.files.guessing.kinds import matrix_labels, matrix_row
from planner_gui.files.guessing.samples import Holds, is_empty, look_of
from planner_gui.files.guessing.vocabulary import understood
from planner_gui.files.moments import ends_of_range
from planner_gui.files.plain_titles import column_in_words, sheet_in_words
from planner_gui.files.recognition import Header, table_of
from planner_gui.files.sheets import Column, Kind, Sheet
from planner_gui.files.table import Remarks, Table
from planner_gui.files.titles import distinct_titles, near_miss, plain
from planner_gui.files.units import Quantity, unit_in_title, without_unit
from planner_gui.model.network import Part
from planner_gui.model.problems import Problem
from planner_gui.model.schedule import ACTIVITY_NAMES
from planner_gui.model.source import Source, column_letters
from planner_gui.model.wording import listed, row_ranges

SHEET_READ_AS = "Sheet read as"
COLUMN_READ_AS = "Column read as"
COLUMN_NOT_READ = "Column not read"
ACTIVITY_READ_AS = "Activity read as"

_WITH_LIMITS = (Part.REQUIREMENTS, Part.LOCATIONS)
_OF_LIMITS = ("early", "late", "ready", "due", "window", "open", "close")
_SAMPLED_ROWS = 50


def own_table(found: Header, remarks: Remarks, answers: Answers) -> Table:
    if found.sheet in layouts.MATRICES:
        table = _matrix_table(found, remarks)
    else:
        table = table_of(found, remarks)
    units = {plain(name): unit for name, unit in found.mapping.units.items()} if found.mapping else {}
    table.source = replace(table.source, answers={**table.source.answers, **units, **answers.about(found.sheet.name)})
    if found.mapping and not found.mapping.is_ours:
        _note_mapping(table)
        if not found.mapping.counts_hundredths:
            _pass_over_cancelled(table)
    _note_ranges(table)
    _note_unread_columns(table)
    return table


def _note_mapping(table: Table) -> None:
    source = table.source
    table.assume(SHEET_READ_AS, sheet_in_words(table.sheet.name))
    if source.header_row == NO_ROW:
        table.assume("The sheet has no titles, so its columns are", ", ".join(source.header), limits_verdict=True)
    for name in source.columns if table.mapping and table.mapping.columns else ():
        words = column_in_words(table.sheet.name, name)
        if plain(without_unit(source.title(name))) not in (plain(name), plain(words)):
            table.assume(COLUMN_READ_AS, words, name)
    for theirs, ours in source.codes.items():
        if theirs.upper() != ours:
            table.assume(ACTIVITY_READ_AS, f'"{theirs}" as {ACTIVITY_NAMES.get(ours, "?")}', "code")


def _pass_over_cancelled(table: Table) -> None:
    source = table.source
    states = [index for index, title in enumerate(source.header) if "activity" in understood(title).concepts]
    words = {
        cell for index in states for cell in {source.value(row, index) for row in source.rows} if is_cancelled(cell)
    }
    rows = [row for row in source.rows if any(source.value(row, index) in words for index in states)] if words else []
    if rows:
        gone = set(rows)
        kept = {row: cells for row, cells in source.rows.items() if row not in gone}
        table.source = replace(source, rows=kept, skipped=(*source.skipped, *rows))
        table.assume("Cancelled rows are not read", row_ranges(rows))


def _note_ranges(table: Table) -> None:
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


def _note_limit_not_kept(table: Table, index: int, part: str) -> None:
    source, title = table.source, table.source.header[index]
    cause = f'{part} "{title}" is not read, so that limit is neither checked nor kept to.'
    if table.sheet.name == Part.REQUIREMENTS:
        cause += " A load has one time from which it is available, and one by which it is due."
    cell = f"{column_letters(index)}{max(1, source.header_row)}"
    table.remarks.notices.append(Problem(cause, source.file, source.sheet, cell))
    table.assume("Limit not read", "neither checked nor kept to", title, limits_verdict=True, has_notice=True)


def _is_limit(source: Source, index: int) -> bool:
    """Such as "Latest pickup" or "Doors"."""
    concepts = understood(source.header[index][:80]).concepts
    if concepts - {"max", "count"} == {"door"} and "locID" in source.columns:
        return True
    is_of_one_end = {"time"} < concepts and not concepts.isdisjoint(("from", "to"))
    if "other" in concepts or (concepts.isdisjoint(_OF_LIMITS) and not is_of_one_end):
        return False
    return any(look_of(source.value(row, index)) is Holds.TIMES for row in islice(source.rows, _SAMPLED_ROWS))


def _note_unread_columns(table: Table) -> None:
    source = table.source
    absent = [name for name in table.sheet.names if name not in source.columns]
    unread = source.other_columns(tuple(source.columns))
    unread = [index for index in unread if any(source.value(row, index) is not None for row in source.rows)]
    limits = [index for index in unread if table.sheet.name in _WITH_LIMITS and _is_limit(source, index)]
    for index in limits:
        _note_limit_not_kept(table, index, "The column")
    unread = [index for index in unread if index not in limits]
    for index in unread:
        title = source.header[index]
        is_misspelt = title not in sheets.CARRIER_COLUMNS and near_miss(title, absent) is not None
        table.assume(COLUMN_NOT_READ, "shown and kept", title, limits_verdict=is_misspelt, has_notice=True)
    strange = [index for index in unread if source.header[index] not in sheets.CARRIER_COLUMNS]
    if strange:
        titles = listed([f'"{source.header[index]}"' for index in strange])
        cause = f"The column {titles} is not read." if len(strange) == 1 else f"The columns {titles} are not read."
        cell = f"{column_letters(strange[0])}{max(1, source.header_row)}"
        table.remarks.notices.append(Problem(cause, source.file, source.sheet, cell))


def sheet_of(part: str, source: Source) -> Sheet:
    """The declaration by which a source is read."""
    if part in (Part.TRAVEL_TIMES, Part.DISTANCES):
        kind = Kind.LENGTH if part == Part.TRAVEL_TIMES else Kind.AMOUNT
        cells = (Column(name, kind, "", optional=True) for name in source.columns if name != "ptA")
        return replace(layouts.LAYOUTS[part], columns=(Column("ptA", Kind.TEXT, "The place of the row."), *cells))
    if part == Part.COSTS and "parameter" not in source.columns:
        return sheets.COST_COLUMNS
    return layouts.LAYOUTS[source.layout] if source.layout else next(s for s in sheets.KNOWN if s.name == part)


def _matrix_table(found: Header, remarks: Remarks) -> Table:
    """Its columns are `travelTime 1`, `travelTime 2` and so on, or `miles 1` and so on."""
    grid = found.grid
    header_row = matrix_row(grid) or found.row
    rows = {number: cells for number, cells in grid.rows.items() if number > header_row}
    first_row = next(iter(rows.values()), [])
    first = next((index for index, cell in enumerate(first_row) if not is_empty(cell)), 0)
    header = distinct_titles(grid.rows.get(header_row, ()))
    if len(header) == len(first_row) - 1:  # a CSV file may leave out the corner
        header.insert(0, "")
    is_times = found.sheet is layouts.TRAVEL_TIMES
    name, quantity = ("travelTime", Quantity.TIME) if is_times else ("miles", Quantity.DISTANCE)
    columns = {f"{name} {index}": index for index, title in enumerate(header) if title and index > first}
    labels = matrix_labels(grid, header_row)
    unit = next((unit for label in labels if (unit := unit_in_title(label, quantity))), None)
    source = Source(
        file=grid.file,
        sheet=grid.name,
        header=tuple(header),
        columns={"ptA": first, **columns},
        rows=rows,
        path=grid.path,
        header_row=header_row,
        separator=grid.separator,
        layout=found.sheet.name,
        counts_hundredths=False,
        answers={plain(name): unit} if unit else {},
    )
    remarks.notices += grid.notices
    return Table(sheet_of(found.sheet.name, source), source, remarks, grid.hidden, found.mapping)
