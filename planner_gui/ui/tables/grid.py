"""The table widget: it follows a selection by key, and copies into Excel."""

import csv
import io
from collections.abc import Callable

from PySide6.QtCore import QItemSelectionModel, QModelIndex, QRect, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QTableView, QWidget

from planner_gui.reports.tables import NEW_ROW, Shown, Table
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.cells import Cells
from planner_gui.ui.tables.model import Line, TableModel

_Hint = QAbstractItemDelegate.EndEditHint
_LEAST_TO_TYPE_IN = 110  # pixels, in a sheet that is nearly empty
_SAMPLE = 60  # rows that decide the width of a column


class TableView(QTableView):
    chosen = Signal(object)  # the key of the row that the user moved to

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.rows = TableModel(preferences)
        self.placeholder = "Nothing to show."
        self.widest: dict[str, int] = {}  # by title
        self._following = False
        self._key = None
        self._measured: object = None
        self._column = 0
        self._entered_from = 0  # the column in which the typing of this row began
        self.takes_block: Callable[[list[list[str]]], bool] = lambda _: False  # may paste it in its own way
        self.cells = Cells(self, self.rows)
        self.setModel(self.rows)
        self.setItemDelegate(self.cells)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)
        self.selectionModel().currentRowChanged.connect(self._moved)

    def show_table(self, table: Table, lines: list[Line], refit: bool = False) -> None:
        scrolled = self.verticalScrollBar().value()
        self._column = self.currentIndex().column() if self.currentIndex().isValid() else self._column
        self.rows.show(table, lines)
        self.setAlternatingRowColors(not table.groups)
        self.clearSpans()
        for position, line in enumerate(lines if table.groups else ()):
            if isinstance(line, str):
                self.setSpan(position, 0, 1, len(table.columns))
        if self._measured != (shape := (table.name, table.columns, self.rows.preferences.style, bool(lines))) or refit:
            self._measured = shape
            self._fit_columns()
        self.verticalScrollBar().setValue(scrolled)
        self.follow(self._key)
        self._fit_rows()

    def wrap(self) -> None:
        """For a short table whose last column holds sentences."""
        self.setWordWrap(True)
        self.cells.wraps = True
        self.horizontalHeader().sectionResized.connect(self._fit_rows)

    def _fit_rows(self) -> None:
        if not self.cells.wraps:
            return
        last = self.rows.columnCount() - 1
        least = self.verticalHeader().defaultSectionSize()
        for row in range(min(200, self.rows.rowCount())):
            room = QRect(0, 0, max(100, self.columnWidth(last) - 12), 0)
            needed = self.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, self.rows.text(row, last)).height()
            self.setRowHeight(row, max(least, needed + 8))

    def _fit_columns(self) -> None:
        measure = self.fontMetrics().horizontalAdvance
        lines = self.rows.lines
        sample = [p for p in range(0, len(lines), len(lines) // _SAMPLE + 1) if not isinstance(lines[p], str)]
        for column, (title, _) in enumerate(self.rows.table.columns):
            texts = sorted({self.rows.text(position, column) for position in sample}, key=len)
            longest = max(texts if texts and len(texts[-1]) < 12 else texts[-1:], key=measure, default="")
            icon = 22 if column == 0 and self.rows.table.severities else 0
            width = max(measure(title) + 14, measure(longest) + 14 + icon)
            if self.rows.table.grows and column and len(lines) < 3:
                width = max(width, _LEAST_TO_TYPE_IN)
            is_wrapped = self.cells.wraps and column == len(self.rows.table.columns) - 1
            self.setColumnWidth(column, min(width, self.widest.get(title, 200 if is_wrapped else 760)))

    def key_at(self, position: int) -> object:
        line = self.rows.lines[position]
        keys = self.rows.table.keys
        return keys[line] if keys and not isinstance(line, str) else None

    def _moved(self, index: QModelIndex) -> None:
        # Qt also makes the first row current when the table merely gets the focus.
        if not self._following and index.isValid() and (key := self.key_at(index.row())) is not None:
            self._key = key if self.rows.table.grows else self._key  # type: ignore[assignment]
            self._entered_from = 0
            self.chosen.emit(key)

    def focusInEvent(self, event: object) -> None:
        self._following = True
        super().focusInEvent(event)  # type: ignore[arg-type]
        self._following = False

    def mousePressEvent(self, event: object) -> None:
        before = self.currentIndex().row()
        super().mousePressEvent(event)  # type: ignore[arg-type]
        if self.currentIndex().row() == before:
            self._moved(self.currentIndex())

    def follow(self, key: object, column: int | None = None) -> None:
        """Selects the row with this key, without telling anyone."""
        self._key, keys = key, self.rows.table.keys  # type: ignore[assignment]
        self._column = self._column if column is None else column
        if (
            key is not None
            and column is None
            and self.currentIndex().isValid()
            and self.key_at(self.currentIndex().row()) == key
        ):
            return
        self._following = True
        try:
            index = self.rows.index(
                self.rows.lines.index(keys.index(key) if key is not None else -1),
                min(self._column, self.rows.columnCount() - 1),
            )
            across = self.horizontalScrollBar().value()
            flag = QItemSelectionModel.SelectionFlag
            self.selectionModel().setCurrentIndex(index, flag.ClearAndSelect | flag.Rows)
            self.scrollTo(index)
            self.horizontalScrollBar().setValue(across)
        except ValueError:
            self.selectionModel().clear()
        self._following = False

    def copy(self) -> None:
        """The selected rows, or all that are shown, under their header."""
        selection = self.selectionModel().selection()
        spans = (selection.at(index) for index in range(selection.count()))
        positions = sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})
        columns = self.rows.table.columns
        text = io.StringIO()

        def cell(position: int, column: int) -> str:
            value = self.rows.text(position, column)
            if columns[column][1] not in (Shown.TEXT, Shown.MOMENT, Shown.LENGTH):
                return value.replace(",", "")
            return _as_text(value)

        writer = csv.writer(text, dialect="excel-tab", lineterminator="\n")
        writer.writerow(_as_text(title) for title, _ in columns)
        for position in positions or range(len(self.rows.lines)):
            if not isinstance(self.rows.lines[position], str):
                writer.writerow(cell(position, column) for column in range(len(columns)))
        QGuiApplication.clipboard().setText(text.getvalue())

    def paste(self) -> None:
        """A block from Excel, from the current cell on. With no cell selected, it is added at the end."""
        rows = csv.reader(io.StringIO(QGuiApplication.clipboard().text()), dialect="excel-tab")
        block = [row or [""] for row in rows]
        index = self.currentIndex()
        table = self.rows.table
        if not block or self.takes_block(block):
            return
        if index.isValid() and self.selectionModel().hasSelection():
            self.rows.enter(block, index.row(), max(index.column(), table.grows))
        elif table.grows:
            has_blank_row = bool(self.rows.lines) and table.rows[int(self.rows.lines[-1])][0] == NEW_ROW
            self.rows.enter(block, len(self.rows.lines) - has_blank_row, 1)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """In a sheet, Tab goes to the next cell and Enter to the start of the next row, as in Excel."""
        if not self.rows.table.grows or hint not in (_Hint.EditNextItem, _Hint.SubmitModelCache):
            super().closeEditor(editor, hint)
            return
        index = self.currentIndex()
        super().closeEditor(editor, _Hint.NoHint)
        is_next_cell = hint == _Hint.EditNextItem and index.column() + 1 < self.rows.columnCount()
        is_new_row = self.rows.table.rows[int(self.rows.lines[index.row()])][0] == NEW_ROW
        self._entered_from = self._entered_from or index.column()
        column = index.column() + 1 if is_next_cell else self._entered_from
        self._entered_from = self._entered_from if is_next_cell else 0
        key = self.key_at(index.row())
        if is_next_cell:
            self.follow(key, column)
        elif is_new_row:
            self.follow(key, column)
            self._key = int(str(key)) + 1  # type: ignore[assignment]
        else:
            self.follow(self.key_at(min(index.row() + 1, len(self.rows.lines) - 1)), column)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.lines:
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.rows.preferences.theme.muted)
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(24, 0, -24, 0), flags, self.placeholder)


def _as_text(value: str) -> str:
    """Excel would run pasted text that looks like a formula."""
    is_number = value[1:].replace(".", "", 1).isdigit()
    return f"'{value}" if value.startswith(("=", "+", "-", "@")) and not is_number else value
