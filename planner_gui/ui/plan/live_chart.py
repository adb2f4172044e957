"""Drivers, bound and price while a plan runs. Qt paints it, since matplotlib would stall the window."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from planner_gui.model.network import Settings
from planner_gui.solver.options import Progress
from planner_gui.ui.preferences import Preferences

_Align = Qt.AlignmentFlag


class LiveChart(QWidget):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.history: list[Progress] = []
        self._seconds = 1.0
        self._settings = Settings()
        self.setFixedHeight(84)
        self.setAccessibleName("Chart of drivers, bound and price over the run")

    def begin(self, seconds: float, settings: Settings) -> None:
        self.history = []
        self._seconds = seconds
        self._settings = settings

    def add(self, now: Progress) -> None:
        if now.drivers is None:
            return
        if len(self.history) > 1 and len({(p.drivers, p.cost, p.bound) for p in (*self.history[-2:], now)}) == 1:
            self.history.pop()  # a level stretch needs only its ends
        self.history.append(now)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.history:
            return
        theme = self.preferences.theme
        half = self.width() / 2
        last = self.history[-1]
        drivers = [(now.seconds, float(now.drivers or 0)) for now in self.history]
        bounds = [(now.seconds, float(now.bound)) for now in self.history if now.bound is not None]
        prices = [(now.seconds, now.cost or 0.0) for now in self.history]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            note = "" if last.bound is None else f"Proven least {last.bound:,}"
            self._plot(
                painter,
                QRectF(0, 0, half - 12, self.height()),
                f"{last.actor.title()}s {last.drivers:,}",
                note,
                theme.accent,
                drivers,
                bounds,
            )
            title = f"Price {self._settings.money(last.cost or 0.0)}"
            self._plot(painter, QRectF(half + 12, 0, half - 12, self.height()), title, "", theme.good, prices, [])

    def _plot(
        self,
        painter: QPainter,
        area: QRectF,
        title: str,
        note: str,
        colour: str,
        line: Sequence[tuple[float, float]],
        dashed: Sequence[tuple[float, float]],
    ) -> None:
        theme = self.preferences.theme
        values = [value for _, value in (*line, *dashed)]
        low = min(values)
        high = max(max(values), min(values) + 1)
        labels = f"{high:,.0f}", f"{low:,.0f}"
        box = area.adjusted(self.fontMetrics().horizontalAdvance(labels[0]) + 8, 22, 0, -6)
        painter.setPen(QColor(theme.line))
        painter.drawLine(box.topLeft(), box.topRight())
        painter.drawLine(box.bottomLeft(), box.bottomRight())
        painter.setPen(QColor(theme.muted))
        for text, y in zip(labels, (box.top(), box.bottom()), strict=True):
            painter.drawText(
                QRectF(area.left(), y - 8, box.left() - area.left() - 6, 16),
                _Align.AlignRight | _Align.AlignVCenter,
                text,
            )
        heading = QRectF(box.left(), 0, box.width(), 18)
        painter.drawText(heading, _Align.AlignRight, note)
        painter.setPen(QColor(colour))
        painter.drawText(heading, _Align.AlignLeft, title)
        for series, pen in (
            (dashed, QPen(QColor(theme.muted), 1.5, Qt.PenStyle.DashLine)),
            (line, QPen(QColor(colour), 2)),
        ):
            points: list[QPointF] = []
            for seconds, value in series:
                x = box.left() + box.width() * min(1.0, seconds / self._seconds)
                points += [QPointF(x, points[-1].y())] if points else []
                points.append(QPointF(x, box.bottom() - box.height() * (value - low) / (high - low)))
            painter.setPen(pen)
            painter.drawPolyline(QPolygonF(points))
