"""The tabs under the board, kept in step with the selection."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QComboBox, QStackedWidget, QWidget

from planner_gui.checker.findings import Finding
from planner_gui.model.network import Part
from planner_gui.model.problems import Problem
from planner_gui.model.scenario import Amendment, Scenario, free_name
from planner_gui.reports import tables
from planner_gui.reports.tables import Table
from planner_gui.reports.what_if import slack_table
from planner_gui.ui.board.board import Board
from planner_gui.ui.common.widgets import across, panel
from planner_gui.ui.document import Document
from planner_gui.ui.drivers.docks_view import DocksView
from planner_gui.ui.drivers.map_view import MapView
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables import contents
from planner_gui.ui.tables.assumed_tab import AssumedTab
from planner_gui.ui.tables.cell_input import Typing
from planner_gui.ui.tables.data_tab import DataTab
from planner_gui.ui.tables.pane import TablePane
from planner_gui.ui.tables.statistics import Charts
from planner_gui.ui.tables.strip import TabStrip
from planner_gui.ui.what_if.advice_tab import AdviceTab
from planner_gui.ui.what_if.scenario_tab import ScenarioTab

NAMES = (
    "Drivers",
    "Loads",
    "Diagnostic",
    "Statistics",
    "Data",
    "Map",
    "Slack",
    "What if",
    "Advice",
    "Docks",
    "Assumed",
)


class Tabs(TabStrip):
    def __init__(self, document: Document, preferences: Preferences, typing: Typing, board: Board) -> None:
        super().__init__()
        self.document = doc = document
        self.statistic = QComboBox()
        self.statistic.addItems(["Charts", "Figures by domicile"])
        self.drivers = TablePane(preferences, self._drivers)
        self.loads = TablePane(preferences, self._loads)
        self.diagnostic = TablePane(preferences, self._diagnostic)
        self.domiciles = TablePane(preferences, lambda: (0, partial(tables.domiciles_table, doc.verdict)))
        self.data = DataTab(doc, preferences, typing)
        self.sheet = self.data.sheet
        self.charts = Charts(doc, preferences)
        statistics = QStackedWidget()
        statistics.addWidget(self.charts)
        statistics.addWidget(self.domiciles)
        self.diagnostic.faults_only.hide()
        self.diagnostic.grid.widest = {"Expected": 78, "Actual": 78}
        self.diagnostic.grid.placeholder = "Nothing was found."
        for name, pane in zip(NAMES, (self.drivers, self.loads, self.diagnostic, None, self.data), strict=False):
            self.add(name, pane or statistics, pane.tools if pane else panel(across(self.statistic, margins=(8, 2))))
        self.map = MapView(doc, preferences)
        self.add("Map", self.map, self.map.tools)
        self.every_stop = QCheckBox("Every stop")
        self.slack = TablePane(preferences, self._slack, self.every_stop)
        self.slack.faults_only.hide()
        self.scenarios = ScenarioTab(doc, preferences)
        self.advice = AdviceTab(doc, preferences)
        for name, page, tools in zip(
            NAMES[6:9], (self.slack, self.scenarios, self.advice), (self.slack.tools, QWidget(), QWidget()), strict=True
        ):
            self.add(name, page, tools)
        self.docks = DocksView(board)
        self.add("Docks", self.docks, self.docks.tools)
        self.assumed = AssumedTab(doc, preferences, typing)
        self.add("Assumed", self.assumed, self.assumed.tools)
        self.assumed.wants_sheet.connect(self.go_to_sheet)
        self.docks.wants_door.connect(self._try_a_door)
        self.every_stop.toggled.connect(self.slack.reload)
        self.slack.grid.chosen.connect(self._chose_row)
        self.advice.wants_scenario.connect(self._keep_advice)
        doc.advised.connect(self._show_advice)
        self.drivers.grid.rows.typed.connect(typing.in_drivers)
        self.loads.grid.rows.typed.connect(typing.in_loads)
        self.statistic.currentIndexChanged.connect(statistics.setCurrentIndex)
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

    def pane(self) -> TablePane | None:
        return super().pane() or (self.domiciles if self.domiciles.isVisible() else None)

    def _editable(self, build: Callable[[], Table], *titles: str) -> Callable[[], Table]:
        def editable() -> Table:
            table = build()
            return replace(table, editable=[index for index, (title, _) in enumerate(table.columns) if title in titles])

        return editable if self.document.can_mend else build

    def _drivers(self) -> tuple[int, Callable[[], Table]]:
        verdict = self.document.verdict
        return len(verdict.days), self._editable(partial(tables.drivers_table, verdict), "Domicile", "Start")

    def _loads(self) -> tuple[int, Callable[[], Table]]:
        verdict = self.document.verdict
        build = partial(tables.loads_table, verdict, self.document.unplanned)
        return len(verdict.network.loads), self._editable(build, "Available", "Due", "Drivers")

    def _slack(self) -> tuple[int, Callable[[], Table]]:
        verdict = self.document.verdict
        return 5 * len(verdict.days), partial(slack_table, verdict, self.every_stop.isChecked())

    def _keep_advice(self, scenario: Scenario) -> None:
        self.scenarios.put("Make a scenario of the advice", scenario)
        self.show_tab("What if")

    def _try_a_door(self, place: str) -> None:
        name = free_name(
            f"One more door at {self.document.verdict.network.place_name(place)}", self.document.opened.scenarios
        )
        self.scenarios.put("Add a scenario", Scenario(name, (Amendment("moreDocks", place, 1),)))
        self.show_tab("What if")

    def _show_advice(self) -> None:
        self.show_tab("Advice")

    def _diagnostic(self) -> tuple[int, Callable[[], Table]]:
        doc = self.document
        return len(doc.verdict.findings), partial(contents.diagnostic_table, doc.verdict, doc.notices, doc.unplanned)

    def _reload(self) -> None:
        self.data.list_sheets()
        self.count_findings(len(self.document.verdict.findings))
        for pane in (self.drivers, self.loads, self.diagnostic, self.domiciles, self.data, self.slack, self.assumed):
            pane.reload()

    def go_to_sheet(self, part: Part, row: int | None) -> None:
        """Rates that no sheet gives are among the assumptions."""
        if part is Part.COSTS and part not in self.document.verdict.network.sources:
            self.show_tab("Assumed")
        else:
            self.show_tab("Data")
            self.data.go_to(part, row)

    def _go_to_row(self, sheet: str | None, row: object) -> None:
        if sheet and row:
            self.sheet.setCurrentText(sheet)
            self.data.grid.follow(row)

    def _follow(self) -> None:
        selection = self.document.selection
        verdict = self.document.verdict
        self.drivers.grid.follow(selection.driver)
        self.loads.grid.follow(selection.load)
        self.diagnostic.grid.follow(selection.finding)
        if selection.finding and selection.finding.sheet:
            self._go_to_row(selection.finding.sheet, selection.finding.row)
        elif verdict.schedule and selection.row and not self.data.grid.hasFocus():
            row = self.document.selected_row
            self._go_to_row(
                verdict.schedule.sheet, (selection.driver, row.like if row and row.inferred else selection.row)
            )

    def _chose_finding(self, key: object) -> None:
        if isinstance(key, Finding):
            self.document.select_finding(key)
        elif isinstance(key, Problem):
            self._go_to_row(key.sheet, key.row)

    def _chose_row(self, key: object) -> None:
        day = self.document.verdict.day_of.get(key[0]) if isinstance(key, tuple) else None
        for row in day.day.activities if day else ():
            if day and (day.day.driver, row.row) == key:
                self.document.select_row(day.day.driver, row)
