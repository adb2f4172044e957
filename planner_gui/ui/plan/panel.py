"""The strip that shows a running plan: its stage, its progress, the best so far, and Stop. Others queue behind it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QPushButton, QSizePolicy

from planner_gui.solver.options import Progress, best_so_far
from planner_gui.ui.common.widgets import Panel, across, down, label
from planner_gui.ui.plan.live_chart import LiveChart
from planner_gui.ui.plan.thread import PlanRequest, PlanThread
from planner_gui.ui.preferences import Preferences

_PROGRESS_STEPS = 1000

# The text and the chart share the width in this proportion.
_STATE_STRETCH = 2
_CHART_STRETCH = 3

# Sizes are in pixels.
_MARGINS = (12, 6)
_SPACING = 24
_STATE_SPACING = 5


class PlanPanel(Panel):
    """The queue of runs, which it makes one at a time. It is hidden while none runs."""

    failed = Signal(object)
    running_changed = Signal()

    def __init__(self, preferences: Preferences) -> None:
        super().__init__("running")
        self.run: PlanThread | None = None
        self._waiting: list[PlanRequest] = []
        self.stage = label(role="heading")
        self.best = label(role="muted")
        self.bar = QProgressBar(textVisible=False)
        self.bar.setRange(0, _PROGRESS_STEPS)
        self.stop_button = QPushButton("Stop")
        self.stop_button.setToolTip("Keep the best plan so far, and drop those that are waiting")
        self.stop_button.clicked.connect(self.stop)
        self.chart = LiveChart(preferences)

        state = down(None, self.stage, self.bar, self.best, None, spacing=_STATE_SPACING)
        self.row = across(state, self.chart, self.stop_button, margins=_MARGINS, spacing=_SPACING)
        self.row.setStretchFactor(state, _STATE_STRETCH)
        self.row.setStretchFactor(self.chart, _CHART_STRETCH)
        for text in (self.stage, self.best):  # so that the chart does not jump as the words change
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setLayout(self.row)
        self.hide()

    def add(self, request: PlanRequest) -> None:
        self._waiting.append(request)
        self._start_next()

    def titles(self, owner: object) -> list[str]:
        """The titles of the owner's requests. The first is of the running one, or else is empty."""
        running = self.run.request.title if self.run and self.run.request.owner is owner else ""
        return [running, *(request.title for request in self._waiting if request.owner is owner)]

    def _start_next(self) -> None:
        if self.run is None and self._waiting:
            request = self._waiting.pop(0)
            self.run = PlanThread(self, request)
            self.run.progressed.connect(self._show_progress)
            self.run.planned.connect(self._deliver)
            self.run.failed.connect(self.failed)
            self.run.finished.connect(self._ended)
            self.stop_button.setEnabled(True)
            self.chart.begin(request.seconds, request.settings)
            self._show_progress(Progress("Starting the planner", share=0, seconds=0))
            self.run.start()
        self.setVisible(self.run is not None)
        self.running_changed.emit()

    def _deliver(self, result: object) -> None:
        if self.run and self.sender() is self.run:
            self.run.request.done(result)

    def stop(self) -> None:
        self._waiting.clear()
        if self.run:
            self.run.stop()
            self.stop_button.setEnabled(False)
            self.stage.setText("Stopping")

    def drop(self, owner: object = None) -> None:
        """Gives up all requests, or those of a document that is closed."""
        if owner:
            self._waiting = [request for request in self._waiting if request.owner is not owner]
        else:
            self._waiting = []
        if self.run and (owner is None or self.run.request.owner is owner):
            self.run.blockSignals(True)
            self.run.drop()
            self._forget_run()

    def _show_progress(self, progress: Progress) -> None:
        if self.run is None:
            return
        request = self.run.request
        if self.stop_button.isEnabled():
            self.stage.setText(f"{request.title} · {progress.stage}" if request.title else progress.stage)
        self.bar.setValue(round(_PROGRESS_STEPS * progress.share))
        self.chart.add(progress)
        best = best_so_far(progress, request.settings)
        text = f"Best so far: {best}" if best else "No plan yet"
        if self._waiting:
            text += f". {len(self._waiting)} more waiting"
        self.best.setText(text)

    def _ended(self) -> None:
        if self.sender() is self.run:
            self._forget_run()

    def _forget_run(self) -> None:
        if self.run:
            self.run.wait()
            self.run.deleteLater()
        self.run = None
        self._start_next()
