"""The marks on the board: a cross for an error, a triangle for a warning, a tick once accepted, pins and relays."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from planner_gui.reports.bars import MARK_COLOURS
from planner_gui.ui.common.theme import translucent

# Each shape is in pixels from the centre of its symbol.
_ERROR_DISC = QRectF(-7.5, -7.5, 15, 15)
_CROSS = (QLineF(-2.6, -2.6, 2.6, 2.6), QLineF(-2.6, 2.6, 2.6, -2.6))
_ACCEPTED_SQUARE = QRectF(-7, -7, 14, 14)
_ACCEPTED_ROUNDING = 2
_TICK = (QLineF(-3.2, 0, -1, 2.6), QLineF(-1, 2.6, 3.2, -2.6))
_WARNING_TRIANGLE = QPolygonF([QPointF(0, -8.5), QPointF(8.5, 6.5), QPointF(-8.5, 6.5)])
_EXCLAMATION = (QLineF(0, -3, 0, 0.5), QLineF(0, 3.4, 0, 3.5))
_MARK_EDGE_WIDTH = 1.5
_STROKE_WIDTH = 1.7
_STROKE_COLOUR = "#FFFFFF"
_WARNING_STROKE_COLOUR = "#201600"  # white would not show on amber

_PIN_POINT = QPointF(0, 6)
_PIN_HEAD = QPointF(0, -2)
_PIN_HEAD_RADIUS = 3.8
_PIN_NEEDLE_WIDTH = 1.5
_PIN_EDGE_WIDTH = 0.8

_DIAMOND = QPolygonF([QPointF(0, -6), QPointF(5, 0), QPointF(0, 6), QPointF(-5, 0)])
_DIAMOND_EDGE_WIDTH = 1.2
_RELAY_LINE_ALPHA = 110
_INFERRED_ALPHA = 55


def draw_inferred(painter: QPainter, box: QRectF, colour: QColor) -> None:
    """A bar that the sheet does not list is hollow."""
    painter.fillRect(box, translucent(colour, _INFERRED_ALPHA))
    painter.setPen(QPen(colour, 1))
    painter.drawRect(QRectF(box.toRect().adjusted(0, 0, -1, -1)))


def draw_mark(painter: QPainter, centre: QPointF, standing: str, paper: str) -> None:
    """The mark of a finding, edged with the colour of the paper so that it stands out from a bar."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(paper), _MARK_EDGE_WIDTH))
    painter.setBrush(QColor(MARK_COLOURS[standing]))
    if standing == "error":
        painter.drawEllipse(_ERROR_DISC.translated(centre))
        strokes = _CROSS
    elif standing == "accepted":
        painter.drawRoundedRect(_ACCEPTED_SQUARE.translated(centre), _ACCEPTED_ROUNDING, _ACCEPTED_ROUNDING)
        strokes = _TICK
    else:
        painter.drawPolygon(_WARNING_TRIANGLE.translated(centre))
        strokes = _EXCLAMATION
    colour = _WARNING_STROKE_COLOUR if standing == "warning" else _STROKE_COLOUR
    painter.setPen(QPen(QColor(colour), _STROKE_WIDTH, c=Qt.PenCapStyle.RoundCap))
    for stroke in strokes:
        painter.drawLine(stroke.translated(centre))
    painter.restore()


def draw_pin(painter: QPainter, centre: QPointF, colour: str, edge: str) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(colour), _PIN_NEEDLE_WIDTH))
    painter.drawLine(centre, centre + _PIN_POINT)
    painter.setPen(QPen(QColor(edge), _PIN_EDGE_WIDTH))
    painter.setBrush(QColor(colour))
    painter.drawEllipse(centre + _PIN_HEAD, _PIN_HEAD_RADIUS, _PIN_HEAD_RADIUS)
    painter.restore()


def draw_hand_over(painter: QPainter, drop: QPointF | None, take: QPointF | None, ink: str, paper: str) -> None:
    """A full diamond where the trailer is dropped, and a hollow one where it is taken on."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if drop is not None and take is not None:
        painter.setPen(QPen(translucent(ink, _RELAY_LINE_ALPHA), 1))
        painter.drawLine(drop, take)
    if drop is not None:
        _draw_diamond(painter, drop, fill=ink, edge=paper)
    if take is not None:
        _draw_diamond(painter, take, fill=paper, edge=ink)
    painter.restore()


def _draw_diamond(painter: QPainter, centre: QPointF, fill: str, edge: str) -> None:
    painter.setPen(QPen(QColor(edge), _DIAMOND_EDGE_WIDTH))
    painter.setBrush(QColor(fill))
    painter.drawPolygon(_DIAMOND.translated(centre))
