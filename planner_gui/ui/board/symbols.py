"""The marks on the board: a cross for an error, a triangle for a warning, a tick once accepted, pins and relays."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from planner_gui.reports.bars import MARK_COLOURS


def draw_inferred(painter: QPainter, box: QRectF, colour: QColor) -> None:
    """A bar that the sheet does not list is hollow."""
    tint = QColor(colour)
    tint.setAlpha(55)
    painter.fillRect(box, tint)
    painter.setPen(QPen(colour, 1))
    painter.drawRect(QRectF(box.toRect().adjusted(0, 0, -1, -1)))


def draw_mark(painter: QPainter, centre: QPointF, standing: str, paper: str) -> None:
    x = centre.x()
    y = centre.y()
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(paper), 1.5))
    painter.setBrush(QColor(MARK_COLOURS[standing]))
    if standing == "error":
        painter.drawEllipse(QRectF(x - 7.5, y - 7.5, 15, 15))
        strokes = [(x - 2.6, y - 2.6, x + 2.6, y + 2.6), (x - 2.6, y + 2.6, x + 2.6, y - 2.6)]
    elif standing == "accepted":
        painter.drawRoundedRect(QRectF(x - 7, y - 7, 14, 14), 2, 2)
        strokes = [(x - 3.2, y, x - 1, y + 2.6), (x - 1, y + 2.6, x + 3.2, y - 2.6)]
    else:
        painter.drawPolygon(QPolygonF([QPointF(x, y - 8.5), QPointF(x + 8.5, y + 6.5), QPointF(x - 8.5, y + 6.5)]))
        strokes = [(x, y - 3, x, y + 0.5), (x, y + 3.4, x, y + 3.5)]
    painter.setPen(QPen(QColor("#201600" if standing == "warning" else "#FFFFFF"), 1.7, c=Qt.PenCapStyle.RoundCap))
    for x1, y1, x2, y2 in strokes:
        painter.drawLine(QPointF(x1, y1), QPointF(x2, y2))
    painter.restore()


def draw_pin(painter: QPainter, centre: QPointF, colour: str, edge: str) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(colour), 1.5))
    painter.drawLine(centre, centre + QPointF(0, 6))
    painter.setPen(QPen(QColor(edge), 0.8))
    painter.setBrush(QColor(colour))
    painter.drawEllipse(centre - QPointF(0, 2), 3.8, 3.8)
    painter.restore()


def draw_hand_over(painter: QPainter, drop: QPointF | None, take: QPointF | None, ink: str, paper: str) -> None:
    """A full diamond where the trailer is dropped, and a hollow one where it is taken on."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if drop is not None and take is not None:
        faint = QColor(ink)
        faint.setAlpha(110)
        painter.setPen(QPen(faint, 1))
        painter.drawLine(drop, take)
    for point, fill, edge in ((drop, ink, paper), (take, paper, ink)):
        if point is not None:
            painter.setPen(QPen(QColor(edge), 1.2))
            painter.setBrush(QColor(fill))
            painter.drawPolygon(QPolygonF([point + QPointF(*corner) for corner in ((0, -6), (5, 0), (0, 6), (-5, 0))]))
    painter.restore()
