"""Paints a cell in one call. Qt's own delegate calls back into Python seven times, which made edits slow."""

from PySide6.QtCore import QObject, QRect, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from planner_gui.ui.tables.model import ModelIndex, TableModel

# Qt's enumerations are slow to look up.
_SELECTED = QStyle.StateFlag.State_Selected.value
_FOCUSED = QStyle.StateFlag.State_HasFocus.value
_ELIDE = Qt.TextElideMode.ElideRight
_WRAP = Qt.TextFlag.TextWordWrap.value

# Sizes are in pixels.
_LEFT_PADDING = 6
_RIGHT_PADDING = 3
_ICON_SIZE = 16
ICON_ROOM = _ICON_SIZE + _LEFT_PADDING  # that the severity of a row takes from its first column


class CellDelegate(QStyledItemDelegate):
    """Paints cells straight from the model's table. Their editing is left to Qt."""

    def __init__(self, parent: QObject, rows: TableModel) -> None:
        super().__init__(parent)
        self.rows = rows
        self.wraps = False

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: ModelIndex) -> None:
        rows = self.rows
        theme = rows.preferences.theme
        box = option.rect
        state = option.state.value
        position = index.row()
        column = index.column()
        line = rows.lines[position]
        text = rows.text(position, column)
        room = box.adjusted(_LEFT_PADDING, 0, -_RIGHT_PADDING, 0)

        if state & _SELECTED:
            painter.fillRect(box, QColor(theme.selection))
        if state & _FOCUSED and column in rows.table.editable:
            painter.setPen(QColor(theme.accent))
            painter.drawRect(box.adjusted(0, 0, -1, -1))
        if isinstance(line, str):
            _paint_heading(painter, room, text, theme.accent)
            return
        if column == 0 and rows.table.severities:
            if severity := rows.table.severities[line]:
                top = box.center().y() - _ICON_SIZE // 2 + 1
                rows.icon(severity).paint(painter, room.left(), top, _ICON_SIZE, _ICON_SIZE)
            room.setLeft(room.left() + ICON_ROOM)
        if not text:
            return
        painter.setPen(QColor(theme.muted if line in rows.table.muted else theme.ink))
        if self.wraps:
            painter.drawText(room, rows.alignment(column) | _WRAP, text)
        else:
            shortened = painter.fontMetrics().elidedText(text, _ELIDE, room.width())
            painter.drawText(room, rows.alignment(column), shortened)


def _paint_heading(painter: QPainter, room: QRect, text: str, colour: str) -> None:
    painter.save()
    font = painter.font()
    font.setWeight(QFont.Weight.DemiBold)
    painter.setFont(font)
    painter.setPen(QColor(colour))
    painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, text)
    painter.restore()
