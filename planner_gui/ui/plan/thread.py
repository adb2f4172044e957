"""The background thread that follows a run of a planner, and checks what it gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from threading import Event
from typing import Any

from PySide6.QtCore import QObject, QThread, Signal

from planner_gui.model.network import Settings
from planner_gui.solver.process import run_in_subprocess


@dataclass(frozen=True, eq=False)
class PlanRequest:
    """A run to be made. `judge` is given its draft on the thread, and `done` the result in the window."""

    module: str  # whose function `run` does the work
    arguments: Mapping[str, Any]
    seconds: float
    settings: Settings
    judge: Callable[[Any], Any]
    done: Callable[[Any], object]
    title: str = ""
    owner: object = None  # the document that waits for it


class PlanThread(QThread):
    """Runs one request in a child process, and passes on its progress and its result."""

    progressed = Signal(object)
    planned = Signal(object)
    failed = Signal(object)

    def __init__(self, parent: QObject, request: PlanRequest) -> None:
        super().__init__(parent)
        self.request = request
        self._stop = Event()
        self._drop = Event()

    def run(self) -> None:
        request = self.request
        try:
            draft = run_in_subprocess(
                request.module, request.arguments, self.progressed.emit, self._stop.is_set, self._drop.is_set
            )
            if draft and not self._drop.is_set():
                self.planned.emit(request.judge(draft))
        except Exception as error:
            self.failed.emit(error)

    def stop(self) -> None:
        """Ends the run early, with the best plan so far as its result."""
        self._stop.set()

    def drop(self) -> None:
        """Ends the run with no result, and waits for that."""
        self._drop.set()
        self.wait()
