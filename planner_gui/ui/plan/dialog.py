"""Asks how to plan."""

from collections.abc import Mapping

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QSpinBox, QWidget

from planner_gui.checker.verdict import Verdict
from planner_gui.model.wording import counted
from planner_gui.project.replan_request import freeze_time
from planner_gui.solver.options import METHODS, OBJECTIVES, Options
from planner_gui.ui.common.forms import FormDialog
from planner_gui.ui.common.widgets import select_key
from planner_gui.ui.preferences import Preferences

_USUAL_SECONDS = 30
_MOST_SECONDS = 36_000
_FROM_THIS_SCHEDULE = 1  # its position in the list of what to start from
_ANY_NUMBER = -1  # of days to change


class PlanDialog(FormDialog):
    """The options of a run. The method, the objective and the time are remembered for the next."""

    def __init__(self, parent: QWidget, preferences: Preferences, verdict: Verdict, scenarios: int = 0) -> None:
        """`scenarios` is how many are to be planned, or 0 for the data as it is."""
        network = verdict.network
        if scenarios:
            subject = counted(scenarios, "scenario")
        else:
            subject = f"{counted(len(network.loads), 'load')} from {counted(len(network.domiciles), 'domicile')}"
        super().__init__(parent, f"Plan {subject}", "Plan")
        self.preferences = preferences
        self.verdict = verdict
        self.scenarios = scenarios

        self.start = QComboBox()
        self.start.addItem("Nothing")
        if verdict.days:
            self.start.addItem("This schedule")
            if scenarios or any(verdict.pins):
                self.start.setCurrentIndex(_FROM_THIS_SCHEDULE)
        self.changes = QSpinBox(suffix=" days", minimum=_ANY_NUMBER, maximum=len(verdict.days))
        self.changes.setSpecialValueText("Any number of days")
        self.changes.setValue(_ANY_NUMBER)
        self.freeze = QLineEdit(placeholderText="Nothing is frozen. Type a time, such as 23:30")
        self.relays = QCheckBox("One driver may drop a trailer for another to take on")
        self.relays.setChecked(bool(verdict.hand_overs))
        self.objective = self._remembered_choice("objective", OBJECTIVES)
        self.method = self._remembered_choice("method", METHODS)
        suffix = " seconds each" if scenarios > 1 else " seconds"
        self.seconds = QSpinBox(suffix=suffix, minimum=1, maximum=_MOST_SECONDS)
        self.seconds.setValue(preferences.get("seconds", _USUAL_SECONDS))

        self.add_rows(
            {
                "&Start from": self.start,
                "&Change at most": self.changes,
                "&Freeze before": self.freeze,
                "&Relays": self.relays,
                "&Aim for": self.objective,
                "&Method": self.method,
                "&Time": self.seconds,
            }
        )
        self.start.currentIndexChanged.connect(self.review)
        self.freeze.textChanged.connect(self.review)
        self.review()

    def _remembered_choice(self, preference: str, options: Mapping[str, str]) -> QComboBox:
        box = QComboBox()
        for key, text in options.items():
            box.addItem(text, key)
        select_key(box, self.preferences.get(preference, ""))
        return box

    @property
    def replans(self) -> bool:
        return self.start.currentIndex() == _FROM_THIS_SCHEDULE

    def describe(self) -> str:
        for widget in (self.changes, self.freeze):
            self.form.setRowVisible(widget, self.replans)
        freeze = self._freeze_time()
        drivers, loads = self.verdict.pins
        notes = []
        if not self.scenarios:
            if self.replans:
                notes.append("The result takes this schedule's place, and can be undone.")
            else:
                notes.append("The new schedule opens beside this one.")
        notes.append("Stop at any time to keep the best so far.")
        if self.replans and (drivers or loads):
            notes.append(f"Pinned: {counted(len(drivers), 'driver')} and {counted(len(loads), 'load')}.")
        if freeze is not None:
            notes.append(f"What has begun before {self.preferences.style.moment(freeze)} stays.")
        return " ".join(notes)

    def _freeze_time(self) -> int | None:
        if not self.replans:
            return None
        return freeze_time(self.freeze.text().strip() or None, self.verdict.network)

    def options(self) -> Options:
        """The options as chosen. Asking for them also remembers them."""
        method = self.method.currentData()
        objective = self.objective.currentData()
        seconds = self.seconds.value()
        self.preferences.put("method", method)
        self.preferences.put("objective", objective)
        self.preferences.put("seconds", seconds)
        limits_changes = self.replans and self.changes.value() != _ANY_NUMBER
        return Options(
            method=method,
            objective=objective,
            seconds=seconds,
            relays=self.relays.isChecked(),
            max_changes=self.changes.value() if limits_changes else None,
            freeze=self._freeze_time(),
        )
