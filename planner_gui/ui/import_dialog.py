"""Asks which of the user's columns and activity codes are which. It starts from a guess, and shows the result."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QDialogButtonBox, QFormLayout, QScrollArea, QWidget

from planner_gui.files import guessing, sheets
from planner_gui.files.grids import Grid as Cells
from planner_gui.files.mapping import MAPPABLE, SheetMapping
from planner_gui.importing import preview
from planner_gui.model.schedule import ACTIVITY_NAMES
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import Grid
from planner_gui.ui.widgets import across, down, label, panel, tip

_MOST_CODES = 60  # a column with more is not one of activities


def _choice(options: dict[str, str], chosen: str | None, name: str) -> QComboBox:
    box = QComboBox(minimumContentsLength=14)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setAccessibleName(name)
    for key, text in options.items():
        box.addItem(text, key)
    box.setCurrentIndex(max(0, box.findData(chosen)))
    return box


class ImportDialog(QDialog):
    def __init__(
        self, parent: QWidget, preferences: Preferences, found: Sequence[tuple[Cells, SheetMapping | None]]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Linehaul Planner")
        self._grids, self._mappings = [grid for grid, _ in found], [mapping for _, mapping in found]
        self.source, self.kind = (
            QComboBox(),
            _choice({"": "Not read"} | {s.name: s.name for s in MAPPABLE}, "", "Read as"),
        )
        self.source.addItems([grid.file if grid.separator else f"{grid.file}: {grid.name}" for grid in self._grids])
        self.source.setAccessibleName("Your sheet")
        self.source.setCurrentIndex(next((place for place, each in enumerate(self._mappings) if each), 0))
        self.columns, self.codes = dict[str, QComboBox](), dict[str, QComboBox]()
        self._columns, self._codes = QScrollArea(widgetResizable=True), QScrollArea(widgetResizable=True)
        self.by_time = QCheckBox("Put each driver's rows in the order of time")
        self.preview, self.note = Grid(preferences), label(role="muted", wrap=True)
        self.preview.placeholder = "Choose the columns to see how the rows are read."
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self._activities = panel(down(label("Your activities", "heading"), self._codes, self.by_time, spacing=6))
        choices = across(
            panel(down(label("Your columns", "heading"), self._columns, spacing=6)), self._activities, spacing=16
        )
        top = across(label("Read"), self.source, label("as"), self.kind, None)
        heading = label("Say which column is which", "title")
        layout = down(heading, top, choices, self.preview, self.note, buttons, margins=(18, 14), spacing=10)
        layout.setStretch(2, 6)
        layout.setStretch(3, 4)
        self.setLayout(layout)
        self.go.setDefault(True)
        self.resize(880, 660)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self.deleteLater)
        self.source.currentIndexChanged.connect(self._show_sheet)
        self.kind.activated.connect(self._guess_again)
        self.by_time.clicked.connect(self._take)
        self._show_sheet()

    @property
    def mappings(self) -> list[SheetMapping]:
        return [mapping for mapping in self._mappings if mapping]

    @property
    def _grid(self) -> Cells:
        return self._grids[self.source.currentIndex()]

    def _guess_again(self) -> None:
        sheet = next((sheet for sheet in MAPPABLE if sheet.name == self.kind.currentData()), None)
        self._mappings[self.source.currentIndex()] = guessing.guess(self._grid, sheet) if sheet else None
        self._show_sheet()

    def _show_sheet(self) -> None:
        mapping, form = self._mappings[self.source.currentIndex()], QFormLayout()
        self.kind.setCurrentIndex(self.kind.findData(str(mapping.sheet.name) if mapping else ""))
        titles, self.columns = {"": "(none)"} | {title: title for title in guessing.titles_of(self._grid)[1]}, {}
        for column in sorted(mapping.sheet.columns, key=lambda column: column.optional) if mapping else ():
            box = self.columns[column.name] = _choice(
                titles, mapping.columns.get(column.name) if mapping else None, column.name
            )
            box.setToolTip(tip(column.meaning))
            box.activated.connect(partial(self._chose_column, column.name))
            form.addRow(label(column.name + " (optional)" * column.optional, "muted" * column.optional), box)
        self._columns.setWidget(panel(form))
        self.by_time.setChecked(bool(mapping and mapping.by_time))
        self._activities.setVisible(bool(mapping and mapping.sheet is sheets.SCHEDULE))
        self._show_codes(dict(mapping.codes) if mapping else {})

    def _chose_column(self, name: str, _: int) -> None:
        if name == "code" and self._activities.isVisibleTo(self):
            self._show_codes(guessing.guess_codes(self._grid, self.columns[name].currentData()))
        else:
            self._take()

    def _show_codes(self, codes: dict[str, str]) -> None:
        options = {"": "(choose)"} | {code: f"{name.capitalize()} ({code})" for code, name in ACTIVITY_NAMES.items()}
        form, self.codes = QFormLayout(), {}
        for theirs, ours in list(codes.items())[:_MOST_CODES]:
            box = self.codes[theirs] = _choice(options, ours, theirs)
            box.activated.connect(self._take)
            form.addRow(label(theirs[:30]), box)
        self._codes.setWidget(panel(form))
        self._take()

    def _take(self) -> None:
        place = self.source.currentIndex()
        if old := self._mappings[place]:
            columns = {name: box.currentData() for name, box in self.columns.items() if box.currentData()}
            codes = {theirs: box.currentData() for theirs, box in self.codes.items()}
            self._mappings[place] = SheetMapping(old.sheet, columns, codes, self.by_time.isChecked())
        table = preview(self._grid, self._mappings[place])
        self.preview.show_table(table, list(range(len(table.rows))), refit=True)
        faults = [fault for mapping in self.mappings if (fault := mapping.fault())]
        faults += ["Choose what to read this sheet as."] * (not self.mappings)
        self.note.setText(
            faults[0] if faults else "Your file is not changed. Files with these columns will open at once."
        )
        self.go.setEnabled(not faults)
