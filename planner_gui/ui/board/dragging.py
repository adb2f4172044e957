"""Dragging a load, a break or a whole day."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QPointF, QRect, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPen

from planner_gui.checker.catalogue import RULES
from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.editing import edits
from planner_gui.editing.changes import CannotEdit, Change
from planner_gui.editing.fixes import Trial
from planner_gui.editing.insertion import hint_for
from planner_gui.model.clock import MINUTE
from planner_gui.model.schedule import BREAK_CODES
from planner_gui.reports.bars import Bar
from planner_gui.ui.board.scene import AXIS, LINE, Scene
from planner_gui.ui.common.theme import Theme
from planner_gui.ui.document import Document

Edit = Callable[[Verdict], Change]
_SNAP = 3 * MINUTE  # whole both in minutes and in hundredths
_HINTS_AT_ONCE = 3


class Drag(QObject):
    changed = Signal()

    def __init__(self, parent: QObject, document: Document, scene: Scene) -> None:
        super().__init__(parent)
        self.document = document
        self.scene = scene
        self.point = QPointF()
        self.on_board = False
        self.caption = ""
        self.edit: Edit | None = None

    def move(self, point: QPointF, on_board: bool, in_tray: bool) -> None:
        self.point = point
        self.on_board = on_board
        self.changed.emit()

    def end(self, dropping: bool) -> None:
        if dropping and self.edit:
            self.document.edit(self.edit)
        self.document.show_preview(None)
        self.deleteLater()

    def paint(self, painter: QPainter, area: QRect, theme: Theme) -> None:
        if self.caption:
            box = QRectF(0, 0, painter.fontMetrics().horizontalAdvance(self.caption) + 16, 22)
            box.moveTo(
                max(0, min(area.width() - box.width(), self.point.x() + 12)),
                max(0, min(area.height(), self.point.y()) - 38),
            )
            painter.fillRect(box, theme.ink)
            painter.setPen(QColor(theme.paper))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, self.caption)


class TimeDrag(Drag):
    """The board shows the day as it would be laid, all the way."""

    def __init__(
        self, parent: QObject, document: Document, scene: Scene, origin: QPointF, edit_by: Callable[[int], Edit]
    ) -> None:
        super().__init__(parent, document, scene)
        self._x = origin.x()
        self._scale = scene.scale
        self._edit_by = edit_by
        self._shift = 0

    def move(self, point: QPointF, on_board: bool, in_tray: bool) -> None:
        shift = round((point.x() - self._x) / self._scale / _SNAP) * _SNAP
        if shift != self._shift:
            self._shift, self.edit, verdict = shift, self._edit_by(shift) if shift else None, self.document.verdict
            try:
                trial = Trial.of(verdict, self.edit(verdict)) if self.edit else None
                self.caption = f"{shift // MINUTE:+} min: {trial.effect}" if trial else ""
            except CannotEdit as refusal:
                trial = None
                self.caption = str(refusal)
            self.document.show_preview(trial)
        super().move(point, on_board, in_tray)


class LoadDrag(Drag):
    """Each driver in view says what the load would add, or which rule stops it."""

    def __init__(self, parent: QObject, document: Document, scene: Scene, load: str) -> None:
        super().__init__(parent, document, scene)
        self.load = load
        self.hints = dict[str, float | str]()
        self._target: CheckedDay | None = None
        self._insisting = False
        self._unasked = list[CheckedDay]()
        self._asking = QTimer(self, interval=0)
        self._asking.timeout.connect(self._ask)

    def _ask(self) -> None:
        """A few at a time, between the moves of the mouse."""
        for day in self._unasked[:_HINTS_AT_ONCE]:
            self.hints[day.day.driver] = hint_for(self.document.verdict, day, self.load)
        del self._unasked[:_HINTS_AT_ONCE]
        if not self._unasked:
            self._asking.stop()
            self.changed.emit()

    def move(self, point: QPointF, on_board: bool, in_tray: bool) -> None:
        load = self.load
        line = self.scene.line_at(point) if on_board else None
        time = round(self.scene.time(point.x()))
        self._target = None if isinstance(line, str) else line
        if in_tray:
            self.edit = partial(edits.unplan, load=load)
            self.caption = f"Take load {load} off the board"
        elif isinstance(line, str) and line in self.document.verdict.network.domiciles:
            self.edit = partial(edits.add_driver, place=line, load=load)
            self.caption = f"Load {load} to a new driver here"
        elif self._target:
            day = self._target
            self._insisting = point.x() > self.scene.names and day.start <= time <= day.end
            self.edit = partial(edits.give, load=load, driver=day.day.driver, at=time if self._insisting else None)
            where = "at this point" if self._insisting else "where it fits best"
            self.caption = f"Load {load} to driver {day.day.driver}, {where}"
        else:
            self.edit = None
            self.caption = f"Load {load}"
        super().move(point, on_board, in_tray)

    def end(self, dropping: bool) -> None:
        self._asking.stop()
        super().end(dropping)

    def paint(self, painter: QPainter, area: QRect, theme: Theme) -> None:
        scene = self.scene
        money = self.document.verdict.network.settings.money
        painter.setClipRect(0, AXIS, area.width(), area.height())
        days = [
            (scene.y(index), line)
            for index in scene.visible(area.height())
            if isinstance(line := scene.lines[index], CheckedDay)
        ]
        self._unasked = [day for _, day in days if day.day.driver not in self.hints]
        if self._unasked:
            self._asking.start()
        for y, day in days:
            if (hint := self.hints.get(day.day.driver)) is None:
                continue
            able = not isinstance(hint, str)
            wash = QColor(theme.good if able else theme.paper)
            wash.setAlpha(46 if able else 130)
            painter.fillRect(0, y, area.width(), LINE, wash)
            text = RULES[hint].title if isinstance(hint, str) else money(hint, signed=True)
            box = QRectF(scene.x(day.end) + 8, y + 4, painter.fontMetrics().horizontalAdvance(text) + 12, LINE - 8)
            box.moveLeft(max(scene.names, min(box.left(), area.width() - box.width() - 2)))
            painter.fillRect(box, theme.good if able else theme.window)
            painter.setPen(QColor(theme.paper if able else theme.muted))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        if self._target:
            y = scene.y(scene.line_of[self._target.day.driver])
            painter.setPen(QPen(QColor(theme.accent), 2))
            painter.drawRect(1, y, area.width() - 2, LINE)
            if self._insisting:
                painter.fillRect(QRectF(self.point.x() - 1.5, y, 3, LINE), theme.accent)
        painter.setClipping(False)
        super().paint(painter, area, theme)


def drag_of(parent: QObject, document: Document, scene: Scene, day: CheckedDay, bar: Bar, origin: QPointF) -> Drag:
    row = bar.activity
    driver = day.day.driver
    if row.load and row.load in document.verdict.network.loads:
        return LoadDrag(parent, document, scene, row.load)
    if row.code in BREAK_CODES:
        return TimeDrag(
            parent,
            document,
            scene,
            origin,
            lambda by: partial(edits.move_break, driver=driver, code=row.code, time=row.start + by),
        )
    return TimeDrag(
        parent, document, scene, origin, lambda by: partial(edits.start_at, driver=driver, time=day.start + by)
    )
