"""Asks how to plan."""

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QSpinBox, QWidget

from planner_gui.checker.verdict import Verdict
from planner_gui.model.wording import counted
from planner_gui.project.replan_request import freeze_time
from planner_gui.solver.options import METHODS, OBJECTIVES, Options
from planner_gui.ui.common.forms import FormDialog
from planner_gui.ui.preferences import Preferences


class PlanDialog(FormDialog):
    def __init__(self, parent: QWidget, preferences: Preferences, verdict: Verdict, scenarios: int = 0) -> None:
        network = verdict.network
        sizes = f"{counted(len(network.loads), 'load')} from {counted(len(network.domiciles), 'domicile')}"
        super().__init__(parent, f"Plan {counted(scenarios, 'scenario') if scenarios else sizes}", "Plan")
        self.preferences = preferences
        self.verdict = verdict
        self.scenarios = scenarios
        self.method = QComboBox()
        self.objective = QComboBox()
        self.start = QComboBox()
        self.seconds = QSpinBox(suffix=" seconds" + " each" * (scenarios > 1), minimum=1, maximum=36_000)
        for box, name, choices in ((self.method, "method", METHODS), (self.objective, "objective", OBJECTIVES)):
            for key, text in choices.items():
                box.addItem(text, key)
            box.setCurrentIndex(max(0, box.findData(preferences.get(name, ""))))
        self.seconds.setValue(preferences.get("seconds", 30))
        self.start.addItems(["Nothing", "This schedule"][: 1 + bool(verdict.days)])
        self.start.setCurrentIndex(int(bool(verdict.days) and bool(scenarios or any(verdict.pins))))
        self.changes = QSpinBox(suffix=" days", minimum=-1, maximum=len(verdict.days))
        self.changes.setSpecialValueText("Any number of days")
        self.changes.setValue(-1)
        self.freeze = QLineEdit(placeholderText="Nothing is frozen. Type a time, such as 23:30")
        self.relays = QCheckBox("One driver may drop a trailer for another to take on")
        self.relays.setChecked(bool(verdict.hand_overs))
        self.add_rows(
            {
                "&Start from": self.start,
                "&Change at most": self.changes,
                "&Freeze before": self.freeze,
                "&Relays": self.relays,
            }
            | {"&Aim for": self.objective, "&Method": self.method, "&Time": self.seconds}
        )
        self.start.currentIndexChanged.connect(self.review)
        self.freeze.textChanged.connect(self.review)
        self.review()

    @property
    def replans(self) -> bool:
        return self.start.currentIndex() == 1

    def describe(self) -> str:
        for widget in (self.changes, self.freeze):
            self.form.setRowVisible(widget, self.replans)
        time = self._freeze_time()
        (drivers, loads) = self.verdict.pins
        notes = ["Stop at any time to keep the best so far."]
        if not self.scenarios:
            notes.insert(
                0,
                "The result takes this schedule's place, and can be undone."
                if self.replans
                else "The new schedule opens beside this one.",
            )
        if self.replans and (drivers or loads):
            notes.append(f"Pinned: {counted(len(drivers), 'driver')} and {counted(len(loads), 'load')}.")
        if time is not None:
            notes.append(f"What has begun before {self.preferences.style.moment(time)} stays.")
        return " ".join(notes)

    def _freeze_time(self) -> int | None:
        return freeze_time(self.freeze.text().strip() or None, self.verdict.network) if self.replans else None

    def options(self) -> Options:
        choices = {
            "method": self.method.currentData(),
            "objective": self.objective.currentData(),
            "seconds": self.seconds.value(),
        }
        for name, value in choices.items():
            self.preferences.put(name, value)
        most = self.changes.value() if self.replans and self.changes.value() >= 0 else None
        return Options(**choices, relays=self.relays.isChecked(), max_changes=most, freeze=self._freeze_time())
