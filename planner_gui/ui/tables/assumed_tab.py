"""Every assumption in one list, each with the way to change it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from planner_gui.checker.verdict import Verdict
from planner_gui.files.schema import DEFAULT_MEANINGS, SETTING_MEANINGS
from planner_gui.model.assumptions import Assumption
from planner_gui.model.network import Part
from planner_gui.project import data_edits
from planner_gui.reports.assumed import assumed_table
from planner_gui.reports.tables import Table
from planner_gui.ui.common.forms import FormDialog
from planner_gui.ui.common.widgets import button
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.cell_input import Typing
from planner_gui.ui.tables.pane import TablePane

# These bear on how the schedule's cells were read, so the files are read again with them.
_OF_READING = ("dayStart", "date", "dateOrder", "distanceUnit")


class SettingDialog(FormDialog):
    def __init__(self, parent: QWidget, assumption: Assumption) -> None:
        super().__init__(parent, assumption.what, "Change")
        setting = assumption.setting or ""
        self.value = QLineEdit(assumption.value)
        self.value.selectAll()
        self.add_rows({"&Take it to be": self.value})
        self.note.setText(f"The setting {setting}. {(SETTING_MEANINGS | DEFAULT_MEANINGS)[setting]}")


class AssumedTab(TablePane):
    wants_import = Signal(object)  # the assumption whose sheet is to be shown
    wants_answer = Signal(str, str)
    wants_sheet = Signal(object, object)

    def __init__(self, document: Document, preferences: Preferences, typing: Typing) -> None:
        self.change = button("Change…", self._change, "Change the selected assumption")
        self.confirm = button("Confirm", self._confirm, "These figures are right, so they are no longer assumed")
        self.document = document
        super().__init__(preferences, self._table_source, self.confirm, self.change)
        self.typing = typing
        self.faults_only.hide()
        self.search.hide()
        self.grid.wrap()
        self.grid.placeholder = "Nothing was assumed: the files say it all."
        self.grid.activated.connect(lambda _: self._change())
        self.grid.chosen.connect(lambda _: self._enable())
        self.grid.rows.modelReset.connect(self._enable)

    def _table_source(self) -> tuple[int, Callable[[], Table]]:
        return 0, partial(assumed_table, self.document.verdict.assumed)

    @property
    def selected(self) -> Assumption | None:
        index = self.grid.currentIndex()
        key = self.grid.key_at(index.row()) if index.isValid() else None
        return key if isinstance(key, Assumption) else None

    def _enable(self) -> None:
        self.change.setEnabled(self.selected is not None)
        self.confirm.setVisible(self.selected is not None and self.selected.row > 0)

    def _change(self) -> None:
        assumption = self.selected
        if assumption is None:
            return
        if assumption.setting:
            dialog = SettingDialog(self, assumption)
            dialog.accepted.connect(lambda: self._set(assumption.setting or "", dialog.value.text()))
            dialog.open()
        elif assumption.file and self.document.has_own_file:
            self.wants_import.emit(assumption)
        else:
            sources = self.document.verdict.network.sources
            parts = (part for part in Part if assumption.sheet in (part, sources.get(part) and sources[part].sheet))
            self.wants_sheet.emit(next(parts, Part.SETTINGS), None)

    def _set(self, setting: str, text: str) -> None:
        if setting in _OF_READING and self.document.verdict.days and self.document.has_own_file:
            self.wants_answer.emit(setting, text)
        else:
            self.typing.do(f"Change {setting}", partial(data_edits.with_setting, name=setting, text=text), slow=True)

    def _confirm(self) -> None:
        def work(verdict: Verdict) -> Verdict:
            return data_edits.without_rows(verdict, Part.ASSUMED, [row])

        row = self.selected.row if self.selected else 0
        self.typing.do("Confirm an assumption", work, slow=True)
