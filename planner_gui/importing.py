"""Sheets with other column names: finding them, and trying a mapping on their first rows."""

import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from planner_gui.files import guessing, sheets
from planner_gui.files.calendar import with_dates
from planner_gui.files.grids import Grid, read_content, read_grids
from planner_gui.files.mapping import HEADER_ROWS, SheetMapping, is_mapping, read_mapping, write_mapping
from planner_gui.files.recognition import Header, header_of, table_of
from planner_gui.files.sheets import Kind
from planner_gui.files.table import Remarks
from planner_gui.files.titles import plain
from planner_gui.model.network import Settings
from planner_gui.model.problems import InputError
from planner_gui.model.schedule import ACTIVITY_NAMES
from planner_gui.reports.tables import Shown, Table

_PREVIEWED = 60


def strange_sheets(paths: Sequence[Path], spare: Sequence[Path] = ()) -> list[tuple[Grid, SheetMapping | None]]:
    """The sheets that cannot be read as they are, each with a mapping that fits or a fair guess. Raises InputError."""
    contents = {path: read_content(path) for path in (*paths, *spare)}
    mappings: list[SheetMapping] = []
    for path, content in contents.items():
        try:
            mappings += read_mapping(path, content) if is_mapping(content) else []
        except InputError:
            continue  # a new one is about to be made
    found: list[tuple[Grid, SheetMapping | None]] = []
    for grid in (grid for path in paths if not is_mapping(contents[path]) for grid in read_grids(path, contents[path])):
        header = header_of(grid, sheets.KNOWN, mappings)
        if header.mapping:
            codes = guessing.guess_codes(grid, header.mapping.columns.get("code")) if header.mapping.codes else {}
            found.append((grid, replace(header.mapping, codes=codes | dict(header.mapping.codes))))
        elif header.share == 1 and header.sheet is sheets.SCHEDULE:
            guess = guessing.guess(grid, sheets.SCHEDULE)
            columns = {
                name: t
                for name in sheets.SCHEDULE.names
                for t in guessing.titles_of(grid)[1]
                if plain(t) == plain(name)
            }
            if any(code.upper() not in ACTIVITY_NAMES for code in guess.codes):
                found.append((grid, replace(guess, columns=columns)))
        elif header.share < 1 and len(guessing.titles_of(grid)[1]) > 1 and not grid.hidden:
            guess = guessing.guess(grid)
            found.append((grid, guess if guessing.fit(guess) >= 0.6 else None))
    return found


def preview(grid: Grid, mapping: SheetMapping | None) -> Table:
    """The first rows as they would be read. A cell that cannot be is a question mark."""
    columns = [column for column in mapping.sheet.columns if column.name in mapping.columns] if mapping else []
    if not mapping or not columns or not (row := mapping.header_row(grid)):
        return Table("Preview", (), ())
    sheet, head = (
        replace(mapping.sheet, columns=tuple(columns)),
        dict(islice(grid.rows.items(), HEADER_ROWS + _PREVIEWED)),
    )
    if len(set(mapping.columns.values())) < len(columns):
        return Table("Preview", (), ())
    table = table_of(Header(sheet, replace(grid, rows=head), row, 1, mapping), Remarks())
    records, codes = table.records(with_dates(Settings(), [table])), {plain(k): v for k, v in mapping.codes.items()}
    faults = {problem.cell for problem in table.remarks.errors}

    def cell(record: dict, name: str) -> object:
        if table.source.problem(record["row"], name, "").cell in faults:
            return "?"
        if name == "code" and codes:
            return ACTIVITY_NAMES.get(codes.get(plain(record[name]), ""), "?")
        return record[name]

    shown = {Kind.TIME: Shown.MOMENT, Kind.LENGTH: Shown.LENGTH}
    rows = [[record["row"], *(cell(record, column.name) for column in columns)] for record in records]
    titles = [("Row", Shown.TEXT), *((column.name, shown.get(column.kind, Shown.TEXT)) for column in columns)]
    return Table("Preview", titles, rows, severities=["error" if "?" in row else None for row in rows])


def remember(folder: Path, mappings: Sequence[SheetMapping]) -> Path:
    """Named after its columns, so that it takes the place of an earlier mapping of the same ones."""
    titles = sorted(plain(title) for mapping in mappings for title in mapping.columns.values())
    path = folder / f"mapping-{zlib.crc32(' '.join(titles).encode()):08x}.json"
    with suppress(OSError):  # the save says why
        folder.mkdir(parents=True, exist_ok=True)
    write_mapping(path, mappings)
    return path


def remembered(folder: Path) -> list[Path]:
    """The latest first, since the first that fits is used."""
    return sorted(folder.glob("*.json"), key=lambda path: -path.stat().st_mtime_ns)
