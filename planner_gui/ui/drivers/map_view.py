"""The Map tab: locations, lanes by volume, empty running, and the selection. It needs no network."""

import math
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPen, QPolygonF, QTransform, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QToolTip, QWidget

from planner_gui.checker.verdict import Verdict
from planner_gui.model.itinerary import itinerary_of
from planner_gui.model.wording import counted
from planner_gui.reports.bars import LOOKS
from planner_gui.reports.lanes import Lane, Point, lanes_of, outlines, places_of
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.widgets import across, panel, tip
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences

_EMPTY = "#D55E00"


@dataclass(frozen=True, slots=True)
class _Ground:
    network: object
    places: dict[str, Point]
    is_true: bool
    land: list[QPolygonF]
    borders: list[QPolygonF]


def _survey(verdict: Verdict, ground: _Ground | None) -> tuple[_Ground, dict[tuple[str, str], Lane]]:
    if ground is None or ground.network is not verdict.network:
        places, is_true = places_of(verdict)
        shapes = (outlines(kind, list(places.values())) if is_true else [] for kind in ("land", "borders"))
        land, borders = ([QPolygonF([QPointF(*point) for point in shape]) for shape in each] for each in shapes)
        ground = _Ground(verdict.network, places, is_true, land, borders)
    return ground, lanes_of(verdict)


