"""Changes to the data sheets by hand: cells, rows, settings, and a new network with nothing in it."""

from collections.abc import Iterable, Mapping, Sequence

from planner_gui.checker.verdict import Verdict, check
from planner_gui.editing.changes import CannotEdit
from planner_gui.files.added_sheets import AddedSheets
from planner_gui.files.drivers.read import reread_network
from planner_gui.files.guessing.columns import match_columns
from planner_gui.files.guessing.samples import Holds, look_of, samples_of
from planner_gui.files.plain_titles import column_in_words, sheet_in_words
from planner_gui.files.tables import layouts
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.tables.own_tables import sheet_of
from planner_gui.files.tables.reader import Remarks, SheetReader, quantity_of
from planner_gui.files.typed_cells import TypedText, typed_into
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain
from planner_gui.files.values.units import TIME_UNITS, Quantity, unit_in_title
from planner_gui.model.network import DataSheet, Network, Settings
from planner_gui.model.problems import InputError, Problem, Question
from planner_gui.model.source import SourceSheet
from planner_gui.project.drivers_project import DriversProject

_BLANK_SHEETS = {  # the sheets of a new network, with their columns
    DataSheet.LOCATIONS: ("locID", "lat", "lon", "turnTime", "isDomicile", "openFrom", "openTo"),
    DataSheet.REQUIREMENTS: ("ptA", "ptB", "eavl", "larr", "loadID", "trlrTypeID"),
    DataSheet.ARCS: ("ptA", "ptB", "travelTime", "miles"),
    DataSheet.WORK_RULES: ("locID", "maxDr", "maxDay", "minDay", "sw", "fw", "unpaidBr"),
}

_LEAST_TITLES_KNOWN = 2  # of a pasted block's first row, for that to count as titles


def new_network() -> DriversProject:
    network = Network(parts=frozenset(), settings=Settings(uses_defaults=True))
    added = AddedSheets(network)
    for part in _BLANK_SHEETS:
        _add_blank(added, part)
    added.set(distanceUnit="mi")
    return DriversProject((), check(reread_network(added.sources, network), None), notices=())


def _add_blank(added: AddedSheets, part: DataSheet) -> None:
    sheet = layouts.LAYOUTS[part]
    added.add(sheet, _BLANK_SHEETS.get(part, sheet.names), title=sheet_in_words(part))


def with_sheet(verdict: Verdict, part: DataSheet) -> Verdict:
    """Adds a blank sheet of this kind to the data."""
    added = AddedSheets(verdict.network)
    _add_blank(added, part)
    return _read_again(verdict, added.sources)


def _read_again(verdict: Verdict, sources: Mapping[DataSheet, SourceSheet]) -> Verdict:
    """Raises InputError. There is nobody to answer a question here, so it says how to type the cell instead."""
    try:
        network = reread_network(sources, verdict.network, keeps_date=verdict.schedule is not None)
    except InputError as error:
        raise InputError(map(_as_advice, error.problems)) from None
    return check(network, verdict.schedule)


def _as_advice(problem: Problem) -> Problem:
    """A question about the unit of a time becomes advice on how to type one."""
    if not isinstance(problem, Question) or not set(problem.answers) <= TIME_UNITS.keys():
        return problem
    cause = "A plain number could be in any unit here. Type a time as 20:30, and a length as 1:30 or 90 min."
    return Problem(cause, problem.file, problem.sheet, problem.cell)


def edit_data(verdict: Verdict, part: DataSheet, cells: Iterable[TypedText]) -> Verdict:
    """Raises InputError if the data could not be read with these cells."""
    network = verdict.network
    source = network.sources[part]
    cells = list(cells)
    if part is DataSheet.SETTINGS:
        refuse_time_unit(source, cells)
    reader = SheetReader(sheet_of(part, source), source, Remarks())
    edited = typed_into(source, [_in_unit_of_column(reader, cell, network.settings) for cell in cells])
    return _read_again(verdict, {**network.sources, part: edited})


def refuse_time_unit(settings: SourceSheet, cells: Sequence[TypedText]) -> None:
    """Raises CannotEdit if a cell is in the row of timeUnit, since a change there would change every time."""
    if any("timeunit" in str(settings.rows.get(row)).casefold() for row, *_ in cells):
        raise CannotEdit("Change timeUnit in Excel, together with the times.")


