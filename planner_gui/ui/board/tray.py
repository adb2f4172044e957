"""The loads that no driver has. They can be dragged on to the board, and others off it."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QListView, QListWidget, QListWidgetItem, QSizePolicy

from planner_gui.ui.board.board import Board
from planner_gui.ui.board.dragging import LoadDrag
from planner_gui.ui.common.describe import describe_load
from planner_gui.ui.common.widgets import Panel, across, label, tip
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences

_MOST_SHOWN = 300
_LOAD = Qt.ItemDataRole.UserRole


class _Chips(QListWidget):
    def __init__(self, board: Board) -> None:
        super().__init__()
        self.board = board
        self._pressed = QPoint()
        self.setObjectName("chips")
        self.setFlow(QListView.Flow.LeftToRight)
        self.setFixedHeight(self.fontMetrics().height() + 11)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("Unplanned loads")

    def _on_board(self, event: QMouseEvent) -> QPointF:
        return self.board.viewport().mapFromGlobal(self.viewport().mapToGlobal(event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position().toPoint()
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        board = self.board
        item = self.itemAt(self._pressed)
        moved = (event.position().toPoint() - self._pressed).manhattanLength() > 5
        if (
            item
            and moved
            and not board.drag
            and event.buttons() & Qt.MouseButton.LeftButton
            and board.document.can_mend
        ):
            board.begin_drag(LoadDrag(board, board.document, board.scene, item.data(_LOAD)))
            self._pressed = QPoint(-1, -1)
        board.drag_to(self._on_board(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self.board.drag_to(self._on_board(event))
        self.board.end_drag(True)


class Tray(Panel):
    def __init__(self, document: Document, preferences: Preferences, board: Board) -> None:
        super().__init__("legend")
        self.document = document
        self.preferences = preferences
        self.title = label(role="muted")
        self.chips = _Chips(board)
        self._loads: list[str] = []
        self.setLayout(across(self.title, self.chips, margins=(10, 1)))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        board.is_tray = lambda point: self.isVisible() and self.rect().contains(self.mapFromGlobal(point))
        board.dragging.connect(self.refresh)
        document.changed.connect(self.refresh)
        self.chips.itemPressed.connect(self._chose)
        self.chips.itemSelectionChanged.connect(self._chose)
        self.refresh()

    def _chose(self) -> None:
        for item in self.chips.selectedItems():
            self.document.select_load(item.data(_LOAD))

    def refresh(self, dragging: bool = False) -> None:
        verdict = self.document.verdict
        style = self.preferences.style
        loads = (
            [f.load or "" for f in verdict.findings if f.rule == "load.missing"]
            if verdict.schedule
            else [*verdict.network.loads]
        )
        if loads != self._loads:
            self._loads = loads
            self.chips.clear()
            for name in loads[:_MOST_SHOWN]:
                load = verdict.network.loads[name]
                item = QListWidgetItem(self.chips)
                item.setText(f"{name}  ·  {style.moment(load.eavl)}" if len(loads) < 9 else name)
                item.setData(_LOAD, name)
                item.setToolTip(
                    tip(*describe_load(load, verdict.network, style), "Drag it on to a driver.", bold_first=True)
                )
        self.title.setText(f"Unplanned ({len(loads):,})" if loads else "Drop here to take a load off the board")
        if not (dragging or loads):
            self.hide()
        elif self.parent():
            self.show()
