"""A dialog with a heading, a form, and a line that says what the form means as it stands, or what is wrong."""

from collections.abc import Mapping

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLayout, QWidget

from planner_gui.model.problems import InputError
from planner_gui.ui.common.widgets import DIALOG_TITLE, down, label

# Sizes are in pixels.
_MARGINS = (18, 16)
_SPACING = 12
_ROW_SPACING = 10
_LEAST_NOTE_WIDTH = 460


class FormDialog(QDialog):
    """The base of such dialogs. A subclass adds rows, overrides `describe`, and calls `review` as they change."""

    def __init__(self, parent: QWidget, heading: str, verb: str) -> None:
        """`verb` is the text of the button that accepts the form."""
        super().__init__(parent)
        self.setWindowTitle(DIALOG_TITLE)
        self.form = QFormLayout()
        self.form.setVerticalSpacing(_ROW_SPACING)
        self.note = label(role="muted", wrap=True)
        two_lines = 2 * self.fontMetrics().lineSpacing() + 2
        self.note.setMinimumSize(_LEAST_NOTE_WIDTH, two_lines)

        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = self.buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(self.deleteLater)

        layout = down(label(heading, "heading"), self.form, self.note, self.buttons, margins=_MARGINS, spacing=_SPACING)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        self.go.setDefault(True)  # only now that it is in the dialog

    def add_rows(self, rows: Mapping[str, QWidget]) -> None:
        for title, widget in rows.items():
            self.form.addRow(title, widget)

    def describe(self) -> str:
        """What the form means as it stands. Raises ValueError or InputError while the form cannot be accepted."""
        return ""

    def review(self) -> None:
        """Brings the note and the accepting button up to date."""
        try:
            text = self.describe()
            is_fine = True
        except (ValueError, InputError) as error:
            text = str(error).rstrip(".") + "."
            is_fine = False
        self.note.setText(text[:1].upper() + text[1:])
        self.go.setEnabled(is_fine)
