"""Paints the lines that are in view."""

from itertools import pairwise

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPen

from planner_gui.checker.days import CheckedDay
from planner_gui.model.clock import DAY, TimeStyle
from planner_gui.model.wording import counted
from planner_gui.reports.bars import LOOKS, marks_of, tick_step
from planner_gui.reports.tables import worst
from planner_gui.ui.board.scene import AXIS, LINE, PAD, Scene
from planner_gui.ui.board.symbols import draw_hand_over, draw_inferred, draw_mark, draw_pin
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences

_CENTRED = Qt.AlignmentFlag.AlignCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class Painting:
    def __init__(
        self, painter: QPainter, area: QRect, scene: Scene, document: Document, preferences: Preferences
    ) -> None:
        self.painter = painter
        self.scene = scene
        self.width = area.width()
        self.height = area.height()
        self.verdict = document.shown
        self.selection = document.selection
        self.before = document.verdict if document.preview else self.verdict
        self.theme = preferences.theme
        self.style = preferences.style
        self.colours = {kind: QColor(look.dark if self.theme.is_dark else look.light) for kind, look in LOOKS.items()}
        self.inks = {kind: QColor(look.ink) for kind, look in LOOKS.items()}
        self.font, self.small, self.bold = (QFont(painter.font()) for _ in range(3))
        self.small.setPixelSize(10)
        self.tiny = QFont(self.small)
        self.tiny.setPixelSize(9)
        self.bold.setWeight(QFont.Weight.DemiBold)
        self.letter = QFontMetrics(self.small).horizontalAdvance("0")
        step = tick_step(64 / scene.scale)
        self.ticks = range(int(scene.left) // step * step, int(scene.time(self.width)) + 1, step)

    def paint(self) -> None:
        painter = self.painter
        scene = self.scene
        painter.fillRect(0, 0, self.width, self.height, self.theme.paper)
        lines = [(scene.y(index), scene.lines[index]) for index in scene.visible(self.height)]
        days = [(y, line) for y, line in lines if isinstance(line, CheckedDay)]
        for y, day in days:
            if day.day.driver == self.selection.driver:
                painter.fillRect(0, y, self.width, LINE, self.theme.selection)
        painter.setClipRect(scene.names, AXIS, self.width, self.height)
        for tick in self.ticks:
            painter.fillRect(
                round(scene.x(tick)), AXIS, 1, self.height, self.theme.line if tick % DAY else self.theme.muted
            )
        self._window()
        for y, day in days:
            self._bars(day, y)
            if self.before is not self.verdict and self.before.day_of.get(day.day.driver) is not day:
                self._previewed(day, y)
        self._hand_overs()
        self._path()
        painter.setClipping(False)
        for y, line in lines:
            if isinstance(line, str):
                self._heading(line, y)
            elif line:
                self._name(line, y)
        self._axis()

    def _text(self, box: QRectF, text: str, colour: str, font: QFont, align: Qt.AlignmentFlag = _LEFT) -> None:
        self.painter.setFont(font)
        self.painter.setPen(QColor(colour))
        self.painter.drawText(
            box, align, QFontMetrics(font).elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()))
        )

    def _heading(self, home: str, y: int) -> None:
        self.painter.fillRect(0, y + 1, self.width, LINE - 2, self.theme.window)
        name = self.verdict.network.place_name(home)
        self._text(QRectF(10, y, self.width / 2, LINE), name, self.theme.ink, self.bold)
        after = 22 + min(self.width / 2, QFontMetrics(self.bold).horizontalAdvance(name))
        self._text(
            QRectF(after, y, 200, LINE),
            counted(len(self.verdict.by_home.get(home, ())), self.verdict.network.settings.actor),
            self.theme.muted,
            self.font,
        )

    def _name(self, day: CheckedDay, y: int) -> None:
        name = f"{day.day.driver}  {day.day.name or ''}".strip()
        self._text(QRectF(30, y, self.scene.names - 46, LINE), name, self.theme.ink, self.font)
        if day.day.driver in self.verdict.pins.drivers:
            draw_pin(self.painter, QPointF(self.scene.names - 9, y + LINE / 2), self.theme.accent, self.theme.paper)
        if findings := self.verdict.by_driver.get(day.day.driver):
            draw_mark(self.painter, QPointF(16, y + LINE / 2), worst(findings) or "", self.theme.paper)

    def _bars(self, day: CheckedDay, y: int) -> None:
        painter = self.painter
        load = self.selection.load
        marks = marks_of(self.verdict, day.day.driver)
        marked = []
        outlined = []
        scene = self.scene
        selected_row = self.selection.row if day.day.driver == self.selection.driver else None
        for bar in scene.bars(day):
            left = max(scene.names - 9, scene.x(bar.start))
            right = min(self.width + 9, scene.x(bar.end))
            if right < left:
                continue
            width = max(1.0, right - left)
            height = (bar.bottom - bar.top) * (LINE - 2 * PAD)
            box = QRectF(left, y + PAD + bar.top * (LINE - 2 * PAD), width - (width > 3), height)
            if bar.activity.fills_a_gap:
                draw_inferred(painter, box, self.colours[bar.kind])
            else:
                painter.fillRect(box, self.colours[bar.kind])
            has_mark = bar.activity.row in marks
            if bar.label and width > self.letter * len(bar.label) + (44 if has_mark else 5):
                painter.setPen(QColor(self.theme.ink) if bar.activity.fills_a_gap else self.inks[bar.kind])
                painter.setFont(self.small if height > 12 else self.tiny)
                painter.drawText(
                    box.adjusted(4 if has_mark else 0, -4, 0, 4), _LEFT if has_mark else _CENTRED, bar.label
                )
            if bar.activity.load in self.verdict.pins.loads and width > 10:
                draw_pin(painter, QPointF(left + 6, box.center().y()), self.theme.paper, self.theme.ink)
            if has_mark:
                marked.append((box.center().x(), marks[bar.activity.row]))
            if bar.activity.row == selected_row or (load and bar.activity.load == load):
                outlined.append(box)
        painter.setPen(QPen(QColor(self.theme.ink), 2, j=Qt.PenJoinStyle.MiterJoin))
        for box in outlined:
            painter.drawRect(box.adjusted(-1, -1.5, 1, 1.5))
        for x, standing in marked:
            draw_mark(painter, QPointF(x, y + 9), standing, self.theme.paper)

    def _previewed(self, day: CheckedDay, y: int) -> None:
        """A dashed frame round the day as it would be, and a line under it for the day as it is."""
        scene = self.scene
        old = self.before.day_of.get(day.day.driver)
        self.painter.setPen(QPen(QColor(self.theme.accent), 1.5, Qt.PenStyle.DashLine))
        self.painter.drawRect(QRectF(QPointF(scene.x(day.start) - 4, y), QPointF(scene.x(day.end) + 3, y + LINE - 1)))
        if old:
            self.painter.fillRect(
                QRectF(QPointF(scene.x(old.start), y + LINE - 2), QPointF(scene.x(old.end), y + LINE)), self.theme.muted
            )

    def _window_span(self) -> tuple[float, float] | None:
        load = self.verdict.network.loads.get(self.selection.load or "")
        return (max(-9.0, self.scene.x(load.eavl)), min(self.width + 9.0, self.scene.x(load.larr))) if load else None

    def _window(self) -> None:
        if span := self._window_span():
            tint = QColor(self.theme.accent)
            tint.setAlpha(26)
            self.painter.fillRect(QRectF(span[0], AXIS, max(0.0, span[1] - span[0]), self.height), tint)
            self.painter.setPen(QPen(QColor(self.theme.accent), 1, Qt.PenStyle.DashLine))
            for x in span:
                self.painter.drawLine(round(x), AXIS, round(x), self.height)

    def _hand_overs(self) -> None:
        """From the drop of each relayed trailer to where the other driver takes it."""
        scene = self.scene
        for one, other in self.verdict.hand_overs:
            ends = [
                QPointF(scene.x(time), scene.y(scene.line_of[driver]) + LINE / 2) if driver in scene.line_of else None
                for time, driver in ((one.dropped, one.driver), (other.taken, other.driver))
            ]
            draw_hand_over(self.painter, ends[0], ends[1], self.theme.ink, self.theme.paper)

    def _path(self) -> None:
        """Joins the pieces of the selected load's journey, from driver to driver."""
        scene = self.scene
        handlings = self.verdict.handled.get(self.selection.load, []) if self.selection.load else []
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.painter.setPen(QPen(QColor(self.theme.ink), 1.5, Qt.PenStyle.DotLine))
        for before, after in pairwise(handling for handling in handlings if handling.driver in scene.line_of):
            start = QPointF(scene.x(before.last_row.end), scene.y(scene.line_of[before.driver]) + LINE / 2)
            end = QPointF(scene.x(after.first_row.start), scene.y(scene.line_of[after.driver]) + LINE / 2)
            self.painter.drawLine(start, end)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def _axis(self) -> None:
        painter = self.painter
        scene = self.scene
        theme = self.theme
        painter.fillRect(0, 0, self.width, AXIS, theme.paper)
        painter.fillRect(0, AXIS - 1, self.width, 1, theme.line)
        self._text(QRectF(10, 17, scene.names, 18), self.verdict.network.settings.actor.title(), theme.muted, self.font)
        for tick in self.ticks:
            if scene.names - 2 <= scene.x(tick) < self.width - 18:
                text = self.style.moment(tick % DAY if self.style is TimeStyle.CLOCK else tick)
                self._text(QRectF(scene.x(tick) - 32, 17, 64, 18), text, theme.muted, self.font, _CENTRED)
        first = int(scene.left) // DAY
        last = int(scene.time(self.width)) // DAY
        for number in range(first, last + 1 if last - first < 20 else first + 1):
            x = max(scene.names, scene.x(number * DAY)) - 16
            name = self.verdict.network.settings.day_name(number)
            self._text(QRectF(x, 1, max(0, scene.x((number + 1) * DAY) - x - 20), 18), name, theme.ink, self.bold)
        if (span := self._window_span()) and span[1] > scene.names and span[0] < self.width:
            load = self.verdict.network.loads[self.selection.load or ""]
            text = f"Load {load.id}: {self.style.moment(load.eavl)} to {self.style.moment(load.larr)}"
            box = QRectF(0, 2, min(400, QFontMetrics(self.font).horizontalAdvance(text) + 16), 16)
            box.moveLeft(max(scene.names, min(self.width - box.width(), (span[0] + span[1] - box.width()) / 2)))
            painter.fillRect(QRectF(QPointF(max(span[0], scene.names), AXIS - 3), QPointF(span[1], AXIS)), theme.accent)
            painter.fillRect(box, theme.accent)
            self._text(box, text, theme.on_accent, self.font, _CENTRED)
