"""Drivers, bound and price while a plan runs. Qt paints it, since matplotlib would stall the window."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from planner_gui.model.network import Settings
from planner_gui.solver.options import Progress
from planner_gui.ui.preferences import Preferences

_Align = Qt.AlignmentFlag
_Series = Sequence[tuple[float, float]]  # seconds into the run, and the value then

# Sizes are in pixels.
_HEIGHT = 84
_GUTTER = 12  # on each side of the middle, between the two plots
_HEADING_HEIGHT = 18
_PLOT_TOP = 22
_BOTTOM_MARGIN = 6
_SCALE_PADDING = 8  # beyond the width of the highest value
_SCALE_GAP = 6  # between a value and the plot
_SCALE_TEXT_HEIGHT = 16
_BEST_WIDTH = 2
_BOUND_WIDTH = 1.5


class _Plot(NamedTuple):
    """One half of the chart."""

    title: str
    colour: str
    best: _Series
    bound: _Series = ()  # drawn dashed
    note: str = ""  # at the right of the title


class LiveChart(QWidget):
    """Two step plots over the time of a run: the drivers with their lower bound, and the price."""

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.history: list[Progress] = []
        self._seconds = 1.0
        self._settings = Settings()
        self.setFixedHeight(_HEIGHT)
        self.setAccessibleName("Chart of drivers, bound and price over the run")

    def begin(self, seconds: float, settings: Settings) -> None:
        self.history = []
        self._seconds = seconds
        self._settings = settings

    def add(self, now: Progress) -> None:
        if now.drivers is None:
            return
        levels = {(each.drivers, each.cost, each.bound) for each in (*self.history[-2:], now)}
        if len(self.history) > 1 and len(levels) == 1:
            self.history.pop()  # a level stretch needs only its ends
        self.history.append(now)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.history:
            return
        theme = self.preferences.theme
        last = self.history[-1]
        drivers = _Plot(
            title=f"{last.actor.title()}s {last.drivers:,}",
            colour=theme.accent,
            best=[(now.seconds, float(now.drivers or 0)) for now in self.history],
            bound=[(now.seconds, float(now.bound)) for now in self.history if now.bound is not None],
            note="" if last.bound is None else f"Proven least {last.bound:,}",
        )
        price = _Plot(
            title=f"Price {self._settings.money(last.cost or 0.0)}",
            colour=theme.good,
            best=[(now.seconds, now.cost or 0.0) for now in self.history],
        )
        half = self.width() / 2
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_plot(painter, QRectF(0, 0, half - _GUTTER, self.height()), drivers)
            self._paint_plot(painter, QRectF(half + _GUTTER, 0, half - _GUTTER, self.height()), price)

    def _paint_plot(self, painter: QPainter, area: QRectF, plot: _Plot) -> None:
        theme = self.preferences.theme
        values = [value for _, value in (*plot.best, *plot.bound)]
        low = min(values)
        high = max(max(values), low + 1)
        scale_width = self.fontMetrics().horizontalAdvance(f"{high:,.0f}") + _SCALE_PADDING
        box = area.adjusted(scale_width, _PLOT_TOP, 0, -_BOTTOM_MARGIN)

        painter.setPen(QColor(theme.line))
        painter.drawLine(box.topLeft(), box.topRight())
        painter.drawLine(box.bottomLeft(), box.bottomRight())
        painter.setPen(QColor(theme.muted))
        for value, y in ((high, box.top()), (low, box.bottom())):
            text_box = QRectF(area.left(), y - _SCALE_TEXT_HEIGHT / 2, scale_width - _SCALE_GAP, _SCALE_TEXT_HEIGHT)
            painter.drawText(text_box, _Align.AlignRight | _Align.AlignVCenter, f"{value:,.0f}")

        heading = QRectF(box.left(), 0, box.width(), _HEADING_HEIGHT)
        painter.drawText(heading, _Align.AlignRight, plot.note)
        painter.setPen(QColor(plot.colour))
        painter.drawText(heading, _Align.AlignLeft, plot.title)

        painter.setPen(QPen(QColor(theme.muted), _BOUND_WIDTH, Qt.PenStyle.DashLine))
        painter.drawPolyline(self._steps(plot.bound, box, low, high))
        painter.setPen(QPen(QColor(plot.colour), _BEST_WIDTH))
        painter.drawPolyline(self._steps(plot.best, box, low, high))

    def _steps(self, series: _Series, box: QRectF, low: float, high: float) -> QPolygonF:
        """A line that stays level until the next value, with `low` at the bottom of the box and `high` at its top."""
        points: list[QPointF] = []
        for seconds, value in series:
            x = box.left() + box.width() * min(1.0, seconds / self._seconds)
            y = box.bottom() - box.height() * (value - low) / (high - low)
            if points:
                points.append(QPointF(x, points[-1].y()))
            points.append(QPointF(x, y))
        return QPolygonF(points)
