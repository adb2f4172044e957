"""The tabs under the board, kept in step with the selection."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QComboBox, QStackedWidget, QWidget

from planner_gui.checker.findings import Finding
from planner_gui.model.network import DataSheet
from planner_gui.model.problems import Problem
from planner_gui.model.scenario import Amendment, Scenario, free_name
from planner_gui.reports import tables
from planner_gui.reports.tables import Table
from planner_gui.reports.what_if import slack_table
from planner_gui.ui.board.board import Board
from planner_gui.ui.common.selecting import select_numbered_row
from planner_gui.ui.common.widgets import TAB_TOOLS_MARGINS, across, panel
from planner_gui.ui.document import Document
from planner_gui.ui.drivers.docks_view import DocksView
from planner_gui.ui.drivers.map_view import MapView
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables import contents
from planner_gui.ui.tables.assumed_tab import AssumedTab
from planner_gui.ui.tables.cell_input import EDITABLE_IN_DRIVERS, EDITABLE_IN_LOADS, CellInput
from planner_gui.ui.tables.data_tab import DataTab
from planner_gui.ui.tables.pane import TablePane, TableRecipe
from planner_gui.ui.tables.statistics import Charts
from planner_gui.ui.tables.strip import TabName, TabStrip
from planner_gui.ui.what_if.advice_tab import AdviceTab
from planner_gui.ui.what_if.scenario_tab import ScenarioTab

NAMES = tuple(name.value for name in TabName)

_MOST_FIGURE_WIDTH = 78  # pixels, of the Diagnostic's expected and actual values
_SLACK_ROWS_PER_DAY = 5  # roughly


class Tabs(TabStrip):
    """All the tabs of a drivers' schedule."""

    def __init__(self, document: Document, preferences: Preferences, cell_input: CellInput, board: Board) -> None:
        super().__init__()
        self.document = document
        self.drivers = TablePane(preferences, self._drivers_recipe)
        self.loads = TablePane(preferences, self._loads_recipe)
        self.diagnostic = TablePane(preferences, self._diagnostic_recipe)
        self.diagnostic.faults_only.hide()
        self.diagnostic.grid.widest = {"Expected": _MOST_FIGURE_WIDTH, "Actual": _MOST_FIGURE_WIDTH}
        self.diagnostic.grid.placeholder = "Nothing was found."
        self.domiciles = TablePane(preferences, self._domiciles_recipe)
        self.data = DataTab(document, preferences, cell_input)
        self.sheet = self.data.sheet
        self.charts = Charts(document, preferences)
        self.statistic = QComboBox()
        self.statistic.addItems(["Charts", "Figures by domicile"])
        self.map = MapView(document, preferences)
        self.every_stop = QCheckBox("Every stop")
        self.slack = TablePane(preferences, self._slack_recipe, self.every_stop)
        self.slack.faults_only.hide()
        self.scenarios = ScenarioTab(document, preferences)
        self.advice = AdviceTab(document, preferences)
        self.docks = DocksView(board)
        self.assumed = AssumedTab(document, preferences, cell_input)

        self._add_tabs()
        self._connect(cell_input)
        self._reload()
        self.show_tab(self._first_tab())

    def _add_tabs(self) -> None:
        statistics = QStackedWidget()
        statistics.addWidget(self.charts)
        statistics.addWidget(self.domiciles)
        self.statistic.currentIndexChanged.connect(statistics.setCurrentIndex)

        self.add(TabName.DRIVERS, self.drivers, self.drivers.tools)
        self.add(TabName.LOADS, self.loads, self.loads.tools)
        self.add(TabName.DIAGNOSTIC, self.diagnostic, self.diagnostic.tools)
        self.add(TabName.STATISTICS, statistics, panel(across(self.statistic, margins=TAB_TOOLS_MARGINS)))
        self.add(TabName.DATA, self.data, self.data.tools)
        self.add(TabName.MAP, self.map, self.map.tools)
        self.add(TabName.SLACK, self.slack, self.slack.tools)
        self.add(TabName.WHAT_IF, self.scenarios, QWidget())
        self.add(TabName.ADVICE, self.advice, QWidget())
        self.add(TabName.DOCKS, self.docks, self.docks.tools)
        self.add(TabName.ASSUMED, self.assumed, self.assumed.tools)

    def _connect(self, cell_input: CellInput) -> None:
        document = self.document
        self.drivers.grid.rows.typed.connect(cell_input.in_drivers)
        self.drivers.grid.chosen.connect(document.select_driver)
        self.loads.grid.rows.typed.connect(cell_input.in_loads)
        self.loads.grid.chosen.connect(document.select_load)
        self.diagnostic.grid.chosen.connect(self._chose_finding)
        self.diagnostic.grid.activated.connect(lambda _: self.show_tab(TabName.DATA))
        self.data.grid.chosen.connect(self._chose_row)
        self.slack.grid.chosen.connect(self._chose_row)
        self.every_stop.toggled.connect(self.slack.reload)
        self.advice.wants_scenario.connect(self._keep_advice)
        self.docks.wants_door.connect(self._try_a_door)
        self.assumed.wants_sheet.connect(self.go_to_sheet)
        document.advised.connect(self._show_advice)
        document.selected.connect(self._follow_selection)
        document.changed.connect(self._reload)

    def _first_tab(self) -> TabName:
        verdict = self.document.verdict
        if verdict.findings or self.document.notices:
            return TabName.DIAGNOSTIC
        return TabName.DRIVERS if verdict.days else TabName.LOADS

    def pane(self) -> TablePane | None:
        return super().pane() or (self.domiciles if self.domiciles.isVisible() else None)

    def _editable(self, build: Callable[[], Table], titles: Collection[str]) -> Callable[[], Table]:
        """Lets the columns with these titles be typed in, if the document can be edited."""

        def build_editable() -> Table:
            table = build()
            columns = [column for column, (title, _) in enumerate(table.columns) if title in titles]
            return replace(table, editable=columns)

        return build_editable if self.document.can_mend else build

    def _drivers_recipe(self) -> TableRecipe:
        verdict = self.document.verdict
        build = partial(tables.drivers_table, verdict)
        return len(verdict.days), self._editable(build, EDITABLE_IN_DRIVERS)

    def _loads_recipe(self) -> TableRecipe:
        verdict = self.document.verdict
        build = partial(tables.loads_table, verdict, self.document.unplanned)
        return len(verdict.network.loads), self._editable(build, EDITABLE_IN_LOADS)

    def _diagnostic_recipe(self) -> TableRecipe:
        document = self.document
        build = partial(contents.diagnostic_table, document.verdict, document.notices, document.unplanned)
        return len(document.verdict.findings), build

    def _domiciles_recipe(self) -> TableRecipe:
        return 0, partial(tables.domiciles_table, self.document.verdict)

    def _slack_recipe(self) -> TableRecipe:
        verdict = self.document.verdict
        return _SLACK_ROWS_PER_DAY * len(verdict.days), partial(slack_table, verdict, self.every_stop.isChecked())

    def _reload(self) -> None:
        self.data.list_sheets()
        self.count_findings(len(self.document.verdict.findings))
        for pane in (self.drivers, self.loads, self.diagnostic, self.domiciles, self.data, self.slack, self.assumed):
            pane.reload()

    def _keep_advice(self, scenario: Scenario) -> None:
        self.scenarios.put("Make a scenario of the advice", scenario)
        self.show_tab(TabName.WHAT_IF)

    def _try_a_door(self, place: str) -> None:
        site = self.document.verdict.network.place_name(place)
        name = free_name(f"One more door at {site}", self.document.project.scenarios)
        one_more = Amendment("moreDocks", item=place, value=1)
        self.scenarios.put("Add a scenario", Scenario(name, (one_more,)))
        self.show_tab(TabName.WHAT_IF)

    def _show_advice(self) -> None:
        self.show_tab(TabName.ADVICE)

    def go_to_sheet(self, part: DataSheet, row: int | None) -> None:
        """Rates that no sheet gives are among the assumptions."""
        if part is DataSheet.COSTS and part not in self.document.verdict.network.sources:
            self.show_tab(TabName.ASSUMED)
        else:
            self.show_tab(TabName.DATA)
            self.data.go_to(part, row)

    def _go_to_row(self, sheet: str | None, key: object) -> None:
        if sheet and key:
            self.sheet.setCurrentText(sheet)
            self.data.grid.follow(key)

    def _follow_selection(self) -> None:
        selection = self.document.selection
        schedule = self.document.verdict.schedule
        self.drivers.grid.follow(selection.driver)
        self.loads.grid.follow(selection.load)
        self.diagnostic.grid.follow(selection.finding)
        if selection.finding and selection.finding.sheet:
            self._go_to_row(selection.finding.sheet, selection.finding.row)
        elif schedule and selection.row and not self.data.grid.hasFocus():
            row = self.document.selected_row
            row_in_sheet = row.like if row and row.inferred else selection.row
            self._go_to_row(schedule.sheet, (selection.driver, row_in_sheet))

    def _chose_finding(self, key: object) -> None:
        if isinstance(key, Finding):
            self.document.select_finding(key)
        elif isinstance(key, Problem):
            self._go_to_row(key.sheet, key.row)

    def _chose_row(self, key: object) -> None:
        """The key of a row of the schedule is its driver and its number. Other rows select nothing."""
        if isinstance(key, tuple):
            driver, number = key
            select_numbered_row(self.document, driver, number)
