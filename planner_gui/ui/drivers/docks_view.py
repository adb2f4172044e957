"""The Docks tab: for each site, the doors in use against the doors that there are, under the board's own hours."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from planner_gui.checker.rules.sites import Turn
from planner_gui.model.hours import ALWAYS
from planner_gui.model.wording import counted
from planner_gui.reports.docks import DockUse, dock_use
from planner_gui.ui.board.board import Board
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.widgets import across, button, panel, tip

_ROW = 62
_TITLE = 20


class DocksView(QAbstractScrollArea):
    wants_door = Signal(str)

    def __init__(self, board: Board) -> None:
        super().__init__()
        self.board, self.document, self.preferences, self.jobs = board, board.document, board.preferences, Jobs(self)
        self.uses: list[DockUse] = []
        self.place: str | None = None
        hint = "Makes a scenario with one more door at the selected site"
        self.more = button("What if it had one more door?", lambda: self.wants_door.emit(self.place), hint)
        self.tools = panel(across(self.more, margins=(8, 2)))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Doors in use at each site")
        self.verticalScrollBar().setSingleStep(_ROW // 2)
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
        self._select(self.place if any(use.place == self.place for use in uses) else uses[0].place if uses else None)
        self.resizeEvent(None)

    def _select(self, place: str | None) -> None:
        self.place = place
        self.more.setEnabled(place in self.document.verdict.network.docked)
        self.viewport().update()

    def resizeEvent(self, event: object) -> None:
        self.verticalScrollBar().setRange(0, max(0, len(self.uses) * _ROW - self.viewport().height()))
        self.verticalScrollBar().setPageStep(self.viewport().height())

    def paintEvent(self, event: object) -> None:
        theme = self.preferences.theme
        top = self.verticalScrollBar().value()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), theme.paper)
            for number in range(top // _ROW, min(len(self.uses), (top + self.viewport().height()) // _ROW + 1)):
                self._paint_site(painter, self.uses[number], number * _ROW - top)
            if not self.uses:
                painter.setPen(theme.muted)
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, "Nobody is at a door.")

    def _paint_site(self, painter: QPainter, use: DockUse, y: int) -> None:
        theme = self.preferences.theme
        scene = self.board.scene
        verdict = self.document.shown
        width = self.viewport().width()
        floor = y + _ROW - 4
        most = max(1, use.peak, min(use.most_doors or 0, 2 * use.peak))
        unit = (_ROW - _TITLE - 6) / most

        def box(start: int, end: int, height: float) -> QRectF:
            left = max(-9.0, scene.x(start))
            right = min(width + 9.0, scene.x(end))
            return QRectF(left, floor - height, max(1.0, right - left) * (right >= left), height)

        painter.fillRect(0, y, width, _ROW, theme.stripe if use.place == self.place else theme.paper)
        painter.fillRect(0, y, 3 * (use.place == self.place), _ROW, theme.accent)
        painter.fillRect(0, floor, width, 1, theme.line)
        name = verdict.network.place_name(use.place)
        painter.setPen(theme.ink)
        painter.drawText(10, y + 15, name)
        painter.setPen(theme.error if use.over else theme.muted)
        painter.drawText(22 + painter.fontMetrics().horizontalAdvance(name), y + 15, self._summary(use))
        painter.setClipRect(scene.names, y + _TITLE - 2, width, _ROW)
        site = verdict.network.locations.get(use.place)
        for start, end in (site.hours if site else ALWAYS).closed(scene.start, scene.end):
            painter.fillRect(box(start, end, most * unit), QColor(theme.line))
        painter.setPen(QPen(QColor(theme.ink), 1))
        for each in use.stretches:
            colour = theme.error if each.is_over else theme.warning if each.is_full else theme.accent
            painter.fillRect(box(each.start, each.end, each.used * unit), QColor(colour))
            if each.doors is not None and each.doors <= most:
                limit = box(each.start, each.end, each.doors * unit)
                painter.drawLine(limit.topLeft(), limit.topRight())
        painter.setPen(QPen(QColor(theme.ink), 1.5))
        for turn in verdict.turns.get(use.place, ()):
            if turn.driver == self.document.selection.driver:
                painter.drawRect(box(turn.start, turn.end, most * unit).adjusted(-1, -1, 1, 0))
        painter.setClipping(False)

    def _summary(self, use: DockUse) -> str:
        length = self.preferences.style.length
        doors = "no limit" if use.most_doors is None else counted(use.most_doors, "door")
        state = (
            f", too many for {length(use.over)}" if use.over else f", all taken for {length(use.full)}" * bool(use.full)
        )
        return f"{doors}, {use.peak} at once{state}"

    def _at(self, point: QPointF) -> tuple[DockUse | None, list[Turn]]:
        number = int(point.y() + self.verticalScrollBar().value()) // _ROW
        scene = self.board.scene
        if number >= len(self.uses):
            return None, []
        turns = self.document.shown.turns.get(self.uses[number].place, ())
        return self.uses[number], sorted(t for t in turns if scene.x(t.start) - 2 <= point.x() <= scene.x(t.end) + 2)

    def _go_to(self, turns: list[Turn]) -> None:
        """The one after the selected one."""
        selection = self.document.selection
        after = next((n + 1 for n, t in enumerate(turns) if (t.driver, t.row) == (selection.driver, selection.row)), 0)
        for turn in (turns * 2)[after : after + 1]:
            day = self.document.verdict.day_of.get(turn.driver)
            for row in (row for row in (day.day.activities if day else ()) if row.row == turn.row):
                self.document.select_row(turn.driver, row)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        use, turns = self._at(event.position())
        self._select(use.place if use else self.place)
        self._go_to(turns)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        places = [use.place for use in self.uses]
        if self.place and key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            number = max(0, min(len(places) - 1, places.index(self.place) + (1 if key == Qt.Key.Key_Down else -1)))
            self._select(places[number])
            self.verticalScrollBar().setValue(number * _ROW - (self.viewport().height() - _ROW) // 2)
        elif self.place and key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self._go_to(sorted(self.document.shown.turns.get(self.place, ()), reverse=key == Qt.Key.Key_Left))
        else:
            super().keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            at = self.preferences.style.moment
            lines = [f"{turn.driver}: {at(turn.start)} to {at(turn.end)}" for turn in self._at(QPointF(event.pos()))[1]]
            QToolTip.showText(event.globalPos(), tip("At a door", *lines[:12], bold_first=True) if lines else "", self)
            return True
        return super().viewportEvent(event)
