"""What the window shows while nothing is open."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QIcon
from PySide6.QtWidgets import QLabel, QListWidget, QListWidgetItem, QPushButton

from planner_gui.bundled import RESOURCES
from planner_gui.ui.common.widgets import Panel, across, down, label, panel
from planner_gui.ui.preferences import Preferences

# The title and the text of each card, by the command that it gives.
_DRIVERS_CARDS = {
    "open": ("Open your files", "Your own schedule, loads or places, in Excel or CSV."),
    "sample": ("Try the sample", "A synthetic night of 364 loads, with faults to find."),
    "new": ("New network", "Type or paste places and loads, and plan them."),
    "template": ("Start in Excel", "A template with examples, and each column explained."),
}
_FREIGHT_CARDS = {
    "sample consolidate": ("Consolidation", "Full truck, part load or hub for each shipment."),
    "sample shuttle": ("Continuous moves", "Trips and doubles, from the demand for each product."),
    "sample milkrun": ("Milk runs", "Collections from suppliers, with floor plans."),
}
# In pixels. The two rows of cards come out equally wide.
_DRIVERS_CARD_WIDTH = 226
_FREIGHT_CARD_WIDTH = 306
_CARD_HEIGHT = 124
_SPACING = 14
_LOGO_SIZE = 64
_ICON_SIZE = 28
_LEAST_HEIGHT = 300  # less than it needs, or it would keep a small window from making room for a running plan
_RECENT_FRAME = 6  # around the rows of the list

_RECENT_ROWS = 4  # of the list, before it scrolls


class StartPage(Panel):
    """A card for each way to begin, and the recent files."""

    wants_files = Signal(list)

    def __init__(self, actions: dict[str, QAction], preferences: Preferences) -> None:
        super().__init__("start")
        self.preferences = preferences
        self._actions = actions
        logo = QLabel()
        logo.setPixmap(QIcon(str(RESOURCES / "icon.svg")).pixmap(_LOGO_SIZE, _LOGO_SIZE))
        titles = down(
            label("Linehaul Planner", "title"), label("Find every fault in a schedule, or plan a better one.", "muted")
        )
        self.cards: dict[str, QPushButton] = {}
        self._icons: dict[str, QLabel] = {}
        drivers_cards = self._add_cards(_DRIVERS_CARDS, _DRIVERS_CARD_WIDTH)
        freight_cards = self._add_cards(_FREIGHT_CARDS, _FREIGHT_CARD_WIDTH)
        self.recent = QListWidget()
        self._recent_title = label("Recent", "heading")
        self.recent.setObjectName("recent")
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.itemClicked.connect(self._open_recent)
        self.recent.itemActivated.connect(self._open_recent)
        column = down(
            across(logo, titles, None, spacing=16),
            across(*drivers_cards, spacing=_SPACING),
            label("You can also drop workbooks, CSV files or a folder of them anywhere on this window.", "muted"),
            label("Before there are trailers: try a freight planner's sample", "heading"),
            across(*freight_cards, spacing=_SPACING),
            self._recent_title,
            self.recent,
            spacing=_SPACING,
        )
        self.setLayout(down(None, across(None, panel(column), None), None, None, margins=(16, 16)))
        self.setMinimumHeight(_LEAST_HEIGHT)
        preferences.look_changed.connect(self.refresh)
        preferences.recent_changed.connect(self.refresh)
        self.refresh()

    def _add_cards(self, texts: dict[str, tuple[str, str]], width: int) -> list[QPushButton]:
        for command, (title, text) in texts.items():
            card = QPushButton()
            icon = QLabel()
            card.setProperty("role", "card")
            card.setAccessibleName(title)
            card.setFixedSize(width, _CARD_HEIGHT)
            card.setCursor(Qt.CursorShape.PointingHandCursor)
            heading = label(title, "heading")
            card.setLayout(down(icon, heading, label(text, "muted", wrap=True), None, margins=(16, 14), spacing=6))
            card.clicked.connect(self._actions[command].trigger)
            self.cards[command] = card
            self._icons[command] = icon
        return [self.cards[command] for command in texts]

    def refresh(self) -> None:
        theme = self.preferences.theme
        for command, icon in self._icons.items():
            symbol = self._actions[command].property("symbol")
            icon.setPixmap(theme.icon(symbol, theme.accent).pixmap(_ICON_SIZE, _ICON_SIZE))
        entries = self.preferences.recent
        self.recent.clear()
        for paths in entries:
            text = f"{recent_name(paths)}   ({paths[0].parent})"
            self.recent.addItem(QListWidgetItem(theme.icon("file-table-outline", theme.muted), text))
        row_height = max(0, self.recent.sizeHintForRow(0))
        self.recent.setFixedHeight(min(_RECENT_ROWS, len(entries)) * row_height + _RECENT_FRAME)
        for widget in (self.recent, self._recent_title):
            widget.setVisible(bool(entries))

    def _open_recent(self, item: QListWidgetItem) -> None:
        self.wants_files.emit(self.preferences.recent[self.recent.row(item)])


def recent_name(paths: list[Path]) -> str:
    return " + ".join(path.name for path in paths)
