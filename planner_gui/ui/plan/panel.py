"""The strip that shows a running plan: its stage, its progress, the best so far, and Stop. Others queue behind it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QPushButton, QSizePolicy

from planner_gui.solver.options import Progress, best_so_far
from planner_gui.ui.common.widgets import Panel, across, down, label
from planner_gui.ui.plan.live_chart import LiveChart
from planner_gui.ui.plan.thread import PlanRequest, PlanRun
from planner_gui.ui.preferences import Preferences


class PlanPanel(Panel):
    failed = Signal(object)
    running_changed = Signal()

    def __init__(self, preferences: Preferences) -> None:
        super().__init__("running")
        self.run: PlanRun | None = None
        self._waiting: list[PlanRequest] = []
        self.stage = label(role="heading")
        self.best = label(role="muted")
        self.bar = QProgressBar(textVisible=False)
        self.bar.setRange(0, 1000)
        self.stop_button = QPushButton("Stop")
        self.stop_button.setToolTip("Keep the best plan so far, and drop those that are waiting")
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

    def add(self, errand: PlanRequest) -> None:
        self._waiting.append(errand)
        self._go_on()

    def titles(self, owner: object) -> list[str]:
        """Of the owner's errands, with the running one first, or else an empty title in its place."""
        running = self.run.errand.title if self.run and self.run.errand.owner is owner else ""
        return [running, *(errand.title for errand in self._waiting if errand.owner is owner)]

    def _go_on(self) -> None:
        if self.run is None and self._waiting:
            errand = self._waiting.pop(0)
            self.run = PlanRun(self, errand)
            self.run.progressed.connect(self._show_progress)
            self.run.planned.connect(self._deliver)
            self.run.failed.connect(self.failed)
            self.run.finished.connect(self._ended)
            self.stop_button.setEnabled(True)
            self.chart.begin(errand.seconds, errand.settings)
            self._show_progress(Progress("Starting the planner", 0, 0))
            self.run.start()
        self.setVisible(self.run is not None)
        self.running_changed.emit()

    def _deliver(self, result: object) -> None:
        if self.run and self.sender() is self.run:
            self.run.errand.done(result)

    def stop(self) -> None:
        self._waiting.clear()
        if self.run:
            self.run.stop()
            self.stop_button.setEnabled(False)
            self.stage.setText("Stopping")

    def drop(self, owner: object = None) -> None:
        """All errands, or those of a document that is closed."""
        self._waiting = [errand for errand in self._waiting if owner and errand.owner is not owner]
        if self.run and (owner is None or self.run.errand.owner is owner):
            self.run.blockSignals(True)
            self.run.drop()
            self._forget_run()

    def _show_progress(self, progress: Progress) -> None:
        if self.run is None:
            return
        errand = self.run.errand
        if self.stop_button.isEnabled():
            self.stage.setText(f"{errand.title} · {progress.stage}" if errand.title else progress.stage)
        self.bar.setValue(round(1000 * progress.share))
        self.chart.add(progress)
        best = best_so_far(progress, errand.settings)
        waiting = f". {len(self._waiting)} more waiting"
        self.best.setText((f"Best so far: {best}" if best else "No plan yet") + waiting * bool(self._waiting))

    def _ended(self) -> None:
        if self.sender() is self.run:
            self._forget_run()

    def _forget_run(self) -> None:
        if self.run:
            self.run.wait()
            self.run.deleteLater()
        self.run = None
        self._go_on()
