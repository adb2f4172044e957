"""Problems and questions."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMessageBox, QWidget

from planner_gui import log
from planner_gui.editing.changes import CannotEdit
from planner_gui.model.problems import InputError, Problem
from planner_gui.reports.tables import Shown, Table
from planner_gui.ui.common.widgets import down, label, literal
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import TableView


class TableDialog(QDialog):
    """A heading over a list that can be copied."""

    def __init__(self, parent: QWidget, preferences: Preferences, heading: str, text: str, table: Table) -> None:
        super().__init__(parent)
        self.setWindowTitle("Linehaul Planner")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.grid = TableView(preferences)
        self.heading = label(heading, "heading", wrap=True)
        self.grid.wrap()
        self.grid.show_table(table, list(range(len(table.rows))))
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.buttons.addButton("Copy the list", QDialogButtonBox.ButtonRole.ActionRole).clicked.connect(self._copy)
        self.buttons.rejected.connect(self.reject)
        self.setLayout(
            down(self.heading, label(text, "muted", wrap=True), self.grid, self.buttons, margins=(16, 14), spacing=10)
        )
        self.buttons.button(QDialogButtonBox.StandardButton.Close).setDefault(True)  # only now that it is in the dialog
        self.resize(900, min(560, 220 + 30 * len(table.rows)))

    def offer(self, text: str, do: Callable[[], object]) -> None:
        """A button that closes the dialog, and does something about what it shows."""
        button = self.buttons.addButton(text, QDialogButtonBox.ButtonRole.ActionRole)
        button.clicked.connect(self.accept)
        button.clicked.connect(lambda: do())

    def _copy(self) -> None:
        self.grid.clearSelection()
        self.grid.copy()


def show_problems(parent: QWidget, preferences: Preferences, heading: str, error: BaseException) -> TableDialog:
    if isinstance(error, CannotEdit):
        error = InputError([Problem(str(error))])
    if isinstance(error, InputError):
        problems = error.problems
        text = "Nothing was changed. Put these right, then try again."
    else:
        problems = (Problem(f"{type(error).__name__}: {error}"),)
        text = f"This is a fault in Linehaul Planner. Your files and your open work are kept. {log.record(error)}"
    places = [name for name in ("file", "sheet", "cell") if any(getattr(problem, name) for problem in problems)]
    columns = [(title, Shown.TEXT) for title in (*map(str.title, places), "Problem")]
    rows = [[*(getattr(problem, name) for name in places), problem.cause] for problem in problems]
    dialog = TableDialog(parent, preferences, heading, text, Table("Problems", columns, rows))
    if not isinstance(error, InputError):
        dialog.offer("Show the log", show_log)
    dialog.open()
    return dialog


def show_log() -> None:
    folder = log.log_file().parent
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    QDesktopServices.openUrl(QUrl.fromLocalFile(folder))


def ask(parent: QWidget, question: str, detail: str, answers: Sequence[str]) -> str:
    """The first answer is the default, and the last is what Escape gives."""
    box = QMessageBox(QMessageBox.Icon.Question, "Linehaul Planner", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{question}\n\n{detail}")
    buttons = [box.addButton(literal(answer), QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    box.deleteLater()
    return next(
        (answer for answer, button in zip(answers, buttons, strict=True) if button is box.clickedButton()), answers[-1]
    )
