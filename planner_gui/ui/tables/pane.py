"""A table with its search box and filters."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QCheckBox, QLineEdit, QMenu, QToolButton, QWidget

from planner_gui.reports.tables import Table
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.widgets import TAB_TOOLS_MARGINS, Panel, across, label, literal, panel
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import TableView
from planner_gui.ui.tables.query import UNSORTED, RowQuery, TableLine, lines_for

# The number of rows to expect, and a function that builds the table on any thread.
TableRecipe = tuple[int, Callable[[], Table]]

_MANY_ROWS = 400  # a longer table is built and searched in the background
_ARRANGING = "arrange"  # the name of that job
_SEARCH_WIDTH = 130  # pixels

# The most letters of a filter's text that are shown.
_LONGEST_ON_BUTTON = 20
_LONGEST_IN_MENU = 40


class TablePane(Panel):
    """A tab that shows one table, which it builds only while it can be seen. Its `tools` go beside the row of tabs."""

    def __init__(self, preferences: Preferences, source: Callable[[], TableRecipe], *extras: QWidget) -> None:
        """`source` gives the recipe of the table as it is now. `extras` are further tools."""
        super().__init__()
        self.preferences = preferences
        self._source = source
        self._jobs = Jobs(self)
        self._table: Table | None = None
        self.query = RowQuery()

        self.grid = TableView(preferences)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setFixedWidth(_SEARCH_WIDTH)
        self.search.setAccessibleName("Search this table")
        self.faults_only = QCheckBox("Faults only")
        self.count = label(role="muted")
        self.unfilter = QToolButton()
        self.unfilter.setToolTip("Remove this filter")
        tools = across(self.count, self.unfilter, *extras, self.faults_only, self.search, margins=TAB_TOOLS_MARGINS)
        self.tools = panel(tools)
        self.unfilter.hide()
        self.body = across(self.grid, spacing=0)
        self.setLayout(self.body)

        header = self.grid.horizontalHeader()
        header.setSortIndicator(UNSORTED, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._sort)
        self.search.textChanged.connect(lambda text: self._change_query(search=text))
        self.faults_only.toggled.connect(lambda on: self._change_query(faults_only=on))
        self.unfilter.clicked.connect(lambda: self._change_query(filters=()))
        self.grid.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.grid.customContextMenuRequested.connect(self._show_menu)
        preferences.look_changed.connect(self._arrange)

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        self._change_query(sort_column=column, descending=order == Qt.SortOrder.DescendingOrder)

    def _change_query(self, **fields: Any) -> None:
        self.query = replace(self.query, **fields)
        filters = ", ".join(text[:_LONGEST_ON_BUTTON] or "blank" for _, text in self.query.filters)
        self.unfilter.setText(f"{literal(filters)}  ✕")
        self.unfilter.setVisible(bool(self.query.filters))
        self._arrange()

    def _add_filter(self, column: int, text: str) -> None:
        self._change_query(filters=(*self.query.filters, (column, text)))

    def start_afresh(self) -> None:
        """Reloads for another table, to which the selection and the filters do not apply."""
        self.grid.follow(None)
        self.query = replace(self.query, filters=())
        self.unfilter.hide()
        self.reload()

    def reload(self) -> None:
        self._table = None
        self._jobs.abandon(_ARRANGING)
        self._arrange()

    def showEvent(self, event: object) -> None:
        self._arrange()

    def _arrange(self) -> None:
        if not self.isVisible():
            return
        expected_rows, build = self._source()
        known = self._table
        query = self.query
        style = self.preferences.style

        def work() -> tuple[Table, list[TableLine]]:
            table = known or build()
            return table, lines_for(table, query, style)

        if expected_rows <= _MANY_ROWS:
            self._show(work())
        else:
            self._jobs.start(_ARRANGING, work, self._show)

    def _show(self, result: tuple[Table, list[TableLine]]) -> None:
        self._table, lines = result
        self.grid.show_table(self._table, lines)
        shown = sum(not isinstance(line, str) for line in lines)
        total = len(self._table.rows)
        self.count.setText(f"{shown:,} of {total:,}" if shown != total else "")

    def _show_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        index = self.grid.indexAt(point)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Copy", self.grid.copy)
        if self.grid.rows.table.editable:
            menu.addAction("Paste", self.grid.paste)
        menu.addAction("Select all", self.grid.selectAll)
        if index.isValid() and not self.grid.rows.is_heading(index.row()):
            text = self.grid.rows.text(index.row(), index.column())
            title, _ = self.grid.rows.table.columns[index.column()]
            offer = f"Show only rows where {title} is {text[:_LONGEST_IN_MENU] or 'blank'}"
            menu.addAction(literal(offer), partial(self._add_filter, index.column(), text))
        menu.popup(self.grid.viewport().mapToGlobal(point))
