"""Which sheet is which: a sheet is recognised by its columns, and its name breaks a tie."""

from collections.abc import Sequence
from dataclasses import replace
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
from planner_gui.model.problems import Problem
from planner_gui.model.source import SourceSheet, column_letters


class Header(NamedTuple):
    sheet: SheetSchema
    grid: CellGrid
    row: int
    share: float = 1  # of the columns that the sheet needs
    mapping: SheetMapping | None = None


def find_tables(
    grids: Sequence[CellGrid], remarks: Remarks, known: Sequence[SheetSchema] = schema.KNOWN
) -> dict[str, SheetReader]:
    """The tables of one file that have our titles, by the usual name of their sheet."""
    fits: dict[str, list[Header]] = {}
    misses: list[Header] = []
    for grid in grids:
        found = header_of(grid, known)
        if found.share == 1:
            fits.setdefault(found.sheet.name, []).append(found)
        elif is_near_miss(found):
            misses.append(found)
    for miss in misses:
        if miss.sheet.name not in fits or _is_named(miss.grid, miss.sheet):
            report_missing_columns(miss, remarks)
    return {name: table_of(choose(candidates, remarks), remarks) for name, candidates in fits.items()}


def is_near_miss(found: Header) -> bool:
    """Whether it is meant to be our sheet, and is not one of the user's own that happens to have its name."""
    sheet = found.sheet
    grid = found.grid
    if sheet is schema.ACCEPTED or sheet.by_name or grid.hidden or not grid.rows:
        return False
    return found.share >= 0.6 or (_is_named(grid, sheet) and (sheet is not schema.DOCKS or found.share >= 0.5))


def _key(title: str) -> str:
    """The name of ours that a title stands for, in plain letters. `Weight (lb)` stands for `kg`."""
    if "weight" in title.casefold() and words_of(title)[:-1] == ["weight"] and unit_in_title(title, Quantity.WEIGHT):
        return "kg"
    return plain(without_unit(title))


def _is_named(grid: CellGrid, sheet: SheetSchema) -> bool:
    """Exported CSV files are often called after the workbook and then the sheet."""
    return plain(grid.name).endswith(plain(sheet.name)) if grid.separator else plain(grid.name) == plain(sheet.name)


def header_of(grid: CellGrid, known: Sequence[SheetSchema], mappings: Sequence[SheetMapping] = ()) -> Header:
    """The row that comes nearest to being the header of one of these sheets."""
    for mapping in mappings:
        if mapping.sheet in layouts.MATRICES:
            if plain(mapping.sheet_name) == plain(grid.name):
                return Header(mapping.sheet, grid, next(iter(grid.rows), 1), 1, mapping)
        elif (row := mapping.header_row(grid)) is not None:
            titles = set(map(plain, grid.rows[row]))
            # Our own further columns are read too: a mapping made for a sheet without them must not hide them.
            own = {n: n for n in mapping.sheet.names if plain(n) in titles - set(map(plain, mapping.columns.values()))}
            is_ours = all(plain(name) == plain(title) for name, title in mapping.columns.items())
            whole = replace(mapping, columns=own | dict(mapping.columns)) if is_ours else mapping
            return Header(mapping.sheet, grid, row, 1, whole)
    named = next((sheet for sheet in known if _is_named(grid, sheet)), None)
    possible = [
        (sheet, [plain(name) for name in sheet.required])
        for sheet in sorted(known, key=lambda sheet: sheet is not named)
        if not sheet.by_name or sheet is named or plain(grid.name).startswith(plain(sheet.name))
    ]
    best = Header(named or possible[0][0], grid, next(iter(grid.rows), 1), 0.0)
    for number, cells in islice(grid.rows.items(), HEADER_ROWS):
        titles = {_key(cell) for cell in cells if isinstance(cell, str)}
        for sheet, required in possible:
            share = sum(name in titles for name in required) / len(required)
            if share == 1:
                return Header(sheet, grid, number)
            if share > best.share and (named is None or sheet.name == named.name):
                best = Header(sheet, grid, number, share)
    return best


def report_missing_columns(miss: Header, remarks: Remarks) -> None:
    sheet, grid, row = miss[:3]
    titles = [plain(cell) for cell in grid.rows[row]]
    known = {plain(name) for name in sheet.names}
    missing = [name for name in sheet.required if plain(name) not in titles]
    for index, title in enumerate(grid.rows[row]):
        if plain(title) not in known and (name := near_miss(title, missing)):
            missing.remove(name)
            cause = f'The column {name} is missing. Is "{title}" meant to be it?'
            remarks.errors.append(Problem(cause, grid.file, grid.name, f"{column_letters(index)}{row}"))
    if missing:
        cause = f"The {sheet.name} sheet lacks the column{'s' * (len(missing) > 1)} {', '.join(missing)}."
        remarks.errors.append(Problem(cause, grid.file, grid.name, f"A{row}"))


def choose(candidates: list[Header], remarks: Remarks) -> Header:
    def rank(candidate: Header) -> tuple[bool, bool]:
        return not _is_named(candidate.grid, candidate.sheet), candidate.grid.hidden

    chosen, *others = sorted(candidates, key=rank)
    name = chosen.sheet.name
    used = chosen.grid.name
    for other in others:
        place = other.grid.file, other.grid.name
        if rank(other) == rank(chosen):
            cause = f'This sheet and "{used}" both have the columns of {name}. Name the right one {name}.'
            remarks.errors.append(Problem(cause, *place))
        else:
            remarks.notices.append(Problem(f'Not read: "{used}" is used as {name}.', *place))
    return chosen


def table_of(found: Header, remarks: Remarks) -> SheetReader:
    sheet, grid, header_row, _, mapping = found
    header = tuple(str(cell).strip() for cell in grid.rows[header_row])
    if mapping:
        declared = {plain(title): name for name, title in mapping.columns.items()}
        keys = [plain(title) for title in distinct_titles(grid.rows[header_row])]
    else:
        declared = {plain(name): name for name in sheet.names}
        exact = set(map(plain, header))
        keys = [plain(title) if _key(title) in exact else _key(title) for title in header]
    absent = [name for key, name in declared.items() if key not in keys]
    columns: dict[str, int] = {}
    remarks.notices += grid.notices
    for index, (title, key) in enumerate(zip(header, keys, strict=True)):
        name = declared.get(key)
        place = grid.file, grid.name, f"{column_letters(index)}{header_row}"
        if name in columns:
            remarks.errors.append(Problem(f"There are two columns called {title}.", *place))
        elif name:
            columns[name] = index
        elif title and title not in schema.CARRIER_COLUMNS and (meant := near_miss(title, absent)):
            remarks.notices.append(Problem(f'The column "{title}" is not read. Is it meant to be {meant}?', *place))
    rows, skipped = body_of(sheet, grid, header_row, columns, remarks)
    source = SourceSheet(
        file=grid.file,
        sheet=grid.name,
        header=header,
        columns=columns,
        rows=rows,
        path=grid.path,
        header_row=header_row,
        separator=grid.separator,
        skipped=skipped,
        codes=mapping.codes if mapping else {},
        by_time=bool(mapping and mapping.by_time),
        layout=sheet.name if mapping else None,
        counts_hundredths=mapping is None or mapping.counts_hundredths or mapping.has_our_titles,
    )
    return SheetReader(sheet, source, remarks, grid.hidden, mapping)
