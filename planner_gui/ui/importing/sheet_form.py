"""What one sheet is, which column is which and in which unit, and what its activities mean."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QGridLayout, QScrollArea, QWidget

from planner_gui.files.guessing import kinds
from planner_gui.files.guessing.codes import MOST_CODES, guess_codes
from planner_gui.files.plain_titles import column_in_words, sheet_in_words
from planner_gui.files.schema import ColumnKind, ColumnSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.mapping import SheetMapping
from planner_gui.files.tables.reader import group_of, quantity_of
from planner_gui.files.values.titles import plain
from planner_gui.model.schedule import ACTIVITY_NAMES
from planner_gui.project.importing import SheetReading
from planner_gui.ui.common.widgets import across, choice, down, label, panel, tip

_MATRIX_COLUMNS = {
    layouts.TRAVEL_TIMES.name: ColumnSchema("travelTime", ColumnKind.LENGTH, "The unit of all its cells."),
    layouts.DISTANCES.name: ColumnSchema("miles", ColumnKind.AMOUNT, "The unit of all its cells."),
}


def _scrolling() -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return area


def _replace_content(area: QScrollArea, content: QWidget) -> None:
    """The old content may still be sending the signal that led here."""
    if old := area.takeWidget():
        old.hide()
        old.setParent(area)
        old.deleteLater()
    area.setWidget(content)


class SheetForm(QWidget):
    changed = Signal(object)  # the mapping, or None if the sheet is not to be read

    def __init__(self) -> None:
        super().__init__()
        self._sheet: SheetReading | None = None
        self.mapping: SheetMapping | None = None
        self.kind = choice({"": "Not read"} | {name: sheet_in_words(name) for name in layouts.LAYOUTS}, "", "Read as")
        self.kind.setMinimumContentsLength(22)
        self.columns: dict[str, QComboBox] = {}
        self.units: dict[str, QComboBox] = {}
        self.codes: dict[str, QComboBox] = {}
        self._columns = _scrolling()
        self._codes = _scrolling()
        self.by_time = QCheckBox("Sort each driver's rows by time")
        self._activities = panel(down(label("Activities", "heading"), self._codes, spacing=6))
        self._column_part = panel(down(label("Columns", "heading"), self._columns, spacing=6))
        parts = across(self._column_part, self._activities, spacing=16)
        parts.setStretch(0, 3)
        parts.setStretch(1, 2)
        self.setLayout(down(across(label("This sheet is"), self.kind, None, self.by_time), parts, spacing=10))
        self.kind.activated.connect(self._chose_kind)
        self.by_time.clicked.connect(lambda on: self._change(by_time=on))

    def show_sheet(self, sheet: SheetReading) -> None:
        self._sheet = sheet
        self._show(sheet.mapping)

    def _show(self, mapping: SheetMapping | None) -> None:
        self.mapping = mapping
        self.kind.setCurrentIndex(self.kind.findData(str(mapping.sheet.name) if mapping else ""))
        self.by_time.setChecked(bool(mapping and mapping.by_time))
        self.by_time.setVisible(bool(mapping and mapping.sheet is layouts.SCHEDULE))
        self._column_part.setVisible(mapping is not None)
        self._show_columns()
        self._show_codes()

    def _shown_columns(self, mapping: SheetMapping) -> list[ColumnSchema]:
        """Those that are needed or in use first. Of a run's many stops, one more than it has."""
        stops = sum(name.startswith("stop") for name in mapping.columns)
        beyond = {f"{number}" for number in range(max(stops, 2) + 2, layouts.MOST_STOPS + 1)}
        is_beyond = (
            mapping.sheet is layouts.RUNS and "".join(filter(str.isdigit, c.name)) in beyond
            for c in mapping.sheet.columns
        )
        columns = [column for column, hidden in zip(mapping.sheet.columns, is_beyond, strict=True) if not hidden]
        return sorted(columns, key=lambda column: column.optional and column.name not in mapping.columns)

    def _show_columns(self) -> None:
        mapping = self.mapping
        grid = QGridLayout()
        self.columns = {}
        self.units = {}
        if mapping and self._sheet:
            titles = {"": "(none)"} | {title: title for title in self._sheet.titles}
            for line, column in enumerate(self._shown_columns(mapping)):
                words = column_in_words(mapping.sheet.name, column.name)
                box = self.columns[column.name] = choice(titles, self._title_of(mapping, column.name), words)
                box.activated.connect(self._chose_column)
                name = label(words, "muted" * (column.optional and column.name not in mapping.columns))
                for widget in (name, box):
                    widget.setToolTip(tip(column.name, column.meaning, bold_first=True))
                grid.addWidget(name, line, 0)
                grid.addWidget(box, line, 1)
                self._add_unit(grid, line, mapping, column)
            if column_of_matrix := _MATRIX_COLUMNS.get(mapping.sheet.name):
                grid.addWidget(label("Its numbers are in"), 0, 0)
                self._add_unit(grid, 0, mapping, column_of_matrix)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(grid.rowCount(), 1)
        _replace_content(self._columns, panel(grid))

    def _title_of(self, mapping: SheetMapping, name: str) -> str | None:
        titles = self._sheet.titles if self._sheet else []
        return next((title for title in titles if plain(title) == plain(mapping.columns.get(name, "?"))), None)

    def _add_unit(self, grid: QGridLayout, line: int, mapping: SheetMapping, column: ColumnSchema) -> None:
        quantity = quantity_of(column)
        if quantity is None:
            return
        table = self._sheet.table if self._sheet else None
        chosen = next((unit for name, unit in mapping.units.items() if plain(name) == plain(column.name)), None)
        found = table.unit_name(column) if table and table.sheet.name == mapping.sheet.name else None
        options = {"": "as written"} | {unit: unit for unit in quantity.units}
        box = self.units[column.name] = choice(options, chosen or found, f"Unit of {group_of(column)}")
        box.setMinimumContentsLength(9)
        box.setToolTip("The unit of plain numbers. Clock times need none.")
        box.setEnabled(column.name in mapping.columns or not mapping.sheet.columns)
        box.activated.connect(partial(self._chose_unit, column.name))
        grid.addWidget(box, line, 2)

    def _show_codes(self) -> None:
        options = {code: name.capitalize() for code, name in ACTIVITY_NAMES.items()}
        form = QFormLayout()
        self.codes = {}
        for theirs, ours in list(self.mapping.codes.items() if self.mapping else ())[:MOST_CODES]:
            box = self.codes[theirs] = choice(options, ours, theirs)
            box.activated.connect(self._chose_code)
            form.addRow(label(theirs[:20]), box)
        _replace_content(self._codes, panel(form))
        self._activities.setVisible(bool(self.codes))

    def _change(self, **fields: object) -> None:
        self.mapping = self.mapping.changed(**fields) if self.mapping else None
        self.changed.emit(self.mapping)

    def _chose_kind(self) -> None:
        sheet = layouts.LAYOUTS.get(self.kind.currentData())
        self._show(kinds.guess_as(self._sheet.grid, sheet).mapping if sheet and self._sheet else None)
        self.changed.emit(self.mapping)

    def _chose_column(self) -> None:
        """No other box is cleared, since keys and the wheel pass over titles on the way to the one that is meant."""
        columns = {name: box.currentData() for name, box in self.columns.items() if box.currentData()}
        for name, box in self.units.items():
            box.setEnabled(name in columns)
        codes = self.mapping.codes if self.mapping else {}
        if self.mapping and self._sheet and columns.get("code") != self.mapping.columns.get("code"):
            is_schedule = self.mapping.sheet in layouts.SCHEDULES
            codes = guess_codes(self._sheet.grid, self._sheet.header_row, columns) if is_schedule else {}
        self._change(columns=columns, codes=codes)
        self._show_codes()

    def _chose_unit(self, name: str, _: int) -> None:
        units = {
            other: unit
            for other, unit in (self.mapping.units if self.mapping else {}).items()
            if plain(other) != plain(name)
        }
        unit = self.units[name].currentData()
        self._change(units={**units, name: unit} if unit else units)

    def _chose_code(self) -> None:
        known = self.mapping.codes if self.mapping else {}
        self._change(codes={**known, **{theirs: box.currentData() for theirs, box in self.codes.items()}})
