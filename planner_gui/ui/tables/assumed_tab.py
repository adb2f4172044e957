"""Every assumption in one list, each with the way to change it."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from planner_gui.files.schema import DEFAULT_MEANINGS, SETTING_MEANINGS
from planner_gui.model.assumptions import Assumption
from planner_gui.model.network import DataSheet
from planner_gui.project import data_edits
from planner_gui.reports.assumed import assumed_table
from planner_gui.ui.common.forms import FormDialog
from planner_gui.ui.common.widgets import button
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.cell_input import CellInput
from planner_gui.ui.tables.pane import TablePane, TableRecipe

# These bear on how the schedule's cells were read, so the files are read again with them.
_SETTINGS_OF_READING = ("dayStart", "date", "dateOrder", "distanceUnit")


class SettingDialog(FormDialog):
    """Asks for the value of a setting that was assumed."""

    def __init__(self, parent: QWidget, assumption: Assumption) -> None:
        super().__init__(parent, assumption.what, "Change")
        setting = assumption.setting or ""
        self.value = QLineEdit(assumption.value)
        self.value.selectAll()
        self.add_rows({"&Take it to be": self.value})
        self.note.setText(f"The setting {setting}. {(SETTING_MEANINGS | DEFAULT_MEANINGS)[setting]}")


class AssumedTab(TablePane):
    """The Assumed tab."""

    wants_import = Signal(object)  # the assumption whose sheet is to be shown in the import assistant
    wants_answer = Signal(str, str)  # a setting and its value, with which the files are to be read again
    wants_sheet = Signal(object, object)  # the part, and its row if there is one to go to

    def __init__(self, document: Document, preferences: Preferences, cell_input: CellInput) -> None:
        self.change = button("Change…", self._change, "Change the selected assumption")
        self.confirm = button("Confirm", self._confirm, "These figures are right, so they are no longer assumed")
        self.document = document
        super().__init__(preferences, self._recipe, self.confirm, self.change)
        self.cell_input = cell_input
        self.faults_only.hide()
        self.search.hide()
        self.grid.wrap()
        self.grid.placeholder = "Nothing was assumed: the files say it all."
        self.grid.activated.connect(lambda _: self._change())
        self.grid.chosen.connect(lambda _: self._enable())
        self.grid.rows.modelReset.connect(self._enable)

    def _recipe(self) -> TableRecipe:
        return 0, partial(assumed_table, self.document.verdict.assumed)

    @property
    def selected(self) -> Assumption | None:
        key = self.grid.current_key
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
            self.wants_sheet.emit(self._part_of(assumption), None)

    def _part_of(self, assumption: Assumption) -> DataSheet:
        """The assumption names its sheet by our name or by the user's."""
        sources = self.document.verdict.network.sources
        for part in DataSheet:
            users_name = sources[part].sheet if part in sources else None
            if assumption.sheet in (part, users_name):
                return part
        return DataSheet.SETTINGS

    def _set(self, setting: str, text: str) -> None:
        if setting in _SETTINGS_OF_READING and self.document.verdict.days and self.document.has_own_file:
            self.wants_answer.emit(setting, text)
        else:
            revise = partial(data_edits.with_setting, name=setting, text=text)
            self.cell_input.do(f"Change {setting}", revise, slow=True)

    def _confirm(self) -> None:
        row = self.selected.row if self.selected else 0
        revise = partial(data_edits.without_rows, part=DataSheet.ASSUMED, rows=[row])
        self.cell_input.do("Confirm an assumption", revise, slow=True)
