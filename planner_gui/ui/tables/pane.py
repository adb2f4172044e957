"""A table with its search box and filters. It is built only while it can be seen."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QCheckBox, QLineEdit, QMenu, QToolButton, QWidget

from planner_gui.reports.tables import Table
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.widgets import Panel, across, label, literal, panel
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import TableView
from planner_gui.ui.tables.model import Line, View, arrange

_AT_ONCE = 400  # rows; a longer table is built and searched in the background


class TablePane(Panel):
    def __init__(
        self, preferences: Preferences, source: Callable[[], tuple[int, Callable[[], Table]]], *extras: QWidget
    ) -> None:
        """`source` gives the number of rows to expect, and a function that builds the table on any thread."""
        super().__init__()
        self.preferences, self._source, self._jobs = preferences, source, Jobs(self)
        self._table: Table | None = None
        self.view = View()
        self.grid = TableView(preferences)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setFixedWidth(130)
        self.search.setAccessibleName("Search this table")
        self.faults_only = QCheckBox("Faults only")
        self.count = label(role="muted")
        self.unfilter = QToolButton()
        self.unfilter.setToolTip("Remove this filter")
        self.tools = panel(across(self.count, self.unfilter, *extras, self.faults_only, self.search, margins=(8, 2)))
        self.unfilter.hide()
        self.body = across(self.grid, spacing=0)
        self.setLayout(self.body)
        header = self.grid.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._sort)
        self.search.textChanged.connect(lambda text: self.change_view(replace(self.view, search=text)))
        self.faults_only.toggled.connect(lambda on: self.change_view(replace(self.view, faults_only=on)))
        self.unfilter.clicked.connect(lambda: self.change_view(replace(self.view, equal=())))
        self.grid.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.grid.customContextMenuRequested.connect(self._menu)
        preferences.look_changed.connect(self._arrange)

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        self.change_view(replace(self.view, sort=column, descending=order == Qt.SortOrder.DescendingOrder))

    def change_view(self, view: View) -> None:
        self.view = view
        self.unfilter.setText(literal(", ".join(text[:20] or "blank" for _, text in view.equal)) + "  ✕")
        self.unfilter.setVisible(bool(view.equal))
        self._arrange()

    def start_afresh(self) -> None:
        """For another table, to which the selection and the filters do not apply."""
        self.grid.follow(None)
        self.view = replace(self.view, equal=())
        self.unfilter.hide()
        self.reload()

    def reload(self) -> None:
        self._table = None
        self._jobs.abandon("arrange")
        self._arrange()

    def showEvent(self, event: object) -> None:
        self._arrange()

    def _arrange(self) -> None:
        if not self.isVisible():
            return
        size, build = self._source()
        known = self._table
        view = self.view
        style = self.preferences.style

        def work() -> tuple[Table, list[Line]]:
            table = known or build()
            return table, arrange(table, view, style)

        if size <= _AT_ONCE:
            self._show(work())
        else:
            self._jobs.start("arrange", work, self._show)

    def _show(self, result: tuple[Table, list[Line]]) -> None:
        self._table, lines = result
        self.grid.show_table(self._table, lines)
        shown = sum(not isinstance(line, str) for line in lines)
        total = len(self._table.rows)
        self.count.setText(f"{shown:,} of {total:,}" if shown != total else "")

    def _menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        index = self.grid.indexAt(point)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Copy", self.grid.copy)
        if self.grid.rows.table.editable:
            menu.addAction("Paste", self.grid.paste)
        menu.addAction("Select all", self.grid.selectAll)
        if index.isValid() and not isinstance(self.grid.rows.lines[index.row()], str):
            text = self.grid.rows.text(index.row(), index.column())
            title = self.grid.rows.table.columns[index.column()][0]
            narrower = replace(self.view, equal=(*self.view.equal, (index.column(), text)))
            menu.addAction(
                literal(f"Show only rows where {title} is {text[:40] or 'blank'}"), partial(self.change_view, narrower)
            )
        menu.popup(self.grid.viewport().mapToGlobal(point))
