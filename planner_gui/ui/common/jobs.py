"""Work that would freeze the window runs on a thread, and its result comes back through a signal."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal


class Jobs(QObject):
    """Of the jobs with one name, only the latest is heard from."""

    changed = Signal()
    _ended = Signal(str, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._running: dict[
            str, tuple[Future[Any], Callable[[Any], object], Callable[[BaseException], object] | None]
        ] = {}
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
        self._running[name] = future, done, failed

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
        """For as long as the job of this name runs."""
        timer = QTimer(self, interval=milliseconds)
        timer.timeout.connect(lambda: do() if name in self._running else timer.deleteLater())
        timer.start()

    def abandon(self, name: str) -> None:
        self._running.pop(name, None)
        self.changed.emit()

    def _deliver(self, name: str, future: Future[Any]) -> None:
        if name not in self._running or self._running[name][0] is not future:
            return
        _, done, failed = self._running[name]
        self.abandon(name)
        error = future.exception()
        if error and failed:
            failed(error)
        else:
            done(future.result())
