"""Asks how to plan."""

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from planner_gui.model.network import Network
from planner_gui.model.wording import counted
from planner_gui.planning.options import METHODS, OBJECTIVES, Options
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.widgets import down, label


class PlanDialog(QDialog):
    def __init__(self, parent: QWidget, preferences: Preferences, network: Network) -> None:
        super().__init__(parent)
        self.setWindowTitle("Plan")
        self.preferences = preferences
        self.method, self.objective, self.seconds = QComboBox(), QComboBox(), QSpinBox(suffix=" seconds")
        for box, name, choices in ((self.method, "method", METHODS), (self.objective, "objective", OBJECTIVES)):
            for key, text in choices.items():
                box.addItem(text, key)
            box.setCurrentIndex(max(0, box.findData(preferences.get(name, ""))))
        self.seconds.setRange(1, 36_000)
        self.seconds.setValue(preferences.get("seconds", 30))
        form = QFormLayout()
        form.setVerticalSpacing(10)
        for title, widget in (("&Aim for", self.objective), ("&Method", self.method), ("&Time", self.seconds)):
            form.addRow(title, widget)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = self.buttons.addButton("Plan", QDialogButtonBox.ButtonRole.AcceptRole)
        self.go.setDefault(True)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        heading = label(
            f"Plan {counted(len(network.loads), 'load')} from {counted(len(network.domiciles), 'domicile')}", "heading"
        )
        note = label(
            "The new schedule opens beside this one. Stop at any time to keep the best so far.", "muted", wrap=True
        )
        self.setLayout(down(heading, note, form, self.buttons, margins=(18, 16), spacing=12))

    def options(self) -> Options:
        choices = {
            "method": self.method.currentData(),
            "objective": self.objective.currentData(),
            "seconds": self.seconds.value(),
        }
        for name, value in choices.items():
            self.preferences.put(name, value)
        return Options(**choices)
