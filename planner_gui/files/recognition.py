"""Which sheet is which: a sheet is recognised by its columns, and its name breaks a tie."""

import difflib
from collections.abc import Iterable, Sequence
from itertools import islice

from planner_gui.files import sheets
from planner_gui.files.grids import Grid
from planner_gui.files.sheets import Sheet
from planner_gui.files.table import Remarks, Table
from planner_gui.model.problems import Problem
from planner_gui.model.source import Source, column_letters

_HEADER_ROWS = 30
_KNOWN = (sheets.SCENARIO_PLANS, *sheets.ALL_SHEETS, sheets.COST_COLUMNS)


def plain(title: object) -> str:
    """A name without case, spaces or punctuation."""
    return "".join(character for character in str(title).casefold() if character.isalnum())


def near_miss(written: object, names: Iterable[str]) -> str | None:
    by_plain = {plain(name): name for name in names}
    close = difflib.get_close_matches(plain(written), by_plain, n=1, cutoff=0.8)
    return by_plain[close[0]] if close else None


def find_tables(grids: Sequence[Grid], remarks: Remarks, with_schedule: bool = True) -> dict[str, Table]:
    """The tables of one file, by the usual name of their sheet."""
    fits: dict[str, list[tuple[Sheet, Grid, int]]] = {}
    misses: list[tuple[Sheet, Grid, int]] = []
    for grid in grids:
        sheet, row, share = _best_header(grid)
        if share == 1:
            fits.setdefault(sheet.name, []).append((sheet, grid, row))
        elif sheet is sheets.ACCEPTED or sheet.by_name:
            continue  # a sheet of the user's own that happens to have this name
        elif share >= 0.6 or (plain(grid.name) == plain(sheet.name) and grid.rows):
            misses.append((sheet, grid, row))
    if not with_schedule:
        fits.pop(sheets.SCHEDULE.name, None)
        for sheet in (sheets.ACCEPTED, sheets.PINS, sheets.SCENARIO_PLANS):
            fits.pop(sheet.name, None)
        misses = [miss for miss in misses if miss[0] is not sheets.SCHEDULE]
    for sheet, grid, row in misses:
        if sheet.name not in fits or plain(grid.name) == plain(sheet.name):
            _report_missing_columns(sheet, grid, row, remarks)
    return {name: _table(*_choose(candidates, remarks), remarks) for name, candidates in fits.items()}


def _best_header(grid: Grid) -> tuple[Sheet, int, float]:
    named = next((sheet for sheet in _KNOWN if plain(sheet.name) == plain(grid.name)), None)
    known = [sheet for sheet in _KNOWN if not sheet.by_name or plain(grid.name).startswith(plain(sheet.name))]
    best = (named or sheets.LOCATIONS, next(iter(grid.rows), 1), 0.0)
    for number, cells in islice(grid.rows.items(), _HEADER_ROWS):
        titles = {plain(cell) for cell in cells if isinstance(cell, str)}
        for sheet in known:
            share = sum(plain(name) in titles for name in sheet.required) / len(sheet.required)
            if share == 1:
                return sheet, number, share
            if share > best[2] and (named is None or sheet.name == named.name):
                best = (sheet, number, share)
    return best


def _report_missing_columns(sheet: Sheet, grid: Grid, row: int, remarks: Remarks) -> None:
    titles = [plain(cell) for cell in grid.rows[row]]
    known = {plain(name) for name in sheet.names}
    missing = [name for name in sheet.required if plain(name) not in titles]
    for index, title in enumerate(titles):
        if title not in known and (name := near_miss(title, missing)):
            missing.remove(name)
            cause = f'The column {name} is missing. Is "{grid.rows[row][index]}" meant to be it?'
            remarks.errors.append(Problem(cause, grid.file, grid.name, f"{column_letters(index)}{row}"))
    if missing:
        cause = f"The {sheet.name} sheet lacks the column{'s' * (len(missing) > 1)} {', '.join(missing)}."
        remarks.errors.append(Problem(cause, grid.file, grid.name, f"A{row}"))


def _choose(candidates: list[tuple[Sheet, Grid, int]], remarks: Remarks) -> tuple[Sheet, Grid, int]:
    def rank(candidate: tuple[Sheet, Grid, int]) -> tuple[bool, bool]:
        sheet, grid, _ = candidate
        return plain(grid.name) != plain(sheet.name), grid.hidden

    chosen, *others = sorted(candidates, key=rank)
    sheet, grid, _ = chosen
    for other in others:
        if rank(other) == rank(chosen):
            cause = (
                f'This sheet and "{grid.name}" both have the columns of {sheet.name}. Name the right one {sheet.name}.'
            )
            remarks.errors.append(Problem(cause, grid.file, other[1].name))
        else:
            remarks.notices.append(
                Problem(f'Not read: "{grid.name}" is used as {sheet.name}.', grid.file, other[1].name)
            )
    return chosen


def _table(sheet: Sheet, grid: Grid, header_row: int, remarks: Remarks) -> Table:
    header = tuple(str(cell).strip() for cell in grid.rows[header_row])
    declared = {plain(name): name for name in sheet.names}
    absent = [name for key, name in declared.items() if key not in map(plain, header)]
    columns: dict[str, int] = {}
    for index, title in enumerate(header):
        name = declared.get(plain(title))
        place = grid.file, grid.name, f"{column_letters(index)}{header_row}"
        if name in columns:
            remarks.errors.append(Problem(f"There are two columns called {name}.", *place))
        elif name:
            columns[name] = index
        elif title and title not in sheets.CARRIER_COLUMNS and (meant := near_miss(title, absent)):
            remarks.notices.append(Problem(f'The column "{title}" is not read. Is it meant to be {meant}?', *place))
    positions = list(columns.values())
    rows = {
        number: cells
        for number, cells in grid.rows.items()
        if number > header_row and any(i < len(cells) and str(cells[i]).strip() for i in positions)
    }
    return Table(sheet, Source(grid.file, grid.name, header, columns, rows, grid.path, header_row), remarks)
