"""The board as a widget: scrolling, zooming, hovering and selecting, by mouse and by keyboard."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from planner_gui.checker.days import CheckedDay
from planner_gui.reports.bars import Bar, marks_of
from planner_gui.ui.board.dragging import Drag, LoadDrag, drag_of
from planner_gui.ui.board.painting import Painting
from planner_gui.ui.board.scene import AXIS_HEIGHT, LINE_HEIGHT, Scene
from planner_gui.ui.common.describe import describe_day, describe_row
from planner_gui.ui.common.mouse import DRAG_DISTANCE, wheel_zoom
from planner_gui.ui.common.widgets import tip
from planner_gui.ui.document import Document, Selection
from planner_gui.ui.preferences import Preferences

_LARGEST_SCALE = 0.5  # pixels a second
_LEAST_LINES = 3  # that the board has room for
_MOST_FINDINGS_IN_TIP = 8
_REVEAL_DIVISOR = 3  # a selection that is out of view is brought to a third of the width

# Sizes are in pixels.
_RIGHT_MARGIN = 14  # after the last hour
_LEAST_HOURS_WIDTH = 50
_SCROLL_STEP = 40  # across
_REVEAL_MARGIN = 30  # a selection this near the right edge counts as out of view

# A load that is dragged this near the top or the bottom scrolls the board.
_TOP_EDGE = AXIS_HEIGHT + 4
_BOTTOM_EDGE = 10
_EDGE_SCROLL_INTERVAL = 40  # milliseconds

_PAST_THE_END = 10**6  # more rows than any day has
_ROW_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Home: -_PAST_THE_END, Qt.Key.Key_End: _PAST_THE_END}


class _Press(NamedTuple):
    """Where a mouse button went down, and how far the board was scrolled then."""

    point: QPointF
    scrolled_across: int
    scrolled_down: int


class Board(QAbstractScrollArea):
    """The Gantt chart of a document, with a line for each driver."""

    clicked = Signal()
    dragging = Signal(bool)  # true as a load is picked up, and false as any drag ends
    moved = Signal()  # it was scrolled or zoomed

    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__()
        self.document = document
        self.preferences = preferences
        self.scene = Scene()
        self.faults_only = False
        self.drag: Drag | None = None
        self.is_over_tray: Callable[[QPoint], bool] = lambda _: False  # of a point on the screen
        self._is_fitted = True  # all the hours stay in view, whatever the width
        self._press: _Press | None = None
        self._has_moved = False  # since the press, too far for a click
        self._edge_timer = QTimer(self, interval=_EDGE_SCROLL_INTERVAL)
        self._edge_timer.timeout.connect(self._scroll_at_edge)

        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Gantt board")
        self.setMinimumHeight(AXIS_HEIGHT + _LEAST_LINES * LINE_HEIGHT)
        self.verticalScrollBar().setSingleStep(LINE_HEIGHT)
        self.horizontalScrollBar().setSingleStep(_SCROLL_STEP)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

        document.changed.connect(self.refresh)
        document.selected.connect(self._reveal_selection)
        document.previewed.connect(self._show_preview)
        preferences.look_changed.connect(self.viewport().update)
        self.refresh()

    # What is shown

    def refresh(self) -> None:
        kept = {self.document.selection.driver, *self._previewed_drivers()}
        self.scene.show(self.document.shown, self.faults_only, kept)
        self._rescale(self.scene.scale, self.scene.left)

    def _previewed_drivers(self) -> list[str]:
        preview = self.document.preview
        return list(preview.change.days) if preview else []

    def _show_preview(self) -> None:
        self.refresh()
        shown = [driver for driver in self._previewed_drivers() if driver in self.scene.line_of]
        if shown and not self.drag:
            self._scroll_to_driver(shown[-1])

    def show_faults_only(self, on: bool) -> None:
        self.faults_only = on
        self.refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self.preferences.theme
        area = self.viewport().rect()
        with QPainter(self.viewport()) as painter:
            if not self.scene.lines:
                painter.fillRect(event.rect(), theme.paper)
                painter.setPen(theme.muted)
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter, self._why_empty())
                return
            Painting(painter, area, self.scene, self.document, self.preferences).paint()
            if self.drag:
                self.drag.paint(painter, area, theme)

    def _why_empty(self) -> str:
        verdict = self.document.verdict
        actor = verdict.network.settings.actor
        if self.scene.arranged:
            return "No day differs."
        if verdict.days:
            return f"No {actor} has a fault."
        return f"There are no {actor}s at work yet."

    # Zooming and scrolling

    def fit(self) -> None:
        self._is_fitted = True
        self._rescale(0, 0)

    def zoom(self, factor: float, x: float | None = None) -> None:
        """Keeps the time under `x` where it is; by default the selected bar, or else the middle."""
        scene = self.scene
        if x is None:
            x = self._zoom_anchor()
        scale = min(_LARGEST_SCALE, scene.scale * factor)
        self._is_fitted = scale <= self._fitting_scale()
        self._rescale(scale, scene.time(x) - (x - scene.names_width) / scale)

    def _zoom_anchor(self) -> float:
        left = self.scene.names_width
        right = self.viewport().width()
        row = self.document.selected_row
        if row and left < self.scene.x(row.start) < right:
            return self.scene.x(row.start)
        return (left + right) / 2

    def _hours_width(self) -> int:
        """The room for the bars, beside the column of drivers."""
        return max(_LEAST_HOURS_WIDTH, self.viewport().width() - self.scene.names_width - _RIGHT_MARGIN)

    def _fitting_scale(self) -> float:
        return self._hours_width() / (self.scene.end - self.scene.start)

    def _rescale(self, scale: float, left: float) -> None:
        """Sets the scale and the time at the left edge, unless the board is fitted, and the scroll bars to match."""
        scene = self.scene
        scene.scale = self._fitting_scale() if self._is_fitted else max(scale, self._fitting_scale())

        horizontal = self.horizontalScrollBar()
        full_width = round((scene.end - scene.start) * scene.scale)
        horizontal.setRange(0, max(0, full_width - self._hours_width()))
        horizontal.setPageStep(self._hours_width())
        horizontal.setValue(0 if self._is_fitted else round((left - scene.start) * scene.scale))

        vertical = self.verticalScrollBar()
        full_height = len(scene.lines) * LINE_HEIGHT + AXIS_HEIGHT
        vertical.setRange(0, max(0, full_height - self.viewport().height()))
        vertical.setPageStep(max(LINE_HEIGHT, self.viewport().height() - AXIS_HEIGHT))
        self.scrollContentsBy(0, 0)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self.scene.left = self.scene.start + self.horizontalScrollBar().value() / self.scene.scale
        self.scene.top = self.verticalScrollBar().value()
        self.viewport().update()
        self.moved.emit()

    def follow(self, other: "Board") -> None:
        """Shows the same hours and lines as the other board."""
        self._is_fitted = other._is_fitted
        self._rescale(other.scene.scale, other.scene.left)
        self.verticalScrollBar().setValue(other.scene.top)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._rescale(self.scene.scale, self.scene.left)

    def wheelEvent(self, event: QWheelEvent) -> None:
        angle = event.angleDelta().y() or event.angleDelta().x()
        horizontal = self.horizontalScrollBar()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(wheel_zoom(angle), event.position().x())
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            horizontal.setValue(horizontal.value() - angle)
        else:
            super().wheelEvent(event)

    def _reveal_selection(self) -> None:
        driver = self.document.selection.driver
        if driver and driver not in self.scene.line_of:
            self.refresh()
        if not self._press:  # the board must not move under the mouse
            self._scroll_to_driver(driver)
            self._scroll_to_time(self._selected_time())
        self.viewport().update()

    def _selected_time(self) -> int | None:
        if row := self.document.selected_row:
            return row.start
        load = self.document.verdict.network.loads.get(self.document.selection.load or "")
        return load.eavl if load else None

    def _scroll_to_time(self, time: int | None) -> None:
        scene = self.scene
        if time is None or scene.names_width <= scene.x(time) < self.viewport().width() - _REVEAL_MARGIN:
            return
        offset = (time - scene.start) * scene.scale
        self.horizontalScrollBar().setValue(round(offset - self._hours_width() / _REVEAL_DIVISOR))

    def _scroll_to_driver(self, driver: str | None) -> None:
        """A line that is just out of view comes to the edge, and one further away to the middle."""
        if not driver or driver not in self.scene.line_of:
            return
        height = self.viewport().height()
        y = self.scene.y_of(driver)
        hidden_above = max(0, AXIS_HEIGHT - y)
        hidden_below = max(0, y + LINE_HEIGHT - height)
        if hidden_above > LINE_HEIGHT or hidden_below > LINE_HEIGHT:
            shift = y - (AXIS_HEIGHT + height - LINE_HEIGHT) // 2
        else:
            shift = hidden_below - hidden_above
        self.verticalScrollBar().setValue(self.scene.top + shift)

    # Hovering

    def hit(self, point: QPointF) -> tuple[CheckedDay | None, Bar | None]:
        """The day and the bar under the point."""
        day = self.scene.day_at(point)
        if day is None:
            return None, None
        marked = set(marks_of(self.document.shown, day.day.driver))
        return day, self.scene.bar_at(day, point, marked)

    def details(self, point: QPointF) -> str:
        """The tooltip of the bar or the driver's name under the point."""
        day, bar = self.hit(point)
        if day is None:
            return ""
        style = self.preferences.style
        verdict = self.document.shown
        findings = verdict.by_driver.get(day.day.driver, [])
        if bar:
            lines = describe_row(day.day.driver, bar.activity, verdict, style)
            findings = [finding for finding in findings if finding.row == bar.activity.row]
        elif point.x() < self.scene.names_width:
            lines = describe_day(day, verdict.network, style)
        else:
            return ""
        for finding in findings[:_MOST_FINDINGS_IN_TIP]:
            lines.append(f"{finding.standing.title()}: {finding.words(style)}")
        return tip(*lines, bold_first=True)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self.details(QPointF(event.pos())), self.viewport())
            return True
        return super().viewportEvent(event)

    # Clicking, panning and dragging

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.document.show_preview(None)
        self._press = _Press(event.position(), self.horizontalScrollBar().value(), self.verticalScrollBar().value())
        self._has_moved = False
        if event.button() == Qt.MouseButton.RightButton:
            self.select_at(event.position())
            self._press = None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        press = self._press
        if press and not self.drag:
            offset = (event.position() - press.point).toPoint()
            if not self._has_moved and offset.manhattanLength() > DRAG_DISTANCE:
                if event.buttons() & Qt.MouseButton.LeftButton:
                    self._pick_up_bar_at(press.point)
                self._has_moved = True
                self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            is_panning = self._has_moved and not self.drag
            if is_panning:
                self.horizontalScrollBar().setValue(press.scrolled_across - offset.x())
                self.verticalScrollBar().setValue(press.scrolled_down - offset.y())
        self.drag_to(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._press and not self._has_moved:
            self.select_at(event.position())
        self.drag_to(event.position())
        self.end_drag(dropping=True)

    def select_at(self, point: QPointF) -> None:
        day, bar = self.hit(point)
        if day and bar:
            self.document.select_row(day.day.driver, bar.activity)
        else:
            self.document.select(Selection(day.day.driver if day else None))
        self.clicked.emit()

    def _pick_up_bar_at(self, point: QPointF) -> None:
        document = self.document
        day, bar = self.hit(point)
        if day and bar and self.may_drag:
            document.select_row(day.day.driver, bar.activity)
            self.begin_drag(drag_of(self, document, self.scene, day, bar, point))

    @property
    def may_drag(self) -> bool:
        """Not while the board shows the schedule under a scenario's data, since an edit is checked under the true."""
        return self.document.can_mend and not self.document.scenario_preview

    def begin_drag(self, drag: Drag) -> None:
        self.drag = drag
        drag.changed.connect(self.viewport().update)
        self.setFocus()
        if isinstance(drag, LoadDrag):
            self._edge_timer.start()
            self.dragging.emit(True)

    def drag_to(self, point: QPointF) -> None:
        if self.drag:
            in_tray = self.is_over_tray(self.viewport().mapToGlobal(point.toPoint()))
            on_board = self.viewport().rect().contains(point.toPoint())
            self.drag.move(point, on_board, in_tray)

    def end_drag(self, dropping: bool) -> None:
        drag = self.drag
        self.drag = None
        self._press = None
        self._edge_timer.stop()
        self.viewport().unsetCursor()
        if drag:
            drag.end(dropping)
            self.dragging.emit(False)
            self.viewport().update()

    def _scroll_at_edge(self) -> None:
        if not self.drag or not self.drag.on_board:
            return
        y = self.drag.point.y()
        if y < _TOP_EDGE:
            step = -LINE_HEIGHT // 2
        elif y > self.viewport().height() - _BOTTOM_EDGE:
            step = LINE_HEIGHT // 2
        else:
            return
        vertical = self.verticalScrollBar()
        vertical.setValue(vertical.value() + step)
        self.drag_to(self.drag.point)

    # The keyboard

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        page = max(1, self.viewport().height() // LINE_HEIGHT - 2)
        driver_steps = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1, Qt.Key.Key_PageUp: -page, Qt.Key.Key_PageDown: page}
        day = self.document.selected_day
        if self.drag:
            if key == Qt.Key.Key_Escape:
                self.end_drag(dropping=False)
        elif key in driver_steps and self.scene.line_of:
            self._step_driver(driver_steps[key])
        elif key in _ROW_STEPS and day:
            self._step_row(day, _ROW_STEPS[key])
        elif key == Qt.Key.Key_Escape:
            self.document.select(Selection())
        else:
            super().keyPressEvent(event)

    def _step_row(self, day: CheckedDay, step: int) -> None:
        rows = day.day.activities
        row = self.document.selected_row
        current = rows.index(row) if row else -1
        index = max(0, min(len(rows) - 1, current + step))
        self.document.select_row(day.day.driver, rows[index])

    def _step_driver(self, step: int) -> None:
        """If a row is selected, the other driver's row that starts nearest in time takes over."""
        drivers = list(self.scene.line_of)
        current = self.document.selection.driver
        row = self.document.selected_row
        index = drivers.index(current) + step if current in self.scene.line_of else 0
        driver = drivers[max(0, min(len(drivers) - 1, index))]
        if row is None:
            self.document.select_driver(driver)
        else:
            rows = self.document.shown.day_of[driver].day.activities
            nearest = min(rows, key=lambda other: abs(other.start - row.start))
            self.document.select_row(driver, nearest)
