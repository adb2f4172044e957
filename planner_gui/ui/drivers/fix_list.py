"""A list of possible changes, each with its effect. The one that is highlighted is previewed on the board."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QListWidget, QListWidgetItem, QWidget

from planner_gui.editing.fixes import Trial
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.widgets import down, label
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences


class TrialList(QListWidget):
    filled = Signal()
    applied = Signal()

    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__()
        self.document, self.preferences, self.jobs = document, preferences, Jobs(self)
        self.trials: list[Trial] = []
        self.by_hand = True
        self.setObjectName("trials")
        self.setWordWrap(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemSelectionChanged.connect(self._preview)
        self.itemClicked.connect(self._preview)
        self.itemActivated.connect(self.apply)

    def look_for(self, work: Callable[[], list[Trial]]) -> None:
        self.forget()
        self.jobs.start("look", work, self._fill)

    def forget(self) -> None:
        self.jobs.abandon("look")
        self.trials = []
        self.clear()

    def _fill(self, trials: list[Trial]) -> None:
        self.trials, theme = trials, self.preferences.theme
        icons = {is_legal: theme.severity_icon("good" if is_legal else "error") for is_legal in (True, False)}
        for trial in trials:
            QListWidgetItem(icons[not trial.faults], f"{trial.change.label}\n{trial.effect}", self)
        self.filled.emit()

    def _preview(self) -> None:
        if self.selectedItems() and self.trials:
            self.document.show_preview(self.trials[self.row(self.selectedItems()[0])])

    def apply(self) -> None:
        """The highlighted change, or else the first."""
        shown = [row for row in range(self.count()) if not self.isRowHidden(row)]
        if shown:
            change = self.trials[self.currentRow() if self.currentRow() in shown else shown[0]].change
            self.document.edit(lambda _: change, self.by_hand)
            self.applied.emit()


class TrialDialog(QDialog):
    def __init__(
        self, parent: QWidget, document: Document, preferences: Preferences, title: str, work: Callable[[], list[Trial]]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Linehaul Planner")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.list = TrialList(document, preferences)
        self.state = label("Trying them out…", "muted", wrap=True)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.list.apply)
        buttons.rejected.connect(self.reject)
        self.list.itemActivated.disconnect()
        self.list.itemDoubleClicked.connect(self.list.apply)
        self.list.applied.connect(self.accept)
        self.list.filled.connect(self._filled)
        self.search.textChanged.connect(self._narrow)
        self.rejected.connect(lambda: document.show_preview(None))
        self.setLayout(
            down(
                label(title, "heading", wrap=True),
                self.state,
                self.list,
                self.search,
                buttons,
                margins=(14, 12),
                spacing=8,
            )
        )
        self.resize(380, 500)
        corner = parent.window().geometry()
        self.move(corner.right() - 396, corner.top() + 110)  # beside the board, which shows the preview
        self.list.look_for(work)

    def _filled(self) -> None:
        self.state.setText(
            "The best come first. The board shows the one that is highlighted."
            if self.list.trials
            else "There is nothing to choose from."
        )
        self._narrow(self.search.text())

    def _narrow(self, text: str) -> None:
        for row, trial in enumerate(self.list.trials):
            self.list.setRowHidden(row, text.casefold() not in trial.change.label.casefold())
        self.list.setCurrentRow(next((row for row in range(self.list.count()) if not self.list.isRowHidden(row)), -1))
