"""What the window remembers between sessions, and the look that all its parts follow."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QByteArray, QObject, QSettings, Signal

from planner_gui.model.clock import TimeStyle
from planner_gui.ui.common import theme

T = TypeVar("T")
_FORMAT_VERSION = 1
_MOST_RECENT = 8  # sets of files that are remembered


class Preferences(QObject):
    """The stored settings, each as JSON under its key, and the theme and style of times that follow from them."""

    look_changed = Signal()
    recent_changed = Signal()

    def __init__(self, store: QSettings) -> None:
        super().__init__()
        self._store = store
        self.put("formatVersion", _FORMAT_VERSION)
        self.theme = theme.LIGHT
        self.style = TimeStyle.CLOCK
        self.refresh_look()

    def get(self, key: str, default: T) -> T:
        """A value that is damaged, or of another type, gives the default."""
        try:
            value = json.loads(str(self._store.value(key)))
        except ValueError:
            return default
        return value if type(value) is type(default) else default

    def put(self, key: str, value: Any) -> None:
        self._store.setValue(key, json.dumps(value))

    def layout(self, key: str) -> QByteArray:
        return QByteArray.fromBase64(self.get(key, "").encode())

    def put_layout(self, key: str, state: QByteArray) -> None:
        self.put(key, bytes(state.toBase64().data()).decode())

    def choose(self, key: str, value: str) -> None:
        """Stores a choice that bears on the look, and applies it."""
        self.put(key, value)
        self.refresh_look()

    def refresh_look(self) -> None:
        self.theme = theme.theme_for(self.get("theme", "system"))
        self.style = TimeStyle.HUNDREDTHS if self.get("times", "") == TimeStyle.HUNDREDTHS else TimeStyle.CLOCK
        theme.apply(self.theme)
        self.look_changed.emit()

    @property
    def recent(self) -> list[list[Path]]:
        """The sets of files that were opened together, the latest first."""
        stored: list[Any] = self.get("recent", [])
        entries = [names for names in stored if isinstance(names, list) and names]
        return [[Path(str(name)) for name in names] for names in entries]

    def remember(self, paths: Sequence[Path]) -> None:
        newest = [path.resolve() for path in paths]
        entries = [newest, *(entry for entry in self.recent if set(entry) != set(newest))]
        self.put("recent", [[str(path) for path in entry] for entry in entries[:_MOST_RECENT]])
        self.recent_changed.emit()

    @property
    def unsaved_folder(self) -> Path:
        return Path(self._store.fileName()).parent / "unsaved"

    @property
    def mappings_folder(self) -> Path:
        return Path(self._store.fileName()).parent / "mappings"

    @property
    def folder(self) -> Path:
        """Where the file dialogs start."""
        return self.recent[0][0].parent if self.recent else Path.home()
