"""The tabs of a freight workbook, kept in step with the selection."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QComboBox, QWidget

from planner_gui.checker.findings import Finding
from planner_gui.freight.planner_spec import About
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.problems import Problem
from planner_gui.reports.tables import Table
from planner_gui.ui.board.board import Board
from planner_gui.ui.document import Document, Selection
from planner_gui.ui.drivers.docks_view import DocksView
from planner_gui.ui.drivers.map_view import MapView
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables import contents
from planner_gui.ui.tables.pane import TablePane
from planner_gui.ui.tables.strip import TabStrip


def book_in(document: Document) -> FreightWorkbook:
    assert document.opened.book is not None
    return document.opened.book


class FreightTabs(TabStrip):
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
            pane.grid.chosen.connect(self._chose)
        self.diagnostic = self.panes["Diagnostic"] = TablePane(preferences, self._diagnostic)
        self.data = self.panes["Data"] = TablePane(preferences, self._sheet, self.sheet)
        self.diagnostic.grid.placeholder = "Nothing was found."
        self.diagnostic.grid.widest = {"Expected": 78, "Actual": 78}
        for name, pane in self.panes.items():
            pane.faults_only.hide()
            self.add(name, pane, pane.tools)
        if board:
            self.map = MapView(document, preferences)
            self.docks = DocksView(board)
            self.add("Map", self.map, self.map.tools)
            self.add("Docks", self.docks, QWidget())
        self.diagnostic.grid.chosen.connect(self._chose)
        self.diagnostic.grid.activated.connect(lambda _: self.show_tab("Data"))
        self.sheet.currentIndexChanged.connect(self.data.start_afresh)
        document.selected.connect(self._follow)
        document.changed.connect(self._reload)
        self._reload()
        self.show_first()

    def show_first(self) -> None:
        book = book_in(self.document)
        self.show_tab(
            "Diagnostic" if book.verdict.findings or book.notices else self.names[0] if book.has_plan else "Data"
        )

    def _size(self) -> int:
        return max(len(source.rows) for source in book_in(self.document).sources.values())

    def _result(self, name: str) -> tuple[int, Callable[[], Table]]:
        return self._size(), book_in(self.document).result.tables[name]

    def _diagnostic(self) -> tuple[int, Callable[[], Table]]:
        doc = self.document
        return len(doc.verdict.findings), partial(contents.diagnostic_table, doc.verdict, doc.notices, doc.unplanned)

    def _sheet(self) -> tuple[int, Callable[[], Table]]:
        book = book_in(self.document)
        name = self.sheet.currentData() or book.trade.data[0].name
        return len(book.sources[name].rows), partial(contents.source_table, name, book.sources[name], book.verdict)

    def _reload(self) -> None:
        book = book_in(self.document)
        shown = self.sheet.currentText()
        names = [str(sheet.name) for sheet in book.trade.sheets if sheet.name in book.sources]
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

    def _chose(self, key: object) -> None:
        if isinstance(key, Finding):
            self.document.select_finding(key)
        elif isinstance(key, Problem):
            self._go_to_row(key.sheet, key.row)
        elif isinstance(key, About) and key.load and not key.driver:
            self.document.select_load(key.load)
        elif isinstance(key, About):
            self.document.select(Selection(*key))

    def _follow(self) -> None:
        chosen = self.document.selection
        keys = (
            About(chosen.driver, chosen.row, chosen.load),
            About(chosen.driver, chosen.row),
            About(chosen.driver),
            About(load=chosen.load),
        )
        for grid in (pane.grid for pane in self.panes.values() if pane not in (self.diagnostic, self.data)):
            grid.follow(next((key for key in keys if key in grid.rows.table.keys), None))
        self.diagnostic.grid.follow(chosen.finding)
        if chosen.finding:
            self._go_to_row(chosen.finding.sheet, chosen.finding.row)
