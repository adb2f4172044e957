"""The key to the board."""

from collections.abc import Mapping

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from planner_gui.reports.bars import LOOKS, MARK_COLOURS, Look
from planner_gui.ui.board.symbols import draw_hand_over, draw_inferred, draw_mark
from planner_gui.ui.preferences import Preferences

_HEIGHT = 24
_SWATCH = 14
_GAP = 9
_MARKS = {standing.title(): standing for standing in MARK_COLOURS}


class Legend(QWidget):
    """Runs on to a second line where the window is narrow."""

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

    def _places(self) -> dict[str, QPointF]:
        places = {}
        x = 10
        y = 0
        keys = list(self.looks)
        if self._has_inferred:
            keys.append("Inferred")
        keys += ["Relay", *_MARKS] if self.looks is LOOKS else ["Error"]
        for key in keys:
            width = (
                _SWATCH + 5 + self.fontMetrics().horizontalAdvance(self.looks[key].name if key in self.looks else key)
            )
            if x + width + _GAP > max(self.width(), 300):
                x = 10
                y = y + _HEIGHT - 6
            places[key] = QPointF(x, y + _HEIGHT / 2)
            x += width + _GAP
        return places

    def sizeHint(self) -> QSize:
        return QSize(300, int([*self._places().values()][-1].y() + _HEIGHT / 2))

    def resizeEvent(self, event: object) -> None:
        self.updateGeometry()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self.preferences.theme
        with QPainter(self) as painter:
            painter.setPen(theme.muted)
            for key, place in self._places().items():
                x = place.x()
                y = place.y()
                if look := self.looks.get(key):
                    height = max(2, round(12 * look.height))
                    painter.fillRect(
                        QRectF(x, y - height / 2, _SWATCH, height), look.dark if theme.is_dark else look.light
                    )
                    if key == "double":
                        painter.fillRect(QRectF(x, y - 1, _SWATCH, 2), theme.paper)
                elif key == "Inferred":
                    draw_inferred(painter, QRectF(x, y - 5, _SWATCH, 10), QColor(theme.muted))
                elif key == "Relay":
                    draw_hand_over(painter, QPointF(x + 3, y), QPointF(x + 11, y), theme.ink, theme.paper)
                else:
                    draw_mark(painter, QPointF(x + _SWATCH / 2, y), _MARKS[key], theme.paper)
                painter.drawText(
                    QRectF(x + _SWATCH + 5, y - 10, 200, 20), Qt.AlignmentFlag.AlignVCenter, look.name if look else key
                )
