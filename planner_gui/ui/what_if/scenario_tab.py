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
from planner_gui.ui.common.widgets import BUTTON_BAR_MARGINS, BUTTON_SPACING, Panel, across, button, down, panel
from planner_gui.ui.document import Document, Selection
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import TableView
from planner_gui.ui.tables.model import TypedCell
from planner_gui.ui.what_if.change_dialog import ChangeDialog, SweepDialog

# The pages about the selected scenario, by their positions.
_CHANGES_PAGE = 0
_EFFECT_PAGE = 1
_SWEEP_PAGE = 2
_PAGE_TITLES = ("Changes", "Effect", "Sweep")

_NAME_COLUMN = 0
_ONE_COLUMN = [("", Shown.TEXT)]
_LONGEST_NAME = 60  # letters, of a name that is made from the changes

# Sizes are in pixels.
_MOST_WIDTHS = {"Scenario": 170, "Plan": 60}  # of columns of the list; the last stretches
_USUAL_WIDTHS = [590, 430]  # of the list, and of the pages beside it
_PAGE_BAR_MARGINS = (4, 2)


def _sweep_figure(effects: Sequence[Effect], size: tuple[float, float], dark: bool) -> Any:
    from planner_gui.reports.sweep_chart import sweep_figure  # matplotlib is slow to import

    return sweep_figure(effects, size, dark)


def _sentence_list(preferences: Preferences, name: str, placeholder: str) -> TableView:
    grid = TableView(preferences)
    grid.wrap()
    grid.placeholder = placeholder
    grid.setAccessibleName(name)
    grid.horizontalHeader().hide()
    return grid


