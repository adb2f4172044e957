"""The board as a widget: scrolling, zooming, hovering and selecting, by mouse and by keyboard."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from planner_gui.checker.days import CheckedDay
from planner_gui.reports.bars import Bar, marks_of
from planner_gui.ui.board.dragging import Drag, LoadDrag, drag_of
from planner_gui.ui.board.painting import Painting
from planner_gui.ui.board.scene import AXIS, LINE, Scene
from planner_gui.ui.common.describe import describe_row
from planner_gui.ui.common.widgets import tip
from planner_gui.ui.document import Document, Selection
from planner_gui.ui.preferences import Preferences

_CLOSEST = 0.5  # pixels a second
_MARGIN = 14


class Board(QAbstractScrollArea):
    clicked = Signal()
    dragging = Signal(bool)
    moved = Signal()

    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__()
        self.document = document
        self.preferences = preferences
        self.scene = Scene()
        self.faults_only = False
        self._fitted = True
        self._pressed: tuple[QPointF, int, int] | None = None
        self._panned = False
        self.drag: Drag | None = None
        self.is_tray: Callable[[QPoint], bool] = lambda _: False  # of a point on the screen
        self._creep = QTimer(self, interval=40)
        self._creep.timeout.connect(self._scroll_at_edge)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Gantt board")
        self.setMinimumHeight(AXIS + 3 * LINE)
        self.verticalScrollBar().setSingleStep(LINE)
        self.horizontalScrollBar().setSingleStep(40)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        document.changed.connect(self.refresh)
        document.selected.connect(self._reveal)
        document.previewed.connect(self._show_preview)
        preferences.look_changed.connect(self.viewport().update)
        self.refresh()

    def refresh(self) -> None:
        document = self.document
        previewed = document.preview.change.days if document.preview else ()
        self.scene.show(document.shown, self.faults_only, {document.selection.driver, *previewed})
        self._rescale(self.scene.scale, self.scene.left)

    def _show_preview(self) -> None:
        self.refresh()
        if self.document.preview and not self.drag:
            self._bring_into_view(
                next((d for d in reversed([*self.document.preview.change.days]) if d in self.scene.line_of), None)
            )

    def show_faults_only(self, on: bool) -> None:
        self.faults_only = on
        self.refresh()

    def fit(self) -> None:
        self._fitted = True
        self._rescale(0, 0)

    def zoom(self, factor: float, x: float | None = None) -> None:
        """Keeps the time under `x` where it is; by default the selected bar, or else the middle."""
        scene = self.scene
        row = self.document.selected_row
        if x is None:
            x = scene.x(row.start) if row else -1
            x = x if scene.names < x < self.viewport().width() else (scene.names + self.viewport().width()) / 2
        scale = min(_CLOSEST, scene.scale * factor)
        self._fitted = scale <= self._fitting_scale()
        self._rescale(scale, scene.time(x) - (x - scene.names) / scale)

    def _room(self) -> int:
        return max(50, self.viewport().width() - self.scene.names - _MARGIN)

    def _fitting_scale(self) -> float:
        return self._room() / (self.scene.end - self.scene.start)

    def _rescale(self, scale: float, left: float) -> None:
        scene = self.scene
        across = self.horizontalScrollBar()
        upright = self.verticalScrollBar()
        scene.scale = self._fitting_scale() if self._fitted else max(scale, self._fitting_scale())
        across.setRange(0, max(0, round((scene.end - scene.start) * scene.scale) - self._room()))
        across.setPageStep(self._room())
        across.setValue(0 if self._fitted else round((left - scene.start) * scene.scale))
        upright.setRange(0, max(0, len(scene.lines) * LINE + AXIS - self.viewport().height()))
        upright.setPageStep(max(LINE, self.viewport().height() - AXIS))
        self.scrollContentsBy(0, 0)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self.scene.left = self.scene.start + self.horizontalScrollBar().value() / self.scene.scale
        self.scene.top = self.verticalScrollBar().value()
        self.viewport().update()
        self.moved.emit()

    def follow(self, other: "Board") -> None:
        """Shows the same hours and lines."""
        self._fitted = other._fitted
        self._rescale(other.scene.scale, other.scene.left)
        self.verticalScrollBar().setValue(other.scene.top)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._rescale(self.scene.scale, self.scene.left)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            if self.scene.lines:
                Painting(painter, self.viewport().rect(), self.scene, self.document, self.preferences).paint()
                if self.drag:
                    self.drag.paint(painter, self.viewport().rect(), self.preferences.theme)
                return
            painter.fillRect(event.rect(), self.preferences.theme.paper)
            painter.setPen(self.preferences.theme.muted)
            actor = self.document.verdict.network.settings.actor
            text = f"No {actor} has a fault." if self.document.verdict.days else f"There are no {actor}s at work yet."
            text = "No day differs." if self.scene.arranged else text
            painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, text)

    def _reveal(self) -> None:
        scene = self.scene
        selection = self.document.selection
        row = self.document.selected_row
        if selection.driver and selection.driver not in scene.line_of:
            self.refresh()
        if not self._pressed:
            self._bring_into_view(selection.driver)
        load = self.document.verdict.network.loads.get(selection.load or "")
        time = row.start if row else load.eavl if load else None
        if time is not None and not self._pressed and not scene.names <= scene.x(time) < self.viewport().width() - 30:
            self.horizontalScrollBar().setValue(round((time - scene.start) * scene.scale - self._room() / 3))
        self.viewport().update()

    def _bring_into_view(self, driver: str | None) -> None:
        scene = self.scene
        if driver and driver in scene.line_of:
            y = scene.y(scene.line_of[driver])
            upright = self.verticalScrollBar()
            below = y + LINE - self.viewport().height()
            if y < AXIS - LINE or below > LINE:
                upright.setValue(scene.top + y - (AXIS + self.viewport().height() - LINE) // 2)
            else:
                upright.setValue(scene.top + min(0, y - AXIS) + max(0, below))

    def hit(self, point: QPointF) -> tuple[CheckedDay | None, Bar | None]:
        day = self.scene.day_at(point)
        return day, self.scene.bar_at(day, point, set(marks_of(self.document.shown, day.day.driver))) if day else None

    def details(self, point: QPointF) -> str:
        day, bar = self.hit(point)
        if day is None or (bar is None and point.x() >= self.scene.names):
            return ""
        driver = day.day.driver
        style = self.preferences.style
        verdict = self.document.shown
        if bar:
            lines = describe_row(driver, bar.activity, verdict, style)
            findings = [finding for finding in verdict.by_driver.get(driver, ()) if finding.row == bar.activity.row]
        else:
            lines = [
                f"{verdict.network.settings.actor.title()} {driver} {day.day.name or ''}",
                f"{style.moment(day.start)} to {style.moment(day.end)}",
            ]
            findings = verdict.by_driver.get(driver, [])
        return tip(*lines, *(f"{f.standing.title()}: {f.words(style)}" for f in findings[:8]), bold_first=True)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self.details(QPointF(event.pos())), self.viewport())
            return True
        return super().viewportEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta().y() or event.angleDelta().x()
        across = self.horizontalScrollBar()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(1.25 ** (turn / 120), event.position().x())
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            across.setValue(across.value() - turn)
        else:
            super().wheelEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.document.show_preview(None)
        self._pressed = event.position(), self.horizontalScrollBar().value(), self.verticalScrollBar().value()
        self._panned = False
        if event.button() == Qt.MouseButton.RightButton:
            self.select_at(event.position())
            self._pressed = None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed and not self.drag:
            moved = (event.position() - self._pressed[0]).toPoint()
            if not self._panned and moved.manhattanLength() > 5:
                day, bar = self.hit(self._pressed[0])
                if (
                    day
                    and bar
                    and event.buttons() & Qt.MouseButton.LeftButton
                    and self.document.can_mend
                    and not self.document.lens
                ):
                    self.document.select_row(day.day.driver, bar.activity)
                    self.begin_drag(drag_of(self, self.document, self.scene, day, bar, self._pressed[0]))
                self._panned = True
                self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            if self._panned and not self.drag:
                self.horizontalScrollBar().setValue(self._pressed[1] - moved.x())
                self.verticalScrollBar().setValue(self._pressed[2] - moved.y())
        self.drag_to(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed and not self._panned:
            self.select_at(event.position())
        self.drag_to(event.position())
        self.end_drag(True)

    def begin_drag(self, drag: Drag) -> None:
        self.drag = drag
        drag.changed.connect(self.viewport().update)
        self.setFocus()
        if isinstance(drag, LoadDrag):
            self._creep.start()
            self.dragging.emit(True)

    def drag_to(self, point: QPointF) -> None:
        if self.drag:
            in_tray = self.is_tray(self.viewport().mapToGlobal(point.toPoint()))
            self.drag.move(point, self.viewport().rect().contains(point.toPoint()), in_tray)

    def end_drag(self, dropping: bool) -> None:
        drag = self.drag
        self.drag = None
        self._pressed = None
        self._creep.stop()
        self.viewport().unsetCursor()
        if drag:
            drag.end(dropping)
            self.dragging.emit(False)
            self.viewport().update()

    def _scroll_at_edge(self) -> None:
        if self.drag and self.drag.on_board:
            y = self.drag.point.y()
            upright = self.verticalScrollBar()
            step = -LINE // 2 if y < AXIS + 4 else LINE // 2 if y > self.viewport().height() - 10 else 0
            if step:
                upright.setValue(upright.value() + step)
                self.drag_to(self.drag.point)

    def select_at(self, point: QPointF) -> None:
        day, bar = self.hit(point)
        if day and bar:
            self.document.select_row(day.day.driver, bar.activity)
        else:
            self.document.select(Selection(day.day.driver if day else None))
        self.clicked.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        page = max(1, self.viewport().height() // LINE - 2)
        lines = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1, Qt.Key.Key_PageUp: -page, Qt.Key.Key_PageDown: page}
        bars = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Home: -(10**6), Qt.Key.Key_End: 10**6}
        if self.drag:
            if key == Qt.Key.Key_Escape:
                self.end_drag(False)
        elif key in lines and self.scene.line_of:
            self._step_driver(lines[key])
        elif key in bars and (day := self.document.selected_day):
            rows = day.day.activities
            row = self.document.selected_row
            index = (rows.index(row) if row else -1) + bars[key]
            self.document.select_row(day.day.driver, rows[max(0, min(len(rows) - 1, index))])
        elif key == Qt.Key.Key_Escape:
            self.document.select(Selection())
        else:
            super().keyPressEvent(event)

    def _step_driver(self, step: int) -> None:
        drivers = list(self.scene.line_of)
        current = self.document.selection.driver
        row = self.document.selected_row
        index = drivers.index(current) + step if current in self.scene.line_of else 0
        driver = drivers[max(0, min(len(drivers) - 1, index))]
        if row is None:
            self.document.select_driver(driver)
        else:
            rows = self.document.shown.day_of[driver].day.activities
            self.document.select_row(driver, min(rows, key=lambda other: abs(other.start - row.start)))
