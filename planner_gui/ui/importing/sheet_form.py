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

# A matrix has no columns to match, but its cells have a unit as if they were this column.
_MATRIX_COLUMNS = {
    layouts.TRAVEL_TIMES.name: ColumnSchema("travelTime", ColumnKind.LENGTH, "The unit of all its cells."),
    layouts.DISTANCES.name: ColumnSchema("miles", ColumnKind.AMOUNT, "The unit of all its cells."),
}

# The grid of columns has a line for each of ours, with these three parts.
_NAME_PART = 0
_TITLE_PART = 1
_UNIT_PART = 2

# The columns and the activities share the width in this proportion.
_COLUMNS_STRETCH = 3
_ACTIVITIES_STRETCH = 2

# In letters.
_KIND_WIDTH = 22
_UNIT_WIDTH = 9
_LONGEST_CODE = 20

# In pixels.
_SPACING = 10
_HEADING_SPACING = 6
_GUTTER = 16  # between the columns and the activities


def _scroll_area() -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return area


def _replace_content(area: QScrollArea, content: QWidget) -> None:
    """The old content is deleted later, since it may still be sending the signal that led here."""
    if old := area.takeWidget():
        old.hide()
        old.setParent(area)
        old.deleteLater()
    area.setWidget(content)


def _shown_columns(mapping: SheetMapping) -> list[ColumnSchema]:
    """Our columns for the sheet, with those that are needed or in use first."""
    columns = list(mapping.sheet.columns)
    if mapping.sheet is layouts.RUNS:
        # Of a run's many stops, one more is shown than it has.
        stops = sum(name.startswith("stop") for name in mapping.columns)
        last_shown = max(stops, 2) + 1
        hidden = {str(number) for number in range(last_shown + 1, layouts.MOST_STOPS + 1)}
        columns = [column for column in columns if _digits_of(column.name) not in hidden]
    return sorted(columns, key=lambda column: _is_spare(column, mapping))


def _digits_of(name: str) -> str:
    return "".join(filter(str.isdigit, name))


def _is_spare(column: ColumnSchema, mapping: SheetMapping) -> bool:
    return column.optional and column.name not in mapping.columns


