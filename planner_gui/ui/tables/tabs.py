"""Drivers, Loads, Diagnostic, Statistics and Data, kept in step with the selection."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QComboBox, QStackedWidget, QTabBar, QWidget

from planner_gui.checker.findings import Finding
from planner_gui.model.problems import Problem
from planner_gui.reports import tables
from planner_gui.reports.tables import Table
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables import contents
from planner_gui.ui.tables.pane import TablePane
from planner_gui.ui.tables.statistics import Charts
from planner_gui.ui.widgets import Panel, across, down, panel

NAMES = ("Drivers", "Loads", "Diagnostic", "Statistics", "Data")


class Tabs(Panel):
    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__("tabs")
        self.document = doc = document
        self.sheet, self.statistic = QComboBox(), QComboBox()
        self.sheet.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.sheet.setAccessibleName("Sheet")
        self.statistic.addItems(["Charts", "Figures by domicile"])
        self.drivers = TablePane(
            preferences, lambda: (len(doc.verdict.days), partial(tables.drivers_table, doc.verdict))
        )
        self.loads = TablePane(preferences, self._loads)
        self.diagnostic = TablePane(preferences, self._diagnostic)
        self.domiciles = TablePane(preferences, lambda: (0, partial(tables.domiciles_table, doc.verdict)))
        self.data = TablePane(preferences, self._sheet, self.sheet)
        self.charts, statistics = Charts(doc, preferences), QStackedWidget()
        statistics.addWidget(self.charts)
        statistics.addWidget(self.domiciles)
        self.diagnostic.faults_only.hide()
        self.diagnostic.grid.widest = {"Expected": 78, "Actual": 78}
        self.diagnostic.grid.placeholder = "Nothing was found."
        self.bar, self.pages, self._tools = QTabBar(drawBase=False, expanding=False), QStackedWidget(), list[QWidget]()
        self._head = across(self.bar, None)
        self.setLayout(down(self._head, self.pages))
        for name, pane in zip(NAMES, (self.drivers, self.loads, self.diagnostic, None, self.data), strict=True):
            self.add(name, pane or statistics, pane.tools if pane else panel(across(self.statistic, margins=(8, 2))))
        self.statistic.currentIndexChanged.connect(statistics.setCurrentIndex)
        self.bar.currentChanged.connect(self._turn_to)
        self.sheet.currentIndexChanged.connect(self._other_sheet)
        self.drivers.grid.chosen.connect(doc.select_driver)
        self.loads.grid.chosen.connect(doc.select_load)
        self.diagnostic.grid.chosen.connect(self._chose_finding)
        self.diagnostic.grid.activated.connect(lambda _: self.show_tab("Data"))
        self.data.grid.chosen.connect(self._chose_row)
        doc.selected.connect(self._follow)
        doc.changed.connect(self._reload)
        self._reload()
        self.show_tab(
            "Diagnostic" if doc.verdict.findings or doc.notices else "Drivers" if doc.verdict.days else "Loads"
        )

    def add(self, name: str, page: QWidget, tools: QWidget) -> None:
        self.bar.setTabData(self.bar.addTab(name), name)
        self.pages.addWidget(page)
        self._head.addWidget(tools)
        tools.setVisible(not self._tools)
        self._tools.append(tools)

    def _turn_to(self, index: int) -> None:
        self.pages.setCurrentIndex(index)
        for number, tools in enumerate(self._tools):
            tools.setVisible(number == index)

    def show_tab(self, name: str) -> None:
        self.bar.setCurrentIndex(next(index for index in range(self.bar.count()) if self.bar.tabData(index) == name))

    def pane(self) -> TablePane | None:
        page = self.pages.currentWidget()
        return page if isinstance(page, TablePane) else self.domiciles if self.domiciles.isVisible() else None

    def _loads(self) -> tuple[int, Callable[[], Table]]:
        verdict = self.document.verdict
        return len(verdict.network.loads), partial(tables.loads_table, verdict, self.document.unplanned)

    def _diagnostic(self) -> tuple[int, Callable[[], Table]]:
        doc = self.document
        return len(doc.verdict.findings), partial(contents.diagnostic_table, doc.verdict, doc.notices, doc.unplanned)

    def _sheet(self) -> tuple[int, Callable[[], Table]]:
        verdict, name = self.document.verdict, self.sheet.currentText()
        source = contents.sheets_of(verdict).get(name)
        return len(source.rows) if source else 25 * len(verdict.days), partial(contents.sheet_table, verdict, name)

    def _reload(self) -> None:
        count, sheets = len(self.document.verdict.findings), list(contents.sheets_of(self.document.verdict))
        if sheets != [self.sheet.itemText(index) for index in range(self.sheet.count())]:
            self.sheet.clear()
            self.sheet.addItems(sheets)
        self.bar.setTabText(NAMES.index("Diagnostic"), f"Diagnostic ({count:,})" if count else "Diagnostic")
        for pane in (self.drivers, self.loads, self.diagnostic, self.domiciles, self.data):
            pane.reload()

    def _other_sheet(self) -> None:
        self.data.grid.follow(None)
        self.data.view = replace(self.data.view, equal=())
        self.data.unfilter.hide()
        self.data.reload()

    def _go_to_row(self, sheet: str | None, row: int | None) -> None:
        if sheet and row:
            self.sheet.setCurrentText(sheet)
            self.data.grid.follow(row)

    def _follow(self) -> None:
        selection, verdict = self.document.selection, self.document.verdict
        self.drivers.grid.follow(selection.driver)
        self.loads.grid.follow(selection.load)
        self.diagnostic.grid.follow(selection.finding)
        if selection.finding:
            self._go_to_row(verdict.sheet_of(selection.finding), selection.finding.row)
        elif verdict.schedule:
            self._go_to_row(verdict.schedule.sheet, selection.row)

    def _chose_finding(self, key: object) -> None:
        if isinstance(key, Finding):
            self.document.select_finding(key)
        elif isinstance(key, Problem):
            self._go_to_row(key.sheet, int("".join(filter(str.isdigit, key.cell or "0"))))

    def _chose_row(self, number: int) -> None:
        schedule = self.document.verdict.schedule
        for day in schedule.days if schedule and self.sheet.currentText() == schedule.sheet else ():
            for row in day.activities:
                if row.row == number:
                    self.document.select_row(day.driver, row)
                    return
