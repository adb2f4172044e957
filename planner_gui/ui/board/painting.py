"""Paints the lines that are in view."""

from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QMarginsF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPen

from planner_gui.checker.days import CheckedDay
from planner_gui.model.clock import DAY, TimeStyle
from planner_gui.model.network import Load
from planner_gui.model.wording import counted
from planner_gui.reports.bars import LOOKS, Bar, marks_of, tick_step
from planner_gui.reports.tables import worst
from planner_gui.ui.board.scene import AXIS_HEIGHT, BAR_HEIGHT, BAR_PADDING, LINE_HEIGHT, OVERHANG, Scene
from planner_gui.ui.board.symbols import draw_hand_over, draw_inferred, draw_mark, draw_pin
from planner_gui.ui.common.theme import translucent
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences

_CENTRED = Qt.AlignmentFlag.AlignCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter

# The headings and the column of drivers. All sizes are in pixels.
_HEADING_LEFT = 10
_HEAD_COUNT_GAP = 12  # after the name of the domicile
_HEAD_COUNT_WIDTH = 200
_NAME_MARK_X = 16
_NAME_LEFT = 30
_NAME_RIGHT_MARGIN = 16
_NAME_PIN_INSET = 9  # from the right of the column

# The bars.
_LABEL_FONT_SIZE = 10
_THIN_LABEL_FONT_SIZE = 9
_THIN_BAR_HEIGHT = 12  # up to this, a bar has the smaller font
_LABEL_ROOM = 5  # a label is left out unless its bar is this much wider
_MARKED_LABEL_ROOM = 44  # the same where a mark takes the middle of the bar
_MARKED_LABEL_INDENT = 4
_LABEL_OVERFLOW = 4  # above and below, so that a thin bar does not clip its label
_LEAST_WIDTH_FOR_GAP = 3  # a wider bar gives up a pixel, to set it off from the next
_LEAST_WIDTH_FOR_PIN = 10
_BAR_PIN_INSET = 6
_BAR_MARK_Y = 9  # from the top of the line
_OUTLINE_WIDTH = 2
_OUTLINE_MARGINS = QMarginsF(1, 1.5, 1, 1.5)

# A preview, and the selected load.
_PREVIEW_FRAME_WIDTH = 1.5
_PREVIEW_LEFT_MARGIN = 4
_PREVIEW_RIGHT_MARGIN = 3
_OLD_DAY_HEIGHT = 2
_JOURNEY_WIDTH = 1.5
_WINDOW_ALPHA = 26
_WINDOW_RULE_HEIGHT = 3
_WINDOW_LABEL_TOP = 2
_WINDOW_LABEL_HEIGHT = 16
_WINDOW_LABEL_PADDING = 16
_MOST_WINDOW_LABEL_WIDTH = 400

# The axis: a row of days above a row of hours.
_AXIS_TEXT_HEIGHT = 18
_DAYS_TOP = 1
_DAY_NAME_OUTDENT = 16  # a day's name starts this far before its midnight
_DAY_NAME_RIGHT_MARGIN = 20
_MOST_DAY_NAMES = 20  # with more days in view, only the first is named
_HOURS_TOP = 17
_HOUR_WIDTH = 64  # of a time's label, and so the least distance between ticks
_HOUR_LEFT_OVERLAP = 2  # a tick this far into the column of drivers still has its label
_HOUR_RIGHT_MARGIN = 18  # and one this near the right edge has none


class _LoadWindow(NamedTuple):
    """The selected load, with the x of its eavl and of its larr."""

    load: Load
    left: float
    right: float


