"""A table as Qt's model. It sorts and filters by itself: a proxy would call back into Python for every cell."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QFont, QIcon

from planner_gui.model.clock import TimeStyle
from planner_gui.model.wording import natural_order, put
from planner_gui.reports.tables import Shown, Table
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.widgets import tip

Index = QModelIndex | QPersistentModelIndex
Line = int | str  # a row of the table, or the heading of a group
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()


@dataclass(frozen=True, slots=True)
class View:
    """Which rows are wanted, and in what order."""

    search: str = ""
    faults_only: bool = False
    equal: tuple[tuple[int, str], ...] = ()  # column and text
    sort: int = -1
    descending: bool = False


def arrange(table: Table, view: View, style: TimeStyle) -> list[Line]:
    def text(row: int, column: int) -> str:
        return table.columns[column][1].text(table.rows[row][column], style)

    def sort_key(row: int) -> tuple[int, float, str]:
        value = table.rows[row][view.sort]
        if isinstance(value, int | float):
            return 0, value, ""
        return natural_order(put(value, style).casefold()) if value not in (None, "") else (2, 0, "")

    rows = list(range(len(table.rows)))
    if view.faults_only and table.severities:
        rows = [row for row in rows if table.severities[row] in ("error", "warning")]
    for column, wanted in view.equal:
        rows = [row for row in rows if text(row, column) == wanted]
    if words := view.search.casefold().split():
        texts = ((row, "\t".join(text(row, c) for c in range(len(table.columns))).casefold()) for row in rows)
        rows = [row for row, line in texts if all(word in line for word in words)]
    if 0 <= view.sort < len(table.columns):
        rows.sort(key=sort_key, reverse=view.descending)
    if not table.groups:
        return list(rows)
    groups: dict[str, list[Line]] = {group: [] for group in table.groups}
    for row in rows:
        groups[table.groups[row]].append(row)
    return [line for group, members in groups.items() if members for line in (f"{group} ({len(members):,})", *members)]


class TableModel(QAbstractTableModel):
    typed = Signal(object, object)  # the table, and each cell's key, column and text

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.table = Table("", (), ())
        self.lines: Sequence[Line] = ()
        self._icons: dict[str | None, QIcon] = {}

    def show(self, table: Table, lines: Sequence[Line]) -> None:
        self.beginResetModel()
        self.table, self.lines, self._icons = table, lines, {}
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def text(self, position: int, column: int) -> str:
        line = self.lines[position]
        if isinstance(line, str):
            return "" if column else line
        return self.table.columns[column][1].text(self.table.rows[line][column], self.preferences.style)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() in self.table.editable else flags

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        self.enter([[str(value)]], index.row(), index.column())
        return True

    def enter(self, block: Sequence[Sequence[str]], top: int, left: int) -> None:
        """Past the last row of a data sheet, rows are added. Cells that are unchanged or read-only are passed over."""
        table, cells = self.table, []
        for position, texts in enumerate(block, top):
            known = position < len(self.lines)
            if not known and not table.grows:
                break
            key = (
                table.keys[int(self.lines[position])]
                if known
                else max(map(int, map(str, table.keys)), default=1) + position - len(self.lines) + 1
            )
            for column, text in enumerate(texts, left):
                if column in table.editable and text != (self.text(position, column) if known else ""):
                    cells.append((key, column, text))
        if cells:
            QTimer.singleShot(0, self, lambda: self.typed.emit(table, cells))  # once the editor has closed

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        left = self.table.columns[column][1] in (Shown.TEXT, Shown.MOMENT)
        return (Qt.AlignmentFlag.AlignLeft if left else Qt.AlignmentFlag.AlignRight) | Qt.AlignmentFlag.AlignVCenter

    def _icon(self, severity: str | None) -> QIcon:
        """A row with no severity gets a blank, which keeps its text in line."""
        if severity not in self._icons:
            picture = self.preferences.theme.severity_icon(severity or "").pixmap(48, 48)
            if not severity:
                picture.fill(Qt.GlobalColor.transparent)
            self._icons[severity] = QIcon(picture)
            self._icons[severity].addPixmap(picture, QIcon.Mode.Selected)
        return self._icons[severity]

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role in (_Role.DisplayRole, _Role.EditRole):
            return self.text(index.row(), index.column())
        line, theme = self.lines[index.row()], self.preferences.theme
        if isinstance(line, str):
            if role == _Role.FontRole:
                font = QFont()
                font.setWeight(QFont.Weight.DemiBold)
                return font
            return QColor(theme.accent) if role == _Role.ForegroundRole else None
        if role == _Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role == _Role.DecorationRole and not index.column() and self.table.severities:
            return self._icon(self.table.severities[line])
        if role == _Role.ToolTipRole and len(text := self.text(index.row(), index.column())) > 14:
            return tip(text)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self.table.columns):
            if role == _Role.DisplayRole:
                return self.table.columns[section][0]
            if role == _Role.TextAlignmentRole:
                return self._alignment(section)
        return None
