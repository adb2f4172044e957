"""The table of a sheet that has been identified, with a record of all that was guessed."""

from dataclasses import replace

from planner_gui.files import schema
from planner_gui.files.answers import Answers
from planner_gui.files.drivers.weekdays import keep_one_weekday
from planner_gui.files.guessing import square_tables
from planner_gui.files.guessing.samples import NO_ROW
from planner_gui.files.plain_titles import column_in_words, sheet_in_words
from planner_gui.files.schema import ColumnKind, ColumnSchema, SheetSchema
from planner_gui.files.tables import layouts, not_read
from planner_gui.files.tables.reader import Remarks, SheetReader
from planner_gui.files.tables.recognition import Header, table_of
from planner_gui.files.values.titles import distinct_titles, plain
from planner_gui.files.values.units import Quantity, unit_in_title, without_unit
from planner_gui.model.network import DataSheet
from planner_gui.model.schedule import ACTIVITY_NAMES
from planner_gui.model.source import SourceSheet

SHEET_READ_AS = "Sheet read as"
COLUMN_READ_AS = "Column read as"
ACTIVITY_READ_AS = "Activity read as"


def identified_table(header: Header, remarks: Remarks, answers: Answers) -> SheetReader:
    mapping = header.mapping
    table = _square_table(header, remarks) if header.sheet in layouts.SQUARE_TABLES else table_of(header, remarks)
    units = {plain(name): unit for name, unit in mapping.units.items()} if mapping else {}
    table.source = replace(table.source, answers={**table.source.answers, **units, **answers.about(header.sheet.name)})
    if mapping and not mapping.is_ours:
        _note_mapping(table)
        if not mapping.counts_hundredths:  # every row is read under our own titles, and with a mapping of format 1
            not_read.pass_over_cancelled(table)
            if layouts.part_of(header.sheet) in (schema.SCHEDULE.name, DataSheet.REQUIREMENTS):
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
    if part in (DataSheet.TRAVEL_TIMES, DataSheet.DISTANCES):
        kind = ColumnKind.LENGTH if part == DataSheet.TRAVEL_TIMES else ColumnKind.AMOUNT
        origin = ColumnSchema("ptA", ColumnKind.TEXT, "The place of the row.")
        destinations = (ColumnSchema(name, kind, "", optional=True) for name in source.columns if name != "ptA")
        return replace(layouts.LAYOUTS[part], columns=(origin, *destinations))
    if part == DataSheet.COSTS and "parameter" not in source.columns:
        return schema.COST_COLUMNS
    if source.layout:
        return layouts.LAYOUTS[source.layout]
    return next(sheet for sheet in schema.KNOWN if sheet.name == part)


def _square_table(header: Header, remarks: Remarks) -> SheetReader:
    """Its columns are `travelTime 1`, `travelTime 2` and so on, or `miles 1` and so on."""
    grid = header.grid
    header_row = square_tables.header_row(grid) or header.row
    rows = {number: cells for number, cells in grid.rows.items() if number > header_row}
    titles = distinct_titles(grid.rows.get(header_row, ()))
    first_row = next(iter(rows.values()), [])
    if len(titles) == len(first_row) - 1:  # a CSV file may leave out the corner
        titles.insert(0, "")
    if header.sheet is layouts.TRAVEL_TIMES:
        name = "travelTime"
        quantity = Quantity.TIME
    else:
        name = "miles"
        quantity = Quantity.DISTANCE
    corner = square_tables.place_column(grid, header_row)
    columns = {f"{name} {index}": index for index, title in enumerate(titles) if title and index > corner}
    units = (unit_in_title(label, quantity) for label in square_tables.labels(grid, header_row))
    unit = next(filter(None, units), None)
    source = SourceSheet(
        file=grid.file,
        sheet=grid.name,
        header=tuple(titles),
        columns={"ptA": corner, **columns},
        rows=rows,
        path=grid.path,
        header_row=header_row,
        separator=grid.separator,
        layout=header.sheet.name,
        counts_hundredths=False,
        answers={plain(name): unit} if unit else {},
    )
    remarks.notices += grid.notices
    return SheetReader(sheet_of(header.sheet.name, source), source, remarks, hidden=grid.hidden, mapping=header.mapping)
