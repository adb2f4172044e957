"""Notices when another program has saved a document's files."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from planner_gui.files.tables.grids import members, read_content
from planner_gui.model.problems import InputError
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.document import Document

_INTERVAL = 700  # milliseconds between two looks

_Stamps = list[tuple[int, int]]  # each file's time of change, and its size


class _Seen(NamedTuple):
    """What one look at the files has found."""

    stamps: _Stamps | None
    contents: dict[Path, bytes] | None = None  # read only if the stamps are new


class FileWatcher(QObject):
    """Looks at the files' dates, since the system's own watch is lost by Excel's way of saving."""

    differs = Signal(object)  # the files' new contents

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.jobs = Jobs(self)
        self.paused = False
        self._stamps: _Stamps | None = None
        self.timer = QTimer(self, interval=_INTERVAL)
        self.timer.timeout.connect(self._look)
        self.timer.start()

    def _look(self) -> None:
        document = self.document
        if self.paused or self.jobs.names or not document.has_own_file:
            return
        known = document.on_disk

        def done(seen: _Seen) -> None:
            if self.paused or document.on_disk is not known:  # we have saved meanwhile, or are saving
                return
            self._stamps = seen.stamps
            if seen.contents and seen.contents != known:
                self.differs.emit(seen.contents)

        self.jobs.start("look", partial(_look_at, document.paths, self._stamps), done)


def _look_at(paths: Sequence[Path], old_stamps: _Stamps | None) -> _Seen:
    try:
        statuses = [file.stat() for path in paths for file in members(path)]
        stamps = [(status.st_mtime_ns, status.st_size) for status in statuses]
        if stamps == old_stamps:
            return _Seen(stamps)
        return _Seen(stamps, {path: read_content(path) for path in paths})
    except (OSError, InputError):
        return _Seen(old_stamps)  # in the middle of a save, or out of reach for now