class ScenarioTab(Panel):
    """The list of scenarios, beside pages about the selected one. While it shows, the board is under that scenario."""

    wants_plans = Signal(list)  # the names of the scenarios

    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__()
        self.document = document
        self.preferences = preferences
        self.jobs = Jobs(self)
        self.effects: list[Effect] = []
        self.name: str | None = None  # of the selected scenario
        self.waiting: list[str] = []  # those in the queue, the running one first

        self.list = TableView(preferences)
        self.list.widest = _MOST_WIDTHS
        self.list.placeholder = "A scenario is a set of changes on top of your data, which stays as it is."
        self.list.setAccessibleName("Scenarios")
        self.changes = _sentence_list(preferences, "Changes", "No changes.")
        self.faults = _sentence_list(preferences, "New errors", "No new error in the current schedule.")
        self.chart = FigureView(
            preferences, "Drivers and price over the sweep", "This scenario is not part of a sweep."
        )
        self.bar = QTabBar(drawBase=False, expanding=False)
        self.pages = QStackedWidget()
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
        self._lay_out()
        self._connect()

    def _lay_out(self) -> None:
        for title, page in zip(_PAGE_TITLES, (self.changes, self.faults, self.chart), strict=True):
            self.bar.addTab(title)
            self.pages.addWidget(page)
        *of_scenarios, add, remove = self.buttons.values()
        above_list = across(*of_scenarios, None, margins=BUTTON_BAR_MARGINS, spacing=BUTTON_SPACING)
        above_pages = across(self.bar, None, add, remove, margins=_PAGE_BAR_MARGINS, spacing=BUTTON_SPACING)
        splitter = QSplitter(Qt.Orientation.Horizontal, handleWidth=1, childrenCollapsible=False)
        splitter.addWidget(panel(down(above_list, self.list)))
        splitter.addWidget(panel(down(above_pages, self.pages)))
        splitter.setSizes(_USUAL_WIDTHS)
        self.setLayout(down(splitter))

    def _connect(self) -> None:
        self.bar.currentChanged.connect(self.pages.setCurrentIndex)
        self.list.chosen.connect(self.select)
        self.list.rows.typed.connect(self._rename)
        self.changes.chosen.connect(self._enable)
        self.changes.activated.connect(self._edit)
        self.faults.chosen.connect(self._show_fault)
        self.document.changed.connect(self.reload)
        self.preferences.look_changed.connect(self._show)

    @property
    def effect(self) -> Effect | None:
        """What the selected scenario does."""
        return next((effect for effect in self.effects if effect.scenario.name == self.name), None)

    def showEvent(self, event: object) -> None:
        self.reload()

    def hideEvent(self, event: object) -> None:
        self.document.look_through(None)

    def reload(self) -> None:
        if not self.isVisible():
            return
        verdict = self.document.verdict
        scenarios = self.document.project.scenarios
        known = {id(effect.scenario): effect for effect in self.effects if effect.base is verdict}

        def work() -> list[Effect]:
            return [known.get(id(scenario)) or effect_of(scenario, verdict) for scenario in scenarios]

        self.jobs.start("effects", work, self._take_effects)

    def _take_effects(self, effects: list[Effect]) -> None:
        self.effects = effects
        self._show()

    def show_queue(self, waiting: list[str]) -> None:
        self.waiting = waiting
        self._show()

    def select(self, name: str | None) -> None:
        self.name = name
        self._show_selected()

    def _show(self) -> None:
        self.list.show_table(self._list_table(), refit=True)
        self.list.follow(self.name)
        self._show_selected()

    def _list_table(self) -> Table:
        """The table of scenarios, with their places in the queue, and without their changes, which have a page."""
        table = scenarios_table(self.effects)
        queued = {name: "Planning…" if position == 0 else "Waiting" for position, name in enumerate(self.waiting)}
        rows = []
        for name, *figures, state, _changes in table.rows:
            rows.append([name, *figures, queued.get(str(name), state)])
        return replace(table, columns=table.columns[:-1], rows=rows, editable=[_NAME_COLUMN])

    def _show_selected(self) -> None:
        effect = self.effect
        verdict = self.document.verdict
        changes = effect.scenario.amendments if effect else ()
        rows = [[in_words(change, verdict.network)] for change in changes]
        self.changes.show_table(Table("Changes", _ONE_COLUMN, rows, keys=range(len(rows))))

        errors = effect.new_errors if effect else []
        self.faults.show_table(Table("Errors", _ONE_COLUMN, [[error.sentence] for error in errors], keys=errors))
        title = _PAGE_TITLES[_EFFECT_PAGE]
        self.bar.setTabText(_EFFECT_PAGE, f"{title} ({len(errors):,})" if errors else title)

        sweep = self._sweep_with(effect)
        self.chart.show_figure(partial(_sweep_figure, sweep) if sweep else None)
        if self.isVisible():
            is_up_to_date = effect is not None and effect.base is verdict
            self.document.look_through(effect if is_up_to_date and changes else None)
        self._enable()

    def _sweep_with(self, effect: Effect | None) -> Sequence[Effect]:
        """All the effects of the sweep that this one is part of."""
        if effect is None or not effect.scenario.sweep:
            return []
        return [other for other in self.effects if other.scenario.sweep == effect.scenario.sweep]

    def _enable(self) -> None:
        effect = self.effect
        can_mend = self.document.can_mend
        is_selected = effect is not None
        is_planned = bool(effect and effect.planned)
        enabled = {
            "new": can_mend,
            "sweep": can_mend,
            "plan": can_mend and is_selected,
            "open": is_planned,
            "compare": is_planned and baseline(self.effects) is not None,
            "delete": is_selected,
            "add": can_mend and is_selected,
            "remove": bool(effect and effect.scenario.amendments),
        }
        for name, is_enabled in enabled.items():
            self.buttons[name].setEnabled(is_enabled)

    def _show_fault(self, finding: Finding) -> None:
        row = finding.row if finding.driver else None
        self.document.select(Selection(finding.driver, row, finding.load))

    def _selected_names(self) -> list[str]:
        positions = sorted(index.row() for index in self.list.selectionModel().selectedRows())
        if positions:
            return [str(self.list.key_at(position)) for position in positions]
        return [self.name] if self.name else []

    def _network_after(self, amendments: Sequence[Amendment]) -> Network:
        """The data with these changes, or as it is if they do not fit it."""
        try:
            return amended(self.document.verdict.network, amendments)
        except CannotAmend:
            return self.document.verdict.network

    def _ask(
        self, before: Sequence[Amendment], then: Callable[[list[Amendment]], object], old: Amendment | None = None
    ) -> None:
        """Asks for a change that comes after those `before` it."""
        dialog = ChangeDialog(self, self._network_after(before), self.preferences.style, old=old)
        dialog.accepted.connect(lambda: then(dialog.amendments()))
        dialog.open()

    def put(self, label: str, *scenarios: Scenario, page: int = _CHANGES_PAGE) -> None:
        """Adds the scenarios, or replaces those of their names, as one step of the history. The first is selected."""
        self.name = scenarios[0].name
        self.bar.setCurrentIndex(page)
        self.document.set_scenarios(label, with_scenarios(self.document.project.scenarios, *scenarios))

    def new(self) -> None:
        def add(changes: list[Amendment]) -> None:
            words = changes_in_words(changes, self.document.verdict.network).text()
            name = free_name(words[:_LONGEST_NAME], self.document.project.scenarios)
            self.put("Add a scenario", Scenario(name, tuple(changes)), page=_EFFECT_PAGE)

        self._ask((), add)

    def sweep(self) -> None:
        def add() -> None:
            made = what_if.swept(dialog.amendments(), dialog.base_scenario, self.document.project)
            self.put("Add a sweep", *made, page=_SWEEP_PAGE)
            self.wants_plans.emit([scenario.name for scenario in made])

        network = self.document.verdict.network
        scenarios = self.document.project.scenarios
        with_changes = [scenario for scenario in scenarios if scenario.amendments]
        fitting = [scenario for scenario in with_changes if self._network_after(scenario.amendments) is not network]
        dialog = SweepDialog(self, network, self.preferences.style, fitting)
        dialog.accepted.connect(add)
        dialog.open()

    def _splice(self, scenario: Scenario, start: int, stop: int, changes: Sequence[Amendment]) -> None:
        """Replaces a slice of the scenario's changes. Its plan was made for other changes, so it goes."""
        amendments = (*scenario.amendments[:start], *changes, *scenario.amendments[stop:])
        self.put(f"Change the scenario {scenario.name}", Scenario(scenario.name, amendments))

    def _add(self) -> None:
        if effect := self.effect:
            count = len(effect.scenario.amendments)
            self._ask(effect.scenario.amendments, partial(self._splice, effect.scenario, count, count))

    def _edit(self) -> None:
        effect = self.effect
        index = self.changes.currentIndex().row()
        if effect and index >= 0:
            changes = effect.scenario.amendments
            self._ask(changes[:index], partial(self._splice, effect.scenario, index, index + 1), old=changes[index])

    def _remove(self) -> None:
        if effect := self.effect:
            # With no change selected, the row is -1, which makes it the last.
            index = self.changes.currentIndex().row() % len(effect.scenario.amendments)
            self._splice(effect.scenario, index, index + 1, ())

    def _rename(self, _: Table, cells: list[TypedCell]) -> None:
        old_name = cells[0].key
        wanted = cells[0].text.strip()
        if not wanted:
            return
        scenarios = self.document.project.scenarios
        others = tuple(scenario for scenario in scenarios if scenario.name != old_name)
        name = free_name(wanted, others)
        self.name = name
        renamed = tuple(replace(each, name=name) if each.name == old_name else each for each in scenarios)
        self.document.set_scenarios("Rename a scenario", renamed)

    def _delete(self) -> None:
        gone = self._selected_names()
        kept = tuple(scenario for scenario in self.document.project.scenarios if scenario.name not in gone)
        self.document.set_scenarios("Delete scenarios", kept)

    def _plan(self) -> None:
        self.wants_plans.emit(self._selected_names())

    def _open(self) -> None:
        effect = self.effect
        if effect and effect.planned:
            self.document.wants_opened.emit(effect.planned, effect.scenario.name)

    def _compare(self) -> None:
        effect = self.effect
        against = baseline(self.effects)
        if not (effect and effect.planned and against):
            return
        if against is effect.planned:  # the baseline itself is compared with the present schedule
            against = effect.base
        title = next((other.scenario.name for other in self.effects if other.planned is against), self.document.title)
        self.document.wants_compared.emit(ScheduleComparison(against, effect.planned, title, effect.scenario.name))
