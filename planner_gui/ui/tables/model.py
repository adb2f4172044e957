"""A table as Qt's model. It sorts and filters by itself: a proxy would call back into Python for every cell."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QIcon

from planner_gui.model.clock import TimeStyle
from planner_gui.model.wording import natural_order, put
from planner_gui.reports.tables import NEW_ROW, Shown, Table
from planner_gui.ui.common.widgets import tip
from planner_gui.ui.preferences import Preferences

Index = QModelIndex | QPersistentModelIndex
Line = int | str  # a row of the table, or the heading of a group
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
# Qt's enumerations are slow to look up and to combine.
_TEXT = {int(_Role.DisplayRole), int(_Role.EditRole)}
_TIP = int(_Role.ToolTipRole)
_LEFT, _RIGHT = (
    int(side | Qt.AlignmentFlag.AlignVCenter) for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable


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
        rows.sort(key=lambda row: table.grows and table.rows[row][0] == NEW_ROW)  # the row to type in stays last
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
        self._icons: dict[str, QIcon] = {}
        preferences.look_changed.connect(self._forget_icons)

    def _forget_icons(self) -> None:
        self._icons.clear()

    def show(self, table: Table, lines: Sequence[Line]) -> None:
        self.beginResetModel()
        self.table = table
        self.lines = lines
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.lines)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.table.columns)

    def text(self, position: int, column: int) -> str:
        line = self.lines[position]
        if isinstance(line, str):
            return "" if column else line
        return self.table.columns[column][1].text(self.table.rows[line][column], self.preferences.style)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.column() in self.table.editable else _READ_ONLY

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        self.enter([[str(value)]], index.row(), index.column())
        return True

    def enter(self, block: Sequence[Sequence[str]], top: int, left: int) -> None:
        """Past the last row of a data sheet, rows are added. Cells that are unchanged or read-only are passed over."""
        table = self.table
        cells = []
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

    def alignment(self, column: int) -> int:
        return _LEFT if self.table.columns[column][1] in (Shown.TEXT, Shown.MOMENT) else _RIGHT

    def icon(self, severity: str) -> QIcon:
        if severity not in self._icons:
            self._icons[severity] = QIcon(self.preferences.theme.severity_icon(severity).pixmap(48, 48))
        return self._icons[severity]

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role in _TEXT:
            return self.text(index.row(), index.column())
        if role == _TIP and len(text := self.text(index.row(), index.column())) > 14:
            return tip(text)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self.table.columns):
            if role == _Role.DisplayRole:
                return self.table.columns[section][0]
            if role == _TIP and self.table.hints and self.table.hints[section]:
                return tip(self.table.hints[section])
            if role == _Role.TextAlignmentRole:
                return self.alignment(section)
        return None