class Painting:
    """One painting of the board. It holds the fonts, colours and ticks that the parts share."""

    def __init__(
        self, painter: QPainter, area: QRect, scene: Scene, document: Document, preferences: Preferences
    ) -> None:
        self.painter = painter
        self.scene = scene
        self.width = area.width()
        self.height = area.height()
        self.verdict = document.shown
        self.before_preview = document.verdict if document.preview else self.verdict
        self.selection = document.selection
        self.theme = preferences.theme
        self.style = preferences.style

        self.bar_colours = {kind: QColor(self.theme.colour_of(look)) for kind, look in LOOKS.items()}
        self.label_colours = {kind: QColor(look.ink) for kind, look in LOOKS.items()}

        self.font = QFont(painter.font())
        self.bold = QFont(self.font)
        self.bold.setWeight(QFont.Weight.DemiBold)
        self.label_font = QFont(self.font)
        self.label_font.setPixelSize(_LABEL_FONT_SIZE)
        self.thin_label_font = QFont(self.font)
        self.thin_label_font.setPixelSize(_THIN_LABEL_FONT_SIZE)
        self.digit_width = QFontMetrics(self.label_font).horizontalAdvance("0")

        step = tick_step(_HOUR_WIDTH / scene.scale)
        first_tick = int(scene.left) // step * step
        self.ticks = range(first_tick, int(scene.time(self.width)) + 1, step)

    def paint(self) -> None:
        painter = self.painter
        scene = self.scene
        days = scene.visible_days(self.height)
        window = self._load_window()

        painter.fillRect(0, 0, self.width, self.height, self.theme.paper)
        for y, day in days:
            if day.day.driver == self.selection.driver:
                painter.fillRect(0, y, self.width, LINE_HEIGHT, self.theme.selection)

        painter.setClipRect(scene.names_width, AXIS_HEIGHT, self.width, self.height)
        self._paint_grid()
        if window:
            self._paint_window(window)
        for y, day in days:
            self._paint_bars(day, y)
            if self._is_previewed(day):
                self._paint_preview_frame(day, y)
        self._paint_hand_overs()
        self._paint_journey()
        painter.setClipping(False)

        for index in scene.visible(self.height):
            line = scene.lines[index]
            if isinstance(line, str):
                self._paint_heading(line, scene.y(index))
            elif line:
                self._paint_name(line, scene.y(index))
        self._paint_axis()
        if window and window.right > scene.names_width and window.left < self.width:
            self._paint_window_label(window)

    def _text(self, box: QRectF, text: str, colour: str, font: QFont, align: Qt.AlignmentFlag = _LEFT) -> None:
        shortened = QFontMetrics(font).elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()))
        self.painter.setFont(font)
        self.painter.setPen(QColor(colour))
        self.painter.drawText(box, align, shortened)

    def _point_of(self, driver: str, time: int) -> QPointF:
        """On the middle of the driver's line."""
        return QPointF(self.scene.x(time), self.scene.y_of(driver) + LINE_HEIGHT / 2)

    def _paint_grid(self) -> None:
        for tick in self.ticks:
            is_midnight = tick % DAY == 0
            colour = self.theme.muted if is_midnight else self.theme.line
            self.painter.fillRect(round(self.scene.x(tick)), AXIS_HEIGHT, 1, self.height, colour)

    def _paint_heading(self, home: str, y: int) -> None:
        network = self.verdict.network
        name = network.place_name(home)
        self.painter.fillRect(0, y + 1, self.width, LINE_HEIGHT - 2, self.theme.window)
        self._text(QRectF(_HEADING_LEFT, y, self.width / 2, LINE_HEIGHT), name, self.theme.ink, self.bold)

        name_width = min(self.width / 2, QFontMetrics(self.bold).horizontalAdvance(name))
        box = QRectF(_HEADING_LEFT + _HEAD_COUNT_GAP + name_width, y, _HEAD_COUNT_WIDTH, LINE_HEIGHT)
        head_count = counted(len(self.verdict.by_home.get(home, ())), network.settings.actor)
        self._text(box, head_count, self.theme.muted, self.font)

    def _paint_name(self, day: CheckedDay, y: int) -> None:
        driver = day.day.driver
        right = self.scene.names_width
        middle = y + LINE_HEIGHT / 2
        box = QRectF(_NAME_LEFT, y, right - _NAME_LEFT - _NAME_RIGHT_MARGIN, LINE_HEIGHT)
        self._text(box, f"{driver}  {day.day.name or ''}".strip(), self.theme.ink, self.font)
        if driver in self.verdict.pins.drivers:
            draw_pin(self.painter, QPointF(right - _NAME_PIN_INSET, middle), self.theme.accent, self.theme.paper)
        if findings := self.verdict.by_driver.get(driver):
            draw_mark(self.painter, QPointF(_NAME_MARK_X, middle), worst(findings) or "", self.theme.paper)

    def _paint_bars(self, day: CheckedDay, y: int) -> None:
        painter = self.painter
        scene = self.scene
        selected_load = self.selection.load
        selected_row = self.selection.row if day.day.driver == self.selection.driver else None
        marks = marks_of(self.verdict, day.day.driver)
        # Outlines and marks come last, so that no bar covers them.
        outlined = []
        marked = []
        for bar in scene.bars(day):
            left = max(scene.names_width - OVERHANG, scene.x(bar.start))
            right = min(self.width + OVERHANG, scene.x(bar.end))
            if right < left:
                continue
            row = bar.activity
            width = max(1.0, right - left)
            gap = 1 if width > _LEAST_WIDTH_FOR_GAP else 0
            box = QRectF(left, y + BAR_PADDING + bar.top * BAR_HEIGHT, width - gap, (bar.bottom - bar.top) * BAR_HEIGHT)
            if row.fills_a_gap:
                draw_inferred(painter, box, self.bar_colours[bar.kind])
            else:
                painter.fillRect(box, self.bar_colours[bar.kind])
            has_mark = row.row in marks
            if bar.label:
                self._paint_label(bar, box, width, has_mark)
            if row.load in self.verdict.pins.loads and width > _LEAST_WIDTH_FOR_PIN:
                draw_pin(painter, QPointF(left + _BAR_PIN_INSET, box.center().y()), self.theme.paper, self.theme.ink)
            if has_mark:
                marked.append((box.center().x(), marks[row.row]))
            if row.row == selected_row or (selected_load and row.load == selected_load):
                outlined.append(box)

        painter.setPen(QPen(QColor(self.theme.ink), _OUTLINE_WIDTH, j=Qt.PenJoinStyle.MiterJoin))
        for box in outlined:
            painter.drawRect(box.marginsAdded(_OUTLINE_MARGINS))
        for x, standing in marked:
            draw_mark(painter, QPointF(x, y + _BAR_MARK_Y), standing, self.theme.paper)

    def _paint_label(self, bar: Bar, box: QRectF, bar_width: float, has_mark: bool) -> None:
        room = _MARKED_LABEL_ROOM if has_mark else _LABEL_ROOM
        if bar_width <= self.digit_width * len(bar.label) + room:
            return
        painter = self.painter
        painter.setPen(QColor(self.theme.ink) if bar.activity.fills_a_gap else self.label_colours[bar.kind])
        painter.setFont(self.label_font if box.height() > _THIN_BAR_HEIGHT else self.thin_label_font)
        indent = _MARKED_LABEL_INDENT if has_mark else 0
        align = _LEFT if has_mark else _CENTRED
        painter.drawText(box.adjusted(indent, -_LABEL_OVERFLOW, 0, _LABEL_OVERFLOW), align, bar.label)

    def _is_previewed(self, day: CheckedDay) -> bool:
        before = self.before_preview
        return before is not self.verdict and before.day_of.get(day.day.driver) is not day

    def _paint_preview_frame(self, day: CheckedDay, y: int) -> None:
        """A dashed frame round the day as it would be, and a line under it for the day as it is."""
        scene = self.scene
        bottom = y + LINE_HEIGHT
        top_left = QPointF(scene.x(day.start) - _PREVIEW_LEFT_MARGIN, y)
        bottom_right = QPointF(scene.x(day.end) + _PREVIEW_RIGHT_MARGIN, bottom - 1)
        self.painter.setPen(QPen(QColor(self.theme.accent), _PREVIEW_FRAME_WIDTH, Qt.PenStyle.DashLine))
        self.painter.drawRect(QRectF(top_left, bottom_right))
        if old := self.before_preview.day_of.get(day.day.driver):
            underline = QRectF(QPointF(scene.x(old.start), bottom - _OLD_DAY_HEIGHT), QPointF(scene.x(old.end), bottom))
            self.painter.fillRect(underline, self.theme.muted)

    def _load_window(self) -> _LoadWindow | None:
        load = self.verdict.network.loads.get(self.selection.load or "")
        if load is None:
            return None
        left = max(-OVERHANG, self.scene.x(load.eavl))
        right = min(self.width + OVERHANG, self.scene.x(load.larr))
        return _LoadWindow(load, left, right)

    def _paint_window(self, window: _LoadWindow) -> None:
        band = QRectF(window.left, AXIS_HEIGHT, max(0.0, window.right - window.left), self.height)
        self.painter.fillRect(band, translucent(self.theme.accent, _WINDOW_ALPHA))
        self.painter.setPen(QPen(QColor(self.theme.accent), 1, Qt.PenStyle.DashLine))
        for x in (window.left, window.right):
            self.painter.drawLine(round(x), AXIS_HEIGHT, round(x), self.height)

    def _paint_window_label(self, window: _LoadWindow) -> None:
        """On the axis: a rule as long as the window, and its times in the middle above that."""
        load = window.load
        names_width = self.scene.names_width
        rule_start = QPointF(max(window.left, names_width), AXIS_HEIGHT - _WINDOW_RULE_HEIGHT)
        self.painter.fillRect(QRectF(rule_start, QPointF(window.right, AXIS_HEIGHT)), self.theme.accent)

        text = f"Load {load.id}: {self.style.moment(load.eavl)} to {self.style.moment(load.larr)}"
        width = min(_MOST_WINDOW_LABEL_WIDTH, QFontMetrics(self.font).horizontalAdvance(text) + _WINDOW_LABEL_PADDING)
        centred = (window.left + window.right - width) / 2
        left = max(names_width, min(self.width - width, centred))
        box = QRectF(left, _WINDOW_LABEL_TOP, width, _WINDOW_LABEL_HEIGHT)
        self.painter.fillRect(box, self.theme.accent)
        self._text(box, text, self.theme.on_accent, self.font, _CENTRED)

    def _paint_hand_overs(self) -> None:
        """From the drop of each relayed trailer to where the other driver takes it."""
        shown = self.scene.line_of
        for first, second in self.verdict.hand_overs:
            drop = self._point_of(first.driver, first.dropped) if first.driver in shown else None
            take = self._point_of(second.driver, second.taken) if second.driver in shown else None
            draw_hand_over(self.painter, drop, take, self.theme.ink, self.theme.paper)

    def _paint_journey(self) -> None:
        """Joins the parts of the selected load's journey, from driver to driver."""
        handlings = self.verdict.handled.get(self.selection.load, []) if self.selection.load else []
        shown = [handling for handling in handlings if handling.driver in self.scene.line_of]
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.painter.setPen(QPen(QColor(self.theme.ink), _JOURNEY_WIDTH, Qt.PenStyle.DotLine))
        for before, after in pairwise(shown):
            start = self._point_of(before.driver, before.last_row.end)
            end = self._point_of(after.driver, after.first_row.start)
            self.painter.drawLine(start, end)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def _paint_axis(self) -> None:
        self.painter.fillRect(0, 0, self.width, AXIS_HEIGHT, self.theme.paper)
        self.painter.fillRect(0, AXIS_HEIGHT - 1, self.width, 1, self.theme.line)
        corner = QRectF(_HEADING_LEFT, _HOURS_TOP, self.scene.names_width, _AXIS_TEXT_HEIGHT)
        self._text(corner, self.verdict.network.settings.actor.title(), self.theme.muted, self.font)
        self._paint_hours()
        self._paint_day_names()

    def _paint_hours(self) -> None:
        for tick in self.ticks:
            x = self.scene.x(tick)
            if self.scene.names_width - _HOUR_LEFT_OVERLAP <= x < self.width - _HOUR_RIGHT_MARGIN:
                time = tick % DAY if self.style is TimeStyle.CLOCK else tick
                box = QRectF(x - _HOUR_WIDTH / 2, _HOURS_TOP, _HOUR_WIDTH, _AXIS_TEXT_HEIGHT)
                self._text(box, self.style.moment(time), self.theme.muted, self.font, _CENTRED)

    def _paint_day_names(self) -> None:
        scene = self.scene
        first = int(scene.left) // DAY
        last = int(scene.time(self.width)) // DAY
        if last - first >= _MOST_DAY_NAMES:
            last = first
        for number in range(first, last + 1):
            left = max(scene.names_width, scene.x(number * DAY)) - _DAY_NAME_OUTDENT
            next_midnight = scene.x((number + 1) * DAY)
            width = max(0, next_midnight - left - _DAY_NAME_RIGHT_MARGIN)
            name = self.verdict.network.settings.day_name(number)
            self._text(QRectF(left, _DAYS_TOP, width, _AXIS_TEXT_HEIGHT), name, self.theme.ink, self.bold)
