"""The table of a sheet that has been identified, with a record of all that was guessed."""

from dataclasses import replace

from planner_gui.files import schema
from planner_gui.files.answers import Answers
from planner_gui.files.drivers.weekdays import keep_one_weekday
from planner_gui.files.guessing.headers import NO_ROW
from planner_gui.files.guessing.kinds import matrix_labels, matrix_row
from planner_gui.files.guessing.samples import is_empty
from planner_gui.files.plain_titles import column_in_words, sheet_in_words
from planner_gui.files.schema import ColumnKind, ColumnSchema, SheetSchema
from planner_gui.files.tables import layouts, not_read
from planner_gui.files.tables.reader import Remarks, SheetReader
from planner_gui.files.tables.recognition import Header, table_of
from planner_gui.files.values.titles import distinct_titles, plain
from planner_gui.files.values.units import Quantity, unit_in_title, without_unit
from planner_gui.model.network import Part
from planner_gui.model.schedule import ACTIVITY_NAMES
from planner_gui.model.source import SourceSheet

SHEET_READ_AS = "Sheet read as"
COLUMN_READ_AS = "Column read as"
ACTIVITY_READ_AS = "Activity read as"


def own_table(found: Header, remarks: Remarks, answers: Answers) -> SheetReader:
    if found.sheet in layouts.MATRICES:
        table = _matrix_table(found, remarks)
    else:
        table = table_of(found, remarks)
    units = {plain(name): unit for name, unit in found.mapping.units.items()} if found.mapping else {}
    table.source = replace(table.source, answers={**table.source.answers, **units, **answers.about(found.sheet.name)})
    if found.mapping and not found.mapping.is_ours:
        _note_mapping(table)
        if not found.mapping.counts_hundredths:
            not_read.pass_over_cancelled(table)
            if layouts.part_of(found.sheet) in (schema.SCHEDULE.name, Part.REQUIREMENTS):
                keep_one_weekday(table)
    not_read.note_ranges(table)
    not_read.note_unread_columns(table)
    return table


def _note_mapping(table: SheetReader) -> None:
    source = table.source
    table.assume(SHEET_READ_AS, sheet_in_words(table.sheet.name))
    if source.header_row == NO_ROW:
        table.assume("The sheet has no titles, so its columns are", ", ".join(source.header), limits_verdict=True)
    if table.mapping and table.mapping.columns:  # a square table has none
        for name in source.columns:
            words = column_in_words(table.sheet.name, name)
            if plain(without_unit(source.title(name))) not in (plain(name), plain(words)):
                table.assume(COLUMN_READ_AS, words, name)
    for theirs, ours in source.codes.items():
        if theirs.upper() != ours:
            table.assume(ACTIVITY_READ_AS, f'"{theirs}" as {ACTIVITY_NAMES.get(ours, "?")}', "code")


def sheet_of(part: str, source: SourceSheet) -> SheetSchema:
    """The declaration by which a source is read."""
    if part in (Part.TRAVEL_TIMES, Part.DISTANCES):
        kind = ColumnKind.LENGTH if part == Part.TRAVEL_TIMES else ColumnKind.AMOUNT
        cells = (ColumnSchema(name, kind, "", optional=True) for name in source.columns if name != "ptA")
        return replace(
            layouts.LAYOUTS[part], columns=(ColumnSchema("ptA", ColumnKind.TEXT, "The place of the row."), *cells)
        )
    if part == Part.COSTS and "parameter" not in source.columns:
        return schema.COST_COLUMNS
    return layouts.LAYOUTS[source.layout] if source.layout else next(s for s in schema.KNOWN if s.name == part)


def _matrix_table(found: Header, remarks: Remarks) -> SheetReader:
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
    source = SourceSheet(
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
    return SheetReader(sheet_of(found.sheet.name, source), source, remarks, grid.hidden, found.mapping)
