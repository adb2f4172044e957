"""Which sheet is which: a sheet is recognised by its columns, and its name breaks a tie."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from planner_gui.files import schema
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.body import body_of
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.tables.mapping import SheetMapping
from planner_gui.files.tables.reader import Remarks, SheetReader
from planner_gui.files.values.titles import HEADER_ROWS, distinct_titles, near_miss, plain, words_of
from planner_gui.files.values.units import Quantity, unit_in_title, without_unit
from planner_gui.model.source import SourceSheet, column_letters

# With this share of its needed columns, a sheet is meant to be ours, and the missing ones are errors.
_NEAR_MISS_SHARE = 0.6  # under any name
_NAMED_DOCKS_SHARE = 0.5  # under the name Docks; under another name of ours, any share will do


class Header(NamedTuple):
    """A row of a grid, taken as the header of one kind of sheet."""

    sheet: SheetSchema
    grid: CellGrid
    row: int
    share: float = 1  # that it has, of the columns that the sheet needs
    mapping: SheetMapping | None = None  # None where the titles are ours

    @property
    def is_complete(self) -> bool:
        return self.share == 1


def find_tables(
    grids: Sequence[CellGrid], remarks: Remarks, known: Sequence[SheetSchema] = schema.KNOWN
) -> dict[str, SheetReader]:
    """The tables of one file that have our titles, by the usual name of their sheet."""
    complete: dict[str, list[Header]] = {}
    misses: list[Header] = []
    for grid in grids:
        header = header_of(grid, known)
        if header.is_complete:
            complete.setdefault(header.sheet.name, []).append(header)
        elif is_near_miss(header):
            misses.append(header)
    for miss in misses:
        if miss.sheet.name not in complete or _is_named(miss.grid, miss.sheet):
            report_missing_columns(miss, remarks)
    return {name: table_of(choose(candidates, remarks), remarks) for name, candidates in complete.items()}


def is_near_miss(header: Header) -> bool:
    """Whether it is meant to be our sheet, and is not one of the user's own that happens to have its name."""
    sheet = header.sheet
    grid = header.grid
    if sheet is schema.ACCEPTED or sheet.by_name or grid.hidden or not grid.rows:
        return False
    if header.share >= _NEAR_MISS_SHARE:
        return True
    if sheet is schema.DOCKS and header.share < _NAMED_DOCKS_SHARE:
        return False
    return _is_named(grid, sheet)


def _plain_name(title: str) -> str:
    """The name of ours that a title stands for, in plain letters. `Weight (lb)` stands for `kg`."""
    if "weight" in title.casefold() and words_of(title)[:-1] == ["weight"] and unit_in_title(title, Quantity.WEIGHT):
        return "kg"
    return plain(without_unit(title))


def _is_named(grid: CellGrid, sheet: SheetSchema) -> bool:
    if grid.separator:  # exported CSV files are often called after the workbook and then the sheet
        return plain(grid.name).endswith(plain(sheet.name))
    return plain(grid.name) == plain(sheet.name)


def header_of(grid: CellGrid, known: Sequence[SheetSchema], mappings: Sequence[SheetMapping] = ()) -> Header:
    """The header of the first mapping that fits, or else the row that comes nearest to that of a known sheet."""
    for mapping in mappings:
        if header := _mapped_header(grid, mapping):
            return header
    return _nearest_header(grid, known)


def _mapped_header(grid: CellGrid, mapping: SheetMapping) -> Header | None:
    if mapping.sheet in layouts.SQUARE_TABLES:
        if plain(mapping.sheet_name) != plain(grid.name):
            return None
        return Header(mapping.sheet, grid, grid.first_row, mapping=mapping)
    row = mapping.header_row(grid)
    if row is None:
        return None
    if all(plain(name) == plain(title) for name, title in mapping.columns.items()):
        # Our own further columns are read too: a mapping made for a sheet without them must not hide them.
        unmapped = set(map(plain, grid.rows[row])) - set(map(plain, mapping.columns.values()))
        further = {name: name for name in mapping.sheet.names if plain(name) in unmapped}
        mapping = mapping.changed(columns=further | dict(mapping.columns))
    return Header(mapping.sheet, grid, row, mapping=mapping)


