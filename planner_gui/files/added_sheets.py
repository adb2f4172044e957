"""Sheets that the program adds to what is open: they can be edited like any other, and a save writes them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from planner_gui.files import schema
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.files.values.titles import plain
from planner_gui.model.network import DataSheet, Network
from planner_gui.model.source import SourceSheet


def added_source(
    sheet: SheetSchema, names: Sequence[str], rows: Sequence[Sequence[object]] = (), beside: SourceSheet | None = None
) -> SourceSheet:
    """A sheet with the columns `names`. It belongs to the file of `beside`, if there is one."""
    blank = SourceSheet(
        file=beside.file if beside else "",
        sheet=str(sheet.name),
        header=tuple(names),
        columns={name: index for index, name in enumerate(names)},
        rows={},
        path=beside.path if beside else Path(),
        layout=sheet.name if sheet.name in layouts.LAYOUTS else None,
        is_added=True,
    )
    edits: dict[tuple[int, int], object] = {}
    for row, cells in enumerate(rows, blank.header_row + 1):
        edits.update(((row, index), cell) for index, cell in enumerate(cells))
    return blank.with_edits(edits)


def with_settings(
    source: SourceSheet | None, settings: Mapping[str, object], beside: SourceSheet | None = None
) -> SourceSheet:
    """The Settings sheet with these values. It is added if there is none."""
    source = source or added_source(schema.SETTINGS, schema.SETTINGS.names, beside=beside)
    name_column = source.columns["setting"]
    value_column = source.columns["value"]
    for name, value in settings.items():
        rows = (row for row in source.rows if plain(source.value(row, name_column)) == plain(name))
        row = next(rows, None)
        if row is None:
            row = source.last_row + 1
            source = source.edited(row, name_column, name)
        source = source.edited(row, value_column, value)
    return source


class AddedSheets:
    """A network's sheets, while more are added to them."""

    def __init__(self, network: Network, schedule: SourceSheet | None = None) -> None:
        self.sources = dict(network.sources)
        own = [source for source in (schedule, *self.sources.values()) if source]
        in_workbooks = [source for source in own if not source.separator]  # a CSV file cannot take another sheet
        self._beside = next(iter(in_workbooks or own), None)

    def add(
        self, sheet: SheetSchema, names: Sequence[str], rows: Sequence[Sequence[object]] = (), title: str = ""
    ) -> None:
        """Adds a sheet, in the place of any of its kind."""
        source = added_source(sheet, names, rows, self._beside)
        self.sources[DataSheet(sheet.name)] = replace(source, sheet=title or source.sheet)

    def set(self, **settings: object) -> None:
        """Writes settings, other than those that are None."""
        given = {name: value for name, value in settings.items() if value is not None}
        self.sources[DataSheet.SETTINGS] = with_settings(self.sources.get(DataSheet.SETTINGS), given, self._beside)

    def assume(self, what: str, value: str, part: DataSheet) -> None:
        """Adds a row to the sheet Assumed."""
        source = self.sources.get(DataSheet.ASSUMED) or added_source(
            schema.ASSUMED, schema.ASSUMED.names, (), self._beside
        )
        cells = {"what": what, "value": value, "sheet": str(part)}
        edits = {(source.last_row + 1, source.columns[name]): cell for name, cell in cells.items()}
        self.sources[DataSheet.ASSUMED] = source.with_edits(edits)
