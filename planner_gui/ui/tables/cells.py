"""Paints a cell in one call. Qt's own delegate calls back into Python seven times, which made edits slow."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from planner_gui.ui.tables.model import Index, TableModel

_SELECTED, _FOCUSED = QStyle.StateFlag.State_Selected.value, QStyle.StateFlag.State_HasFocus.value
_ELIDE = Qt.TextElideMode.ElideRight
_WRAP = Qt.TextFlag.TextWordWrap.value
_PAD, _ICON = 6, 16


class Cells(QStyledItemDelegate):
    def __init__(self, parent: QObject, rows: TableModel) -> None:
        super().__init__(parent)
        self.rows, self.wraps = rows, False

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        rows, theme, box, state = self.rows, self.rows.preferences.theme, option.rect, option.state.value
        position, column = index.row(), index.column()
        line, text, room = rows.lines[position], rows.text(position, column), box.adjusted(_PAD, 0, -_PAD // 2, 0)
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