def _nearest_header(grid: CellGrid, known: Sequence[SheetSchema]) -> Header:
    """A grid with the name of one of the sheets can be another only if it has all of that one's columns."""
    named = next((sheet for sheet in known if _is_named(grid, sheet)), None)
    named_first = sorted(known, key=lambda sheet: sheet is not named)
    possible = [
        sheet
        for sheet in named_first
        if not sheet.by_name or sheet is named or plain(grid.name).startswith(plain(sheet.name))
    ]
    required_names = [[plain(name) for name in sheet.required] for sheet in possible]
    best = Header(possible[0], grid, grid.first_row, share=0.0)
    for number, cells in islice(grid.rows.items(), HEADER_ROWS):
        titles = {_plain_name(cell) for cell in cells if isinstance(cell, str)}
        for sheet, required in zip(possible, required_names, strict=True):
            share = sum(name in titles for name in required) / len(required)
            if share == 1:
                return Header(sheet, grid, number)
            if share > best.share and (named is None or sheet.name == named.name):
                best = Header(sheet, grid, number, share=share)
    return best


def report_missing_columns(miss: Header, remarks: Remarks) -> None:
    sheet = miss.sheet
    grid = miss.grid
    titles = grid.rows[miss.row]
    present = set(map(plain, titles))
    ours = set(map(plain, sheet.names))
    missing = [name for name in sheet.required if plain(name) not in present]
    for index, title in enumerate(titles):
        if plain(title) not in ours and (name := near_miss(title, missing)):
            missing.remove(name)
            cause = f'The column {name} is missing. Is "{title}" meant to be it?'
            remarks.errors.append(grid.problem(cause, f"{column_letters(index)}{miss.row}"))
    if missing:
        noun = "columns" if len(missing) > 1 else "column"
        cause = f"The {sheet.name} sheet lacks the {noun} {', '.join(missing)}."
        remarks.errors.append(grid.problem(cause, f"A{miss.row}"))


def choose(candidates: list[Header], remarks: Remarks) -> Header:
    """Of several sheets of one kind, the one with its name, and then one that is not hidden. A tie is an error."""

    def rank(candidate: Header) -> tuple[bool, bool]:
        return not _is_named(candidate.grid, candidate.sheet), candidate.grid.hidden

    chosen, *others = sorted(candidates, key=rank)
    name = chosen.sheet.name
    used = chosen.grid.name
    for other in others:
        if rank(other) == rank(chosen):
            cause = f'This sheet and "{used}" both have the columns of {name}. Name the right one {name}.'
            remarks.errors.append(other.grid.problem(cause))
        else:
            remarks.notices.append(other.grid.problem(f'Not read: "{used}" is used as {name}.'))
    return chosen


def table_of(header: Header, remarks: Remarks) -> SheetReader:
    sheet = header.sheet
    grid = header.grid
    mapping = header.mapping
    titles = tuple(str(cell).strip() for cell in grid.rows[header.row])
    remarks.notices += grid.notices
    columns = _locate_columns(header, titles, remarks)
    if columns:
        rows, skipped = body_of(sheet, grid, header.row, columns, remarks)
    else:
        cause = f"This sheet is to be read as {sheet.name}, but has none of its columns: {', '.join(sheet.names)}."
        remarks.errors.append(grid.problem(cause, f"A{header.row}"))
        rows = {}
        skipped = ()
    source = SourceSheet(
        file=grid.file,
        sheet=grid.name,
        header=titles,
        columns=columns,
        rows=rows,
        path=grid.path,
        header_row=header.row,
        separator=grid.separator,
        skipped=skipped,
        codes=mapping.codes if mapping else {},
        by_time=bool(mapping and mapping.by_time),
        layout=sheet.name if mapping else None,
        counts_hundredths=mapping is None or mapping.counts_hundredths or mapping.has_our_titles,
    )
    return SheetReader(sheet, source, remarks, hidden=grid.hidden, mapping=mapping)


def _locate_columns(header: Header, titles: Sequence[str], remarks: Remarks) -> dict[str, int]:
    """The position of each column, by our name. Remarks on titles that come twice or seem misspelt."""
    grid = header.grid
    if header.mapping:
        name_by_key = {plain(title): name for name, title in header.mapping.columns.items()}
        keys = [plain(title) for title in distinct_titles(grid.rows[header.row])]
    else:
        name_by_key = {plain(name): name for name in header.sheet.names}
        # `travelTime (min)` stands for `travelTime` only if no other column is called just that.
        exact = set(map(plain, titles))
        keys = [plain(title) if _plain_name(title) in exact else _plain_name(title) for title in titles]
    absent = [name for key, name in name_by_key.items() if key not in keys]
    columns: dict[str, int] = {}
    for index, (title, key) in enumerate(zip(titles, keys, strict=True)):
        name = name_by_key.get(key)
        cell = f"{column_letters(index)}{header.row}"
        if name in columns:
            remarks.errors.append(grid.problem(f"There are two columns called {title}.", cell))
        elif name:
            columns[name] = index
        elif title and title not in schema.CARRIER_COLUMNS and (meant := near_miss(title, absent)):
            remarks.notices.append(grid.problem(f'The column "{title}" is not read. Is it meant to be {meant}?', cell))
    return columns