class SheetForm(QWidget):
    """The form that edits the mapping of one sheet."""

    changed = Signal(object)  # the mapping, or None if the sheet is not to be read

    def __init__(self) -> None:
        super().__init__()
        self._sheet: SheetReading | None = None
        self.mapping: SheetMapping | None = None
        # The drop-down lists, by the name of our column or by the carrier's code.
        self.columns: dict[str, QComboBox] = {}
        self.units: dict[str, QComboBox] = {}
        self.codes: dict[str, QComboBox] = {}

        sheet_kinds = {"": "Not read"} | {name: sheet_in_words(name) for name in layouts.LAYOUTS}
        self.kind = choice(sheet_kinds, "", "Read as")
        self.kind.setMinimumContentsLength(_KIND_WIDTH)
        self.by_time = QCheckBox("Sort each driver's rows by time")
        self._columns_area = _scroll_area()
        self._codes_area = _scroll_area()
        self._columns_part = panel(down(label("Columns", "heading"), self._columns_area, spacing=_HEADING_SPACING))
        self._codes_part = panel(down(label("Activities", "heading"), self._codes_area, spacing=_HEADING_SPACING))

        top = across(label("This sheet is"), self.kind, None, self.by_time)
        parts = across(self._columns_part, self._codes_part, spacing=_GUTTER)
        parts.setStretchFactor(self._columns_part, _COLUMNS_STRETCH)
        parts.setStretchFactor(self._codes_part, _ACTIVITIES_STRETCH)
        self.setLayout(down(top, parts, spacing=_SPACING))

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
        self._columns_part.setVisible(mapping is not None)
        self._show_columns()
        self._show_codes()

    def _show_columns(self) -> None:
        mapping = self.mapping
        grid = QGridLayout()
        self.columns = {}
        self.units = {}
        if mapping and self._sheet:
            titles = {"": "(none)"} | {title: title for title in self._sheet.titles}
            for line, column in enumerate(_shown_columns(mapping)):
                self._add_column(grid, line, mapping, column, titles)
                self._add_unit(grid, line, mapping, column)
            if column_of_matrix := _MATRIX_COLUMNS.get(mapping.sheet.name):
                grid.addWidget(label("Its numbers are in"), 0, _NAME_PART)
                self._add_unit(grid, 0, mapping, column_of_matrix)
        grid.setColumnStretch(_TITLE_PART, 1)
        grid.setRowStretch(grid.rowCount(), 1)
        _replace_content(self._columns_area, panel(grid))

    def _add_column(
        self, grid: QGridLayout, line: int, mapping: SheetMapping, column: ColumnSchema, titles: dict[str, str]
    ) -> None:
        words = column_in_words(mapping.sheet.name, column.name)
        name = label(words, "muted" if _is_spare(column, mapping) else "")
        box = choice(titles, self._title_of(mapping, column.name), words)
        box.activated.connect(self._chose_column)
        self.columns[column.name] = box
        for widget in (name, box):
            widget.setToolTip(tip(column.name, column.meaning, bold_first=True))
        grid.addWidget(name, line, _NAME_PART)
        grid.addWidget(box, line, _TITLE_PART)

    def _title_of(self, mapping: SheetMapping, name: str) -> str | None:
        """The sheet's own title for our column of this name."""
        titles = self._sheet.titles if self._sheet else []
        wanted = plain(mapping.columns.get(name, "?"))
        return next((title for title in titles if plain(title) == wanted), None)

    def _add_unit(self, grid: QGridLayout, line: int, mapping: SheetMapping, column: ColumnSchema) -> None:
        quantity = quantity_of(column)
        if quantity is None:
            return
        table = self._sheet.table if self._sheet else None
        chosen = next((unit for name, unit in mapping.units.items() if plain(name) == plain(column.name)), None)
        found = table.unit_name(column) if table and table.sheet.name == mapping.sheet.name else None
        options = {"": "as written"} | {unit: unit for unit in quantity.units}
        box = choice(options, chosen or found, f"Unit of {group_of(column)}")
        box.setMinimumContentsLength(_UNIT_WIDTH)
        box.setToolTip("The unit of plain numbers. Clock times need none.")
        box.setEnabled(column.name in mapping.columns or not mapping.sheet.columns)
        box.activated.connect(partial(self._chose_unit, column.name))
        self.units[column.name] = box
        grid.addWidget(box, line, _UNIT_PART)

    def _show_codes(self) -> None:
        options = {code: name.capitalize() for code, name in ACTIVITY_NAMES.items()}
        form = QFormLayout()
        self.codes = {}
        meanings = self.mapping.codes if self.mapping else {}
        for theirs, ours in list(meanings.items())[:MOST_CODES]:
            box = choice(options, ours, theirs)
            box.activated.connect(self._chose_code)
            self.codes[theirs] = box
            form.addRow(label(theirs[:_LONGEST_CODE]), box)
        _replace_content(self._codes_area, panel(form))
        self._codes_part.setVisible(bool(self.codes))

    def _change(self, **fields: object) -> None:
        self.mapping = self.mapping.changed(**fields) if self.mapping else None
        self.changed.emit(self.mapping)

    def _chose_kind(self) -> None:
        layout = layouts.LAYOUTS.get(self.kind.currentData())
        if layout and self._sheet:
            self._show(kinds.guess_as(self._sheet.grid, layout).mapping)
        else:
            self._show(None)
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
        known = self.mapping.units if self.mapping else {}
        units = {other: unit for other, unit in known.items() if plain(other) != plain(name)}
        if chosen := self.units[name].currentData():
            units[name] = chosen
        self._change(units=units)

    def _chose_code(self) -> None:
        known = self.mapping.codes if self.mapping else {}
        chosen = {theirs: box.currentData() for theirs, box in self.codes.items()}
        self._change(codes={**known, **chosen})
