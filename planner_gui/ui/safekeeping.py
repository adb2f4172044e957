"""Keeps a document in step with its files, and its unsaved work safe from a crash."""

import uuid
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from planner_gui.files.tables.grids import members, read_content
from planner_gui.model.problems import InputError
from planner_gui.project import recovery
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.document import Document


class FileWatcher(QObject):
    """Looks at the files' dates, since the system's own watch is lost by Excel's way of saving."""

    differs = Signal(object)  # the files' new contents

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document, self.jobs, self.paused = document, Jobs(self), False
        self._stamps: object = None
        self.timer = QTimer(self, interval=700)
        self.timer.timeout.connect(self._look)
        self.timer.start()

    def _look(self) -> None:
        document = self.document
        if self.paused or self.jobs.names or not document.has_own_file:
            return
        paths = document.paths
        stamps = self._stamps
        known = document.on_disk

        def read() -> tuple[object, dict[Path, bytes] | None]:
            try:
                now = [
                    (status.st_mtime_ns, status.st_size)
                    for status in (file.stat() for path in paths for file in members(path))
                ]
                return now, None if now == stamps else {path: read_content(path) for path in paths}
            except (OSError, InputError):
                return stamps, None  # in the middle of a save, or out of reach for now

        def done(result: tuple[object, dict[Path, bytes] | None]) -> None:
            if not self.paused and document.on_disk is known:
                self._stamps, contents = result
                if contents and contents != known:
                    self.differs.emit(contents)

        self.jobs.start("look", read, done)


def _lock(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its program has ended
    return lock


class Autosave(QObject):
    def __init__(self, document: Document, folder: Path, path: Path | None = None) -> None:
        super().__init__(document)
        self.document, self.jobs, self.path = document, Jobs(self), path or folder / f"{uuid.uuid4().hex}.unsaved"
        self._lock = _lock(self.path)
        self._wanted = True
        self._soon = QTimer(self, singleShot=True, interval=300)
        self._soon.timeout.connect(self._keep)
        document.changed.connect(self._soon.start)
        self._soon.start()

    def _keep(self) -> None:
        if self.jobs.names:
            self._soon.start()
        elif self.document.unsaved and self._wanted:
            with suppress(OSError):
                self.path.parent.mkdir(parents=True, exist_ok=True)
            self._lock.tryLock(0)
            self.jobs.start(
                "keep",
                partial(self._write, self.document.opened, self.document.title),
                lambda _: None,
                self._failed,
                must_finish=True,
            )
        else:
            forget(self.path)

    def _write(self, *work: object) -> None:
        recovery.keep(self.path, *work)  # type: ignore[arg-type]
        if not self._wanted:
            forget(self.path)

    def _failed(self, error: BaseException) -> None:
        self.document.told.emit(f"Your changes are not safe from a crash until you save. {error}")

    def close(self) -> None:
        self._wanted = False
        forget(self.path)
        self._lock.unlock()


def forget(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def left_behind(folder: Path) -> list[Path]:
    """Unsaved work whose program is no longer running."""
    return [path for path in sorted(folder.glob("*.unsaved")) if _lock(path).tryLock(0)]