class MapView(QWidget):
    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__()
        self.document, self.preferences, self.jobs = document, preferences, Jobs(self)
        self.ground: _Ground | None = None
        self.lanes: dict[tuple[str, str], Lane] = {}
        self._zoom = 1.0
        self._shift = QPointF()
        self._pressed: tuple[QPointF, QPointF] | None = None
        self.loaded = QCheckBox("Loaded lanes")
        self.empty = QCheckBox("Empty running (dashed)")
        for box in (self.loaded, self.empty):
            box.setChecked(True)
            box.toggled.connect(lambda _: self.update())
        self.tools = panel(across(self.loaded, self.empty, margins=(8, 2)))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Map")
        document.changed.connect(self._reload)
        document.selected.connect(self._frame_selection)

    def showEvent(self, event: object) -> None:
        self._reload()

    def _reload(self) -> None:
        if self.isVisible():
            self.jobs.start("survey", partial(_survey, self.document.verdict, self.ground), self._show)

    def _show(self, result: tuple[_Ground, dict[tuple[str, str], Lane]]) -> None:
        self.ground, self.lanes = result
        self._frame_selection()

    def _frame_selection(self) -> None:
        """Fills the view with the selected driver or load, or else with the whole network."""
        self._zoom = 1.0
        self._shift = QPointF()
        points = self.points() if self.isVisible() else {}
        box = QPolygonF([points[place] for leg in self.route() for place in leg[:2] if place in points]).boundingRect()
        if box.width() or box.height():
            self._zoom = max(
                1.0, min(12.0, 0.6 * self.width() / (box.width() + 1), 0.75 * self.height() / (box.height() + 1))
            )
            self._shift = (QRectF(self.rect()).center() - box.center()) * self._zoom
        self.update()

    def _view(self) -> QTransform:
        xs, ys = zip(
            *(self.ground.places.values() if self.ground and self.ground.places else [(0.0, 0.0)]), strict=True
        )
        scale = self._zoom * min(
            (self.width() - 160) / max(max(xs) - min(xs), 0.2), (self.height() - 28) / max(max(ys) - min(ys), 0.2)
        )
        view = QTransform().translate(self.width() / 2 + self._shift.x(), self.height() / 2 + self._shift.y())
        return view.scale(scale, scale).translate(-(max(xs) + min(xs)) / 2, -(max(ys) + min(ys)) / 2)

    def points(self) -> dict[str, QPointF]:
        view = self._view()
        return {name: view.map(QPointF(*point)) for name, point in (self.ground.places.items() if self.ground else ())}

    def route(self) -> list[tuple[str, str, int, bool]]:
        """The legs of the selection: their ends, their trailers, and whether the selected load rides."""
        verdict = self.document.verdict
        load = self.document.selection.load
        drivers = dict.fromkeys(
            [self.document.selection.driver, *(part.driver for part in verdict.handled.get(load, ()) if load)]
        )
        legs = [
            (leg.origin, leg.destination, leg.configuration, rides)
            for driver in drivers
            if driver in verdict.day_of
            for leg in itinerary_of(verdict.day_of[driver].day).legs
            if (rides := bool(load) and any(row.load == load for row in leg.trailers))
            or driver == self.document.selection.driver
        ]
        wanted = verdict.network.loads.get(load or "")
        return legs or ([(wanted.origin, wanted.destination, 1, True)] if wanted else [])

    def paintEvent(self, event: object) -> None:
        theme = self.preferences.theme
        ground = self.ground
        points = self.points()
        route = [leg for leg in self.route() if leg[0] in points and leg[1] in points]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(
                self.rect(), ("#141E28" if theme.is_dark else "#E4EFF7") if ground and ground.is_true else theme.paper
            )
            if ground:
                self._paint_ground(painter, ground)
            painter.setOpacity(0.3 if route else 0.75)
            self._paint_lanes(painter, points)
            painter.setOpacity(1)
            self._paint_route(painter, points, route)
            self._paint_places(painter, points, [place for leg in route for place in leg[:2]])
            painter.setPen(QColor(theme.muted))
            note = (
                "Drawing…"
                if ground is None
                else ""
                if ground.is_true
                else "No coordinates: laid out from the travel times."
            )
            painter.drawText(self.rect().adjusted(10, 0, 0, -6), Qt.AlignmentFlag.AlignBottom, note)

    def _paint_ground(self, painter: QPainter, ground: _Ground) -> None:
        painter.save()
        painter.setTransform(self._view())
        painter.setPen(QPen(QColor(self.preferences.theme.edge), 0))
        painter.setBrush(QColor(self.preferences.theme.stripe))
        for shape in ground.land:
            painter.drawPolygon(shape)
        for shape in ground.borders:
            painter.drawPolyline(shape)
        painter.restore()

    def _paint_lanes(self, painter: QPainter, points: dict[str, QPointF]) -> None:
        for (one, other), lane in self.lanes.items():
            for box, count, colour, style in (
                (self.loaded, lane.trailers, self.preferences.theme.accent, Qt.PenStyle.SolidLine),
                (self.empty, lane.bare_runs, _EMPTY, Qt.PenStyle.DashLine),
            ):
                if count and box.isChecked() and one in points and other in points:
                    painter.setPen(QPen(QColor(colour), (0.9 if box is self.loaded else 0.6) * math.sqrt(count), style))
                    painter.drawLine(points[one], points[other])

    def _paint_route(
        self, painter: QPainter, points: dict[str, QPointF], route: list[tuple[str, str, int, bool]]
    ) -> None:
        theme = self.preferences.theme
        for origin, destination, trailers, rides in sorted(route, key=lambda leg: leg[3]):
            look = LOOKS[("tractor", "single", "double")[trailers]]
            line = QLineF(points[origin], points[destination])
            colour = QColor(look.dark if theme.is_dark else look.light)
            painter.setPen(
                QPen(colour, 5 if rides else 2.5, Qt.PenStyle.SolidLine if trailers else Qt.PenStyle.DashLine)
            )
            painter.drawLine(line)
            if line.length() > 18:
                barbs = [
                    QLineF.fromPolar(11, line.angle() + turn).translated(line.pointAt(0.62)).p2()
                    for turn in (150, -150)
                ]
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(colour)
                painter.drawPolygon(QPolygonF([line.pointAt(0.62), *barbs]))

    def _paint_places(self, painter: QPainter, points: dict[str, QPointF], stops: list[str]) -> None:
        theme = self.preferences.theme
        network = self.document.verdict.network
        painter.setPen(QPen(QColor(theme.paper), 1))
        for name, point in points.items():
            painter.setBrush(QColor(theme.ink if name in network.domiciles or name in stops else theme.muted))
            if name in network.domiciles:
                painter.drawRect(QRectF(point.x() - 4.5, point.y() - 4.5, 9, 9))
            else:
                painter.drawEllipse(point, 3.5 if name in stops else 2.5, 3.5 if name in stops else 2.5)
        taken: list[QRectF] = []
        backing = QColor(theme.paper)
        backing.setAlpha(200)
        painter.setPen(QColor(theme.ink))
        for name in dict.fromkeys(
            [*stops, *network.domiciles, *(points if not stops and (self._zoom > 2.5 or len(points) < 20) else ())]
        ):
            if name in points:
                text = network.place_name(name)
                box = QRectF(
                    points[name] + QPointF(7, -8),
                    points[name] + QPointF(11 + painter.fontMetrics().horizontalAdvance(text), 8),
                )
                if box.intersects(QRectF(self.rect())) and not any(box.intersects(other) for other in taken):
                    taken.append(box)
                    painter.fillRect(box, backing)
                    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def lane_at(self, point: QPointF) -> tuple[str, str] | None:
        points = self.points()

        def distance(ends: tuple[str, str]) -> float:
            start = points[ends[0]]
            along = points[ends[1]] - points[ends[0]]
            share = QPointF.dotProduct(point - start, along) / (QPointF.dotProduct(along, along) or 1)
            return QLineF(point, start + along * min(1, max(0, share))).length()

        nearest = min((ends for ends in self.lanes if all(end in points for end in ends)), key=distance, default=None)
        return nearest if nearest and distance(nearest) < 5 else None

    def details(self, point: QPointF) -> str:
        network = self.document.verdict.network
        if place := next((name for name, at in self.points().items() if QLineF(at, point).length() < 5), None):
            return tip(network.place_name(place))
        if ends := self.lane_at(point):
            lane = self.lanes[ends]
            empty = f"{counted(lane.bare_runs, 'empty run')}, {lane.bare_miles:,.0f} {network.settings.distance_unit}"
            return tip(
                " – ".join(map(network.place_name, ends)), counted(lane.trailers, "trailer"), empty, bold_first=True
            )
        return ""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self.details(QPointF(event.pos())), self)
            return True
        return super().event(event)

    def _magnify(self, factor: float, around: QPointF) -> None:
        factor = min(80, max(0.4, self._zoom * factor)) / self._zoom
        offset = around - QRectF(self.rect()).center()
        self._zoom, self._shift = self._zoom * factor, offset - (offset - self._shift) * factor
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._magnify(1.25 ** (event.angleDelta().y() / 120), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = {
            Qt.Key.Key_Left: (40, 0),
            Qt.Key.Key_Right: (-40, 0),
            Qt.Key.Key_Up: (0, 40),
            Qt.Key.Key_Down: (0, -40),
        }
        self._shift += QPointF(*steps.get(Qt.Key(event.key()), (0, 0)))
        if event.key() == Qt.Key.Key_Home:
            self._zoom = 1.0
            self._shift = QPointF()
        self._magnify({"+": 1.4, "=": 1.4, "-": 1 / 1.4}.get(event.text(), 1), QRectF(self.rect()).center())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position(), QPointF(self._shift)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed:
            self._shift = self._pressed[1] + event.position() - self._pressed[0]
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """A click on a lane selects a driver who runs it, and a further click the next."""
        pressed = self._pressed
        self._pressed = None
        if (
            pressed
            and (event.position() - pressed[0]).manhattanLength() < 5
            and (ends := self.lane_at(event.position()))
        ):
            days = (day.day for day in self.document.verdict.days)
            drivers = [
                day.driver
                for day in days
                if any({leg.origin, leg.destination} == {*ends} for leg in itinerary_of(day).legs)
            ]
            if drivers:
                self.document.select_driver(
                    dict(pairwise(drivers)).get(self.document.selection.driver or "", drivers[0])
                )
