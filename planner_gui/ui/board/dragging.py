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
from planner_gui.editing.insertion import hint_for
from planner_gui.editing.trials import Trial
from planner_gui.model.clock import MINUTE
from planner_gui.model.schedule import BREAK_CODES
from planner_gui.reports.bars import Bar
from planner_gui.ui.board.scene import AXIS_HEIGHT, LINE_HEIGHT, Scene
from planner_gui.ui.common.theme import Theme, translucent
from planner_gui.ui.document import Document

Edit = Callable[[Verdict], Change]
Hint = float | str  # what a load would add to the price of a day, or the code of the rule that stops it

_SNAP = 3 * MINUTE  # whole both in minutes and in hundredths
_HINTS_AT_ONCE = 3  # worked out between two moves of the mouse

# The caption that follows the pointer. Sizes are in pixels.
_CAPTION_HEIGHT = 22
_CAPTION_PADDING = 16
_CAPTION_RIGHT_OF_POINTER = 12
_CAPTION_ABOVE_POINTER = 38

# The hints on the drivers' lines.
_ABLE_ALPHA = 46  # of the green over a driver who can take the load
_UNABLE_ALPHA = 130  # of the veil over one who cannot
_HINT_GAP = 8  # after the end of the day
_HINT_PADDING = 12
_HINT_INSET = 4  # from the top and the bottom of the line
_HINT_RIGHT_MARGIN = 2
_TARGET_FRAME_WIDTH = 2
_INSERTION_MARK_WIDTH = 3


class Drag(QObject):
    """A drag in progress: where the pointer is, the edit that a drop there would make, and a caption that says so."""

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
        if not self.caption:
            return
        width = painter.fontMetrics().horizontalAdvance(self.caption) + _CAPTION_PADDING
        left = min(area.width() - width, self.point.x() + _CAPTION_RIGHT_OF_POINTER)
        top = min(area.height(), self.point.y()) - _CAPTION_ABOVE_POINTER
        box = QRectF(max(0, left), max(0, top), width, _CAPTION_HEIGHT)
        painter.fillRect(box, theme.ink)
        painter.setPen(QColor(theme.paper))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, self.caption)


class TimeDrag(Drag):
    """Moves a break or a whole day in time. All the way, the board previews the day as it would be."""

    def __init__(
        self, parent: QObject, document: Document, scene: Scene, origin: QPointF, edit_by: Callable[[int], Edit]
    ) -> None:
        """`edit_by` gives the edit for a shift in seconds."""
        super().__init__(parent, document, scene)
        self._origin_x = origin.x()
        self._scale = scene.scale
        self._edit_by = edit_by
        self._shift = 0

    def move(self, point: QPointF, on_board: bool, in_tray: bool) -> None:
        seconds = (point.x() - self._origin_x) / self._scale
        shift = round(seconds / _SNAP) * _SNAP
        if shift != self._shift:
            self._shift = shift
            self.edit = self._edit_by(shift) if shift else None
            self._preview()
        super().move(point, on_board, in_tray)

    def _preview(self) -> None:
        verdict = self.document.verdict
        try:
            trial = Trial.of(verdict, self.edit(verdict)) if self.edit else None
            self.caption = f"{self._shift // MINUTE:+} min: {trial.effect}" if trial else ""
        except CannotEdit as refusal:
            trial = None
            self.caption = str(refusal)
        self.document.show_preview(trial)


