"""The background thread that follows a run of the planner, and checks what it gives."""

from threading import Event

from PySide6.QtCore import QObject, QThread, Signal

from planner_gui.model.network import Network
from planner_gui.planning.options import Options
from planner_gui.planning.outcome import judge
from planner_gui.planning.worker import run_apart


class PlanRun(QThread):
    progressed = Signal(object)
    planned = Signal(object)
    failed = Signal(object)

    def __init__(self, parent: QObject, network: Network, options: Options) -> None:
        super().__init__(parent)
        self.network, self.options = network, options
        self._stop, self._drop = Event(), Event()

    def run(self) -> None:
        try:
            draft = run_apart(self.network, self.options, self.progressed.emit, self._stop.is_set, self._drop.is_set)
            if draft and not self._drop.is_set():
                self.planned.emit(judge(self.network, draft))
        except Exception as error:
            self.failed.emit(error)

    def stop(self) -> None:
        self._stop.set()

    def drop(self) -> None:
        self._drop.set()
        self.wait()
