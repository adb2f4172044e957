"""A list of possible changes, each with its effect. The one that is highlighted is previewed on the board."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QListWidget, QListWidgetItem, QWidget

from planner_gui.editing.trials import Trial
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.widgets import DIALOG_TITLE, down, label
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences

_LOOKING = "look"  # the name of the job

# The dialog stands beside the board, which shows the preview. Sizes are in pixels.
_WIDTH = 380
_HEIGHT = 500
_FROM_RIGHT = 16  # of the window
_FROM_TOP = 110
_MARGINS = (14, 12)
_SPACING = 8


class TrialList(QListWidget):
    """Changes that were tried out in the background. Activating one makes it."""

    filled = Signal()
    applied = Signal()

    def __init__(self, document: Document, preferences: Preferences, by_hand: bool = True) -> None:
        """A change that counts as made `by_hand` pins the days that it touches."""
        super().__init__()
        self.document = document
        self.preferences = preferences
        self.by_hand = by_hand
        self.jobs = Jobs(self)
        self.trials: list[Trial] = []
        self.setObjectName("trials")
        self.setWordWrap(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemSelectionChanged.connect(self._preview)
        self.itemClicked.connect(self._preview)
        self.itemActivated.connect(self.apply)

    def look_for(self, work: Callable[[], list[Trial]]) -> None:
        self.forget()
        self.jobs.start(_LOOKING, work, self._fill)

    def forget(self) -> None:
        self.jobs.abandon(_LOOKING)
        self.trials = []
        self.clear()

    def _fill(self, trials: list[Trial]) -> None:
        self.trials = trials
        legal_icon = self.preferences.theme.severity_icon("good")
        faulty_icon = self.preferences.theme.severity_icon("error")
        for trial in trials:
            QListWidgetItem(faulty_icon if trial.faults else legal_icon, f"{trial.change.label}\n{trial.effect}", self)
        self.filled.emit()

    def _preview(self) -> None:
        if self.selectedItems() and self.trials:
            self.document.show_preview(self.trials[self.row(self.selectedItems()[0])])

    def shown_rows(self) -> list[int]:
        return [row for row in range(self.count()) if not self.isRowHidden(row)]

    def apply(self) -> None:
        """Makes the highlighted change, or else the first."""
        shown = self.shown_rows()
        if not shown:
            return
        row = self.currentRow() if self.currentRow() in shown else shown[0]
        change = self.trials[row].change
        self.document.edit(lambda _: change, self.by_hand)
        self.applied.emit()


class TrialDialog(QDialog):
    """Asks for one of the changes that `work` finds, with a box to search them."""

    def __init__(
        self, parent: QWidget, document: Document, preferences: Preferences, title: str, work: Callable[[], list[Trial]]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(DIALOG_TITLE)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.list = TrialList(document, preferences)
        self.state = label("Trying them out…", "muted", wrap=True)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)

        buttons.accepted.connect(self.list.apply)
        buttons.rejected.connect(self.reject)
        self.list.itemActivated.disconnect()  # Return presses OK, and must not make the change twice
        self.list.itemDoubleClicked.connect(self.list.apply)
        self.list.applied.connect(self.accept)
        self.list.filled.connect(self._show_found)
        self.search.textChanged.connect(self._narrow)
        self.rejected.connect(lambda: document.show_preview(None))

        heading = label(title, "heading", wrap=True)
        self.setLayout(down(heading, self.state, self.list, self.search, buttons, margins=_MARGINS, spacing=_SPACING))
        self.resize(_WIDTH, _HEIGHT)
        window = parent.window().geometry()
        self.move(window.right() - _WIDTH - _FROM_RIGHT, window.top() + _FROM_TOP)
        self.list.look_for(work)

    def _show_found(self) -> None:
        if self.list.trials:
            self.state.setText("The best come first. The board shows the one that is highlighted.")
        else:
            self.state.setText("There is nothing to choose from.")
        self._narrow(self.search.text())

    def _narrow(self, text: str) -> None:
        for row, trial in enumerate(self.list.trials):
            self.list.setRowHidden(row, text.casefold() not in trial.change.label.casefold())
        shown = self.list.shown_rows()
        self.list.setCurrentRow(shown[0] if shown else -1)
