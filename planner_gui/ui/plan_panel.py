"""The strip that shows a running plan: its stage, its progress, the best so far, and Stop."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QPushButton

from planner_gui.model.network import Network, Settings
from planner_gui.planning.options import Options, Progress, best_so_far
from planner_gui.ui.plan_run import PlanRun
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.widgets import Panel, across, down, label


class PlanPanel(Panel):
    planned = Signal(object)
    failed = Signal(object)
    running_changed = Signal()

    def __init__(self, preferences: Preferences) -> None:
        super().__init__("running")
        self.run: PlanRun | None = None
        self._settings = Settings()
        self.stage, self.best, self.bar = label(role="heading"), label(role="muted"), QProgressBar(textVisible=False)
        self.bar.setRange(0, 1000)
        self.stop_button = QPushButton("Stop")
        self.stop_button.setToolTip("Keep the best plan so far")
        self.stop_button.clicked.connect(self.stop)
        self.row = across(
            down(self.stage, self.bar, self.best, spacing=5), self.stop_button, margins=(12, 8), spacing=20
        )
        self.row.setStretch(0, 1)
        self.setLayout(self.row)
        self.hide()

    def start(self, network: Network, options: Options) -> None:
        self.run, self._settings = PlanRun(self, network, options), network.settings
        self.run.progressed.connect(self._show_progress)
        self.run.planned.connect(self.planned)
        self.run.failed.connect(self.failed)
        self.run.finished.connect(self._ended)
        self.stop_button.setEnabled(True)
        self._show_progress(Progress("Starting the planner", 0, 0))
        self.show()
        self.run.start()
        self.running_changed.emit()

    def stop(self) -> None:
        if self.run:
            self.run.stop()
            self.stop_button.setEnabled(False)
            self.stage.setText("Stopping")

    def drop(self) -> None:
        if self.run:
            self.run.blockSignals(True)
            self.run.drop()
            self._ended()

    def _show_progress(self, progress: Progress) -> None:
        if self.stop_button.isEnabled():
            self.stage.setText(progress.stage)
        self.bar.setValue(round(1000 * progress.share))
        best = best_so_far(progress, self._settings)
        self.best.setText(f"Best so far: {best}" if best else "No plan yet")

    def _ended(self) -> None:
        if self.run:
            self.run.wait()
            self.run.deleteLater()
        self.run = None
        self.hide()
        self.running_changed.emit()
