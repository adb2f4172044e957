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
from planner_gui.ui.common.widgets import DIALOG_TITLE, down, label, literal
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import TableView

# The sizes of a TableDialog, in pixels. It grows with its rows.
_WIDTH = 900
_BASE_HEIGHT = 220
_HEIGHT_PER_ROW = 30
_MOST_HEIGHT = 560
_MARGINS = (16, 14)
_SPACING = 10


class TableDialog(QDialog):
    """A heading over a list that can be copied."""

    def __init__(self, parent: QWidget, preferences: Preferences, heading: str, text: str, table: Table) -> None:
        super().__init__(parent)
        self.setWindowTitle(DIALOG_TITLE)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.grid = TableView(preferences)
        self.heading = label(heading, "heading", wrap=True)
        self.grid.wrap()
        self.grid.show_table(table)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        copy = self.buttons.addButton("Copy the list", QDialogButtonBox.ButtonRole.ActionRole)
        copy.clicked.connect(self._copy)
        self.buttons.rejected.connect(self.reject)
        note = label(text, "muted", wrap=True)
        self.setLayout(down(self.heading, note, self.grid, self.buttons, margins=_MARGINS, spacing=_SPACING))
        self.buttons.button(QDialogButtonBox.StandardButton.Close).setDefault(True)  # only now that it is in the dialog
        self.resize(_WIDTH, min(_MOST_HEIGHT, _BASE_HEIGHT + _HEIGHT_PER_ROW * len(table.rows)))

    def offer(self, text: str, do: Callable[[], object]) -> None:
        """Adds a button that closes the dialog, and does something about what it shows."""
        button = self.buttons.addButton(text, QDialogButtonBox.ButtonRole.ActionRole)
        button.clicked.connect(self.accept)
        button.clicked.connect(lambda: do())

    def _copy(self) -> None:
        self.grid.clearSelection()
        self.grid.copy()


def show_problems(parent: QWidget, preferences: Preferences, heading: str, error: BaseException) -> TableDialog:
    """Lists what is wrong with the input. Any other error is a fault of the program, and is logged."""
    if isinstance(error, CannotEdit):
        error = InputError([Problem(str(error))])
    if isinstance(error, InputError):
        problems = error.problems
        text = "Nothing was changed. Put these right, then try again."
    else:
        problems = (Problem(f"{type(error).__name__}: {error}"),)
        text = f"This is a fault in Linehaul Planner. Your files and your open work are kept. {log.record(error)}"
    dialog = TableDialog(parent, preferences, heading, text, _problems_table(problems))
    if not isinstance(error, InputError):
        dialog.offer("Show the log", show_log)
    dialog.open()
    return dialog


def _problems_table(problems: Sequence[Problem]) -> Table:
    """It has a column for the file, the sheet or the cell only if some problem names one."""
    fields = [field for field in ("file", "sheet", "cell") if any(getattr(problem, field) for problem in problems)]
    columns = [(field.title(), Shown.TEXT) for field in fields]
    columns.append(("Problem", Shown.TEXT))
    rows = []
    for problem in problems:
        where = [getattr(problem, field) for field in fields]
        rows.append([*where, problem.cause])
    return Table("Problems", columns, rows)


def show_log() -> None:
    folder = log.log_file().parent
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    QDesktopServices.openUrl(QUrl.fromLocalFile(folder))


def ask(parent: QWidget, question: str, detail: str, answers: Sequence[str]) -> str:
    """The first answer is the default, and the last is what Escape gives."""
    box = QMessageBox(QMessageBox.Icon.Question, DIALOG_TITLE, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{question}\n\n{detail}")
    buttons = [box.addButton(literal(answer), QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    box.deleteLater()
    for answer, button in zip(answers, buttons, strict=True):
        if button is box.clickedButton():
            return answer
    return answers[-1]