def _in_unit_of_column(reader: SheetReader, cell: TypedText, settings: Settings) -> TypedText:
    """A clock time becomes a plain number in a column of those, where a mixture would raise a question."""
    row, position, text = cell
    column = next((each for each in reader.present_columns if reader.source.columns[each.name] == position), None)
    if column is None or quantity_of(column) is not Quantity.TIME:
        return cell
    if not reader.unit_name(column) or ":" not in text:
        return cell
    unit = reader.time_unit(column, settings)
    try:
        return row, position, str(unit.to_number(cell_values.time(text, unit)))
    except ValueError:
        return cell


def without_rows(verdict: Verdict, part: DataSheet, rows: Iterable[int]) -> Verdict:
    """Empties these rows of a sheet. Raises InputError if other rows need them."""
    source = verdict.network.sources[part]
    cleared = {(row, index): None for row in rows for index in range(len(source.rows.get(row, ())))}
    return _read_again(verdict, {**verdict.network.sources, part: source.with_edits(cleared)})


def with_setting(verdict: Verdict, name: str, text: str) -> Verdict:
    """Gives the setting this value; a blank text takes the setting away. Raises InputError."""
    added = AddedSheets(verdict.network, verdict.schedule.source if verdict.schedule else None)
    added.set(**{name: text.strip()})
    return _read_again(verdict, added.sources)


def under_own_titles(
    part: DataSheet, source: SourceSheet, block: Sequence[Sequence[str]]
) -> list[dict[int, str]] | None:
    """Sorts a pasted block into the sheet's columns, if it starts with titles. Raises CannotEdit.

    Gives the cells of each row by their position in the sheet. A unit in a title goes with each of its numbers.
    """
    sheet = sheet_of(part, source)
    titles, *pasted_rows = block
    could_be_titles = all(look_of(title) in (Holds.TEXT, Holds.NOTHING, Holds.FLAGS) for title in titles)
    if not pasted_rows or not could_be_titles:
        return None
    positions = _positions_of_titles(part, source, block)
    if len(positions) < min(_LEAST_TITLES_KNOWN, len(titles)):
        return None
    for title in titles:
        if title.strip() not in (*positions, "", "Row"):
            raise CannotEdit(f'This sheet has no column for "{title}". Paste without it, or open its file.')

    present = [column for column in sheet.columns if column.name in source.columns]
    quantities = {source.columns[column.name]: quantity_of(column) for column in present}
    rows = []
    for texts in pasted_rows:
        cells = {}
        for title, text in zip(titles, texts, strict=False):
            position = positions.get(title.strip())
            if position is not None:
                cells[position] = _with_unit_of_title(text, title, quantities.get(position))
        rows.append(cells)
    return rows


def _positions_of_titles(part: DataSheet, source: SourceSheet, block: Sequence[Sequence[str]]) -> dict[str, int]:
    """The sheet's column for each title of the block: by its spelling, or else by a guess."""
    spellings = {plain(title): position for position, title in enumerate(source.header)}
    spellings |= {plain(column_in_words(part, name)): position for name, position in source.columns.items()}
    positions = {title: spellings[plain(title)] for title in block[0] if plain(title) in spellings}

    sheet = sheet_of(part, source)
    rows: dict[int, list[object]] = {number: list(row) for number, row in enumerate(block, 1)}
    grid = CellGrid(path=source.path, file="", name="", hidden=False, rows=rows)
    unknown = [sample for sample in samples_of(grid, 1) if sample.title not in positions]
    taken = [name for name in sheet.names if name not in source.columns or source.columns[name] in positions.values()]
    for name, match in match_columns(layouts.LAYOUTS.get(part, sheet), unknown, taken).items():
        if name in source.columns:
            positions[match.sample.title] = source.columns[name]
    return positions


def _with_unit_of_title(text: str, title: str, quantity: Quantity | None) -> str:
    if not quantity or not cell_values.plain_number(text):
        return text
    unit = unit_in_title(title, quantity)
    return f"{text} {unit}" if unit and unit != "hhmm" else text