class LoadDrag(Drag):
    """Moves a load to a driver, a domicile or the tray. Each driver in view shows a hint of what it would mean."""

    def __init__(self, parent: QObject, document: Document, scene: Scene, load: str) -> None:
        super().__init__(parent, document, scene)
        self.load = load
        self.hints: dict[str, Hint] = {}  # by driver
        self._target: CheckedDay | None = None
        self._is_insisting = False  # on a point of the target's day
        self._without_hint: list[CheckedDay] = []
        self._hint_timer = QTimer(self, interval=0)
        self._hint_timer.timeout.connect(self._work_out_hints)

    def _work_out_hints(self) -> None:
        for day in self._without_hint[:_HINTS_AT_ONCE]:
            self.hints[day.day.driver] = hint_for(self.document.verdict, day, self.load)
        del self._without_hint[:_HINTS_AT_ONCE]
        if not self._without_hint:
            self._hint_timer.stop()
            self.changed.emit()

    def move(self, point: QPointF, on_board: bool, in_tray: bool) -> None:
        load = self.load
        line = self.scene.line_at(point) if on_board else None
        self._target = None if isinstance(line, str) else line
        if in_tray:
            self.edit = partial(edits.unplan, load=load)
            self.caption = f"Take load {load} off the board"
        elif isinstance(line, str) and line in self.document.verdict.network.domiciles:
            self.edit = partial(edits.add_driver, place=line, load=load)
            self.caption = f"Load {load} to a new driver here"
        elif self._target:
            self._aim_at(self._target, point.x())
        else:
            self.edit = None
            self.caption = f"Load {load}"
        super().move(point, on_board, in_tray)

    def _aim_at(self, day: CheckedDay, x: float) -> None:
        """Over the day's own hours, the load goes in at that time. Elsewhere on its line, it goes where it fits."""
        driver = day.day.driver
        time = round(self.scene.time(x))
        self._is_insisting = x > self.scene.names_width and day.start <= time <= day.end
        self.edit = partial(edits.give, load=self.load, driver=driver, at=time if self._is_insisting else None)
        where = "at this point" if self._is_insisting else "where it fits best"
        self.caption = f"Load {self.load} to driver {driver}, {where}"

    def end(self, dropping: bool) -> None:
        self._hint_timer.stop()
        super().end(dropping)

    def paint(self, painter: QPainter, area: QRect, theme: Theme) -> None:
        days = self.scene.visible_days(area.height())
        self._without_hint = [day for _, day in days if day.day.driver not in self.hints]
        if self._without_hint:
            self._hint_timer.start()

        painter.setClipRect(0, AXIS_HEIGHT, area.width(), area.height())
        for y, day in days:
            if day.day.driver in self.hints:
                self._paint_hint(painter, area, theme, day, y)
        if self._target:
            self._paint_target(painter, area, theme, self._target)
        painter.setClipping(False)
        super().paint(painter, area, theme)

    def _paint_hint(self, painter: QPainter, area: QRect, theme: Theme, day: CheckedDay, y: int) -> None:
        hint = self.hints[day.day.driver]
        if isinstance(hint, str):
            text = RULES[hint].title
            tint = translucent(theme.paper, _UNABLE_ALPHA)
            background = theme.window
            ink = theme.muted
        else:
            text = self.document.verdict.network.settings.money(hint, signed=True)
            tint = translucent(theme.good, _ABLE_ALPHA)
            background = theme.good
            ink = theme.paper
        painter.fillRect(0, y, area.width(), LINE_HEIGHT, tint)

        width = painter.fontMetrics().horizontalAdvance(text) + _HINT_PADDING
        left = min(self.scene.x(day.end) + _HINT_GAP, area.width() - width - _HINT_RIGHT_MARGIN)
        box = QRectF(max(self.scene.names_width, left), y + _HINT_INSET, width, LINE_HEIGHT - 2 * _HINT_INSET)
        painter.fillRect(box, background)
        painter.setPen(QColor(ink))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _paint_target(self, painter: QPainter, area: QRect, theme: Theme, target: CheckedDay) -> None:
        y = self.scene.y_of(target.day.driver)
        painter.setPen(QPen(QColor(theme.accent), _TARGET_FRAME_WIDTH))
        painter.drawRect(1, y, area.width() - 2, LINE_HEIGHT)
        if self._is_insisting:
            left = self.point.x() - _INSERTION_MARK_WIDTH / 2
            painter.fillRect(QRectF(left, y, _INSERTION_MARK_WIDTH, LINE_HEIGHT), theme.accent)


def drag_of(parent: QObject, document: Document, scene: Scene, day: CheckedDay, bar: Bar, origin: QPointF) -> Drag:
    """The drag that begins on this bar: of its load, of its break, or else of the whole day."""
    row = bar.activity
    driver = day.day.driver
    if row.load and row.load in document.verdict.network.loads:
        return LoadDrag(parent, document, scene, row.load)

    def edit_by(shift: int) -> Edit:
        if row.code in BREAK_CODES:
            return partial(edits.move_break, driver=driver, code=row.code, time=row.start + shift)
        return partial(edits.start_at, driver=driver, time=day.start + shift)

    return TimeDrag(parent, document, scene, origin, edit_by)
