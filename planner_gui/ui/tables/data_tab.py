"""The sheets as they are written, with rows to add and delete."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QComboBox

from planner_gui.editing.changes import CannotEdit
from planner_gui.model.network import Part
from planner_gui.project import data_edits
from planner_gui.reports.tables import Table
from planner_gui.ui.common.widgets import button, down, panel
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables import contents
from planner_gui.ui.tables.cell_input import Typing
from planner_gui.ui.tables.pane import TablePane


class DataTab(TablePane):
    def __init__(self, document: Document, preferences: Preferences, typing: Typing) -> None:
        self.document = document
        self.sheet = QComboBox()
        self.sheet.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.sheet.setMaximumWidth(180)
        self.sheet.setAccessibleName("Sheet")
        self.add_row = button("Add row", self.go_to_new_row, "Type in the blank row at the end, or paste rows there")
        self.delete_rows = button("Delete rows", self._delete, "Delete the selected rows")
        super().__init__(preferences, self._table_source)
        side = panel(down(self.sheet, self.add_row, self.delete_rows, None, margins=(8, 4), spacing=6), "side")
        self.body.insertWidget(0, side)
        self.typing = typing
        self.grid.setTabKeyNavigation(True)
        self.grid.takes_block = self._append_under_titles
        self.grid.rows.typed.connect(typing.in_sheet)
        self.sheet.currentIndexChanged.connect(self._show_sheet)

    @property
    def part(self) -> Part | None:
        """None for the schedule."""
        return contents.part_shown_as(self.document.verdict, self.sheet.currentText())

    def _table_source(self) -> tuple[int, Callable[[], Table]]:
        verdict = self.document.verdict
        name = self.sheet.currentText()
        source = contents.sheets_of(verdict).get(name)
        return len(source.rows) if source else 25 * len(verdict.days), partial(contents.sheet_table, verdict, name)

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

    def go_to(self, part: Part, row: int | None) -> None:
        """With no row, to the blank one at the end. A sheet that is not there is added."""
        if part not in self.document.verdict.network.sources:
            self.typing.do(f"Add the sheet {part}", partial(data_edits.with_sheet, part=part))
        names = contents.sheets_of(self.document.verdict)
        source = self.document.verdict.network.sources.get(part)
        self.sheet.setCurrentText(next((name for name in names if names[name] is source), ""))
        if row:
            self.grid.follow(row)
            self.grid.setFocus()
        else:
            self.go_to_new_row()

    def go_to_new_row(self) -> None:
        if part := self.part:
            self.search.clear()
            self.grid.follow(contents.new_row_of(self.document.verdict.network.sources[part]), column=1)
            self.grid.setFocus()

    def _delete(self) -> None:
        positions = {index.row() for index in self.grid.selectionModel().selectedRows()}
        rows = [int(str(self.grid.key_at(position))) for position in positions]
        part = self.part
        if part and (rows := [row for row in rows if row in self.document.verdict.network.sources[part].rows]):
            label = "Delete a row" if len(rows) == 1 else f"Delete {len(rows):,} rows"
            self.typing.do(label, partial(data_edits.without_rows, part=part, rows=rows), slow=True)

    def _append_under_titles(self, block: list[list[str]]) -> bool:
        """A block that starts with titles is added at the end, each column under its own."""
        if (part := self.part) is None:
            return False
        source = self.document.verdict.network.sources[part]
        try:
            rows = data_edits.under_own_titles(part, source, block)
        except CannotEdit as refusal:
            self.document.refused.emit(refusal)
            return True
        if rows is None:
            return False
        numbered = enumerate(rows, contents.new_row_of(source))
        cells = [(number, position, text) for number, row in numbered for position, text in row.items() if text]
        self.typing.do(f"Paste {len(rows):,} rows", partial(data_edits.edit_data, part=part, cells=cells), slow=True)
        return True
