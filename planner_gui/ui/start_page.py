"""What the window shows while nothing is open."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QIcon
from PySide6.QtWidgets import QLabel, QListWidget, QListWidgetItem, QPushButton

from planner_gui.bundled import RESOURCES
from planner_gui.ui.common.widgets import Panel, across, down, label, panel
from planner_gui.ui.preferences import Preferences

_CARDS = {
    "open": ("Open your files", "Your own schedule, loads or places, in Excel or CSV."),
    "sample": ("Try the sample", "A synthetic night of 364 loads, with faults to find."),
    "new": ("New network", "Type or paste places and loads, and plan them."),
    "template": ("Start in Excel", "A template with examples, and each column explained."),
    "sample consolidate": ("Consolidation", "Full truck, part load or hub for each shipment."),
    "sample shuttle": ("Continuous moves", "Trips and doubles, from the demand for each product."),
    "sample milkrun": ("Milk runs", "Collections from suppliers, with floor plans."),
}
_WIDTHS = 226, 306  # of the four cards above, and of the three below


class StartPage(Panel):
    wants_files = Signal(list)

    def __init__(self, actions: dict[str, QAction], preferences: Preferences) -> None:
        super().__init__("start")
        self.preferences = preferences
        self._actions = actions
        logo = QLabel()
        logo.setPixmap(QIcon(str(RESOURCES / "icon.svg")).pixmap(64, 64))
        titles = down(
            label("Linehaul Planner", "title"), label("Find every fault in a schedule, or plan a better one.", "muted")
        )
        self.cards = dict[str, QPushButton]()
        self._icons = dict[str, QLabel]()
        for name, (title, text) in _CARDS.items():
            card = QPushButton()
            self._icons[name] = QLabel()
            card.setProperty("role", "card")
            card.setAccessibleName(title)
            card.setFixedSize(_WIDTHS[name.startswith("sample ")], 124)
            card.setCursor(Qt.CursorShape.PointingHandCursor)
            card.setLayout(
                down(
                    self._icons[name],
                    label(title, "heading"),
                    label(text, "muted", wrap=True),
                    None,
                    margins=(16, 14),
                    spacing=6,
                )
            )
            card.clicked.connect(actions[name].trigger)
            self.cards[name] = card
        self.recent = QListWidget()
        self._recent_title = label("Recent", "heading")
        self.recent.setObjectName("recent")
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.itemClicked.connect(self._open_recent)
        self.recent.itemActivated.connect(self._open_recent)
        hint = label("You can also drop workbooks, CSV files or a folder of them anywhere on this window.", "muted")
        column = down(
            across(logo, titles, None, spacing=16),
            across(*[*self.cards.values()][:4], spacing=14),
            hint,
            label("Before there are trailers: try a freight planner's sample", "heading"),
            across(*[*self.cards.values()][4:], spacing=14),
            self._recent_title,
            self.recent,
            spacing=14,
        )
        self.setLayout(down(None, across(None, panel(column), None), None, None, margins=(16, 16)))
        self.setMinimumHeight(300)  # else it would keep a small window from making room for a running plan
        preferences.look_changed.connect(self.refresh)
        preferences.recent_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        theme = self.preferences.theme
        entries = self.preferences.recent
        for name, icon in self._icons.items():
            icon.setPixmap(theme.icon(self._actions[name].property("symbol"), theme.accent).pixmap(28, 28))
        self.recent.clear()
        for paths in entries:
            item = QListWidgetItem(
                theme.icon("file-table-outline", theme.muted), f"{recent_name(paths)}   ({paths[0].parent})"
            )
            self.recent.addItem(item)
        self.recent.setFixedHeight(min(4, len(entries)) * max(0, self.recent.sizeHintForRow(0)) + 6)
        for widget in (self.recent, self._recent_title):
            widget.setVisible(bool(entries))

    def _open_recent(self, item: QListWidgetItem) -> None:
        self.wants_files.emit(self.preferences.recent[self.recent.row(item)])


def recent_name(paths: list[Path]) -> str:
    return " + ".join(path.name for path in paths)
