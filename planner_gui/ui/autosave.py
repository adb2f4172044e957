"""Keeps a document's unsaved work safe from a crash."""

import uuid
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from planner_gui.project import recovery
from planner_gui.project.base import Project
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.document import Document

_DELAY = 300  # milliseconds after a change, so that a run of changes is written once


class Autosave(QObject):
    """Writes a recovery file while the document is unsaved, and locks it while the program runs."""

    def __init__(self, document: Document, folder: Path, path: Path | None = None) -> None:
        """Recovered work goes on in the `path` that it came from."""
        super().__init__(document)
        self.document = document
        self.jobs = Jobs(self)
        self.path = path or folder / f"{uuid.uuid4().hex}.unsaved"
        self._lock = _lock_of(self.path)
        self._is_closed = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY)
        self._timer.timeout.connect(self._keep)
        document.changed.connect(self._timer.start)
        self._timer.start()

    def _keep(self) -> None:
        if self.jobs.names:  # the last write has not ended
            self._timer.start()
        elif self.document.unsaved and not self._is_closed:
            with suppress(OSError):
                self.path.parent.mkdir(parents=True, exist_ok=True)
            self._lock.tryLock(0)
            write = partial(self._write, self.document.project, self.document.title)
            self.jobs.start("keep", write, lambda _: None, self._failed, must_finish=True)
        else:
            forget(self.path)

    def _write(self, project: Project, title: str) -> None:
        recovery.keep(self.path, project, title)
        if self._is_closed:  # during the write
            forget(self.path)

    def _failed(self, error: BaseException) -> None:
        self.document.told.emit(f"Your changes are not safe from a crash until you save. {error}")

    def close(self) -> None:
        self._is_closed = True
        forget(self.path)
        self._lock.unlock()


def forget(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def left_behind(folder: Path) -> list[Path]:
    """Unsaved work whose program is no longer running."""
    return [path for path in sorted(folder.glob("*.unsaved")) if _lock_of(path).tryLock(0)]


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its program has ended
    return lock
