"""A table as Qt's model. It comes sorted and filtered: a proxy would call back into Python for every cell."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QIcon

from planner_gui.reports.tables import Shown, Table
from planner_gui.ui.common.widgets import tip
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.query import TableLine

ModelIndex = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()

# Qt's enumerations are slow to look up and to combine.
_TEXT_ROLES = {int(_Role.DisplayRole), int(_Role.EditRole)}
_TIP_ROLE = int(_Role.ToolTipRole)
_LEFT = int(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
_RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable

_LONGEST_WITHOUT_TIP = 14  # letters; a longer text may be cut short, so its tooltip repeats it
_ICON_PIXELS = 48  # at which an icon is drawn once, to be scaled from there


class TypedCell(NamedTuple):
    """The text that was typed or pasted into one cell."""

    key: object  # of its row
    column: int
    text: str


class TableModel(QAbstractTableModel):
    """The lines of a table that are shown. It changes no cell itself, but reports what is typed."""

    typed = Signal(object, object)  # the table, and a list of TypedCell

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.table = Table("", (), ())
        self.lines: Sequence[TableLine] = ()
        self._icons: dict[str, QIcon] = {}
        preferences.look_changed.connect(self._forget_icons)

    def _forget_icons(self) -> None:
        self._icons.clear()

    def show(self, table: Table, lines: Sequence[TableLine]) -> None:
        self.beginResetModel()
        self.table = table
        self.lines = lines
        self.endResetModel()

    def rowCount(self, parent: ModelIndex = _ROOT) -> int:
        return len(self.lines)

    def columnCount(self, parent: ModelIndex = _ROOT) -> int:
        return len(self.table.columns)

    def is_heading(self, position: int) -> bool:
        return isinstance(self.lines[position], str)

    def text(self, position: int, column: int) -> str:
        line = self.lines[position]
        if isinstance(line, str):
            return line if column == 0 else ""
        _, shown = self.table.columns[column]
        return shown.text(self.table.rows[line][column], self.preferences.style)

    def flags(self, index: ModelIndex) -> Qt.ItemFlag:
        return _EDITABLE if index.column() in self.table.editable else _READ_ONLY

    def setData(self, index: ModelIndex, value: Any, role: int = _Role.EditRole) -> bool:
        self.enter([[str(value)]], index.row(), index.column())
        return True

    def enter(self, block: Sequence[Sequence[str]], top: int, left: int) -> None:
        """Past the last row of a data sheet, rows are added. Cells that are unchanged or read-only are passed over."""
        table = self.table
        cells = []
        for position, texts in enumerate(block, top):
            if position < len(self.lines):
                key = table.keys[int(self.lines[position])]
            elif table.grows:
                key = self._number_past_the_end(position)
            else:
                break
            for column, text in enumerate(texts, left):
                if column in table.editable and text != self._text_or_blank(position, column):
                    cells.append(TypedCell(key, column, text))
        if cells:
            QTimer.singleShot(0, self, lambda: self.typed.emit(table, cells))  # once the editor has closed

    def _number_past_the_end(self, position: int) -> int:
        """The number in the sheet of a row that is added at this position."""
        last_number = max((int(str(key)) for key in self.table.keys), default=1)
        return last_number + 1 + position - len(self.lines)

    def _text_or_blank(self, position: int, column: int) -> str:
        return self.text(position, column) if position < len(self.lines) else ""

    def alignment(self, column: int) -> int:
        _, shown = self.table.columns[column]
        return _LEFT if shown in (Shown.TEXT, Shown.MOMENT) else _RIGHT

    def icon(self, severity: str) -> QIcon:
        if severity not in self._icons:
            icon = self.preferences.theme.severity_icon(severity)
            self._icons[severity] = QIcon(icon.pixmap(_ICON_PIXELS, _ICON_PIXELS))
        return self._icons[severity]

    def data(self, index: ModelIndex, role: int = _Role.DisplayRole) -> Any:
        if role in _TEXT_ROLES:
            return self.text(index.row(), index.column())
        if role == _TIP_ROLE:
            text = self.text(index.row(), index.column())
            return tip(text) if len(text) > _LONGEST_WITHOUT_TIP else None
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        if role == _Role.DisplayRole:
            title, _ = self.table.columns[section]
            return title
        if role == _TIP_ROLE and self.table.hints and self.table.hints[section]:
            return tip(self.table.hints[section])
        if role == _Role.TextAlignmentRole:
            return self.alignment(section)
        return None
