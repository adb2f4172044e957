"""The sheets as they are written, with rows to add and delete."""

from functools import partial

from PySide6.QtWidgets import QComboBox

from planner_gui.editing.changes import CannotEdit
from planner_gui.model.network import DataSheet
from planner_gui.project import data_edits
from planner_gui.ui.common.widgets import BUTTON_BAR_MARGINS, BUTTON_SPACING, button, down, panel
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables import contents
from planner_gui.ui.tables.cell_input import CellInput
from planner_gui.ui.tables.clipboard import CellBlock
from planner_gui.ui.tables.pane import TablePane, TableRecipe

_MOST_CHOICE_WIDTH = 180  # pixels
_SCHEDULE_ROWS_PER_DAY = 25  # roughly


class DataTab(TablePane):
    """The Data tab: one sheet at a time, chosen at its side."""

    def __init__(self, document: Document, preferences: Preferences, cell_input: CellInput) -> None:
        self.document = document
        self.sheet = QComboBox()
        self.sheet.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.sheet.setMaximumWidth(_MOST_CHOICE_WIDTH)
        self.sheet.setAccessibleName("Sheet")
        self.add_row = button("Add row", self.go_to_new_row, "Type in the blank row at the end, or paste rows there")
        self.delete_rows = button("Delete rows", self._delete, "Delete the selected rows")
        super().__init__(preferences, self._recipe)
        side = down(
            self.sheet, self.add_row, self.delete_rows, None, margins=BUTTON_BAR_MARGINS, spacing=BUTTON_SPACING
        )
        self.body.insertWidget(0, panel(side, "side"))
        self.cell_input = cell_input
        self.grid.setTabKeyNavigation(True)
        self.grid.takes_block = self._append_under_titles
        self.grid.rows.typed.connect(cell_input.in_sheet)
        self.sheet.currentIndexChanged.connect(self._show_sheet)

    @property
    def part(self) -> DataSheet | None:
        """The part of the data that is shown, or None for the schedule."""
        return contents.part_shown_as(self.document.verdict, self.sheet.currentText())

    def _recipe(self) -> TableRecipe:
        verdict = self.document.verdict
        name = self.sheet.currentText()
        source = contents.sheets_of(verdict).get(name)
        expected_rows = len(source.rows) if source else _SCHEDULE_ROWS_PER_DAY * len(verdict.days)
        return expected_rows, partial(contents.sheet_table, verdict, name)

    def list_sheets(self) -> None:
        names = list(contents.sheets_of(self.document.verdict))
        shown = self.sheet.currentText()
        if names != [self.sheet.itemText(index) for index in range(self.sheet.count())]:
            self.sheet.clear()
            self.sheet.addItems(names)
            self.sheet.setCurrentText(shown)

    def _show_sheet(self) -> None:
        is_data = self.part is not None
        self.add_row.setVisible(is_data)
        self.delete_rows.setVisible(is_data)
        self.start_afresh()

    def go_to(self, part: DataSheet, row: int | None) -> None:
        """Selects the row, or with none the blank one at the end. A sheet that is not there is added."""
        if part not in self.document.verdict.network.sources:
            self.cell_input.do(f"Add the sheet {part}", partial(data_edits.with_sheet, part=part))
        sheets = contents.sheets_of(self.document.verdict)
        source = self.document.verdict.network.sources.get(part)
        self.sheet.setCurrentText(next((name for name in sheets if sheets[name] is source), ""))
        if row:
            self.grid.follow(row)
            self.grid.setFocus()
        else:
            self.go_to_new_row()

    def go_to_new_row(self) -> None:
        if part := self.part:
            self.search.clear()
            source = self.document.verdict.network.sources[part]
            self.grid.follow(contents.new_row_of(source), column=contents.FIRST_SHEET_COLUMN)
            self.grid.setFocus()

    def _delete(self) -> None:
        part = self.part
        if part is None:
            return
        positions = {index.row() for index in self.grid.selectionModel().selectedRows()}
        selected = [int(str(self.grid.key_at(position))) for position in positions]
        source = self.document.verdict.network.sources[part]
        rows = [row for row in selected if row in source.rows]  # the blank one at the end is not
        if rows:
            label = "Delete a row" if len(rows) == 1 else f"Delete {len(rows):,} rows"
            self.cell_input.do(label, partial(data_edits.without_rows, part=part, rows=rows), slow=True)

    def _append_under_titles(self, block: CellBlock) -> bool:
        """A block that starts with titles is added at the end, each column under its own. False for any other."""
        part = self.part
        if part is None:
            return False
        source = self.document.verdict.network.sources[part]
        try:
            rows = data_edits.under_own_titles(part, source, block)
        except CannotEdit as refusal:
            self.document.refused.emit(refusal)
            return True
        if rows is None:
            return False
        cells = []
        for number, row in enumerate(rows, contents.new_row_of(source)):
            cells += [(number, position, text) for position, text in row.items() if text]
        revise = partial(data_edits.edit_data, part=part, cells=cells)
        self.cell_input.do(f"Paste {len(rows):,} rows", revise, slow=True)
        return True
