"""Work that would freeze the window runs on a thread, and its result comes back through a signal."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Qt, QTimer, Signal


class _RunningJob(NamedTuple):
    """The result to come, and what is called with it, or with its error, on the window's thread."""

    future: Future[Any]
    done: Callable[[Any], object]
    failed: Callable[[BaseException], object] | None


class Jobs(QObject):
    """Runs named jobs, each on a thread of its own. Of the jobs with one name, only the latest is heard from."""

    changed = Signal()
    _ended = Signal(str, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._running: dict[str, _RunningJob] = {}
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def names(self) -> list[str]:
        return list(self._running)

    def start(
        self,
        name: str,
        work: Callable[[], Any],
        done: Callable[[Any], object],
        failed: Callable[[BaseException], object] | None = None,
        must_finish: bool = False,
    ) -> None:
        """The program does not end before a job that `must_finish`, such as a save."""
        future: Future[Any] = Future()
        self._running[name] = _RunningJob(future, done, failed)

        def run() -> None:
            try:
                future.set_result(work())
            except Exception as error:
                future.set_exception(error)
            with suppress(RuntimeError):  # the window has closed meanwhile
                self._ended.emit(name, future)

        threading.Thread(target=run, name=name, daemon=not must_finish).start()
        self.changed.emit()

    def every(self, milliseconds: int, name: str, do: Callable[[], object]) -> None:
        """Calls `do` at this interval, for as long as the job of this name runs."""

        def tick() -> None:
            if name in self._running:
                do()
            else:
                timer.deleteLater()

        timer = QTimer(self, interval=milliseconds)
        timer.timeout.connect(tick)
        timer.start()

    def abandon(self, name: str) -> None:
        """The job runs on, but its result is ignored."""
        self._running.pop(name, None)
        self.changed.emit()

    def _deliver(self, name: str, future: Future[Any]) -> None:
        job = self._running.get(name)
        if job is None or job.future is not future:
            return
        self.abandon(name)
        error = future.exception()
        if error and job.failed:
            job.failed(error)
        else:
            job.done(future.result())  # raises an error that nobody handles
