"""Paints a cell in one call. Qt's own delegate calls back into Python seven times, which made edits slow."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from planner_gui.ui.tables.model import Index, TableModel

_SELECTED = QStyle.StateFlag.State_Selected.value
_FOCUSED = QStyle.StateFlag.State_HasFocus.value
_ELIDE = Qt.TextElideMode.ElideRight
_WRAP = Qt.TextFlag.TextWordWrap.value
_PAD = 6
_ICON = 16


class Cells(QStyledItemDelegate):
    def __init__(self, parent: QObject, rows: TableModel) -> None:
        super().__init__(parent)
        self.rows = rows
        self.wraps = False

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        rows = self.rows
        theme = self.rows.preferences.theme
        box = option.rect
        state = option.state.value
        position = index.row()
        column = index.column()
        line = rows.lines[position]
        text = rows.text(position, column)
        room = box.adjusted(_PAD, 0, -_PAD // 2, 0)
        if state & _SELECTED:
            painter.fillRect(box, QColor(theme.selection))
        if state & _FOCUSED and column in rows.table.editable:
            painter.setPen(QColor(theme.accent))
            painter.drawRect(box.adjusted(0, 0, -1, -1))
        if isinstance(line, str):
            painter.save()
            font = painter.font()
            font.setWeight(QFont.Weight.DemiBold)
            painter.setFont(font)
            painter.setPen(QColor(theme.accent))
            painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, text)
            painter.restore()
            return
        if column == 0 and rows.table.severities:
            if severity := rows.table.severities[line]:
                rows.icon(severity).paint(painter, room.left(), box.center().y() - _ICON // 2 + 1, _ICON, _ICON)
            room.setLeft(room.left() + _ICON + _PAD)
        if text:
            painter.setPen(QColor(theme.muted if line in rows.table.muted else theme.ink))
            if self.wraps:
                painter.drawText(room, rows.alignment(column) | _WRAP, text)
            else:
                painter.drawText(
                    room, rows.alignment(column), painter.fontMetrics().elidedText(text, _ELIDE, room.width())
                )
