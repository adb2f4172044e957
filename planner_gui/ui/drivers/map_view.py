"""The Map tab: locations, lanes by volume, empty running, and the selection. It needs no internet."""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QEvent, QLineF, QMargins, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPolygonF, QTransform, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QToolTip, QWidget

from planner_gui.checker.verdict import Verdict
from planner_gui.model.wording import counted
from planner_gui.reports.lanes import Lane, lanes_of
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.mouse import DRAG_DISTANCE, wheel_zoom
from planner_gui.ui.common.widgets import TAB_TOOLS_MARGINS, across, panel, tip
from planner_gui.ui.document import Document
from planner_gui.ui.drivers.map_painting import MapPainting
from planner_gui.ui.drivers.map_scene import Geography, LaneEnds, RouteLeg, drivers_on, geography_of, route_of, stops_of
from planner_gui.ui.preferences import Preferences

# At a zoom of 1, the whole network just fits.
_LEAST_ZOOM = 0.4
_MOST_ZOOM = 80
_MOST_SELECTION_ZOOM = 12.0
_SELECTION_WIDTH_SHARE = 0.6  # of the view, that a selection fills at most
_SELECTION_HEIGHT_SHARE = 0.75
_LEAST_SPAN = 0.2  # in the units of the places, so that a single place has a scale too
_KEY_ZOOM = 1.4
_ZOOM_BY_KEY = {"+": _KEY_ZOOM, "=": _KEY_ZOOM, "-": 1 / _KEY_ZOOM}

# With nothing selected, every place is named past this zoom, or if there are fewer places than this.
_ZOOM_FOR_ALL_NAMES = 2.5
_FEW_PLACES = 20

_LANE_OPACITY = 0.75
_LANE_OPACITY_UNDER_ROUTE = 0.3

# Sizes are in pixels.
_SPARE_WIDTH = 160  # beside the whole network, for names
_SPARE_HEIGHT = 28
_NOTE_MARGINS = QMargins(10, 0, 0, 6)
_REACH = 5  # the pointer is on a place or a lane if it is nearer than this
_KEY_PAN = 40
_PAN_BY_KEY = {
    Qt.Key.Key_Left: QPointF(_KEY_PAN, 0),
    Qt.Key.Key_Right: QPointF(-_KEY_PAN, 0),
    Qt.Key.Key_Up: QPointF(0, _KEY_PAN),
    Qt.Key.Key_Down: QPointF(0, -_KEY_PAN),
}


class _MapPress(NamedTuple):
    """Where a mouse button went down, and how far the map was panned then."""

    point: QPointF
    pan: QPointF


def _lay_out(verdict: Verdict, known: Geography | None) -> tuple[Geography, dict[LaneEnds, Lane]]:
    if known is None or known.network is not verdict.network:
        return geography_of(verdict), lanes_of(verdict)
    return known, lanes_of(verdict)


