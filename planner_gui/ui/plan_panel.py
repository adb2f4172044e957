"""The strip that shows a running plan: its stage, its progress, the best so far, and Stop."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QPushButton, QSizePolicy

from planner_gui.model.network import Network, Settings
from planner_gui.planning.options import Options, Progress, best_so_far
from planner_gui.ui.live_chart import LiveChart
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
        self.chart = LiveChart(preferences)
        state = down(None, self.stage, self.bar, self.best, None, spacing=5)
        self.row = across(state, self.chart, self.stop_button, margins=(12, 6), spacing=24)
        self.row.setStretch(0, 2)
        self.row.setStretch(1, 3)
        for text in (self.stage, self.best):  # so that the chart does not jump as the words change
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setLayout(self.row)
        self.hide()

    def start(self, network: Network, options: Options) -> None:
        self.run, self._settings = PlanRun(self, network, options), network.settings
        self.run.progressed.connect(self._show_progress)
        self.run.planned.connect(self.planned)
        self.run.failed.connect(self.failed)
        self.run.finished.connect(self._ended)
        self.stop_button.setEnabled(True)
        self.chart.begin(options.seconds, network.settings)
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
        self.chart.add(progress)
        best = best_so_far(progress, self._settings)
        self.best.setText(f"Best so far: {best}" if best else "No plan yet")

    def _ended(self) -> None:
        if self.run:
            self.run.wait()
            self.run.deleteLater()
        self.run = None
        self.hide()
        self.running_changed.emit()
