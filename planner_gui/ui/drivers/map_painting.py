"""Paints the layers of the map."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF, QTransform

from planner_gui.model.network import Network
from planner_gui.reports.bars import LOOKS
from planner_gui.reports.lanes import Lane
from planner_gui.ui.common.theme import Theme, translucent
from planner_gui.ui.drivers.map_scene import Geography, LaneEnds, RouteLeg

_LIGHT_SEA = "#E4EFF7"
_DARK_SEA = "#141E28"
_EMPTY_RUN_COLOUR = "#D55E00"

# Sizes are in pixels. The width of a lane grows with the square root of its count.
_WIDTH_OF_ONE_TRAILER = 0.9
_WIDTH_OF_ONE_EMPTY_RUN = 0.6

_KIND_BY_TRAILERS = ("tractor", "single", "double")  # a leg has the colour of its bar on the board
_LEG_WIDTH = 2.5
_SELECTED_LOAD_WIDTH = 5
_LEAST_LENGTH_FOR_ARROW = 18
_ARROW_POSITION = 0.62  # of its tip, as a share of the leg
_BARB_LENGTH = 11
_BARB_ANGLE = 150  # degrees from the way that the leg runs

# From the point of a place.
_DOMICILE_SQUARE = QRectF(-4.5, -4.5, 9, 9)
_STOP_RADIUS = 3.5
_PLACE_RADIUS = 2.5
_NAME_LEFT = 7
_NAME_PADDING = 4
_NAME_HEIGHT = 16
_NAME_BACKING_ALPHA = 200


class MapPainting:
    """One painting of the map. `points` says where each place is in the widget."""

    def __init__(self, painter: QPainter, area: QRectF, theme: Theme, points: Mapping[str, QPointF]) -> None:
        self.painter = painter
        self.area = area
        self.theme = theme
        self.points = points

    def paint_ground(self, geography: Geography | None, transform: QTransform) -> None:
        painter = self.painter
        theme = self.theme
        if geography is None or not geography.has_coordinates:
            painter.fillRect(self.area, theme.paper)
            return
        painter.fillRect(self.area, _DARK_SEA if theme.is_dark else _LIGHT_SEA)
        painter.save()
        painter.setTransform(transform)
        painter.setPen(QPen(QColor(theme.edge), 0))  # a width of 0 is one pixel at any zoom
        painter.setBrush(QColor(theme.stripe))
        for shape in geography.land:
            painter.drawPolygon(shape)
        for shape in geography.borders:
            painter.drawPolyline(shape)
        painter.restore()

    def paint_lanes(self, lanes: Mapping[LaneEnds, Lane], loaded: bool, empty: bool) -> None:
        painter = self.painter
        for (one, other), lane in lanes.items():
            if one not in self.points or other not in self.points:
                continue
            if loaded and lane.trailers:
                width = _WIDTH_OF_ONE_TRAILER * math.sqrt(lane.trailers)
                painter.setPen(QPen(QColor(self.theme.accent), width, Qt.PenStyle.SolidLine))
                painter.drawLine(self.points[one], self.points[other])
            if empty and lane.bare_runs:
                width = _WIDTH_OF_ONE_EMPTY_RUN * math.sqrt(lane.bare_runs)
                painter.setPen(QPen(QColor(_EMPTY_RUN_COLOUR), width, Qt.PenStyle.DashLine))
                painter.drawLine(self.points[one], self.points[other])

    def paint_route(self, route: Sequence[RouteLeg]) -> None:
        """The legs of the selected load come last, and so lie on top."""
        for leg in sorted(route, key=lambda leg: leg.has_selected_load):
            line = QLineF(self.points[leg.origin], self.points[leg.destination])
            colour = QColor(self.theme.colour_of(LOOKS[_KIND_BY_TRAILERS[leg.trailers]]))
            width = _SELECTED_LOAD_WIDTH if leg.has_selected_load else _LEG_WIDTH
            style = Qt.PenStyle.SolidLine if leg.trailers else Qt.PenStyle.DashLine
            self.painter.setPen(QPen(colour, width, style))
            self.painter.drawLine(line)
            if line.length() > _LEAST_LENGTH_FOR_ARROW:
                self._paint_arrow(line, colour)

    def _paint_arrow(self, line: QLineF, colour: QColor) -> None:
        tip = line.pointAt(_ARROW_POSITION)
        corners = [tip]
        for angle in (_BARB_ANGLE, -_BARB_ANGLE):
            barb = QLineF.fromPolar(_BARB_LENGTH, line.angle() + angle)
            corners.append(barb.translated(tip).p2())
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(colour)
        self.painter.drawPolygon(QPolygonF(corners))

    def paint_places(self, domiciles: Collection[str], stops: Collection[str]) -> None:
        painter = self.painter
        theme = self.theme
        painter.setPen(QPen(QColor(theme.paper), 1))
        for place, point in self.points.items():
            painter.setBrush(QColor(theme.ink if place in domiciles or place in stops else theme.muted))
            if place in domiciles:
                painter.drawRect(_DOMICILE_SQUARE.translated(point))
            else:
                radius = _STOP_RADIUS if place in stops else _PLACE_RADIUS
                painter.drawEllipse(point, radius, radius)

    def paint_names(self, network: Network, places: Iterable[str]) -> None:
        """A name that would overlap an earlier one is left out."""
        painter = self.painter
        backing = translucent(self.theme.paper, _NAME_BACKING_ALPHA)
        painter.setPen(QColor(self.theme.ink))
        taken: list[QRectF] = []
        for place in dict.fromkeys(places):
            if place not in self.points:
                continue
            name = network.place_name(place)
            right = _NAME_LEFT + painter.fontMetrics().horizontalAdvance(name) + _NAME_PADDING
            point = self.points[place]
            box = QRectF(point + QPointF(_NAME_LEFT, -_NAME_HEIGHT / 2), point + QPointF(right, _NAME_HEIGHT / 2))
            if box.intersects(self.area) and not any(box.intersects(other) for other in taken):
                taken.append(box)
                painter.fillRect(box, backing)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)
