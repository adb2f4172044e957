"""The loads that no driver has. They can be dragged on to the board, and others off it."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QListView, QListWidget, QListWidgetItem, QSizePolicy

from planner_gui.checker.verdict import Verdict
from planner_gui.ui.board.board import Board
from planner_gui.ui.board.dragging import LoadDrag
from planner_gui.ui.common.describe import describe_load
from planner_gui.ui.common.mouse import DRAG_DISTANCE
from planner_gui.ui.common.widgets import Panel, across, label, tip
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences

_MOST_SHOWN = 300  # loads
_MOST_WITH_TIMES = 8  # with more loads, a chip has only the ID
_CHIP_PADDING = 11  # pixels, over the height of the text
_MARGINS = (10, 1)
_LOAD = Qt.ItemDataRole.UserRole  # under which a chip keeps the ID of its load
_NOWHERE = QPoint(-1, -1)


class _Chips(QListWidget):
    """A row of loads. It keeps the mouse during a drag that begins here, so it passes the moves on to the board."""

    def __init__(self, board: Board) -> None:
        super().__init__()
        self.board = board
        self._pressed_at = QPoint()
        self.setObjectName("chips")
        self.setFlow(QListView.Flow.LeftToRight)
        self.setFixedHeight(self.fontMetrics().height() + _CHIP_PADDING)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("Unplanned loads")

    def _point_on_board(self, event: QMouseEvent) -> QPointF:
        return self.board.viewport().mapFromGlobal(self.viewport().mapToGlobal(event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position().toPoint()
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        board = self.board
        chip = self.itemAt(self._pressed_at)
        distance = (event.position().toPoint() - self._pressed_at).manhattanLength()
        is_pulled = distance > DRAG_DISTANCE and event.buttons() & Qt.MouseButton.LeftButton
        if chip and is_pulled and not board.drag and board.may_drag:
            board.begin_drag(LoadDrag(board, board.document, board.scene, chip.data(_LOAD)))
            self._pressed_at = _NOWHERE  # so that a drag that Escape ends does not begin again
        board.drag_to(self._point_on_board(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self.board.drag_to(self._point_on_board(event))
        self.board.end_drag(dropping=True)


class Tray(Panel):
    """The strip under the board. It shows while there are unplanned loads, or while a load is dragged."""

    def __init__(self, document: Document, preferences: Preferences, board: Board) -> None:
        super().__init__("legend")
        self.document = document
        self.preferences = preferences
        self.title = label(role="muted")
        self.chips = _Chips(board)
        self._loads: list[str] = []
        self._network = document.verdict.network  # that the chips were made from
        self.setLayout(across(self.title, self.chips, margins=_MARGINS))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

        board.is_over_tray = self._covers
        board.dragging.connect(self.refresh)
        document.changed.connect(self.refresh)
        preferences.look_changed.connect(self._make_chips)
        self.chips.itemPressed.connect(self._select_load)
        self.chips.itemSelectionChanged.connect(self._select_load)
        self.refresh()

    def _covers(self, screen_point: QPoint) -> bool:
        return self.isVisible() and self.rect().contains(self.mapFromGlobal(screen_point))

    def _select_load(self) -> None:
        for chip in self.chips.selectedItems():
            self.document.select_load(chip.data(_LOAD))

    def refresh(self, dragging: bool = False) -> None:
        loads = _unplanned_loads(self.document.verdict)
        network = self.document.verdict.network
        if loads != self._loads or network is not self._network:
            self._loads = loads
            self._network = network
            self._make_chips()
        self.title.setText(f"Unplanned ({len(loads):,})" if loads else "Drop here to take a load off the board")
        if not (dragging or loads):
            self.hide()
        elif self.parent():  # without one, it would open as a window
            self.show()

    def _make_chips(self) -> None:
        network = self.document.verdict.network
        style = self.preferences.style
        has_times = len(self._loads) <= _MOST_WITH_TIMES
        self.chips.clear()
        for name in self._loads[:_MOST_SHOWN]:
            load = network.loads[name]
            description = describe_load(load, network, style)
            chip = QListWidgetItem(self.chips)
            chip.setText(f"{name}  ·  {style.moment(load.eavl)}" if has_times else name)
            chip.setData(_LOAD, name)
            chip.setToolTip(tip(*description, "Drag it on to a driver.", bold_first=True))


def _unplanned_loads(verdict: Verdict) -> list[str]:
    if not verdict.schedule:
        return list(verdict.network.loads)
    return [finding.load or "" for finding in verdict.findings if finding.rule == "load.missing"]
