"""A dialog with a heading, a form, and a line that says what the form means as it stands, or what is wrong."""

from collections.abc import Mapping

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLayout, QWidget

from planner_gui.model.problems import InputError
from planner_gui.ui.common.widgets import down, label


class FormDialog(QDialog):
    def __init__(self, parent: QWidget, heading: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Linehaul Planner")
        self.form = QFormLayout()
        self.note = label(role="muted", wrap=True)
        self.form.setVerticalSpacing(10)
        self.note.setMinimumSize(460, 2 * self.fontMetrics().lineSpacing() + 2)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = self.buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(self.deleteLater)
        layout = down(label(heading, "heading"), self.form, self.note, self.buttons, margins=(18, 16), spacing=12)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        self.go.setDefault(True)  # only now that it is in the dialog

    def add_rows(self, rows: Mapping[str, QWidget]) -> None:
        for title, widget in rows.items():
            self.form.addRow(title, widget)

    def describe(self) -> str:
        """Raises ValueError or InputError while the form cannot be accepted."""
        return ""

    def review(self) -> None:
        try:
            text, is_fine = self.describe(), True
        except (ValueError, InputError) as error:
            text = str(error).rstrip(".") + "."
            is_fine = False
        self.note.setText(text[:1].upper() + text[1:])
        self.go.setEnabled(is_fine)
