"""The Docks tab: for each site, the doors in use against the doors that there are, under the board's own hours."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from planner_gui.checker.rules.sites import Turn
from planner_gui.model.hours import ALWAYS
from planner_gui.model.wording import counted
from planner_gui.reports.docks import DockUse, dock_use
from planner_gui.ui.board.board import Board
from planner_gui.ui.board.scene import OVERHANG
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.selecting import select_numbered_row
from planner_gui.ui.common.widgets import TAB_TOOLS_MARGINS, across, button, panel, tip

# Each site has a band, with a title above a chart. Sizes are in pixels, and heights from the top of the band.
_BAND_HEIGHT = 62
_TITLE_LEFT = 10
_TITLE_BASELINE = 15
_SUMMARY_GAP = 12  # after the name of the site
_CHART_TOP = 18
_CHART_FLOOR = 58
_CHART_HEIGHT = 36  # of its tallest column
_SELECTION_WIDTH = 3  # of the stripe beside the selected site
_OUTLINE_WIDTH = 1.5  # round the selected driver's turns
_TURN_REACH = 2  # a click this far beside a turn still hits it

_MOST_TURNS_IN_TIP = 12


class DocksView(QAbstractScrollArea):
    """A chart for each site, which scrolls and zooms with the board. A click selects a driver who is at a door."""

    wants_door = Signal(str)  # the site that is to have one more

    def __init__(self, board: Board) -> None:
        super().__init__()
        self.board = board
        self.document = board.document
        self.preferences = board.preferences
        self.jobs = Jobs(self)
        self.uses: list[DockUse] = []
        self.place: str | None = None  # the selected site

        hint = "Makes a scenario with one more door at the selected site"
        self.more = button("What if it had one more door?", lambda: self.wants_door.emit(self.place), hint)
        self.tools = panel(across(self.more, margins=TAB_TOOLS_MARGINS))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Doors in use at each site")
        self.verticalScrollBar().setSingleStep(_BAND_HEIGHT // 2)

        for signal in (board.moved, self.document.selected, self.preferences.look_changed):
            signal.connect(self.viewport().update)
        for signal in (self.document.changed, self.document.previewed):
            signal.connect(self._reload)

    def showEvent(self, event: object) -> None:
        self._reload()

    def _reload(self) -> None:
        if self.isVisible():
            verdict = self.document.shown
            self.jobs.start("count", lambda: dock_use(verdict), self._show)

    def _show(self, uses: list[DockUse]) -> None:
        self.uses = uses
        places = [use.place for use in uses]
        first = places[0] if places else None
        self._select_site(self.place if self.place in places else first)
        self._fit_scroll_bar()

    def _select_site(self, place: str | None) -> None:
        self.place = place
        self.more.setEnabled(place in self.document.verdict.network.docked)
        self.viewport().update()

    def resizeEvent(self, event: object) -> None:
        self._fit_scroll_bar()

    def _fit_scroll_bar(self) -> None:
        self.verticalScrollBar().setRange(0, max(0, len(self.uses) * _BAND_HEIGHT - self.viewport().height()))
        self.verticalScrollBar().setPageStep(self.viewport().height())

    def paintEvent(self, event: object) -> None:
        theme = self.preferences.theme
        top = self.verticalScrollBar().value()
        first = top // _BAND_HEIGHT
        last = (top + self.viewport().height()) // _BAND_HEIGHT
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), theme.paper)
            for index, use in enumerate(self.uses[first : last + 1], first):
                y = index * _BAND_HEIGHT - top
                self._paint_band(painter, use, y)
                self._paint_chart(painter, use, y)
            if not self.uses:
                painter.setPen(theme.muted)
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, "Nobody is at a door.")

    def _paint_band(self, painter: QPainter, use: DockUse, y: int) -> None:
        """The background and the title."""
        theme = self.preferences.theme
        width = self.viewport().width()
        is_selected = use.place == self.place
        painter.fillRect(0, y, width, _BAND_HEIGHT, theme.stripe if is_selected else theme.paper)
        if is_selected:
            painter.fillRect(0, y, _SELECTION_WIDTH, _BAND_HEIGHT, theme.accent)
        painter.fillRect(0, y + _CHART_FLOOR, width, 1, theme.line)

        name = self.document.shown.network.place_name(use.place)
        painter.setPen(theme.ink)
        painter.drawText(_TITLE_LEFT, y + _TITLE_BASELINE, name)
        summary_left = _TITLE_LEFT + painter.fontMetrics().horizontalAdvance(name) + _SUMMARY_GAP
        painter.setPen(theme.error if use.over else theme.muted)
        painter.drawText(summary_left, y + _TITLE_BASELINE, self._summary(use))

    def _paint_chart(self, painter: QPainter, use: DockUse, y: int) -> None:
        """The hours when the site is closed, the doors in use under their limit, and the selected driver's turns."""
        theme = self.preferences.theme
        scene = self.board.scene
        verdict = self.document.shown
        width = self.viewport().width()
        # A limit of more than twice the peak is left off, since it would flatten the chart.
        doors_shown = max(1, use.peak, min(use.most_doors or 0, 2 * use.peak))
        door_height = _CHART_HEIGHT / doors_shown

        def column(start: int, end: int, doors: int) -> QRectF:
            left = max(-OVERHANG, scene.x(start))
            right = min(width + OVERHANG, scene.x(end))
            column_width = max(1.0, right - left) if right >= left else 0.0
            height = doors * door_height
            return QRectF(left, y + _CHART_FLOOR - height, column_width, height)

        painter.setClipRect(scene.names_width, y + _CHART_TOP, width, _BAND_HEIGHT)
        site = verdict.network.locations.get(use.place)
        hours = site.hours if site else ALWAYS
        for start, end in hours.closed(scene.start, scene.end):
            painter.fillRect(column(start, end, doors_shown), QColor(theme.line))

        painter.setPen(QPen(QColor(theme.ink), 1))
        for stretch in use.stretches:
            if stretch.is_over:
                colour = theme.error
            elif stretch.is_full:
                colour = theme.warning
            else:
                colour = theme.accent
            painter.fillRect(column(stretch.start, stretch.end, stretch.used), QColor(colour))
            if stretch.doors is not None and stretch.doors <= doors_shown:
                limit = column(stretch.start, stretch.end, stretch.doors)
                painter.drawLine(limit.topLeft(), limit.topRight())

        painter.setPen(QPen(QColor(theme.ink), _OUTLINE_WIDTH))
        for turn in verdict.turns.get(use.place, ()):
            if turn.driver == self.document.selection.driver:
                painter.drawRect(column(turn.start, turn.end, doors_shown).adjusted(-1, -1, 1, 0))
        painter.setClipping(False)

    def _summary(self, use: DockUse) -> str:
        length = self.preferences.style.length
        doors = "no limit" if use.most_doors is None else counted(use.most_doors, "door")
        summary = f"{doors}, {use.peak} at once"
        if use.over:
            return f"{summary}, too many for {length(use.over)}"
        if use.full:
            return f"{summary}, all taken for {length(use.full)}"
        return summary

    def _site_at(self, point: QPointF) -> str | None:
        index = int(point.y() + self.verticalScrollBar().value()) // _BAND_HEIGHT
        return self.uses[index].place if index < len(self.uses) else None

    def _turns_at(self, point: QPointF) -> list[Turn]:
        place = self._site_at(point)
        if place is None:
            return []
        scene = self.board.scene
        return sorted(
            turn
            for turn in self.document.shown.turns.get(place, ())
            if scene.x(turn.start) - _TURN_REACH <= point.x() <= scene.x(turn.end) + _TURN_REACH
        )

    def _select_next_of(self, turns: list[Turn]) -> None:
        """Selects the turn after the selected one, or else the first."""
        if not turns:
            return
        selected = (self.document.selection.driver, self.document.selection.row)
        keys = [(turn.driver, turn.row) for turn in turns]
        following = keys.index(selected) + 1 if selected in keys else 0
        turn = turns[following % len(turns)]
        select_numbered_row(self.document, turn.driver, turn.row)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        place = self._site_at(event.position())
        self._select_site(self.place if place is None else place)
        self._select_next_of(self._turns_at(event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if self.place and key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._step_site(self.place, 1 if key == Qt.Key.Key_Down else -1)
        elif self.place and key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            turns = self.document.shown.turns.get(self.place, ())
            self._select_next_of(sorted(turns, reverse=key == Qt.Key.Key_Left))
        else:
            super().keyPressEvent(event)

    def _step_site(self, current: str, step: int) -> None:
        places = [use.place for use in self.uses]
        index = max(0, min(len(places) - 1, places.index(current) + step))
        self._select_site(places[index])
        room_above = (self.viewport().height() - _BAND_HEIGHT) // 2
        self.verticalScrollBar().setValue(index * _BAND_HEIGHT - room_above)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self._details(QPointF(event.pos())), self)
            return True
        return super().viewportEvent(event)

    def _details(self, point: QPointF) -> str:
        moment = self.preferences.style.moment
        turns = self._turns_at(point)[:_MOST_TURNS_IN_TIP]
        lines = [f"{turn.driver}: {moment(turn.start)} to {moment(turn.end)}" for turn in turns]
        return tip("At a door", *lines, bold_first=True) if lines else ""
