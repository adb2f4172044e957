"""Writes the changes to a freight workbook into the files that it came from."""

import datetime as dt
from collections.abc import Mapping, Sequence
from pathlib import Path

from planner_gui.files.drivers.write_in_place import layout_of
from planner_gui.files.new_workbook import OutputSheet, sheet_title
from planner_gui.files.patching.edits import CannotKeep, SheetEdit
from planner_gui.files.patching.references import address
from planner_gui.files.patching.workbook import patch
from planner_gui.files.tables.grids import read_grids
from planner_gui.freight.export import result_tables, sources_to_save
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.clock import HOUR, MINUTE
from planner_gui.model.source import SourceSheet
from planner_gui.reports.export import sheet_of_table
from planner_gui.reports.tables import findings_table

_Rows = Mapping[int, Sequence[object]]  # by the number that Excel shows


def patched_files(book: FreightWorkbook, contents: Mapping[Path, bytes], as_read: FreightWorkbook) -> dict[Path, bytes]:
    """The user's own files with the changes in them. Raises CannotKeep."""
    main_path = as_read.sources[book.spec.data[0].name].path  # new sheets go into this file
    if main_path not in contents:
        raise CannotKeep("a format other than .xlsx")
    edits: dict[Path, dict[str, SheetEdit]] = {path: {} for path in contents}
    old_rows = {(path, grid.name): grid.rows for path in contents for grid in read_grids(path, contents[path])}

    def rewrite(path: Path, sheet: str, rows: _Rows) -> None:
        edits[path][sheet] = _replacement(old_rows.get((path, sheet), {}), rows)

    for name, source in sources_to_save(book).items():
        if source.path in contents:
            edit = edits[source.path].setdefault(source.sheet, SheetEdit(layout=layout_of(source)))
            for (row, position), value in source.edits.items():
                old_value = as_read.sources[name].value(row, position)
                edit.cells.setdefault(row, {})[position] = _cell_to_write(value, old_value)
        elif old := as_read.sources.get(name):
            _require_only_ours(old, source)
            rewrite(old.path, old.sheet, {1: source.header, **source.rows})
        else:
            rewrite(main_path, sheet_title(name), {1: source.header, **source.rows})

    for sheet in _fresh_results(book, as_read):
        old_header = old_rows.get((main_path, sheet.name), {}).get(1)
        if old_header == list(sheet.header):  # so the sheet is there, and it is ours
            rewrite(main_path, sheet.name, dict(enumerate([sheet.header, *sheet.rows], 1)))
    return {path: patch(content, edits[path]).content for path, content in contents.items()}


def _fresh_results(book: FreightWorkbook, as_read: FreightWorkbook) -> list[OutputSheet]:
    """Each of our tables that the files may hold, and that must not go stale. One that no longer applies is empty."""
    fresh = {sheet.name: sheet for sheet in map(sheet_of_table, result_tables(book))}
    sheets = []
    for table in (findings_table(book.verdict), *result_tables(as_read)):
        empty = OutputSheet(table.name, [title for title, _ in table.columns], [])
        sheets.append(fresh.get(table.name, empty))
    return sheets


def _replacement(old: _Rows, new: _Rows) -> SheetEdit:
    """Clears every old cell, and writes the new ones."""
    cells: dict[int, dict[int, object]] = {row: dict.fromkeys(range(len(values))) for row, values in old.items()}
    for row, values in new.items():
        cells.setdefault(row, {}).update(enumerate(map(_cell_to_write, values)))
    return SheetEdit(cells)


def _cell_to_write(value: object, old: object = None) -> object:
    """A cell that is not formatted as a time would show one as a plain number, so it gets text."""
    if not isinstance(value, dt.timedelta) or isinstance(old, dt.timedelta):
        return value
    hours, rest = divmod(round(value.total_seconds()), HOUR)
    minutes, seconds = divmod(rest, MINUTE)
    return f"{hours}:{minutes:02}:{seconds:02}" if seconds else f"{hours}:{minutes:02}"


def _require_only_ours(old: SourceSheet, new: SourceSheet) -> None:
    """A new plan has other rows, so there is no place in it for the user's further cells."""
    ours = set(old.columns.values())
    ours.update(position for position, title in enumerate(old.header) if title in new.header)
    for row, cells in old.rows.items():
        for position, cell in enumerate(cells):
            if cell != "" and position not in ours:
                raise CannotKeep(f"a cell of your own in {address(old.sheet, row, position)}")
