"""What every open workbook has in the window: totals, a banner, the board, and panes whose sizes are remembered."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QWidget

from planner_gui.ui.autosave import Autosave
from planner_gui.ui.board.board import Board
from planner_gui.ui.common.widgets import across, down, label, panel
from planner_gui.ui.document import Document
from planner_gui.ui.file_watcher import FileWatcher
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.totals import Totals

# How the splitters divide the room until the user moves them.
_USUAL_HEIGHTS = (640, 360)  # of the board and the tabs
_USUAL_WIDTHS = (1020, 340)  # of those two and the side panel


class Workspace(QWidget):
    """The base of the view of a drivers' schedule and of a freight plan. Each adds its `tabs` and `commands`."""

    wants_file = Signal()
    tabs: Any  # a TabStrip
    commands: Any  # whose `available` gives each edit that can be made, or None

    def __init__(self, document: Document, preferences: Preferences, kept_in: Path | None) -> None:
        super().__init__()
        self.document = document
        self.preferences = preferences
        document.setParent(self)
        self.totals = Totals(document, preferences)
        self.board = Board(document, preferences)
        self.notice = label(wrap=True)
        self.watcher = FileWatcher(document)
        self.autosave = Autosave(document, preferences.unsaved_folder, kept_in)
        self._upright = self._splitter("upright", Qt.Orientation.Vertical, _USUAL_HEIGHTS)
        self._across = self._splitter("across", Qt.Orientation.Horizontal, _USUAL_WIDTHS)

    def arrange(self, above: QWidget, beside: QWidget | None, *in_banner: QWidget) -> None:
        """Lays the view out, with one widget `above` the tabs and perhaps one `beside` both."""
        self._upright.addWidget(above)
        self._upright.addWidget(self.tabs)
        self._upright.setChildrenCollapsible(False)
        self._across.addWidget(self._upright)
        if beside:
            self._across.addWidget(beside)
        for splitter in (self._upright, self._across):
            if not splitter.restoreState(self.preferences.layout(splitter.objectName())):
                splitter.setSizes(splitter.property("usual"))
        self.banner_row = across(self.notice, *in_banner, margins=(12, 4))
        self.banner_row.setStretch(0, 1)
        self.banner = panel(self.banner_row, "banner")
        layout = down(self.totals, self.banner, self._across)
        layout.setStretch(2, 1)
        self.setLayout(layout)

    def take_focus(self) -> None:
        self.board.setFocus()

    def offers(self, command: str) -> bool:
        """Whether the menu's command of this name applies here."""
        return True

    def _splitter(self, name: str, orientation: Qt.Orientation, sizes: tuple[int, int]) -> QSplitter:
        splitter = QSplitter(orientation, handleWidth=1)
        splitter.setObjectName(name)
        splitter.setProperty("usual", list(sizes))
        splitter.splitterMoved.connect(lambda *_: self.preferences.put_layout(name, splitter.saveState()))
        return splitter

    def reset_layout(self) -> None:
        for splitter in (self._upright, self._across):
            splitter.setSizes(splitter.property("usual"))
            self.preferences.put(splitter.objectName(), "")
