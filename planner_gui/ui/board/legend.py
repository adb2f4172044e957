"""The key to the board."""

from collections.abc import Mapping

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from planner_gui.reports.bars import LOOKS, MARK_COLOURS, Look
from planner_gui.ui.board.symbols import draw_hand_over, draw_inferred, draw_mark
from planner_gui.ui.preferences import Preferences

# An entry is a kind of bar, the standing of a finding, or one of these two.
_INFERRED = "inferred"
_RELAY = "relay"

# Sizes are in pixels.
_LEAST_WIDTH = 300
_LEFT_MARGIN = 10
_HEIGHT = 24  # with one line
_LINE_SPACING = 18
_ENTRY_GAP = 9
_SWATCH_WIDTH = 14
_SWATCH_HEIGHT = 12  # of a bar that fills its line
_LEAST_SWATCH_HEIGHT = 2
_INFERRED_HEIGHT = 10
_DIAMOND_INSET = 3  # from either end of the swatch
_TEXT_GAP = 5  # after the swatch
_TEXT_WIDTH = 200
_TEXT_HEIGHT = 20


class Legend(QWidget):
    """A swatch and a name for each kind of bar and mark. It runs on to a second line where the window is narrow."""

    def __init__(self, preferences: Preferences, looks: Mapping[str, Look] = LOOKS) -> None:
        super().__init__()
        self.preferences = preferences
        self.looks = looks
        self._has_inferred = False
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setAccessibleName("Legend")

    def show_inferred(self, is_shown: bool) -> None:
        self._has_inferred = is_shown
        self.updateGeometry()
        self.update()

    def _entries(self) -> list[str]:
        entries = list(self.looks)
        if self._has_inferred:
            entries.append(_INFERRED)
        is_for_drivers = self.looks is LOOKS
        if is_for_drivers:
            return [*entries, _RELAY, *MARK_COLOURS]
        return [*entries, "error"]

    def _name_of(self, entry: str) -> str:
        return self.looks[entry].name if entry in self.looks else entry.title()

    def _positions(self) -> dict[str, QPointF]:
        """The middle of each entry's left edge."""
        positions = {}
        x = _LEFT_MARGIN
        y = _HEIGHT / 2
        for entry in self._entries():
            text_width = self.fontMetrics().horizontalAdvance(self._name_of(entry))
            width = _SWATCH_WIDTH + _TEXT_GAP + text_width + _ENTRY_GAP
            if x + width > max(self.width(), _LEAST_WIDTH):
                x = _LEFT_MARGIN
                y += _LINE_SPACING
            positions[entry] = QPointF(x, y)
            x += width
        return positions

    def sizeHint(self) -> QSize:
        lowest = max(position.y() for position in self._positions().values())
        return QSize(_LEAST_WIDTH, int(lowest + _HEIGHT / 2))

    def resizeEvent(self, event: object) -> None:
        self.updateGeometry()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(self.preferences.theme.muted)
            for entry, position in self._positions().items():
                self._paint_swatch(painter, entry, position.x(), position.y())
                left = position.x() + _SWATCH_WIDTH + _TEXT_GAP
                box = QRectF(left, position.y() - _TEXT_HEIGHT / 2, _TEXT_WIDTH, _TEXT_HEIGHT)
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, self._name_of(entry))

    def _paint_swatch(self, painter: QPainter, entry: str, x: float, y: float) -> None:
        def swatch(height: int) -> QRectF:
            return QRectF(x, y - height / 2, _SWATCH_WIDTH, height)

        theme = self.preferences.theme
        if look := self.looks.get(entry):
            height = max(_LEAST_SWATCH_HEIGHT, round(_SWATCH_HEIGHT * look.height))
            painter.fillRect(swatch(height), theme.colour_of(look))
            if entry == "double":
                painter.fillRect(swatch(2), theme.paper)  # the gap between its two trailers
        elif entry == _INFERRED:
            draw_inferred(painter, swatch(_INFERRED_HEIGHT), QColor(theme.muted))
        elif entry == _RELAY:
            drop = QPointF(x + _DIAMOND_INSET, y)
            take = QPointF(x + _SWATCH_WIDTH - _DIAMOND_INSET, y)
            draw_hand_over(painter, drop, take, theme.ink, theme.paper)
        else:
            draw_mark(painter, QPointF(x + _SWATCH_WIDTH / 2, y), entry, theme.paper)
