"""The What if tab: the scenarios, the changes of the selected one, and what they do to the schedule."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabBar

from planner_gui.checker.analysis.comparison import ScheduleComparison
from planner_gui.checker.analysis.scenarios import Effect, baseline, effect_of
from planner_gui.checker.findings import Finding
from planner_gui.model.amendment_kinds import amended, in_words
from planner_gui.model.network import Network
from planner_gui.model.network_edits import CannotAmend
from planner_gui.model.scenario import Amendment, Scenario, free_name, with_scenarios
from planner_gui.project import what_if
from planner_gui.reports.tables import Shown, Table
from planner_gui.reports.what_if import changes_in_words, scenarios_table
from planner_gui.ui.common.figure_view import FigureView
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.widgets import Panel, across, button, down, panel
from planner_gui.ui.document import Document, Selection
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import TableView
from planner_gui.ui.what_if.change_dialog import ChangeDialog, SweepDialog

_PAGES = ("Changes", "Effect", "Sweep")


def _sweep_figure(effects: Sequence[Effect], size: tuple[float, float], dark: bool) -> Any:
    from planner_gui.reports.sweep_chart import sweep_figure

    return sweep_figure(effects, size, dark)


class ScenarioTab(Panel):
    wants_plans = Signal(list)  # the names of the scenarios

    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__()
        self.document, self.preferences, self.jobs = document, preferences, Jobs(self)
        self.effects: list[Effect] = []
        self.name: str | None = None  # of the selected scenario
        self.waiting: list[str] = []  # those in the queue, the running one first
        self.list = TableView(preferences)
        self.changes = TableView(preferences)
        self.faults = TableView(preferences)
        self.list.widest = {"Scenario": 170, "Plan": 60}  # the last stretches
        self.changes.wrap()
        self.faults.wrap()
        self.list.placeholder = "A scenario is a set of changes on top of your data, which stays as it is."
        self.changes.placeholder = "No changes."
        self.faults.placeholder = "No new error in the current schedule."
        for grid, name in ((self.list, "Scenarios"), (self.changes, "Changes"), (self.faults, "New errors")):
            grid.setAccessibleName(name)
            grid.horizontalHeader().setVisible(grid is self.list)
        self.chart = FigureView(
            preferences, "Drivers and price over the sweep", "This scenario is not part of a sweep."
        )
        self.bar = QTabBar(drawBase=False, expanding=False)
        self.pages = QStackedWidget()
        for name, page in zip(_PAGES, (self.changes, self.faults, self.chart), strict=True):
            self.bar.addTab(name)
            self.pages.addWidget(page)
        self.buttons = {
            "new": button("New…", self.new, "A new scenario, with its first change"),
            "sweep": button("Sweep…", self.sweep, "A scenario for each value in a range"),
            "plan": button("Plan…", self._plan, "Plan the selected scenarios in the background"),
            "open": button("Open plan", self._open, "In a tab of its own, with the changed data"),
            "compare": button("Compare", self._compare, "With the plan that has no change"),
            "delete": button("Delete", self._delete, "Delete the selected scenarios"),
            "add": button("Add…", self._add, "Add a change to this scenario"),
            "remove": button("Remove", self._remove, "Remove the selected change"),
        }
        *of_scenarios, add, remove = self.buttons.values()
        splitter = QSplitter(Qt.Orientation.Horizontal, handleWidth=1, childrenCollapsible=False)
        splitter.addWidget(panel(down(across(*of_scenarios, None, margins=(8, 4), spacing=6), self.list)))
        splitter.addWidget(panel(down(across(self.bar, None, add, remove, margins=(4, 2), spacing=6), self.pages)))
        splitter.setSizes([590, 430])
        self.setLayout(down(splitter))
        self.bar.currentChanged.connect(self.pages.setCurrentIndex)
        self.list.chosen.connect(self.select)
        self.list.rows.typed.connect(self._rename)
        self.changes.chosen.connect(self._enable)
        self.changes.activated.connect(self._edit)
        self.faults.chosen.connect(self._show_fault)
        document.changed.connect(self.reload)
        preferences.look_changed.connect(self._show)

    @property
    def effect(self) -> Effect | None:
        return next((effect for effect in self.effects if effect.scenario.name == self.name), None)

    def showEvent(self, event: object) -> None:
        self.reload()

    def hideEvent(self, event: object) -> None:
        self.document.look_through(None)

    def reload(self) -> None:
        if self.isVisible():
            verdict = self.document.verdict
            scenarios = self.document.opened.scenarios
            known = {id(effect.scenario): effect for effect in self.effects if effect.base is verdict}
            self.jobs.start(
                "effects", lambda: [known.get(id(s)) or effect_of(s, verdict) for s in scenarios], self._take
            )

    def _take(self, effects: list[Effect]) -> None:
        self.effects = effects
        self._show()

    def show_queue(self, waiting: list[str]) -> None:
        self.waiting = waiting
        self._show()

    def select(self, name: str | None) -> None:
        self.name = name
        self._show_selected()

    def _show(self) -> None:
        table = scenarios_table(self.effects)
        states = {name: "Waiting" if number else "Planning…" for number, name in enumerate(self.waiting)}
        rows = [[*row[:-2], states.get(str(row[0]), row[-2])] for row in table.rows]
        self.list.show_table(
            replace(table, columns=table.columns[:-1], rows=rows, editable=[0]), list(range(len(rows))), refit=True
        )
        self.list.follow(self.name)
        self._show_selected()

    def _show_selected(self) -> None:
        effect = self.effect
        changes, errors = (effect.scenario.amendments, effect.new_errors) if effect else ((), [])
        network = self.document.verdict.network
        column = [("", Shown.TEXT)]
        lines = [[in_words(change, network)] for change in changes]
        self.changes.show_table(Table("Changes", column, lines, range(len(lines))), list(range(len(lines))))
        table = Table("Errors", column, [[f.sentence] for f in errors], errors)
        self.faults.show_table(table, list(range(len(errors))))
        self.bar.setTabText(1, f"{_PAGES[1]} ({len(errors):,})" if errors else _PAGES[1])
        sweep = [e for e in self.effects if effect and e.scenario.sweep and e.scenario.sweep == effect.scenario.sweep]
        self.chart.show_figure(partial(_sweep_figure, sweep) if sweep else None)
        if self.isVisible():
            self.document.look_through(effect if effect and effect.base is self.document.verdict and changes else None)
        self._enable()

    def _enable(self) -> None:
        effect = self.effect
        able = self.document.can_mend
        planned = bool(effect and effect.planned)
        states: dict[str, object] = {
            "new": able,
            "sweep": able,
            "plan": able and effect,
            "open": planned,
            "delete": effect,
        }
        states |= {
            "compare": planned and baseline(self.effects),
            "add": able and effect,
            "remove": effect and effect.scenario.amendments,
        }
        for name, state in states.items():
            self.buttons[name].setEnabled(bool(state))

    def _show_fault(self, finding: Finding) -> None:
        self.document.select(Selection(finding.driver, finding.row if finding.driver else None, finding.load))

    def _selected(self) -> list[str]:
        rows = sorted(index.row() for index in self.list.selectionModel().selectedRows())
        return [str(self.list.key_at(row)) for row in rows] or ([self.name] if self.name else [])

    def _network(self, amendments: Sequence[Amendment]) -> Network:
        """The data as it is, where the changes do not fit it."""
        try:
            return amended(self.document.verdict.network, amendments)
        except CannotAmend:
            return self.document.verdict.network

    def _ask(
        self, before: Sequence[Amendment], then: Callable[[list[Amendment]], object], old: Amendment | None = None
    ) -> None:
        dialog = ChangeDialog(self, self._network(before), self.preferences.style, old=old)
        dialog.accepted.connect(lambda: then(dialog.amendments()))
        dialog.open()

    def put(self, label: str, *scenarios: Scenario, page: int = 0) -> None:
        self.name = scenarios[0].name
        self.bar.setCurrentIndex(page)
        self.document.set_scenarios(label, with_scenarios(self.document.opened.scenarios, *scenarios))

    def new(self) -> None:
        def add(changes: list[Amendment]) -> None:
            words = changes_in_words(changes, self.document.verdict.network).text()[:60]
            self.put(
                "Add a scenario", Scenario(free_name(words, self.document.opened.scenarios), tuple(changes)), page=1
            )

        self._ask((), add)

    def sweep(self) -> None:
        def add() -> None:
            made = what_if.swept(dialog.amendments(), dialog.on, self.document.opened)
            self.put("Add a sweep", *made, page=2)
            self.wants_plans.emit([scenario.name for scenario in made])

        network = self.document.verdict.network
        scenarios = self.document.opened.scenarios
        bases = [each for each in scenarios if each.amendments and self._network(each.amendments) is not network]
        dialog = SweepDialog(self, network, self.preferences.style, bases)
        dialog.accepted.connect(add)
        dialog.open()

    def _splice(self, scenario: Scenario, first: int, last: int, changes: Sequence[Amendment]) -> None:
        """The plan was made for other changes, so it goes."""
        amendments = (*scenario.amendments[:first], *changes, *scenario.amendments[last:])
        self.put(f"Change the scenario {scenario.name}", Scenario(scenario.name, amendments))

    def _add(self) -> None:
        if effect := self.effect:
            count = len(effect.scenario.amendments)
            self._ask(effect.scenario.amendments, partial(self._splice, effect.scenario, count, count))

    def _edit(self) -> None:
        if (effect := self.effect) and (at := self.changes.currentIndex().row()) >= 0:
            changes = effect.scenario.amendments
            self._ask(changes[:at], partial(self._splice, effect.scenario, at, at + 1), old=changes[at])

    def _remove(self) -> None:
        if effect := self.effect:
            at = self.changes.currentIndex().row() % len(effect.scenario.amendments)
            self._splice(effect.scenario, at, at + 1, ())

    def _rename(self, _: Table, cells: list[tuple[object, int, str]]) -> None:
        (old, _column, text) = cells[0]
        scenarios = self.document.opened.scenarios
        if text.strip():
            self.name = name = free_name(text.strip(), tuple(each for each in scenarios if each.name != old))
            self.document.set_scenarios(
                "Rename a scenario", tuple(replace(s, name=name) if s.name == old else s for s in scenarios)
            )

    def _delete(self) -> None:
        gone = self._selected()
        self.document.set_scenarios(
            "Delete scenarios", tuple(s for s in self.document.opened.scenarios if s.name not in gone)
        )

    def _plan(self) -> None:
        self.wants_plans.emit(self._selected())

    def _open(self) -> None:
        if (effect := self.effect) and effect.planned:
            self.document.wants_opened.emit(effect.planned, effect.scenario.name)

    def _compare(self) -> None:
        effect = self.effect
        against = baseline(self.effects)
        if effect and effect.planned and against:
            against = effect.base if against is effect.planned else against
            title = next((e.scenario.name for e in self.effects if e.planned is against), self.document.title)
            self.document.wants_compared.emit(ScheduleComparison(against, effect.planned, title, effect.scenario.name))