class MapView(QWidget):
    """The map as a widget: panning, zooming, hovering and selecting. It is laid out only while it can be seen."""

    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__()
        self.document = document
        self.preferences = preferences
        self.jobs = Jobs(self)
        self.geography: Geography | None = None
        self.lanes: dict[LaneEnds, Lane] = {}
        self._zoom = 1.0
        self._pan = QPointF()  # from the middle of the widget to the middle of the network
        self._press: _MapPress | None = None

        self.loaded = QCheckBox("Loaded lanes")
        self.empty = QCheckBox("Empty running (dashed)")
        for box in (self.loaded, self.empty):
            box.setChecked(True)
            box.toggled.connect(lambda _: self.update())
        self.tools = panel(across(self.loaded, self.empty, margins=TAB_TOOLS_MARGINS))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Map")

        document.changed.connect(self._reload)
        document.selected.connect(self._frame_selection)

    def showEvent(self, event: object) -> None:
        self._reload()

    def _reload(self) -> None:
        if self.isVisible():
            self.jobs.start("lay out", partial(_lay_out, self.document.verdict, self.geography), self._show)

    def _show(self, result: tuple[Geography, dict[LaneEnds, Lane]]) -> None:
        self.geography, self.lanes = result
        self._frame_selection()

    def _frame_network(self) -> None:
        self._zoom = 1.0
        self._pan = QPointF()

    def _frame_selection(self) -> None:
        """Fills the view with the selected driver or load, or else with the whole network."""
        self._frame_network()
        points = self.points() if self.isVisible() else {}
        box = QPolygonF([points[place] for place in stops_of(self.route()) if place in points]).boundingRect()
        if box.width() or box.height():
            zoom_across = _SELECTION_WIDTH_SHARE * self.width() / (box.width() + 1)
            zoom_down = _SELECTION_HEIGHT_SHARE * self.height() / (box.height() + 1)
            self._zoom = max(1.0, min(_MOST_SELECTION_ZOOM, zoom_across, zoom_down))
            self._pan = (self._centre() - box.center()) * self._zoom
        self.update()

    def _centre(self) -> QPointF:
        return QRectF(self.rect()).center()

    def _transform(self) -> QTransform:
        """From the coordinates of the places to those of the widget."""
        places = self.geography.places if self.geography else {}
        xs = [x for x, _ in places.values()] or [0.0]
        ys = [y for _, y in places.values()] or [0.0]
        scale_across = (self.width() - _SPARE_WIDTH) / max(max(xs) - min(xs), _LEAST_SPAN)
        scale_down = (self.height() - _SPARE_HEIGHT) / max(max(ys) - min(ys), _LEAST_SPAN)
        scale = self._zoom * min(scale_across, scale_down)

        transform = QTransform()
        transform.translate(self.width() / 2 + self._pan.x(), self.height() / 2 + self._pan.y())
        transform.scale(scale, scale)
        transform.translate(-(max(xs) + min(xs)) / 2, -(max(ys) + min(ys)) / 2)
        return transform

    def points(self) -> dict[str, QPointF]:
        """Where each place is in the widget."""
        if self.geography is None:
            return {}
        transform = self._transform()
        return {place: transform.map(QPointF(x, y)) for place, (x, y) in self.geography.places.items()}

    def route(self) -> list[RouteLeg]:
        return route_of(self.document.verdict, self.document.selection)

    def paintEvent(self, event: object) -> None:
        theme = self.preferences.theme
        network = self.document.verdict.network
        points = self.points()
        route = [leg for leg in self.route() if leg.origin in points and leg.destination in points]
        stops = stops_of(route)
        named = [*stops, *network.domiciles]
        if not stops and (self._zoom > _ZOOM_FOR_ALL_NAMES or len(points) < _FEW_PLACES):
            named += points
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painting = MapPainting(painter, QRectF(self.rect()), theme, points)
            painting.paint_ground(self.geography, self._transform())
            painter.setOpacity(_LANE_OPACITY_UNDER_ROUTE if route else _LANE_OPACITY)
            painting.paint_lanes(self.lanes, loaded=self.loaded.isChecked(), empty=self.empty.isChecked())
            painter.setOpacity(1)
            painting.paint_route(route)
            painting.paint_places(network.domiciles, stops)
            painting.paint_names(network, named)
            painter.setPen(QColor(theme.muted))
            painter.drawText(self.rect().marginsRemoved(_NOTE_MARGINS), Qt.AlignmentFlag.AlignBottom, self._note())

    def _note(self) -> str:
        if self.geography is None:
            return "Drawing…"
        return "" if self.geography.has_coordinates else "No coordinates: laid out from the travel times."

    def _place_at(self, point: QPointF) -> str | None:
        return next((place for place, at in self.points().items() if QLineF(at, point).length() < _REACH), None)

    def _lane_at(self, point: QPointF) -> LaneEnds | None:
        points = self.points()

        def distance(ends: LaneEnds) -> float:
            """To the nearest point of the lane."""
            start, end = (points[place] for place in ends)
            along = end - start
            share = QPointF.dotProduct(point - start, along) / (QPointF.dotProduct(along, along) or 1)
            return QLineF(point, start + along * min(1, max(0, share))).length()

        drawn = [(one, other) for one, other in self.lanes if one in points and other in points]
        nearest = min(drawn, key=distance, default=None)
        return nearest if nearest and distance(nearest) < _REACH else None

    def details(self, point: QPointF) -> str:
        """The tooltip of the place or the lane under the point."""
        network = self.document.verdict.network
        if place := self._place_at(point):
            return tip(network.place_name(place))
        if ends := self._lane_at(point):
            lane = self.lanes[ends]
            title = " – ".join(map(network.place_name, ends))
            empty = f"{counted(lane.bare_runs, 'empty run')}, {lane.bare_miles:,.0f} {network.settings.distance_unit}"
            return tip(title, counted(lane.trailers, "trailer"), empty, bold_first=True)
        return ""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self.details(QPointF(event.pos())), self)
            return True
        return super().event(event)

    def _magnify(self, factor: float, around: QPointF) -> None:
        allowed = min(_MOST_ZOOM, max(_LEAST_ZOOM, self._zoom * factor)) / self._zoom
        offset = around - self._centre()
        self._zoom *= allowed
        self._pan = offset - (offset - self._pan) * allowed
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._magnify(wheel_zoom(event.angleDelta().y()), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _PAN_BY_KEY:
            self._pan += _PAN_BY_KEY[key]
        elif key == Qt.Key.Key_Home:
            self._frame_network()
        self._magnify(_ZOOM_BY_KEY.get(event.text(), 1), self._centre())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._press = _MapPress(event.position(), QPointF(self._pan))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._press:
            self._pan = self._press.pan + event.position() - self._press.point
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press = self._press
        self._press = None
        if press and (event.position() - press.point).manhattanLength() < DRAG_DISTANCE:
            self._select_driver_at(event.position())

    def _select_driver_at(self, point: QPointF) -> None:
        """A click on a lane selects a driver who runs it, and a further click the next."""
        lane = self._lane_at(point)
        drivers = drivers_on(self.document.verdict, lane) if lane else []
        if drivers:
            next_after = dict(pairwise(drivers))
            self.document.select_driver(next_after.get(self.document.selection.driver or "", drivers[0]))
