"""The tabs of a freight workbook, kept in step with the selection."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QComboBox, QWidget

from planner_gui.checker.findings import Finding
from planner_gui.freight.planner_spec import RowSubject
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.problems import Problem
from planner_gui.project.freight_project import FreightProject
from planner_gui.reports.tables import Table
from planner_gui.ui.board.board import Board
from planner_gui.ui.document import Document, Selection
from planner_gui.ui.drivers.docks_view import DocksView
from planner_gui.ui.drivers.map_view import MapView
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables import contents
from planner_gui.ui.tables.pane import TablePane
from planner_gui.ui.tables.strip import TabStrip

_WIDEST_FIGURE = 78  # pixels, of what a finding expected and what it found

_SizedTable = tuple[int, Callable[[], Table]]  # what a pane asks for: the rows to expect, and the table's maker


def freight_in(document: Document) -> FreightProject:
    """The project of a document that a freight view shows."""
    assert isinstance(document.project, FreightProject)
    return document.project


def book_in(document: Document) -> FreightWorkbook:
    return freight_in(document).book


class FreightTabs(TabStrip):
    """The planner's own tables, the Diagnostic and the data; and the map and the docks where there is a board."""

    def __init__(self, document: Document, preferences: Preferences, board: Board | None) -> None:
        super().__init__()
        self.document = document
        self.sheet = QComboBox()
        book = book_in(document)
        self.sheet.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.sheet.setAccessibleName("Sheet")
        self.panes = {name: TablePane(preferences, partial(self._result, name)) for name in book.result.tables}
        for pane in self.panes.values():
            pane.grid.placeholder = "There is no plan yet."
            pane.grid.chosen.connect(self._select_chosen)
        self.diagnostic = TablePane(preferences, self._diagnostic)
        self.data = TablePane(preferences, self._sheet, self.sheet)
        self.panes |= {"Diagnostic": self.diagnostic, "Data": self.data}
        self.diagnostic.grid.placeholder = "Nothing was found."
        self.diagnostic.grid.widest = {"Expected": _WIDEST_FIGURE, "Actual": _WIDEST_FIGURE}
        for name, pane in self.panes.items():
            pane.faults_only.hide()
            self.add(name, pane, pane.tools)
        if board:
            self.map = MapView(document, preferences)
            self.docks = DocksView(board)
            self.add("Map", self.map, self.map.tools)
            self.add("Docks", self.docks, QWidget())
        self.diagnostic.grid.chosen.connect(self._select_chosen)
        self.diagnostic.grid.activated.connect(lambda _: self.show_tab("Data"))
        self.sheet.currentIndexChanged.connect(self.data.start_afresh)
        document.selected.connect(self._follow_selection)
        document.changed.connect(self._reload)
        self._reload()
        self.show_first()

    def show_first(self) -> None:
        """Shows the tab to look at first."""
        book = book_in(self.document)
        if book.verdict.findings or book.notices:
            self.show_tab("Diagnostic")
        elif book.has_plan:
            self.show_tab(self.names[0])
        else:
            self.show_tab("Data")

    def _result(self, name: str) -> _SizedTable:
        book = book_in(self.document)
        longest_sheet = max(len(source.rows) for source in book.sources.values())
        return longest_sheet, book.result.tables[name]

    def _diagnostic(self) -> _SizedTable:
        document = self.document
        make = partial(contents.diagnostic_table, document.verdict, document.notices, document.unplanned)
        return len(document.verdict.findings), make

    def _sheet(self) -> _SizedTable:
        book = book_in(self.document)
        name = self.sheet.currentData() or book.spec.data[0].name
        return len(book.sources[name].rows), partial(contents.source_table, name, book.sources[name], book.verdict)

    def _reload(self) -> None:
        book = book_in(self.document)
        shown = self.sheet.currentText()
        names = [str(sheet.name) for sheet in book.spec.sheets if sheet.name in book.sources]
        if names != [self.sheet.itemData(index) for index in range(self.sheet.count())]:
            self.sheet.clear()
            for name in names:
                self.sheet.addItem(book.sources[name].sheet, name)
            self.sheet.setCurrentText(shown)
        self.count_findings(len(book.verdict.findings))
        for pane in self.panes.values():
            pane.reload()

    def _go_to_row(self, sheet: str | None, row: int | None) -> None:
        if sheet and row:
            self.sheet.setCurrentText(sheet)
            self.data.grid.follow(row)

    def _select_chosen(self, key: object) -> None:
        if isinstance(key, Finding):
            self.document.select_finding(key)
        elif isinstance(key, Problem):
            self._go_to_row(key.sheet, key.row)
        elif isinstance(key, RowSubject) and key.load and not key.driver:
            self.document.select_load(key.load)
        elif isinstance(key, RowSubject):
            self.document.select(Selection(driver=key.driver, row=key.row, load=key.load))

    def _follow_selection(self) -> None:
        chosen = self.document.selection
        keys = (  # the closest match first
            RowSubject(chosen.driver, chosen.row, chosen.load),
            RowSubject(chosen.driver, chosen.row),
            RowSubject(chosen.driver),
            RowSubject(load=chosen.load),
        )
        for pane in self.panes.values():
            if pane not in (self.diagnostic, self.data):
                pane.grid.follow(next((key for key in keys if key in pane.grid.rows.table.keys), None))
        self.diagnostic.grid.follow(chosen.finding)
        if chosen.finding:
            self._go_to_row(chosen.finding.sheet, chosen.finding.row)
