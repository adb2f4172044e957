"""The table widget: it follows a selection by key, and copies into Excel."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QItemSelectionModel, QModelIndex, QRect, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QTableView, QWidget

from planner_gui.reports.tables import Table
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.clipboard import CellBlock, for_excel, not_a_formula, read_block, write_block
from planner_gui.ui.tables.contents import FIRST_SHEET_COLUMN
from planner_gui.ui.tables.delegate import ICON_ROOM, CellDelegate
from planner_gui.ui.tables.model import TableModel
from planner_gui.ui.tables.query import TableLine, is_new_row

_EndEditHint = QAbstractItemDelegate.EndEditHint

_SAMPLED_ROWS = 60  # that decide the width of a column
_SHORT_TEXT = 12  # letters; among shorter texts, the one with the most need not be the widest
_NEARLY_EMPTY = 3  # a sheet with fewer lines gets columns that are wide enough to type in
_MOST_WRAPPED_ROWS = 200  # later rows keep the height of one line

# Sizes are in pixels.
_ROW_PADDING = 8
_COLUMN_PADDING = 14
_WIDTH_TO_TYPE_IN = 110
_MOST_COLUMN_WIDTH = 760
_MOST_WRAPPED_WIDTH = 200  # before the column stretches
_LEAST_WRAPPING_WIDTH = 100
_WRAPPING_PADDING = 12
_PLACEHOLDER_MARGIN = 24


class TableView(QTableView):
    """Shows a `Table`. A row is known by its key, so it stays selected when the table is sorted or built again.

    A position counts the lines as they are shown, with the headings of groups.
    """

    chosen = Signal(object)  # the key of the row that the user moved to

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.rows = TableModel(preferences)
        self.placeholder = "Nothing to show."
        self.widest: dict[str, int] = {}  # the most width of a column, by its title
        self.takes_block: Callable[[CellBlock], bool] = lambda _: False  # may paste it in its own way
        self._is_following = False  # the selection is being moved by the program, not by the user
        self._key: object = None  # of the row to select in the next table
        self._column = 0  # likewise
        self._fitted_to: object = None  # what the widths of the columns were measured for
        self._entered_from = 0  # the column in which the typing of this row began, or 0 if none has
        self._delegate = CellDelegate(self, self.rows)

        self.setModel(self.rows)
        self.setItemDelegate(self._delegate)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + _ROW_PADDING)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)
        self.selectionModel().currentRowChanged.connect(self._announce_move)

    def show_table(self, table: Table, lines: Sequence[TableLine] | None = None, refit: bool = False) -> None:
        """By default, every row in order. The columns keep their widths under an edit, unless `refit` is set."""
        if lines is None:
            lines = range(len(table.rows))
        scrolled = self.verticalScrollBar().value()
        if self.currentIndex().isValid():
            self._column = self.currentIndex().column()
        self.rows.show(table, lines)
        self.setAlternatingRowColors(not table.groups)
        self.clearSpans()
        if table.groups:
            self._span_headings()
        shape = (table.name, table.columns, self.rows.preferences.style, bool(lines))
        if refit or shape != self._fitted_to:
            self._fitted_to = shape
            self._fit_columns()
        self.verticalScrollBar().setValue(scrolled)
        self.follow(self._key)
        self._fit_rows()

    def _span_headings(self) -> None:
        for position, line in enumerate(self.rows.lines):
            if isinstance(line, str):
                self.setSpan(position, 0, 1, self.rows.columnCount())

    def wrap(self) -> None:
        """Lets the rows grow to their text. It is for a short table whose last column holds sentences."""
        self.setWordWrap(True)
        self._delegate.wraps = True
        self.horizontalHeader().sectionResized.connect(self._fit_rows)

    def _fit_rows(self) -> None:
        if not self._delegate.wraps:
            return
        last = self.rows.columnCount() - 1
        one_line = self.verticalHeader().defaultSectionSize()
        for position in range(min(_MOST_WRAPPED_ROWS, self.rows.rowCount())):
            room = QRect(0, 0, max(_LEAST_WRAPPING_WIDTH, self.columnWidth(last) - _WRAPPING_PADDING), 0)
            needed = self.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, self.rows.text(position, last))
            self.setRowHeight(position, max(one_line, needed.height() + _ROW_PADDING))

    def _fit_columns(self) -> None:
        table = self.rows.table
        lines = self.rows.lines
        stride = len(lines) // _SAMPLED_ROWS + 1
        sample = [position for position in range(0, len(lines), stride) if not self.rows.is_heading(position)]
        for column, (title, _) in enumerate(table.columns):
            content_width = self._text_width(column, sample)
            if column == 0 and table.severities:
                content_width += ICON_ROOM
            width = max(self.fontMetrics().horizontalAdvance(title), content_width) + _COLUMN_PADDING
            if table.grows and column >= FIRST_SHEET_COLUMN and len(lines) < _NEARLY_EMPTY:
                width = max(width, _WIDTH_TO_TYPE_IN)
            is_wrapped = self._delegate.wraps and column == len(table.columns) - 1
            most = self.widest.get(title, _MOST_WRAPPED_WIDTH if is_wrapped else _MOST_COLUMN_WIDTH)
            self.setColumnWidth(column, min(width, most))

    def _text_width(self, column: int, positions: list[int]) -> int:
        """The width of the column's widest text. Measuring is slow, so of long texts only the longest is measured."""
        measure = self.fontMetrics().horizontalAdvance
        texts = sorted({self.rows.text(position, column) for position in positions}, key=lambda text: (len(text), text))
        if texts and len(texts[-1]) >= _SHORT_TEXT:
            return measure(texts[-1])
        return max(map(measure, texts), default=0)

    def key_at(self, position: int) -> object:
        line = self.rows.lines[position]
        keys = self.rows.table.keys
        return keys[line] if keys and not isinstance(line, str) else None

    @property
    def current_key(self) -> object:
        index = self.currentIndex()
        return self.key_at(index.row()) if index.isValid() else None

    def _announce_move(self, index: QModelIndex) -> None:
        if self._is_following or not index.isValid():
            return
        key = self.key_at(index.row())
        if key is None:
            return
        if self.rows.table.grows:
            self._key = key
        self._entered_from = 0
        self.chosen.emit(key)

    def focusInEvent(self, event: QFocusEvent) -> None:
        # Qt makes the first row current when the table merely gets the focus.
        self._is_following = True
        super().focusInEvent(event)
        self._is_following = False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click on the current row chooses it too, though Qt sees no move."""
        before = self.currentIndex().row()
        super().mousePressEvent(event)
        if self.currentIndex().row() == before:
            self._announce_move(self.currentIndex())

    def follow(self, key: object, column: int | None = None) -> None:
        """Selects the row with this key, or else nothing, without telling anyone."""
        self._key = key
        if column is not None:
            self._column = column
        elif key is not None and self.current_key == key:
            return
        self._is_following = True
        position = self._position_of(key)
        if position is None:
            self.selectionModel().clear()
        else:
            self._select(position)
        self._is_following = False

    def _position_of(self, key: object) -> int | None:
        if key is None:
            return None
        try:
            return self.rows.lines.index(self.rows.table.keys.index(key))
        except ValueError:
            return None

    def _select(self, position: int) -> None:
        """Scrolls up or down to the row, but not sideways."""
        index = self.rows.index(position, min(self._column, self.rows.columnCount() - 1))
        scrolled_across = self.horizontalScrollBar().value()
        flag = QItemSelectionModel.SelectionFlag
        self.selectionModel().setCurrentIndex(index, flag.ClearAndSelect | flag.Rows)
        self.scrollTo(index)
        self.horizontalScrollBar().setValue(scrolled_across)

    def _selected_positions(self) -> list[int]:
        selection = self.selectionModel().selection()
        positions: set[int] = set()
        for index in range(selection.count()):
            span = selection.at(index)
            positions.update(range(span.top(), span.bottom() + 1))
        return sorted(positions)

    def copy(self) -> None:
        """Copies the selected rows, or all that are shown, under their header."""
        columns = self.rows.table.columns
        positions = self._selected_positions() or range(len(self.rows.lines))
        block = [[not_a_formula(title) for title, _ in columns]]
        for position in positions:
            if not self.rows.is_heading(position):
                row = [for_excel(self.rows.text(position, column), shown) for column, (_, shown) in enumerate(columns)]
                block.append(row)
        write_block(block)

    def paste(self) -> None:
        """Pastes a block from Excel, from the current cell on. With no cell selected, it is added at the end."""
        block = read_block()
        index = self.currentIndex()
        grows = self.rows.table.grows
        if not block or self.takes_block(block):
            return
        if index.isValid() and self.selectionModel().hasSelection():
            left = max(index.column(), FIRST_SHEET_COLUMN) if grows else index.column()
            self.rows.enter(block, index.row(), left)
        elif grows:
            end = len(self.rows.lines)
            if end and self._is_new_row(end - 1):
                end -= 1
            self.rows.enter(block, end, FIRST_SHEET_COLUMN)

    def _is_new_row(self, position: int) -> bool:
        return is_new_row(self.rows.table, int(self.rows.lines[position]))

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """In a sheet, Tab goes to the next cell and Enter to the start of the next row, as in Excel."""
        is_tab = hint == _EndEditHint.EditNextItem
        is_enter = hint == _EndEditHint.SubmitModelCache
        if not self.rows.table.grows or not (is_tab or is_enter):
            super().closeEditor(editor, hint)
            return
        index = self.currentIndex()
        super().closeEditor(editor, _EndEditHint.NoHint)
        first_column = self._entered_from or index.column()
        if is_tab and index.column() + 1 < self.rows.columnCount():
            self._entered_from = first_column
            self.follow(self.key_at(index.row()), index.column() + 1)
        else:
            self._entered_from = 0
            self._go_below(index.row(), first_column)

    def _go_below(self, position: int, column: int) -> None:
        if self._is_new_row(position):
            key = self.key_at(position)
            self.follow(key, column)
            self._key = int(str(key)) + 1  # the row below appears only once this one has been added
        else:
            below = min(position + 1, len(self.rows.lines) - 1)
            self.follow(self.key_at(below), column)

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
            room = self.viewport().rect().adjusted(_PLACEHOLDER_MARGIN, 0, -_PLACEHOLDER_MARGIN, 0)
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.rows.preferences.theme.muted)
                painter.drawText(room, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.placeholder)
